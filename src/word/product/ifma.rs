//! The kernel for moduli past 2^32 on AVX-512's 52-bit multiply-adds. [`super::scalar`] is its twin.
//!
//! An instruction adds the low or the high 52 bits of a product to a word, so a sum is kept as digits of
//! weight 1, 2^51 and 2^102, with bits to spare. Past 2^52 a residue has a second, short limb, and Karatsuba's product takes
//! five instructions. The first limb then has 51 bits, so that the sum of both has 52.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Kernel, MAX_DEPTH, Strip, Target, Write, unrolled};
use crate::matrix::View;
use crate::word::Modulus;
use crate::word::simd::x86::{load_words, prefetch, store_words};

const LIMB_BITS: u32 = 51;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
const LANES: usize = 8;
const TILE_VECTORS: usize = 2;
const TILE_COLS: usize = TILE_VECTORS * LANES;
const TILE_ROWS: usize = 4;

/// The low, middle and top digits of the sums in a row of a tile. The middle ones are signed.
type Digits = [[u64; TILE_COLS]; 3];

pub struct Ifma {
    modulus: Modulus,
    limbs: usize,
    /// 2^102, reduced.
    top_weight: u64,
}

impl Ifma {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        (modulus.isa().is_avx512() && is_x86_feature_detected!("avx512ifma")).then(|| Self {
            modulus: *modulus,
            limbs: if modulus.value() <= 1 << 52 { 1 } else { 2 },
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
        let (mut row, mut digits) = (0, [Digits::default(); TILE_ROWS]);
        while row < left.rows {
            let count = if left.rows - row >= TILE_ROWS { TILE_ROWS } else { 1 };
            for i in 0..count {
                if LIMBS == 1 {
                    strip[i][..left.cols].copy_from_slice(left.row(row + i));
                    continue;
                }
                let [low, high, both] = &mut strip.as_chunks_mut().0[i];
                for (k, word) in (0..MAX_DEPTH).zip(left.row(row + i)) {
                    (low[k], high[k]) = (word & LIMB_MASK, word >> LIMB_BITS);
                    both[k] = low[k] + high[k];
                }
            }
            let cols = target.cols.clone().step_by(TILE_COLS);
            for (panel, col) in packed.chunks_exact(LIMBS * left.cols * TILE_COLS).zip(cols) {
                target.rows[row..row + count]
                    .iter()
                    .for_each(|out| prefetch(&out[col..target.cols.end.min(col + TILE_COLS)]));
                match (LIMBS, count) {
                    (1, TILE_ROWS) => of_one_limb::<TILE_ROWS>(strip, panel, &mut digits),
                    (1, _) => of_one_limb::<1>(strip, panel, &mut digits),
                    (_, TILE_ROWS) => of_two_limbs::<TILE_ROWS>(strip, panel, &mut digits),
                    _ => of_two_limbs::<1>(strip, panel, &mut digits),
                }
                self.write(&digits[..count], &mut target, row, col);
            }
            row += count;
        }
    }

    #[inline]
    fn write(&self, sums: &[Digits], target: &mut Target<'_, '_>, row: usize, col: usize) {
        let end = target.cols.end.min(col + TILE_COLS);
        // A multiple of the modulus that outweighs a negative digit.
        let offset = u128::from(self.modulus.value()) << 60;
        for ([low, middle, top], out) in sums.iter().zip(&mut target.rows[row..]) {
            for (j, out) in out[col..end].iter_mut().enumerate() {
                let before = if target.write == Write::Add { *out } else { 0 };
                let unsigned = offset
                    + u128::from(before)
                    + u128::from(low[j])
                    + u128::from(top[j]) * u128::from(self.top_weight);
                let sum = unsigned.wrapping_add_signed(i128::from(middle[j] as i64) << LIMB_BITS);
                *out = self.modulus.reduce_wide(sum);
            }
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn of_one_limb<const ROWS: usize>(strip: &Strip, panel: &[u64], digits: &mut [Digits; TILE_ROWS]) {
    let mut sums = [[[_mm512_setzero_si512(); 2]; TILE_VECTORS]; ROWS];
    for (k, right) in (0..MAX_DEPTH).zip(panel.chunks_exact(TILE_COLS)) {
        unrolled!(i < ROWS, v < TILE_VECTORS, {
            sums[i][v] = add_product(sums[i][v], strip[i][k], load_words(&right[v * LANES..]));
        });
    }
    unrolled!(i < ROWS, v < TILE_VECTORS, {
        store_words(&mut digits[i][0][v * LANES..], sums[i][v][0]);
        store_words(&mut digits[i][1][v * LANES..], _mm512_slli_epi64::<1>(sums[i][v][1]));
    });
}

/// Five sums for each entry fill the registers, so it takes one vector of the panel at a time.
#[target_feature(enable = "avx512f,avx512ifma")]
fn of_two_limbs<const ROWS: usize>(strip: &Strip, panel: &[u64], digits: &mut [Digits; TILE_ROWS]) {
    let (zero, left) = (_mm512_setzero_si512(), strip.as_chunks::<3>().0);
    for at in (0..TILE_COLS).step_by(LANES) {
        let (mut lows, mut highs, mut boths) = ([[zero; 2]; ROWS], [zero; ROWS], [[zero; 2]; ROWS]);
        for (k, right) in (0..MAX_DEPTH).zip(panel.chunks_exact(2 * TILE_COLS)) {
            let (low, high) =
                (load_words(&right[at..][..LANES]), load_words(&right[TILE_COLS + at..][..LANES]));
            unrolled!(i < ROWS, {
                lows[i] = add_product(lows[i], left[i][0][k], low);
                highs[i] = _mm512_madd52lo_epu64(highs[i], _mm512_set1_epi64(left[i][1][k] as i64), high);
                boths[i] = add_product(boths[i], left[i][2][k], _mm512_add_epi64(low, high));
            });
        }
        unrolled!(i < ROWS, {
            let crossed = _mm512_sub_epi64(boths[i][0], _mm512_add_epi64(lows[i][0], highs[i]));
            let carried = _mm512_sub_epi64(boths[i][1], lows[i][1]);
            store_words(&mut digits[i][0][at..], lows[i][0]);
            store_words(
                &mut digits[i][1][at..],
                _mm512_add_epi64(crossed, _mm512_slli_epi64::<1>(lows[i][1])),
            );
            store_words(&mut digits[i][2][at..], _mm512_add_epi64(highs[i], _mm512_slli_epi64::<1>(carried)));
        });
    }
}

/// Adds the low 52 bits of a b to one sum, and the high ones to the other.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_product([low, high]: [__m512i; 2], a: u64, b: __m512i) -> [__m512i; 2] {
    let a = _mm512_set1_epi64(a as i64);
    [_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)]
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
                for (low, high) in low.iter_mut().zip(high) {
                    (*low, *high) = (*low & LIMB_MASK, *low >> LIMB_BITS);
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
