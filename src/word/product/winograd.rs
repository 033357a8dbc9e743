//! The kernel for moduli up to about 2^62 on any processor: Winograd's inner product, with half the multiplications.
//!
//! a b + a' b' = (a + b')(a' + b) - a a' - b b', and the last two terms belong to a row or a column alone. Sums wrap
//! modulo 2^128, which is harmless as long as the true one, of balanced residues, fits.

use super::{Kernel, MAX_DEPTH, STRIP_ROWS, Strip, Target, Write};
use crate::matrix::View;
use crate::word::Modulus;

/// With room for fewer terms than this, reducing costs more than a third word for the sum.
const MIN_DEPTH: usize = 24;

pub struct Winograd {
    modulus: Modulus,
    depth: usize,
    /// The largest multiple of the modulus below 2^127, which makes any sum positive.
    offset: u128,
}

#[inline(always)]
fn wide_product(a: u64, b: u64) -> u128 {
    (i128::from(a as i64) * i128::from(b as i64)) as u128
}

/// The sum of the products within each pair.
fn own_terms(words: &[u64]) -> u128 {
    words.as_chunks().0.iter().fold(0, |sum: u128, &[a, b]| sum.wrapping_add(wide_product(a, b)))
}

/// The sums of (a + b')(a' + b), for a row and two columns whose pairs alternate.
#[inline(never)]
fn crossed_terms(row: &[u64], columns: &[u64]) -> [u128; 2] {
    let (mut first, mut second) = (0u128, 0u128);
    let (row, columns) = (row.as_chunks::<GRAIN>().0, columns.as_chunks::<{ 2 * GRAIN }>().0);
    for k in 0..row.len().min(columns.len()) {
        for at in [0, 2] {
            let (a, both) = (&row[k][at..], &columns[k][2 * at..]);
            first = first.wrapping_add(wide_product(a[0].wrapping_add(both[1]), a[1].wrapping_add(both[0])));
            second =
                second.wrapping_add(wide_product(a[0].wrapping_add(both[3]), a[1].wrapping_add(both[2])));
        }
    }
    [first, second]
}

/// The terms that one turn of the inner loop takes.
const GRAIN: usize = 4;

impl Winograd {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        let m = u128::from(modulus.value());
        let offset = (1 << 127) / m * m - m;
        let depth = (offset / (m / 2).pow(2)).min(MAX_DEPTH as u128) as usize;
        (depth >= MIN_DEPTH).then_some(Self { modulus: *modulus, depth, offset })
    }

    /// A panel has two columns, and after them the own terms of each in two words.
    fn panel_len(depth: usize) -> usize {
        2 * depth.next_multiple_of(GRAIN) + 4
    }
}

impl Kernel for Winograd {
    fn depth(&self) -> usize {
        self.depth
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        Self::panel_len(depth) * cols.div_ceil(2)
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        let len = Self::panel_len(right.rows);
        packed.fill(0);
        for k in 0..right.rows {
            for (entries, panel) in right.row(k).chunks(2).zip(packed.chunks_exact_mut(len)) {
                for (j, &entry) in entries.iter().enumerate() {
                    panel[k / 2 * 4 + 2 * j + k % 2] = self.modulus.balanced(entry) as u64;
                }
            }
        }
        for panel in packed.chunks_exact_mut(len) {
            let (pairs, ends) = panel.split_at_mut(len - 4);
            for (j, end) in ends.chunks_exact_mut(2).enumerate() {
                let own = pairs
                    .chunks_exact(4)
                    .fold(0, |sum: u128, both| sum.wrapping_add(own_terms(&both[2 * j..][..2])));
                end.copy_from_slice(&[own as u64, (own >> 64) as u64]);
            }
        }
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip) {
        let (depth, mut starts) = (left.cols.next_multiple_of(GRAIN), [0; STRIP_ROWS]);
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            room.iter_mut()
                .zip(left.row(i))
                .for_each(|(word, &entry)| *word = self.modulus.balanced(entry) as u64);
            room[left.cols..depth].fill(0);
            starts[i] = self.offset.wrapping_sub(own_terms(&room[..depth]));
        }
        for (panel, col) in packed.chunks_exact(Self::panel_len(depth)).zip(target.cols.clone().step_by(2)) {
            let (pairs, ends) = panel.split_at(2 * depth);
            let own = [0, 2].map(|at| u128::from(ends[at]) | u128::from(ends[at + 1]) << 64);
            for (i, row) in target.rows.iter_mut().enumerate() {
                let crossed = crossed_terms(&strip[i][..depth], pairs);
                for (j, out) in row[col..target.cols.end].iter_mut().take(2).enumerate() {
                    let before = if target.write == Write::Add { *out } else { 0 };
                    let sum = crossed[j].wrapping_add(starts[i]).wrapping_sub(own[j]) + u128::from(before);
                    *out = self.modulus.reduce_wide(sum);
                }
            }
        }
    }
}
