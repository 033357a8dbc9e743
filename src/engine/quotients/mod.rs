//! Polynomials modulo a relation.

mod elimination;
mod rank;
mod split_primes;

pub use rank::rank;

use crate::control::note_route;
use crate::engine::estimate::{NEVER, first_answer};
use crate::engine::fields::echelon::{self, Echelon};
use crate::engine::{Algorithm, Job, ZeroDivisor, division_free, polynomials};
use crate::matrix::Matrix;
use crate::number::mul_time;
use crate::ring::sparse::Polynomial;
use crate::ring::tower::Relation;
use crate::ring::{Base, Tower};

#[derive(Clone, Copy)]
enum Route {
    InTheRing,
    Lifting,
    Elimination,
    SplitPrimes,
}

/// The answer for the polynomials themselves, reduced at the end.
fn by_lifting(
    tower: &Tower,
    relation: &Relation,
    job: Job,
    method: Algorithm,
    a: &Matrix<Polynomial>,
) -> Vec<Polynomial> {
    note_route("lifted to polynomials");
    polynomials::run(tower.polynomials(), job, method, a)
        .into_iter()
        .map(|entry| relation.reduce(entry))
        .collect()
}

/// The ring's own products, each of which is reduced.
fn in_the_ring_time(
    tower: &Tower,
    relation: &Relation,
    job: Job,
    method: Algorithm,
    size: &polynomials::Size,
) -> f64 {
    /// Whatever the size, and for each coefficient of a product.
    const FIXED_TIME: f64 = 1000.0;
    const COEFFICIENT_TIME: f64 = 300.0;
    let degree = relation.ring.degree() as f64;
    let bits = if tower.base().has_modulus() { size.bits } else { size.minor_bits(size.n as f64 / 2.0) };
    let product_time = FIXED_TIME + degree * COEFFICIENT_TIME + mul_time(degree * size.bits, degree * bits);
    if tower.variables().len() > 1 {
        // Other variables grow as they would without the relation.
        return size.division_free_time(job, method);
    }
    division_free::products(job, method, size.n) * product_time
}

pub fn run(
    tower: &Tower,
    relation: &Relation,
    job: Job,
    method: Algorithm,
    a: &Matrix<Polynomial>,
) -> Vec<Polynomial> {
    if method == Algorithm::Berkowitz || a.rows() == 0 {
        return division_free::in_the_tower(tower, job, method, a);
    }
    let size = polynomials::Size::of(tower.polynomials(), a);
    let is_alone = Polynomial::degrees(a.entries()).keys().all(|&variable| variable == relation.variable);
    let (in_the_ring, lifting) = (
        in_the_ring_time(tower, relation, job, method, &size),
        polynomials::time(tower.polynomials(), job, method, a),
    );
    let estimates = [
        (Route::Lifting, lifting),
        (Route::InTheRing, in_the_ring),
        (
            Route::Elimination,
            if is_alone && method == Algorithm::Auto {
                elimination::time(relation, job, size.n)
            } else {
                NEVER
            },
        ),
        (Route::SplitPrimes, if is_alone { split_primes::time(relation, job, method, &size) } else { NEVER }),
    ];
    first_answer(&estimates, |route| match route {
        Route::InTheRing => Some(division_free::in_the_tower(tower, job, method, a)),
        Route::Lifting => Some(by_lifting(tower, relation, job, method, a)),
        Route::Elimination => {
            elimination::run(relation, job, a, &|leftover| by_lifting(tower, relation, job, method, leftover))
        }
        Route::SplitPrimes => split_primes::run(relation, job, method, a, lifting.min(in_the_ring)),
    })
}

/// The reduced echelon form on words, for entries in the relation's variable alone. `None` unless the modulus is one.
pub fn echelon(
    relation: &Relation,
    a: &Matrix<Polynomial>,
) -> Option<Result<Echelon<Polynomial>, ZeroDivisor>> {
    let Base::Words(modulus) = relation.ring.coefficients() else { return None };
    let words = elimination::OnWords::new(relation, *modulus)?;
    Some(echelon::of(&words.ring, words.entries(a)?).map(|form| form.map(|entry| words.polynomial(entry))))
}
