//! The product of matrices modulo a word: the kernel that every fast route stands on.
//!
//! The right factor is cut into blocks that fit the second-level cache, and each is packed once in the
//! form that the kernel reads. Strips of a few rows of the left factor then sweep over it.

mod doubles;
mod halves;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod scalar;
#[cfg(target_arch = "x86_64")]
mod shorts;
mod sums;
#[cfg(test)]
mod tests;
mod tiles;
mod toom;
#[cfg(target_arch = "x86_64")]
mod vnni;
mod winograd;

use std::cell::Cell;
use std::ops::Range;

use tiles::Tiled;

use super::simd::Aligned;
use super::{Isa, Modulus};
use crate::control::{parallel, poll};
use crate::matrix::{Matrix, View, ViewMut};

/// The most words in a row of a strip, which then fills half the first-level cache.
const MAX_DEPTH: usize = 256;
/// Rows in a strip, and in one for tiles of 3 or 6 rows.
const STRIP_ROWS: usize = 8;
const WIDE_STRIP_ROWS: usize = 12;
/// Blocks are a multiple of this wide, which every kernel's tile divides.
const COLUMN_GRAIN: usize = 48;
/// Words in a packed block: 384 KiB.
const BLOCK_WORDS: usize = 48 * 1024;

/// Reducing and writing a sum takes as long as so many of its terms.
const WRITING_TERMS: usize = 16;

/// The most bits of a term in an exact product, so that a double holds a sum of [`MAX_DEPTH`] with two bits to spare.
pub const EXACT_BITS: u64 = 42;

/// The extra line keeps the rows in different cache sets.
type StripRow = [u64; MAX_DEPTH + 8];
/// Room for a strip in packed form, and after it, for as many rows of sums. Toom's kernel has both for each point.
type Strip = [StripRow; 2 * toom::POINTS * WIDE_STRIP_ROWS];

/// Repeats a statement for each row, up to 8, and each vector, up to 3, of a tile. The compiler keeps an array
/// in registers only if every index into it is a constant, and it does not unroll a loop of this size itself.
macro_rules! unrolled {
    ($i:ident < $rows:expr, $v:ident < $vectors:expr, $body:expr) => {
        unrolled!($i < $rows, unrolled!(@each $v < $vectors, [0 1 2], $body))
    };
    ($i:ident < $rows:expr, $body:expr) => {
        unrolled!(@each $i < $rows, [0 1 2 3 4 5 6 7], $body)
    };
    (@each $index:ident < $count:expr, [$($value:literal)*], $body:expr) => {{
        $(if const { $value < $count } {
            let $index = $value % $count;
            $body;
        })*
    }};
}
use unrolled;

/// Whether a product replaces its destination or is added to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Write {
    Set,
    Add,
}

/// Some rows of the destination, and the columns of them that a block produces.
struct Target<'a, 'b> {
    rows: &'a mut [&'b mut [u64]],
    cols: Range<usize>,
    write: Write,
    /// The strip that comes next, to fetch while this one is multiplied.
    upcoming: View<'a, u64>,
}

trait Kernel: Send + Sync {
    /// The most terms that can be summed without overflow, and that a strip holds.
    fn depth(&self) -> usize;
    fn strip_rows(&self) -> usize {
        STRIP_ROWS
    }
    fn packed_len(&self, depth: usize, cols: usize) -> usize;
    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]);
    /// Multiplies at most a strip of rows by a packed block.
    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, strip: &mut Strip);
}

/// For a product whose rows, terms and columns are all at least `size`.
fn kernel_for(modulus: &Modulus, size: usize) -> Box<dyn Kernel> {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = vnni::Vnni::modulo(modulus) {
        return Box::new(kernel);
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = shorts::Shorts::new(modulus.value(), modulus.isa()) {
        return Box::new(kernel);
    }
    if let Some(kernel) = doubles::Doubles::modulo(modulus) {
        return match halves::Halves::modulo(modulus) {
            Some(halves) if kernel.limbs() > 1 && modulus.isa().is_wide() => Box::new(halves),
            _ => Box::new(kernel),
        };
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = ifma::Ifma::modulo(modulus) {
        return Box::new(kernel);
    }
    if size >= toom::LEAST_SIZE
        && modulus.isa().is_wide()
        && let Some(kernel) = toom::Toom::modulo(modulus)
    {
        return Box::new(kernel);
    }
    if let Some(kernel) = winograd::Winograd::modulo(modulus) {
        return Box::new(kernel);
    }
    Box::new(scalar::Scalar(*modulus))
}

fn short_kernel(isa: Isa) -> Box<dyn Kernel> {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = shorts::Shorts::new(0, isa) {
        return Box::new(kernel);
    }
    Box::new(doubles::Doubles::exact(isa))
}

/// About how many nanoseconds a multiply-add of a large product takes.
pub fn term_time(modulus: &Modulus) -> f64 {
    match modulus.bits() {
        0..=16 => 0.1,
        17..=25 => 0.15,
        26..=30 => 0.2,
        31..=32 => 0.3,
        _ => 0.9,
    }
}

/// c = a b, or c += a b.
pub fn multiply(modulus: &Modulus, c: ViewMut<'_, u64>, write: Write, a: View<'_, u64>, b: View<'_, u64>) {
    drive(&*kernel_for(modulus, a.rows.min(b.rows).min(b.cols)), c, write, a, Right::Plain(b));
}

pub fn product(modulus: &Modulus, a: View<'_, u64>, b: View<'_, u64>) -> Matrix<u64> {
    let mut c = Matrix::filled(a.rows, b.cols, 0);
    multiply(modulus, c.view_mut(), Write::Set, a, b);
    c
}

/// A product over the integers, with words read as signed. Each product of two entries must have at most [`EXACT_BITS`], and
/// each entry of the result below 2^63.
pub fn exact(a: View<'_, u64>, b: View<'_, u64>) -> Matrix<u64> {
    let mut c = Matrix::filled(a.rows, b.cols, 0);
    drive(&doubles::Doubles::exact(Isa::chosen()), c.view_mut(), Write::Set, a, Right::Plain(b));
    c
}

/// A product in floating point. It is rounded, so it may guide a choice, but proves nothing.
pub fn approximate(a: &Matrix<f64>, b: &Matrix<f64>) -> Matrix<f64> {
    let [a, b] = [a, b].map(|factor| factor.map(|entry| entry.to_bits()));
    let mut c = Matrix::filled(a.rows(), b.cols(), 0);
    let kernel = doubles::Doubles::rounded(Isa::chosen());
    drive(&kernel, c.view_mut(), Write::Set, a.view(), Right::Plain(b.view()));
    c.map(|&bits| f64::from_bits(bits))
}

/// A right factor that is packed once, for many products with few rows.
pub struct Prepared {
    kernel: Box<dyn Kernel>,
    blocking: Blocking,
    packed: Aligned,
}

impl Prepared {
    pub fn new(modulus: &Modulus, b: View<'_, u64>) -> Self {
        Self::with_kernel(kernel_for(modulus, 1), b)
    }

    /// For [`exact`] products.
    pub fn exact(b: View<'_, u64>) -> Self {
        Self::with_kernel(Box::new(doubles::Doubles::exact(Isa::chosen())), b)
    }

    /// The same, faster, where the entries of both factors are below 2^15 in size.
    pub fn exact_short(b: View<'_, u64>) -> Self {
        Self::with_kernel(short_kernel(Isa::chosen()), b)
    }

    fn with_kernel(kernel: Box<dyn Kernel>, b: View<'_, u64>) -> Self {
        /// Threads can share a product with few rows only by whole blocks.
        const SHARED_WIDTH: usize = 4 * COLUMN_GRAIN;
        let mut blocking = Blocking::new(&*kernel, b.rows, b.cols);
        if parallel::width((STRIP_ROWS / 2 * b.rows) as f64 * b.cols as f64) > 1 {
            blocking.width = blocking.width.min(SHARED_WIDTH);
        }
        let mut packed = Aligned::default();
        let mut free = packed.sized(blocking.blocks(&*kernel, 0..b.cols).map(|block| block.len).sum());
        for block in blocking.blocks(&*kernel, 0..b.cols) {
            poll();
            let room = free.split_off_mut(..block.len).expect("room for every block");
            kernel.pack(b.block(block.terms, block.cols), room);
        }
        Self { kernel, blocking, packed }
    }

    pub fn multiply(&self, c: ViewMut<'_, u64>, write: Write, a: View<'_, u64>) {
        drive(&*self.kernel, c, write, a, Right::Prepared(self));
    }

    /// a times this matrix.
    pub fn product(&self, a: View<'_, u64>) -> Matrix<u64> {
        let mut c = Matrix::filled(a.rows, self.blocking.cols, 0);
        self.multiply(c.view_mut(), Write::Set, a);
        c
    }
}

#[derive(Clone, Copy)]
enum Right<'a> {
    Plain(View<'a, u64>),
    Prepared(&'a Prepared),
}

/// How a right factor is cut.
#[derive(Clone, Copy)]
struct Blocking {
    terms: usize,
    cols: usize,
    depth: usize,
    width: usize,
}

struct Block {
    terms: Range<usize>,
    cols: Range<usize>,
    len: usize,
}

fn pieces(whole: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(size).map(move |start| start..whole.end.min(start + size))
}

impl Blocking {
    fn new(kernel: &dyn Kernel, terms: usize, cols: usize) -> Self {
        // Blocks of equal depth, as a shallow last one would pay a whole reduction for little work.
        let depth = terms.div_ceil(terms.div_ceil(kernel.depth()).max(1)).max(1);
        let widest = (BLOCK_WORDS / kernel.packed_len(depth, COLUMN_GRAIN)).max(1) * COLUMN_GRAIN;
        // And of equal width, in an even number, so that two threads get equal shares.
        let width = if cols <= widest {
            widest
        } else {
            cols.div_ceil(cols.div_ceil(widest).next_multiple_of(2)).next_multiple_of(COLUMN_GRAIN)
        };
        Self { terms, cols, depth, width }
    }

    fn blocks(self, kernel: &dyn Kernel, cols: Range<usize>) -> impl Iterator<Item = Block> {
        pieces(cols, self.width).flat_map(move |cols| {
            pieces(0..self.terms, self.depth).map(move |terms| Block {
                len: kernel.packed_len(terms.len(), cols.len()),
                terms,
                cols: cols.clone(),
            })
        })
    }
}

/// A rectangle of the destination that one thread computes.
struct Share<'a> {
    left: View<'a, u64>,
    rows: Vec<&'a mut [u64]>,
    cols: Range<usize>,
}

fn drive(kernel: &dyn Kernel, c: ViewMut<'_, u64>, write: Write, a: View<'_, u64>, b: Right<'_>) {
    let blocking = match b {
        Right::Plain(b) => Blocking::new(kernel, b.rows, b.cols),
        Right::Prepared(prepared) => prepared.blocking,
    };
    assert_eq!((c.rows, a.cols, c.cols), (a.rows, blocking.terms, blocking.cols));
    let mut rows = Vec::with_capacity(c.rows);
    rows.extend(c.into_rows());
    if a.cols == 0 && write == Write::Set {
        rows.iter_mut().for_each(|row| row.fill(0));
    }
    if rows.is_empty() || a.cols == 0 {
        return;
    }
    let whole = Share { left: a, rows, cols: 0..blocking.cols };
    // A few rows take as long as a strip, as both wait for the right factor to arrive from memory.
    let work = a.rows.max(STRIP_ROWS / 2) as f64 * (a.cols + WRITING_TERMS) as f64 * blocking.cols as f64;
    let compute = |share: Share<'_>| share.compute(kernel, blocking, write, b);
    match parallel::width(work) {
        1 => compute(whole),
        threads => parallel::for_each(work, whole.split(threads, blocking.width).into_iter(), compute),
    }
}

impl<'a> Share<'a> {
    /// Many shares for each thread, so that none waits long for a slower one. It cuts by columns first, since then no block
    /// is packed twice.
    fn split(mut self, threads: usize, width: usize) -> Vec<Self> {
        const SHARES_EACH: usize = 12;
        /// Rows that repay packing a block again, and that every kernel's strip divides.
        const LEAST_ROWS: usize = 120;
        const ROW_GRAIN: usize = 24;
        let (count, blocks, wanted) =
            (self.rows.len(), self.cols.len().div_ceil(width), SHARES_EACH * threads);
        let bands = wanted.div_ceil(blocks).min(count / LEAST_ROWS).max(threads.div_ceil(blocks));
        let height = count.div_ceil(bands).next_multiple_of(ROW_GRAIN);
        let mut shares = Vec::new();
        for cols in pieces(self.cols.clone(), width * blocks.div_ceil(wanted)) {
            for (band, rows) in pieces(0..count, height).zip(self.rows.chunks_mut(height)) {
                let rows = rows.iter_mut().filter_map(|row| row.split_off_mut(..cols.len())).collect();
                shares.push(Share {
                    left: self.left.block(band, 0..self.left.cols),
                    rows,
                    cols: cols.clone(),
                });
            }
        }
        shares
    }

    fn compute(mut self, kernel: &dyn Kernel, blocking: Blocking, write: Write, b: Right<'_>) {
        thread_local!(static SCRATCH: Cell<Aligned> = Cell::default());
        const STRIP_WORDS: usize = size_of::<Strip>() / size_of::<u64>();
        let mut scratch = SCRATCH.take();
        let (strip, room) = scratch.sized(STRIP_WORDS + BLOCK_WORDS).split_at_mut(STRIP_WORDS);
        let strip: &mut Strip = strip.as_chunks_mut().0.try_into().expect("a strip's worth of words");

        let height = kernel.strip_rows();
        let mut offset = blocking.blocks(kernel, 0..self.cols.start).map(|block| block.len).sum();
        for block in blocking.blocks(kernel, self.cols.clone()) {
            poll();
            let packed = match b {
                Right::Prepared(prepared) => &prepared.packed.words()[offset..][..block.len],
                Right::Plain(b) => {
                    kernel.pack(b.block(block.terms.clone(), block.cols.clone()), &mut room[..block.len]);
                    &room[..block.len]
                }
            };
            offset += block.len;
            let cols = block.cols.start - self.cols.start..block.cols.end - self.cols.start;
            let write = if block.terms.start == 0 { write } else { Write::Add };
            for (range, rows) in pieces(0..self.left.rows, height).zip(self.rows.chunks_mut(height)) {
                let next = range.end..self.left.rows.min(range.end + height);
                let [left, upcoming] = [range, next].map(|rows| self.left.block(rows, block.terms.clone()));
                kernel.sweep(left, packed, Target { rows, cols: cols.clone(), write, upcoming }, strip);
            }
        }
        SCRATCH.set(scratch);
    }
}
