//! The rank of a sparse matrix, by elimination on its small entries. Nothing is rounded or reduced, so these pivots
//! need no certificate.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::size::most_bits;
use crate::engine::fields::lists::{Lists, Taken};
use crate::matrix::Matrix;
use crate::number::{div, gcd, mul};
use crate::ring::Integers;

/// A pivot may change at most one entry in this many, as a step on big integers is that much dearer than on residues.
const FILL_SHARE: usize = 512;
/// The longest pivot that may change other entries.
const PIVOT_BITS: u64 = 16;
/// If entries gain more bits than this, the rest is harder to certify than the whole.
const MOST_GROWTH: u64 = 64;

/// A number of pivots, and a matrix whose rank is the remainder. `None` if the matrix is dense, or its entries grow.
pub fn thinned(a: &Matrix<BigInt>) -> Option<(usize, Matrix<BigInt>)> {
    let mut lists = Lists::if_sparse(&Integers, a)?;
    let own_bits = (0..a.rows()).flat_map(|i| lists.row(i)).map(|entry| entry.1.bits()).max().unwrap_or(0);
    let weight = |entry: &BigInt, fill| match entry.bits() {
        _ if fill == 0 => Some(1),
        bits => (bits <= PIVOT_BITS).then_some(bits as usize),
    };
    let mut pivots = 0;
    while let Some(place) = lists.best(lists.area() / FILL_SHARE, &weight) {
        let Taken { pivot, row, column } = lists.take(place);
        pivots += 1;
        for (i, cleared) in column.iter().filter(|_| !row.is_empty()) {
            lists.combine(*i, &row, |own, other| {
                let scaled = own.map_or(BigInt::ZERO, |own| mul(&pivot, &own));
                let sum = if let Some(other) = other { scaled - mul(cleared, other) } else { scaled };
                Some(sum).filter(|sum| !sum.is_zero())
            });
            if !pivot.magnitude().is_one() {
                let content =
                    lists.row(*i).iter().fold(BigInt::ZERO, |content, entry| gcd(&content, &entry.1));
                lists.combine(*i, &[], |own, _| Some(div(&own?, &content)));
            }
        }
    }
    lists.drop_zeros();
    let rest = lists.rest(BigInt::ZERO);
    (most_bits(&rest) <= own_bits + MOST_GROWTH).then_some((pivots, rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fields::elimination::forward;
    use crate::ring::Modulo;
    use crate::word::Random;

    #[test]
    fn agrees_with_elimination_modulo_a_large_prime() {
        let (ring, mut random) = (Modulo::new((1 << 61) - 1).unwrap(), Random::new(49));
        let mut answered = 0;
        for round in 0..100 {
            let a = Matrix::from_fn(90 + round % 11, 88 + round % 13, |_, _| {
                if random.below(30) == 0 { BigInt::from(random.below(7)) - 3 } else { BigInt::zero() }
            });
            let Some((pivots, rest)) = thinned(&a) else { continue };
            let rank = |a: &Matrix<BigInt>| forward(&ring, a.map(|entry| ring.reduce(entry))).rank;
            assert_eq!(pivots + rank(&rest), rank(&a));
            answered += usize::from(pivots > 0);
        }
        assert!(answered > 50);
    }
}
