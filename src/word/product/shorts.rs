//! The kernel for moduli up to 2^16 on AVX2's 16-bit products, in a quarter of the cache that doubles take.
//! [`super::doubles`] is its twin.
//!
//! An instruction puts the sum of two products in each 32-bit lane. Adding those up would overflow, so a lane keeps
//! two sums: one that wraps, and one of the high halves alone, which tells how often it did.
//!
//! Terms k and k + half form a pair, so that pairing them moves no data between words.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::sums::{self, Entries, Finish};
use super::{Kernel, MAX_DEPTH, Strip, StripRow, Target, WIDE_STRIP_ROWS, pieces, unrolled};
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
    entries: Entries,
    isa: Isa,
}

impl Shorts {
    /// With the modulus 0, for signed entries of size below 2^15.
    pub fn new(modulus: u64, isa: Isa) -> Option<Self> {
        let is_present = isa.is_wide() && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        let entries = if modulus == 0 { Entries::Integers } else { Entries::modulo(modulus) };
        (modulus <= 1 << 16 && is_present).then_some(Self { modulus: modulus as i64, entries, isa })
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
    fn strip(&self, left: View<'_, u64>, mut packed: &[u64], mut target: Target<'_, '_>, strip: &mut Strip) {
        let (half, (strip, sums)) = (left.cols.div_ceil(2), strip.split_at_mut(WIDE_STRIP_ROWS));
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            let (first, second) = left.row(i).split_at(half);
            for k in (0..half).step_by(WORDS) {
                store_four(&mut room[k..][..WORDS], self.pairs(first, second, k));
            }
        }

        let may_wrap = self.modulus == 0 || (self.modulus / 2).pow(2) * left.cols as i64 > i32::MAX.into();
        for cols in pieces(target.cols.clone(), sums::COLS) {
            let panels = cols.len().div_ceil(TILE_COLS);
            for p in 0..panels {
                target.prefetch(&cols, p, panels, prefetch);
                let (col, vectors) =
                    (p * TILE_COLS, (cols.len() - p * TILE_COLS).min(TILE_COLS).div_ceil(VECTOR_COLS));
                let panel = packed.split_off(..half * vectors * WORDS).expect("a panel for each tile");
                let mut row = 0;
                while row < left.rows {
                    let tile = match (left.rows - row, vectors) {
                        (4.., 1) => tile::<4, 1, true>,
                        (_, 1) => tile::<1, 1, true>,
                        (6.., _) if !may_wrap => tile::<6, TILE_VECTORS, false>,
                        (3 | 5.., _) => tile::<3, TILE_VECTORS, true>,
                        (2.., _) => tile::<2, TILE_VECTORS, true>,
                        _ => tile::<1, TILE_VECTORS, true>,
                    };
                    row += tile(&strip[row..], panel, &mut sums[row..], col);
                }
            }
            self.isa.run(Finish { entries: self.entries, sums, target: &mut target, cols });
        }
    }
}

/// Leaves the sums of some rows and a panel as doubles, from column `col` on, and returns how many rows it took.
#[target_feature(enable = "avx2,fma")]
fn tile<const ROWS: usize, const VECTORS: usize, const MAY_WRAP: bool>(
    strip: &[StripRow],
    panel: &[u64],
    out: &mut [StripRow],
    col: usize,
) -> usize {
    let (left, out, col) = (&strip[..ROWS], &mut out[..ROWS], col.min(sums::COLS));
    let mut sums = [[[_mm256_setzero_si256(); 2]; VECTORS]; ROWS];
    for (k, right) in (0..MAX_DEPTH).zip(panel.chunks_exact(VECTORS * WORDS)) {
        unrolled!(i < ROWS, v < VECTORS, {
            let pair =
                _mm256_madd_epi16(_mm256_set1_epi32(left[i][k] as i32), load_four(&right[v * WORDS..]));
            sums[i][v][0] = _mm256_add_epi32(sums[i][v][0], pair);
            if MAY_WRAP {
                sums[i][v][1] = _mm256_add_epi32(sums[i][v][1], _mm256_srai_epi32::<16>(pair));
            }
        });
    }
    unrolled!(
        i < ROWS,
        v < VECTORS,
        store_sums::<MAY_WRAP>(&mut out[i][col + v * VECTOR_COLS..][..VECTOR_COLS], sums[i][v])
    );
    ROWS
}

/// The sum of the low halves is small, so it is what the wrapped sum has beyond the high ones.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn store_sums<const MAY_WRAP: bool>(out: &mut [u64], [wrapped, high]: [__m256i; 2]) {
    let low = _mm256_sub_epi32(wrapped, _mm256_slli_epi32::<16>(high));
    let halves = |sums| [_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums)];
    for ((low, high), out) in halves(low).into_iter().zip(halves(high)).zip(out.chunks_exact_mut(WORDS)) {
        let mut sum = _mm256_cvtepi32_pd(low);
        if MAY_WRAP {
            sum = _mm256_fmadd_pd(_mm256_cvtepi32_pd(high), _mm256_set1_pd(65536.0), sum);
        }
        store_four(out, _mm256_castpd_si256(sum));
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
