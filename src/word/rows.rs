//! Passes over a row of words, in vectors where the modulus is small enough for doubles.

use super::Modulus;
use super::simd::{Divisor, Vector, Vectorized};

/// Up to here, a double holds the product of a residue and a balanced one.
const MAX_VECTORISED: u64 = 1 << 26;

/// Multiplies residues by a residue.
pub fn scale(modulus: &Modulus, row: &mut [u64], factor: u64) {
    if modulus.value() <= MAX_VECTORISED {
        modulus.isa().run(Scale { modulus: modulus.value() as f64, row, factor: factor as f64 });
    } else {
        row.iter_mut().for_each(|entry| *entry = modulus.mul(*entry, factor));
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
        for words in self.row.chunks_mut(V::LANES) {
            divisor
                .residues(divisor.balance(V::load_integers(words)).mul(V::splat(self.factor)))
                .store(words);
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
            }
        }
    }
}
