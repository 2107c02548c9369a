//! One `join`, which is `rayon`'s or two plain calls, and the ways to cut work up for it.

mod tiles;

pub use tiles::{Mirror, Tile, for_each_mirror, reversed};

use crate::error::Result;
#[cfg(feature = "parallel")]
use crate::{cache, float_mode::in_default};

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
    if rayon::current_thread_index().is_some() || (!cache::is_forked() && has_global_pool()) {
        return rayon::current_num_threads();
    }
    1
}

/// Starts `rayon`'s global pool, which would panic if it found no threads on its own first use.
#[cfg(feature = "parallel")]
fn has_global_pool() -> bool {
    static STARTED: cache::Once<bool> = cache::Once::new();
    let start = || match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) if std::error::Error::source(&error).is_some() => false,
        // The host has tried already. Only a panic tells that it failed.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    };
    // WebAssembly has a fallback, which only that first use takes. New threads inherit the mode.
    cfg!(target_family = "wasm") || *STARTED.get_or_make(|| in_default(start))
}

/// Runs both jobs: side by side if `bytes` of data [`pays`] for it, else in turn.
#[inline]
pub fn join<A: Send, B: Send>(
    bytes: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if pays(bytes) {
        let (mut jobs, mut results) = ((Some(first), Some(second)), (None, None));
        side_by_side(
            &mut || results.0 = jobs.0.take().map(|job| job()),
            &mut || results.1 = jobs.1.take().map(|job| job()),
        );
        return results.0.zip(results.1).expect("each job ran once");
    }
    let _ = bytes;
    (first(), second())
}

/// Not generic, so that `rayon` is compiled once. Its threads may be in any floating mode, so a job
/// that is handed to one is guarded.
#[cfg(feature = "parallel")]
fn side_by_side(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(|| in_default(first), || in_default(second));
}

/// As [`join`], with the first job's error before the second's.
#[inline]
pub fn try_join<R: Send>(
    bytes: usize,
    first: impl FnOnce() -> Result<R> + Send,
    second: impl FnOnce() -> Result<R> + Send,
) -> Result<[R; 2]> {
    let (first, second) = join(bytes, first, second);
    Ok([first?, second?])
}

/// One step down a product tree: runs `job` on two runs of factors, each with about half of their
/// total `size`, and tells it that part. A factor goes to the side that its middle is on.
#[inline]
pub fn halves<F: Sync, R: Send>(
    factors: &[F],
    size: usize,
    size_of: impl Fn(&F) -> usize,
    bytes: usize,
    job: &(impl Fn(&[F], usize) -> Result<R> + Sync),
) -> Result<[R; 2]> {
    let (mut count, mut left) = (1, size_of(&factors[0]));
    while 2 * left + size_of(&factors[count]) < size {
        (count, left) = (count + 1, left + size_of(&factors[count]));
    }
    let (first, second) = factors.split_at(count);
    try_join(bytes, || job(first, left), || job(second, size - left))
}

/// Covers `values` with calls of `job(start, piece)`. Each start is a multiple of 64.
#[inline]
pub fn for_each_piece<T: Send>(values: &mut [T], job: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let bytes = size_of_val(values);
    if !pays(bytes) {
        return job(0, values);
    }
    let half = (values.len() / 2).next_multiple_of(64);
    let (low, high) = values.split_at_mut(half);
    let later = || for_each_piece(high, &|start, piece| job(half + start, piece));
    join(bytes, || for_each_piece(low, job), later);
}

/// Runs `job` on pieces that cover `values`, and merges the results in order.
#[inline]
pub fn fold<T: Sync, R: Send>(
    values: &[T],
    job: &(dyn Fn(&[T]) -> R + Sync),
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

/// Cuts `data` into rows of equal length.
#[inline(always)]
pub fn rows<T, const ROWS: usize>(mut data: &mut [T]) -> [&mut [T]; ROWS] {
    let len = data.len() / ROWS;
    let mut rows: [&mut [T]; ROWS] = std::array::from_fn(|_| Default::default());
    for row in &mut rows {
        (*row, data) = data.split_at_mut(len);
    }
    rows
}

/// Covers rows of equal length with calls of `job`, each on the same columns of every row.
/// Each band starts at a multiple of 64.
pub fn for_each_band<T: Send, const ROWS: usize>(
    rows: [&mut [T]; ROWS],
    job: &(dyn Fn([&mut [T]; ROWS]) + Sync),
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
    let later = || for_each_band(right, job);
    join(bytes, || for_each_band(left, job), later);
}
