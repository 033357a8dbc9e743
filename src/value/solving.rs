//! The engine's answers for the shell's matrices, with errors in the user's terms.

use super::storage::{Storage, with_entries, with_storage};
use super::{AnyMatrix, Scalar, rings};
use crate::engine::{self, Algorithm, Error, Job, NotInvertible, Routed, ZeroDivisor};
use crate::matrix::Matrix;
use crate::ring::sparse::Variable;
use crate::syntax::{Diagnostic, Result, fail};

/// The flat answer to a job on a square matrix, as a row.
pub fn answer(a: &AnyMatrix, job: Job, method: Algorithm) -> AnyMatrix {
    with_entries!(a, |ring, a| ring.wrap(Matrix::row_vector(ring.run(job, method, a))))
}

pub fn det(a: &AnyMatrix, method: Algorithm) -> Result<Scalar> {
    engine::order(a.shape())?;
    Ok(with_entries!(a, |ring, a| ring.scalar(&ring.run(Job::Det, method, a)[0])))
}

pub fn adjugate(a: &AnyMatrix, method: Algorithm) -> Result<AnyMatrix> {
    engine::order(a.shape())?;
    Ok(with_entries!(a, |ring, a| ring.wrap(Job::split_adjugate(ring.run(Job::Adjugate, method, a)).0)))
}

pub fn charpoly(a: &AnyMatrix, method: Algorithm) -> Result<Scalar> {
    engine::order(a.shape())?;
    Ok(in_powers_of(Variable::fresh("x", &a.variables()), &answer(a, Job::Charpoly, method)))
}

/// The polynomial with a row of coefficients, lowest power first.
pub fn in_powers_of(variable: Variable, coefficients: &AnyMatrix) -> Scalar {
    let ring = coefficients.tower();
    let coefficients = (0..coefficients.cols()).map(|k| coefficients.element(0, k)).collect();
    Scalar::new(&ring, ring.in_powers_of(variable, coefficients))
}

/// The error for a matrix with this determinant.
pub fn not_invertible(det: &Scalar) -> Diagnostic {
    let help = "`adj` exists for every square matrix, and A * adj(A) is det(A) times the identity";
    let error = rings::not_a_unit(det, "its determinant");
    error.about("the matrix is not invertible").with_help(help.to_owned()).caused_by(Error::NotInvertible)
}

pub fn require_right_side(a: &AnyMatrix, b: &AnyMatrix) -> Result<()> {
    if b.rows() != a.rows() {
        fail!("the right side needs {} rows, but it is {} by {}", a.rows(), b.rows(), b.cols(); "a column is written `[1; 2]`, or `[1, 2]'`");
    }
    Ok(())
}

/// A^-1 B, or without B, A^-1.
pub fn solve(a: &AnyMatrix, b: Option<&AnyMatrix>, method: Algorithm) -> Result<AnyMatrix> {
    engine::order(a.shape())?;
    require_right_side(a, b.unwrap_or(a))?;
    with_storage!(a.common(b.unwrap_or(a))?, |ring| {
        let (a, b) = (ring.entries(a)?, b.map(|b| ring.entries(b)).transpose()?);
        match ring.solve(method, &a, b.as_deref()) {
            Ok(x) => Ok(ring.dividing().wrap(x)),
            Err(NotInvertible(det)) => Err(not_invertible(&ring.dividing().scalar(&det))),
        }
    })
}

pub fn rank(a: &AnyMatrix) -> Result<usize> {
    rings::require_field("`rank`", &a.tower())?;
    with_entries!(a, |ring, a| ring.rank(a)).map_err(|ZeroDivisor| rings::zero_divisor("`rank`", &a.tower()))
}
