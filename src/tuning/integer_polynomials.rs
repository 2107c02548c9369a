//! Costs and thresholds of polynomials over the integers. Widths are in limbs.
//!
//! The costs are in nanoseconds, and follow the back end's table for products of words.

use super::products::{LEVELS_IN_A_PRODUCT, costs};

/// Weighing the methods for a product of big terms, and starting the cheapest of the others.
pub const CENSUS_COST: f64 = 1200.0;
/// What an outlier's product costs besides the arithmetic: `num-bigint` makes it and drops it.
pub const OUTLIER_COST: f64 = 50.0;
/// The share of a product's cost that a square takes term by term.
pub const SQUARE_SHARE: f64 = 0.7;

/// Terms that are read or multiplied at a time, so that they stay in the first cache.
pub const BLOCK_TERMS: usize = 512;
/// As `KARATSUBA_MIN_TERMS` for words, where the terms are `BigInt`s.
pub const KARATSUBA_MIN_BIG_TERMS: usize = 4;

/// Whether some terms may be so much wider than the `mean` that it pays to look for them.
pub fn census_pays(mean: f64, widest: usize) -> bool {
    2.0 * mean < widest as f64
}

/// Transforms on `primes` primes of two operands, and back to `wanted` terms.
fn transform_cost([a, b]: [f64; 2], wanted: f64, primes: f64) -> f64 {
    let costs = costs();
    let shortest = a.min(b).min(wanted) + 16.0;
    let levels = f64::from((shortest as u64).ilog2() + 1);
    // Where that is short, each of many windows has a start of its own.
    let starts = 1.0 + (a + b) / (8.0 * shortest);
    let butterflies = 1.5 * (a + b + wanted) * (levels + LEVELS_IN_A_PRODUCT / 3.0);
    // Garner's algorithm, and then Horner's rule on its digits.
    let digits = wanted * primes * (costs.digit / 2.0 + 0.4 * costs.dots[2].2);
    primes * (starts * costs.start + costs.level[1] * butterflies + digits)
}

/// `wanted` limbs of a product of two integers.
fn integer_cost(widths @ [a, b]: [f64; 2], wanted: f64) -> f64 {
    let by_limbs = costs().dots[2].cost(0.0, a * b);
    if a.min(b) < 12.0 {
        return by_limbs;
    }
    let in_lanes = costs().lanes[2].cost(a + b, 1.3 * a * b);
    by_limbs
        .min(in_lanes)
        .min(transform_cost(widths, wanted, 3.0))
}

/// Whether terms of up to these widths are multiplied in registers, both padded to the wider.
#[inline]
pub fn padding_pays([a, b]: [usize; 2]) -> bool {
    a.max(b) <= 2 * a.min(b)
}

/// Adding the product of two terms to a sum.
pub fn term_product_cost(widths @ [a, b]: [f64; 2]) -> f64 {
    match a.max(b) {
        wider @ ..=4.0 if wider <= 2.0 * a.min(b) => 1.0 + 0.5 * wider * wider,
        _ => integer_cost(widths, a + b) + 0.3 * (a + b) - 12.0,
    }
}

/// A method that pays for the widest term at every place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dense {
    Primes,
    /// On primes, with the wider operand's terms in slices of `step` limbs.
    Slices {
        step: usize,
    },
    Kronecker,
}

/// The cheapest method for `wanted` terms of a product, and its cost.
pub fn dense_method(lens: [usize; 2], bits: [u64; 2], wanted: usize) -> (Dense, f64) {
    const MOST_PRIMES: u64 = 16;
    let (wide, narrow) = if bits[0] < bits[1] { (1, 0) } else { (0, 1) };
    let sum_bits = u64::from(lens[0].min(lens[1]).ilog2()) + 2;
    let primes_for = |wide_bits: u64| (wide_bits + bits[narrow] + sum_bits).div_ceil(50);
    let limbs = |bits: u64| (bits / 64 + 1) as f64;
    let (n, m, wanted) = (lens[wide] as f64, lens[narrow] as f64, wanted as f64);
    let reading = 5.0 * costs().level[1];

    let slot = limbs(bits[0] + bits[1] + sum_bits);
    let packing = (n + m + wanted) * (6.0 + 0.4 * slot);
    let cost = packing + integer_cost([n * slot, m * slot], wanted * slot);
    let mut best = (Dense::Kronecker, cost);
    let primes = primes_for(bits[wide]);
    if primes <= MOST_PRIMES {
        let residues = reading * (n * limbs(bits[wide]) + m * limbs(bits[narrow]));
        let cost = primes as f64 * residues + transform_cost([n, m], wanted, primes as f64);
        if cost < best.1 {
            best = (Dense::Primes, cost);
        }
    }
    for step in 2..=8.min(bits[wide] / 128) {
        let (primes, slices) = (primes_for(64 * step), (bits[wide] + 1).div_ceil(64 * step));
        if primes > MOST_PRIMES {
            break;
        }
        let (primes, slices) = (primes as f64, slices as f64);
        // A slice takes two of a product's three transforms, at the length of both operands.
        let transforms = 0.7 * transform_cost([n.max(m), n.max(m)], wanted, primes);
        let passes = n * step as f64 * (1.0 + primes * reading) + wanted * (3.0 + 0.5 * primes);
        let cost = (slices + 0.5) * (transforms + passes);
        if cost < best.1 {
            best = (
                Dense::Slices {
                    step: step as usize,
                },
                cost,
            );
        }
    }
    best
}

/// The most passes, one for each limb of each factor, for which a product of factors is kept as
/// one integer with slots of `bits` bits.
pub fn most_passes(bits: f64) -> usize {
    96 + 256 / (bits as usize / 64 + 1)
}

/// Up to this many terms or points, a dense quadratic method is tried in machine words.
pub const MOST_TERMS_IN_WORDS: usize = 64;

/// Up to this many limbs, an exact division by one limb runs from the bottom up.
pub const HENSEL_LIMBS: usize = 12;

/// Horner's rule takes runs of terms over which the value grows by at most this many bits.
pub const HORNER_BITS: u64 = 4096;

/// Whether a recurrence with `terms` terms of about `limbs` limbs beats products of polynomials.
pub fn recurrence_pays(terms: usize, limbs: usize) -> bool {
    terms <= 4 || terms.saturating_mul(limbs.isqrt()) <= 48
}

/// Whether Newton's iteration inverts a series of `terms` terms of about `limbs` limbs fastest.
pub fn newton_pays(terms: usize, limbs: usize) -> bool {
    !recurrence_pays(terms / 2, limbs)
}

/// Whether Miller's recurrence beats squaring, on a base with `terms` terms of about `limbs` limbs.
pub fn miller_pays(terms: usize, limbs: usize, exponent: u64) -> bool {
    terms as u64 <= exponent.saturating_mul(2) && exponent > 4 && terms.saturating_mul(limbs) <= 64
}

/// The most terms, and bits of denominator, for which Newton's interpolation is tried first, at
/// `len` points of `point_bits` together.
pub fn newton_limits(len: usize, point_bits: u64) -> (usize, u64) {
    match len {
        ..=24 => (len, u64::MAX),
        25..=160 => (len, point_bits / 4),
        // Giving up after 2√n terms wastes about 2n steps.
        _ => (2 * len.isqrt(), point_bits),
    }
}

/// Points are scattered where Lagrange's denominator has this many times their bits. Evenly spaced
/// ones stay near 1, and n random ones reach n/2.
pub const SCATTERED: u64 = 8;

/// Points at which a guess is checked at a time: enough for threads to share, and few enough that
/// a wrong guess costs little.
pub const POINTS_AT_ONCE: usize = 64;

/// The bits of a coefficient up to which primes interpolate faster than a tree over the integers.
pub fn multimodular_bits(value_bits: u64) -> u64 {
    200 + value_bits / 3
}
