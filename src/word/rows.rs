//! Passes over a row of words, in vectors where the modulus is small enough for doubles.

use super::Modulus;
use super::simd::{Divisor, Vector, Vectorized};

/// Up to here, a double holds the product of a residue and a balanced one.
const MAX_VECTORISED: u64 = 1 << 26;

/// A shorter row does not repay setting up the vectors.
const LEAST_VECTORISED: usize = 8;

/// Multiplies residues by a residue.
pub fn scale(modulus: &Modulus, row: &mut [u64], factor: u64) {
    if modulus.value() <= MAX_VECTORISED {
        modulus.isa().run(Scale { modulus: modulus.value() as f64, row, factor: factor as f64 });
    } else {
        row.iter_mut().for_each(|entry| *entry = modulus.mul(*entry, factor));
    }
}

/// row += factor * other.
#[inline]
pub fn add_multiple(modulus: &Modulus, row: &mut [u64], factor: u64, other: &[u64]) {
    let len = row.len().min(other.len());
    if len >= LEAST_VECTORISED && modulus.value() <= MAX_VECTORISED {
        let scale = Scale { modulus: modulus.value() as f64, row: &mut row[..len], factor: factor as f64 };
        modulus.isa().run(AddMultiple(scale, &other[..len]));
    } else {
        row.iter_mut().zip(other).for_each(|(entry, &other)| *entry = modulus.mul_add(factor, other, *entry));
    }
}

/// Reduces signed words that are below 2^51 in size.
pub fn reduce(modulus: &Modulus, row: &mut [u64]) {
    if modulus.value() <= MAX_VECTORISED {
        scale(modulus, row, 1);
    } else {
        row.iter_mut().for_each(|entry| *entry = modulus.reduce_signed(*entry as i64));
    }
}

struct Scale<'a> {
    modulus: f64,
    row: &'a mut [u64],
    factor: f64,
}

impl Vectorized for Scale<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let divisor = Divisor::new(V::splat(self.modulus), V::splat(1.0 / self.modulus));
        let factor = V::splat(self.factor);
        let mut whole = self.row.chunks_exact_mut(V::LANES);
        for words in &mut whole {
            divisor.residues(divisor.balance(V::load_integers(words)).mul(factor)).store(words);
        }
        // One at a time, since a store under a mask is slow on some processors.
        for word in whole.into_remainder() {
            *word = divisor.residues(divisor.balance(V::splat(*word as i64 as f64)).mul(factor)).first();
        }
    }
}

struct AddMultiple<'a>(Scale<'a>, &'a [u64]);

impl Vectorized for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self(Scale { modulus, row, factor }, other) = self;
        let divisor = Divisor::new(V::splat(modulus), V::splat(1.0 / modulus));
        let factor = divisor.balance(V::splat(factor));
        let (mut whole, mut others) = (row.chunks_exact_mut(V::LANES), other.chunks_exact(V::LANES));
        for (words, other) in (&mut whole).zip(&mut others) {
            divisor.residues(V::load_integers(other).mul_add(factor, V::load_integers(words))).store(words);
        }
        for (word, &other) in whole.into_remainder().iter_mut().zip(others.remainder()) {
            let sum = V::splat(other as i64 as f64).mul_add(factor, V::splat(*word as i64 as f64));
            *word = divisor.residues(sum).first();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Isa;

    #[test]
    fn agrees_with_scalar_arithmetic_at_the_edges() {
        for isa in Isa::available() {
            for m in [2, 3, 26, MAX_VECTORISED - 1, MAX_VECTORISED, MAX_VECTORISED + 1, u64::MAX] {
                let modulus = Modulus::new(m).with_isa(isa);
                let words = [
                    0,
                    1,
                    -1,
                    (1 << 51) - 1,
                    1 - (1 << 51),
                    (m / 2 % (1 << 50)) as i64,
                    (m / 2 % (1 << 50)) as i64 + 1,
                    7,
                    -9,
                ];
                let (mut row, residues) =
                    (words.map(|word| word as u64), words.map(|word| modulus.reduce_signed(word)));
                reduce(&modulus, &mut row);
                assert_eq!(row, residues);
                scale(&modulus, &mut row, m - 1);
                assert_eq!(row, residues.map(|residue| modulus.neg(residue)));
                for factor in [m / 2, m / 2 + 1, m - 1].map(|factor| factor % m) {
                    let mut sums = row;
                    add_multiple(&modulus, &mut sums, factor, &residues);
                    assert_eq!(sums, std::array::from_fn(|j| modulus.mul_add(factor, residues[j], row[j])));
                }
            }
        }
    }
}
