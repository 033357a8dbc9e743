//! Borrowed blocks of a matrix.

use std::ops::Range;

use super::Matrix;

/// Rows of `cols` entries that start `stride` apart. They may overlap, as those of a Hankel matrix do.
pub struct View<'a, T> {
    entries: &'a [T],
    pub rows: usize,
    pub cols: usize,
    stride: usize,
}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<'a, T> View<'a, T> {
    pub fn dense(entries: &'a [T], rows: usize, cols: usize) -> Self {
        Self::strided(entries, rows, cols, cols)
    }

    pub fn strided(entries: &'a [T], rows: usize, cols: usize, stride: usize) -> Self {
        Self { entries, rows, cols, stride }
    }

    #[inline]
    pub fn row(&self, i: usize) -> &'a [T] {
        &self.entries[i * self.stride..][..self.cols]
    }

    pub fn block(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && cols.end <= self.cols);
        let start = (rows.start * self.stride + cols.start).min(self.entries.len());
        let stride = if cols.is_empty() { 0 } else { self.stride };
        Self::strided(&self.entries[start..], rows.len(), cols.len(), stride)
    }

    pub fn to_matrix(self) -> Matrix<T>
    where
        T: Clone,
    {
        Matrix::from_row_writer(self.rows, self.cols, |i, out| out.extend_from_slice(self.row(i)))
    }
}

/// A block that can be written.
pub struct ViewMut<'a, T> {
    entries: &'a mut [T],
    pub rows: usize,
    pub cols: usize,
    stride: usize,
}

impl<'a, T> ViewMut<'a, T> {
    pub fn dense(entries: &'a mut [T], rows: usize, cols: usize) -> Self {
        Self { entries, rows, cols, stride: cols }
    }

    pub fn block(self, rows: Range<usize>, cols: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && cols.end <= self.cols);
        let start = (rows.start * self.stride + cols.start).min(self.entries.len());
        Self { entries: &mut self.entries[start..], rows: rows.len(), cols: cols.len(), stride: self.stride }
    }

    /// The rows, unless they are empty.
    pub fn into_rows(self) -> impl Iterator<Item = &'a mut [T]> {
        let count = if self.cols == 0 { 0 } else { self.rows };
        self.entries.chunks_mut(self.stride.max(1)).take(count).map(move |row| &mut row[..self.cols])
    }

    pub fn copy_from(self, source: View<'_, T>)
    where
        T: Clone,
    {
        for (i, row) in self.into_rows().enumerate() {
            row.clone_from_slice(source.row(i));
        }
    }
}
