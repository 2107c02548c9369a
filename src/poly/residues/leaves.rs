//! The bottom of the subproduct tree, where each lane works on a leaf of its own, term by term.

use super::lanes::{Lanes, MAX_LANES, with_lanes};
use crate::modular::Modulus;
use crate::parallel;
use crate::transform::MIN_CYCLIC_LEN;
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;

/// Points in a leaf: two leaves fill the shortest transform that wraps.
pub const LEAF: usize = MIN_CYCLIC_LEN / 2;
/// Terms in a leaf's product.
pub const LEAF_PRODUCT: usize = LEAF + 1;

/// One vector of leaves, transposed: row k holds term k of each.
type Group = [[u64; MAX_LANES]; LEAF_PRODUCT];

/// Runs `kernel` on the points and the `data` of each group of `lanes` leaves.
fn for_each_group(
    lanes: usize,
    points: &[u64],
    data: &mut [u64],
    kernel: &(dyn Fn(&Group, &mut Group) + Sync),
) {
    let (leaves, bytes) = (
        points.len() / LEAF,
        points.len().saturating_mul(TREE_BYTES_PER_POINT),
    );
    let width = data.len() / leaves;
    if leaves > lanes && parallel::pays(bytes) {
        let half = (leaves / 2).next_multiple_of(lanes);
        let (points, data) = (
            points.split_at(half * LEAF),
            data.split_at_mut(half * width),
        );
        parallel::join(
            bytes,
            || for_each_group(lanes, points.0, data.0, kernel),
            || for_each_group(lanes, points.1, data.1, kernel),
        );
        return;
    }
    let [mut xs, mut rows] = [[[0; MAX_LANES]; LEAF_PRODUCT]; 2];
    for (points, data) in points
        .chunks(lanes * LEAF)
        .zip(data.chunks_mut(lanes * width))
    {
        for (group, leaves, width) in [(&mut xs, points, LEAF), (&mut rows, data, width)] {
            for (lane, leaf) in (0..MAX_LANES).zip(leaves.chunks_exact(width)) {
                (group.iter_mut().zip(leaf)).for_each(|(row, &term)| row[lane] = term);
            }
        }
        kernel(&xs, &mut rows);
        for (lane, leaf) in (0..MAX_LANES).zip(data.chunks_exact_mut(width)) {
            (leaf.iter_mut().zip(&rows)).for_each(|(term, row)| *term = row[lane]);
        }
    }
}

/// Declares a function that runs a kernel on every leaf, in the best lanes for the modulus.
macro_rules! on_leaves {
    ($(#[$doc:meta])* $name:ident: $kernel:ident) => {
        $(#[$doc])*
        pub fn $name(points: &[u64], data: &mut [u64], modulus: &Modulus) {
            fn run<L: Lanes>(lanes: L, points: &[u64], data: &mut [u64]) {
                for_each_group(L::LANES, points, data, &move |points, data| {
                    lanes.run(#[inline(always)] move || $kernel(lanes, points, data));
                });
            }
            with_lanes!(modulus, |lanes| run(lanes, points, data));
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
fn write<L: Lanes>(lanes: L, terms: &[L::Vector], group: &mut Group) {
    // A length that the compiler cannot see keeps the loop rolled.
    for (&term, row) in std::hint::black_box(terms).iter().zip(group) {
        lanes.store(term, row);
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

#[inline(always)]
fn build_group<L: Lanes>(lanes: L, points: &Group, out: &mut Group) {
    let mut product = [lanes.splat(0); LEAF_PRODUCT];
    product[0] = lanes.splat(1);
    for (k, x) in points[..LEAF].iter().enumerate() {
        times_linear(lanes, &mut product[..k + 2], lanes.factor(lanes.load(x)));
    }
    write(lanes, &product, out);
}

/// The descent of the tree goes on, with one linear factor at a time.
#[inline(always)]
fn evaluate_group<L: Lanes>(lanes: L, points: &Group, data: &mut Group) {
    let mut rows = [lanes.splat(0); LEAF];
    let (mut factors, mut copy) = ([lanes.factor(rows[0]); LEAF], rows);
    for k in 0..LEAF {
        (factors[k], rows[k]) = (lanes.factor(lanes.load(&points[k])), lanes.load(&data[k]));
    }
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
fn combine_group<L: Lanes>(lanes: L, points: &Group, data: &mut Group) {
    let mut numerator = [lanes.splat(0); LEAF];
    let mut product = [lanes.splat(0); LEAF_PRODUCT];
    product[0] = lanes.splat(1);
    for k in 0..LEAF {
        let x = lanes.factor(lanes.load(&points[k]));
        let weight = lanes.factor(lanes.load(&data[k]));
        times_linear(lanes, &mut numerator[..=k], x);
        for (sum, &term) in numerator[..=k].iter_mut().zip(&product) {
            *sum = lanes.add(*sum, lanes.mul(term, weight));
        }
        times_linear(lanes, &mut product[..k + 2], x);
    }
    write(lanes, &numerator, data);
}
