//! The typed API. A matrix over one of this crate's rings is stored as the shell stores it, so the two have the
//! same routes and the same answers.

mod factors;
mod forms;
mod storing;
mod systems;
#[cfg(test)]
mod tests;

use std::num::NonZero;

pub use factors::Factorisation;
use storing::{restored, stored};

use crate::control::Control;
use crate::engine::kaltofen::{Cost, Inspection, Schedule};
use crate::engine::{self, Algorithm, Error, Job, Method, order};
use crate::matrix::Matrix;
use crate::ring::{Exact, Ring};
use crate::syntax::Diagnostic;
use crate::value::{AnyMatrix, solving};

/// A choice of [`Method`] and [`Control`], to compute with.
///
/// This crate's rings take their tuned routes, and any other [`Ring`] runs the method as it is written.
///
/// ```
/// use adjsh::{Engine, Matrix, Method, Modulo};
///
/// let ring = Modulo::new(6).expect("6 is at least 2");
/// let engine = Engine::new().with_method(Method::Kaltofen);
/// let a = Matrix::from([[4, 3], [3, 4]]);
/// assert_eq!(engine.det(&ring, &a)?, 1);
/// assert_eq!(engine.adjugate(&ring, &a)?, a);
/// assert_eq!(engine.charpoly(&ring, &a)?, [1, 4, 1]);
/// # Ok::<(), adjsh::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Engine {
    method: Algorithm,
    control: Control,
}

impl Engine {
    /// An engine with [`Method::Auto`] and a fresh [`Control`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Computes by `method`.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method: method.into(), ..self }
    }

    /// Computes by [`Method::Block`], in blocks of `m` rows. [`inspect`](Self::inspect) and [`cost`](Self::cost) then
    /// follow the block algorithm too.
    ///
    /// ```
    /// use adjsh::{Engine, Matrix, Modulo};
    ///
    /// let (engine, ring) = (Engine::new().with_block_size(2.try_into()?), Modulo::new(26).expect("26 is at least 2"));
    /// let run = engine.inspect(&ring, &Matrix::from([[2, 3, 1], [1, 5, 3], [3, 2, 4]]))?;
    /// assert_eq!((run.m, run.Z.rows(), run.det), (2, 4, 4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_block_size(self, m: NonZero<usize>) -> Self {
        Self { method: Algorithm::Block(Some(m)), ..self }
    }

    fn schedule(&self, n: usize, r: Option<usize>) -> Result<Schedule, Error> {
        let m = if let Algorithm::Block(Some(m)) = self.method { m.get() } else { 1 };
        Schedule::new(n, m, r)
    }

    /// Computes under `control`.
    #[must_use]
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    fn run<R: Ring + 'static>(
        &self,
        ring: &R,
        job: Job,
        a: &Matrix<R::Element>,
    ) -> Result<Vec<R::Element>, Error> {
        order(a.shape())?;
        self.controlled(|| {
            let Some(a) = stored(ring, a) else { return Ok(engine::in_any_ring(ring, job, self.method, a)) };
            let answer = restored(ring, solving::answer(&a, job, self.method));
            Ok(answer.expect("the answer is a polynomial in the entries").into_entries())
        })
    }

    fn controlled<T>(&self, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Error> {
        self.control.run(work)?.map_err(Diagnostic::into_cause)
    }

    /// The determinant.
    pub fn det<R: Ring + 'static>(&self, ring: &R, a: &Matrix<R::Element>) -> Result<R::Element, Error> {
        Ok(self.run(ring, Job::Det, a)?.remove(0))
    }

    /// The adjugate, which satisfies A adj(A) = det(A) I and exists for singular matrices too.
    pub fn adjugate<R: Ring + 'static>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
    ) -> Result<Matrix<R::Element>, Error> {
        Ok(Job::split_adjugate(self.run(ring, Job::Adjugate, a)?).0)
    }

    /// The n + 1 coefficients of det(xI - A), lowest power first.
    pub fn charpoly<R: Ring + 'static>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
    ) -> Result<Vec<R::Element>, Error> {
        self.run(ring, Job::Charpoly, a)
    }

    /// The inverse over the ring itself. For that of an integer matrix over Q, choose [`Rationals`](crate::Rationals).
    ///
    /// ```
    /// use adjsh::{Engine, Error, Matrix, Modulo};
    ///
    /// let (engine, ring) = (Engine::new(), Modulo::new(26).expect("26 is at least 2"));
    /// assert_eq!(engine.inverse(&ring, &Matrix::from([[3, 3], [2, 5]]))?, Matrix::from([[15, 17], [20, 9]]));
    /// assert_eq!(engine.inverse(&ring, &Matrix::from([[13]])), Err(Error::NotInvertible));
    /// # Ok::<(), adjsh::Error>(())
    /// ```
    pub fn inverse<R: Exact>(&self, ring: &R, a: &Matrix<R::Element>) -> Result<Matrix<R::Element>, Error> {
        let inverse =
            self.controlled(|| Ok(restored(ring, solving::solve(&exactly(ring, a), None, self.method)?)))?;
        inverse.ok_or(Error::NotInvertible)
    }

    /// Runs the paper's algorithm in the ring itself, whatever the method, and keeps all that it computes.
    pub fn inspect<R: Ring>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
    ) -> Result<Inspection<R::Element>, Error> {
        self.inspect_with_baby_steps(ring, a, self.schedule(order(a.shape())?, None)?.r)
    }

    /// As [`inspect`](Self::inspect), with `r` baby steps, from 1 to n + 1, or in blocks to d + 1.
    pub fn inspect_with_baby_steps<R: Ring>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
        r: usize,
    ) -> Result<Inspection<R::Element>, Error> {
        let schedule = self.schedule(order(a.shape())?, Some(r))?;
        Ok(self.control.run(|| Inspection::new(ring, a, schedule))?)
    }

    /// Counts the ring operations that each method executes at order `n`.
    pub fn cost(&self, n: usize) -> Result<Cost, Error> {
        let schedule = self.schedule(n.min(u32::MAX as usize), None)?;
        Ok(self.control.run(|| Cost::count(schedule))?)
    }
}

fn exactly<R: Exact>(ring: &R, a: &Matrix<R::Element>) -> AnyMatrix {
    stored(ring, a).expect("an exact ring lies in the tower")
}

/// The determinant, by the fastest route: [`Engine::det`] with the defaults.
pub fn det<R: Ring + 'static>(ring: &R, a: &Matrix<R::Element>) -> Result<R::Element, Error> {
    Engine::new().det(ring, a)
}

/// The adjugate, by the fastest route: [`Engine::adjugate`] with the defaults.
pub fn adjugate<R: Ring + 'static>(ring: &R, a: &Matrix<R::Element>) -> Result<Matrix<R::Element>, Error> {
    Engine::new().adjugate(ring, a)
}
