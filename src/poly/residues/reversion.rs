//! Reversion of series: by Lagrange's formula where the degrees have inverses, and else by Newton's
//! iteration, which divides by nothing but the slope.

use super::composition::{compose, power_projection};
use super::division::divide;
use super::inversion::inverse_degrees;
use super::power::by_logarithm;
use super::product::low_product;
use crate::buffer::copied;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// The series g with `f(g) = x` modulo `x^terms`.
pub fn revert(ring: &impl Ring, f: &[u64], terms: usize) -> Result<Vec<u64>> {
    ring.check_constant_term(f, 0)?;
    let unit = ring.inverse(&ring.get(f, 1))?;
    let f = ring.trimmed(ring.low(f, terms));
    if ring.len(f) <= 2 {
        let mut line = ring.zeros(2)?;
        ring.set(&mut line, 1, &unit);
        line.truncate(ring.low(&line, terms).len());
        return Ok(line);
    }
    ring.check_size(terms, terms)?;
    if let Ok(inverses) = inverse_degrees(ring, terms) {
        return match terms <= ring.thresholds().lagrange {
            true => lagrange(ring, ring.high(f, 1), &unit, inverses),
            false => by_projection(ring, f, &unit, inverses),
        };
    }
    // Newton's step. With k terms right, `f(g) − x` is a multiple of x^k, and `1/f′(g)` is `g′`
    // modulo x^(k − 1).
    let known = terms / 2 + 1;
    let mut g = ring.resized(&revert(ring, f, known)?, terms)?;
    let error = compose(ring, f, &g, terms)?;
    let slope = ring.times_degrees(ring.low(&g, known))?;
    let next = ring.split(&mut g, known).1;
    ring.convolve(ring.high(&error, known), ring.high(&slope, 1), 0, next)?;
    ring.negate(next);
    Ok(g)
}

/// Takes [`inverse_degrees`] to the reversion g of `f`, where `unit` is `1/f[1]`.
///
/// With n the last degree, term n of `f^k` is `k/n` times term `n − k` of `(x/g)^n`.
fn by_projection<R: Ring>(
    ring: &R,
    f: &[u64],
    unit: &R::Residue,
    inverses: Vec<u64>,
) -> Result<Vec<u64>> {
    let last = ring.len(&inverses) - 1;
    let mut power = power_projection(ring, f, last + 1)?;
    ring.mul_terms(&mut power, &inverses);
    let (power, mut g) = (ring.reversed(&power, last)?, ring.zeros(last + 1)?);
    let shifted = ring.split(&mut g, 1).1;
    shifted.copy_from_slice(ring.low(&inverses, last));
    let (over_first, exponent) = (
        ring.inverse(&ring.get(&power, 0))?,
        ring.neg(&ring.get(&inverses, last)),
    );
    by_logarithm(ring, &power, [&over_first, &exponent, unit], shifted)?;
    Ok(g)
}

/// Takes [`inverse_degrees`] to the reversion of `x·f`, where `unit` is `1/f[0]`.
///
/// By Lagrange, term k is term k − 1 of `f^(−k)`, over k. Each such power is a baby step times a
/// giant step (Johansson, "A fast algorithm for reversion of power series", 2015).
fn lagrange<R: Ring>(ring: &R, f: &[u64], unit: &R::Residue, mut g: Vec<u64>) -> Result<Vec<u64>> {
    let len = ring.len(&g) - 1;
    let steps = len.isqrt();
    let mut babies = ring.zeros(steps * len)?;
    divide(ring, ring.one(), f, unit, &mut babies[ring.at(0..len)])?;
    for step in 1..steps {
        let (lower, next) = ring.split(&mut babies[ring.at(0..(step + 1) * len)], step * len);
        let last = ring.high(lower, (step - 1) * len);
        ring.convolve(ring.low(lower, len), last, 0, next)?;
    }
    let mut giant = copied(ring.one())?;
    for first in (0..len).step_by(steps) {
        if first > 0 {
            giant = low_product(ring, &giant, ring.high(&babies, (steps - 1) * len), len)?;
        }
        for (k, baby) in (first + 1..=len).zip(babies.chunks_exact(len * ring.width())) {
            let sum = ring.plus_product_term(R::Sum::default(), &giant, ring.low(baby, k));
            let term = ring.mul(&ring.reduce(sum), &ring.get(&g, k));
            ring.set(&mut g, k, &term);
        }
    }
    g[ring.at(0..1)].fill(0);
    Ok(g)
}
