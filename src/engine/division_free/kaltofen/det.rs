//! Algorithm Det: steps i to v.

use super::hankel::{self, LastColumn};
use super::products::{self, ByPieces};
use super::start::{Problem, Start};
use super::{Observer, Poly, Schedule, Step, block};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::{Ring, matrices};

/// One product of the binary powering, as step iv* needs it to go back.
#[derive(Clone, Debug)]
pub struct Link<E> {
    /// The power of Z that was multiplied, and its exponent.
    pub power: MatrixPolynomial<E>,
    pub exponent: usize,
    /// Whether it was multiplied by itself; else by Z.
    pub squared: bool,
}

/// What steps i to iv compute.
#[derive(Clone, Debug)]
pub struct Krylov<E> {
    pub problem: Problem<E>,
    /// Row i is v_i.
    pub V: MatrixPolynomial<E>,
    pub chain: Vec<Link<E>>,
    pub B: MatrixPolynomial<E>,
    /// Row j is u_j.
    pub U: MatrixPolynomial<E>,
    /// The row h_0 to h_(2n-1).
    pub h: MatrixPolynomial<E>,
}

/// All that Det computes.
#[derive(Clone, Debug)]
pub struct Forward<E> {
    pub krylov: Krylov<E>,
    /// The row f_0 to f_n.
    pub f: MatrixPolynomial<E>,
    pub g: LastColumn<E>,
}

/// `count` rows, or blocks of rows, each the one before it times M.
fn iterates<R: Ring>(
    ring: &R,
    first: &Matrix<R::Element>,
    M: &Poly<R>,
    count: usize,
    precision: usize,
) -> Poly<R> {
    let by_M = ByPieces::new(ring, M);
    let mut rows = vec![MatrixPolynomial::constant(first.clone())];
    for i in 1..count {
        rows.push(by_M.times(&rows[i - 1], precision));
    }
    products::stack(ring, &rows, first.cols())
}

/// Z^r by binary powering, and the products that made it.
fn power<R: Ring>(ring: &R, Z: &Poly<R>, r: usize, precision: usize) -> (Poly<R>, Vec<Link<R::Element>>) {
    let (mut power, mut exponent, mut chain) = (Z.clone(), 1, Vec::new());
    for bit in (0..r.ilog2()).rev() {
        for squared in [true, false].into_iter().take(1 + (r >> bit & 1)) {
            let next = products::product(ring, &power, if squared { &power } else { Z }, precision);
            chain.push(Link { power: std::mem::replace(&mut power, next), exponent, squared });
            exponent += if squared { exponent } else { 1 };
        }
    }
    (power, chain)
}

/// Steps i to iv.
pub fn krylov<R: Ring>(ring: &R, problem: Problem<R::Element>, observer: Observer<'_>) -> Krylov<R::Element> {
    let Problem { schedule: schedule @ Schedule { m, r, s, .. }, precision, Z, phi, psi } = &problem;

    observer(Step::I);
    let V = iterates(ring, psi, &Z.transpose(), *r, *precision);

    observer(Step::II);
    let (B, chain) = power(ring, Z, *r, *precision);

    observer(Step::III);
    let U = iterates(ring, phi, &B, *s, *precision);

    observer(Step::IV);
    // Entry (j, i) of U V is h_(i+jr), so its rows, end to end, are the sequence.
    let UV = ByPieces::new(ring, &V.transpose()).times(&U, *precision);
    let terms = 2 * schedule.d();
    let h = MatrixPolynomial::from_fn(terms.min(*precision), (*m, terms * m), |k, row, col| {
        let (j, i) = (col / m / r, col / m % r);
        products::coefficient_or_zero(ring, &UV, k, j * m + row, i * m + col % m)
    });
    Krylov { problem, V, chain, B, U, h }
}

/// Det on Z = C + z (A - C), modulo z^(N+1), for an A that is padded to order N.
pub fn division_free<R: Ring>(
    ring: &R,
    A: &Matrix<R::Element>,
    schedule: Schedule,
    observer: Observer<'_>,
) -> Forward<R::Element> {
    observer(Step::Setup);
    let start = Start::new(ring, schedule.d());
    let krylov = krylov(ring, start.problem(ring, A, schedule), observer);

    observer(Step::V);
    let solver = start.hankel_solver(ring, schedule.m);
    let f = hankel::minimum_polynomial(ring, &krylov.h, &solver);
    Forward { krylov, f, g: LastColumn::ByLifting(solver) }
}

impl<E: Clone> Forward<E> {
    /// det Z = (-1)^N f_0, or for blocks, the same of its determinant.
    pub fn det_Z<R: Ring<Element = E>>(&self, ring: &R) -> Vec<E> {
        let N = self.krylov.problem.schedule.N();
        block::det_of_f_0(ring, &self.f)
            .into_iter()
            .map(|coefficient| matrices::signed(ring, N, coefficient))
            .collect()
    }

    pub fn det<R: Ring<Element = E>>(&self, ring: &R) -> E {
        matrices::sum(ring, self.det_Z(ring).into_iter())
    }
}
