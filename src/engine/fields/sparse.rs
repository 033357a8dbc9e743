//! Elimination on the unit pivots of a sparse matrix, until it has filled in. Every entry on the way is a minor times a
//! unit.

use super::lists::{Lists, Row, Taken};
use crate::control::Task;
use crate::matrix::Matrix;
use crate::ring::Units;
use crate::ring::matrices::{self, scattered};

/// A pivot may change at most one entry in this many, where entries grow. Past that they would only get longer.
const GROWING_SHARE: usize = 16;

struct Pivot<E> {
    inverse: E,
    /// The other entries of its row, negated.
    negated: Row<E>,
    /// The rows that gained a multiple of its row.
    multiples: Vec<(usize, E)>,
}

/// A matrix after elimination on some of its units.
pub struct Thinned<E> {
    pivots: Vec<Pivot<E>>,
    pub pivot_rows: Vec<usize>,
    pub pivot_cols: Vec<usize>,
    /// The rows and the columns without a pivot, and what remains there.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub rest: Matrix<E>,
    /// A determinant is that of the rest times the pivots, and -1 for each of so many swaps.
    pub swaps: usize,
    product: E,
}

impl<E: Clone> Thinned<E> {
    /// Over a ring whose elements grow.
    pub fn new<R: Units<Element = E>>(ring: &R, a: &Matrix<E>) -> Self {
        Self::of_lists(ring, Lists::of(ring, a), GROWING_SHARE)
    }

    /// It goes on while some pivot changes at most one entry in `share`.
    pub fn of_lists<R: Units<Element = E>>(ring: &R, mut lists: Lists<E>, share: usize) -> Self {
        let (mut pivots, mut pivot_rows, mut pivot_cols) = (Vec::new(), Vec::new(), Vec::new());
        let (mut product, task) =
            (ring.one(), Task::begin("unit pivots", lists.rows.len().min(lists.cols.len())));
        while let Some(place) = lists.best(lists.area() / share, &|entry, _| ring.inverse(entry).map(|_| 1)) {
            let Taken { pivot, row, column } = lists.take(place);
            let inverse = ring.inverse(&pivot).expect("a unit was chosen");
            let negated: Row<E> = row.iter().map(|(j, entry)| (*j, ring.neg(entry))).collect();
            let mut multiples = Vec::with_capacity(column.len());
            for (i, cleared) in column {
                let factor = ring.mul(&cleared, &inverse);
                lists.combine(i, &negated, |own, other| {
                    let Some(other) = other else { return own };
                    let term = ring.mul(&factor, other);
                    let sum = if let Some(own) = own { ring.add(&own, &term) } else { term };
                    Some(sum).filter(|sum| !ring.is_zero(sum))
                });
                multiples.push((i, ring.neg(&factor)));
            }
            product = ring.mul(&product, &pivot);
            pivots.push(Pivot { inverse, negated, multiples });
            pivot_rows.push(place.0);
            pivot_cols.push(place.1);
            task.advance(1);
        }
        let rest = lists.rest(ring.zero());
        Self {
            pivots,
            pivot_rows,
            pivot_cols,
            rows: lists.rows,
            cols: lists.cols,
            rest,
            swaps: lists.swaps,
            product,
        }
    }

    /// The determinant, from that of the rest.
    pub fn det<R: Units<Element = E>>(&self, ring: &R, of_rest: &E) -> E {
        matrices::signed(ring, self.swaps, ring.mul(&self.product, of_rest))
    }

    /// How many multiply-adds each right side takes, forward and backward.
    pub fn len(&self) -> usize {
        self.pivots.iter().map(|pivot| 1 + pivot.negated.len() + pivot.multiples.len()).sum()
    }

    /// B after the same row operations.
    pub fn forward<R: Units<Element = E>>(&self, ring: &R, mut b: Matrix<E>) -> Matrix<E> {
        for (pivot, &source) in self.pivots.iter().zip(&self.pivot_rows) {
            for (i, factor) in &pivot.multiples {
                let [row, other] = b.row_pair_mut(*i, source);
                ring.add_multiple(row, factor, other);
            }
        }
        b
    }

    /// All the unknowns, from those of the rest. The pivots' rows have these right sides, or else zeros.
    pub fn backward<R: Units<Element = E>>(
        &self,
        ring: &R,
        of_rest: &Matrix<E>,
        right: Option<&Matrix<E>>,
    ) -> Matrix<E> {
        let places = &self.pivot_cols;
        let zeros = matrices::zeros(ring, if right.is_some() { 0 } else { places.len() }, of_rest.cols());
        let parts = [(&self.cols[..], of_rest), (&places[..], right.unwrap_or(&zeros))];
        let mut x = scattered(ring, places.len() + self.cols.len(), &parts);
        for (pivot, &col) in self.pivots.iter().zip(places).rev() {
            for (j, factor) in &pivot.negated {
                let [row, other] = x.row_pair_mut(col, *j);
                ring.add_multiple(row, factor, other);
            }
            ring.scale(x.row_mut(col), &pivot.inverse);
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::ring::Integers;

    #[test]
    fn the_laplacian_of_a_cycle_thins_to_a_few_rows() {
        let n = 200;
        let a = Matrix::from_fn(n, n, |i, j| match (i + n - j) % n {
            0 => BigInt::from(2),
            gap => -BigInt::from(gap == 1 || gap == n - 1),
        });
        assert!(Thinned::new(&Integers, &a).rest.rows() <= GROWING_SHARE);
    }
}
