//! The kernel for moduli up to 2^16 on AVX-512's 16-bit dot products, at twice the speed of doubles and in a
//! quarter of the cache. [`super::doubles`] is its twin.
//!
//! An instruction adds two products of 16-bit numbers to each 32-bit lane. The left factor is split into two
//! signed bytes, so that a product has 22 bits and a lane holds [`MAX_DEPTH`] of them.
//!
//! Terms k and k + half form a pair, and columns j and j + 8 share a word. That way packing and unpacking
//! never move data between words.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Kernel, MAX_DEPTH, Strip, Target, Write, unrolled};
use crate::matrix::View;
use crate::word::Modulus;
use crate::word::simd::x86::{load_words, prefetch, store_words};

const WORDS: usize = 8;
const VECTOR_COLS: usize = 2 * WORDS;
const TILE_VECTORS: usize = 3;
const TILE_COLS: usize = TILE_VECTORS * VECTOR_COLS;
const TILE_ROWS: usize = 4;
/// Where a row of the strip holds its high bytes.
const HIGH: usize = MAX_DEPTH / 2;

pub struct Vnni {
    modulus: i64,
}

impl Vnni {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        let is_present = modulus.isa().is_avx512()
            && is_x86_feature_detected!("avx512vnni")
            && is_x86_feature_detected!("avx512dq");
        (modulus.value() <= 1 << 16 && is_present).then_some(Self { modulus: modulus.value() as i64 })
    }

    /// Up to 8 residues from `row[at]` on, balanced to lie from -2^15 to 2^15 - 1.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn balanced(&self, row: &[u64], at: usize) -> __m512i {
        let residues = load_words(row.get(at..).unwrap_or_default());
        let large = _mm512_cmpgt_epi64_mask(residues, _mm512_set1_epi64((self.modulus - 1) / 2));
        _mm512_mask_sub_epi64(residues, large, residues, _mm512_set1_epi64(self.modulus))
    }

    #[target_feature(enable = "avx512f")]
    fn pack_block(&self, right: View<'_, u64>, packed: &mut [u64]) {
        let half = right.rows.div_ceil(2);
        for k in 0..half {
            let (first, second) =
                (right.row(k), if k + half < right.rows { right.row(k + half) } else { &[] });
            for (p, panel) in packed.chunks_mut(half * TILE_VECTORS * WORDS).enumerate() {
                let vectors = (right.cols - p * TILE_COLS).div_ceil(VECTOR_COLS).min(TILE_VECTORS);
                for v in 0..vectors {
                    let col = p * TILE_COLS + v * VECTOR_COLS;
                    let near = pairs(self.balanced(first, col), self.balanced(second, col));
                    let far = pairs(self.balanced(first, col + WORDS), self.balanced(second, col + WORDS));
                    let both = _mm512_mask_blend_epi32(0xAAAA, near, _mm512_slli_epi64::<32>(far));
                    store_words(&mut panel[(k * vectors + v) * WORDS..], both);
                }
            }
        }
    }

    #[target_feature(enable = "avx512f,avx512dq,avx512vnni")]
    fn strip(&self, left: View<'_, u64>, packed: &[u64], mut target: Target<'_, '_>, strip: &mut Strip) {
        let half = left.cols.div_ceil(2);
        let low = |x| _mm512_srai_epi64::<56>(_mm512_slli_epi64::<56>(x));
        let high = |x| _mm512_srai_epi64::<8>(_mm512_sub_epi64(x, low(x)));
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            let (first, second) = left.row(i).split_at(half);
            for k in (0..half).step_by(WORDS) {
                let (x, y) = (self.balanced(first, k), self.balanced(second, k));
                store_words(&mut room[k..], pairs(low(x), low(y)));
                store_words(&mut room[HIGH + k..], pairs(high(x), high(y)));
            }
        }
        for (p, panel) in packed.chunks(half * TILE_VECTORS * WORDS).enumerate() {
            let (mut row, col) = (0, target.cols.start + p * TILE_COLS);
            if p < target.upcoming.rows {
                prefetch(target.upcoming.row(p));
            }
            while row < left.rows {
                row += match (left.rows - row, (target.cols.end - col).div_ceil(VECTOR_COLS)) {
                    (TILE_ROWS.., 1) => self.tile::<TILE_ROWS, 1>(strip, panel, &mut target, row, col),
                    (TILE_ROWS.., 2) => self.tile::<TILE_ROWS, 2>(strip, panel, &mut target, row, col),
                    (TILE_ROWS.., _) => {
                        self.tile::<TILE_ROWS, TILE_VECTORS>(strip, panel, &mut target, row, col)
                    }
                    (_, 1) => self.tile::<1, 1>(strip, panel, &mut target, row, col),
                    (_, 2) => self.tile::<1, 2>(strip, panel, &mut target, row, col),
                    _ => self.tile::<1, TILE_VECTORS>(strip, panel, &mut target, row, col),
                };
            }
        }
    }

    #[target_feature(enable = "avx512f,avx512dq,avx512vnni")]
    fn tile<const ROWS: usize, const VECTORS: usize>(
        &self,
        strip: &Strip,
        panel: &[u64],
        target: &mut Target<'_, '_>,
        row: usize,
        col: usize,
    ) -> usize {
        let (left, outs) = (&strip[row..row + ROWS], &mut target.rows[row..row + ROWS]);
        let cols = col..target.cols.end.min(col + TILE_COLS);
        outs.iter().for_each(|out| prefetch(&out[cols.clone()]));

        let mut sums = [[[_mm512_setzero_si512(); 2]; VECTORS]; ROWS];
        for (k, right) in (0..HIGH).zip(panel.chunks_exact(VECTORS * WORDS)) {
            unrolled!(i < ROWS, v < VECTORS, {
                let ([low, high], right) = (sums[i][v], load_words(&right[v * WORDS..]));
                sums[i][v] = [
                    _mm512_dpwssd_epi32(low, _mm512_set1_epi32(left[i][k] as i32), right),
                    _mm512_dpwssd_epi32(high, _mm512_set1_epi32(left[i][HIGH + k] as i32), right),
                ];
            });
        }

        let mut finished = [[[_mm512_setzero_si512(); 2]; VECTORS]; ROWS];
        unrolled!(i < ROWS, v < VECTORS, finished[i][v] = sums[i][v]);
        let (modulus, reciprocal) =
            (_mm512_set1_pd(self.modulus as f64), _mm512_set1_pd(1.0 / self.modulus as f64));
        let write = |out: &mut [u64], low, high| {
            let before = if target.write == Write::Add { load_words(out) } else { _mm512_setzero_si512() };
            let sum = _mm512_cvtepi64_pd(_mm512_add_epi64(
                _mm512_add_epi64(low, before),
                _mm512_slli_epi64::<8>(high),
            ));
            // Adding a half keeps the quotient of an integer below 2^40 clear of any rounding error.
            let scaled = _mm512_mul_pd(_mm512_add_pd(sum, _mm512_set1_pd(0.5)), reciprocal);
            let quotient = _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(scaled);
            store_words(out, _mm512_cvttpd_epi64(_mm512_fnmadd_pd(quotient, modulus, sum)));
        };
        let (near, far) =
            (|x| _mm512_srai_epi64::<32>(_mm512_slli_epi64::<32>(x)), |x| _mm512_srai_epi64::<32>(x));
        for (sums, out) in finished.iter().zip(outs) {
            for (&[low, high], out) in sums.iter().zip(out[cols.clone()].chunks_mut(VECTOR_COLS)) {
                write(out, near(low), near(high));
                if out.len() > WORDS {
                    write(&mut out[WORDS..], far(low), far(high));
                }
            }
        }
        ROWS
    }
}

/// The low 16 bits of each word of `first`, and above them those of `second`.
#[inline]
#[target_feature(enable = "avx512f")]
fn pairs(first: __m512i, second: __m512i) -> __m512i {
    _mm512_or_si512(_mm512_and_si512(first, _mm512_set1_epi64(0xFFFF)), _mm512_slli_epi64::<16>(second))
}

impl Kernel for Vnni {
    fn depth(&self) -> usize {
        MAX_DEPTH
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        depth.div_ceil(2) * cols.div_ceil(VECTOR_COLS) * WORDS
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        // SAFETY: `modulo`, the only constructor, detected every feature that this needs.
        unsafe { self.pack_block(right, packed) }
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip) {
        // SAFETY: as for `pack`.
        unsafe { self.strip(left, packed, target, strip) }
    }
}
