//! The kernel for moduli past 2^32 on AVX-512's 52-bit multiply-adds. [`super::scalar`] is its twin.
//!
//! An instruction adds the low or the high 52 bits of a product to a word, so a sum is kept as digits of
//! weight 1, 2^52 and 2^104, each with 12 spare bits. Past 2^52 a residue has a second, short limb.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Kernel, MAX_DEPTH, Strip, Target, Write, unrolled};
use crate::matrix::View;
use crate::word::Modulus;
use crate::word::simd::x86::{load_words, prefetch, store_words};

const LIMB_BITS: u32 = 52;
const LANES: usize = 8;
const TILE_VECTORS: usize = 2;
const TILE_COLS: usize = TILE_VECTORS * LANES;
const TILE_ROWS: usize = 4;

pub struct Ifma {
    modulus: Modulus,
    limbs: usize,
    /// 2^104, reduced.
    top_weight: u64,
}

impl Ifma {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        (modulus.isa().is_avx512() && is_x86_feature_detected!("avx512ifma")).then(|| Self {
            modulus: *modulus,
            limbs: if modulus.value() <= 1 << LIMB_BITS { 1 } else { 2 },
            top_weight: modulus.reduce_wide(1 << (2 * LIMB_BITS)),
        })
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn strip<const LIMBS: usize>(
        &self,
        left: View<'_, u64>,
        packed: &[u64],
        mut target: Target<'_, '_>,
        strip: &mut Strip,
    ) {
        let mut row = 0;
        while row < left.rows {
            let count = if left.rows - row >= TILE_ROWS { TILE_ROWS } else { 1 };
            for i in 0..count {
                // The instructions ignore the top 12 bits, so a word is its own low limb.
                strip[i][..left.cols].copy_from_slice(left.row(row + i));
                for (high, word) in strip[TILE_ROWS + i].iter_mut().zip(left.row(row + i)) {
                    *high = word >> LIMB_BITS;
                }
            }
            let cols = target.cols.clone().step_by(TILE_COLS);
            for (panel, col) in packed.chunks_exact(LIMBS * left.cols * TILE_COLS).zip(cols) {
                target.rows[row..row + count]
                    .iter()
                    .for_each(|out| prefetch(&out[col..target.cols.end.min(col + TILE_COLS)]));
                match count {
                    TILE_ROWS => self.write(&digits::<LIMBS, TILE_ROWS>(strip, panel), &mut target, row, col),
                    _ => self.write(&digits::<LIMBS, 1>(strip, panel), &mut target, row, col),
                }
            }
            row += count;
        }
    }

    #[inline]
    fn write(&self, sums: &[[[u64; TILE_COLS]; 3]], target: &mut Target<'_, '_>, row: usize, col: usize) {
        let end = target.cols.end.min(col + TILE_COLS);
        for ([low, middle, top], out) in sums.iter().zip(&mut target.rows[row..]) {
            for (j, out) in out[col..end].iter_mut().enumerate() {
                let before = if target.write == Write::Add { *out } else { 0 };
                let sum = u128::from(before)
                    + u128::from(low[j])
                    + (u128::from(middle[j]) << LIMB_BITS)
                    + u128::from(top[j]) * u128::from(self.top_weight);
                *out = self.modulus.reduce_wide(sum);
            }
        }
    }
}

/// The three digits of each sum in a tile.
#[target_feature(enable = "avx512f,avx512ifma")]
fn digits<const LIMBS: usize, const ROWS: usize>(
    strip: &Strip,
    panel: &[u64],
) -> [[[u64; TILE_COLS]; 3]; ROWS] {
    let mut sums = [[[_mm512_setzero_si512(); 3]; TILE_VECTORS]; ROWS];
    for (k, right) in (0..MAX_DEPTH).zip(panel.chunks_exact(LIMBS * TILE_COLS)) {
        unrolled!(i < ROWS, v < TILE_VECTORS, {
            let [mut low, mut middle, mut top] = sums[i][v];
            let (a0, b0) = (_mm512_set1_epi64(strip[i][k] as i64), load_words(&right[v * LANES..]));
            low = _mm512_madd52lo_epu64(low, a0, b0);
            middle = _mm512_madd52hi_epu64(middle, a0, b0);
            if LIMBS == 2 {
                let (a1, b1) = (
                    _mm512_set1_epi64(strip[TILE_ROWS + i][k] as i64),
                    load_words(&right[TILE_COLS + v * LANES..]),
                );
                middle = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(middle, a0, b1), a1, b0);
                top = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(top, a0, b1), a1, b0);
                top = _mm512_madd52lo_epu64(top, a1, b1);
            }
            sums[i][v] = [low, middle, top];
        });
    }
    let mut digits = [[[0; TILE_COLS]; 3]; ROWS];
    unrolled!(i < ROWS, v < TILE_VECTORS, {
        let ([low, middle, top], at) = (sums[i][v], v * LANES);
        store_words(&mut digits[i][0][at..], low);
        store_words(&mut digits[i][1][at..], middle);
        store_words(&mut digits[i][2][at..], top);
    });
    digits
}

impl Kernel for Ifma {
    fn depth(&self) -> usize {
        MAX_DEPTH
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        self.limbs * depth * cols.next_multiple_of(TILE_COLS)
    }

    /// Lanes past the last column keep what they held, and their sums are never read.
    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        let line = self.limbs * TILE_COLS;
        for k in 0..right.rows {
            for (entries, panel) in
                right.row(k).chunks(TILE_COLS).zip(packed.chunks_exact_mut(line * right.rows))
            {
                let (low, high) = panel[k * line..][..line].split_at_mut(TILE_COLS);
                low[..entries.len()].copy_from_slice(entries);
                for (high, word) in high.iter_mut().zip(entries) {
                    *high = word >> LIMB_BITS;
                }
            }
        }
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip) {
        // SAFETY: `modulo`, the only constructor, detected AVX-512 and its IFMA extension.
        unsafe {
            match self.limbs {
                1 => self.strip::<1>(left, packed, target, strip),
                _ => self.strip::<2>(left, packed, target, strip),
            }
        }
    }
}
