//! The `adjsh` binary.

use std::alloc::System;
use std::process::ExitCode;

use cap::Cap;

/// Only counts. The limit is the session's, which refuses work where an allocator could only abort.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    adjsh::main(|| HEAP.allocated())
}
