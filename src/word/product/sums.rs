//! From the sums of tiles, as doubles, to the destination.
//!
//! Reducing a sum is a long chain of dependent steps. Along a whole row of sums many chains overlap, which within one tile
//! they do not.

use std::ops::Range;

use super::{StripRow, Target, Write};
use crate::word::simd::{Divisor, Vector, Vectorized};

/// Columns of sums that are held at once, which every tile's width divides.
pub const COLS: usize = 96;

/// What the words of the matrices stand for.
#[derive(Clone, Copy)]
pub enum Entries {
    Residues { modulus: f64, reciprocal: f64 },
    Integers,
    Floats,
}

impl Entries {
    pub fn modulo(modulus: u64) -> Self {
        Self::Residues { modulus: modulus as f64, reciprocal: 1.0 / modulus as f64 }
    }

    /// Only residues use it.
    #[inline(always)]
    pub fn divisor<V: Vector>(self) -> Divisor<V> {
        match self {
            Self::Residues { modulus, reciprocal } => Divisor::new(V::splat(modulus), V::splat(reciprocal)),
            Self::Integers | Self::Floats => Divisor::new(V::splat(0.0), V::splat(0.0)),
        }
    }
}

/// Writes a row of sums to these columns of each row of the target.
pub struct Finish<'a, 'b, 'c> {
    pub entries: Entries,
    pub sums: &'a [StripRow],
    pub target: &'a mut Target<'b, 'c>,
    pub cols: Range<usize>,
}

/// Replaces each vector of `$out` by an expression in its words and its sums.
macro_rules! along {
    ($out:expr, $sums:expr, |$words:ident, $sum:ident| $result:expr) => {{
        let (whole, rest) = $out.split_at_mut($out.len() / V::LANES * V::LANES);
        for ($words, sum) in whole.chunks_exact_mut(V::LANES).zip($sums.chunks_exact(V::LANES)) {
            let $sum = V::load(sum);
            $result.store($words);
        }
        if !rest.is_empty() {
            let ($words, $sum) = (rest, V::load(&$sums[whole.len()..]));
            $result.store($words);
        }
    }};
}

impl Vectorized for Finish<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { entries, sums, target, cols } = self;
        for (row, sums) in target.rows.iter_mut().zip(sums) {
            let out = &mut row[cols.clone()];
            match (entries, target.write) {
                (Entries::Residues { .. }, write) => {
                    let divisor = entries.divisor::<V>();
                    match write {
                        Write::Set => along!(out, sums, |words, sum| divisor.residues(sum)),
                        Write::Add => {
                            along!(out, sums, |words, sum| divisor.residues(sum.add(V::load_integers(words))))
                        }
                    }
                }
                (Entries::Integers, Write::Set) => along!(out, sums, |words, sum| sum.to_integers()),
                (Entries::Integers, Write::Add) => {
                    along!(out, sums, |words, sum| sum.to_integers().add_bits(V::load(words)))
                }
                (Entries::Floats, Write::Set) => out.copy_from_slice(&sums[..cols.len()]),
                (Entries::Floats, Write::Add) => along!(out, sums, |words, sum| sum.add(V::load(words))),
            }
        }
    }
}

impl Target<'_, '_> {
    /// What to fetch while one of so many panels in these columns is multiplied: its share of the destination's rows, and
    /// at the start, of the next strip.
    #[inline(always)]
    pub fn prefetch(&self, cols: &Range<usize>, panel: usize, panels: usize, prefetch: impl Fn(&[u64])) {
        let mut i = panel;
        while i < self.rows.len() {
            prefetch(&self.rows[i][cols.clone()]);
            if cols.start == self.cols.start && i < self.upcoming.rows {
                prefetch(self.upcoming.row(i));
            }
            i += panels;
        }
    }
}
