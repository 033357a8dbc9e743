//! Loops shared among threads, each of which obeys the caller's [`Control`](super::Control).

use std::sync::{Arc, LazyLock, Mutex};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::scope::Scope;
use super::{lock, poll};

/// Below this many word multiply-adds, waking a thread costs more than it saves.
const WORTH_A_THREAD: f64 = 2e6;

static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// How many threads would share a loop of `work` word multiply-adds started here.
pub fn width(work: f64) -> usize {
    if work < WORTH_A_THREAD {
        return 1;
    }
    let allowed = |scope: &Scope| match scope.control.threads {
        _ if scope.in_parallel => 1,
        Some(threads) => threads.get().min(4 * *CORES),
        None => *CORES,
    };
    Scope::with(allowed).unwrap_or(1).min((work / WORTH_A_THREAD) as usize + 1)
}

/// A pool of at least `workers` threads, or none if the system refuses them. It starts at first need, so
/// that a short script never pays for it.
fn pool(workers: usize) -> Option<Arc<ThreadPool>> {
    static POOL: Mutex<Option<Arc<ThreadPool>>> = Mutex::new(None);
    let mut pool = lock(&POOL);
    if pool.as_ref().is_none_or(|pool| pool.current_num_threads() < workers) {
        *pool = Some(Arc::new(ThreadPoolBuilder::new().num_threads(workers).build().ok()?));
    }
    pool.clone()
}

/// Calls `body` on each item, in any order. `work` estimates the whole loop, as for [`width`].
pub fn for_each<I>(work: f64, items: I, body: impl Fn(I::Item) + Sync)
where
    I: ExactSizeIterator + Send,
{
    let threads = width(work).min(items.len());
    let items = Mutex::new(items);
    let next = || lock(&items).next();
    share(threads, &|| {
        while let Some(item) = next() {
            poll();
            body(item);
        }
    });
}

/// `body(0), body(1), ..., body(count - 1)`, computed as by [`for_each`].
pub fn map<T: Send>(work: f64, count: usize, body: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut results: Vec<Option<T>> = (0..count).map(|_| None).collect();
    for_each(work, results.iter_mut().enumerate(), |(i, result)| *result = Some(body(i)));
    results.into_iter().flatten().collect()
}

/// Runs `drain` on this thread and on `threads - 1` others.
fn share(threads: usize, drain: &(dyn Fn() + Sync)) {
    let team = (threads > 1).then(|| pool(threads - 1).zip(Scope::with(Scope::clone))).flatten();
    let Some((pool, mut scope)) = team else { return drain() };
    scope.in_parallel = true;
    pool.in_place_scope(|spawner| {
        for _ in 1..threads {
            spawner.spawn(|_| scope.clone().enter(drain));
        }
        scope.clone().enter(drain);
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::{Control, Halt};

    #[test]
    fn results_keep_their_order() {
        let squares = Control::new().with_threads(3).run(|| map(1e9, 100, |i| i * i));
        assert_eq!(squares, Ok((0..100).map(|i| i * i).collect()));
    }

    #[test]
    fn an_interrupt_reaches_every_thread() {
        let control = Control::new().with_threads(3);
        let endless = || {
            for_each(1e9, 0..usize::MAX, |i| {
                if i == 1000 {
                    control.interrupt()
                }
            })
        };
        assert_eq!(control.run(endless), Err(Halt::Interrupted));
    }
}
