//! The inverse of an integer matrix from fewer primes than Hadamard's bound asks, where the inverse is much
//! smaller than the adjugate, as for Hilbert's matrix. A guess is accepted only with a proof.

use num_bigint::BigInt;
use num_traits::One;

use super::bounds::Lengths;
use super::{Job, Method, multimodular};
use crate::control::note_route;
use crate::matrix::{Matrix, View};
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::number::{modulo, mul, reconstruct_denominator};
use crate::ring::Modulo;
use crate::word::product::product;
use crate::word::{Modulus, Random, rows};

/// The primes of the first attempt. Each later one has twice as many.
const FIRST_PRIMES: usize = 8;
/// Random rows, and columns, whose products with the inverse reveal its denominator.
const PROBES: usize = 4;

/// X and d with A X = d I: the adjugate and the determinant, unless smaller ones are proven first. `None` if
/// there are not enough primes.
pub fn inverse(a: &Matrix<BigInt>) -> Option<(Matrix<BigInt>, BigInt)> {
    let primes = primes_for(Lengths::of(a).answer_bits(Job::Adjugate), |_| true)?;
    let (entries, mut images) = (Splitter::new(a.entries()), Vec::new());
    loop {
        let count = Some(FIRST_PRIMES.max(2 * images.len()))
            .filter(|count| 2 * count <= primes.len())
            .unwrap_or(primes.len());
        images.extend(multimodular::images(
            Job::Adjugate,
            Method::Auto,
            a.rows(),
            &entries,
            &primes[images.len()..count],
        ));
        if count == primes.len() {
            return Some(Job::split_adjugate(Recombiner::new(&primes).integers(&images)));
        }
        if let Some(found) = attempt(a, &primes, &images) {
            note_route("a certified early inverse");
            return Some(found);
        }
    }
}

fn attempt(a: &Matrix<BigInt>, primes: &[Modulus], images: &[Vec<u64>]) -> Option<(Matrix<BigInt>, BigInt)> {
    let n = a.rows();
    let invertible = |(p, image): (&Modulus, &Vec<u64>)| Some((*p, p.inverse(image[n * n])?));
    let usable: Vec<_> = primes
        .iter()
        .zip(images)
        .filter_map(|pair| invertible(pair).map(|(p, scale)| (p, &pair.1[..n * n], scale)))
        .collect();
    let primes: Vec<_> = usable.iter().map(|image| image.0).collect();
    let recombiner = (!primes.is_empty()).then(|| Recombiner::new(&primes))?;
    let m = recombiner.modulus();

    let mut random = Random::new(images.len() as u64);
    let [left, right] =
        [(PROBES, n), (n, PROBES)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| random.below(256)));
    let probe = |&(p, adjugate, scale): &(Modulus, &[u64], u64)| {
        let mut values =
            product(&p, product(&p, left.view(), View::dense(adjugate, n, n)).view(), right.view())
                .into_entries();
        rows::scale(&p, &mut values, scale);
        values
    };
    let (half, mut denominator) = (m.bits() / 2, BigInt::one());
    for value in recombiner.integers(&usable.iter().map(probe).collect::<Vec<_>>()) {
        denominator *= reconstruct_denominator(&modulo(&mul(&value, &denominator), m), m, half);
        // A residue that is no small fraction gives a denominator of about half the bits.
        if denominator.bits() == 0 || denominator.bits() + 20 > half {
            return None;
        }
    }

    let scaled = |&(p, adjugate, scale): &(Modulus, &[u64], u64)| {
        let mut entries = adjugate.to_vec();
        rows::scale(&p, &mut entries, p.mul(scale, Modulo(p).reduce(&denominator)));
        entries
    };
    let x = Matrix::new(n, n, recombiner.integers(&usable.iter().map(scaled).collect::<Vec<_>>()));
    // A X = d I holds modulo m. If both sides are below m / 2, it holds outright.
    let bits = |a: &Matrix<BigInt>| a.entries().iter().map(BigInt::bits).max().unwrap_or(0);
    (bits(a) + bits(&x) + u64::from(n.ilog2()) + 3 < m.bits()).then_some((x, denominator))
}
