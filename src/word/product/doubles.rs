//! The kernel for moduli up to 2^32: multiply-adds on doubles, reduced once in a block.
//!
//! Residues are balanced about zero, which gains two bits. Past 25 bits a sum would overflow within a few
//! terms, so the right factor is split into two limbs.

use super::sums::{self, Entries, Finish};
use super::{Kernel, MAX_DEPTH, STRIP_ROWS, Strip, StripRow, Target, WIDE_STRIP_ROWS, pieces, unrolled};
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

    /// Only residues use it.
    #[inline(always)]
    fn divisor<V: Vector>(&self) -> Divisor<V> {
        match self.entries {
            Entries::Residues { modulus, reciprocal } => {
                Divisor::new(V::splat(modulus), V::splat(reciprocal))
            }
            Entries::Integers | Entries::Floats => Divisor::new(V::splat(0.0), V::splat(0.0)),
        }
    }

    /// Entries of a factor, as doubles.
    #[inline(always)]
    fn load<V: Vector>(&self, divisor: &Divisor<V>, words: &[u64]) -> V {
        match self.entries {
            Entries::Residues { .. } => divisor.balance(V::load_integers(words)),
            Entries::Integers => V::load_integers(words),
            Entries::Floats => V::load(words),
        }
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
    fn run<V: Vector>(self) {
        let Self { kernel, left, mut packed, mut target, strip } = self;
        let (divisor, (strip, sums)) = (kernel.divisor::<V>(), strip.split_at_mut(WIDE_STRIP_ROWS));
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            let mut whole = left.row(i).chunks_exact(V::LANES);
            for (entries, room) in (&mut whole).zip(room.chunks_exact_mut(V::LANES)) {
                kernel.load(&divisor, entries).store(room);
            }
            if !whole.remainder().is_empty() {
                kernel.load(&divisor, whole.remainder()).store(&mut room[left.cols / V::LANES * V::LANES..]);
            }
        }

        let tile_cols = tile_vectors(V::REGISTERS) * V::LANES;
        for cols in pieces(target.cols.clone(), sums::COLS) {
            let panels = cols.len().div_ceil(tile_cols);
            for p in 0..panels {
                target.prefetch(&cols, p, panels, V::prefetch);
                let (col, vectors) =
                    (p * tile_cols, (cols.len() - p * tile_cols).min(tile_cols).div_ceil(V::LANES));
                let panel = packed
                    .split_off(..kernel.limbs * left.cols * vectors * V::LANES)
                    .expect("a panel for each tile");
                let tile = Tile { kernel: &kernel, depth: left.cols, panel, col, vectors };
                // The panel stays in the first-level cache while each few rows meet it.
                let mut row = 0;
                while row < left.rows {
                    let (strip, sums) = (&strip[row..], &mut sums[row..]);
                    row += match left.rows - row {
                        8.. if const { V::REGISTERS >= 32 } => tile.rows::<V, 8>(strip, sums),
                        6 | 7 | 9.. if const { V::REGISTERS < 32 } => tile.rows::<V, 6>(strip, sums),
                        4.. => tile.rows::<V, 4>(strip, sums),
                        2.. => tile.rows::<V, 2>(strip, sums),
                        _ => tile.rows::<V, 1>(strip, sums),
                    };
                }
            }
            Finish { entries: kernel.entries, sums, target: &mut target, cols }.run::<V>();
        }
    }
}

struct Tile<'a> {
    kernel: &'a Doubles,
    depth: usize,
    panel: &'a [u64],
    /// Where its sums go, and how many vectors wide it is.
    col: usize,
    vectors: usize,
}

impl Tile<'_> {
    /// Returns how many rows it took.
    #[inline(always)]
    fn rows<V: Vector, const ROWS: usize>(&self, strip: &[StripRow], sums: &mut [StripRow]) -> usize {
        match self.vectors {
            1 => self.multiply::<V, ROWS, 1>(strip, sums),
            3.. if const { tile_vectors(V::REGISTERS) == 3 } => self.multiply::<V, ROWS, 3>(strip, sums),
            _ => self.multiply::<V, ROWS, 2>(strip, sums),
        }
        ROWS
    }

    #[inline(always)]
    fn multiply<V: Vector, const ROWS: usize, const VECTORS: usize>(
        &self,
        strip: &[StripRow],
        out: &mut [StripRow],
    ) {
        let (left, depth, width) = (&strip[..ROWS], self.depth.min(MAX_DEPTH), VECTORS * V::LANES);
        let mut sums = [[V::splat(0.0); VECTORS]; ROWS];
        for limb in 0..self.kernel.limbs {
            if limb > 0 {
                let (divisor, radix) = (self.kernel.divisor::<V>(), V::splat(self.kernel.radix));
                unrolled!(i < ROWS, v < VECTORS, sums[i][v] = divisor.balance(sums[i][v]).mul(radix));
            }
            let (panel, mut first) = (&self.panel[limb * depth * width..], 0);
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
        let (out, col) = (&mut out[..ROWS], self.col.min(sums::COLS));
        unrolled!(i < ROWS, v < VECTORS, sums[i][v].store(&mut out[i][col + v * V::LANES..][..V::LANES]));
    }
}
