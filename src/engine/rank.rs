//! The rank, over fields and their polynomial rings.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::bounds::Lengths;
use super::composite::{self, Residues};
use super::{bareiss, elimination, multimodular};
use crate::control::note_route;
use crate::matrix::Matrix;
use crate::number::remainders::Splitter;
use crate::ring::polynomial::{Polynomial, Polynomials};
use crate::ring::rationals::clear_rows;
use crate::ring::{BigModulo, Modulo, Ring, Units};
use crate::word::{Random, primes};

/// The rank modulo every prime factor of the modulus. `None` if a pivot that is no unit gets in the way, so
/// the answer never rests on the modulus being probably prime.
pub fn of_residues<R: Residues>(ring: &R, a: Matrix<R::Element>) -> Option<usize> {
    if a.rows() == a.cols() && composite::by_dots(ring, a.rows(), || a.clone()).is_some() {
        return Some(a.rows());
    }
    note_route("block elimination");
    let reduced = elimination::forward(ring, a);
    reduced.leftover().entries().iter().all(|entry| ring.is_zero(entry)).then_some(reduced.rank)
}

/// The rank modulo a prime is a lower bound. It is the rank once the next larger minors vanish modulo primes
/// whose product passes their bound.
pub fn of_integers(a: &Matrix<BigInt>) -> usize {
    let ((rows, cols), first) = (a.shape(), Modulo(primes::largest()));
    let (mut rank, mut tried) = (elimination::forward(&first, a.map(|entry| first.reduce(entry))).rank, 1);
    if rank == rows.min(cols) {
        return rank;
    }
    let (entries, lengths) = (Splitter::new(a.entries()), Lengths::of(a));
    let work = rows as f64 * cols as f64 * (rows.min(cols) as f64 + 200.0) / 3.0;
    while rank < rows.min(cols) {
        let bits = lengths.minor_bits(rank + 1);
        let Some(primes) = primes::covering(bits, primes::descending()) else {
            let constants = a.map(|entry| Polynomial::constant(entry.clone()));
            return bareiss::rank(&Polynomials::default(), constants).expect("Q is a field");
        };
        if primes.len() <= tried {
            break;
        }
        let ranks = multimodular::for_each_group(&primes[tried..], &entries, work, |primes, residues| {
            let rank_modulo = |(&p, a)| elimination::forward(&Modulo(p), Matrix::new(rows, cols, a)).rank;
            primes.iter().zip(residues).map(rank_modulo).collect()
        });
        (rank, tried) = (ranks.into_iter().fold(rank, usize::max), primes.len());
    }
    rank
}

pub fn of_fractions(a: &Matrix<BigRational>) -> usize {
    // Full rank modulo one prime is full rank, and spares clearing the denominators.
    let field = Modulo(primes::largest());
    let image = a.try_map(|entry| {
        Ok::<_, ()>(
            field.mul(&field.reduce(entry.numer()), &field.inverse(&field.reduce(entry.denom())).ok_or(())?),
        )
    });
    let rank = image.map(|image| elimination::forward(&field, image).rank);
    rank.ok().filter(|&rank| rank == a.rows().min(a.cols())).unwrap_or_else(|| of_integers(&clear_rows(a).0))
}

/// Over the field of rational functions. `None` as for [`of_residues`].
pub fn of_polynomials(ring: &Polynomials, a: &Matrix<Polynomial>) -> Option<usize> {
    /// A prime, for a quick look at a matrix over Q.
    const PROBE: u64 = (1 << 61) - 1;
    // Full rank at one point is full rank.
    let field = ring.modulus().cloned().or_else(|| BigModulo::new(PROBE.into()))?;
    let (probe, mut random) = (Polynomials::over(Some(field.clone())), Random::new(1));
    let coordinate = |variable| (variable, Polynomial::constant(field.reduce(&random.word().into())));
    let point = Polynomial::degrees(a.entries()).into_keys().map(coordinate).collect();
    let at_point = a.try_map(|entry| {
        probe
            .image(entry)
            .map(|entry| probe.substitute(&entry, &point).constant_term().to_integer())
            .map_err(drop)
    });
    let full = a.rows().min(a.cols());
    if at_point.is_ok_and(|at_point| of_residues(&field, at_point) == Some(full)) {
        return Some(full);
    }
    note_route("fraction-free elimination");
    bareiss::rank(ring, a.clone())
}
