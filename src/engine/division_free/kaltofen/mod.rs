//! Kaltofen's division-free determinant and its derivative, the adjugate, after G. Villard, *Kaltofen's
//! division-free determinant algorithm differentiated for matrix adjoint computation*.
//!
//! | file | in the paper |
//! |---|---|
//! | `start` | C, phi, psi and Z (section 6) |
//! | `schedule` | r and s (section 2) |
//! | `det` | Det, steps i to v (section 2) |
//! | `hankel` | f, g and the anti-diagonal sums (section 4.1 and the appendix) |
//! | `adjoint` | Adjoint, steps i* to v* (section 5) |
//! | `lazy` | evaluation at z = 1, and step iv* (section 6.2) |
//! | `field` | both algorithms with the user's u and v (sections 2 and 5) |
//! | `autodiff` | the reverse mode (section 3) |
//!
//! Every vector is stored as a row, so the paper's columns v_i and du_j appear transposed.
//!
//! The block algorithm of Kaltofen and Villard, *On the complexity of computing determinants*, runs the same steps with m
//! rows in place of each row, and an m by m matrix in place of each h_k. What else it needs is in `block`. To read the
//! paper's algorithm, take m = 1 and d = N = n.
#![allow(non_snake_case, reason = "the paper's notation")]

mod adjoint;
pub(crate) mod autodiff;
mod block;
mod check;
mod cost;
mod det;
pub(crate) mod field;
mod hankel;
mod inspect;
pub(crate) mod lazy;
mod products;
mod retrace;
mod schedule;
mod start;
#[cfg(test)]
mod tests;

pub use check::Identity;
pub use cost::Cost;
pub use inspect::{Coefficients, Inspection};
pub(crate) use {cost::Savings, schedule::Schedule};

use crate::control::{Task, reserve_for};
use crate::engine::Job;
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::Ring;
use lazy::Evaluation;

/// A matrix of polynomials or truncated series in z.
type Poly<R> = MatrixPolynomial<<R as Ring>::Element>;

/// A step of the paper's algorithms Det and Adjoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Step {
    /// Forming C, phi, psi and Z.
    Setup,
    /// The baby steps v_i.
    I,
    /// B = Z^r.
    II,
    /// The giant steps u_j.
    III,
    /// The sequence h.
    IV,
    /// Its minimum polynomial f, and the determinant.
    V,
    /// The derivatives dh, from the anti-diagonal sums.
    IStar,
    /// dU and dV.
    IIStar,
    /// dB.
    IIIStar,
    /// The derivative of the power.
    IVStar,
    /// The derivative of the baby steps.
    VStar,
}

impl Step {
    /// The paper's name for it, such as `iv*`.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Setup => ("set-up", "set-up"),
            Self::I => ("i", "step i: baby steps"),
            Self::II => ("ii", "step ii: B = Z^r"),
            Self::III => ("iii", "step iii: giant steps"),
            Self::IV => ("iv", "step iv: the sequence h"),
            Self::V => ("v", "step v: minimum polynomial"),
            Self::IStar => ("i*", "step i*: anti-diagonal sums"),
            Self::IIStar => ("ii*", "step ii*: dU and dV"),
            Self::IIIStar => ("iii*", "step iii*: dB"),
            Self::IVStar => ("iv*", "step iv*: lazy evaluation"),
            Self::VStar => ("v*", "step v*: baby steps, reversed"),
        }
    }
}

/// Told as each step begins.
type Observer<'a> = &'a dyn Fn(Step);

/// An observer that reports progress through the steps up to `last`.
fn progress(last: Step) -> impl Fn(Step) {
    let task = Task::begin(Step::Setup.names().1, last as usize + 1);
    move |step| {
        task.rename(step.names().1);
        task.advance(usize::from(step != Step::Setup));
    }
}

/// Runs Det, and Adjoint if the job needs it, on a matrix of order at least 1.
pub(super) fn run<R: Ring>(
    ring: &R,
    job: Job,
    A: &Matrix<R::Element>,
    schedule: Schedule,
) -> Vec<R::Element> {
    // B and its values at 2r points, twice over: a lower bound, so that a hopeless run fails at once.
    reserve_for::<R::Element>(A.entries().len(), 5 * schedule.r);
    let observer = progress(if job == Job::Adjugate { Step::VStar } else { Step::V });
    // Zeros only multiply the characteristic polynomial by a power of x.
    let padded = schedule.padded(ring, A, if job == Job::Charpoly { ring.zero() } else { ring.one() });
    let forward = det::division_free(ring, &padded, schedule, &observer);
    match job {
        Job::Det => vec![forward.det(ring)],
        Job::Charpoly => block::charpoly(ring, &forward.f).split_off(schedule.N() - schedule.n),
        Job::Adjugate => {
            let backward = adjoint::run(ring, &forward, Evaluation::Lazy, &observer);
            Job::adjugate(schedule.cropped(&backward.adj(ring)), forward.det(ring))
        }
    }
}
