//! Fractions of polynomials: each row is scaled to polynomials, and the answer is scaled back.

use super::{Algorithm, Job, polynomials};
use crate::control::{note_route, parallel};
use crate::matrix::Matrix;
use crate::ring::sparse::Polynomial;
use crate::ring::tower::Element;
use crate::ring::{Ring, Tower};

/// Makes `count` fractions, each of which takes a gcd with about so many terms.
pub fn in_lowest_terms(
    count: usize,
    terms: usize,
    fraction: &(dyn Fn(usize) -> Element + Sync),
) -> Vec<Element> {
    /// In word multiply-adds, for each term.
    const GCD_WORK: f64 = 5000.0;
    parallel::map(count as f64 * terms as f64 * GCD_WORK, count, fraction)
}

/// With D the diagonal of the multiples, det A = det(DA) / det D, and adj A = adj(DA) D / det D.
pub fn run(tower: &Tower, job: Job, method: Algorithm, a: &Matrix<Element>) -> Vec<Element> {
    note_route("denominators cleared");
    if job == Job::Charpoly {
        return charpoly(tower, method, a);
    }
    let (ring, n, (cleared, multiples)) = (tower.polynomials(), a.rows(), tower.clear_rows(a));
    let answer = polynomials::run(ring, job, method, &cleared);
    let product_without = |skipped: usize| {
        let kept = multiples.iter().enumerate().filter(|&(i, _)| i != skipped);
        kept.fold(ring.one(), |product, (_, multiple)| ring.mul(&product, multiple))
    };
    let whole = product_without(n);
    let by_column: Vec<_> =
        if job == Job::Adjugate { (0..n).map(product_without).collect() } else { Vec::new() };
    let bottom = |index: usize| if index + 1 == answer.len() { &whole } else { &by_column[index % n] };
    in_lowest_terms(answer.len(), whole.terms().len(), &|index| tower.fraction(&answer[index], bottom(index)))
}

/// Only a scalar d commutes with the change from A to xI - A, and it scales coefficient k by d^(n - k).
fn charpoly(tower: &Tower, method: Algorithm, a: &Matrix<Element>) -> Vec<Element> {
    let (ring, multiple) = (tower.polynomials(), tower.common_denominator(a.entries()));
    let scaled =
        polynomials::run(ring, Job::Charpoly, method, &a.map(|entry| tower.cleared(entry, &multiple)));
    let power = |k: usize| -> Polynomial { ring.power(&multiple, &(a.rows() - k).into()) };
    scaled.iter().enumerate().map(|(k, coefficient)| tower.fraction(coefficient, &power(k))).collect()
}
