//! One `join`, which is `rayon`'s or two plain calls, and what keeps a forked child from hanging.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

#[cfg(feature = "parallel")]
use crate::float_mode::in_default;

/// The least data, in bytes, whose pass pays for waking another thread.
const MIN_BYTES: usize = 256 << 10;

/// Whether a pass over this many bytes should be shared between threads.
#[inline(always)]
pub fn pays(bytes: usize) -> bool {
    bytes >= MIN_BYTES && threads() > 1
}

/// The number of threads in the caller's pool, or 1 where that pool has no living threads.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    if rayon::current_thread_index().is_some() || (!is_forked() && has_global_pool()) {
        return rayon::current_num_threads();
    }
    1
}

/// Starts `rayon`'s global pool, which would panic if it found no threads on its own first use.
#[cfg(feature = "parallel")]
fn has_global_pool() -> bool {
    static STARTED: OnceLock<bool> = OnceLock::new();
    let start = || match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) if std::error::Error::source(&error).is_some() => false,
        // The host has tried already. Only a panic tells that it failed.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    };
    // WebAssembly has a fallback, which only that first use takes. New threads inherit the mode.
    cfg!(target_family = "wasm") || *STARTED.get_or_init(|| in_default(start))
}

/// Whether this process descends by `fork` from one that had asked already.
///
/// A child has only the thread that forked. So it must wait for no other: neither for a worker of
/// the parent's pool, nor for one that held a lock. Ask before either can come about.
pub fn is_forked() -> bool {
    static FORKED: AtomicBool = AtomicBool::new(false);
    #[cfg(unix)]
    {
        type Handler = Option<extern "C" fn()>;
        unsafe extern "C" {
            fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> std::ffi::c_int;
        }
        extern "C" fn in_child() {
            FORKED.store(true, Ordering::Relaxed);
        }
        // Not a `Once`, which is a lock itself. Two threads may both register, which is harmless.
        static WATCHING: AtomicBool = AtomicBool::new(false);
        if !WATCHING.load(Ordering::Acquire) {
            // SAFETY: the handler only stores to an atomic, which a child may do at once.
            let status = unsafe { pthread_atfork(None, None, Some(in_child)) };
            WATCHING.store(status == 0, Ordering::Release);
        }
    }
    FORKED.load(Ordering::Relaxed)
}

/// Locks a mutex of the whole process, unless its holder may have been left behind by a fork.
pub fn lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    if !is_forked() {
        return Some(mutex.lock().unwrap_or_else(PoisonError::into_inner));
    }
    mutex.try_lock().ok()
}

/// The cell's value. `make` runs outside the cell's lock, which a fork meanwhile would leave held.
#[inline]
pub fn get_or_make<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

/// Runs both jobs: side by side if `bytes` of data [`pays`] for it, else in turn.
///
/// The pool's threads may be in any floating mode, so a job that is handed to one is guarded.
#[inline]
pub fn join<A: Send, B: Send>(
    bytes: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if pays(bytes) {
        #[cfg(feature = "parallel")]
        return rayon::join(|| in_default(first), || in_default(second));
    }
    (first(), second())
}

/// Covers `values` with calls of `job(start, piece)`. Each start is a multiple of 64.
pub fn for_each_piece<T: Send>(values: &mut [T], job: &(impl Fn(usize, &mut [T]) + Sync)) {
    fn split<T: Send>(start: usize, values: &mut [T], job: &(dyn Fn(usize, &mut [T]) + Sync)) {
        let bytes = size_of_val(values);
        if !pays(bytes) {
            return job(start, values);
        }
        let half = (values.len() / 2).next_multiple_of(64);
        let (low, high) = values.split_at_mut(half);
        join(
            bytes,
            || split(start, low, job),
            || split(start + half, high, job),
        );
    }
    if pays(size_of_val(values)) {
        split(0, values, job);
    } else {
        job(0, values);
    }
}

/// Runs `job` on pieces that cover `values`, and merges the results in order.
#[inline]
pub fn fold<T: Sync, R: Send>(
    values: &[T],
    job: &(impl Fn(&[T]) -> R + Sync),
    merge: fn(R, R) -> R,
) -> R {
    let bytes = size_of_val(values);
    // A pass that only reads does a quarter of the usual work.
    if !pays(bytes / 4) {
        return job(values);
    }
    let (low, high) = values.split_at(values.len() / 2);
    let (low, high) = join(bytes, || fold(low, job, merge), || fold(high, job, merge));
    merge(low, high)
}

/// Covers rows of equal length with calls of `job`, each on the same columns of every row.
/// Each band starts at a multiple of 64.
pub fn for_each_band<T: Send, const ROWS: usize>(
    rows: [&mut [T]; ROWS],
    job: &(impl Fn([&mut [T]; ROWS]) + Sync),
) {
    let bytes = ROWS * size_of_val(rows[0]);
    if !pays(bytes) {
        return job(rows);
    }
    let half = (rows[0].len() / 2).next_multiple_of(64);
    let mut right = rows;
    let left = right.each_mut().map(|row| {
        let (left, rest) = std::mem::take(row).split_at_mut(half);
        *row = rest;
        left
    });
    join(
        bytes,
        || for_each_band(left, job),
        || for_each_band(right, job),
    );
}
