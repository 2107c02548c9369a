//! The system's allocator, which can be told to refuse.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A request for more bytes than this is large.
pub const LARGE: usize = 4096;
/// What small requests may take past a cap: the library promises nothing of the last MiB.
const SLACK: usize = 1 << 20;

/// How many large requests there have been, and the range of their numbers to refuse.
static COUNT: AtomicUsize = AtomicUsize::new(0);
static REFUSED: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];
static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
static CAP: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Runs `job`, and refuses its large requests with these numbers, from 0. Counts all that it made.
pub fn refusing<T>(numbers: Range<usize>, job: impl FnOnce() -> T) -> (T, usize) {
    COUNT.store(0, Relaxed);
    REFUSED[0].store(numbers.start, Relaxed);
    REFUSED[1].store(numbers.end, Relaxed);
    let value = job();
    REFUSED[1].store(0, Relaxed);
    (value, COUNT.load(Relaxed))
}

/// Runs a part of such a job that is the test's own: its requests are granted, and not counted.
pub fn spared<T>(job: impl FnOnce() -> T) -> T {
    let (count, end) = (COUNT.load(Relaxed), REFUSED[1].swap(0, Relaxed));
    let value = job();
    COUNT.store(count, Relaxed);
    REFUSED[1].store(end, Relaxed);
    value
}

/// Runs `job` with only so many `bytes` to spare.
pub fn capped<T>(bytes: usize, job: impl FnOnce() -> T) -> T {
    CAP.store(IN_USE.load(Relaxed) + bytes, Relaxed);
    let value = job();
    CAP.store(usize::MAX, Relaxed);
    value
}

/// Runs `job`, and also returns the most that it held at a time. A request that is only a probe, and
/// is freed before any other, does not count.
pub fn peak<T>(job: impl FnOnce() -> T) -> (T, usize) {
    let before = in_use();
    PEAK.store(before, Relaxed);
    (job(), PEAK.load(Relaxed) - before)
}

/// The bytes that the process holds.
pub fn in_use() -> usize {
    IN_USE.load(Relaxed)
}

/// What a block takes from a usual allocator, with its header and its rounding.
fn footprint(size: usize) -> usize {
    (size + 8).next_multiple_of(16).max(32)
}

/// Calls `allocate` for a block of `size` in place of one of `freed`, unless that is refused.
fn grant(size: usize, freed: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let mut cap = CAP.load(Relaxed);
    if size <= LARGE {
        cap = cap.saturating_add(SLACK);
    } else if (REFUSED[0].load(Relaxed)..REFUSED[1].load(Relaxed))
        .contains(&COUNT.fetch_add(1, Relaxed))
    {
        return null_mut();
    }
    if (IN_USE.load(Relaxed) - freed).saturating_add(footprint(size)) > cap {
        return null_mut();
    }
    PEAK.fetch_max(in_use(), Relaxed);
    let block = allocate();
    if !block.is_null() {
        IN_USE.fetch_add(footprint(size).wrapping_sub(freed), Relaxed);
    }
    block
}

struct Refusing;

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

// SAFETY: each request either fails with null, or goes to `System` as it came.
unsafe impl GlobalAlloc for Refusing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        grant(layout.size(), 0, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        grant(layout.size(), 0, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's contract is the same, and every block is from `System`.
        let reallocate = || unsafe { System.realloc(block, layout, size) };
        grant(size, footprint(layout.size()), reallocate)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(footprint(layout.size()), Relaxed);
        // SAFETY: the caller's contract is the same, and every block is from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}
