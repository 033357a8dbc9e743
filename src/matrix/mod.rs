//! Dense storage and views, with no arithmetic.

mod polynomial;
mod view;

use std::fmt;
use std::mem::needs_drop;
use std::ops::{Index, IndexMut, Range};

use crate::control::{parallel, poll, reserve_for};
pub use polynomial::{MatrixPolynomial, Pairing, ProductPlan};
pub(crate) use view::{View, ViewMut};

/// A dense matrix, stored row by row. Indices start at 0, and a ring supplies the arithmetic.
///
/// ```
/// use adjsh::Matrix;
///
/// let a = Matrix::from([[1, 2, 3], [4, 5, 6]]);
/// assert_eq!((a.rows(), a.cols(), a[(1, 0)]), (2, 3, 4));
/// assert_eq!(a.transpose().row(2), [3, 6]);
/// assert_eq!(a.map(|x| x * 10).to_string(), "[10, 20, 30; 40, 50, 60]");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    rows: usize,
    cols: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix whose entry in row `i` and column `j` is `entry(i, j)`.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        if const { needs_drop::<T>() } {
            return Self::from_calls(rows, cols, &mut entry);
        }
        Self::from_row_writer(rows, cols, |i, entries| entries.extend((0..cols).map(|j| entry(i, j))))
    }

    /// An entry that owns memory costs far more than a call, so all ways to make one share a loop. A loop of its own for
    /// each would take a tenth of the build.
    #[inline(never)]
    fn from_calls(rows: usize, cols: usize, entry: &mut dyn FnMut(usize, usize) -> T) -> Self {
        Self::from_row_writer(rows, cols, |i, entries| entries.extend((0..cols).map(|j| entry(i, j))))
    }

    /// The matrix with these entries, row by row; `None` unless there are `rows * cols` of them.
    pub fn from_entries(rows: usize, cols: usize, entries: Vec<T>) -> Option<Self> {
        (rows.checked_mul(cols) == Some(entries.len())).then_some(Self { rows, cols, entries })
    }

    pub(crate) fn new(rows: usize, cols: usize, entries: Vec<T>) -> Self {
        Self::from_entries(rows, cols, entries).expect("one entry for each row and column")
    }

    /// Builds a matrix from a function that appends row `i`.
    pub(crate) fn from_row_writer(
        rows: usize,
        cols: usize,
        mut write: impl FnMut(usize, &mut Vec<T>),
    ) -> Self {
        Self::from_rows(rows, cols, &mut write)
    }

    #[inline(never)]
    fn from_rows(rows: usize, cols: usize, write: &mut dyn FnMut(usize, &mut Vec<T>)) -> Self {
        reserve_for::<T>(rows, cols);
        let mut entries = Vec::with_capacity(rows * cols);
        for i in (0..rows).take_while(|_| cols > 0) {
            // Entries that own memory can be of any size; for words a poll would cost as much as a row.
            if needs_drop::<T>() || cols >= 256 {
                poll();
            }
            write(i, &mut entries);
        }
        Self::new(rows, cols, entries)
    }

    pub(crate) fn row_vector(entries: Vec<T>) -> Self {
        Self::new(1, entries.len(), entries)
    }

    pub(crate) fn column_vector(entries: Vec<T>) -> Self {
        Self::new(entries.len(), 1, entries)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// All entries, row by row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// All entries, row by row, without a copy.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// The entry in row `i` and column `j`, if there is one. `a[(i, j)]` panics instead.
    pub fn get(&self, i: usize, j: usize) -> Option<&T> {
        (i < self.rows && j < self.cols).then(|| &self.entries[i * self.cols + j])
    }

    /// Row `i`.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, i: usize) -> &[T] {
        assert!(i < self.rows, "no row {i} in {} rows", self.rows);
        &self.entries[i * self.cols..][..self.cols]
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.cols..][..self.cols]
    }

    /// Two different rows at once.
    pub(crate) fn row_pair_mut(&mut self, i: usize, k: usize) -> [&mut [T]; 2] {
        let span = |row: usize| row * self.cols..(row + 1) * self.cols;
        self.entries.get_disjoint_mut([span(i), span(k)]).expect("two different rows")
    }

    pub(crate) fn swap_rows(&mut self, i: usize, k: usize) {
        if i != k {
            let [first, second] = self.row_pair_mut(i, k);
            first.swap_with_slice(second);
        }
    }

    /// The matrix of `change(entry)`.
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Matrix<U> {
        if const { needs_drop::<U>() } {
            return Matrix::from_calls(self.rows, self.cols, &mut |i, j| {
                change(&self.entries[i * self.cols + j])
            });
        }
        Matrix::from_row_writer(self.rows, self.cols, |i, out| {
            out.extend(self.row(i).iter().map(&mut change))
        })
    }

    /// The transpose of [`Self::map`]. It is fast while a cache line of each row fits in the first-level cache.
    pub(crate) fn map_transposed<U>(&self, change: impl Fn(&T) -> U) -> Matrix<U> {
        Matrix::from_row_writer(self.cols, self.rows, |j, out| {
            out.extend(self.entries.chunks_exact(self.cols).map(|row| change(&row[j])))
        })
    }

    /// As [`Self::map`], with the rows shared among threads.
    pub(crate) fn to_words(&self, change: impl Fn(&T) -> u64 + Sync) -> Matrix<u64>
    where
        T: Sync,
    {
        Matrix::from_parallel_rows(self.rows, self.cols, &|i, words| {
            words.iter_mut().zip(self.row(i)).for_each(|(word, entry)| *word = change(entry));
        })
    }

    pub(crate) fn try_map<U, E>(&self, mut change: impl FnMut(&T) -> Result<U, E>) -> Result<Matrix<U>, E> {
        reserve_for::<U>(self.rows, self.cols);
        let mut entries = Vec::with_capacity(self.entries.len());
        for entry in &self.entries {
            poll();
            entries.push(change(entry)?);
        }
        Ok(Matrix::new(self.rows, self.cols, entries))
    }

    pub(crate) fn zip_map<U>(&self, other: &Self, mut combine: impl FnMut(&T, &T) -> U) -> Matrix<U> {
        assert_eq!(self.shape(), other.shape());
        if const { needs_drop::<U>() } {
            return Matrix::from_calls(self.rows, self.cols, &mut |i, j| {
                combine(&self[(i, j)], &other[(i, j)])
            });
        }
        Matrix::from_row_writer(self.rows, self.cols, |i, out| {
            out.extend(self.row(i).iter().zip(other.row(i)).map(|(a, b)| combine(a, b)));
        })
    }

    pub(crate) fn view(&self) -> View<'_, T> {
        View::dense(&self.entries, self.rows, self.cols)
    }

    pub(crate) fn view_mut(&mut self) -> ViewMut<'_, T> {
        ViewMut::dense(&mut self.entries, self.rows, self.cols)
    }
}

impl Matrix<u64> {
    /// From a function that overwrites the zeros of row `i`.
    pub(crate) fn from_parallel_rows(
        rows: usize,
        cols: usize,
        write: &(dyn Fn(usize, &mut [u64]) + Sync),
    ) -> Self {
        /// The multiply-adds that an entry is worth, and the entries that a thread takes at a time.
        const ENTRY_WORK: f64 = 40.0;
        const SHARE: usize = 1 << 13;
        let (mut matrix, height) = (Self::filled(rows, cols, 0), SHARE.div_ceil(cols.max(1)));
        let bands = matrix.entries.chunks_mut(height * cols.max(1)).enumerate();
        parallel::for_each((rows * cols) as f64 * ENTRY_WORK, bands, |(k, band)| {
            band.chunks_mut(cols).enumerate().for_each(|(i, row)| write(k * height + i, row));
        });
        matrix
    }
}

impl<T: Clone> Matrix<T> {
    pub(crate) fn filled(rows: usize, cols: usize, entry: T) -> Self {
        reserve_for::<T>(rows, cols);
        Self::new(rows, cols, vec![entry; rows * cols])
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        /// Columns that are moved together, so that a cache line is read once.
        const BAND: usize = 8;
        if const { needs_drop::<T>() } || self.entries.is_empty() {
            return Self::from_calls(self.cols, self.rows, &mut |j, i| {
                self.entries[i * self.cols + j].clone()
            });
        }
        let mut transpose = Self::filled(self.cols, self.rows, self.entries[0].clone());
        for (k, band) in transpose.entries.chunks_mut(BAND * self.rows).enumerate() {
            poll();
            for (i, row) in self.entries.chunks_exact(self.cols).enumerate() {
                for (j, entry) in row[k * BAND..self.cols.min((k + 1) * BAND)].iter().enumerate() {
                    band[j * self.rows + i] = entry.clone();
                }
            }
        }
        transpose
    }

    pub(crate) fn block(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        self.view().block(rows, cols).to_matrix()
    }

    /// The entries at the crossings of the given rows and columns, in the order given.
    pub(crate) fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        Self::from_row_writer(rows.len(), cols.len(), |i, out| {
            let row = self.row(rows[i]);
            out.extend(cols.iter().map(|&j| row[j].clone()));
        })
    }

    /// This matrix with `right` beside it.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        Self::from_row_writer(self.rows, self.cols + right.cols, |i, out| {
            out.extend_from_slice(self.row(i));
            out.extend_from_slice(right.row(i));
        })
    }
}

impl<T, const ROWS: usize, const COLS: usize> From<[[T; COLS]; ROWS]> for Matrix<T> {
    fn from(rows: [[T; COLS]; ROWS]) -> Self {
        Self::new(ROWS, COLS, rows.into_iter().flatten().collect())
    }
}

/// As in the language: `[1, 2; 3, 4]`.
impl<T: fmt::Display> fmt::Display for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (at, entry) in self.entries.iter().enumerate() {
            let separator = if at % self.cols == 0 { "; " } else { ", " };
            write!(f, "{}{entry}", if at == 0 { "" } else { separator })?;
        }
        f.write_str("]")
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.row(i)[j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.row_mut(i)[j]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;

    #[test]
    fn words_and_owned_entries_are_moved_alike() {
        for (rows, cols) in [(0, 3), (3, 0), (1, 1), (7, 8), (9, 17), (300, 101)] {
            let words = Matrix::from_fn(rows, cols, |i, j| (1000 * i + j) as u64);
            let boxes = words.map(|&word| Box::new(word));
            let expected = Matrix::from_fn(cols, rows, |j, i| (1000 * i + j) as u64);
            assert_eq!(words.transpose(), expected);
            assert_eq!(boxes.map_transposed(|word| **word), expected);
            let unboxed = Control::new().with_threads(3).run(|| boxes.transpose().to_words(|word| **word));
            assert_eq!(unboxed, Ok(expected));
        }
    }
}
