//! One panel of block elimination.
//!
//! To *exchange* on a block P of pivots is to replace the matrix on the left by that on the right:
//!
//! ```text
//! P  B        P^-1     P^-1 B
//! C  D     -C P^-1   D - C P^-1 B
//! ```
//!
//! Exchanges compose, and the new pivot columns are all that is needed to apply one to any other columns.

use std::ops::Range;

use crate::matrix::{Matrix, View};
use crate::ring::{Units, matrices};

/// Columns exchanged by scalar arithmetic: one vector of the product's kernel.
pub const BASE_WIDTH: usize = 8;

/// Rows sampled beyond a panel's width. Even modulo 2, they fall short only once in 256 times.
const SPARE_ROWS: usize = 8;

/// A pivot's row and column.
pub type Place = (usize, usize);

/// A panel after its exchanges, whose pivots lie from row `first` on. The first few rows nearly always hold
/// them all, and then the other rows need just one deep product.
pub fn exchanged<R: Units>(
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
                matrices::set_negated(ring, transform.row_mut(col), sample.row(row));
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
pub fn apply<R: Units>(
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
        matrices::set_negated(ring, panel.row_mut(i), transform.row(col));
    }
    pivots
}
