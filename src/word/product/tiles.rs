//! What the kernels on [`Vector`]s share: the layout of a block as panels, and the tiles of sums that sweep over them.

use std::ops::Range;

use super::sums::{self, Entries, Finish};
use super::{Kernel, MAX_DEPTH, STRIP_ROWS, Strip, StripRow, Target, WIDE_STRIP_ROWS, pieces, unrolled};
use crate::matrix::View;
use crate::word::Isa;
use crate::word::simd::{Vector, Vectorized};

/// Vectors across a tile. With 8 rows of 3 or 6 rows of 2, its sums fill three quarters of the registers, and leave the
/// compiler one to spare.
const fn tile_vectors(registers: usize) -> usize {
    if registers >= 32 { 3 } else { 2 }
}

/// The arithmetic of such a kernel. The methods on vectors must be `#[inline(always)]`.
pub trait Tiled: Copy + Send + Sync {
    fn isa(&self) -> Isa;
    fn entries(&self) -> Entries;
    fn most_terms(&self) -> usize;
    /// Entries of a factor, in the form that is multiplied.
    fn load<V: Vector>(&self, words: &[u64]) -> V;
    /// One or two.
    fn limbs(&self) -> usize {
        1
    }
    /// The limbs of what was loaded from the right factor, high first.
    #[inline(always)]
    fn split<V: Vector>(&self, loaded: V) -> [V; 2] {
        [loaded; 2]
    }
    /// The sums of some rows and a panel, as doubles for [`Finish`].
    fn sums<V: Vector, const ROWS: usize, const VECTORS: usize>(
        &self,
        left: &[StripRow],
        panel: &[u64],
        depth: usize,
    ) -> [[V; VECTORS]; ROWS];
}

impl<T: Tiled> Kernel for T {
    fn depth(&self) -> usize {
        self.most_terms()
    }

    fn strip_rows(&self) -> usize {
        if self.isa().lanes_and_registers().1 >= 32 { STRIP_ROWS } else { WIDE_STRIP_ROWS }
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        self.limbs() * depth * cols.next_multiple_of(self.isa().lanes_and_registers().0)
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        self.isa().run(Pack { kernel: *self, right, packed });
    }

    fn sweep(&self, left: View<'_, u64>, mut packed: &[u64], mut target: Target<'_, '_>, strip: &mut Strip) {
        let (isa, (strip, sums)) = (self.isa(), strip.split_at_mut(WIDE_STRIP_ROWS));
        isa.run(Load { kernel: *self, left, strip });
        for cols in pieces(target.cols.clone(), sums::COLS) {
            let (strip, depth, packed) = (&strip[..left.rows], left.cols, &mut packed);
            isa.run(Panels {
                kernel: *self,
                strip,
                depth,
                packed,
                cols: &cols,
                sums,
                fetched: Some(&target),
            });
            isa.run(Finish { entries: self.entries(), sums, target: &mut target, cols });
        }
    }
}

/// Lays a block out as panels one tile wide. A panel holds its high limbs row by row, then its low ones.
struct Pack<'a, T> {
    kernel: T,
    right: View<'a, u64>,
    packed: &'a mut [u64],
}

impl<T: Tiled> Vectorized for Pack<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        for k in 0..self.right.rows {
            pack_row::<V>(&self.kernel, self.right.row(k), k, self.right.rows, self.packed);
        }
    }
}

/// Places row k of a block that has `depth` rows.
#[inline(always)]
pub fn pack_row<V: Vector>(kernel: &impl Tiled, row: &[u64], k: usize, depth: usize, packed: &mut [u64]) {
    let tile = tile_vectors(V::REGISTERS) * V::LANES;
    for (p, entries) in row.chunks(tile).enumerate() {
        let panel = &mut packed[p * kernel.limbs() * depth * tile..];
        let width = entries.len().next_multiple_of(V::LANES);
        for (v, entries) in entries.chunks(V::LANES).enumerate() {
            let (loaded, at) = (kernel.load::<V>(entries), k * width + v * V::LANES);
            if kernel.limbs() == 1 {
                loaded.store(&mut panel[at..][..V::LANES]);
            } else {
                let [high, low] = kernel.split(loaded);
                high.store(&mut panel[at..][..V::LANES]);
                low.store(&mut panel[at + depth * width..][..V::LANES]);
            }
        }
    }
}

/// Fills a strip from the left factor.
struct Load<'a, T> {
    kernel: T,
    left: View<'a, u64>,
    strip: &'a mut [StripRow],
}

impl<T: Tiled> Vectorized for Load<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { kernel, left, strip } = self;
        for (i, room) in strip.iter_mut().enumerate().take(left.rows) {
            let mut whole = left.row(i).chunks_exact(V::LANES);
            for (entries, room) in (&mut whole).zip(room.chunks_exact_mut(V::LANES)) {
                kernel.load::<V>(entries).store(room);
            }
            if !whole.remainder().is_empty() {
                kernel.load::<V>(whole.remainder()).store(&mut room[left.cols / V::LANES * V::LANES..]);
            }
        }
    }
}

/// Multiplies a strip by the panels of at most [`sums::COLS`] columns, which it takes off the front of `packed`.
pub struct Panels<'a, 'p, 't, 'r, T> {
    pub kernel: T,
    pub strip: &'a [StripRow],
    pub depth: usize,
    pub packed: &'a mut &'p [u64],
    pub cols: &'a Range<usize>,
    pub sums: &'a mut [StripRow],
    /// The target to fetch meanwhile.
    pub fetched: Option<&'a Target<'t, 'r>>,
}

impl<T: Tiled> Vectorized for Panels<'_, '_, '_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { kernel, strip, depth, packed, cols, sums, fetched } = self;
        let tile_cols = tile_vectors(V::REGISTERS) * V::LANES;
        let panels = cols.len().div_ceil(tile_cols);
        for p in 0..panels {
            if let Some(target) = fetched {
                target.prefetch(cols, p, panels, V::prefetch);
            }
            let (col, vectors) =
                (p * tile_cols, (cols.len() - p * tile_cols).min(tile_cols).div_ceil(V::LANES));
            let panel = packed
                .split_off(..kernel.limbs() * depth * vectors * V::LANES)
                .expect("a panel for each tile");
            let tile = Tile { kernel: &kernel, depth, panel, col, vectors };
            // The panel stays in the first-level cache while each few rows meet it.
            let mut row = 0;
            while row < strip.len() {
                let (strip, sums) = (&strip[row..], &mut sums[row..]);
                row += match strip.len() {
                    8.. if const { V::REGISTERS >= 32 } => tile.rows::<V, 8>(strip, sums),
                    6 | 7 | 9.. if const { V::REGISTERS < 32 } => tile.rows::<V, 6>(strip, sums),
                    4.. => tile.rows::<V, 4>(strip, sums),
                    2.. => tile.rows::<V, 2>(strip, sums),
                    _ => tile.rows::<V, 1>(strip, sums),
                };
            }
        }
    }
}

struct Tile<'a, T> {
    kernel: &'a T,
    depth: usize,
    panel: &'a [u64],
    /// Where its sums go, and how many vectors wide it is.
    col: usize,
    vectors: usize,
}

impl<T: Tiled> Tile<'_, T> {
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
        let sums =
            self.kernel.sums::<V, ROWS, VECTORS>(&strip[..ROWS], self.panel, self.depth.min(MAX_DEPTH));
        let (out, col) = (&mut out[..ROWS], self.col.min(sums::COLS));
        unrolled!(i < ROWS, v < VECTORS, sums[i][v].store(&mut out[i][col + v * V::LANES..][..V::LANES]));
    }
}
