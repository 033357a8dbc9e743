//! Polynomials and series, over Z, Q and Z/m.

mod bounds;
mod denominators;
mod evaluation;
mod kernels;
mod size;
mod strides;

pub use size::Size;

use crate::engine::division_free::{self, blocks, minors};
use crate::engine::estimate::{NEVER, first_answer, least};
use crate::engine::fields::bareiss;
use crate::engine::fields::certificate::Certified;
use crate::engine::{Algorithm, Job, ZeroDivisor};
use crate::matrix::Matrix;
use crate::ring::sparse::{Multivariate, Polynomial};
use crate::ring::{Ring, Tower};

/// How much a sparse matrix fills in shows only on the way, so elimination may try for this share of a sure route's time.
const WAGER_SHARE: f64 = 0.5;
/// It does if at most this share of the entries are not zero.
const WAGER_FILL: f64 = 0.35;

#[derive(Clone, Copy)]
enum Route {
    Evaluation,
    SparseMinors,
    /// For at most so many pairs of terms.
    FractionFree(f64),
    InTheRing,
}

fn in_the_ring(ring: &Multivariate, job: Job, method: Algorithm, a: &Matrix<Polynomial>) -> Vec<Polynomial> {
    division_free::in_the_tower(&Tower::of_polynomials(ring.clone()), job, method, a)
}

fn estimates(
    ring: &Multivariate,
    job: Job,
    method: Algorithm,
    a: &Matrix<Polynomial>,
    size: &Size,
) -> [(Route, f64); 5] {
    let (by_points, without_division) =
        (evaluation::time(ring, job, method, size), size.division_free_time(job, method));
    let by_minors = if method == Algorithm::Auto {
        size.minors_time(job, a, by_points.min(without_division))
    } else {
        NEVER
    };
    let is_domain = !ring.is_series() && ring.coefficients.is_seen_domain();
    let by_bareiss =
        if job == Job::Det && method == Algorithm::Auto && is_domain { size.bareiss_time() } else { NEVER };
    let rival = by_points.min(by_minors).min(without_division).min(by_bareiss);
    let wager = if size.nonzeros <= WAGER_FILL * size.n as f64 && by_bareiss < NEVER {
        WAGER_SHARE * rival
    } else {
        NEVER
    };
    [
        (Route::Evaluation, by_points),
        (Route::SparseMinors, by_minors),
        (Route::InTheRing, without_division),
        (Route::FractionFree(NEVER), by_bareiss),
        (Route::FractionFree(wager / size::PAIR_TIME), wager),
    ]
}

/// The time of the cheapest route.
pub fn time(ring: &Multivariate, job: Job, method: Algorithm, a: &Matrix<Polynomial>) -> f64 {
    least(&estimates(ring, job, method, a, &Size::of(ring, a)))
}

/// For a matrix with integer coefficients.
fn cheapest(ring: &Multivariate, job: Job, method: Algorithm, a: &Matrix<Polynomial>) -> Vec<Polynomial> {
    if !ring.is_series()
        && let Some(answer) = strides::shortened(a, &|shorter| cheapest(ring, job, method, shorter))
    {
        return answer;
    }
    let size = Size::of(ring, a);
    first_answer(&estimates(ring, job, method, a, &size), |route| match route {
        Route::Evaluation => evaluation::run(ring, job, method, a, &size),
        Route::SparseMinors => Some(minors::run(ring, job, a, &Polynomial::is_zero)),
        Route::FractionFree(budget) => {
            // A constant pivot raises no degree.
            let weight =
                |entry: &Polynomial| Some(if entry.is_constant() { 1 } else { 2 * entry.terms().len() });
            bareiss::det(ring, a, &weight, budget).map(|det| vec![det])
        }
        Route::InTheRing => Some(in_the_ring(ring, job, method, a)),
    })
}

pub fn run(ring: &Multivariate, job: Job, method: Algorithm, a: &Matrix<Polynomial>) -> Vec<Polynomial> {
    denominators::cleared(job, a, &|a| match method {
        _ if a.rows() == 0 => in_the_ring(ring, job, method, a),
        Algorithm::Auto => blocks::run(ring, job, a, |block| cheapest(ring, job, method, block)),
        Algorithm::Berkowitz => in_the_ring(ring, job, method, a),
        Algorithm::Kaltofen | Algorithm::Autodiff | Algorithm::Block(_) => cheapest(ring, job, method, a),
    })
}

fn adjugate_times(
    ring: &Multivariate,
    a: &Matrix<Polynomial>,
    b: &Matrix<Polynomial>,
) -> (Matrix<Polynomial>, Polynomial) {
    let (adjugate, det) = Job::split_adjugate(run(ring, Job::Adjugate, Algorithm::Auto, a));
    (ring.matrix_product(&adjugate, b), det)
}

/// The reduced echelon form over the fractions, unless no point is found that shows it.
pub fn echelon(ring: &Multivariate, a: &Matrix<Polynomial>) -> Option<Certified<Polynomial>> {
    kernels::echelon(ring, a, &|a, b| adjugate_times(ring, a, b))
}

pub fn rank(ring: &Multivariate, a: &Matrix<Polynomial>) -> Result<usize, ZeroDivisor> {
    kernels::rank(ring, a, &|a, b| adjugate_times(ring, a, b))
}
