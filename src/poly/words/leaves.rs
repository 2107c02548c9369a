//! The bottom of the subproduct tree, where each lane works on a leaf of its own, term by term.

use super::lanes::{Lanes, MAX_LANES, with_lanes};
use crate::modular::WordModulus;
use crate::parallel;
use crate::poly::ring::{LEAF, LeafStep};
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;

/// Terms in a leaf's product.
const LEAF_PRODUCT: usize = LEAF + 1;

/// One vector of leaves, transposed: row k holds term k of each.
type Group = [[u64; MAX_LANES]; LEAF_PRODUCT];

/// Runs `kernel` on the points and the `data` of each group of `lanes` leaves.
fn for_each_group(
    lanes: usize,
    points: &[u64],
    data: &mut [u64],
    kernel: &(dyn Fn(&Group, &mut Group) + Sync),
) {
    let (leaves, width) = (points.len() / LEAF, data.len() / (points.len() / LEAF));
    let bytes = points.len().saturating_mul(TREE_BYTES_PER_POINT);
    if leaves > lanes && parallel::pays(bytes) {
        let half = (leaves / 2).next_multiple_of(lanes);
        let (low, high) = data.split_at_mut(half * width);
        let first = || for_each_group(lanes, &points[..half * LEAF], low, kernel);
        let second = || for_each_group(lanes, &points[half * LEAF..], high, kernel);
        return parallel::join(bytes, first, second).0;
    }
    let [mut xs, mut rows] = [[[0; MAX_LANES]; LEAF_PRODUCT]; 2];
    let groups = data.chunks_mut(lanes * width);
    for (points, data) in points.chunks(lanes * LEAF).zip(groups) {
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

/// Takes every leaf through a step, in the best lanes for the modulus.
pub fn run(step: LeafStep, points: &[u64], data: &mut [u64], modulus: &WordModulus) {
    fn in_lanes<L: Lanes>(lanes: L, step: LeafStep, points: &[u64], data: &mut [u64]) {
        for_each_group(L::LANES, points, data, &move |points, data| {
            lanes.run(
                #[inline(always)]
                move || match step {
                    LeafStep::Build => build_group(lanes, points, data),
                    LeafStep::Evaluate => evaluate_group(lanes, points, data),
                    LeafStep::Combine => combine_group(lanes, points, data),
                },
            );
        });
    }
    with_lanes!(modulus, |lanes| in_lanes(lanes, step, points, data));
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
