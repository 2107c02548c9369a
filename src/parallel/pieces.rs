//! The ways to cut slices up for `join`.

use super::threads::{join, pays, try_join};
use crate::error::Result;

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

/// As `copy_from_slice`.
pub fn copy<T: Copy + Send + Sync>(from: &[T], to: &mut [T]) {
    for_each_piece(to, &|start, piece| {
        piece.copy_from_slice(&from[start..][..piece.len()])
    });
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
