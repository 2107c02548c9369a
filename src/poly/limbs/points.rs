//! Values at a few points, and the leaves of the subproduct tree.
//!
//! Both take sums of products where they can, since a reduction costs more than a product.

use super::modulus::LimbRing;
use super::value::Sum;
use crate::error::Result;
use crate::limbs::modulus::Pairs;
use crate::limbs::scratch::Scratch;
use crate::parallel::{self, checkpoint};
use crate::poly::ring::{Arithmetic, LEAF, LeafStep, Lists};
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;

/// Paterson and Stockmeyer's rectangular splitting (1973): Horner's rule in one power of each
/// point, on dot products with the powers below it.
pub fn evaluate_each(ring: &LimbRing, f: &[u64], points: &mut [u64]) -> Result<()> {
    let (steps, width) = (ring.len(f).isqrt() + 1, ring.width());
    let mut scratch = Scratch::new();
    let powers = scratch.limbs((steps + 1) * width)?;
    powers[..width].copy_from_slice(ring.one());
    for point in points.chunks_exact_mut(width) {
        powers[ring.at(1..2)].copy_from_slice(point);
        for k in 2..=steps {
            let (lower, power) = ring.split(powers, k);
            let halves = Pairs::in_step(
                &lower[ring.at(k / 2..k / 2 + 1)],
                ring.high(lower, k.div_ceil(2)),
            );
            ring.write_products(&mut power[..width], halves);
        }
        point.fill(0);
        for row in f.chunks(steps * width).rev() {
            checkpoint(row.len());
            let mut sum = Sum::default();
            ring.add_products(&mut sum, Pairs::in_step(row, powers));
            ring.add_products(&mut sum, Pairs::in_step(point, ring.high(powers, steps)));
            ring.write_sum(point, &mut sum);
        }
    }
    Ok(())
}

/// Takes every leaf through a step.
pub fn on_leaves(ring: &LimbRing, step: LeafStep, points: &[u64], data: &mut [u64]) -> Result<()> {
    let leaves = ring.len(points) / LEAF;
    if leaves > 1 {
        let (low, high) = data.split_at_mut(data.len() / leaves * (leaves / 2));
        let points = points.split_at(leaves / 2 * LEAF * ring.width());
        let first = || on_leaves(ring, step, points.0, low);
        let bytes = points.1.len().saturating_mul(2 * TREE_BYTES_PER_POINT);
        return parallel::try_join(bytes, first, || on_leaves(ring, step, points.1, high))
            .map(drop);
    }
    // A level of the leaf's own tree has at most two terms a point.
    let mut scratch = Scratch::new();
    let scratch = scratch.limbs(2 * points.len() * (LEAF.ilog2() as usize + 1))?;
    let (tree, spare) = scratch.split_at_mut(scratch.len() - 2 * points.len());
    match step {
        LeafStep::Build => build(ring, points, data, tree),
        _ => {
            build_children(ring, points, tree)?;
            walk(ring, step, data, tree, spare)
        }
    }
}

/// Writes `Π (1 − x·t)` over a power of two of points, and fills the `tree` below that.
fn build(ring: &LimbRing, points: &[u64], product: &mut [u64], tree: &mut [u64]) -> Result<()> {
    let (constant, higher) = ring.split(product, 1);
    constant.copy_from_slice(ring.one());
    if ring.len(points) == 1 {
        higher.copy_from_slice(points);
        ring.negate(higher);
        return Ok(());
    }
    build_children(ring, points, tree)?;
    let [(left, _), (right, _)] = children(ring, ring.len(points), tree);
    let (middle, _) = ring.split(higher, ring.len(points));
    // Both start with 1, which needs no product.
    middle[..ring.width()].fill(0);
    ring.convolve(
        ring.high(left, 1),
        ring.high(right, 1),
        0,
        ring.split(middle, 1).1,
    )?;
    ring.add_terms(middle, ring.high(left, 1));
    ring.add_terms(middle, ring.high(right, 1));
    Ok(())
}

/// Each half of a tree has a child's product, and then the tree below that.
fn build_children(ring: &LimbRing, points: &[u64], tree: &mut [u64]) -> Result<()> {
    let (half, limbs) = (ring.len(points) / 2, tree.len() / 2);
    for (points, tree) in points.chunks(points.len() / 2).zip(tree.chunks_mut(limbs)) {
        let (product, below) = ring.split(tree, half + 1);
        build(ring, points, product, below)?;
    }
    Ok(())
}

fn children<'a>(ring: &LimbRing, points: usize, tree: &'a [u64]) -> [(&'a [u64], &'a [u64]); 2] {
    let half = tree.len() / 2;
    [0, half].map(|start| tree[start..][..half].split_at((points / 2 + 1) * ring.width()))
}

/// As the walks of the tree above: each half is multiplied by its sibling's product.
fn walk(
    ring: &LimbRing,
    step: LeafStep,
    data: &mut [u64],
    tree: &[u64],
    spare: &mut [u64],
) -> Result<()> {
    let half = ring.len(data) / 2;
    if half == 0 {
        return Ok(());
    }
    let [left, right] = children(ring, 2 * half, tree);
    let below = |data: &mut [u64], spare: &mut [u64]| {
        let (low, high) = ring.split(data, half);
        walk(ring, step, low, left.1, spare)?;
        walk(ring, step, high, right.1, spare)
    };
    if let LeafStep::Evaluate = step {
        let (parent, _) = ring.split(spare, 2 * half);
        parent.copy_from_slice(data);
        let (low, high) = ring.split(data, half);
        ring.convolve(parent, right.0, half, low)?;
        ring.convolve(parent, left.0, half, high)?;
        return below(data, spare);
    }
    below(data, spare)?;
    let (first, second) = ring.split(&mut spare[..2 * data.len()], 2 * half);
    ring.convolve(ring.low(data, half), right.0, 0, first)?;
    ring.convolve(ring.high(data, half), left.0, 0, second)?;
    ring.add_terms(first, second);
    data.copy_from_slice(first);
    Ok(())
}
