//! One `join`, which is `rayon`'s or two plain calls.

/// The least data, in bytes, whose pass pays for waking another thread.
const MIN_BYTES: usize = 256 << 10;

/// Whether a pass over this many bytes should be shared between threads.
#[inline(always)]
pub fn pays(bytes: usize) -> bool {
    bytes >= MIN_BYTES && threads() > 1
}

/// The number of threads in the caller's pool.
#[inline]
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Runs both jobs: side by side if `bytes` of data [`pays`] for it, else in turn.
#[inline]
pub fn join<A: Send, B: Send>(
    bytes: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if pays(bytes) {
        #[cfg(feature = "parallel")]
        return rayon::join(first, second);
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
