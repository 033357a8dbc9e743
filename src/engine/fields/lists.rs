//! A sparse matrix during an elimination, and the choice of pivots that fill it in least, by Markowitz's count.

use crate::control::{poll, reserve_for};
use crate::matrix::Matrix;
use crate::ring::Units;

/// A matrix is sparse if at most one entry in this many is not zero.
const SPARSE_SHARE: usize = 8;

/// The columns and entries that are not zero, by rising column.
pub type Row<E> = Vec<(usize, E)>;

/// Ranks a pivot, given how many entries it would change. Lighter is better, from 1 up; `None` rules it out.
pub type Weight<'a, E> = dyn Fn(&E, usize) -> Option<usize> + 'a;

/// Where the entries that are not zero lie among all entries, unless there are more than `most`.
fn places<R: Units>(ring: &R, a: &Matrix<R::Element>, most: usize) -> Option<Vec<usize>> {
    let mut places = Vec::new();
    for i in 0..a.rows() {
        reserve_for::<usize>(2, places.len() + a.cols());
        let filled = a.row(i).iter().enumerate().filter(|(_, entry)| !ring.is_zero(entry));
        places.extend(filled.map(|(j, _)| i * a.cols() + j));
        if places.len() > most {
            return None;
        }
    }
    Some(places)
}

/// Where the entries that are not zero lie among all entries, if the matrix is sparse.
pub fn sparse_places<R: Units>(ring: &R, a: &Matrix<R::Element>) -> Option<Vec<usize>> {
    places(ring, a, a.entries().len().checked_sub(SPARSE_SHARE)? / SPARSE_SHARE)
}

pub struct Lists<E> {
    entries: Vec<Row<E>>,
    /// For each column, how many entries it has, and the rows that have had one there.
    counts: Vec<usize>,
    holders: Vec<Vec<usize>>,
    /// The rows and the columns without a pivot, rising.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    /// The swaps of neighbours that bring each pivot to the top left of what remained.
    pub swaps: usize,
}

/// A pivot that has been taken out with its row and column.
pub struct Taken<E> {
    pub pivot: E,
    /// The other entries of its row.
    pub row: Row<E>,
    /// The other entries of its column, each with its row.
    pub column: Vec<(usize, E)>,
}

impl<E: Clone> Lists<E> {
    pub fn of<R: Units<Element = E>>(ring: &R, a: &Matrix<E>) -> Self {
        Self::at(&places(ring, a, usize::MAX).unwrap_or_default(), a)
    }

    /// `None` if the matrix is not sparse.
    pub fn if_sparse<R: Units<Element = E>>(ring: &R, a: &Matrix<E>) -> Option<Self> {
        Some(Self::at(&sparse_places(ring, a)?, a))
    }

    fn at(places: &[usize], a: &Matrix<E>) -> Self {
        reserve_for::<(usize, E)>(2, places.len());
        Self::new(a.shape(), &mut places.iter().map(|&at| (at, a.entries()[at].clone())))
    }

    /// From entries that are not zero, each after its place, rising.
    pub fn new((rows, cols): (usize, usize), filled: &mut dyn Iterator<Item = (usize, E)>) -> Self {
        reserve_for::<[Row<E>; 2]>(1, rows + cols);
        let (mut entries, mut holders) = (vec![Row::new(); rows], vec![Vec::new(); cols]);
        for (at, entry) in filled {
            entries[at / cols].push((at % cols, entry));
            holders[at % cols].push(at / cols);
        }
        let counts = holders.iter().map(Vec::len).collect();
        Self { entries, counts, holders, rows: (0..rows).collect(), cols: (0..cols).collect(), swaps: 0 }
    }

    /// How many places are left.
    pub fn area(&self) -> usize {
        self.rows.len() * self.cols.len()
    }

    pub fn row(&self, i: usize) -> &Row<E> {
        &self.entries[i]
    }

    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(Vec::is_empty)
    }

    /// The row and column of the pivot that changes the fewest entries, for its weight, and at most `most_fill`.
    pub fn best(&self, most_fill: usize, weight: &Weight<'_, E>) -> Option<(usize, usize)> {
        let filled_rows = self.rows.iter().copied().filter(|&i| !self.entries[i].is_empty());
        let shortest = filled_rows.clone().min_by_key(|&i| self.entries[i].len())?;
        let least_count = self.cols.iter().map(|&j| self.counts[j]).filter(|&count| count > 0).min()?;
        let (mut best, mut best_score) = (None, usize::MAX);
        // The shortest row nearly always has the best, which rules out the others at a glance.
        for i in [shortest].into_iter().chain(filled_rows) {
            let others = self.entries[i].len() - 1;
            let least_fill = others * (least_count - 1);
            if least_fill > most_fill || least_fill + 1 >= best_score {
                continue;
            }
            for (j, entry) in &self.entries[i] {
                let fill = others * (self.counts[*j] - 1);
                if fill <= most_fill
                    && fill + 1 < best_score
                    && let Some(score) = weight(entry, fill).map(|weight| weight.saturating_mul(fill + 1))
                    && score < best_score
                {
                    (best, best_score) = (Some((i, *j)), score);
                }
            }
        }
        best
    }

    pub fn take(&mut self, (i, j): (usize, usize)) -> Taken<E> {
        for (live, taken) in [(&mut self.rows, i), (&mut self.cols, j)] {
            let before = live.partition_point(|&other| other < taken);
            live.remove(before);
            self.swaps += before;
        }
        let pivot = self.remove(i, j).expect("a pivot is not zero");
        let row = std::mem::take(&mut self.entries[i]);
        row.iter().for_each(|entry| self.counts[entry.0] -= 1);
        let holders = std::mem::take(&mut self.holders[j]);
        let column =
            holders.into_iter().filter_map(|holder| Some((holder, self.remove(holder, j)?))).collect();
        Taken { pivot, row, column }
    }

    fn remove(&mut self, i: usize, j: usize) -> Option<E> {
        let at = self.entries[i].binary_search_by_key(&j, |entry| entry.0).ok()?;
        Some(self.entries[i].remove(at).1)
    }

    /// Replaces each entry of row i, where it or `other` has one, by a combination of the two. `None` is zero.
    pub fn combine(
        &mut self,
        i: usize,
        other: &[(usize, E)],
        mut combination: impl FnMut(Option<E>, Option<&E>) -> Option<E>,
    ) {
        poll();
        let mut combined = Vec::with_capacity(self.entries[i].len() + other.len());
        let (mut own, mut other) = (std::mem::take(&mut self.entries[i]).into_iter(), other);
        loop {
            let own_col = own.as_slice().first().map_or(usize::MAX, |entry| entry.0);
            let other_col = other.first().map_or(usize::MAX, |entry| entry.0);
            let j = own_col.min(other_col);
            if j == usize::MAX {
                break;
            }
            let x = if own_col == j { own.next().map(|entry| entry.1) } else { None };
            let y = if other_col == j { other.split_off_first().map(|entry| &entry.1) } else { None };
            match combination(x, y) {
                Some(entry) if own_col == j => combined.push((j, entry)),
                Some(entry) => {
                    combined.push((j, entry));
                    self.counts[j] += 1;
                    self.holders[j].push(i);
                }
                None => self.counts[j] -= usize::from(own_col == j),
            }
        }
        self.entries[i] = combined;
    }

    /// Leaves out the rows and the columns that are zero.
    pub fn drop_zeros(&mut self) {
        self.rows.retain(|&i| !self.entries[i].is_empty());
        self.cols.retain(|&j| self.counts[j] > 0);
    }

    /// What remains in the rows and the columns without a pivot.
    pub fn rest(&self, zero: E) -> Matrix<E> {
        let mut places = vec![0; self.counts.len()];
        self.cols.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let mut rest = Matrix::filled(self.rows.len(), self.cols.len(), zero);
        for (place, &i) in self.rows.iter().enumerate() {
            poll();
            self.entries[i].iter().for_each(|(j, entry)| rest[(place, places[*j])] = entry.clone());
        }
        rest
    }
}
