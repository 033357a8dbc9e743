//! An integer matrix cut into short limbs, for exact products with rows of words.

use std::hint::select_unpredictable;
use std::iter::successors;

use num_bigint::{BigInt, Sign};

use super::size::most_bits;
use crate::matrix::{Matrix, View};
use crate::word::product::Prepared;
use crate::word::{Modulus, rows};

/// With its sign, a limb suits the 16-bit kernels.
pub const LIMB_BITS: u32 = 15;

/// A sum of so many products of a limb and a residue stays within the 51 bits that vectors reduce.
const MOST_SHORT_SUM: usize = 1 << 13;

pub fn limb_count(bits: u64) -> usize {
    bits.div_ceil(LIMB_BITS.into()).max(1) as usize
}

/// Each row becomes the lowest limbs of its entries, then the next, and so on, as signed words.
pub fn split(a: &Matrix<BigInt>, count: usize) -> Matrix<u64> {
    Matrix::from_parallel_rows(a.rows(), count * a.cols(), &|i, row| {
        for (j, entry) in a.row(i).iter().enumerate() {
            let (mut digits, mut held, mut held_bits) = (entry.iter_u32_digits(), 0u64, 0);
            for k in 0..count {
                if held_bits < LIMB_BITS {
                    held |= u64::from(digits.next().unwrap_or(0)) << held_bits;
                    held_bits += u32::BITS;
                }
                let limb = held & ((1 << LIMB_BITS) - 1);
                row[k * a.cols() + j] =
                    select_unpredictable(entry.sign() == Sign::Minus, limb.wrapping_neg(), limb);
                (held, held_bits) = (held >> LIMB_BITS, held_bits - LIMB_BITS);
            }
        }
    })
}

fn prepared(limbs: View<'_, u64>, has_short_rows: bool) -> Prepared {
    if has_short_rows { Prepared::exact_short(limbs) } else { Prepared::exact(limbs) }
}

/// Integers laid out for reduction by a few primes at a time.
pub struct Reducer {
    /// A row for each limb.
    table: Prepared,
    count: usize,
}

impl Reducer {
    /// Primes that share a pass over the table: the rows of a tile.
    pub const GROUP: usize = 3;

    pub fn new(integers: Vec<BigInt>, has_short_primes: bool) -> Self {
        let row = Matrix::row_vector(integers);
        let count = limb_count(most_bits(&row));
        let limbs = split(&row, count);
        Self { table: prepared(View::dense(limbs.entries(), count, row.cols()), has_short_primes), count }
    }

    /// A row of residues for each prime.
    pub fn modulo(&self, primes: &[Modulus]) -> Matrix<u64> {
        let weights = Matrix::from_row_writer(primes.len(), self.count, |i, out| {
            let p = &primes[i];
            out.extend(successors(Some(1), |weight| Some(p.reduce(weight << LIMB_BITS))).take(self.count));
            balance(p, &mut out[i * self.count..]);
        });
        let mut residues = self.table.product(weights.view());
        for (i, p) in primes.iter().enumerate() {
            if self.count <= MOST_SHORT_SUM {
                rows::reduce(p, residues.row_mut(i));
            } else {
                residues.row_mut(i).iter_mut().for_each(|sum| *sum = p.reduce_signed(*sum as i64));
            }
        }
        residues
    }
}

pub struct Limbs {
    /// Of the longest entry.
    pub bits: u64,
    table: Prepared,
}

impl Limbs {
    /// For rows whose entries are below 2^15 in size if they are short, and else below 2^24.
    pub fn new(a: &Matrix<BigInt>, has_short_rows: bool) -> Self {
        let bits = most_bits(a);
        Self { bits, table: prepared(split(a, limb_count(bits)).view(), has_short_rows) }
    }

    pub fn count(&self) -> usize {
        limb_count(self.bits)
    }

    /// Rows of signed words times the matrix, laid out as by [`split`], but with no carries.
    pub fn times(&self, rows: View<'_, u64>) -> Matrix<u64> {
        self.table.product(rows)
    }
}

/// The residues of `len` integers from their limbs, which may be of up to 50 bits.
pub fn residues(p: &Modulus, limbs: &[u64], len: usize) -> Vec<u64> {
    let mut residues = vec![0u64; len];
    for limbs in limbs.chunks_exact(len).rev() {
        residues
            .iter_mut()
            .zip(limbs)
            .for_each(|(high, &limb)| *high = (*high << LIMB_BITS).wrapping_add(limb));
        rows::reduce(p, &mut residues);
    }
    residues
}

/// Turns residues into the signed words of least size that they stand for.
pub fn balance(p: &Modulus, residues: &mut [u64]) {
    residues.iter_mut().for_each(|entry| *entry = p.balanced(*entry) as u64);
}
