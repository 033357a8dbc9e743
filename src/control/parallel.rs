//! Loops shared among threads, each of which obeys the caller's [`Control`](super::Control).

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder, Yield};

use super::scope::Scope;
use super::{lock, poll};

/// Word multiply-adds that are worth a thread which is awake, and one which must be woken. In a virtual
/// machine, waking a core can take a millisecond.
const WORTH_A_THREAD: f64 = 3e5;
const WORTH_WAKING: f64 = 2e7;
/// How long a thread looks out for the next loop before it sleeps.
const VIGIL: Duration = Duration::from_millis(5);

/// Threads that are looking out for a loop, or have been asked to.
static AWAKE: AtomicUsize = AtomicUsize::new(0);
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
    let threads = Scope::with(allowed).unwrap_or(1).min((work / WORTH_A_THREAD) as usize + 1);
    if threads == 1 || work >= WORTH_WAKING {
        return threads;
    }
    let awake = AWAKE.load(Ordering::Relaxed);
    if awake + 1 < threads {
        // This loop does not wait for them, but another is likely to follow.
        pool(threads - 1).inspect(|pool| (awake + 1..threads).for_each(|_| keep_vigil(pool)));
    }
    threads.min(awake + 1)
}

/// Keeps a thread awake until it finds work, or tires.
fn keep_vigil(pool: &ThreadPool) {
    AWAKE.fetch_add(1, Ordering::Relaxed);
    pool.spawn(|| {
        let start = Instant::now();
        // A loop that is run from here ends by asking for a new vigil.
        while rayon_core::yield_now() != Some(Yield::Executed) && start.elapsed() < VIGIL {
            std::thread::yield_now();
        }
        AWAKE.fetch_sub(1, Ordering::Relaxed);
    });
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
    // Each helper holds a clone until it ends, in whatever way.
    let running = Arc::new(());
    pool.in_place_scope(|spawner| {
        for running in std::iter::repeat_n(Arc::clone(&running), threads - 1) {
            let (scope, pool) = (scope.clone(), &pool);
            spawner.spawn(move |_| {
                scope.enter(drain);
                keep_vigil(pool);
                drop(running);
            });
        }
        scope.clone().enter(drain);
        // The scope would put this thread to sleep at once.
        let start = Instant::now();
        while Arc::strong_count(&running) > 1 && start.elapsed() < 4 * VIGIL {
            std::thread::yield_now();
        }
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
