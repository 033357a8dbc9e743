//! Systems and the Smith form modulo any m, which is never factored. Block elimination takes the unit pivots, and gcds
//! finish the leftover. Entries are the integers from 0 to m - 1.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::euclidean::{Euclidean, Mixer, is_diagonal, product, stacked};
use super::smith::Smith;
use super::solutions::{Solutions, of_congruences};
use crate::control::{Task, note_route};
use crate::engine::fields::echelon::others;
use crate::engine::fields::elimination;
use crate::matrix::Matrix;
use crate::number::{div, gcd, inverse_mod, modulo, mul, pow_mod};
use crate::ring::matrices::scattered;
use crate::ring::{BigModulo, Integers, Residues, matrices};

/// A beside B, after elimination on the units of A. Both matrices have the columns without a pivot.
struct Eliminated {
    pivots: Vec<usize>,
    /// The pivots' rows, divided by the block of pivots.
    solved: Matrix<BigInt>,
    leftover: Matrix<BigInt>,
}

fn eliminated(a: &Matrix<BigInt>, b: &Matrix<BigInt>, m: &BigInt) -> Eliminated {
    fn over<R: Residues>(ring: &R, a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Eliminated {
        let [left, right] = [a, b].map(|part| part.map(|entry| ring.residue(entry)));
        let reduced = elimination::forward_among(ring, left.beside(&right), a.cols());
        let pivots = reduced.pivot_columns();
        let rest = others(&pivots, a.cols() + b.cols());
        let [solved, leftover] = [reduced.in_pivot_columns(ring, &rest), reduced.below_pivots(&rest)]
            .map(|part| part.map(|entry| ring.lift(entry)));
        Eliminated { pivots, solved, leftover }
    }
    note_route("block elimination");
    let ring = BigModulo::new(m.clone()).expect("a modulus is at least 2");
    match ring.to_word() {
        Some(word) => over(&word, a, b),
        None => over(&ring, a, b),
    }
}

fn reduced(a: &Matrix<BigInt>, m: &BigInt) -> Matrix<BigInt> {
    a.map(|entry| modulo(entry, m))
}

/// The kernel has generators, none of them zero. `None` if there is no solution.
pub fn solve(a: &Matrix<BigInt>, b: &Matrix<BigInt>, m: &BigInt) -> Option<Solutions<BigInt>> {
    let Eliminated { pivots, solved, leftover } = eliminated(a, &b.map(|entry| -entry), m);
    let free: Vec<_> = (0..a.cols() - pivots.len()).collect();
    let mut of_free = of_congruences(&Integers, &leftover, free.len(), m)?;
    let generators: Vec<_> = free.iter().copied().filter(|&j| of_free.kernel[(j, j)] != *m).collect();
    of_free.kernel = of_free.kernel.select(&free, &generators);
    let Solutions { particular, kernel } = of_free.extended(&Integers, &pivots, &solved, &BigInt::one());
    Some(Solutions { particular: reduced(&particular, m), kernel: reduced(&kernel, m) })
}

/// The largest divisor of m that has only primes of `a`.
pub(super) fn part_at(m: &BigInt, a: &BigInt) -> BigInt {
    if m.is_one() { m.clone() } else { gcd(m, &pow_mod(&modulo(a, m), &m.bits().into(), m)) }
}

/// A unit that takes `a`, which is not zero, to gcd(a, m).
fn normaliser(a: &BigInt, m: &BigInt) -> BigInt {
    let common = gcd(a, m);
    let cofactor = div(m, &common);
    let inverse = inverse_mod(&div(a, &common), &cofactor).expect("the common factor is gone");
    // At the other primes of m it may be anything but zero, and is made 1.
    let elsewhere = div(m, &part_at(m, &cofactor));
    let step = inverse_mod(&cofactor, &elsewhere).expect("the parts share no prime");
    mul(&modulo(&mul(&(1 - &inverse), &step), &elsewhere), &cofactor) + inverse
}

/// Clears below the diagonal, where it leaves zeros or divisors of m. The same row operations go to `companion`.
fn clear_below(a: &mut Matrix<BigInt>, companion: &mut Matrix<BigInt>, m: &BigInt) {
    let task = Task::begin("elimination by gcds", a.rows().min(a.cols()));
    for j in 0..a.rows().min(a.cols()) {
        task.advance(1);
        let Some(first) = (j..a.rows()).find(|&i| !a[(i, j)].is_zero()) else { continue };
        let unit = normaliser(&a[(first, j)], m);
        for matrix in [&mut *a, &mut *companion] {
            matrix.swap_rows(j, first);
            matrix.row_mut(j).iter_mut().for_each(|entry| *entry = modulo(&mul(entry, &unit), m));
        }
        for i in first + 1..a.rows() {
            if !a[(i, j)].is_zero() {
                let mixer = Mixer::clearing(&Integers, &a[(j, j)], &a[(i, j)]).1;
                mixer.apply(&Integers, a.row_pair_mut(j, i), m);
                mixer.apply(&Integers, companion.row_pair_mut(j, i), m);
            }
        }
    }
}

/// Clears rows and columns in turn. Here m stands for zero on the diagonal, so that every entry divides it.
fn by_gcds(mut a: Matrix<BigInt>, m: &BigInt, with_transforms: bool) -> Smith<BigInt> {
    let start =
        |n| if with_transforms { matrices::identity(&Integers, n) } else { matrices::zeros(&Integers, n, 0) };
    let mut transforms = [a.rows(), a.cols()].map(start);
    for side in [0, 1].into_iter().cycle() {
        clear_below(&mut a, &mut transforms[side], m);
        if is_diagonal(&Integers, &a) {
            break;
        }
        a = a.transpose();
    }
    let diagonal = (0..a.rows().min(a.cols())).map(|i| gcd(&a[(i, i)], m)).collect();
    let mut form = Smith { diagonal, transforms: with_transforms.then_some(transforms) };
    form.chain(&Integers, m);
    form
}

/// The diagonal has divisors of m, and then zeros.
pub fn smith(a: &Matrix<BigInt>, m: &BigInt, with_transforms: bool) -> Smith<BigInt> {
    let marks =
        Matrix::from_fn(a.rows(), a.rows() * usize::from(with_transforms), |i, j| BigInt::from(i == j));
    let Eliminated { pivots, solved, leftover } = eliminated(a, &marks, m);
    let (units, free) = (pivots.len(), a.cols() - pivots.len());
    let of_rest = by_gcds(leftover.block(0..leftover.rows(), 0..free), m, with_transforms);
    let divisors = of_rest.diagonal.iter().map(|entry| Integers.remainder(entry, m));
    let diagonal = std::iter::repeat_n(BigInt::one(), units).chain(divisors).collect();
    let Some([u, v]) = of_rest.transforms else { return Smith { diagonal, transforms: None } };

    let [upper, lower] = [&solved, &leftover].map(|part| part.block(0..part.rows(), free..part.cols()));
    let u = stacked(&upper, &reduced(&product(&Integers, &u, &lower), m));
    let at_free = v.transpose();
    let at_pivots =
        product(&Integers, &solved.block(0..units, 0..free), &at_free).map(|entry| modulo(&-entry, m));
    let later =
        scattered(&Integers, a.cols(), &[(&pivots, &at_pivots), (&others(&pivots, a.cols()), &at_free)]);
    let earlier = Matrix::from_fn(units, a.cols(), |i, j| BigInt::from(pivots[i] == j));
    Smith { diagonal, transforms: Some([u, stacked(&earlier, &later.transpose())]) }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::engine::forms;
    use crate::engine::forms::testing::{diagonal_of, integer_matrices};
    use crate::ring::Ring;
    use crate::word::Random;

    #[test]
    fn the_form_is_that_over_the_integers_and_has_invertible_transforms() {
        for a in integer_matrices() {
            let over_integers = forms::smith(&Integers, &a, false).diagonal;
            for m in [2, 8, 360, 1 << 64, 10u128.pow(30)].map(BigInt::from) {
                let Smith { diagonal, transforms } = smith(&a, &m, true);
                let ([u, v], d) = (transforms.unwrap(), diagonal_of(&Integers, &a, &diagonal));
                let expected: Vec<_> = over_integers.iter().map(|entry| gcd(entry, &m) % &m).collect();
                assert_eq!(d, diagonal_of(&Integers, &a, &expected));
                assert_eq!(
                    reduced(&Integers.matrix_product(&Integers.matrix_product(&u, &a), &v.transpose()), &m),
                    d
                );
                assert!(gcd(&(Integers.det(&u) * Integers.det(&v)), &m).is_one());
                assert_eq!(smith(&a, &m, false).diagonal, diagonal);
            }
        }
    }

    /// A times every column of residues.
    fn images(a: &Matrix<BigInt>, m: u64) -> Vec<Vec<BigInt>> {
        let count = m.pow(a.cols() as u32) as usize;
        let all = Matrix::from_fn(count, a.cols(), |k, i| BigInt::from(k as u64 / m.pow(i as u32) % m));
        let images = reduced(&Integers.matrix_product(&all, &a.transpose()), &m.into());
        (0..count).map(|k| images.row(k).to_vec()).collect()
    }

    #[test]
    fn there_are_as_many_solutions_as_a_search_finds() {
        let mut random = Random::new(52);
        for m in [4, 6, 8, 9, 12].repeat(30) {
            let (rows, cols) = (1 + random.below(3) as usize, 1 + random.below(3) as usize);
            let [a, b] = [cols, 1].map(|cols| {
                Matrix::from_fn(rows, cols, |_, _| BigInt::from(random.below(m) * (1 + random.below(3)) % m))
            });
            let expected = images(&a, m).iter().filter(|image| *image == b.entries()).count();
            let Some(Solutions { particular, kernel }) = solve(&a, &b, &m.into()) else {
                assert_eq!(expected, 0);
                continue;
            };
            let product = reduced(&Integers.matrix_product(&a, &particular.beside(&kernel)), &m.into());
            assert_eq!(product, b.beside(&matrices::zeros(&Integers, rows, kernel.cols())));
            assert_eq!(images(&kernel, m).into_iter().collect::<HashSet<_>>().len(), expected);
            assert_eq!(kernel.cols() == 0, expected == 1);
        }
    }
}
