//! The kernel for moduli near 2^30, such as 10^9 + 7, on products of half words. Doubles would need two limbs.
//!
//! A word holds some thirty products of balanced residues. After so many, a sum is folded: its high half is replaced by a
//! multiple of 2^32 modulo m. Modulo a power of two up to 2^32, factors and sums may simply wrap.

use super::sums::Entries;
use super::tiles::Tiled;
use super::{MAX_DEPTH, StripRow, unrolled};
use crate::word::simd::Vector;
use crate::word::{Isa, Modulus};

/// With fewer terms between folds, a second limb is as fast.
const MIN_RUN: u64 = 24;
const HALF: u64 = 1 << 32;

#[derive(Clone, Copy)]
pub struct Halves {
    isa: Isa,
    entries: Entries,
    /// 2^32, as a balanced residue.
    weight: i32,
    /// The terms between folds.
    run: usize,
}

impl Halves {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        let m = Some(modulus.value()).filter(|&m| m <= HALF)?;
        let weight = modulus.balanced(HALF % m);
        let room = i64::MAX as u64 - HALF / 2 * weight.unsigned_abs() - HALF;
        let run = if m.is_power_of_two() { u64::MAX } else { room / (m / 2 + 2).pow(2) };
        (run >= MIN_RUN).then(|| Self {
            isa: modulus.isa(),
            entries: Entries::modulo(m),
            weight: weight as i32,
            run: run.min(MAX_DEPTH as u64) as usize,
        })
    }

    #[inline(always)]
    fn folded<V: Vector>(&self, sum: V) -> V {
        sum.high_halves().mul_halves(self.weight).add_bits(sum.low_halves())
    }

    /// A double below 2^48 with the same residue.
    #[inline(always)]
    fn shortened<V: Vector>(&self, sum: V) -> V {
        const QUARTER: i32 = 1 << 16;
        let high = sum.high_halves().mul_halves(QUARTER).to_doubles();
        self.entries.divisor().balance(high).mul_add(V::splat(QUARTER.into()), sum.low_halves().to_doubles())
    }
}

impl Tiled for Halves {
    fn isa(&self) -> Isa {
        self.isa
    }

    fn entries(&self) -> Entries {
        self.entries
    }

    fn most_terms(&self) -> usize {
        MAX_DEPTH
    }

    #[inline(always)]
    fn load<V: Vector>(&self, words: &[u64]) -> V {
        self.entries.divisor().balance(V::load_integers(words)).to_integers()
    }

    #[inline(always)]
    fn sums<V: Vector, const ROWS: usize, const VECTORS: usize>(
        &self,
        left: &[StripRow],
        panel: &[u64],
        depth: usize,
    ) -> [[V; VECTORS]; ROWS] {
        let (width, mut first, mut sums) = (VECTORS * V::LANES, 0, [[V::splat_bits(0); VECTORS]; ROWS]);
        loop {
            let end = depth.min(first + self.run);
            for (k, right) in (first..end).zip(panel[first * width..].chunks_exact(width)) {
                unrolled!(i < ROWS, v < VECTORS, {
                    let product = V::load(&right[v * V::LANES..]).mul_halves(left[i][k] as i32);
                    sums[i][v] = sums[i][v].add_bits(product);
                });
            }
            if end == depth {
                break;
            }
            unrolled!(i < ROWS, v < VECTORS, sums[i][v] = self.folded(sums[i][v]));
            first = end;
        }
        unrolled!(i < ROWS, v < VECTORS, sums[i][v] = self.shortened(sums[i][v]));
        sums
    }
}
