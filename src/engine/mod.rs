//! Determinants, adjugates and their kin: one file for each algorithm, and `route`, which chooses.

mod bareiss;
mod berkowitz;
mod blocks;
mod bounds;
mod certified;
mod charpoly;
mod composite;
mod crout;
mod denominators;
mod dixon;
mod elimination;
mod evaluation;
mod exchange;
mod job;
pub(crate) mod kaltofen;
pub(crate) mod linear;
mod minors;
mod multimodular;
pub(crate) mod rank;
mod route;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

pub(crate) use job::Job;
pub(crate) use route::Routed;

use crate::control::{Control, Halt};
use crate::matrix::Matrix;
use crate::ring::Ring;
use kaltofen::{Cost, Inspection, Schedule};

/// An algorithm for determinants, adjugates and characteristic polynomials. All give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact route for the ring and size.
    #[default]
    Auto,
    /// The paper's division-free Det and Adjoint, with lazy evaluation.
    Kaltofen,
    /// The classical division-free baseline.
    Berkowitz,
    /// The adjugate by recording Det and sweeping it backwards; otherwise as [`Method::Kaltofen`].
    Autodiff,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Auto, Self::Kaltofen, Self::Berkowitz, Self::Autodiff];

    /// Its name in the language, such as `kaltofen`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Kaltofen => "kaltofen",
            Self::Berkowitz => "berkowitz",
            Self::Autodiff => "autodiff",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|method| method.name() == name).ok_or(Error::UnknownMethod)
    }
}

/// Why the engine gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The matrix is not square.
    #[error("the matrix must be square, but it is {rows} by {cols}")]
    NotSquare {
        /// Its number of rows.
        rows: usize,
        /// Its number of columns.
        cols: usize,
    },
    /// The paper's algorithm was to be inspected or counted at order 0.
    #[error("the algorithm has no steps at order 0")]
    Empty,
    /// The number of baby steps is out of range.
    #[error("the number r of baby steps must be from 1 to n + 1 = {most}")]
    BabySteps {
        /// The most that are allowed.
        most: usize,
    },
    /// A name is not that of a [`Method`].
    #[error("the methods are auto, kaltofen, berkowitz and autodiff")]
    UnknownMethod,
    /// The computation was stopped.
    #[error(transparent)]
    Halted(#[from] Halt),
}

/// The order of a square matrix.
pub(crate) fn order((rows, cols): (usize, usize)) -> Result<usize, Error> {
    if rows == cols { Ok(rows) } else { Err(Error::NotSquare { rows, cols }) }
}

/// The paper's schedule for order n, or the one with r baby steps.
pub(crate) fn schedule(n: usize, r: Option<usize>) -> Result<Schedule, Error> {
    match r {
        _ if n == 0 => Err(Error::Empty),
        None => Ok(Schedule::paper(n)),
        Some(r) if (1..=n + 1).contains(&r) => Ok(Schedule::with_baby_steps(n, r)),
        Some(_) => Err(Error::BabySteps { most: n + 1 }),
    }
}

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
    method: Method,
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
        Self { method, ..self }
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
        Ok(self.control.run(|| route::any_ring(ring, job, self.method, a))?)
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

    /// Runs the paper's algorithm in the ring itself, whatever the method, and keeps all that it computes.
    pub fn inspect<R: Ring>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
    ) -> Result<Inspection<R::Element>, Error> {
        self.inspect_with_baby_steps(ring, a, schedule(order(a.shape())?, None)?.r)
    }

    /// As [`inspect`](Self::inspect), with `r` baby steps, from 1 to n + 1.
    pub fn inspect_with_baby_steps<R: Ring>(
        &self,
        ring: &R,
        a: &Matrix<R::Element>,
        r: usize,
    ) -> Result<Inspection<R::Element>, Error> {
        let schedule = schedule(order(a.shape())?, Some(r))?;
        Ok(self.control.run(|| Inspection::new(ring, a, schedule))?)
    }

    /// Counts the ring operations that each method executes at order `n`.
    pub fn cost(&self, n: usize) -> Result<Cost, Error> {
        let schedule = schedule(n.min(u32::MAX as usize), None)?;
        Ok(self.control.run(|| Cost::count(schedule))?)
    }
}

/// The determinant, by the fastest route: [`Engine::det`] with the defaults.
pub fn det<R: Ring + 'static>(ring: &R, a: &Matrix<R::Element>) -> Result<R::Element, Error> {
    Engine::new().det(ring, a)
}

/// The adjugate, by the fastest route: [`Engine::adjugate`] with the defaults.
pub fn adjugate<R: Ring + 'static>(ring: &R, a: &Matrix<R::Element>) -> Result<Matrix<R::Element>, Error> {
    Engine::new().adjugate(ring, a)
}
