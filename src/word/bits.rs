//! Matrices modulo 2, with 64 entries in a word, and their elimination by the method of the four Russians.

use std::ops::Range;

use super::Isa;
use super::simd::{Vector, Vectorized};
use crate::control::{Task, parallel};
use crate::matrix::Matrix;

pub const WORD_BITS: usize = u64::BITS as usize;
/// The columns that one pass over the matrix clears, with a table of sums of pivot rows for each byte of them.
const GROUP: usize = 8 * TABLES;
const TABLES: usize = 4;
/// Rows that a thread takes at a time.
const SHARE: usize = 256;

pub struct Bits(Matrix<u64>);

impl Bits {
    /// Each row of `a`, and after it `spare` zeros.
    pub fn new<E>(a: &Matrix<E>, spare: usize, is_one: impl Fn(&E) -> bool) -> Self {
        let mut words = Matrix::filled(a.rows(), (a.cols() + spare).div_ceil(WORD_BITS), 0);
        for i in 0..a.rows() {
            let (whole, rest) = a.row(i).as_chunks::<WORD_BITS>();
            let row = words.row_mut(i);
            for (word, entries) in row.iter_mut().zip(whole) {
                *word = word_of(entries, &is_one);
            }
            if !rest.is_empty() {
                row[whole.len()] = word_of(rest, &is_one);
            }
        }
        Self(words)
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> bool {
        self.0.entries()[i * self.0.cols() + j / WORD_BITS] >> (j % WORD_BITS) & 1 == 1
    }

    /// Appends the entries of row i from a column that starts a word, given the entries that each byte stands for.
    pub fn unpack<E: Clone>(&self, i: usize, cols: Range<usize>, bytes: &[[E; 8]], out: &mut Vec<E>) {
        let row = &self.0.row(i)[cols.start / WORD_BITS..];
        let entries = |k: usize| &bytes[usize::from(row[k / 8].to_le_bytes()[k % 8])];
        let (whole, rest) = (cols.len() / 8, cols.len() % 8);
        for k in 0..whole {
            out.extend_from_slice(entries(k));
        }
        if rest > 0 {
            out.extend_from_slice(&entries(whole)[..rest]);
        }
    }

    pub fn set(&mut self, i: usize, j: usize) {
        self.0[(i, j / WORD_BITS)] |= 1 << (j % WORD_BITS);
    }

    /// Brings the first `eligible` columns to echelon form, reduced if asked, and returns those with a pivot.
    pub fn eliminate(&mut self, eligible: usize, is_reduced: bool) -> Vec<usize> {
        let (mut pivots, task) = (Vec::new(), Task::begin("elimination", eligible));
        let mut tables = Matrix::filled(TABLES << 8, self.0.cols(), 0).into_entries();
        for start in (0..eligible).step_by(GROUP) {
            let group =
                Group { word: start / WORD_BITS, shift: start % WORD_BITS, len: GROUP.min(eligible - start) };
            let first = pivots.len();
            let found = self.find_pivots(group, first);
            pivots.extend(found.iter().map(|bit| start + bit));
            task.advance(group.len);
            if found.is_empty() {
                continue;
            }

            let (stride, len) = (self.0.cols(), self.0.cols() - group.word);
            for (t, table) in tables.chunks_exact_mut(len << 8).take(group.len.div_ceil(8)).enumerate() {
                table[..len].fill(0);
                for bit in 0..8.min(group.len - 8 * t) {
                    let (without, with) = table[..len << (bit + 1)].split_at_mut(len << bit);
                    with.copy_from_slice(without);
                    if let Ok(k) = found.binary_search(&(8 * t + bit)) {
                        with.chunks_exact_mut(len)
                            .for_each(|sum| add(sum, &self.0.row(first + k)[group.word..]));
                    }
                }
            }
            for t in group.len.div_ceil(8)..TABLES {
                tables[(t << 8) * len..][..len].fill(0);
            }
            let (above, rest) = self.0.entries_mut().split_at_mut(first * stride);
            let below = &mut rest[found.len() * stride..];
            let mut shares: Vec<_> = below.chunks_mut(SHARE * stride).collect();
            shares.extend(above.chunks_mut(SHARE * stride).filter(|_| is_reduced));
            let work = (shares.len() * SHARE * len * TABLES) as f64;
            parallel::for_each(work, shares.into_iter(), |rows| {
                Isa::chosen().run(Clear { rows, stride, group, tables: &tables })
            });
        }
        pivots
    }

    /// Moves rows with pivots in the group to `first` and on, each clear of the others' pivots. Returns their bits.
    fn find_pivots(&mut self, group: Group, first: usize) -> Vec<usize> {
        let mut found: Vec<usize> = Vec::new();
        for i in first..self.0.rows() {
            if found.len() == group.len {
                break;
            }
            let own = group.of(self.0.row(i));
            let used = (first..).zip(&found).filter(|(_, bit)| own >> **bit & 1 == 1).map(|(row, _)| row);
            let rest = used.clone().fold(own, |rest, row| rest ^ group.of(self.0.row(row)));
            if rest == 0 {
                continue;
            }
            used.for_each(|row| self.add_row(i, row, group));
            let (bit, mut place) = (rest.trailing_zeros() as usize, first + found.len());
            self.0.swap_rows(i, place);
            for row in first..place {
                if group.of(self.0.row(row)) >> bit & 1 == 1 {
                    self.add_row(row, place, group);
                }
            }
            while place > first && found[place - first - 1] > bit {
                self.0.swap_rows(place, place - 1);
                place -= 1;
            }
            found.insert(place - first, bit);
        }
        found
    }

    fn add_row(&mut self, target: usize, source: usize, group: Group) {
        let [target, source] = self.0.row_pair_mut(target, source);
        add(&mut target[group.word..], &source[group.word..]);
    }
}

#[inline(always)]
fn word_of<E>(entries: &[E], is_one: impl Fn(&E) -> bool) -> u64 {
    let mut word = 0;
    for (bit, entry) in entries.iter().enumerate() {
        word |= u64::from(is_one(entry)) << bit;
    }
    word
}

#[inline]
fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

/// Some neighbouring columns within a word.
#[derive(Clone, Copy)]
struct Group {
    word: usize,
    shift: usize,
    len: usize,
}

impl Group {
    #[inline(always)]
    fn of(self, row: &[u64]) -> u64 {
        row[self.word] >> self.shift & ((1 << self.len) - 1)
    }
}

/// Adds to each row the sums of pivot rows that clear the group.
struct Clear<'a> {
    rows: &'a mut [u64],
    stride: usize,
    group: Group,
    tables: &'a [u64],
}

impl Vectorized for Clear<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let len = self.stride - self.group.word;
        for row in self.rows.chunks_exact_mut(self.stride) {
            let (bytes, mut sums) = (self.group.of(row).to_le_bytes(), [self.tables; TABLES]);
            for t in 0..TABLES {
                sums[t] = &self.tables[((t << 8) + usize::from(bytes[t])) * len..][..len];
            }
            let row = &mut row[self.group.word..][..len];
            for k in 0..len {
                row[k] ^= sums[0][k] ^ sums[1][k] ^ sums[2][k] ^ sums[3][k];
            }
        }
    }
}
