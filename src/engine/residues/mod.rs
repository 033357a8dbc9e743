//! Z/m, for any m.

mod batches;
mod binary;
mod composite;
mod divisors;
mod krylov;
mod pivoting;
mod sparse;
#[cfg(test)]
mod tests;
mod times;

pub use batches::{images, images_of_sums};
use num_bigint::BigInt;
pub use sparse::Plan;
use times::Times;
pub use times::image_time;

use crate::control::note_route;
use crate::engine::estimate::{NEVER, first_answer};
use crate::engine::fields::echelon::{self, Echelon};
use crate::engine::fields::elimination;
use crate::engine::{Algorithm, Job, ZeroDivisor, division_free};
use crate::matrix::Matrix;
use crate::ring::{BigModulo, Modulo, Residues};
use crate::word::Modulus;

#[derive(Clone, Copy)]
enum Route {
    DivisionFree,
    Bits,
    Sparse,
    Elimination,
    CoprimeParts,
    Krylov,
    Hessenberg,
}

/// The answer, unless it is better found over Z. That is never so modulo a word.
pub fn run<R: Residues>(
    ring: &R,
    job: Job,
    method: Algorithm,
    a: &Matrix<R::Element>,
) -> Option<Vec<R::Element>> {
    match method {
        Algorithm::Auto => Some(auto(ring, job, a)),
        Algorithm::Berkowitz => Some(division_free::classical(ring, job, method, a)),
        // Past a word, the paper's algorithm is far faster modulo primes.
        Algorithm::Kaltofen | Algorithm::Autodiff | Algorithm::Block(_) => {
            ring.on_words(a, &|word, a| division_free::run(word, job, method, a))
        }
    }
}

fn auto<R: Residues>(ring: &R, job: Job, a: &Matrix<R::Element>) -> Vec<R::Element> {
    /// A look at whether a route applies, in the time of the route that it would replace.
    const GLANCE: f64 = 1.0 / 16.0;
    let (n, times) = (a.rows(), Times::of(ring));
    let without_pivots = (Route::DivisionFree, times.division_free(job, n));
    let estimates = if job == Job::Charpoly {
        let (krylov, hessenberg) = (times.krylov(n), times.hessenberg(n));
        let by_parts = if times.prefers_blocks(n, 0) { GLANCE * krylov } else { NEVER };
        [
            without_pivots,
            (Route::CoprimeParts, by_parts),
            (Route::Krylov, krylov),
            (Route::Hessenberg, hessenberg),
        ]
    } else {
        let dense = times.elimination(job, n);
        let on_bits = if binary::applies(ring, a) { 0.0 } else { NEVER };
        let on_lists = if Plan::may_pay(n) { GLANCE * dense } else { NEVER };
        [without_pivots, (Route::Bits, on_bits), (Route::Sparse, on_lists), (Route::Elimination, dense)]
    };
    first_answer(&estimates, |route| match route {
        Route::DivisionFree => Some(division_free::classical(ring, job, Algorithm::Auto, a)),
        Route::Bits => Some(binary::run(ring, job, a)),
        Route::Sparse => sparse::run(ring, job, a),
        Route::Elimination => Some(composite::run(ring, job, a.clone())),
        Route::CoprimeParts => charpoly_by_parts(ring, a),
        Route::Krylov => krylov::charpoly(ring, a, true),
        Route::Hessenberg => Some(divisors::charpoly(ring, a.clone())),
    })
}

/// Small prime factors would each spoil most Krylov bases.
fn charpoly_by_parts<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Option<Vec<R::Element>> {
    fn over<R: Residues, P: Residues>(ring: &R, part: &P, a: &Matrix<R::Element>) -> Vec<BigInt> {
        let image = a.map(|entry| part.residue(&ring.lift(entry)));
        auto(part, Job::Charpoly, &image).iter().map(|entry| part.lift(entry)).collect()
    }
    let m = ring.characteristic();
    let f = composite::by_parts(&m, &composite::small_part(&m)?, |part| {
        let part = BigModulo::new(part.clone()).expect("a part is at least 2");
        match part.to_word() {
            Some(word) => over(ring, &word, a),
            None => over(ring, &part, a),
        }
    });
    note_route("coprime parts");
    Some(f.iter().map(|entry| ring.residue(entry)).collect())
}

/// The characteristic polynomial modulo a prime, of a matrix that is known to have repeated eigenvalues.
pub fn charpoly_by_chains(prime: Modulus, a: &Matrix<u64>) -> Vec<u64> {
    krylov::charpoly(&Modulo(prime), a, false).expect("a prime leaves no zero divisor")
}

/// The rank modulo every prime factor of the modulus. It fails if a pivot that is no unit gets in the way, so the
/// answer never rests on the modulus being probably prime.
pub fn rank<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Result<usize, ZeroDivisor> {
    if binary::applies(ring, a) {
        return Ok(binary::rank(ring, a));
    }
    let (pivots, rest) = match sparse::thinned(ring, a) {
        Some(thinned) => (thinned.pivot_rows.len(), thinned.rest),
        None => (0, a.clone()),
    };
    let n = rest.rows();
    if n == rest.cols() && pivoting::prefers_dots(ring, n, 0) && pivoting::by_dots(ring, &rest).is_some() {
        return Ok(pivots + n);
    }
    note_route("block elimination");
    let reduced = elimination::forward(ring, rest);
    if reduced.is_complete(ring) { Ok(pivots + reduced.rank) } else { Err(ZeroDivisor) }
}

/// It fails as [`rank`] does.
pub fn echelon<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Result<Echelon<R::Element>, ZeroDivisor> {
    if binary::applies(ring, a) { Ok(binary::echelon(ring, a)) } else { echelon::of(ring, a.clone()) }
}

/// The X with A X = B, if the square A has unit pivots throughout.
pub fn solve<R: Residues>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
) -> Option<Matrix<R::Element>> {
    if binary::applies(ring, a) {
        let form = binary::echelon(ring, &a.beside(b));
        return form.pivots.iter().copied().eq(0..a.cols()).then_some(form.rest);
    }
    if let Some(thinned) = sparse::thinned(ring, a)
        && let Some(x) = sparse::solve(ring, &thinned, b.clone())
    {
        return Some(x);
    }
    pivoting::solve(ring, a.beside(b))
}
