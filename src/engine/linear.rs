//! Inverses and solutions of square systems.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::bounds::{self, Lengths};
use super::composite::Residues;
use super::dixon::Lifting;
use super::{Job, Method, Routed, certified, composite};
use crate::matrix::Matrix;
use crate::number::remainders::Splitter;
use crate::number::{modulo, mul};
use crate::ring::rationals::{clear_rows, fractions};
use crate::ring::{Integers, Ring, matrices};

/// Below this order, the adjugate's own choice of route is as good.
const MODULAR_ORDER: usize = 8;

/// The determinant, which is no unit.
pub struct NotInvertible<E>(pub E);

/// A^-1 B, or without B, A^-1.
pub type Solution<E> = Result<Matrix<E>, NotInvertible<E>>;

/// adj(A) B, or without B, adj(A); and det A.
pub fn adjugate_times<R: Routed>(
    ring: &R,
    method: Method,
    a: &Matrix<R::Element>,
    b: Option<&Matrix<R::Element>>,
) -> (Matrix<R::Element>, R::Element) {
    let (adjugate, det) = Job::split_adjugate(ring.run(Job::Adjugate, method, a));
    (b.map(|b| ring.matrix_product(&adjugate, b)).unwrap_or(adjugate), det)
}

pub fn over_residues<R: Routed + Residues>(
    ring: &R,
    method: Method,
    a: &Matrix<R::Element>,
    b: Option<&Matrix<R::Element>>,
) -> Solution<R::Element> {
    let eliminated = || composite::solve(ring, a.beside(b?));
    if let Some(solution) = (method == Method::Auto).then(eliminated).flatten() {
        return Ok(solution);
    }
    let (numerators, det) = adjugate_times(ring, method, a, b);
    ring.inverse(&det).map(|inverse| matrices::scale(ring, &inverse, &numerators)).ok_or(NotInvertible(det))
}

pub fn over_fractions(
    method: Method,
    a: &Matrix<BigRational>,
    b: Option<&Matrix<BigRational>>,
) -> Solution<BigRational> {
    let n = a.rows();
    let (integral, multiples) = b.map_or_else(|| clear_rows(a), |b| clear_rows(&a.beside(b)));
    let (a, b) = (integral.block(0..n, 0..n), b.map(|_| integral.block(0..n, n..integral.cols())));
    let quickly = || match &b {
        None => certified::inverse(&a),
        Some(b) => by_lifting(&a, b)
            .or_else(|| certified::inverse(&a).map(|(x, d)| (Integers.matrix_product(&x, b), d))),
    };
    let found = (method == Method::Auto && n >= MODULAR_ORDER).then(quickly).flatten();
    let (mut numerators, denominator) =
        found.unwrap_or_else(|| adjugate_times(&Integers, method, &a, b.as_ref()));
    if denominator.is_zero() {
        return Err(NotInvertible(BigRational::zero()));
    }
    if b.is_none() {
        numerators = Matrix::from_fn(n, n, |i, j| mul(&numerators[(i, j)], &multiples[j]));
    }
    Ok(Matrix::new(n, numerators.cols(), fractions(numerators.entries(), &denominator)))
}

/// adj(A) B and det A, for a few columns. The first is det A times the p-adic solution, once the power of p
/// passes its bound.
fn by_lifting(a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Option<(Matrix<BigInt>, BigInt)> {
    let b_bits = b.entries().iter().map(BigInt::bits).max()?;
    if !Lifting::pays(a, b_bits, b.cols().div_ceil(8)) {
        return None;
    }
    let transposed = a.transpose();
    let lifting = Lifting::new(&transposed, &Splitter::new(transposed.entries()), b_bits)?;
    let det = Integers.run(Job::Det, Method::Auto, a).remove(0);
    let bits = bounds::total(
        [Lengths::of(a).answer_bits(Job::Adjugate), b_bits as f64, (a.rows() as f64).log2(), 1.0].into_iter(),
    );
    let (solution, power) = lifting.lift(&b.transpose(), bits, |digits| digits);
    let half = &power >> 1;
    let numerators =
        Matrix::new(b.cols(), b.rows(), solution).map(|x| modulo(&(mul(x, &det) + &half), &power) - &half);
    Some((numerators.transpose(), det))
}
