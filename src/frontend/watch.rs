//! A thread that looks in on a running computation.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);

/// Work shows its progress once it has lasted this long.
pub const PATIENCE: Duration = Duration::from_secs(1);

/// Runs `work`, and meanwhile calls `tick` with the time so far, ten times a second.
pub fn watched<T>(mut tick: impl FnMut(Duration) + Send, work: impl FnOnce() -> T) -> T {
    let ((running, finished), start) = (mpsc::channel::<()>(), Instant::now());
    std::thread::scope(|scope| {
        // If the system refuses the thread, the work just shows no progress.
        let _watcher = std::thread::Builder::new().spawn_scoped(scope, move || {
            while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                tick(start.elapsed());
            }
        });
        let _running = running;
        work()
    })
}
