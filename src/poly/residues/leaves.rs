//! The bottom of the product tree, where each lane works on a leaf of its own, term by term.

use super::lanes::{Lanes, with_lanes};
use super::thresholds::LEAF;
use crate::modular::{Modulus, Word};
use crate::parallel;

/// Terms in a leaf's product.
pub const LEAF_PRODUCT: usize = LEAF + 1;

/// Row k holds term k of each leaf.
#[inline(always)]
fn read<L: Lanes, W: Word>(lanes: L, leaves: &[W]) -> [L::Vector; LEAF] {
    let mut rows = [lanes.splat(W::default()); LEAF];
    for (k, row) in rows.iter_mut().enumerate() {
        *row = lanes.gather(&leaves[k..], LEAF);
    }
    rows
}

#[inline(always)]
fn write<L: Lanes, W: Word>(lanes: L, rows: &[L::Vector], leaves: &mut [W]) {
    for (k, &row) in rows.iter().enumerate() {
        lanes.scatter(row, &mut leaves[k..], rows.len());
    }
}

/// Multiplies by `1 − x·t`, and keeps as many terms.
#[inline(always)]
fn times_linear<L: Lanes>(lanes: L, terms: &mut [L::Vector], x: L::Factor) {
    let mut below = terms[0];
    for term in &mut terms[1..] {
        (*term, below) = (lanes.sub(*term, lanes.mul(below, x)), *term);
    }
}

/// Runs `kernel` on one vector of leaves at a time: their points, and their `width` terms of `data`.
fn for_each_group<L: Lanes, W: Word>(
    lanes: L,
    points: &[W],
    data: &mut [W],
    kernel: impl Fn(&[L::Vector; LEAF], &mut [W]) + Copy + Sync,
) {
    let (groups, width) = (
        points.len().div_ceil(LEAF * L::LANES),
        data.len() / (points.len() / LEAF),
    );
    if groups == 1 {
        return lanes.run(
            #[inline(always)]
            move || kernel(&read(lanes, points), data),
        );
    }
    let leaves = groups / 2 * L::LANES;
    let (left, right) = data.split_at_mut(leaves * width);
    parallel::join(
        size_of_val(points).saturating_mul(LEAF / 4),
        || for_each_group(lanes, &points[..leaves * LEAF], left, kernel),
        || for_each_group(lanes, &points[leaves * LEAF..], right, kernel),
    );
}

/// Declares a function that runs a kernel on every leaf, in the best lanes for the modulus.
macro_rules! on_leaves {
    ($(#[$doc:meta])* $name:ident: $kernel:ident) => {
        $(#[$doc])*
        pub fn $name<W: Word>(points: &[W], data: &mut [W], modulus: &Modulus) {
            with_lanes!(modulus, |lanes| for_each_group(
                lanes,
                points,
                data,
                #[inline(always)]
                move |points, data| $kernel(lanes, points, data)
            ));
        }
    };
}

on_leaves! {
    /// Fills `data` with each leaf's `Π (1 − x·t)`.
    build: build_group
}
on_leaves! {
    /// Takes each leaf's scaled remainder to the values at its points.
    evaluate: evaluate_group
}
on_leaves! {
    /// Takes each leaf's weights to the numerator of `Σ weight/(1 − x·t)`.
    combine: combine_group
}

#[inline(always)]
fn build_group<L: Lanes, W: Word>(lanes: L, points: &[L::Vector; LEAF], out: &mut [W]) {
    let mut product = [lanes.splat(W::default()); LEAF_PRODUCT];
    product[0] = lanes.splat(W::truncate(1));
    for (k, &x) in points.iter().enumerate() {
        times_linear(lanes, &mut product[..k + 2], lanes.factor(x));
    }
    write(lanes, &product, out);
}

/// The descent of the tree goes on, with one linear factor at a time.
#[inline(always)]
fn evaluate_group<L: Lanes, W: Word>(lanes: L, points: &[L::Vector; LEAF], data: &mut [W]) {
    let mut factors = [lanes.factor(points[0]); LEAF];
    for (factor, &x) in factors.iter_mut().zip(points) {
        *factor = lanes.factor(x);
    }
    let mut rows = read(lanes, data);
    let mut copy = rows;
    for level in (0..LEAF.ilog2()).rev() {
        let (half, len) = (1 << level, 2 << level);
        for (right, factors) in rows.chunks_exact_mut(len).zip(factors.chunks_exact(len)) {
            let left = &mut copy[..len];
            left.copy_from_slice(right);
            for k in 0..half {
                times_linear(lanes, &mut left[k..], factors[half + k]);
                times_linear(lanes, &mut right[k..], factors[k]);
            }
            right[..half].copy_from_slice(&left[half..]);
        }
    }
    write(lanes, &rows, data);
}

#[inline(always)]
fn combine_group<L: Lanes, W: Word>(lanes: L, points: &[L::Vector; LEAF], data: &mut [W]) {
    let weights = read(lanes, data);
    let mut numerator = [lanes.splat(W::default()); LEAF];
    let mut product = [lanes.splat(W::default()); LEAF_PRODUCT];
    product[0] = lanes.splat(W::truncate(1));
    for k in 0..LEAF {
        let (x, weight) = (lanes.factor(points[k]), lanes.factor(weights[k]));
        times_linear(lanes, &mut numerator[..=k], x);
        for (sum, &term) in numerator[..=k].iter_mut().zip(&product) {
            *sum = lanes.add(*sum, lanes.mul(term, weight));
        }
        times_linear(lanes, &mut product[..k + 2], x);
    }
    write(lanes, &numerator, data);
}
