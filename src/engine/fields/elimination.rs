//! Block elimination on unit pivots, with nearly all of its work in matrix products.
//!
//! It [exchanges](super::exchange) on one panel of columns after another.
//! A column with no unit is passed over, so this never fails; what remains is the *leftover*, which over a
//! field is zero.

use super::exchange::{BASE_WIDTH, Place, apply, exchanged};
use crate::control::Task;
use crate::engine::Job;
use crate::matrix::Matrix;
use crate::ring::{Units, matrices};

/// Columns exchanged before the rest of the matrix is updated. Wider panels make deeper, faster products,
/// but their own inverse is work that triangular factors would not need.
fn panel_width(n: usize, extent: Extent) -> usize {
    (n / if extent == Extent::Whole { 4 } else { 6 }).next_multiple_of(BASE_WIDTH).clamp(2 * BASE_WIDTH, 120)
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// Update only what lies below and after the pivots: a third of the work.
    Forward,
    /// The same, but only up to a column that has become zero.
    UntilSingular,
    Whole,
}

/// A matrix after its exchanges, with the pivot rows moved to the top.
pub struct Reduced<E> {
    tableau: Matrix<E>,
    /// The original place of each row.
    rows: Vec<usize>,
    /// The column of each pivot, and then the other columns that could have had one.
    cols: Vec<usize>,
    pub rank: usize,
    /// The determinant of the block of pivots.
    product: E,
    /// The columns of a panel.
    width: usize,
}

pub fn forward<R: Units>(ring: &R, a: Matrix<R::Element>) -> Reduced<R::Element> {
    let cols = a.cols();
    eliminate(ring, a, cols, Extent::Forward)
}

/// The same for a square matrix, unless a zero column shows that its determinant is zero.
pub fn for_det<R: Units>(ring: &R, a: Matrix<R::Element>) -> Option<Reduced<R::Element>> {
    let cols = a.cols();
    Some(eliminate(ring, a, cols, Extent::UntilSingular)).filter(|reduced| reduced.cols.len() == cols)
}

/// As [`forward`], with pivots only in the first columns.
pub fn forward_among<R: Units>(ring: &R, a: Matrix<R::Element>, eligible: usize) -> Reduced<R::Element> {
    eliminate(ring, a, eligible, Extent::Forward)
}

/// Gauss-Jordan elimination, for [`Reduced::adjugate`].
pub fn whole<R: Units>(ring: &R, a: Matrix<R::Element>) -> Reduced<R::Element> {
    let cols = a.cols();
    eliminate(ring, a, cols, Extent::Whole)
}

/// The X with A X = B, given A and B side by side, if A has unit pivots throughout.
pub fn solve<R: Units>(ring: &R, augmented: Matrix<R::Element>) -> Option<Matrix<R::Element>> {
    det_and_solution(ring, augmented).map(|(_, x)| x)
}

/// The same with det A.
pub fn det_and_solution<R: Units>(
    ring: &R,
    augmented: Matrix<R::Element>,
) -> Option<(R::Element, Matrix<R::Element>)> {
    let (n, right) = (augmented.rows(), (augmented.rows()..augmented.cols()).collect::<Vec<_>>());
    let reduced = eliminate(ring, augmented, n, Extent::Forward);
    (reduced.rank == n).then(|| (reduced.factor(ring), reduced.in_pivot_columns(ring, &right)))
}

/// Takes pivots from the first `eligible` columns.
fn eliminate<R: Units>(
    ring: &R,
    mut tableau: Matrix<R::Element>,
    eligible: usize,
    extent: Extent,
) -> Reduced<R::Element> {
    let ((height, len), width) = (tableau.shape(), panel_width(eligible, extent));
    let (mut rows, mut cols, mut passed) = ((0..height).collect::<Vec<_>>(), Vec::new(), Vec::new());
    let (mut product, task) = (ring.one(), Task::begin("elimination", eligible));
    for start in (0..eligible).step_by(width) {
        let (end, rank) = (eligible.min(start + width), cols.len());
        let top = if extent == Extent::Whole { 0 } else { rank };
        let columns = tableau.view().block(top..height, start..end);
        let (panel, mut pivots) = exchanged(ring, columns, rank - top, &mut product);
        let is_passed = |col: &usize| pivots.iter().all(|pivot| pivot.1 != *col);
        let without_pivot: Vec<_> = (0..end - start).filter(is_passed).collect();
        if extent == Extent::UntilSingular && has_zero_column(ring, &panel, &pivots, &without_pivot) {
            break;
        }

        let first_live = if extent == Extent::Whole { 0 } else { passed.first().copied().unwrap_or(start) };
        apply(ring, &panel, &pivots, &mut tableau, top, first_live..start);
        apply(ring, &panel, &pivots, &mut tableau, top, end..len);
        if extent == Extent::Whole || pivots.len() < end - start {
            tableau.view_mut().block(top..height, start..end).copy_from(panel.view());
        }

        passed.extend(without_pivot.iter().map(|col| start + col));
        // In the order of their rows, no swap disturbs a later pivot.
        pivots.sort_unstable();
        for (row, col) in pivots {
            tableau.swap_rows(cols.len(), top + row);
            rows.swap(cols.len(), top + row);
            cols.push(start + col);
        }
        task.advance(end - start);
    }
    let rank = cols.len();
    cols.extend(passed);
    Reduced { tableau, rows, cols, rank, product, width }
}

/// Whether one of these columns of a panel is zero outside the rows of its pivots.
fn has_zero_column<R: Units>(ring: &R, panel: &Matrix<R::Element>, pivots: &[Place], cols: &[usize]) -> bool {
    let is_clear =
        |i: usize, j: usize| ring.is_zero(&panel[(i, j)]) || pivots.iter().any(|pivot| pivot.0 == i);
    cols.iter().any(|&j| (0..panel.rows()).all(|i| is_clear(i, j)))
}

/// The place of the least number, then of the next, and so on.
fn rising_order(numbers: &[usize]) -> Vec<usize> {
    let mut pairs: Vec<_> = numbers.iter().copied().zip(0usize..).collect();
    pairs.sort_unstable();
    pairs.into_iter().map(|pair| pair.1).collect()
}

pub fn inverted(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(i, &image)| inverse[image] = i);
    inverse
}

/// A number of swaps that sorts a permutation.
fn swaps(permutation: &[usize]) -> usize {
    let (mut permutation, mut count) = (permutation.to_vec(), 0);
    for i in 0..permutation.len() {
        while let image = permutation[i]
            && image != i
        {
            permutation.swap(i, image);
            count += 1;
        }
    }
    count
}

impl<E: Clone> Reduced<E> {
    /// The rows of the pivots, which are independent.
    pub fn pivot_rows(&self) -> &[usize] {
        &self.rows[..self.rank]
    }

    /// The columns of the pivots, rising.
    pub fn pivot_columns(&self) -> Vec<usize> {
        let mut columns = self.cols[..self.rank].to_vec();
        columns.sort_unstable();
        columns
    }

    /// After [`forward`], P^-1 times some other columns, by substituting back one panel at a time. There is a row
    /// for each of [`Self::pivot_columns`].
    pub fn in_pivot_columns<R: Units<Element = E>>(&self, ring: &R, wanted: &[usize]) -> Matrix<E> {
        let (rank, k) = (self.rank, wanted.len());
        let (mut negated, mut end) = (matrices::zeros(ring, rank, k), rank);
        for panel in self.cols[..rank].chunk_by(|a, b| a / self.width == b / self.width).rev() {
            let rows: Vec<_> = (end - panel.len()..end).collect();
            let (mut x, later) =
                (self.tableau.select(&rows, wanted), self.tableau.select(&rows, &self.cols[end..rank]));
            ring.add_product(x.view_mut(), later.view(), negated.view().block(end..rank, 0..k));
            for (i, &row) in rows.iter().enumerate() {
                matrices::set_negated(ring, negated.row_mut(row), x.row(i));
            }
            end -= panel.len();
        }
        let order = rising_order(&self.cols[..rank]);
        Matrix::from_fn(rank, k, |i, j| ring.neg(&negated[(order[i], j)]))
    }

    /// Whether the leftover is zero, as it is over a field.
    pub fn is_complete<R: Units<Element = E>>(&self, ring: &R) -> bool {
        let is_zero = |i: usize| self.cols[self.rank..].iter().all(|&j| ring.is_zero(&self.tableau[(i, j)]));
        (self.rank..self.tableau.rows()).all(is_zero)
    }

    /// D - C P^-1 B.
    pub fn leftover(&self) -> Matrix<E> {
        self.below_pivots(&self.cols[self.rank..])
    }

    /// The same for some columns without a pivot.
    pub fn below_pivots(&self, wanted: &[usize]) -> Matrix<E> {
        self.tableau.select(&(self.rank..self.tableau.rows()).collect::<Vec<_>>(), wanted)
    }

    /// The determinant of a square matrix is this unit times that of the leftover.
    pub fn factor<R: Units<Element = E>>(&self, ring: &R) -> E {
        matrices::signed(ring, swaps(&self.rows) + swaps(&self.cols), self.product.clone())
    }

    /// After [`whole`], `scale` times the adjugate over [`Self::factor`], given the adjugate and determinant of
    /// the leftover S. With X = P^-1 B and Y = C P^-1, that is det S (P^-1, 0; 0, 0) + (-X; I) adj S (-Y, I).
    pub fn adjugate<R: Units<Element = E>>(
        &self,
        ring: &R,
        adj_s: &Matrix<E>,
        det_s: &E,
        scale: &E,
    ) -> Matrix<E> {
        let (n, rank) = (self.rows.len(), self.rank);
        let (row_places, col_places) = (inverted(&self.rows), inverted(&self.cols));
        let (weight, unit) =
            (ring.mul(det_s, scale), |i: usize, j: usize| if i == j { ring.one() } else { ring.zero() });
        let sources: Vec<_> =
            row_places.iter().map(|&place| (place < rank).then(|| self.cols[place])).collect();
        let mut adjugate = Matrix::from_row_writer(n, n, |i, out| {
            let row = self.tableau.row(col_places[i]);
            out.extend(sources.iter().map(|source| {
                source.filter(|_| col_places[i] < rank).map_or_else(|| ring.zero(), |col| row[col].clone())
            }));
            ring.scale(&mut out[i * n..], &weight);
        });
        if adj_s.entries().iter().any(|entry| !ring.is_zero(entry)) {
            let left = Matrix::from_fn(n, n - rank, |i, k| match col_places[i] {
                place if place < rank => ring.neg(&self.tableau[(place, self.cols[rank + k])]),
                place => unit(place, rank + k),
            });
            let right = Matrix::from_fn(n - rank, n, |k, j| match row_places[j] {
                place if place < rank => self.tableau[(rank + k, self.cols[place])].clone(),
                place => unit(place, rank + k),
            });
            let right = ring.matrix_product(&matrices::scale(ring, scale, adj_s), &right);
            ring.add_product(adjugate.view_mut(), left.view(), right.view());
        }
        adjugate
    }

    /// The determinant, or after [`whole`] the adjugate, from the same of the leftover.
    pub fn answer<R: Units<Element = E>>(&self, ring: &R, job: Job, of_leftover: Vec<E>) -> Vec<E> {
        let factor = self.factor(ring);
        if job == Job::Det {
            return vec![ring.mul(&factor, &of_leftover[0])];
        }
        let (adjugate, det) = Job::split_adjugate(of_leftover);
        Job::adjugate(self.adjugate(ring, &adjugate, &det, &factor), ring.mul(&factor, &det))
    }

    /// After [`whole`], the inverse, if every row has a pivot.
    pub fn inverse<R: Units<Element = E>>(&self, ring: &R) -> Option<Matrix<E>> {
        (self.rank == self.rows.len())
            .then(|| self.adjugate(ring, &matrices::zeros(ring, 0, 0), &ring.one(), &ring.one()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::{Modulo, Ring};
    use crate::word::Random;

    #[test]
    fn only_a_zero_column_ends_a_determinant_early() {
        let (ring, n) = (Modulo::new(12).unwrap(), 70);
        for (col, last) in [0, 15, 16, 69].into_iter().flat_map(|col| [(col, 0), (col, 6)]) {
            let entry = |i: usize, j: usize| if i == col && j == col { last } else { u64::from(i <= j) };
            let triangular = Matrix::from_fn(n, n, entry);
            assert_eq!(for_det(&ring, triangular).is_none(), last == 0, "column {col}");
        }
    }

    #[test]
    fn finds_the_rank_of_a_product_and_solves_across_panels() {
        let (ring, mut random) = (Modulo::new(1_000_000_007).unwrap(), Random::new(34));
        let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| random.below(ring.modulus()));
        for (rows, inner, cols) in [(0, 0, 3), (5, 0, 4), (9, 3, 7), (20, 19, 30), (70, 40, 65), (70, 69, 70)]
        {
            let reduced = forward(&ring, ring.matrix_product(&draw(rows, inner), &draw(inner, cols)));
            assert_eq!(
                (reduced.rank, reduced.leftover()),
                (inner, matrices::zeros(&ring, rows - inner, cols - inner))
            );
            let (a, x) = (draw(rows, rows), draw(rows, cols));
            assert_eq!(solve(&ring, a.beside(&ring.matrix_product(&a, &x))), Some(x));
        }
    }
}
