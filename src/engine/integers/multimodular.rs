//! Over Z: the answer modulo enough word primes to pass a proven bound, recombined.

use num_bigint::BigInt;

use super::bounds::Lengths;
use super::size::Size;
use crate::control::{Task, note_route, parallel, reserve_for};
use crate::engine::estimate::VECTOR_PRODUCT;
use crate::engine::fields::lists::sparse_places;
use crate::engine::residues::{self, Plan};
use crate::engine::{Algorithm, Job};
use crate::matrix::Matrix;
use crate::number::remainders::{Recombiner, Splitter, primes_for, recombining_time};
use crate::ring::{Integers, Modulo};
use crate::word::{Modulus, primes};

/// The time for `count` primes, without recombining.
pub fn images_time(job: Job, size: &Size, count: f64) -> f64 {
    /// Reducing an entry takes this long, and a multiply-add for each limb of this many bits.
    const ENTRY_TIME: f64 = 1.5;
    const LIMB_BITS: f64 = 12.0;
    let reducing = (size.n * size.n) as f64 * (ENTRY_TIME + size.mean_bits / LIMB_BITS * VECTOR_PRODUCT);
    count * (reducing + residues::image_time(job, Algorithm::Auto, size.n))
}

pub fn time(job: Job, size: &Size) -> f64 {
    /// The bound, and the tables of limbs.
    const SETUP: f64 = 1500.0;
    let count = primes::count_for(size.det_bits);
    SETUP + images_time(job, size, count) + recombining_time(count, job.answer_len(size.n) as f64)
}

/// `None` if there are not enough primes.
pub fn run(job: Job, method: Algorithm, a: &Matrix<BigInt>) -> Option<Vec<BigInt>> {
    let primes = primes_for(Lengths::of(a).answer_bits(job), |_| true)?;
    let images = images(job, method, a.rows(), &Splitter::new(a.entries()), &primes);
    Some(Recombiner::new(&primes).integers(&images))
}

/// The pivots for a sparse matrix, from its first image.
pub fn plan(a: &Matrix<BigInt>) -> Option<Plan> {
    let (places, field) = (sparse_places(&Integers, a)?, Modulo(primes::largest()));
    let values: Vec<_> = places.iter().map(|&at| field.reduce(&a.entries()[at])).collect();
    Some(Plan::new(a.rows(), places, field.0, &values))
}

/// The determinant by a plan. `None` if there are not enough primes.
pub fn sparse_det(a: &Matrix<BigInt>, plan: &Plan) -> Option<Vec<BigInt>> {
    let primes = primes_for(Lengths::of(a).answer_bits(Job::Det), |_| true)?;
    let values = Splitter::new(&plan.places.iter().map(|&at| a.entries()[at].clone()).collect::<Vec<_>>());
    let images = in_groups(&primes, Splitter::GROUP, &values, plan.work(), &|primes, reduced| {
        plan.dets(&batch(primes, &reduced))
    });
    Some(Recombiner::new(&primes).integers(&images))
}

fn batch<'a>(primes: &[Modulus], reduced: &'a [Vec<u64>]) -> Vec<(Modulus, &'a [u64])> {
    primes.iter().copied().zip(reduced.iter().map(Vec::as_slice)).collect()
}

/// The answer modulo each prime.
pub fn images(
    job: Job,
    method: Algorithm,
    n: usize,
    entries: &Splitter,
    primes: &[Modulus],
) -> Vec<Vec<u64>> {
    // The images, and the integers that they become.
    reserve_for::<[u8; 11]>(primes.len(), job.answer_len(n));
    let work = job.work(n) * if method == Algorithm::Auto { 1.0 } else { 100.0 };
    for_each_group(primes, entries, work, |primes, reduced| {
        residues::images(job, method, n, &batch(primes, &reduced))
    })
}

/// The characteristic polynomial modulo each prime, of a matrix that is known to have repeated eigenvalues.
pub fn charpolys_by_chains(n: usize, entries: &Splitter, primes: &[Modulus]) -> Vec<Vec<u64>> {
    for_each_group(primes, entries, Job::Charpoly.work(n), |primes, reduced| {
        let image = |(&p, a)| residues::charpoly_by_chains(p, &Matrix::new(n, n, a));
        primes.iter().zip(reduced).map(image).collect()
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
    in_groups(primes, if work > SINGLE_PRIME_WORK { 1 } else { Splitter::GROUP }, entries, work, &solve)
}

type Solve<'a, T> = dyn Fn(&[Modulus], Vec<Vec<u64>>) -> Vec<T> + Sync + 'a;

fn in_groups<T: Send>(
    primes: &[Modulus],
    group: usize,
    entries: &Splitter,
    work: f64,
    solve: &Solve<'_, T>,
) -> Vec<T> {
    note_route("word primes");
    let groups: Vec<_> = primes.chunks(group).collect();
    let task = Task::begin("modulo word primes", primes.len());
    let results = parallel::map(work * primes.len() as f64, groups.len(), |g| {
        let results = solve(groups[g], entries.modulo(groups[g]));
        task.advance(groups[g].len());
        results
    });
    results.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free::berkowitz;
    use crate::ring::testing::awkward_matrices;
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        for a in awkward_matrices(&mut Random::new(23), 11, 200) {
            for job in Job::ALL {
                assert_eq!(run(job, Algorithm::Auto, &a), Some(berkowitz::run(&Integers, job, &a)));
            }
        }
    }

    /// A Hadamard matrix attains the bound, so a bound that is short by a bit shows.
    #[test]
    fn hadamard_matrices_attain_the_bound() {
        for (log, scale) in (2..=6u32).flat_map(|log| (1..12).map(move |scale| (log, scale))) {
            let n = 1usize << log;
            let a = Matrix::from_fn(n, n, |i, j| {
                BigInt::from(if (i & j).count_ones() % 2 == 0 { scale } else { -scale })
            });
            assert_eq!(
                run(Job::Det, Algorithm::Auto, &a),
                Some(vec![BigInt::from(n * scale as usize * scale as usize).pow(n as u32 / 2)])
            );
        }
    }
}
