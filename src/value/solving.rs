//! The engine's answers for the shell's matrices, with errors in the user's terms.

use super::domain::{Domain, Elements};
use super::notation::Notation;
use super::storage::{Storage, with_entries};
use super::{AnyMatrix, Scalar};
use crate::engine::linear::{self, NotInvertible, Solution};
use crate::engine::{self, Job, Method, Routed, rank};
use crate::number::primality::is_seen_composite;
use crate::ring::Rationals;
use crate::ring::polynomial::Variable;
use crate::syntax::{Diagnostic, Result, fail};

pub fn det(a: &AnyMatrix, method: Method) -> Result<Scalar> {
    engine::order(a.shape())?;
    Ok(with_entries!(a, |ring, a| ring.scalar(&ring.run(Job::Det, method, a)[0])))
}

pub fn adjugate(a: &AnyMatrix, method: Method) -> Result<AnyMatrix> {
    engine::order(a.shape())?;
    Ok(with_entries!(a, |ring, a| ring.wrap(Job::split_adjugate(ring.run(Job::Adjugate, method, a)).0)))
}

pub fn charpoly(a: &AnyMatrix, method: Method) -> Result<Scalar> {
    engine::order(a.shape())?;
    let (variable, polynomials) = (Variable::fresh("x", &a.variables()), a.domain().ring);
    let coefficients: Vec<_> = with_entries!(a, |ring, a| ring
        .run(Job::Charpoly, method, a)
        .iter()
        .map(|c| ring.polynomial(c))
        .collect());
    Ok(Scalar::new(&polynomials, polynomials.in_powers_of(variable, coefficients)))
}

/// The error for a matrix with this determinant.
pub fn not_invertible(det: &Scalar) -> Diagnostic {
    let help = "`adj` exists for every square matrix, and A * adj(A) is det(A) times the identity";
    let error = match det.polynomial().is_constant() {
        true => det.not_a_unit("its determinant"),
        false => Diagnostic::new(format!("its determinant {} is not a unit", Notation::brief().scalar(det))),
    };
    error.about("the matrix is not invertible").with_help(help.to_owned())
}

/// A^-1 B, or without B, A^-1.
pub fn solve(a: &AnyMatrix, b: Option<&AnyMatrix>, method: Method) -> Result<AnyMatrix> {
    type Entries<R> = crate::matrix::Matrix<<R as crate::ring::Ring>::Element>;
    fn over<R: Storage>(
        ring: &R,
        (a, b): (&AnyMatrix, Option<&AnyMatrix>),
        solve: impl FnOnce(&Entries<R>, Option<&Entries<R>>) -> Solution<R::Element>,
    ) -> Result<AnyMatrix> {
        let (a, b) = (ring.entries(a)?, b.map(|b| ring.entries(b)).transpose()?);
        solve(&a, b.as_deref())
            .map(|x| ring.wrap(x))
            .map_err(|NotInvertible(det)| not_invertible(&ring.scalar(&det)))
    }

    let n = engine::order(a.shape())?;
    if let Some(b) = b.filter(|b| b.rows() != n) {
        fail!("the right side needs {n} rows, but it is {} by {}", b.rows(), b.cols(); "a column is written `[1; 2]`, or `[1, 2]'`");
    }
    let Domain { ring, elements } = a.domain().join(&b.unwrap_or(a).domain())?;
    match (ring.modulus(), ring.modulus().and_then(|ring| ring.to_word())) {
        // The determinant need not be a unit if it divides exactly.
        _ if elements == Elements::Polynomials => over(&ring, (a, b), |a, b| {
            let (numerators, det) = linear::adjugate_times(&ring, method, a, b);
            ring.divide_all(&numerators, &det).ok_or(NotInvertible(det))
        }),
        (_, Some(word)) => over(&word, (a, b), |a, b| linear::over_residues(&word, method, a, b)),
        (Some(big), _) => over(big, (a, b), |a, b| linear::over_residues(big, method, a, b)),
        (None, _) => over(&Rationals, (a, b), |a, b| linear::over_fractions(method, a, b)),
    }
}

/// The error for a ring that is no field, where `task` needs one.
pub fn needs_prime(task: &str, domain: &Domain) -> Diagnostic {
    let modulus =
        domain.ring.modulus().map(|ring| Notation::brief().integer(ring.modulus())).unwrap_or_default();
    Diagnostic::new(format!("{task} needs a prime modulus, and {modulus} is composite"))
        .with_help("reduce modulo a prime factor, or `lift` to the integers".to_owned())
}

pub fn require_prime(task: &str, domain: &Domain) -> Result<()> {
    match domain.ring.modulus() {
        Some(ring) if is_seen_composite(ring.modulus()) => Err(needs_prime(task, domain)),
        _ => Ok(()),
    }
}

pub fn rank(a: &AnyMatrix) -> Result<usize> {
    require_prime("`rank`", &a.domain())?;
    let rank = match a {
        AnyMatrix::Integers(_, a) => Some(rank::of_integers(a)),
        AnyMatrix::Fractions(_, a) => Some(rank::of_fractions(a)),
        AnyMatrix::Words(ring, a) => rank::of_residues(ring, a.clone()),
        AnyMatrix::Residues(ring, a) => rank::of_residues(ring, a.clone()),
        AnyMatrix::Polynomials(ring, _) if ring.is_series() => {
            fail!("a matrix of series has no rank"; "`truncate` makes polynomials of them")
        }
        AnyMatrix::Polynomials(ring, a) => rank::of_polynomials(ring, a),
    };
    rank.ok_or_else(|| needs_prime("`rank`", &a.domain()))
}
