//! Over Z: the answer modulo enough word primes to pass a proven bound, recombined.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::bounds::Lengths;
use super::{Job, Method, Routed, route};
use crate::control::{Task, note_route, parallel, reserve_for};
use crate::matrix::Matrix;
use crate::number::mul;
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::ring::Integers;
use crate::word::Modulus;

/// `None` if there are not enough primes.
pub fn run(job: Job, method: Method, a: &Matrix<BigInt>) -> Option<Vec<BigInt>> {
    let primes = primes_for(Lengths::of(a).answer_bits(job), |_| true)?;
    let images = images(job, method, a.rows(), &Splitter::new(a.entries()), &primes);
    Some(Recombiner::new(&primes).integers(&images))
}

/// The answer modulo each prime.
pub fn images(job: Job, method: Method, n: usize, entries: &Splitter, primes: &[Modulus]) -> Vec<Vec<u64>> {
    // The images, and the integers that they become.
    reserve_for::<[u8; 11]>(primes.len(), job.answer_len(n));
    let work = job.work(n) * if method == Method::Auto { 1.0 } else { 100.0 };
    for_each_group(primes, entries, work, |primes, residues| {
        let batch: Vec<_> = primes.iter().copied().zip(residues.iter().map(Vec::as_slice)).collect();
        route::images(job, method, n, &batch, true)
    })
}

/// Calls `solve` with a few primes at a time and the entries modulo each, and joins the lists that it returns.
/// `work` estimates one prime's share.
pub fn for_each_group<T: Send>(
    primes: &[Modulus],
    entries: &Splitter,
    work: f64,
    solve: impl Fn(&[Modulus], Vec<Vec<u64>>) -> Vec<T> + Sync,
) -> Vec<T> {
    /// From this much work for a prime, reducing the entries is negligible, and an even share matters more.
    const SINGLE_PRIME_WORK: f64 = 5e6;
    note_route("word primes");
    let groups: Vec<_> = primes.chunks(if work > SINGLE_PRIME_WORK { 1 } else { Splitter::GROUP }).collect();
    let task = Task::begin("modulo word primes", primes.len());
    let results = parallel::map(work * primes.len() as f64, groups.len(), |g| {
        let results = solve(groups[g], entries.modulo(groups[g]));
        task.advance(groups[g].len());
        results
    });
    results.into_iter().flatten().collect()
}

/// If a few entries make up most of the bound, takes the largest out. Every answer is affine in each entry, so
/// two small problems replace one that would need all the primes.
pub fn around_huge_entry(job: Job, a: &Matrix<BigInt>) -> Option<Vec<BigInt>> {
    /// Each entry taken out doubles the number of problems.
    const MOST_ENTRIES: usize = 4;
    const LEAST_BITS: u64 = 2000;
    let (at, huge) = a
        .entries()
        .iter()
        .enumerate()
        .max_by_key(|(_, entry)| entry.bits())
        .filter(|(_, huge)| huge.bits() > LEAST_BITS)?;
    // A matrix of entries below this size has a bound well below the huge entry's.
    let modest = huge.bits() / (a.rows() << MOST_ENTRIES) as u64;
    if a.entries().iter().filter(|entry| entry.bits() > modest.max(64)).count() > MOST_ENTRIES {
        return None;
    }
    note_route("linearity in a huge entry");
    let [at_zero, at_one] = [BigInt::zero(), BigInt::one()].map(|value| {
        let mut small = a.clone();
        small.entries_mut()[at] = value;
        Integers.run(job, Method::Auto, &small)
    });
    Some(
        at_zero
            .into_iter()
            .zip(at_one)
            .map(|(constant, at_one)| mul(&(at_one - &constant), huge) + constant)
            .collect(),
    )
}
