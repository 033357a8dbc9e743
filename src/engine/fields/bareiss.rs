//! Bareiss's fraction-free elimination, over the fractions of a ring. Every entry stays a minor, so each division is
//! exact.
//!
//! A row with no entry under the pivot would only be multiplied by it and divided by the one before. Those factors
//! cancel, so such a row is left alone, and remembers its last pivot.

use super::lists::{Lists, Taken};
use crate::control::{Task, note_route, poll};
use crate::engine::ZeroDivisor;
use crate::engine::estimate::NEVER;
use crate::matrix::Matrix;
use crate::ring::{Units, matrices};

/// The size of an entry, or `None` for one that may divide zero.
pub type Weight<'a, E> = dyn Fn(&E) -> Option<usize> + 'a;

/// The rank, and the last pivot with the sign that makes it the determinant. `None` if a zero divisor is in the way, or
/// once the products of the factors' weights are on course to pass `budget`.
fn eliminate<R: Units>(
    ring: &R,
    a: &Matrix<R::Element>,
    weight: &Weight<'_, R::Element>,
    mut budget: f64,
) -> Option<(usize, R::Element)> {
    let (mut lists, task) =
        (Lists::of(ring, a), Task::begin("fraction-free elimination", a.rows().min(a.cols())));
    let size = |entry: &R::Element| weight(entry).unwrap_or(1) as f64;
    let row_size = |row: &[(usize, R::Element)]| row.iter().map(|entry| size(&entry.1)).sum::<f64>();
    let (mut pivots, mut stages) = (vec![ring.one()], vec![0; a.rows()]);
    let mut is_exact = true;
    while let Some(place) = lists.best(usize::MAX, &|entry, _| Some(weight(entry)?.max(1))) {
        let Taken { mut pivot, mut row, column } = lists.take(place);
        let (stage, previous) = (stages[place.0], &pivots[pivots.len() - 1]);
        if stage + 1 < pivots.len() {
            let needed = if column.is_empty() { 0 } else { row.len() };
            for entry in row[..needed].iter_mut().map(|entry| &mut entry.1).chain([&mut pivot]) {
                poll();
                *entry = ring.quotient(&ring.mul(entry, previous), &pivots[stage])?;
            }
        }

        let (pivot_size, pivot_row_size) = (size(&pivot), row_size(&row));
        let work: f64 = column
            .iter()
            .map(|(i, cleared)| pivot_size * row_size(lists.row(*i)) + size(cleared) * pivot_row_size)
            .sum();
        budget -= work;
        if work * lists.rows.len() as f64 / 2.0 > budget {
            return None;
        }
        for (i, cleared) in column {
            lists.combine(i, &row, |own, other| {
                poll();
                let mut minor = own.map_or_else(|| ring.zero(), |own| ring.mul(&pivot, &own));
                if let Some(other) = other {
                    minor = ring.sub(&minor, &ring.mul(&cleared, other));
                }
                let entry =
                    if stages[i] == 0 { Some(minor) } else { ring.quotient(&minor, &pivots[stages[i]]) };
                is_exact &= entry.is_some();
                entry.filter(|entry| !ring.is_zero(entry))
            });
            stages[i] = pivots.len();
        }
        pivots.push(pivot);
        task.advance(1);
    }
    note_route("fraction-free elimination");
    let last = matrices::signed(ring, lists.swaps, pivots.pop()?);
    (is_exact && lists.is_zero()).then_some((pivots.len(), last))
}

pub fn rank<R: Units>(
    ring: &R,
    a: Matrix<R::Element>,
    weight: &Weight<'_, R::Element>,
) -> Result<usize, ZeroDivisor> {
    eliminate(ring, &a, weight, NEVER).map(|found| found.0).ok_or(ZeroDivisor)
}

/// Over a ring without zero divisors. `None` once the products of the factors' weights are on course to pass `budget`.
pub fn det<R: Units>(
    ring: &R,
    a: &Matrix<R::Element>,
    weight: &Weight<'_, R::Element>,
    budget: f64,
) -> Option<R::Element> {
    let (rank, last) = eliminate(ring, a, weight, budget)?;
    Some(if rank == a.rows() { last } else { ring.zero() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::testing::{awkward_matrices, laplace, signed_integer};
    use crate::ring::{Integers, Ring};
    use crate::word::Random;

    #[test]
    fn determinants_are_those_of_the_definition() {
        let (mut random, bits) = (Random::new(38), |entry: &num_bigint::BigInt| Some(entry.bits() as usize));
        for round in 0..70 {
            let mut matrices = awkward_matrices(&mut random, round % 7, 8);
            matrices.push(matrices[7].map(|entry| entry * random.below(2)));
            for a in matrices {
                assert_eq!(det(&Integers, &a, &bits, NEVER), Some(laplace(&Integers, &a)));
            }
        }
        assert_eq!(det(&Integers, &awkward_matrices(&mut random, 5, 8)[7], &bits, 100.0), None);
    }

    #[test]
    fn ranks_are_those_of_the_factors() {
        let mut random = Random::new(37);
        let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| signed_integer(&mut random, 12));
        for (rows, inner, cols) in [(0, 0, 3), (5, 0, 4), (9, 3, 7), (4, 4, 6)] {
            let a = Integers.matrix_product(&draw(rows, inner), &draw(inner, cols));
            assert_eq!(rank(&Integers, a, &|entry| Some(entry.bits() as usize)), Ok(inner));
        }
    }
}
