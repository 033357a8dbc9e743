//! Polynomials whose coefficients are matrices, and the shapes of their products.

use std::ops::Range;

use super::{Matrix, View};

/// A matrix of polynomials, stored as one matrix for each power of z.
///
/// The coefficients are the rows of one table, so that evaluating at many points is one matrix product.
#[derive(Clone, Debug, PartialEq)]
pub struct MatrixPolynomial<T> {
    rows: usize,
    cols: usize,
    table: Matrix<T>,
}

impl<T: Clone> MatrixPolynomial<T> {
    /// Row k of `table` holds coefficient k, row by row.
    pub(crate) fn from_table(rows: usize, cols: usize, table: Matrix<T>) -> Self {
        assert_eq!(table.cols(), rows * cols);
        Self { rows, cols, table }
    }

    /// A row vector whose coefficient k is row k of `table`.
    pub(crate) fn row_vector(table: Matrix<T>) -> Self {
        Self::from_table(1, table.cols(), table)
    }

    pub(crate) fn constant(matrix: Matrix<T>) -> Self {
        Self::from_table(matrix.rows(), matrix.cols(), Matrix::row_vector(matrix.into_entries()))
    }

    /// `entry(k, i, j)` is the coefficient of z^k in row i and column j.
    pub(crate) fn from_fn(
        len: usize,
        (rows, cols): (usize, usize),
        mut entry: impl FnMut(usize, usize, usize) -> T,
    ) -> Self {
        if const { std::mem::needs_drop::<T>() } {
            let table = Matrix::from_fn(len, rows * cols, |k, at| entry(k, at / cols, at % cols));
            return Self::from_table(rows, cols, table);
        }
        let table = Matrix::from_row_writer(len, rows * cols, |k, out| {
            for i in 0..rows {
                out.extend((0..cols).map(|j| entry(k, i, j)));
            }
        });
        Self::from_table(rows, cols, table)
    }

    /// The number of coefficients stored.
    pub(crate) fn len(&self) -> usize {
        self.table.rows()
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn cols(&self) -> usize {
        self.cols
    }

    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    pub(crate) fn table(&self) -> &Matrix<T> {
        &self.table
    }

    pub(crate) fn table_mut(&mut self) -> &mut Matrix<T> {
        &mut self.table
    }

    pub(crate) fn coefficient(&self, k: usize) -> View<'_, T> {
        View::dense(self.table.row(k), self.rows, self.cols)
    }

    /// The coefficient of z^k in row i and column j, if that power is stored.
    pub(crate) fn get(&self, k: usize, i: usize, j: usize) -> Option<&T> {
        self.table.get(k, i * self.cols + j)
    }

    /// The stored coefficients among `powers`, shifted down to degree 0.
    pub(crate) fn slice(&self, powers: Range<usize>) -> Self {
        let stored = powers.start.min(self.len())..powers.end.min(self.len());
        Self::from_table(self.rows, self.cols, self.table.block(stored, 0..self.table.cols()))
    }

    pub(crate) fn block(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let table = Matrix::from_row_writer(self.len(), rows.len() * cols.len(), |k, out| {
            rows.clone().for_each(|i| out.extend_from_slice(&self.coefficient(k).row(i)[cols.clone()]));
        });
        Self::from_table(rows.len(), cols.len(), table)
    }

    pub(crate) fn transpose(&self) -> Self {
        let table = Matrix::from_row_writer(self.len(), self.table.cols(), |k, out| {
            let coefficient = self.table.row(k);
            (0..self.cols).for_each(|j| out.extend(coefficient[j..].iter().step_by(self.cols).cloned()));
        });
        Self::from_table(self.cols, self.rows, table)
    }

    pub(crate) fn map<U: Clone>(&self, change: impl FnMut(&T) -> U) -> MatrixPolynomial<U> {
        MatrixPolynomial::from_table(self.rows, self.cols, self.table.map(change))
    }

    /// The same data as a matrix of coefficient lists.
    pub(crate) fn to_lists(&self) -> Matrix<Vec<T>> {
        Matrix::from_fn(self.rows, self.cols, |i, j| {
            (0..self.len()).map(|k| self.coefficient(k).row(i)[j].clone()).collect()
        })
    }
}

/// How a coefficient on the left multiplies one on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    /// The matrix product.
    Matrices,
    /// a b + b a, for square matrices, which shares the work on each between the two products.
    BothOrders,
    /// A row a times the Hankel matrix of a row h, which is never written out: entry i is the sum of
    /// a_j h_(i+j), for as many i as h allows. With m rows, the entries are m by m blocks.
    Hankel,
}

impl Pairing {
    /// The most products in an entry of the result.
    pub(crate) fn terms(self, right: (usize, usize)) -> usize {
        match self {
            Self::Matrices => right.0,
            Self::BothOrders => 2 * right.0,
            Self::Hankel => right.1,
        }
    }

    pub(crate) fn shape(self, left: (usize, usize), right: (usize, usize)) -> (usize, usize) {
        match self {
            Self::Matrices | Self::BothOrders => (left.0, right.1),
            Self::Hankel => (left.0, right.1 + left.0 - left.1),
        }
    }
}

/// What a ring is told before it multiplies by one matrix polynomial, perhaps many times.
#[derive(Clone, Debug)]
pub struct ProductPlan {
    pub(crate) pairing: Pairing,
    /// The most coefficients that a left factor will have.
    pub(crate) left_len: usize,
    /// The coefficients of the product that are wanted.
    pub(crate) window: Range<usize>,
}
