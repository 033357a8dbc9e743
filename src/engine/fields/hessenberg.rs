//! The characteristic polynomial by Hessenberg's method.

use crate::control::{Task, note_route};
use crate::matrix::Matrix;
use crate::ring::{Units, matrices};

/// Swaps two rows, and the same two columns.
pub fn swap<E>(h: &mut Matrix<E>, i: usize, k: usize) {
    h.swap_rows(i, k);
    (0..h.rows()).for_each(|row| h.row_mut(row).swap(i, k));
}

/// Takes these multiples of row `next` from the rows from `first` on, and undoes that on the columns.
pub fn subtract<R: Units>(
    ring: &R,
    h: &mut Matrix<R::Element>,
    next: usize,
    first: usize,
    factors: &[R::Element],
) {
    for (i, factor) in (first..).zip(factors).filter(|(_, factor)| !ring.is_zero(factor)) {
        let [row, pivot_row] = h.row_pair_mut(i, next);
        ring.add_multiple(&mut row[next - 1..], &ring.neg(factor), &pivot_row[next - 1..]);
    }
    for i in 0..h.rows() {
        h[(i, next)] = ring.add(&h[(i, next)], &ring.dot(&h.row(i)[first..][..factors.len()], factors));
    }
}

/// For a column without a unit: makes its entry in the given row one that divides those below it, by similarities, and
/// returns the quotients.
pub type Divider<'a, E> = dyn Fn(&mut Matrix<E>, usize) -> Option<Vec<E>> + 'a;

/// Reduces to zeros below the subdiagonal by similarities, and then expands along the last column. Lowest
/// power first; `None` if a column has no unit pivot, and `divider` gives up.
pub fn charpoly<R: Units>(
    ring: &R,
    mut h: Matrix<R::Element>,
    divider: &Divider<'_, R::Element>,
) -> Option<Vec<R::Element>> {
    let n = h.rows();
    let task = Task::begin("Hessenberg form", n);
    for next in 1..n {
        task.advance(1);
        if (next + 1..n).all(|i| ring.is_zero(&h[(i, next - 1)])) {
            continue;
        }
        let mut live = (next..n).filter(|&i| !ring.is_zero(&h[(i, next - 1)]));
        let factors = match live.find_map(|i| Some((i, ring.inverse(&h[(i, next - 1)])?))) {
            Some((pivot, inverse)) => {
                swap(&mut h, next, pivot);
                (next + 1..n).map(|i| ring.mul(&h[(i, next - 1)], &inverse)).collect()
            }
            None => divider(&mut h, next)?,
        };
        subtract(ring, &mut h, next, next + 1, &factors);
    }
    note_route("Hessenberg form");

    // Column k holds the polynomial of the leading k by k block.
    let mut f = matrices::identity(ring, n + 1);
    for k in 0..n {
        task.advance(0);
        let (mut weights, mut subdiagonal) = (vec![ring.zero(); k + 1], ring.one());
        for i in (0..=k).rev() {
            weights[i] = ring.mul(&h[(i, k)], &subdiagonal);
            if i > 0 {
                subdiagonal = ring.mul(&subdiagonal, &h[(i, i - 1)]);
            }
        }
        for power in 0..=k {
            let raised = if power == 0 { ring.zero() } else { f[(power - 1, k)].clone() };
            f[(power, k + 1)] = ring.sub(&raised, &ring.dot(&weights[power..], &f.row(power)[power..=k]));
        }
    }
    Some((0..=n).map(|power| f[(power, n)].clone()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::testing::{awkward_matrices, laplace};
    use crate::ring::{Modulo, Ring};
    use crate::word::Random;

    #[test]
    fn agrees_with_the_definition_at_every_point() {
        let (ring, mut random) = (Modulo::new(7).unwrap(), Random::new(32));
        for a in (0..6).flat_map(|n| awkward_matrices(&mut random, n, 8)) {
            let a = a.map(|entry| ring.reduce(entry));
            let f = charpoly(&ring, a.clone(), &|_, _| None).unwrap();
            for x in 0..7 {
                let shifted =
                    matrices::sub(&ring, &matrices::identity(&ring, a.rows()).map(|one| one * x), &a);
                assert_eq!(
                    f.iter().rev().fold(0, |sum, c| ring.add(&ring.mul(&sum, &x), c)),
                    laplace(&ring, &shifted)
                );
            }
        }
    }
}
