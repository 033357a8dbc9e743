//! The kernel for moduli up to 2^32: multiply-adds on doubles, reduced once in a block.
//!
//! Residues are balanced about zero, which gains two bits. Past 25 bits a sum would overflow within a few
//! terms, so the right factor is split into two limbs.

use super::{Kernel, MAX_DEPTH, Strip, Target, Write, unrolled};
use crate::matrix::View;
use crate::word::simd::{Divisor, Vector, Vectorized};
use crate::word::{Isa, Modulus};

/// With room for fewer terms than this, reducing costs more than a second limb.
const MIN_DEPTH: u64 = 24;
/// Vectors across a tile. With 8 or 4 rows, its sums fill three quarters of the registers.
const TILE_VECTORS: usize = 3;

#[derive(Clone, Copy)]
pub struct Doubles {
    isa: Isa,
    /// Zero for an exact product, whose reciprocal is zero too, so that balancing changes nothing.
    modulus: f64,
    reciprocal: f64,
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
        Some(Self {
            isa: modulus.isa(),
            modulus: m as f64,
            reciprocal: 1.0 / m as f64,
            limbs,
            radix: radix as f64,
            depth,
        })
    }

    pub fn exact(isa: Isa) -> Self {
        Self { isa, modulus: 0.0, reciprocal: 0.0, limbs: 1, radix: 1.0, depth: MAX_DEPTH }
    }

    #[inline(always)]
    fn divisor<V: Vector>(&self) -> Divisor<V> {
        Divisor::new(V::splat(self.modulus), V::splat(self.reciprocal))
    }
}

impl Kernel for Doubles {
    fn depth(&self) -> usize {
        self.depth
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        self.limbs * depth * cols.next_multiple_of(self.isa.lanes())
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        self.isa.run(Pack { kernel: *self, right, packed });
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip) {
        self.isa.run(Sweep { kernel: *self, left, packed, target, strip });
    }
}

/// Lays a block out as panels one tile wide. A panel holds its high limbs row by row, then its low ones.
struct Pack<'a> {
    kernel: Doubles,
    right: View<'a, u64>,
    packed: &'a mut [u64],
}

impl Vectorized for Pack<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { kernel, right, packed } = self;
        let divisor = kernel.divisor::<V>();
        let radix = Divisor::new(V::splat(kernel.radix), V::splat(1.0 / kernel.radix));
        let tile = TILE_VECTORS * V::LANES;
        for k in 0..right.rows {
            for (entries, panel) in
                right.row(k).chunks(tile).zip(packed.chunks_mut(kernel.limbs * right.rows * tile))
            {
                let width = entries.len().next_multiple_of(V::LANES);
                for (v, entries) in entries.chunks(V::LANES).enumerate() {
                    let (balanced, at) =
                        (divisor.balance(V::load_integers(entries)), k * width + v * V::LANES);
                    if kernel.limbs == 1 {
                        balanced.store(&mut panel[at..][..V::LANES]);
                    } else {
                        let (high, low) = radix.divide(balanced);
                        high.store(&mut panel[at..][..V::LANES]);
                        low.store(&mut panel[at + right.rows * width..][..V::LANES]);
                    }
                }
            }
        }
    }
}

struct Sweep<'a, 'b> {
    kernel: Doubles,
    left: View<'a, u64>,
    packed: &'a [u64],
    target: Target<'a, 'b>,
    strip: &'a mut Strip,
}

impl Vectorized for Sweep<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let divisor = self.kernel.divisor::<V>();
        for i in 0..self.left.rows {
            for (entries, room) in
                self.left.row(i).chunks(V::LANES).zip(self.strip[i].chunks_exact_mut(V::LANES))
            {
                divisor.balance(V::load_integers(entries)).store(room);
            }
        }
        let mut row = 0;
        while row < self.left.rows {
            row += match self.left.rows - row {
                8.. if V::REGISTERS >= 32 => self.rows::<V, 8>(row),
                4.. => self.rows::<V, 4>(row),
                2.. => self.rows::<V, 2>(row),
                _ => self.rows::<V, 1>(row),
            };
        }
    }
}

impl Sweep<'_, '_> {
    #[inline(always)]
    fn rows<V: Vector, const ROWS: usize>(&mut self, row: usize) -> usize {
        let tile = TILE_VECTORS * V::LANES;
        let mut col = self.target.cols.start;
        for (i, panel) in self.packed.chunks(self.kernel.limbs * self.left.cols * tile).enumerate() {
            if row == 0 && i < self.target.upcoming.rows {
                V::prefetch(self.target.upcoming.row(i));
            }
            match (self.target.cols.end - col).div_ceil(V::LANES) {
                1 => self.tile::<V, ROWS, 1>(panel, row, col),
                2 => self.tile::<V, ROWS, 2>(panel, row, col),
                _ => self.tile::<V, ROWS, TILE_VECTORS>(panel, row, col),
            }
            col += tile;
        }
        ROWS
    }

    #[inline(always)]
    fn tile<V: Vector, const ROWS: usize, const VECTORS: usize>(
        &mut self,
        panel: &[u64],
        row: usize,
        col: usize,
    ) {
        let (divisor, width) = (self.kernel.divisor::<V>(), VECTORS * V::LANES);
        let (left, depth) = (&self.strip[row..row + ROWS], self.left.cols.min(MAX_DEPTH));
        let (outs, cols) =
            (&mut self.target.rows[row..row + ROWS], col..self.target.cols.end.min(col + width));
        for out in &*outs {
            V::prefetch(&out[cols.clone()]);
        }

        let mut sums = [[V::splat(0.0); VECTORS]; ROWS];
        for limb in 0..self.kernel.limbs {
            if limb > 0 {
                let radix = V::splat(self.kernel.radix);
                unrolled!(i < ROWS, v < VECTORS, sums[i][v] = divisor.balance(sums[i][v]).mul(radix));
            }
            for (k, right) in (0..depth).zip(panel[limb * depth * width..].chunks_exact(width)) {
                unrolled!(i < ROWS, v < VECTORS, {
                    sums[i][v] =
                        V::load(&right[v * V::LANES..]).mul_add(V::splat_bits(left[i][k]), sums[i][v]);
                });
            }
        }

        // The copy is indexed by a loop, which keeps the code small; the sums themselves never are.
        let mut finished = [[V::splat(0.0); VECTORS]; ROWS];
        unrolled!(i < ROWS, v < VECTORS, finished[i][v] = sums[i][v]);
        for (sums, out) in finished.iter().zip(outs) {
            let mut out = &mut out[cols.clone()];
            for &sum in sums {
                let result = match (self.kernel.modulus == 0.0, self.target.write) {
                    (false, Write::Set) => divisor.residues(sum),
                    (false, Write::Add) => divisor.residues(sum.add(V::load_integers(out))),
                    (true, Write::Set) => sum.to_integers(),
                    (true, Write::Add) => sum.to_integers().add_bits(V::load(out)),
                };
                result.store(out);
                out = out.get_mut(V::LANES..).unwrap_or_default();
            }
        }
    }
}
