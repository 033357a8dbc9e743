//! The kernel for moduli up to 2^32: multiply-adds on doubles, reduced once in a block.
//!
//! Residues are balanced about zero, which gains two bits. Past 25 bits a sum would overflow within a few
//! terms, so the right factor is split into two limbs.

use super::{Kernel, MAX_DEPTH, STRIP_ROWS, Strip, Target, WIDE_STRIP_ROWS, Write, unrolled};
use crate::matrix::View;
use crate::word::simd::{Divisor, Vector, Vectorized};
use crate::word::{Isa, Modulus};

/// With room for fewer terms than this, reducing costs more than a second limb.
const MIN_DEPTH: u64 = 24;

/// Vectors across a tile. With 8 rows of 3 or 6 rows of 2, its sums fill three quarters of the registers, and leave the
/// compiler one to spare.
const fn tile_vectors(registers: usize) -> usize {
    if registers >= 32 { 3 } else { 2 }
}

/// What the words of the matrices stand for.
#[derive(Clone, Copy, PartialEq)]
enum Entries {
    Residues,
    Integers,
    Floats,
}

#[derive(Clone, Copy)]
pub struct Doubles {
    isa: Isa,
    entries: Entries,
    /// Zero unless the entries are residues.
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
            entries: Entries::Residues,
            modulus: m as f64,
            reciprocal: 1.0 / m as f64,
            limbs,
            radix: radix as f64,
            depth,
        })
    }

    pub fn exact(isa: Isa) -> Self {
        let entries = Entries::Integers;
        Self { isa, entries, modulus: 0.0, reciprocal: 0.0, limbs: 1, radix: 1.0, depth: MAX_DEPTH }
    }

    pub fn rounded(isa: Isa) -> Self {
        Self { entries: Entries::Floats, ..Self::exact(isa) }
    }

    /// Entries of a factor, as doubles.
    #[inline(always)]
    fn load<V: Vector>(&self, divisor: &Divisor<V>, words: &[u64]) -> V {
        match self.entries {
            Entries::Residues => divisor.balance(V::load_integers(words)),
            Entries::Integers => V::load_integers(words),
            Entries::Floats => V::load(words),
        }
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

    fn strip_rows(&self) -> usize {
        if self.isa.lanes_and_registers().1 >= 32 { STRIP_ROWS } else { WIDE_STRIP_ROWS }
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        self.limbs * depth * cols.next_multiple_of(self.isa.lanes_and_registers().0)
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
        let tile = tile_vectors(V::REGISTERS) * V::LANES;
        for k in 0..right.rows {
            for (p, entries) in right.row(k).chunks(tile).enumerate() {
                let panel = &mut packed[p * kernel.limbs * right.rows * tile..];
                let width = entries.len().next_multiple_of(V::LANES);
                for (v, entries) in entries.chunks(V::LANES).enumerate() {
                    let (balanced, at) = (kernel.load(&divisor, entries), k * width + v * V::LANES);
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
            for (v, entries) in self.left.row(i).chunks(V::LANES).enumerate() {
                self.kernel.load(&divisor, entries).store(&mut self.strip[i][v * V::LANES..][..V::LANES]);
            }
        }
        // A panel stays in the first-level cache while each few rows meet it.
        let tile = tile_vectors(V::REGISTERS) * V::LANES;
        for (p, panel) in self.packed.chunks(self.kernel.limbs * self.left.cols * tile).enumerate() {
            let (mut row, col) = (0, self.target.cols.start + p * tile);
            if p < self.target.upcoming.rows {
                V::prefetch(self.target.upcoming.row(p));
            }
            while row < self.left.rows {
                row += match self.left.rows - row {
                    8.. if V::REGISTERS >= 32 => self.rows::<V, 8>(panel, row, col),
                    6 | 7 | 9.. if V::REGISTERS < 32 => self.rows::<V, 6>(panel, row, col),
                    4.. => self.rows::<V, 4>(panel, row, col),
                    2.. => self.rows::<V, 2>(panel, row, col),
                    _ => self.rows::<V, 1>(panel, row, col),
                };
            }
        }
    }
}

impl Sweep<'_, '_> {
    #[inline(always)]
    fn rows<V: Vector, const ROWS: usize>(&mut self, panel: &[u64], row: usize, col: usize) -> usize {
        match (self.target.cols.end - col).div_ceil(V::LANES) {
            1 => self.tile::<V, ROWS, 1>(panel, row, col),
            3.. if tile_vectors(V::REGISTERS) == 3 => self.tile::<V, ROWS, 3>(panel, row, col),
            _ => self.tile::<V, ROWS, 2>(panel, row, col),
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
        for i in 0..ROWS {
            let mut out = &mut outs[i][cols.clone()];
            for sum in finished[i] {
                let before = if self.target.write == Write::Add { &*out } else { &[0; 8] };
                let result = match self.kernel.entries {
                    Entries::Residues => divisor.residues(sum.add(V::load_integers(before))),
                    Entries::Integers => sum.to_integers().add_bits(V::load(before)),
                    Entries::Floats => sum.add(V::load(before)),
                };
                result.store(out);
                out = out.get_mut(V::LANES..).unwrap_or_default();
            }
        }
    }
}
