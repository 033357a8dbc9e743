//! The cost of each method, counted by running it over a ring that counts.

use std::cell::RefCell;

use super::autodiff::Program;
use super::det::{self, Forward};
use super::lazy::Evaluation;
use super::{Observer, Schedule, Step, adjoint, progress};
use crate::engine::Job;
use crate::engine::division_free::berkowitz;
use crate::matrix::Matrix;
use crate::ring::counting::{Counting, Operations, ZeroRing};

/// The ring operations executed on a matrix of order n, with the paper's r and s, over an abstract ring.
/// The programs are straight-line, so the counts do not depend on the entries.
/// Made by [`Engine::cost`](crate::Engine::cost).
///
/// ```
/// let cost = adjsh::Engine::new().cost(8)?;
/// assert!(cost.det().total() < cost.lazy().total());
/// assert!(cost.autodiff.total() < 5 * cost.det().total());
/// assert_eq!(cost.lazy().divisions, 0);
/// # Ok::<(), adjsh::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The order.
    pub n: usize,
    /// The size of the blocks, which is 1 in the paper.
    pub m: usize,
    /// The set-up and steps i to v.
    pub det_steps: Vec<(Step, Operations)>,
    /// Steps i* to v*, on whole series.
    pub eager_steps: Vec<(Step, Operations)>,
    /// Steps i* to v*, with lazy evaluation.
    pub lazy_steps: Vec<(Step, Operations)>,
    /// The adjugate by recording Det, running it, and sweeping it backwards.
    pub autodiff: Operations,
    /// The adjugate by Berkowitz's characteristic polynomial and the Cayley-Hamilton theorem.
    pub berkowitz: Operations,
    /// Berkowitz's determinant alone.
    pub berkowitz_det: Operations,
}

fn total<'a>(steps: impl IntoIterator<Item = &'a (Step, Operations)>) -> Operations {
    steps.into_iter().map(|step| step.1).sum()
}

impl Cost {
    pub(crate) fn count(schedule: Schedule) -> Self {
        let program = Program::record::<()>(schedule);
        let meter = Meter::new(schedule);
        let whole = |work: &dyn Fn() -> Vec<()>| {
            work();
            meter.ring.take()
        };
        Self {
            n: schedule.n,
            m: schedule.m,
            eager_steps: meter.adjoint(Evaluation::Eager),
            lazy_steps: meter.adjoint(Evaluation::Lazy),
            autodiff: whole(&|| program.adjugate(&meter.ring, &meter.A)),
            berkowitz: whole(&|| berkowitz::run(&meter.ring, Job::Adjugate, &schedule.cropped(&meter.A))),
            berkowitz_det: whole(&|| berkowitz::run(&meter.ring, Job::Det, &schedule.cropped(&meter.A))),
            det_steps: meter.det_steps,
        }
    }

    /// All of Det.
    pub fn det(&self) -> Operations {
        total(&self.det_steps)
    }

    /// The adjugate on whole series, Det included.
    pub fn eager(&self) -> Operations {
        total(self.det_steps.iter().chain(&self.eager_steps))
    }

    /// The adjugate with lazy evaluation, Det included.
    pub fn lazy(&self) -> Operations {
        total(self.det_steps.iter().chain(&self.lazy_steps))
    }
}

/// The operations of step iv* alone.
pub struct Savings {
    pub eager: u64,
    pub lazy: u64,
}

impl Savings {
    pub fn count(schedule: Schedule) -> Self {
        let meter = Meter::new(schedule);
        let count = |evaluation| {
            total(meter.adjoint(evaluation).iter().filter(|step| step.0 == Step::IVStar)).total()
        };
        Self { eager: count(Evaluation::Eager), lazy: count(Evaluation::Lazy) }
    }
}

/// A counted run of Det.
struct Meter {
    ring: Counting<ZeroRing>,
    A: Matrix<()>,
    forward: Forward<()>,
    det_steps: Vec<(Step, Operations)>,
}

impl Meter {
    fn new(schedule: Schedule) -> Self {
        let (ring, A) = (Counting::new(ZeroRing), Matrix::filled(schedule.N(), schedule.N(), ()));
        let (forward, det_steps) = by_step(&ring, |observer| {
            let forward = det::division_free(&ring, &A, schedule, observer);
            forward.det(&ring);
            forward
        });
        Self { ring, A, forward, det_steps }
    }

    fn adjoint(&self, evaluation: Evaluation) -> Vec<(Step, Operations)> {
        by_step(&self.ring, |observer| {
            adjoint::run(&self.ring, &self.forward, evaluation, observer).adj(&self.ring)
        })
        .1
    }
}

fn by_step<T>(
    ring: &Counting<ZeroRing>,
    work: impl FnOnce(Observer<'_>) -> T,
) -> (T, Vec<(Step, Operations)>) {
    let (steps, report) = (RefCell::new(Vec::new()), progress(Step::VStar));
    let close = || {
        let operations = ring.take();
        if let Some((_, count)) = steps.borrow_mut().last_mut() {
            *count = operations;
        }
    };
    let result = work(&|step| {
        close();
        report(step);
        steps.borrow_mut().push((step, Operations::default()));
    });
    close();
    (result, steps.into_inner())
}
