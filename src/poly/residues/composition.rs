//! Composition and reversion of series. Neither needs an inverse of anything but the slope.
//!
//! Long series take Kinoshita and Li's method ("Power series composition in near-linear time",
//! 2024), and short ones Brent and Kung's baby steps and giant steps (1978).

use super::division::divide;
use super::graeffe::{Mirror, interleaved};
use super::inversion::inverse_degrees;
use super::product::low_product;
use super::shift::taylor_shift;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// `f(g)` modulo `x^terms`.
pub fn compose<R: Ring>(ring: &R, f: &[u64], g: &[u64], terms: usize) -> Result<Vec<u64>> {
    let g = ring.trimmed(ring.low(g, terms));
    let degree = |f: &[u64]| ring.len(f).saturating_sub(1);
    let terms = terms.min(degree(f).saturating_mul(degree(g)).saturating_add(1));
    ring.check_size(terms, terms)?;
    // Once the outer polynomial has taken in the constant term, only its first terms matter.
    let has_constant = ring.support(g).next() == Some(true);
    let shifted = has_constant.then(|| taylor_shift(ring, f, &ring.get(g, 0)));
    let shifted = shifted.transpose()?;
    let f = ring.low(shifted.as_deref().unwrap_or(f), terms);
    if ring.len(f) <= 1 {
        return copied(f);
    } else if ring.len(f) <= ring.thresholds().brent_kung {
        return brent_kung(ring, f, ring.high(g, 1), terms);
    }
    let mut denominator = ring.resized(g, terms)?;
    denominator[ring.at(0..1)].fill(0);
    ring.negate(&mut denominator);
    let mut composed = kinoshita_li(ring, f, denominator, terms, [1, terms])?;
    composed.truncate(terms * ring.width());
    Ok(composed)
}

/// `f(x·g)`: Horner's rule in one power of `x·g`, on sums of the powers below that.
fn brent_kung(ring: &impl Ring, f: &[u64], g: &[u64], terms: usize) -> Result<Vec<u64>> {
    let (steps, width) = (ring.len(f).isqrt(), ring.width());
    // Row k holds term k of each lower power of `x·g`, as far as any goes.
    let rows = terms.min((steps - 1).saturating_mul(ring.len(g)).saturating_add(1));
    let mut table = ring.zeros(buffer::checked_len(rows as u128 * steps as u128)?)?;
    let mut power = copied(ring.one())?;
    for j in 0..steps {
        let column = table.get_mut((j * steps + j) * width..).unwrap_or_default();
        ring.restride(&power, 1, column, steps);
        power = low_product(ring, &power, g, terms - j - 1)?;
    }
    let mut sum = Vec::new();
    for (index, weights) in f.chunks(steps * width).enumerate().rev() {
        let mut next = ring.zeros(terms - index * steps)?;
        if let Some(product) = next.get_mut(steps * width..) {
            ring.convolve(ring.trimmed(&sum), &power, 0, product)?;
        }
        for (k, row) in (0..ring.len(&next)).zip(table.chunks_exact(steps * width)) {
            let term = ring.add(&ring.reduce(ring.dot(weights, row)), &ring.get(&next, k));
            ring.set(&mut next, k, &term);
        }
        sum = next;
    }
    Ok(sum)
}

/// The size of a polynomial in x and y: its rows, one for each power of y, and the terms in each.
type Rows = [usize; 2];

/// With `F = Σ f[j]·y^(−j)`, the composition `f(g)` is the term y^0 of `F/(1 − y·g)`.
///
/// This returns the last rows, up to y^0, of `F/(1 + y·r)`, at twice their length apart. They are
/// as many as `r` has, `stride` apart, and `r(0, y)` is zero. Graeffe's step in x halves the length
/// and doubles the rows, so each level costs a few products of one length.
fn kinoshita_li(
    ring: &impl Ring,
    f: &[u64],
    r: Vec<u64>,
    stride: usize,
    rows: Rows,
) -> Result<Vec<u64>> {
    let halved @ [count, len] = [ring.len(f).min(2 * rows[0]), rows[1].div_ceil(2)];
    // Rows this far apart stay apart in a product: Kronecker's substitution.
    let gap = 2 * len;
    let mirror = Mirror::new(ring, &spaced(ring, &r, stride, rows, 2 * gap)?)?;
    drop(r);
    let mut lower = ring.zeros(count * gap)?;
    if len == 1 {
        // The denominator is 1.
        ring.restride(&ring.reversed(f, count)?, 1, &mut lower, gap);
    } else {
        // The next denominator is `1 + y·(2·even + y·(even² − x·odd²))`.
        mirror.graeffe(ring.split(&mut lower, gap).1)?;
        ring.add_terms(&mut lower, &mirror.even);
        ring.add_terms(&mut lower, &mirror.even);
        lower = kinoshita_li(ring, f, lower, gap, halved)?;
    }
    // Multiply by `1 + y·r(−x)`. Where all of F's rows are wanted, the first has none below it.
    let (first, end) = ((count - rows[0]) * gap, (count - 1) * gap);
    let mut halves = [ring.zeros(rows[0] * gap)?, ring.zeros(rows[0] * gap)?];
    let missing = gap.saturating_sub(first);
    let outs = halves.each_mut().map(|half| ring.split(half, missing).1);
    mirror.times(ring.low(&lower, end), first.saturating_sub(gap), outs)?;
    ring.add_terms(&mut halves[0], ring.high(&lower, first));
    let whole = interleaved(ring, &halves)?;
    spaced(ring, &whole, 2 * gap, rows, 2 * rows[1])
}

/// The rows that are `from` apart in `f`, put `to` apart with zeros between them.
fn spaced(ring: &impl Ring, f: &[u64], from: usize, rows: Rows, to: usize) -> Result<Vec<u64>> {
    let mut out = ring.zeros(rows[0] * to)?;
    let [from, to, len] = [from, to, rows[1]].map(|terms| terms * ring.width());
    for (place, row) in out.chunks_exact_mut(to).zip(f.chunks_exact(from)) {
        place[..len].copy_from_slice(&row[..len]);
    }
    Ok(out)
}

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
    if terms <= ring.thresholds().brent_kung
        && let Ok(inverses) = inverse_degrees(ring, terms)
    {
        return lagrange(ring, ring.high(f, 1), &unit, inverses);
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
