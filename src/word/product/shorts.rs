//! The kernel for moduli up to 2^16 on AVX2's 16-bit products, in a quarter of the cache that doubles take.
//! [`super::doubles`] is its twin.
//!
//! An instruction puts the sum of two products in each 32-bit lane. Adding those up would overflow, so a lane keeps
//! two sums: one that wraps, and one of the high halves alone, which tells how often it did.
//!
//! Terms k and k + half form a pair, so that pairing them moves no data between words.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Kernel, MAX_DEPTH, Strip, Target, WIDE_STRIP_ROWS, Write, unrolled};
use crate::matrix::View;
use crate::word::Isa;
use crate::word::simd::x86::{load_four, prefetch, store_four};

const WORDS: usize = 4;
const VECTOR_COLS: usize = 2 * WORDS;
/// With three rows and two sums for each, a tile and its factors fill the registers.
const TILE_VECTORS: usize = 2;
const TILE_COLS: usize = TILE_VECTORS * VECTOR_COLS;
/// A word of the strip holds a pair.
const DEPTH: usize = 2 * MAX_DEPTH;

pub struct Shorts {
    /// Zero for an exact product.
    modulus: i64,
    reciprocal: f64,
}

impl Shorts {
    /// With the modulus 0, for signed entries of size below 2^15.
    pub fn new(modulus: u64, isa: Isa) -> Option<Self> {
        let is_present =
            isa.is_x86_vectors() && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        (modulus <= 1 << 16 && is_present)
            .then_some(Self { modulus: modulus as i64, reciprocal: 1.0 / modulus as f64 })
    }

    /// Up to 4 entries of each row from `at` on, balanced, in the two lowest quarters of each word.
    ///
    /// Only modulo 2^16 can an entry be -2^15. A sum of two products may then be off by 2^32, which does no harm.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn pairs(&self, first: &[u64], second: &[u64], at: usize) -> __m256i {
        let balanced = |row: &[u64]| {
            let residues = load_four(row.get(at..).unwrap_or_default());
            let is_large = _mm256_cmpgt_epi64(residues, _mm256_set1_epi64x((self.modulus - 1) / 2));
            _mm256_sub_epi64(residues, _mm256_and_si256(is_large, _mm256_set1_epi64x(self.modulus)))
        };
        _mm256_blend_epi16::<0b0010_0010>(balanced(first), _mm256_slli_epi64::<16>(balanced(second)))
    }

    #[target_feature(enable = "avx2")]
    fn pack_block(&self, right: View<'_, u64>, packed: &mut [u64]) {
        let (half, in_order) = (right.rows.div_ceil(2), _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        for k in 0..half {
            let first = right.row(k);
            let second = if k + half < right.rows { right.row(k + half) } else { &[] };
            for (p, panel) in packed.chunks_mut(half * TILE_VECTORS * WORDS).enumerate() {
                let vectors = (right.cols - p * TILE_COLS).div_ceil(VECTOR_COLS).min(TILE_VECTORS);
                for v in 0..vectors {
                    let col = p * TILE_COLS + v * VECTOR_COLS;
                    let (near, far) =
                        (self.pairs(first, second, col), self.pairs(first, second, col + WORDS));
                    let both = _mm256_blend_epi32::<0b1010_1010>(near, _mm256_slli_epi64::<32>(far));
                    store_four(
                        &mut panel[(k * vectors + v) * WORDS..],
                        _mm256_permutevar8x32_epi32(both, in_order),
                    );
                }
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn strip(&self, left: View<'_, u64>, packed: &[u64], mut target: Target<'_, '_>, strip: &mut Strip) {
        let half = left.cols.div_ceil(2);
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            let (first, second) = left.row(i).split_at(half);
            for k in (0..half).step_by(WORDS) {
                store_four(&mut room[k..], self.pairs(first, second, k));
            }
        }
        let may_wrap = self.modulus == 0 || (self.modulus / 2).pow(2) * left.cols as i64 > i32::MAX.into();
        for (p, panel) in packed.chunks(half * TILE_VECTORS * WORDS).enumerate() {
            let (mut row, col) = (0, target.cols.start + p * TILE_COLS);
            if p < target.upcoming.rows {
                prefetch(target.upcoming.row(p));
            }
            while row < left.rows {
                let tile = match (left.rows - row, (target.cols.end - col).div_ceil(VECTOR_COLS)) {
                    (4.., 1) => Self::tile::<4, 1, true>,
                    (_, 1) => Self::tile::<1, 1, true>,
                    (6.., _) if !may_wrap => Self::tile::<6, TILE_VECTORS, false>,
                    (3 | 5.., _) => Self::tile::<3, TILE_VECTORS, true>,
                    (2.., _) => Self::tile::<2, TILE_VECTORS, true>,
                    _ => Self::tile::<1, TILE_VECTORS, true>,
                };
                row += tile(self, strip, panel, &mut target, row, col);
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn tile<const ROWS: usize, const VECTORS: usize, const MAY_WRAP: bool>(
        &self,
        strip: &Strip,
        panel: &[u64],
        target: &mut Target<'_, '_>,
        row: usize,
        col: usize,
    ) -> usize {
        let (left, outs) = (&strip[row..row + ROWS], &mut target.rows[row..row + ROWS]);
        let cols = col..target.cols.end.min(col + TILE_COLS);
        for out in &*outs {
            prefetch(&out[cols.clone()]);
        }

        let mut sums = [[[_mm256_setzero_si256(); 2]; VECTORS]; ROWS];
        for k in 0..(panel.len() / (VECTORS * WORDS)).min(MAX_DEPTH) {
            let right = &panel[k * VECTORS * WORDS..][..VECTORS * WORDS];
            unrolled!(i < ROWS, v < VECTORS, {
                let pair =
                    _mm256_madd_epi16(_mm256_set1_epi32(left[i][k] as i32), load_four(&right[v * WORDS..]));
                sums[i][v][0] = _mm256_add_epi32(sums[i][v][0], pair);
                if MAY_WRAP {
                    sums[i][v][1] = _mm256_add_epi32(sums[i][v][1], _mm256_srai_epi32::<16>(pair));
                }
            });
        }

        let mut finished = [[[_mm256_setzero_si256(); 2]; VECTORS]; ROWS];
        unrolled!(i < ROWS, v < VECTORS, finished[i][v] = sums[i][v]);
        for i in 0..ROWS {
            for (v, out) in outs[i][cols.clone()].chunks_mut(VECTOR_COLS).enumerate() {
                let [wrapped, high] = finished[i][v];
                let low = _mm256_sub_epi32(wrapped, _mm256_slli_epi32::<16>(high));
                self.finish(out, target.write, _mm256_castsi256_si128(low), _mm256_castsi256_si128(high));
                if out.len() > WORDS {
                    let (low, high) =
                        (_mm256_extracti128_si256::<1>(low), _mm256_extracti128_si256::<1>(high));
                    self.finish(&mut out[WORDS..], target.write, low, high);
                }
            }
        }
        ROWS
    }

    /// Writes up to 4 sums, each `low + 2^16 high`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn finish(&self, out: &mut [u64], write: Write, low: __m128i, high: __m128i) {
        // Next to this, the bits of a double count in ones.
        let shifter = _mm256_set1_pd((3u64 << 51) as f64);
        let before = if write == Write::Add { load_four(out) } else { _mm256_setzero_si256() };
        let sum = _mm256_fmadd_pd(_mm256_cvtepi32_pd(high), _mm256_set1_pd(65536.0), _mm256_cvtepi32_pd(low));
        let mut shifted = _mm256_add_epi64(_mm256_castpd_si256(_mm256_add_pd(sum, shifter)), before);
        if self.modulus != 0 {
            // Adding a half keeps the quotient of an integer below 2^40 clear of any rounding error.
            let sum =
                _mm256_add_pd(_mm256_sub_pd(_mm256_castsi256_pd(shifted), shifter), _mm256_set1_pd(0.5));
            let quotient = _mm256_floor_pd(_mm256_mul_pd(sum, _mm256_set1_pd(self.reciprocal)));
            let rest =
                _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.modulus as f64), _mm256_castsi256_pd(shifted));
            shifted = _mm256_castpd_si256(rest);
        }
        store_four(out, _mm256_sub_epi64(shifted, _mm256_castpd_si256(shifter)));
    }
}

impl Kernel for Shorts {
    fn depth(&self) -> usize {
        DEPTH
    }

    fn strip_rows(&self) -> usize {
        WIDE_STRIP_ROWS
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        depth.div_ceil(2) * cols.div_ceil(VECTOR_COLS) * WORDS
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        // SAFETY: `new`, the only constructor, detected every feature that this needs.
        unsafe { self.pack_block(right, packed) }
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip) {
        // SAFETY: as for `pack`.
        unsafe { self.strip(left, packed, target, strip) }
    }
}
