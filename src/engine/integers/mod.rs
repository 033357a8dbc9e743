//! Z and Q: bounds, primes, lifting and certificates.

pub mod bounds;
mod certified;
pub mod denominators;
mod divisor;
mod dixon;
mod few_eigenvalues;
mod huge_entry;
mod kernels;
mod limbs;
mod low_rank;
mod minimum_polynomial;
pub mod multimodular;
mod orthogonal;
mod sequences;
mod size;
mod solving;
mod sparse_rank;

use num_bigint::BigInt;
use size::Size;
use smallvec::SmallVec;

use crate::engine::division_free::{self, blocks};
use crate::engine::estimate::{NEVER, first_answer, least, ranked};
use crate::engine::fields::certificate::Certified;
use crate::engine::residues::Plan;
use crate::engine::{Algorithm, Job};
use crate::matrix::Matrix;
use crate::number::mul_time;
use crate::ring::sparse::Polynomial;
use crate::ring::{Integers, Ring, Tower};
use crate::word::primes;

/// A test that may spare a route all its work can have this share of its time.
const TEST_SHARE: f64 = 1.0 / 40.0;
/// Likewise the attempts at a kernel with small entries, which most have.
const SMALL_KERNEL_SHARE: f64 = 1.0 / 8.0;
/// A look at an image of the matrix may open a faster route, which matters if the others take so many primes.
const LOOK_PRIMES: f64 = 4.0;

#[derive(Clone, Copy)]
enum Route<'a> {
    DivisionFree,
    Primes,
    HugeEntry,
    Lifting,
    Sparse(&'a Plan),
    /// For a minimum polynomial that likely has this degree.
    Sequences(usize),
    FewEigenvalues,
    LowRank,
}

/// For the routes that need no look at an image of the matrix.
fn estimates(job: Job, a: &Matrix<BigInt>, size: &Size) -> [(Route<'static>, f64); 4] {
    /// The sum and the bookkeeping that go with each product.
    const SUM_TIME: f64 = 20.0;
    // A typical product is of an entry and a minor of half the order.
    let product_time = mul_time(size.mean_bits, size.det_bits / 2.0) + SUM_TIME;
    [
        (Route::DivisionFree, division_free::products(job, Algorithm::Auto, size.n) * product_time),
        (Route::Primes, multimodular::time(job, size)),
        (Route::HugeEntry, huge_entry::time(job, a, size)),
        (Route::Lifting, if job == Job::Det && size.n > 0 { divisor::time(size) } else { NEVER }),
    ]
}

/// The time of the cheapest route.
fn time(job: Job, a: &Matrix<BigInt>, size: &Size) -> f64 {
    least(&estimates(job, a, size))
}

/// Whether A is proven singular, if finding out is cheap beside a route that takes so long.
fn is_seen_singular(a: &Matrix<BigInt>, size: &Size, time: f64) -> bool {
    multimodular::images_time(Job::Det, size, 1.0) < TEST_SHARE * time
        && kernels::is_singular(a, &solve_for_kernel)
}

fn auto(job: Job, a: &Matrix<BigInt>) -> Vec<BigInt> {
    let size = Size::of(a);
    let usual = estimates(job, a, &size);
    let is_worth_a_look =
        multimodular::images_time(job, &size, LOOK_PRIMES) < least(&usual) && Plan::may_pay(size.n);
    let plan = if is_worth_a_look && job == Job::Det { multimodular::plan(a) } else { None };
    let mut estimates = SmallVec::<[(Route<'_>, f64); 7]>::from_slice(&usual);
    if let Some(plan) = &plan {
        estimates.push((Route::Sparse(plan), primes::count_for(size.det_bits) * plan.time()));
    }
    if is_worth_a_look && job == Job::Charpoly {
        let degree = sequences::likely_degree(a);
        estimates.push((Route::Sequences(degree), sequences::time(&size, degree)));
        estimates.push((Route::FewEigenvalues, few_eigenvalues::time(&size, degree)));
        estimates.push((Route::LowRank, low_rank::time(a, &size, degree)));
    }

    let mut may_be_singular = job == Job::Det;
    first_answer(&estimates, |route| match route {
        Route::DivisionFree => Some(division_free::classical(&Integers, job, Algorithm::Auto, a)),
        Route::Primes if may_be_singular && is_seen_singular(a, &size, least(&estimates)) => {
            Some(vec![BigInt::ZERO])
        }
        Route::Primes => multimodular::run(job, Algorithm::Auto, a),
        Route::HugeEntry => huge_entry::run(a, &|smaller| run(job, Algorithm::Auto, smaller)),
        Route::Lifting => match divisor::det(a, &size) {
            Some(det) => Some(vec![det]),
            None => {
                may_be_singular = false;
                kernels::is_singular(a, &solve_for_kernel).then(|| vec![BigInt::ZERO])
            }
        },
        Route::Sparse(plan) => multimodular::sparse_det(a, plan),
        Route::Sequences(degree) => sequences::charpoly(a, &size, degree),
        Route::LowRank => low_rank::charpoly(a, rank(a)),
        Route::FewEigenvalues => match minimum_polynomial::run(a)? {
            minimum_polynomial::Found::Polynomial(g) => Some(few_eigenvalues::charpoly(a, &g)),
            minimum_polynomial::Found::Characteristic => None,
        },
    })
}

pub fn run(job: Job, method: Algorithm, a: &Matrix<BigInt>) -> Vec<BigInt> {
    match method {
        Algorithm::Auto => blocks::run(&Integers, job, a, |block| auto(job, block)),
        Algorithm::Berkowitz => division_free::classical(&Integers, job, method, a),
        // The paper's series have coefficients of n^2 bits over Z, and of a word modulo a prime.
        Algorithm::Kaltofen | Algorithm::Autodiff | Algorithm::Block(_) => multimodular::run(job, method, a)
            .unwrap_or_else(|| {
                let constants = a.map(|entry| Polynomial::constant(entry.clone().into()));
                let answer = division_free::in_the_tower(&Tower::default(), job, method, &constants);
                answer.iter().map(|entry| entry.constant_term().numerator().into_owned()).collect()
            }),
    }
}

#[derive(Clone, Copy)]
enum Solver {
    Primes,
    Adjugate,
    Lifting,
}

/// X and d with A X = d B.
type Scaled = (Matrix<BigInt>, BigInt);

fn solver_estimates(a: &Matrix<BigInt>, b: Option<&Matrix<BigInt>>, size: &Size) -> [(Solver, f64); 3] {
    let (product, by_lifting) = match b {
        Some(b) if b.cols() > 0 => {
            let product = (size.n * b.entries().len()) as f64 * mul_time(size.det_bits, size.mean_bits) / 4.0;
            (product, solving::time(size, b))
        }
        _ => (0.0, NEVER),
    };
    // For an inverse, the first takes the primes of the second at worst, so it wins that tie.
    [
        (Solver::Primes, certified::time(size, b)),
        (Solver::Adjugate, time(Job::Adjugate, a, size) + product),
        (Solver::Lifting, by_lifting),
    ]
}

fn by_adjugate(method: Algorithm, a: &Matrix<BigInt>, b: Option<&Matrix<BigInt>>) -> Scaled {
    let (adjugate, det) = Job::split_adjugate(run(Job::Adjugate, method, a));
    match b {
        Some(b) => (Integers.matrix_product(&adjugate, b), det),
        None => (adjugate, det),
    }
}

fn cheapest_solution(a: &Matrix<BigInt>, b: Option<&Matrix<BigInt>>, estimates: &[(Solver, f64)]) -> Scaled {
    first_answer(estimates, |solver| match solver {
        Solver::Primes => certified::solve(a, b, NEVER),
        Solver::Adjugate => Some(by_adjugate(Algorithm::Auto, a, b)),
        Solver::Lifting => match solving::solve(a, b?) {
            None if kernels::is_singular(a, &solve_for_kernel) => Some((b?.clone(), BigInt::ZERO)),
            found => found,
        },
    })
}

/// X and d with A X = d B, where B is the identity unless it is given. d is zero only if A is singular.
pub fn solve(method: Algorithm, a: &Matrix<BigInt>, b: Option<&Matrix<BigInt>>) -> Scaled {
    if method != Algorithm::Auto || a.rows() == 0 {
        return by_adjugate(method, a, b);
    }
    let size = Size::of(a);
    let estimates = solver_estimates(a, b, &size);
    if is_seen_singular(a, &size, least(&estimates)) {
        return (b.unwrap_or(a).map(|_| BigInt::ZERO), BigInt::ZERO);
    }
    cheapest_solution(a, b, &estimates)
}

fn solve_for_kernel(a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Scaled {
    let estimates = solver_estimates(a, Some(b), &Size::of(a));
    if matches!(ranked(&estimates).next(), Some(Solver::Lifting))
        && let Some(small) = certified::solve(a, Some(b), SMALL_KERNEL_SHARE * least(&estimates))
    {
        return small;
    }
    cheapest_solution(a, Some(b), &estimates)
}

/// The reduced echelon form over Q.
pub fn echelon(a: &Matrix<BigInt>) -> Certified<BigInt> {
    kernels::echelon(a, &solve_for_kernel)
}

pub fn rank(a: &Matrix<BigInt>) -> usize {
    match sparse_rank::thinned(a) {
        Some((pivots, rest)) => pivots + kernels::rank(&rest, &solve_for_kernel),
        None => kernels::rank(a, &solve_for_kernel),
    }
}

/// Lowest power first. `None` if there are not enough primes.
pub fn minimum_polynomial(a: &Matrix<BigInt>) -> Option<Vec<BigInt>> {
    match minimum_polynomial::run(a)? {
        minimum_polynomial::Found::Polynomial(f) => Some(f),
        minimum_polynomial::Found::Characteristic => Some(run(Job::Charpoly, Algorithm::Auto, a)),
    }
}
