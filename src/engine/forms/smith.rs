//! The Smith form, by Hermite forms of the rows and the columns in turn (Kannan and Bachem, *Polynomial algorithms
//! for computing the Smith and Hermite normal forms of an integer matrix*). Each leaves mostly unit pivots, so all but
//! the first are small.

use super::euclidean::{Euclidean, Mixer, Over, is_diagonal, product, rows_of, stacked};
use super::hermite::Lattice;
use crate::control::Task;
use crate::engine::fields::sparse::Thinned;
use crate::matrix::Matrix;
use crate::ring::matrices;

pub struct Smith<E> {
    /// Any entries past its end are zeros.
    pub diagonal: Vec<E>,
    /// U and the transpose of V, on both of which the operations are on rows.
    pub transforms: Option<[Matrix<E>; 2]>,
}

impl<E: Clone + PartialEq> Smith<E> {
    /// Makes each entry, which is normal or zero, divide the next. The modulus, unless it is zero, reduces the transforms.
    pub(super) fn chain<R: Euclidean<Element = E>>(&mut self, ring: &R, modulus: &E) {
        let (len, task) = (self.diagonal.len(), Task::begin("invariant factors", self.diagonal.len()));
        for i in 0..len {
            for j in i + 1..len {
                let (a, b) = (&self.diagonal[i], &self.diagonal[j]);
                if ring.is_zero(&ring.remainder(b, a)) {
                    continue;
                }
                if ring.is_zero(a) || ring.is_zero(&ring.remainder(a, b)) {
                    self.diagonal.swap(i, j);
                    self.transforms.iter_mut().flatten().for_each(|transform| transform.swap_rows(i, j));
                    continue;
                }
                let gcd = ring.gcd(a, b);
                if let Some([u, v]) = &mut self.transforms {
                    let left = Mixer::clearing(ring, a, b).1;
                    let [[of_a, of_b], [minus_b, plus_a]] = &left.0;
                    let right =
                        Mixer([[ring.one(), ring.one()], [ring.mul(of_b, minus_b), ring.mul(of_a, plus_a)]]);
                    left.apply(ring, u.row_pair_mut(i, j), modulus);
                    right.apply(ring, v.row_pair_mut(i, j), modulus);
                }
                self.diagonal[j] = ring.mul(a, &ring.exactly(b, &gcd));
                self.diagonal[i] = gcd;
            }
            task.advance(1);
        }
    }
}

fn of_diagonal<R: Euclidean>(ring: &R, a: &Over<R>, with_transforms: bool) -> Smith<R::Element> {
    let mut transforms = with_transforms.then(|| [a.rows(), a.cols()].map(|n| matrices::identity(ring, n)));
    let places = 0..a.rows().min(a.cols());
    if let Some([u, _]) = &mut transforms {
        places.clone().for_each(|i| u[(i, i)] = ring.normaliser(&a[(i, i)]));
    }
    let mut form = Smith { diagonal: places.map(|i| ring.normal(&a[(i, i)])).collect(), transforms };
    form.chain(ring, &ring.zero());
    form
}

/// A turn either isolates the first pivot that is not yet so, or replaces it by a proper divisor.
fn by_turns<R: Euclidean>(ring: &R, a: &Over<R>, with_transforms: bool) -> Smith<R::Element> {
    if is_diagonal(ring, a) {
        return of_diagonal(ring, a, with_transforms);
    }
    let lattice = Lattice::new(ring, a);
    let rank = lattice.rank();
    if let Some(det) = lattice.sole_invariant().filter(|_| !with_transforms) {
        return Smith {
            diagonal: [vec![ring.one(); rank - 1], vec![det.clone()]].concat(),
            transforms: None,
        };
    }
    let (form, first) = lattice.form(ring, with_transforms);
    drop(lattice);

    let Smith { diagonal, transforms } = smith(ring, &form.transpose(), with_transforms);
    let (Some(first), Some([v, second])) = (first, transforms) else {
        return Smith { diagonal, transforms: None };
    };
    let top = product(ring, &second, &first.block(0..rank, 0..a.rows()));
    Smith { diagonal, transforms: Some([stacked(&top, &first.block(rank..a.rows(), 0..a.rows())), v]) }
}

pub fn smith<R: Euclidean>(ring: &R, a: &Over<R>, with_transforms: bool) -> Smith<R::Element> {
    let thinned = Thinned::new(ring, a);
    let (units, of_rest) = (thinned.pivot_rows.len(), by_turns(ring, &thinned.rest, with_transforms));
    let diagonal = [vec![ring.one(); units], of_rest.diagonal].concat();
    let Some([u, v]) = of_rest.transforms else { return Smith { diagonal, transforms: None } };

    let eliminated = thinned.forward(ring, matrices::identity(ring, a.rows()));
    let lower = product(ring, &u, &rows_of(&eliminated, &thinned.rows));
    let right = Matrix::from_fn(units, a.cols(), |i, j| ring.integer((i == j).into()));
    let unknowns = matrices::zeros(ring, v.rows(), units).beside(&v.transpose());
    let v = thinned.backward(ring, &unknowns, Some(&right)).transpose();
    Smith { diagonal, transforms: Some([stacked(&rows_of(&eliminated, &thinned.pivot_rows), &lower), v]) }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::engine::forms::testing::{diagonal_of, integer_matrices, is_invertible, polynomial_matrices};
    use crate::ring::Integers;
    use crate::ring::testing::laplace;

    fn is_the_form<R: Euclidean>(ring: &R, a: &Over<R>) {
        let Smith { diagonal, transforms: Some([u, v]) } = smith(ring, a, true) else {
            panic!("no transforms")
        };
        let d = diagonal_of(ring, a, &diagonal);
        assert!(ring.matrix_product(&ring.matrix_product(&u, a), &v.transpose()) == d);
        assert!(is_invertible(ring, &u) && is_invertible(ring, &v));
        assert!(diagonal.iter().all(|entry| ring.normal(entry) == *entry));
        assert!(diagonal.windows(2).all(|pair| ring.is_zero(&ring.remainder(&pair[1], &pair[0]))));
        assert!(diagonal_of(ring, a, &smith(ring, a, false).diagonal) == d);
    }

    #[test]
    fn transforms_lead_to_a_chain_of_divisors() {
        integer_matrices().iter().for_each(|a| is_the_form(&Integers, a));
        polynomial_matrices().iter().for_each(|(ring, a)| is_the_form(ring, a));
    }

    #[test]
    fn the_first_entries_multiply_to_the_gcd_of_the_minors() {
        let subsets = |n: usize, len: usize| {
            let masks = (0..1usize << n).filter(move |mask| mask.count_ones() as usize == len);
            masks.map(move |mask| (0..n).filter(|i| mask >> i & 1 == 1).collect::<Vec<_>>())
        };
        for a in integer_matrices().iter().filter(|a| a.rows().max(a.cols()) <= 5) {
            let diagonal = smith(&Integers, a, false).diagonal;
            for len in 1..=diagonal.len() {
                let mut gcd = BigInt::ZERO;
                for rows in subsets(a.rows(), len) {
                    for cols in subsets(a.cols(), len) {
                        gcd = Integers.gcd(&gcd, &laplace(&Integers, &a.select(&rows, &cols)));
                    }
                }
                assert_eq!(diagonal[..len].iter().product::<BigInt>(), gcd);
            }
        }
    }
}
