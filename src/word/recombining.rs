//! The explicit Chinese remainder theorem, for many integers side by side: a column for each.
//!
//! With M the product of the primes, and y_i the residue over M / p_i modulo p_i, an integer is the sum of y_i M / p_i, less the
//! nearest multiple of M. The loops here are plain enough for the compiler to find the vector instructions.

use super::simd::{Vector, Vectorized, nearest, word};
use super::{Isa, Modulus};
use crate::matrix::Matrix;

/// A limb times a residue is well within the exact product's 42 bits, and limbs do not straddle words.
pub const LIMB_BITS: usize = 16;

/// How a residue is stored. Half a word holds it, which pays where the residues outgrow the cache.
pub trait Word: Copy + Into<u64> + Sync {}

impl Word for u32 {}
impl Word for u64 {}

/// A row of balanced y_i for each prime, whose weight is one over M / p_i, and a last row for the multiples of M.
pub fn factors<W: Word>(isa: Isa, primes: &[Modulus], weights: &[u64], residues: &[&[W]]) -> Matrix<u64> {
    isa.run(Factors { primes, weights, residues })
}

struct Factors<'a, W> {
    primes: &'a [Modulus],
    weights: &'a [u64],
    residues: &'a [&'a [W]],
}

impl<W: Word> Vectorized for Factors<'_, W> {
    type Output = Matrix<u64>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Matrix<u64> {
        let (count, len) = (self.primes.len(), self.residues[0].len());
        let (mut factors, mut multiples) = (Matrix::filled(count + 1, len, 0), vec![0.0; len]);
        for i in 0..count {
            let (p, weight) = (self.primes[i].value() as f64, self.weights[i] as f64);
            let (row, residues, reciprocal) =
                (&mut factors.row_mut(i)[..len], &self.residues[i][..len], 1.0 / p);
            for j in 0..len {
                let product = f64::from(residues[j].into() as i32) * weight;
                let factor = product - nearest(product * reciprocal) * p;
                row[j] = word(factor);
                multiples[j] += factor * reciprocal;
            }
        }
        for (entry, &multiple) in factors.row_mut(count).iter_mut().zip(&multiples) {
            *entry = word(multiple);
        }
        factors
    }
}

/// From an even number of rows of signed, oversized limbs, enough to hold each magnitude: its digits of 32 bits, and whether it
/// is negative.
pub fn carried(isa: Isa, limbs: &Matrix<u64>) -> (Matrix<u32>, Vec<bool>) {
    isa.run(Carry(limbs))
}

struct Carry<'a>(&'a Matrix<u64>);

impl Vectorized for Carry<'_> {
    type Output = (Matrix<u32>, Vec<bool>);

    #[inline(always)]
    fn run<V: Vector>(self) -> Self::Output {
        let (count, len) = (self.0.rows() / 2, self.0.cols());
        let (mut digits, mut carries) = (Matrix::filled(count, len, 0u32), vec![0i64; len]);
        for k in 0..count {
            let (low, high, row) =
                (&self.0.row(2 * k)[..len], &self.0.row(2 * k + 1)[..len], &mut digits.row_mut(k)[..len]);
            for j in 0..len {
                // The high limb may have 48 bits, so only its low 16 can be shifted up.
                let sum = carries[j] + low[j] as i64 + ((high[j] & 0xFFFF) << LIMB_BITS) as i64;
                carries[j] = (sum >> 32) + (high[j] as i64 >> LIMB_BITS);
                row[j] = sum as u32;
            }
        }

        // The last carry is 0 or -1, and a negative number is left in two's complement.
        let is_negative: Vec<_> = carries.iter().map(|&carry| carry < 0).collect();
        let mut ones: Vec<_> = is_negative.iter().map(|&is_negative| u32::from(is_negative)).collect();
        for k in 0..count {
            let (row, ones) = (&mut digits.row_mut(k)[..len], &mut ones[..len]);
            for j in 0..len {
                row[j] = (row[j] ^ carries[j] as u32).wrapping_add(ones[j]);
                ones[j] &= u32::from(row[j] == 0);
            }
        }
        (digits, is_negative)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_and_digits_make_up_the_integers() {
        let (primes, whole) = ([11_799_967, 65_521].map(Modulus::new), 11_799_967 * 65_521);
        let cofactors = primes.map(|p| whole / p.value() as i64);
        let weights = [0, 1].map(|i| primes[i].inverse(primes[i].reduce_signed(cofactors[i])).unwrap());
        let integers: Vec<i64> = (0..37).flat_map(|bits| [1 << bits, -1 << bits, 1 - (1 << bits)]).collect();
        let residues = primes.map(|p| Vec::from_iter(integers.iter().map(|&a| p.reduce_signed(a) as u32)));
        for isa in Isa::available() {
            let factors =
                factors(isa, &primes, &weights, &[&residues[0], &residues[1]]).map(|&factor| factor as i64);
            let sum =
                |j| factors[(0, j)] * cofactors[0] + factors[(1, j)] * cofactors[1] - factors[(2, j)] * whole;
            assert!((0..integers.len()).map(sum).eq(integers.iter().copied()));

            let limb = |k: usize, j: usize| [integers[j] - (3 << 40), 3 << 24, 0, 0][k] as u64;
            let (digits, is_negative) = carried(isa, &Matrix::from_fn(4, integers.len(), limb));
            for (j, &a) in integers.iter().enumerate() {
                assert_eq!(
                    (i64::from(digits[(0, j)]) + (i64::from(digits[(1, j)]) << 32), is_negative[j]),
                    (a.abs(), a < 0)
                );
            }
        }
    }
}
