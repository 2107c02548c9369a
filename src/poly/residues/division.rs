//! Quotients of series, and division with remainder.
//!
//! Newton's iteration, blockwise: the inverse is found to one block by recursion, and each later
//! block is that inverse times what the earlier blocks leave of the dividend. With two blocks this
//! is Newton's doubling. With more it needs no more transforms, and it stops close to any length.

use super::blocks::{Blocking, Blocks, has_steps, relax};
use super::product::product_terms;
use crate::buffer::{self, copied};
use crate::error::{Error, Result};
use crate::modular::Word;
use crate::parallel::paced;
use crate::poly::ring::{Arithmetic, Lists};
use crate::product::cyclic_len;
use crate::tuning::modular_polynomials::{
    MAX_TERMWISE_QUOTIENT, SHORT_SERIES_RATIO, Transforms, wrapping_pays,
};

/// Quotient and remainder.
pub fn div_rem<L: Word>(ring: &impl Arithmetic<L>, a: &[L], b: &[L]) -> Result<[Vec<L>; 2]> {
    let degree = ring.len(b).checked_sub(1).ok_or(Error::DivisionByZero)?;
    let terms = ring.len(a).saturating_sub(degree);
    if terms == 0 {
        ring.inverse(&ring.leading(b))?;
        return Ok([Vec::new(), copied(a)?]);
    } else if degree == 1 {
        return synthetic_division(ring, a, b);
    } else if terms.saturating_mul(degree + 1) <= ring.thresholds().long_division {
        return long_division(ring, a, b);
    }
    let quotient = exact_quotient(ring, a, b)?;
    let remainder = rest(ring, a, b, &quotient)?;
    Ok([quotient, remainder])
}

/// The remainder alone, trimmed.
pub fn remainder(ring: &impl Arithmetic, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let [_, mut remainder] = div_rem(ring, a, b)?;
    ring.trim(&mut remainder);
    Ok(remainder)
}

/// The quotient alone, by a `b` that is not zero. Read from the top down, it is one of series.
pub fn exact_quotient<L: Word>(ring: &impl Arithmetic<L>, a: &[L], b: &[L]) -> Result<Vec<L>> {
    if b == ring.one() {
        return copied(a);
    }
    let terms = (ring.len(a) + 1).saturating_sub(ring.len(b));
    let (h, f) = (ring.reversed(a, terms)?, ring.reversed(b, terms.max(1))?);
    let mut quotient = quotient(ring, &h, &f, terms)?;
    ring.reverse(&mut quotient);
    Ok(quotient)
}

fn synthetic_division<L: Word>(ring: &impl Arithmetic<L>, a: &[L], b: &[L]) -> Result<[Vec<L>; 2]> {
    let (unit, mut terms) = (ring.inverse(&ring.get(b, 1))?, copied(a)?);
    ring.divide_by_line(&mut terms, &ring.neg(&ring.mul(&ring.get(b, 0), &unit)));
    let remainder = buffer::collected(terms.drain(ring.at(0..1)))?;
    ring.scale(&mut terms, &unit);
    Ok([terms, remainder])
}

/// Each term of `a`, from the top down, is what the quotient's terms so far leave of it.
fn long_division<L: Word>(ring: &impl Arithmetic<L>, a: &[L], b: &[L]) -> Result<[Vec<L>; 2]> {
    let (degree, mut terms) = (ring.len(b) - 1, copied(a)?);
    // The quotient is kept negated, so that its products are added.
    let factor = ring.neg(&ring.inverse(&ring.get(b, degree))?);
    let times_factor = ring.times(&factor);
    for k in (0..ring.len(a)).rev() {
        let (rest, quotient) = ring.split(&mut terms, (k + 1).max(degree));
        let term = ring.split(rest, k).1;
        ring.add_product_term(term, quotient, ring.low(b, (k + 1).min(degree)));
        if k >= degree {
            ring.set(term, 0, &times_factor(&ring.get(term, 0)));
        }
    }
    let mut quotient = copied(ring.high(&terms, degree))?;
    ring.negate(&mut quotient);
    terms.truncate(degree * ring.width());
    Ok([quotient, terms])
}

/// `a − q·b`, which is shorter than `b`. So it is whole modulo `x^n − 1` for any n from there up.
fn rest<L: Word>(ring: &impl Arithmetic<L>, a: &[L], b: &[L], q: &[L]) -> Result<Vec<L>> {
    let len = ring.len(b) - 1;
    let period = cyclic_len([len, 1], 0..len);
    if !wrapping_pays(period, len + len.min(ring.len(q))) {
        let mut rest = copied(ring.low(a, len))?;
        ring.sub_terms(&mut rest, &product_terms(ring, q, b, 0..len)?);
        return Ok(rest);
    }
    let wrapped = |f: &[L]| {
        let mut sum = ring.resized(f, period)?;
        (f.chunks(sum.len()).skip(1)).for_each(|part| ring.add_terms(&mut sum, part));
        Ok(sum)
    };
    let (mut rest, mut multiple) = (wrapped(a)?, ring.zeros(period)?);
    ring.convolve_cyclic(&wrapped(q)?, &wrapped(b)?, &mut multiple)?;
    rest.truncate(len * ring.width());
    ring.sub_terms(&mut rest, &multiple);
    Ok(rest)
}

/// `1/f` modulo `x^terms`.
pub fn inverse<L: Word>(ring: &impl Arithmetic<L>, f: &[L], terms: usize) -> Result<Vec<L>> {
    div_series(ring, ring.one(), f, terms)
}

/// `h/f` modulo `x^terms`.
pub fn div_series<L: Word>(
    ring: &impl Arithmetic<L>,
    h: &[L],
    f: &[L],
    terms: usize,
) -> Result<Vec<L>> {
    let (f, len) = (
        ring.trimmed(ring.low(f, terms.max(1))),
        ring.len(h).min(terms),
    );
    if ring.len(f) <= 1 || len == 0 {
        return quotient(ring, h, f, len);
    } else if ring.len(f) <= len && len < terms / 8 {
        // Past the dividend, each term comes from the last few. If those are zero, so are all.
        let start = quotient(ring, h, f, len)?;
        if ring.len(ring.trimmed(&start)) + ring.len(f) - 1 <= len {
            return Ok(start);
        }
    }
    quotient(ring, h, f, terms)
}

/// Exactly `terms` terms of `h/f`.
pub fn quotient<L: Word>(
    ring: &impl Arithmetic<L>,
    h: &[L],
    f: &[L],
    terms: usize,
) -> Result<Vec<L>> {
    let unit = ring.inverse(&ring.get(f, 0))?;
    ring.check_size(terms, ring.len(f))?;
    let mut q = ring.zeros(terms)?;
    if !f.is_empty() && terms > 0 {
        divide(ring, h, f, &unit, &mut q)?;
    }
    Ok(q)
}

/// Fills `q`, which is not empty, with `h/f`, where `unit` is `1/f[0]`.
pub fn divide<L: Word, R: Arithmetic<L>>(
    ring: &R,
    h: &[L],
    f: &[L],
    unit: &R::Residue,
    q: &mut [L],
) -> Result<()> {
    let terms = ring.len(q);
    let (h, f, is_inverse) = (ring.low(h, terms), ring.low(f, terms), h == ring.one());
    if terms > MAX_TERMWISE_QUOTIENT {
        let are_short = ring.len(h).max(ring.len(f)) <= terms / SHORT_SERIES_RATIO;
        if is_inverse && (are_short || ring.thresholds().newton_inverse.contains(&terms)) {
            return invert_by_doubling(ring, f, unit, q);
        } else if are_short {
            let mut inverse = ring.zeros(terms)?;
            invert_by_doubling(ring, f, unit, &mut inverse)?;
            return ring.convolve(h, &inverse, 0, q);
        }
    }
    let work = [Transforms::QUOTIENT, Transforms::INVERSE][usize::from(is_inverse)];
    // Term by term, `q[k] = unit·h[k] − Σ unit·f[j]·q[k − j]`.
    let Some(blocking) = Blocking::choose(ring, [terms, ring.len(f)], work) else {
        let mut factor = copied(f)?;
        ring.negate(&mut factor);
        ring.scale(&mut factor, unit);
        if has_steps(ring, terms, ring.len(f)) {
            let solve = |k, _, sum| ring.reduce(ring.plus(sum, &ring.get(h, k), unit));
            return relax(ring, &factor, q, 0, solve);
        }
        let (known, zeros) = ring.split(q, ring.len(h));
        known.copy_from_slice(h);
        zeros.fill(L::default());
        ring.scale(known, unit);
        for k in paced(1..terms, factor.len()) {
            let (known, next) = ring.split(q, k);
            ring.add_product_term(next, ring.high(&factor, 1), known);
        }
        return Ok(());
    };
    let Blocking { block, terms } = blocking;
    let mut blocks = Blocks::new(ring, f, blocking)?;
    let first = &mut q[ring.at(0..block)];
    divide(ring, ring.one(), f, unit, first)?;
    // An inverse is its own first block, and needs no second transform.
    let inverse = (!is_inverse).then(|| blocks.transform(first)).transpose()?;
    if inverse.is_some() {
        first.fill(L::default());
        ring.add_terms(first, h);
        blocks.multiply(first, inverse.as_deref());
    }
    for start in (block..terms).step_by(block) {
        let (known, next) = ring.split(&mut q[ring.at(0..terms.min(start + block))], start);
        blocks.carry(known, next);
        ring.sub_terms(next, ring.high(h, start));
        ring.negate(next);
        blocks.multiply(next, inverse.as_deref());
    }
    // A short tail does not repay a scaled copy of `f`.
    let solve = |k, _, sum| ring.mul(&ring.sub(&ring.get(h, k), &ring.reduce(sum)), unit);
    relax(ring, f, q, terms, solve)
}

/// Newton's step on plain products. The error of the first half has fewer terms than `f`, so for a
/// short `f` the second half is a long operand times a short one.
fn invert_by_doubling<L: Word, R: Arithmetic<L>>(
    ring: &R,
    f: &[L],
    unit: &R::Residue,
    q: &mut [L],
) -> Result<()> {
    let half = ring.len(q).div_ceil(2);
    let (known, next) = ring.split(q, half);
    divide(ring, ring.one(), f, unit, known)?;
    let wanted = half..half + ring.len(next).min(ring.len(f) - 1);
    let mut error = product_terms(ring, known, f, wanted)?;
    ring.negate(&mut error);
    ring.convolve(known, &error, 0, next)
}
