//! Block elimination on unit pivots, with nearly all of its work in matrix products.
//!
//! To *exchange* on a block P of pivots is to replace the matrix on the left by that on the right:
//!
//! ```text
//! P  B        P^-1     P^-1 B
//! C  D     -C P^-1   D - C P^-1 B
//! ```
//!
//! Exchanges compose, and the new pivot columns are all that is needed to apply one to any other columns.
//! A column with no unit is passed over, so this never fails; what remains is the *leftover*, which over a
//! field is zero.

use std::ops::Range;

use crate::control::Task;
use crate::matrix::{Matrix, View};
use crate::ring::{Units, matrices};

/// Columns exchanged by scalar arithmetic: one vector of the product's kernel.
const BASE_WIDTH: usize = 8;

/// Rows sampled beyond a panel's width. Even modulo 2, they fall short only once in 256 times.
const SPARE_ROWS: usize = 8;

/// Columns exchanged before the rest of the matrix is updated. Wider panels make deeper, faster products,
/// but their own inverse is work that triangular factors would not need.
fn panel_width(n: usize, extent: Extent) -> usize {
    (n / if extent == Extent::Whole { 4 } else { 6 }).next_multiple_of(BASE_WIDTH).clamp(2 * BASE_WIDTH, 120)
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// Update only what lies below and after the pivots: a third of the work.
    Forward,
    Whole,
}

/// A pivot's row and column.
type Place = (usize, usize);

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
}

pub fn forward<R: Units>(ring: &R, a: Matrix<R::Element>) -> Reduced<R::Element> {
    let cols = a.cols();
    eliminate(ring, a, cols, Extent::Forward)
}

/// Gauss-Jordan elimination, for [`Reduced::adjugate`].
pub fn whole<R: Units>(ring: &R, a: Matrix<R::Element>) -> Reduced<R::Element> {
    let cols = a.cols();
    eliminate(ring, a, cols, Extent::Whole)
}

/// The X with A X = B, given A and B side by side, if A has unit pivots throughout.
pub fn solve<R: Units>(ring: &R, augmented: Matrix<R::Element>) -> Option<Matrix<R::Element>> {
    let (n, k) = (augmented.rows(), augmented.cols() - augmented.rows());
    let Reduced { tableau, cols, rank, .. } = eliminate(ring, augmented, n, Extent::Forward);
    if rank < n {
        return None;
    }
    let (mut negated, width) = (matrices::zeros(ring, n, k), panel_width(n, Extent::Forward));
    for start in (0..n).step_by(width).rev() {
        let end = n.min(start + width);
        let mut x = tableau.block(start..end, n..n + k);
        ring.add_product(
            x.view_mut(),
            tableau.view().block(start..end, end..n),
            negated.view().block(end..n, 0..k),
        );
        for (i, &col) in cols[start..end].iter().enumerate() {
            negated.row_mut(col).iter_mut().zip(x.row(i)).for_each(|(entry, x)| *entry = ring.neg(x));
        }
    }
    Some(negated.map(|entry| ring.neg(entry)))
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

        let first_live = if extent == Extent::Whole { 0 } else { passed.first().copied().unwrap_or(start) };
        apply(ring, &panel, &pivots, &mut tableau, top, first_live..start);
        apply(ring, &panel, &pivots, &mut tableau, top, end..len);
        if extent == Extent::Whole || pivots.len() < end - start {
            tableau.view_mut().block(top..height, start..end).copy_from(panel.view());
        }

        passed.extend((start..end).filter(|col| pivots.iter().all(|pivot| start + pivot.1 != *col)));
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
    Reduced { tableau, rows, cols, rank, product }
}

/// A panel after its exchanges, whose pivots lie from row `first` on. The first few rows nearly always hold
/// them all, and then the other rows need just one deep product.
fn exchanged<R: Units>(
    ring: &R,
    columns: View<'_, R::Element>,
    first: usize,
    product: &mut R::Element,
) -> (Matrix<R::Element>, Vec<Place>) {
    let (height, width) = (columns.rows, columns.cols);
    let sampled = first..height.min(first + width + SPARE_ROWS);
    if 2 * sampled.len() <= height {
        let (mut sample, mut sample_product) =
            (columns.block(sampled.clone(), 0..width).to_matrix(), ring.one());
        let pivots = exchange(ring, &mut sample, &mut vec![false; sampled.len()], &mut sample_product);
        if pivots.len() == width {
            let (mut transform, mut panel) =
                (matrices::zeros(ring, width, width), matrices::zeros(ring, height, width));
            for &(row, col) in &pivots {
                transform
                    .row_mut(col)
                    .iter_mut()
                    .zip(sample.row(row))
                    .for_each(|(entry, x)| *entry = ring.neg(x));
            }
            ring.add_product(panel.view_mut(), columns, transform.view());
            panel.view_mut().block(sampled, 0..width).copy_from(sample.view());
            *product = ring.mul(product, &sample_product);
            return (panel, pivots.into_iter().map(|(row, col)| (first + row, col)).collect());
        }
    }
    let (mut panel, mut taken) = (columns.to_matrix(), (0..height).map(|i| i < first).collect::<Vec<_>>());
    let pivots = exchange(ring, &mut panel, &mut taken, product);
    (panel, pivots)
}

/// Exchanges on as many unit pivots as it finds in rows not yet `taken`, and multiplies `product` by them.
fn exchange<R: Units>(
    ring: &R,
    panel: &mut Matrix<R::Element>,
    taken: &mut [bool],
    product: &mut R::Element,
) -> Vec<Place> {
    let (height, width) = panel.shape();
    if width <= BASE_WIDTH {
        return exchange_by_rows(ring, panel, taken, product);
    }
    let middle = (width / 2).next_multiple_of(BASE_WIDTH);
    let mut left = panel.block(0..height, 0..middle);
    let mut pivots = exchange(ring, &mut left, taken, product);
    apply(ring, &left, &pivots, panel, 0, middle..width);
    panel.view_mut().block(0..height, 0..middle).copy_from(left.view());

    let mut right = panel.block(0..height, middle..width);
    let later = exchange(ring, &mut right, taken, product);
    apply(ring, &right, &later, panel, 0, 0..middle);
    panel.view_mut().block(0..height, middle..width).copy_from(right.view());
    pivots.extend(later.into_iter().map(|(row, col)| (row, middle + col)));
    pivots
}

/// Repeats the exchanges that made `panel` on some columns of `target`, whose row `top` is the panel's first.
fn apply<R: Units>(
    ring: &R,
    panel: &Matrix<R::Element>,
    pivots: &[Place],
    target: &mut Matrix<R::Element>,
    top: usize,
    cols: Range<usize>,
) {
    if pivots.is_empty() || cols.is_empty() {
        return;
    }
    let mut pivot_rows = matrices::zeros(ring, panel.cols(), cols.len());
    for &(row, col) in pivots {
        pivot_rows.row_mut(col).swap_with_slice(&mut target.row_mut(top + row)[cols.clone()]);
    }
    ring.add_product(target.view_mut().block(top..top + panel.rows(), cols), panel.view(), pivot_rows.view());
}

/// Finds the pivots of a narrow panel by looking at one row after another, usually just the first few, and
/// then updates all other rows with one product.
fn exchange_by_rows<R: Units>(
    ring: &R,
    panel: &mut Matrix<R::Element>,
    taken: &mut [bool],
    product: &mut R::Element,
) -> Vec<Place> {
    let (height, width) = panel.shape();
    // A row that is no pivot's becomes itself times this. Row c is the negated pivot row, if column c has one.
    let mut transform = matrices::identity(ring, width);
    let (mut pivots, mut row): (Vec<Place>, _) = (Vec::with_capacity(width), vec![ring.zero(); width]);
    let mut has_pivot = [false; BASE_WIDTH];
    for i in 0..height {
        if taken[i] || panel.row(i).iter().all(|entry| ring.is_zero(entry)) {
            continue;
        }
        for (j, entry) in row.iter_mut().enumerate() {
            *entry = if has_pivot[j] { ring.zero() } else { panel[(i, j)].clone() };
        }
        for &(_, col) in &pivots {
            ring.add_multiple(&mut row, &panel[(i, col)], transform.row(col));
        }
        let mut candidates = (0..width).filter(|&j| !has_pivot[j] && !ring.is_zero(&row[j]));
        let Some((col, inverse)) = candidates.find_map(|j| Some((j, ring.inverse(&row[j])?))) else {
            continue;
        };

        *product = ring.mul(product, &std::mem::replace(&mut row[col], ring.one()));
        transform[(col, col)] = ring.zero();
        ring.add_multiple(transform.row_mut(col), &ring.neg(&inverse), &row);
        for &(_, earlier) in &pivots {
            let [earlier, new] = transform.row_pair_mut(earlier, col);
            let factor = std::mem::replace(&mut earlier[col], ring.zero());
            ring.add_multiple(earlier, &factor, new);
        }
        pivots.push((i, col));
        (taken[i], has_pivot[col]) = (true, true);
        if pivots.len() == width {
            break;
        }
    }
    if !pivots.is_empty() && pivots.len() < height {
        *panel = ring.matrix_product(panel, &transform);
    }
    for &(i, col) in &pivots {
        panel
            .row_mut(i)
            .iter_mut()
            .zip(transform.row(col))
            .for_each(|(entry, negated)| *entry = ring.neg(negated));
    }
    pivots
}

fn inverted(permutation: &[usize]) -> Vec<usize> {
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
    /// D - C P^-1 B.
    pub fn leftover(&self) -> Matrix<E> {
        self.tableau.select(&(self.rank..self.tableau.rows()).collect::<Vec<_>>(), &self.cols[self.rank..])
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

    /// After [`whole`], the inverse, if every row has a pivot.
    pub fn inverse<R: Units<Element = E>>(&self, ring: &R) -> Option<Matrix<E>> {
        (self.rank == self.rows.len())
            .then(|| self.adjugate(ring, &matrices::zeros(ring, 0, 0), &ring.one(), &ring.one()))
    }
}
