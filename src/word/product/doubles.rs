//! The kernel for moduli up to 2^32: multiply-adds on doubles, reduced once in a block.
//!
//! Residues are balanced about zero, which gains two bits. Past 25 bits a sum would overflow within a few
//! terms, so the right factor is split into two limbs.

use super::sums::Entries;
use super::tiles::Tiled;
use super::{MAX_DEPTH, StripRow, unrolled};
use crate::word::simd::{Divisor, Vector};
use crate::word::{Isa, Modulus};

/// With room for fewer terms than this, reducing costs more than a second limb.
const MIN_DEPTH: u64 = 24;

#[derive(Clone, Copy)]
pub struct Doubles {
    isa: Isa,
    entries: Entries,
    limbs: usize,
    /// The weight of the high limb, a power of two.
    radix: f64,
    depth: usize,
}

impl Doubles {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        let m = Some(modulus.value()).filter(|&m| m <= 1 << 32)?;
        let balanced = m / 2 + 2;
        // Beside the terms, a sum holds the destination, the scaled high limb, and m for `Divisor`.
        let depth = |factor: u64, radix: u64| ((1 << 53) - 2 * m - balanced * radix) / (balanced * factor);
        let radix = 1 << (m - 1).max(1).ilog2().midpoint(2);
        let (limbs, depth) = match depth(balanced, 0) {
            depth @ MIN_DEPTH.. => (1, depth),
            _ => (2, depth(radix / 2 + 2, radix)),
        };
        let depth = depth.min(MAX_DEPTH as u64) as usize;
        Some(Self { isa: modulus.isa(), entries: Entries::modulo(m), limbs, radix: radix as f64, depth })
    }

    pub fn exact(isa: Isa) -> Self {
        Self { isa, entries: Entries::Integers, limbs: 1, radix: 1.0, depth: MAX_DEPTH }
    }

    pub fn rounded(isa: Isa) -> Self {
        Self { entries: Entries::Floats, ..Self::exact(isa) }
    }
}

impl Tiled for Doubles {
    fn isa(&self) -> Isa {
        self.isa
    }

    fn entries(&self) -> Entries {
        self.entries
    }

    fn most_terms(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn load<V: Vector>(&self, words: &[u64]) -> V {
        match self.entries {
            Entries::Residues { .. } => self.entries.divisor().balance(V::load_integers(words)),
            Entries::Integers => V::load_integers(words),
            Entries::Floats => V::load(words),
        }
    }

    fn limbs(&self) -> usize {
        self.limbs
    }

    #[inline(always)]
    fn split<V: Vector>(&self, loaded: V) -> [V; 2] {
        Divisor::new(V::splat(self.radix), V::splat(1.0 / self.radix)).divide(loaded).into()
    }

    #[inline(always)]
    fn sums<V: Vector, const ROWS: usize, const VECTORS: usize>(
        &self,
        left: &[StripRow],
        panel: &[u64],
        depth: usize,
    ) -> [[V; VECTORS]; ROWS] {
        let (width, mut sums) = (VECTORS * V::LANES, [[V::splat(0.0); VECTORS]; ROWS]);
        for limb in 0..self.limbs {
            if limb > 0 {
                let (divisor, radix) = (self.entries.divisor::<V>(), V::splat(self.radix));
                unrolled!(i < ROWS, v < VECTORS, sums[i][v] = divisor.balance(sums[i][v]).mul(radix));
            }
            let (panel, mut first) = (&panel[limb * depth * width..], 0);
            if const { ROWS == 1 } {
                // One row has too few sums to hide the latency of a multiply-add, so every other term gets its own.
                let mut odd = [V::splat(0.0); VECTORS];
                for (k, right) in (0..depth / 2).zip(panel.chunks_exact(2 * width)) {
                    unrolled!(i < ROWS, v < VECTORS, {
                        sums[i][v] = V::load(&right[v * V::LANES..])
                            .mul_add(V::splat_bits(left[i][2 * k]), sums[i][v]);
                        odd[v] = V::load(&right[width + v * V::LANES..])
                            .mul_add(V::splat_bits(left[i][2 * k + 1]), odd[v]);
                    });
                }
                unrolled!(i < ROWS, v < VECTORS, sums[i][v] = sums[i][v].add(odd[v]));
                first = depth / 2 * 2;
            }
            for (k, right) in (first..depth).zip(panel[first * width..].chunks_exact(width)) {
                unrolled!(i < ROWS, v < VECTORS, {
                    sums[i][v] =
                        V::load(&right[v * V::LANES..]).mul_add(V::splat_bits(left[i][k]), sums[i][v]);
                });
            }
        }
        sums
    }
}
