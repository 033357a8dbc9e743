//! The kernel for large products modulo more than 2^32, on wide vectors: five products of doubles, after Toom and Cook.
//!
//! A residue's three balanced limbs are the coefficients of a quadratic. The product of two is a quartic, which its values at
//! 0, 1, -1, 2 and infinity determine. So does a sum of such products.

use std::ops::Range;

use super::doubles::Doubles;
use super::tiles::{Panels, pack_row};
use super::{
    BLOCK_WORDS, COLUMN_GRAIN, Kernel, Strip, StripRow, Target, WIDE_STRIP_ROWS, Write, pieces, sums,
};
use crate::matrix::View;
use crate::word::simd::{Vector, Vectorized, nearest, word};
use crate::word::{Isa, Modulus};

pub const POINTS: usize = 5;
/// The rows, terms and columns that repay taking each entry to so many values, and back.
pub const LEAST_SIZE: usize = 40;

/// The rows of a strip, or of its sums, at each point.
type AtPoints = [[StripRow; WIDE_STRIP_ROWS]; POINTS];

#[derive(Clone, Copy)]
pub struct Toom {
    modulus: Modulus,
    limb_bits: u32,
    /// The powers of the radix, as balanced residues, and those over the modulus.
    weights: [i64; POINTS],
    shares: [f64; POINTS],
    depth: usize,
}

impl Toom {
    pub fn modulo(modulus: &Modulus) -> Option<Self> {
        let m = Some(modulus.value()).filter(|&m| m > 1 << 32)?;
        let limb_bits = modulus.bits().div_ceil(3);
        let (low, top) = (1u64 << (limb_bits - 1), (m >> (2 * limb_bits + 1)) + 1);
        let exact_terms = (1 << 53) / (3 * low + 4 * top).pow(2);
        let weight = |power: usize| modulus.balanced(modulus.pow(1 << limb_bits, power as u64));
        let depth = (exact_terms as usize).min(BLOCK_WORDS / (POINTS * COLUMN_GRAIN));
        let weights = std::array::from_fn(weight);
        Some(Self {
            modulus: *modulus,
            limb_bits,
            weights,
            shares: weights.map(|weight| weight as f64 / m as f64),
            depth,
        })
    }

    fn isa(&self) -> Isa {
        self.modulus.isa()
    }

    /// It takes doubles as they are, and these are small enough for it not to round.
    fn tiles(&self) -> Doubles {
        Doubles::rounded(self.isa())
    }

    /// The values of each residue's quadratic, as doubles. The compiler turns this into vector instructions.
    #[inline(always)]
    fn evaluate(&self, residues: &[u64], [zero, one, minus_one, two, infinity]: [&mut StripRow; POINTS]) {
        /// A word below 2^52 becomes a double in the low bits of this one.
        const FRAME: f64 = (1u64 << 52) as f64;
        const SIGN: u64 = 1 << 63;
        let (m, bits) = (self.modulus.value(), self.limb_bits);
        let (mask, half) = ((1u64 << bits) - 1, 1u64 << (bits - 1));
        // With this added, each limb is a field of bits, less a constant.
        let bias = half + (half << bits);
        let (low_frame, top_frame) = (FRAME + half as f64, FRAME + (SIGN >> (2 * bits)) as f64);
        for (k, &residue) in residues.iter().enumerate().take(zero.len()) {
            let balanced = residue.wrapping_sub(if residue > m / 2 - bias { m } else { 0 });
            let fields = balanced.wrapping_add(bias + SIGN);
            let low = f64::from_bits(FRAME.to_bits() | fields & mask) - low_frame;
            let middle = f64::from_bits(FRAME.to_bits() | fields >> bits & mask) - low_frame;
            let top = f64::from_bits(FRAME.to_bits() | fields >> (2 * bits)) - top_frame;
            zero[k] = low.to_bits();
            one[k] = (low + top + middle).to_bits();
            minus_one[k] = (low + top - middle).to_bits();
            two[k] = (low + 2.0 * middle + 4.0 * top).to_bits();
            infinity[k] = top.to_bits();
        }
    }

    /// The residue of the quartic with these values. Like `evaluate`, it is plain enough for vector instructions.
    #[inline(always)]
    fn interpolate(&self, [c0, one, minus_one, two, c4]: [f64; POINTS]) -> u64 {
        let even = 0.5 * (one + minus_one);
        let (odd, c2) = (one - even, even - c0 - c4);
        let odd_at_two = two - c0 - 4.0 * c2 - 16.0 * c4;
        let c3 = nearest((0.5 * odd_at_two - odd) * (1.0 / 3.0));
        let (c1, bits, m) = (odd - c3, self.limb_bits, self.modulus.value());

        // Only c3 and c4 have shares near a half. Together they are below 2^49, so seven roundings are off by under a quarter.
        let shares = self.shares;
        let ratio = (c0 * shares[0] + c1 * shares[1] + c2 * shares[2]) + (c3 * shares[3] + c4 * shares[4]);
        let quotient = nearest(ratio);
        let rest = word(c0)
            .wrapping_add(word(c1) << bits)
            .wrapping_add(word(c2) << (2 * bits))
            .wrapping_add(word(c3).wrapping_mul(self.weights[3] as u64))
            .wrapping_add(word(c4).wrapping_mul(self.weights[4] as u64))
            .wrapping_sub(word(quotient).wrapping_mul(m));
        // Near zero the word tells the sign, and elsewhere the estimate does.
        let is_negative = if (ratio - quotient).abs() < 0.25 { (rest as i64) < 0 } else { ratio < quotient };
        rest.wrapping_add(if is_negative { m } else { 0 })
    }
}

impl Kernel for Toom {
    fn depth(&self) -> usize {
        self.depth
    }

    fn strip_rows(&self) -> usize {
        self.tiles().strip_rows()
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        POINTS * self.tiles().packed_len(depth, cols)
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        self.isa().run(Pack { toom: *self, right, packed });
    }

    fn sweep(&self, left: View<'_, u64>, mut packed: &[u64], mut target: Target<'_, '_>, strip: &mut Strip) {
        let [strips, sums] = strip.as_chunks_mut().0.as_chunks_mut().0 else { unreachable!("room for both") };
        self.isa().run(Evaluate { toom: *self, left, strips });
        for cols in pieces(target.cols.clone(), sums::COLS) {
            for (point, (strip, sums)) in strips.iter().zip(&mut *sums).enumerate() {
                self.isa().run(Panels {
                    kernel: self.tiles(),
                    strip: &strip[..left.rows],
                    depth: left.cols,
                    packed: &mut packed,
                    cols: &cols,
                    sums,
                    fetched: (point == POINTS - 1).then_some(&target),
                });
            }
            self.isa().run(Interpolate { toom: *self, sums, target: &mut target, cols });
        }
    }
}

/// Each [`sums::COLS`] columns have their panels at one point, then at the next.
struct Pack<'a> {
    toom: Toom,
    right: View<'a, u64>,
    packed: &'a mut [u64],
}

impl Vectorized for Pack<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { toom, right, mut packed } = self;
        let mut values = [[0; size_of::<StripRow>() / size_of::<u64>()]; POINTS];
        for cols in pieces(0..right.cols, sums::COLS) {
            let len = right.rows * cols.len().next_multiple_of(V::LANES);
            let room = packed.split_off_mut(..POINTS * len).expect("room for every point");
            for k in 0..right.rows {
                toom.evaluate(&right.row(k)[cols.clone()], values.each_mut());
                for (values, room) in values.iter().zip(room.chunks_exact_mut(len)) {
                    pack_row::<V>(&toom.tiles(), &values[..cols.len()], k, right.rows, room);
                }
            }
        }
    }
}

struct Evaluate<'a> {
    toom: Toom,
    left: View<'a, u64>,
    strips: &'a mut AtPoints,
}

impl Vectorized for Evaluate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let [a, b, c, d, e] = self.strips;
        for i in 0..self.left.rows {
            self.toom.evaluate(self.left.row(i), [&mut a[i], &mut b[i], &mut c[i], &mut d[i], &mut e[i]]);
        }
    }
}

struct Interpolate<'a, 'b, 'c> {
    toom: Toom,
    sums: &'a AtPoints,
    target: &'a mut Target<'b, 'c>,
    cols: Range<usize>,
}

impl Vectorized for Interpolate<'_, '_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { toom, sums, target, cols } = self;
        let ([a, b, c, d, e], is_added) = (sums, target.write == Write::Add);
        for (i, row) in target.rows.iter_mut().enumerate() {
            let (out, [a, b, c, d, e]) = (&mut row[cols.clone()], [&a[i], &b[i], &c[i], &d[i], &e[i]]);
            for j in 0..out.len().min(sums::COLS) {
                let residue = toom.interpolate([a[j], b[j], c[j], d[j], e[j]].map(f64::from_bits));
                out[j] = toom.modulus.add(if is_added { out[j] } else { 0 }, residue);
            }
        }
    }
}
