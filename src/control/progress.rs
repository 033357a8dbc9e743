//! What a computation tells its observer: the step it is on, and the route it chose.

use std::sync::Arc;

use super::scope::Scope;
use super::{Shared, lock, poll};

/// Where a computation stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The step that is running, in words.
    pub step: &'static str,
    /// Units of work finished, out of `total`.
    pub done: u64,
    /// Units of work in all.
    pub total: u64,
}

impl Progress {
    /// `done` out of `total`, from 0 to 100.
    pub fn percent(&self) -> u64 {
        (100.0 * self.done as f64 / self.total.max(1) as f64) as u64
    }
}

/// Reports progress for as long as it lives. A task inside another stays silent.
pub struct Task(Option<Arc<Shared>>);

impl Task {
    #[inline(never)]
    pub fn begin(step: &'static str, total: usize) -> Self {
        let claim = |scope: &Scope| {
            if scope.in_parallel {
                return None;
            }
            let shared = &scope.control.shared;
            let mut progress = lock(&shared.progress);
            progress.is_none().then(|| {
                *progress = Some(Progress { step, done: 0, total: total as u64 });
                Arc::clone(shared)
            })
        };
        Self(Scope::with(claim).flatten())
    }

    #[inline(never)]
    pub fn advance(&self, units: usize) {
        self.update(|progress| progress.done = (progress.done + units as u64).min(progress.total));
    }

    pub fn rename(&self, step: &'static str) {
        self.update(|progress| progress.step = step);
    }

    fn update(&self, change: impl FnOnce(&mut Progress)) {
        poll();
        if let Some(shared) = &self.0 {
            lock(&shared.progress).as_mut().map(change);
        }
    }
}

impl Drop for Task {
    #[inline(never)]
    fn drop(&mut self) {
        if let Some(shared) = &self.0 {
            *lock(&shared.progress) = None;
        }
    }
}

/// Records a route for `:time` to report.
#[inline(never)]
pub fn note_route(route: &'static str) {
    Scope::with(|scope| {
        let mut routes = lock(&scope.control.shared.routes);
        if !routes.contains(&route) {
            routes.push(route);
        }
    });
}
