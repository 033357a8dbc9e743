//! Many matrices of one order, modulo word primes: side by side in vector lanes where they fit, and else one by one.

use super::{Plan, composite, run};
use crate::control::note_route;
use crate::engine::{Algorithm, Job};
use crate::matrix::{Matrix, View};
use crate::ring::Modulo;
use crate::word::Modulus;
use crate::word::lanes::{self, Matrices};
use crate::word::product::product;

/// With fewer matrices than this, most lanes of a vector would idle.
const FEWEST_IN_LANES: usize = 3;

/// The answers for many matrices of order n, each modulo its own prime.
pub fn images(job: Job, method: Algorithm, n: usize, batch: &[(Modulus, &[u64])]) -> Vec<Vec<u64>> {
    let alone = |&(prime, entries): &(Modulus, &[u64])| {
        let (field, a) = (Modulo(prime), Matrix::new(n, n, entries.to_vec()));
        if method == Algorithm::Auto && job != Job::Charpoly && prime.value() > 2 && !Plan::may_pay(n) {
            return composite::run(&field, job, a);
        }
        run(&field, job, method, &a).expect("the modulus is a word")
    };
    if !batch.iter().all(|problem| takes_lanes(job, method, n, &problem.0, batch.len())) {
        return batch.iter().map(alone).collect();
    }
    let answers = in_lanes(job, n, Matrices::Listed(batch)).into_iter().zip(batch);
    answers.map(|(answer, problem)| answer.unwrap_or_else(|| alone(problem))).collect()
}

/// The same for the rows of `weights` times `table`, modulo one prime. `None` unless vector lanes can find those as they go.
pub fn images_of_sums(
    job: Job,
    method: Algorithm,
    n: usize,
    prime: Modulus,
    weights: &dyn Fn() -> Matrix<u64>,
    table: &Matrix<u64>,
) -> Option<Vec<Vec<u64>>> {
    let weights = &(table.rows() <= lanes::MOST_SUMMANDS).then(weights)?;
    if !takes_lanes(job, method, n, &prime, weights.rows()) {
        return None;
    }
    let alone = |i: usize| {
        let sum = product(&prime, View::dense(weights.row(i), 1, table.rows()), table.view());
        images(job, method, n, &[(prime, sum.entries())]).remove(0)
    };
    let answers = in_lanes(job, n, Matrices::Sums { prime, weights, table }).into_iter().enumerate();
    Some(answers.map(|(i, answer)| answer.unwrap_or_else(|| alone(i))).collect())
}

fn takes_lanes(job: Job, method: Algorithm, n: usize, prime: &Modulus, count: usize) -> bool {
    method == Algorithm::Auto && job != Job::Charpoly && count >= FEWEST_IN_LANES && lanes::fits(n, prime)
}

fn in_lanes(job: Job, n: usize, matrices: Matrices<'_>) -> Vec<Option<Vec<u64>>> {
    note_route("elimination in vector lanes");
    lanes::solve(n, job == Job::Adjugate, matrices)
}
