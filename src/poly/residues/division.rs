//! Quotients of series, and division with remainder.
//!
//! Newton's iteration, blockwise: the inverse is found to one block by recursion, and each later
//! block is that inverse times what the earlier blocks leave of the dividend. With two blocks this
//! is Newton's doubling. With more it needs no more transforms, and it stops close to any length.

use super::blocks::{Blocking, Blocks, relax};
use super::degrees::check_size;
use super::product::product_terms;
use super::slices::{constant_term, copied, resized, reversed, skipped, trimmed, truncated};
use super::termwise;
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Sum, Word};
use crate::product::{Ring, convolve_in_ring, convolve_mod, cyclic_len};
use crate::tuning::modular_polynomials::{
    MAX_LONG_DIVISION, MAX_TERMWISE_INVERSE, SHORT_SERIES_RATIO, Transforms, thresholds,
    wrapping_pays,
};

/// Quotient and remainder.
pub fn div_rem<W: Word>(a: &[W], b: &[W], modulus: &Modulus) -> Result<[Vec<W>; 2]> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    let terms = a.len().saturating_sub(degree);
    if terms.saturating_mul(b.len()) <= MAX_LONG_DIVISION {
        return long_division(a, b, terms, modulus);
    }
    // Read from the top down, the quotient is one of series.
    let mut quotient = quotient(&reversed(a, terms)?, &reversed(b, terms)?, terms, modulus)?;
    quotient.reverse();
    let remainder = remainder(a, b, &quotient, modulus)?;
    Ok([quotient, remainder])
}

/// Each term of `a`, from the top down, is what the quotient's terms so far leave of it.
fn long_division<W: Word>(
    a: &[W],
    b: &[W],
    terms: usize,
    modulus: &Modulus,
) -> Result<[Vec<W>; 2]> {
    let (lower, unit) = (&b[..b.len() - 1], modulus.inverse(b[b.len() - 1].into())?);
    let rest = |term: W, quotient: &[W], divisor: &[W]| {
        let taken = Sum::ZERO.plus_product_term(quotient, divisor);
        modulus.sub(term.into(), taken.reduce(modulus))
    };
    let mut quotient = buffer::zeroed(terms)?;
    for k in (0..terms).rev() {
        let rest = rest(a[k + lower.len()], &quotient[k + 1..], lower);
        quotient[k] = W::truncate(modulus.mul(rest, unit));
    }
    let remainder = (0..lower.len().min(a.len())).map(|k| rest(a[k], &quotient, &lower[..=k]));
    let remainder = buffer::collected(remainder.map(W::truncate))?;
    Ok([quotient, remainder])
}

/// `a − q·b`, which is shorter than `b`. So it is whole modulo `x^n − 1` for any n from there up.
fn remainder<W: Word>(a: &[W], b: &[W], q: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    let len = b.len() - 1;
    let period = cyclic_len([len, 1], 0..len);
    if !wrapping_pays(period, len + len.min(q.len())) {
        let mut rest = copied(&a[..len])?;
        termwise::subtract(&mut rest, &product_terms(q, b, 0..len, modulus)?, modulus);
        return Ok(rest);
    }
    let wrapped = |f: &[W]| {
        let mut sum = resized(f, period)?;
        (f.chunks(period).skip(1)).for_each(|part| termwise::add(&mut sum, part, modulus));
        Ok(sum)
    };
    let (mut rest, mut multiple) = (wrapped(a)?, buffer::zeroed(period)?);
    convolve_in_ring(
        &wrapped(q)?,
        &wrapped(b)?,
        modulus,
        Ring::Cyclic,
        &mut multiple,
    )?;
    rest.truncate(len);
    termwise::subtract(&mut rest, &multiple, modulus);
    Ok(rest)
}

/// `1/f` modulo `x^terms`.
pub fn inverse<W: Word>(f: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    let f = trimmed(truncated(f, terms.max(1)));
    let terms = if f.len() > 1 { terms } else { terms.min(1) };
    quotient(&[W::truncate(modulus.reduce(1))], f, terms, modulus)
}

/// Exactly `terms` terms of `h/f`.
pub fn quotient<W: Word>(h: &[W], f: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    let unit = modulus.inverse(constant_term(f))?;
    check_size(terms, f.len())?;
    let mut q = buffer::zeroed(terms)?;
    if !f.is_empty() && terms > 0 {
        divide(h, f, unit, &mut q, modulus)?;
    }
    Ok(q)
}

/// Fills `q`, which is not empty, with `h/f`, where `unit` is `1/f[0]`.
pub fn divide<W: Word>(h: &[W], f: &[W], unit: u64, q: &mut [W], modulus: &Modulus) -> Result<()> {
    let (terms, limits) = (q.len(), thresholds(modulus));
    let (h, f) = (truncated(h, terms), truncated(f, terms));
    if terms > MAX_TERMWISE_INVERSE {
        let are_short = h.len().max(f.len()) <= terms / SHORT_SERIES_RATIO;
        if h == [W::ONE] && (are_short || terms <= limits.newton_inverse) {
            return invert_by_doubling(f, unit, q, modulus);
        } else if are_short {
            let mut inverse = buffer::zeroed(terms)?;
            invert_by_doubling(f, unit, &mut inverse, modulus)?;
            return convolve_mod(h, &inverse, modulus, 0, q);
        }
    }
    let work = match h == [W::ONE] {
        true => Transforms::INVERSE,
        false => Transforms::QUOTIENT,
    };
    let mut known = 0;
    if let Some(blocking) = Blocking::choose(terms, f.len(), limits.termwise_quotient, work) {
        known = blocking.terms;
        divide_blockwise(h, f, unit, &mut q[..known], blocking, modulus)?;
    }
    divide_termwise(h, f, unit, q, known, modulus)
}

/// Newton's step on plain products. The error of the first half has fewer terms than `f`, so for a
/// short `f` the second half is a long operand times a short one.
fn invert_by_doubling<W: Word>(f: &[W], unit: u64, q: &mut [W], modulus: &Modulus) -> Result<()> {
    let (known, next) = q.split_at_mut(q.len().div_ceil(2));
    divide(&[W::ONE], f, unit, known, modulus)?;
    let wanted = known.len()..known.len() + next.len().min(f.len() - 1);
    let mut error = product_terms(known, f, wanted, modulus)?;
    termwise::negate(&mut error, modulus);
    convolve_mod(known, &error, modulus, 0, next)
}

fn divide_blockwise<W: Word>(
    h: &[W],
    f: &[W],
    unit: u64,
    q: &mut [W],
    blocking: Blocking,
    modulus: &Modulus,
) -> Result<()> {
    let Blocking { block, terms } = blocking;
    let mut blocks = Blocks::new(f, blocking, modulus)?;
    let first = &mut q[..block];
    divide(&[W::ONE], f, unit, first, modulus)?;
    // An inverse is its own first block, and needs no second transform.
    let inverse = (h != [W::ONE])
        .then(|| blocks.transform(first))
        .transpose()?;
    if inverse.is_some() {
        first.fill(W::default());
        termwise::add(first, h, modulus);
        blocks.multiply(first, inverse.as_ref());
    }
    for start in (block..terms).step_by(block) {
        let (known, next) = q[..terms.min(start + block)].split_at_mut(start);
        blocks.carry(known, next);
        termwise::subtract(next, skipped(h, start), modulus);
        termwise::negate(next, modulus);
        blocks.multiply(next, inverse.as_ref());
    }
    Ok(())
}

/// The terms from `known` on, by `q[k] = unit·h[k] − Σ unit·f[j]·q[k − j]`.
fn divide_termwise<W: Word>(
    h: &[W],
    f: &[W],
    unit: u64,
    q: &mut [W],
    known: usize,
    modulus: &Modulus,
) -> Result<()> {
    if known > 0 {
        // A short tail does not repay a scaled copy of `f`.
        return relax(f, q, known, modulus, |k, _, sum| {
            let rest = modulus.sub(constant_term(skipped(h, k)), sum.reduce(modulus));
            modulus.mul(rest, unit)
        });
    }
    let scaled = modulus.times(modulus.sub(0, unit));
    let factor = buffer::collected(f.iter().map(|&term| W::truncate(scaled(term.into()))))?;
    relax(&factor, q, 0, modulus, |k, _, sum| {
        sum.plus(constant_term(skipped(h, k)), unit).reduce(modulus)
    })
}
