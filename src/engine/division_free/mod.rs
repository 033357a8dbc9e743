//! Any commutative ring: algorithms that use nothing but its own sums and products.

pub mod berkowitz;
pub mod blocks;
pub mod kaltofen;
pub mod minors;

use kaltofen::Schedule;
use kaltofen::autodiff::Program;

use crate::control::note_route;
use crate::engine::{Algorithm, Job};
use crate::matrix::Matrix;
use crate::ring::sparse::Polynomial;
use crate::ring::tower::Element;
use crate::ring::{Ring, Tower};

/// Minors are kept in maps, which makes each of their products this much dearer than one in a dot product.
const MINORS_OVERHEAD: f64 = 1.25;
/// The paper's Det takes about this factor times n^3.8 products, by Karatsuba's method.
const KALTOFEN_FACTOR: f64 = 12.0;

/// Expansion by minors of a dense matrix, in products.
fn by_minors(job: Job, n: usize) -> f64 {
    MINORS_OVERHEAD * minors::passes(job) * n as f64 * 2f64.powi(n.min(1000) as i32 - 1)
}

/// About how many products [`run`] takes.
pub fn products(job: Job, method: Algorithm, n: usize) -> f64 {
    match method {
        Algorithm::Auto => by_minors(job, n).min(berkowitz::products(job, n)),
        Algorithm::Berkowitz => berkowitz::products(job, n),
        Algorithm::Kaltofen | Algorithm::Autodiff | Algorithm::Block(_) => {
            KALTOFEN_FACTOR * (n as f64).powf(3.8) * if job == Job::Adjugate { 3.0 } else { 1.0 }
        }
    }
}

/// [`run`] for the methods that are not the paper's. A ring that needs no more spares compiling the paper for it.
pub fn classical<R: Ring>(ring: &R, job: Job, method: Algorithm, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let n = a.rows();
    if n == 0 {
        return vec![ring.one()];
    }
    if method == Algorithm::Auto && by_minors(job, n) < berkowitz::products(job, n) {
        return minors::run(ring, job, a, &|_| false);
    }
    note_route("Berkowitz");
    berkowitz::run(ring, job, a)
}

pub fn run<R: Ring>(ring: &R, job: Job, method: Algorithm, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let n = a.rows();
    match (method, job) {
        _ if n == 0 => vec![ring.one()],
        (Algorithm::Auto | Algorithm::Berkowitz, _) => classical(ring, job, method, a),
        (Algorithm::Autodiff, Job::Adjugate) => {
            note_route("Kaltofen's Det, swept backwards");
            Program::record::<R::Element>(Schedule::tuned(n, 1, Job::Det)).adjugate(ring, a)
        }
        (Algorithm::Block(m), _) => {
            note_route(if job == Job::Adjugate { "the block Det and Adjoint" } else { "the block Det" });
            let schedule =
                m.map_or_else(|| Schedule::in_blocks(n, job), |m| Schedule::tuned(n, m.get(), job));
            kaltofen::run(ring, job, a, schedule)
        }
        (Algorithm::Kaltofen, Job::Adjugate) => {
            note_route("Kaltofen's Det and Villard's Adjoint");
            kaltofen::run(ring, job, a, Schedule::tuned(n, 1, job))
        }
        (Algorithm::Kaltofen | Algorithm::Autodiff, _) => {
            note_route("Kaltofen's Det");
            kaltofen::run(ring, job, a, Schedule::tuned(n, 1, job))
        }
    }
}

/// [`run`] for polynomials or numbers, in the tower, for which the paper's algorithm is compiled anyway.
pub fn in_the_tower(ring: &Tower, job: Job, method: Algorithm, a: &Matrix<Polynomial>) -> Vec<Polynomial> {
    run(ring, job, method, &a.map(|entry| entry.clone().into()))
        .into_iter()
        .map(Element::into_numerator)
        .collect()
}
