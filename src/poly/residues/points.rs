//! From coefficients to values at any points, and back.

use super::product::{product, product_terms};
use super::tree::{self, SubproductTree};
use crate::buffer::{self, copied};
use crate::error::{Error, Result};
use crate::poly::distinct::sort_distinct;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::{DIRECT_INTERPOLATION, TREE_START_NS};

/// Takes each point to the value of `f` there.
pub fn evaluate_many(ring: &impl Ring, f: &[u64], mut values: Vec<u64>) -> Result<Vec<u64>> {
    // A tree of more points than `f` has terms would only pass `f` down.
    let most = ring.len(f).next_power_of_two();
    if f.is_empty() || !tree_pays(ring, ring.len(f), ring.len(&values).min(most)) {
        ring.evaluate_each(f, &mut values)?;
        return Ok(values);
    }
    for batch in values.chunks_mut(most * ring.width()) {
        if !tree_pays(ring, ring.len(f), ring.len(batch)) {
            ring.evaluate_each(f, batch)?;
        } else {
            batch.copy_from_slice(&SubproductTree::new(ring, batch)?.evaluate(f)?);
        }
    }
    Ok(values)
}

fn tree_pays(ring: &impl Ring, terms: usize, points: usize) -> bool {
    let direct = ring.evaluation_cost(terms, points);
    direct > TREE_START_NS && direct > tree::cost(ring, points, terms, 1)
}

fn tree_interpolates(ring: &impl Ring, len: usize) -> bool {
    let [evaluations, sums] = DIRECT_INTERPOLATION;
    let direct =
        evaluations * ring.evaluation_cost(len, len) + ring.sums_cost(sums * len as f64, 0.0);
    direct > TREE_START_NS && direct > tree::cost(ring, len, len, 2)
}

/// Lagrange's formula: with `M = Π (t − x)`, the sum of `y/M′(x) · M/(t − x)`.
pub fn interpolate(ring: &impl Ring, xs: &[u64], mut ys: Vec<u64>) -> Result<Vec<u64>> {
    let (len, width) = (ring.len(xs), ring.width());
    Error::check_len(len, ring.len(&ys))?;
    if len <= 1 || ring.trimmed(ring.one()).is_empty() {
        return check_distinct(ring, xs).map(|()| ys);
    }
    // From `Π (1 − x·t)`, which is M from the top down, to `t·M′`.
    let slope = |product: &[u64]| ring.times_degrees(&ring.reversed(product, len + 1)?);
    if tree_interpolates(ring, len) {
        let tree = SubproductTree::new(ring, xs)?;
        let slopes = tree.evaluate(&slope(tree.product())?[width..])?;
        divide_by_slopes(ring, xs, &mut ys, &slopes)?;
        return tree.combine(&ys);
    }
    let mut lines = ring.zeros(2 * len)?;
    ring.fill(&mut lines, |k| match k % 2 {
        0 => ring.residue(1),
        _ => ring.neg(&ring.get(xs, k / 2)),
    });
    let factors = buffer::collected(lines.chunks_exact(2 * width))?;
    let product = ring.resized(&product(ring, &factors, usize::MAX)?, len + 1)?;
    let mut slopes = copied(xs)?;
    ring.evaluate_each(&slope(&product)?[width..], &mut slopes)?;
    divide_by_slopes(ring, xs, &mut ys, &slopes)?;
    // From the top down, the sum is the product times the series `Σ y/(1 − x·t)`.
    let mut terms = product_terms(ring, &product, &power_sums(ring, xs, ys)?, 0..len)?;
    ring.reverse(&mut terms);
    Ok(terms)
}

/// `Σ weights[i]·xs[i]^k` for each k under their number: the transpose of rectangular splitting.
fn power_sums(ring: &impl Ring, xs: &[u64], mut weights: Vec<u64>) -> Result<Vec<u64>> {
    let (len, rows) = (ring.len(xs), ring.len(xs).isqrt());
    let mut powers = ring.zeros((rows + 1) * len)?;
    ring.fill(&mut powers[..xs.len()], |_| ring.residue(1));
    for row in 1..=rows {
        let (lower, next) = ring.split(&mut powers[ring.at((row - 1) * len..(row + 1) * len)], len);
        next.copy_from_slice(xs);
        ring.mul_terms(next, lower);
    }
    let (powers, strides) = powers.split_at(rows * xs.len());
    let mut sums = ring.zeros(len)?;
    for run in sums.chunks_mut(rows * ring.width()) {
        ring.fill(run, |k| {
            ring.reduce(ring.dot(&weights, &powers[k * xs.len()..]))
        });
        ring.mul_terms(&mut weights, strides);
    }
    Ok(sums)
}

/// The error names a repeated point, or a difference of two points that has no inverse. A slope is
/// a product of such differences.
fn divide_by_slopes(ring: &impl Ring, xs: &[u64], ys: &mut [u64], slopes: &[u64]) -> Result<()> {
    ring.div_terms(ys, slopes).or_else(|error| {
        check_distinct(ring, xs)?;
        let shares_factor = |&k: &usize| ring.inverse(&ring.get(slopes, k)).is_err();
        let index = (0..ring.len(xs)).find(shares_factor).ok_or(error.clone())?;
        for later in index + 1..ring.len(xs) {
            let [x, y] = [index, later].map(|k| ring.get(xs, k));
            ring.inverse(&ring.sub((&x).max(&y), (&x).min(&y)))?;
        }
        Err(error)
    })
}

fn check_distinct<R: Ring>(ring: &R, xs: &[u64]) -> Result<()> {
    let point = |k: usize| &xs[ring.at(k..k + 1)];
    sort_distinct(ring.len(xs), &|i, j| point(i).cmp(point(j))).map(drop)
}
