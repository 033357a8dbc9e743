//! The characteristic polynomial over Z of a matrix of rank r. Its larger minors vanish, so only the top r coefficients
//! need primes.

use num_bigint::BigInt;

use super::bounds::Lengths;
use super::multimodular;
use super::size::Size;
use crate::engine::estimate::NEVER;
use crate::engine::{Job, residues};
use crate::matrix::Matrix;
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::ring::Modulo;
use crate::word::primes;

/// For a minimum polynomial of this degree, with the proof of the rank.
pub fn time(a: &Matrix<BigInt>, size: &Size, degree: usize) -> f64 {
    /// Chains and the proof, in the time of an elimination for each prime.
    const ELIMINATIONS: f64 = 4.0;
    let field = Modulo(primes::largest());
    if 2 * degree > size.n {
        return NEVER;
    }
    let rank = residues::rank(&field, &field.reduce_all(a)).unwrap_or(size.n);
    if 2 * rank > size.n {
        return NEVER;
    }
    let bits = (size.det_bits / size.n as f64 + 3.0) * rank as f64;
    multimodular::images_time(Job::Det, size, ELIMINATIONS * primes::count_for(bits))
}

/// Given a proven rank. `None` if there are not enough primes.
pub fn charpoly(a: &Matrix<BigInt>, rank: usize) -> Option<Vec<BigInt>> {
    let primes = primes_for(Lengths::of(a).top_bits(rank), |_| true)?;
    let images = multimodular::charpolys_by_chains(a.rows(), &Splitter::new(a.entries()), &primes);
    Some(Recombiner::new(&primes).integers(&images))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free::berkowitz;
    use crate::ring::testing::signed_integer;
    use crate::ring::{Integers, Ring};
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        let mut random = Random::new(63);
        let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| signed_integer(&mut random, 30));
        for rank in [0, 1, 5, 14] {
            let a = Integers.matrix_product(&draw(14, rank), &draw(rank, 14));
            assert_eq!(charpoly(&a, rank), Some(berkowitz::run(&Integers, Job::Charpoly, &a)));
        }
    }
}
