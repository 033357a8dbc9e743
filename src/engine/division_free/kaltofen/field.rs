//! Det and Adjoint over a field, with given projections u and v (sections 2 and 5).
//!
//! Steps i to iv and ii* to v* are the same code, run on A itself with series of one term. Only step v differs,
//! since a leading minor of H may vanish.

use super::det::{self, Forward};
use super::hankel::{self, LastColumn};
use super::lazy::Evaluation;
use super::start::Problem;
use super::{Inspection, Schedule, Step, adjoint, progress};
use crate::control::poll;
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::Units;

/// Why the algorithm cannot run.
#[derive(Debug, PartialEq)]
pub enum Failure {
    SingularHankel,
    /// A value that is neither zero nor a unit turned up.
    NoField,
}

/// The monic minimum polynomial f of a sequence, and with it g. Both list the lowest power first.
pub struct Recurrence<E> {
    pub f: Vec<E>,
    g: Vec<E>,
}

/// Berlekamp and Massey's form of the extended Euclidean scheme, which need not be normal.
pub fn minimum_polynomial<R: Units>(ring: &R, h: &[R::Element]) -> Result<Recurrence<R::Element>, Failure> {
    // g is the f before the last change of degree, scaled to fail by exactly 1 where it did, at `g_shift`.
    let (mut f, mut g, mut g_shift) = (vec![ring.one()], Vec::new(), -1);
    for k in 0..h.len() {
        poll();
        let shift = k + 1 - f.len();
        let discrepancy = ring.dot(&f, &h[shift..=k]);
        if ring.is_zero(&discrepancy) {
            continue;
        }
        let growth = shift as isize - g_shift;
        let mut next = [vec![ring.zero(); growth.max(0) as usize], f.clone()].concat();
        ring.add_multiple(&mut next[(-growth).max(0) as usize..], &ring.neg(&discrepancy), &g);
        if growth > 0 {
            let inverse = ring.inverse(&discrepancy).ok_or(Failure::NoField)?;
            (g, g_shift) =
                (f.iter().map(|coefficient| ring.mul(coefficient, &inverse)).collect(), shift as isize);
        }
        f = next;
    }
    Ok(Recurrence { f, g })
}

/// A finished run of Det.
pub struct FieldRun<E>(Forward<E>);

impl<E: Clone> FieldRun<E> {
    pub fn new<R: Units<Element = E>>(
        ring: &R,
        A: &Matrix<E>,
        u: &[E],
        v: &[E],
        schedule: Schedule,
    ) -> Result<Self, Failure> {
        let (phi, psi) = (Matrix::row_vector(u.to_vec()), Matrix::row_vector(v.to_vec()));
        let problem = Problem { schedule, precision: 1, Z: MatrixPolynomial::constant(A.clone()), phi, psi };
        let krylov = det::krylov(ring, problem, &progress(Step::IV));
        let Recurrence { f, mut g } = minimum_polynomial(ring, krylov.h.table().row(0))?;
        if f.len() != schedule.n + 1 {
            return Err(Failure::SingularHankel);
        }
        g.resize(schedule.n, ring.zero());
        Ok(Self(Forward {
            krylov,
            f: MatrixPolynomial::constant(Matrix::row_vector(f)),
            g: LastColumn::Known(g),
        }))
    }

    pub fn det<R: Units<Element = E>>(&self, ring: &R) -> E {
        self.0.det(ring)
    }

    pub fn adjugate<R: Units<Element = E>>(&self, ring: &R) -> Matrix<E> {
        adjoint::run(ring, &self.0, Evaluation::Lazy, &progress(Step::VStar)).adj(ring)
    }

    /// Adjoint without the product by det A in step i*; `None` if A is singular.
    pub fn inverse<R: Units<Element = E>>(&self, ring: &R) -> Option<Matrix<E>> {
        let Forward { krylov, f, g } = &self.0;
        let g = g.get(ring, &krylov.h);
        let g_star = hankel::g_star(ring, f, &g, vec![ring.inverse(&f.table()[(0, 0)])?]);
        let dh = hankel::sigma_differences(ring, f, &g, &g_star);
        Some(adjoint::from_dh(ring, krylov, dh, Evaluation::Lazy, &progress(Step::VStar)).adj(ring))
    }

    pub fn inspect<R: Units<Element = E>>(self, ring: &R) -> Inspection<E> {
        let f_0_inverse = ring.inverse(&self.0.f.table()[(0, 0)]);
        Inspection::of(ring, self.0, f_0_inverse, &progress(Step::VStar))
    }
}
