//! From coefficients to values at any points, and back.

use super::dots::dot;
use super::lanes::{Lanes, MAX_LANES, has_vectors, with_lanes};
use super::product::{product, product_terms};
use super::slices::{copied, resized, reversed};
use super::tree::Tree;
use super::{inversion, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Class, Modulus, Sum, Word, Words, gcd};
use crate::poly::distinct::check_distinct;
use crate::tuning::modular_polynomials::{
    CHAINS, MAX_HORNER_CHAIN_TERMS, MAX_HORNER_TERMS, MAX_TERMS_IN_CHAINS, thresholds,
};

/// `f(x)` for a reduced `x`.
pub fn evaluate(f: Words<'_>, x: u64, modulus: &Modulus) -> u64 {
    match f {
        Words::U32(f) => by_rows(f, x, modulus),
        Words::U64(f) => by_rows(f, x, modulus),
    }
}

/// Paterson and Stockmeyer's rectangular splitting (1973): Horner's rule in one power of `x`, on
/// dot products with the powers below it. So most products are not reduced.
fn by_rows<W: Word>(f: &[W], x: u64, modulus: &Modulus) -> u64 {
    let step = |sum, &term: &W| modulus.add(modulus.mul(sum, x), term.into());
    if Class::of(modulus.value()).has_spare_bits() && (4..=MAX_TERMS_IN_CHAINS).contains(&f.len()) {
        return in_chains(f, x, modulus);
    } else if f.len() <= MAX_HORNER_TERMS {
        return f.iter().rfold(0, step);
    }
    // Whole vectors, and about as long to make as to start the dot products.
    let width = (2 * f.len().isqrt()).next_multiple_of(MAX_LANES);
    let Ok(mut powers) = buffer::filled(width + 1, 1) else {
        // Horner's rule is slower, but takes no memory.
        return f.iter().rfold(0, step);
    };
    powers[1] = x;
    for k in 2..=width {
        powers[k] = modulus.mul(powers[k / 2], powers[k - k / 2]);
    }
    f.chunks(width).rfold(0, |sum, row| {
        dot(row, &powers, modulus)
            .plus(sum, powers[width])
            .reduce(modulus)
    })
}

/// Horner's rule in x⁴, once for each class of degrees, for a modulus with spare bits.
///
/// Shoup's product takes any word to under twice the modulus, so no sum is reduced on the way.
fn in_chains<W: Word>(f: &[W], x: u64, modulus: &Modulus) -> u64 {
    let square = modulus.mul(x, x);
    let (cube, step) = (modulus.mul(square, x), modulus.mul(square, square));
    let times_step = modulus.times_loosely(step);
    let (groups, top) = f.as_chunks::<4>();
    let mut sums: [u64; 4] = std::array::from_fn(|k| top.get(k).map_or(0, |&term| term.into()));
    for group in groups.iter().rev() {
        for (sum, &term) in sums.iter_mut().zip(group) {
            *sum = times_step(*sum) + term.into();
        }
    }
    let sum = Sum::new(sums[0]).plus(sums[1], x).plus(sums[2], square);
    sum.plus(sums[3], cube).reduce(modulus)
}

/// Takes each reduced point to the value of `f` there.
pub fn evaluate_many(f: &[u64], mut values: Vec<u64>, modulus: &Modulus) -> Result<Vec<u64>> {
    let limits = thresholds(modulus);
    if f.len() <= limits.direct_terms {
        evaluate_each(f, &mut values, modulus);
        return Ok(values);
    }
    // A tree of more points than `f` has terms would only pass `f` down.
    for batch in values.chunks_mut(f.len().next_power_of_two()) {
        if batch.len() <= limits.direct_points {
            evaluate_each(f, batch, modulus);
        } else {
            batch.copy_from_slice(&Tree::new(batch, modulus)?.evaluate(f)?);
        }
    }
    Ok(values)
}

/// Replaces each point by the value there, in quadratic time.
fn evaluate_each(f: &[u64], points: &mut [u64], modulus: &Modulus) {
    let in_vectors = has_vectors(modulus) && points.len() > 2 * CHAINS;
    let most_terms = if in_vectors {
        thresholds(modulus).horner_terms
    } else {
        MAX_HORNER_CHAIN_TERMS
    };
    if f.len() <= most_terms {
        with_lanes!(modulus, |lanes| by_horner(lanes, f, points));
    } else {
        points.iter_mut().for_each(|x| *x = by_rows(f, *x, modulus));
    }
}

fn by_horner<L: Lanes>(lanes: L, f: &[u64], points: &mut [u64]) {
    let mut padded = [0; CHAINS * MAX_LANES];
    for points in points.chunks_mut(CHAINS * L::LANES) {
        padded[..points.len()].copy_from_slice(points);
        lanes.run(
            #[inline(always)]
            || {
                let mut sums = [lanes.splat(0); CHAINS];
                let mut xs = [lanes.factor(sums[0]); CHAINS];
                for (x, words) in xs.iter_mut().zip(padded.chunks_exact(L::LANES)) {
                    *x = lanes.factor(lanes.load(words));
                }
                for &term in f.iter().rev() {
                    let term = lanes.splat(term);
                    for (sum, &x) in sums.iter_mut().zip(&xs) {
                        *sum = lanes.add(lanes.mul(*sum, x), term);
                    }
                }
                for (&sum, words) in sums.iter().zip(padded.chunks_exact_mut(L::LANES)) {
                    lanes.store(sum, words);
                }
            },
        );
        points.copy_from_slice(&padded[..points.len()]);
    }
}

/// Lagrange's formula, for reduced words: with `M = Π (t − x)`, the sum of `y/M′(x) · M/(t − x)`.
pub fn interpolate(xs: &[u64], mut ys: Vec<u64>, modulus: &Modulus) -> Result<Vec<u64>> {
    let len = xs.len();
    Error::check_len(len, ys.len())?;
    if len <= 1 || modulus.value() == 1 {
        return check_distinct(xs).map(|()| ys);
    }
    // From `Π (1 − x·t)`, which is M from the top down, to `t·M′`.
    let slope = |product: &[u64]| termwise::times_degrees(&reversed(product, len + 1)?, modulus);
    if len > thresholds(modulus).direct_interpolation {
        let tree = Tree::new(xs, modulus)?;
        let slopes = tree.evaluate(&slope(tree.product())?[1..])?;
        divide_by_slopes(xs, &mut ys, &slopes, modulus)?;
        return tree.combine(&ys);
    }
    let factors = buffer::collected(xs.iter().map(|&x| [1, modulus.sub(0, x)]))?;
    let product = resized(
        &product(factors.as_flattened(), &buffer::filled(len, 2)?, modulus)?,
        len + 1,
    )?;
    let mut slopes = copied(xs)?;
    evaluate_each(&slope(&product)?[1..], &mut slopes, modulus);
    divide_by_slopes(xs, &mut ys, &slopes, modulus)?;
    // From the top down, the sum is the product times the series `Σ y/(1 − x·t)`.
    let mut terms = product_terms(&product, &power_sums(xs, ys, modulus)?, 0..len, modulus)?;
    terms.reverse();
    Ok(terms)
}

/// `Σ weights[i]·xs[i]^k` for each k under their number: the transpose of [`by_rows`].
fn power_sums(xs: &[u64], mut weights: Vec<u64>, modulus: &Modulus) -> Result<Vec<u64>> {
    let (len, rows) = (xs.len(), xs.len().isqrt());
    let mut powers = buffer::filled((rows + 1) * len, 1)?;
    for row in 1..=rows {
        let (lower, next) = powers[(row - 1) * len..].split_at_mut(len);
        next[..len].copy_from_slice(xs);
        termwise::multiply(&mut next[..len], lower, modulus);
    }
    let (powers, strides) = powers.split_at(rows * len);
    let mut sums = buffer::zeroed(len)?;
    for run in sums.chunks_mut(rows) {
        for (sum, powers) in run.iter_mut().zip(powers.chunks_exact(len)) {
            *sum = dot(&weights, powers, modulus).reduce(modulus);
        }
        termwise::multiply(&mut weights, strides, modulus);
    }
    Ok(sums)
}

/// The error names a repeated point, or a difference of two points that has no inverse. A slope is
/// a product of such differences.
fn divide_by_slopes(xs: &[u64], ys: &mut [u64], slopes: &[u64], modulus: &Modulus) -> Result<()> {
    inversion::divide(ys, slopes, modulus).or_else(|error| {
        check_distinct(xs)?;
        let shares_factor = |&slope: &u64| gcd(slope, modulus.value()) != 1;
        if let Some(index) = slopes.iter().position(shares_factor) {
            for &x in &xs[index + 1..] {
                modulus.inverse(x.abs_diff(xs[index]))?;
            }
        }
        Err(error)
    })
}
