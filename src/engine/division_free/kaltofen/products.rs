//! Sums and products of matrices of truncated series, on top of the ring's own product.

use std::ops::Range;

use super::Poly;
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan};
use crate::ring::{Multiplier, Ring, matrices};

/// The sum of the coefficients in `powers`.
pub fn sum_of<R: Ring>(ring: &R, a: &Poly<R>, powers: Range<usize>) -> Matrix<R::Element> {
    let mut stored = powers.start..powers.end.min(a.len());
    let Some(first) = stored.next() else { return matrices::zeros(ring, a.rows(), a.cols()) };
    let mut sum = a.coefficient(first).to_matrix();
    stored.for_each(|k| matrices::add_to(ring, sum.entries_mut(), a.table().row(k)));
    sum
}

pub fn at_one<R: Ring>(ring: &R, a: &Poly<R>) -> Matrix<R::Element> {
    sum_of(ring, a, 0..a.len())
}

pub fn add<R: Ring>(ring: &R, a: Poly<R>, b: Poly<R>) -> Poly<R> {
    let (mut long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    matrices::add_to(ring, long.table_mut().entries_mut(), short.table().entries());
    long
}

pub fn sub<R: Ring>(ring: &R, a: Poly<R>, b: &Poly<R>) -> Poly<R> {
    add(ring, a, b.map(|entry| ring.neg(entry)))
}

pub fn coefficient_or_zero<R: Ring>(ring: &R, a: &Poly<R>, k: usize, i: usize, j: usize) -> R::Element {
    a.get(k, i, j).cloned().unwrap_or_else(|| ring.zero())
}

/// Appends the entries of the coefficient of a power, or zeros if there is none.
pub fn append_coefficient<R: Ring>(ring: &R, a: &Poly<R>, power: Option<usize>, out: &mut Vec<R::Element>) {
    match power.filter(|&power| power < a.len()) {
        Some(power) => out.extend_from_slice(a.table().row(power)),
        None => out.extend(std::iter::repeat_n(ring.zero(), a.table().cols())),
    }
}

/// The matrix with these blocks of rows, each `cols` wide.
pub fn stack<R: Ring>(ring: &R, rows: &[Poly<R>], cols: usize) -> Poly<R> {
    let len = rows.iter().map(MatrixPolynomial::len).max().unwrap_or(1);
    let height = rows.iter().map(MatrixPolynomial::rows).sum();
    let table = Matrix::from_row_writer(len, height * cols, |k, out| {
        rows.iter().for_each(|row| append_coefficient(ring, row, Some(k), out))
    });
    MatrixPolynomial::from_table(height, cols, table)
}

/// The coefficients of a b in `window`.
pub fn window<R: Ring>(
    ring: &R,
    pairing: Pairing,
    a: &Poly<R>,
    b: &Poly<R>,
    window: Range<usize>,
) -> Poly<R> {
    ring.polynomial_product(a, b, ProductPlan { pairing, left_len: a.len(), window })
}

/// a b modulo z^`precision`, in one piece: for factors of like degree.
pub fn product<R: Ring>(ring: &R, a: &Poly<R>, b: &Poly<R>, precision: usize) -> Poly<R> {
    window(ring, Pairing::Matrices, a, b, 0..precision.min(a.len() + b.len() - 1))
}

/// Multiplies long series by a fixed matrix of low degree. Each series is cut into pieces of that degree,
/// which become rows of one matrix, so that even a vector's product is a batch of matrix products.
pub struct ByPieces<'a, R: Ring> {
    ring: &'a R,
    multiplier: Multiplier<'a, R::Element>,
    degree: usize,
    piece: usize,
}

impl<'a, R: Ring> ByPieces<'a, R> {
    pub fn new(ring: &'a R, right: &Poly<R>) -> Self {
        let degree = right.len() - 1;
        let piece = degree.max(1);
        let plan = ProductPlan { pairing: Pairing::Matrices, left_len: piece, window: 0..piece + degree };
        Self { ring, multiplier: ring.multiplier(right, plan), degree, piece }
    }

    /// `left` times the fixed matrix, modulo z^`precision`.
    pub fn times(&self, left: &Poly<R>, precision: usize) -> Poly<R> {
        let (ring, piece, rows) = (self.ring, self.piece, left.rows());
        let count = left.len().div_ceil(piece);
        let pieces = Matrix::from_row_writer(piece.min(left.len()), count * rows * left.cols(), |k, out| {
            (0..count).for_each(|p| append_coefficient(ring, left, Some(p * piece + k), out));
        });
        let products = (self.multiplier)(&MatrixPolynomial::from_table(count * rows, left.cols(), pieces));

        // The product of a piece overlaps that of the next.
        let size = rows * products.cols();
        let part = |p: usize, power: usize| &products.table().row(power - p * piece)[p * size..][..size];
        let table = Matrix::from_row_writer(precision.min(left.len() + self.degree), size, |power, out| {
            let p = (power / piece).min(count - 1);
            out.extend_from_slice(part(p, power));
            if p > 0 && power - (p - 1) * piece < products.len() {
                matrices::add_to(ring, &mut out[power * size..], part(p - 1, power));
            }
        });
        MatrixPolynomial::from_table(rows, products.cols(), table)
    }
}
