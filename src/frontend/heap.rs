//! The binary's allocator: the system's, with a count for the memory budget, and large pages for large tables.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

/// Only counts. The limit is a [`Control`](crate::Control)'s, which can refuse work where an allocator could
/// only abort.
#[derive(Debug)]
pub struct Heap;

static IN_USE: AtomicIsize = AtomicIsize::new(0);

/// What a thread has yet to add to the count. If each small block went there, threads would fight over its cache line.
struct Pending(Cell<isize>);

const MOST_PENDING: usize = 32 << 10;

thread_local!(static PENDING: Pending = const { Pending(Cell::new(0)) });

impl Drop for Pending {
    fn drop(&mut self) {
        IN_USE.fetch_add(self.0.take(), Ordering::Relaxed);
    }
}

#[inline]
fn count(change: isize) {
    let due = PENDING.try_with(|pending| {
        let sum = pending.0.take() + change;
        if sum.unsigned_abs() > MOST_PENDING {
            return sum;
        }
        pending.0.set(sum);
        0
    });
    let due = due.unwrap_or(change);
    if due != 0 {
        IN_USE.fetch_add(due, Ordering::Relaxed);
    }
}

impl Heap {
    /// The bytes that are allocated, to within 32 KiB for each thread.
    pub fn in_use() -> usize {
        IN_USE.load(Ordering::Relaxed).max(0) as usize
    }

    /// Lets the allocator keep up to `bytes` of freed memory. Algorithms free and take matrices of one size
    /// over and over, and each page that goes back to the system must be faulted in and cleared again.
    pub(crate) fn retain(bytes: u64) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        for (setting, most) in [(libc::M_TRIM_THRESHOLD, 1 << 30), (libc::M_MMAP_THRESHOLD, 32 << 20)] {
            // SAFETY: `mallopt` takes plain integers, and ignores any that are out of range.
            unsafe { libc::mallopt(setting, bytes.min(most) as libc::c_int) };
        }
        let _ = bytes;
    }

    /// Counts a block, unless the system refused it.
    fn granted(block: *mut u8, size: usize, replaced: usize) -> *mut u8 {
        if block.is_null() {
            return block;
        }
        count(size as isize - replaced as isize);
        #[cfg(target_os = "linux")]
        if size >= 2 << 20 {
            let offset = block.addr() % 4096;
            // SAFETY: the range lies in mapped pages, and this advice changes how they are backed, never
            // what they hold. If the system has no large pages, the call just fails.
            unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
        }
        block
    }
}

// SAFETY: every call goes to `System` with its arguments unchanged, and its result comes back unchanged.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        Self::granted(unsafe { System.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        Self::granted(unsafe { System.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        Self::granted(unsafe { System.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn behaves_as_the_system_does_and_counts() {
        fn grown(allocator: &impl GlobalAlloc) -> (Vec<u8>, usize) {
            let [small, large] = [3 << 20, 5 << 20].map(|size| Layout::from_size_align(size, 8).unwrap());
            // SAFETY: the block is used within its size, and is resized and freed with its own layout.
            unsafe {
                let block = allocator.alloc_zeroed(small);
                block.add(7).write(42);
                let block = allocator.realloc(block, small, large.size());
                let seen = (std::slice::from_raw_parts(block, small.size()).to_vec(), Heap::in_use());
                allocator.dealloc(block, large);
                seen
            }
        }
        let ((ours, counted), (theirs, uncounted)) = (grown(&Heap), grown(&System));
        assert!(ours == theirs);
        assert_eq!((counted, uncounted), (5 << 20, 0));

        // A thread that ends hands in what it had not yet counted.
        for (change, total) in [(100, 100), (-100, 0)] {
            std::thread::spawn(move || count(change)).join().unwrap();
            assert_eq!(Heap::in_use(), total);
        }
    }
}
