//! Det and Adjoint over a field, with given projections u and v (sections 2 and 5).
//!
//! Steps i to iv and ii* to v* are the same code, run on A itself with series of one term. Only step v differs,
//! since a leading minor of H may vanish.

use super::det::{self, Forward};
use super::hankel::{self, LastColumn};
use super::lazy::Evaluation;
use super::start::Problem;
use super::{Inspection, Schedule, Step, adjoint, progress};
use crate::engine::ZeroDivisor;
use crate::engine::fields::recurrence::{self, Recurrence};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::Units;

/// Why the algorithm cannot run.
#[derive(Debug, PartialEq)]
pub enum Failure {
    SingularHankel,
    /// A value that is neither zero nor a unit turned up.
    NoField,
}

impl From<ZeroDivisor> for Failure {
    fn from(_: ZeroDivisor) -> Self {
        Self::NoField
    }
}

/// The monic minimum polynomial of a sequence, lowest power first.
pub fn minimum_polynomial<R: Units>(ring: &R, h: &[R::Element]) -> Result<Vec<R::Element>, Failure> {
    Ok(recurrence::of(ring, h)?.f)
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
        let Recurrence { f, mut g } = recurrence::of(ring, krylov.h.table().row(0))?;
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
