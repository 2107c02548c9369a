//! Power series by Newton's method, in blocks.
//!
//! A series is found to one block by recursion. Each later block then solves an equation whose
//! right side is what the earlier blocks carry into it. With two blocks that is Newton's doubling.
//! With more it needs no more transforms, and it stops close to any length.

use super::blocks::Blocks;
use super::degrees::{check_degrees, degrees_invert, power_terms};
use super::dots::{product_term, tail_carry};
use super::product::multiply;
use super::slices::{skipped, trimmed, truncated};
use super::thresholds::{Blocking, PRODUCTS_PER_LOG_AND_EXP, Work, blocking};
use super::{inversion, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word};
use crate::poly::squaring::{power_by_squaring, spacing};

fn constant_term<W: Word>(f: &[W]) -> u64 {
    f.first().map_or(0, |&term| term.into())
}

fn check_constant_term<W: Word>(f: &[W], expected: u64) -> Result<()> {
    match constant_term(f) {
        found if found == expected => Ok(()),
        found => Err(Error::WrongConstantTerm { expected, found }),
    }
}

/// Refuses a series whose terms and spectra cannot be had, before any work is done.
fn check_room<W: Word>(terms: usize, factor_len: usize) -> Result<()> {
    let terms = buffer::checked_len(terms as u128)?;
    let words = terms as u128 + 4 * factor_len.min(terms) as u128;
    buffer::check_available(words * size_of::<W>() as u128)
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
    check_room::<W>(terms, f.len())?;
    let mut q = buffer::zeroed(terms)?;
    if !f.is_empty() {
        divide(h, f, unit, &mut q, modulus)?;
    }
    Ok(q)
}

/// Fills `q` with `h/f`, where `unit` is `1/f[0]`.
fn divide<W: Word>(h: &[W], f: &[W], unit: u64, q: &mut [W], modulus: &Modulus) -> Result<()> {
    let one = [W::truncate(1)];
    let work = if h == one {
        Work::INVERSE
    } else {
        Work::QUOTIENT
    };
    let Blocking { block, in_blocks } = blocking(q.len(), f.len(), work);
    if in_blocks > 0 {
        let mut blocks = Blocks::new(f, block, in_blocks, modulus)?;
        let first = &mut q[..block];
        divide(&one, f, unit, first, modulus)?;
        // An inverse is its own first block, and needs no second transform.
        let inverse = (h != one).then(|| blocks.transform(first)).transpose()?;
        if inverse.is_some() {
            first.fill(W::default());
            termwise::add(first, h, modulus);
            blocks.multiply(first, inverse.as_ref());
        }
        for start in (block..in_blocks).step_by(block) {
            let (known, next) = q[..in_blocks.min(start + block)].split_at_mut(start);
            blocks.carry(known, next);
            termwise::negate(next, modulus);
            termwise::add(next, skipped(h, start), modulus);
            blocks.multiply(next, inverse.as_ref());
        }
    }
    let (known, tail) = q.split_at_mut(in_blocks);
    let carry = tail_carry(known, f, tail.len(), modulus);
    for k in 0..tail.len() {
        let carried = modulus.add(carry[k], product_term(&f[1..], &tail[..k], modulus));
        let rest = modulus.sub(constant_term(skipped(h, in_blocks + k)), carried);
        tail[k] = W::truncate(modulus.mul(rest, unit));
    }
    Ok(())
}

/// `log f` modulo `x^terms`, from `x·(log f)′ = x·f′/f`.
pub fn log<W: Word>(f: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    check_constant_term(f, modulus.reduce(1))?;
    let f = trimmed(truncated(f, terms));
    if f.len() <= 1 {
        return Ok(Vec::new());
    }
    check_degrees(terms, modulus)?;
    check_room::<W>(terms, f.len())?;
    let mut log = buffer::zeroed(terms)?;
    divide(
        &termwise::times_degrees(f, modulus)?,
        f,
        1,
        &mut log,
        modulus,
    )?;
    inversion::divide_by_degrees(&mut log, modulus)?;
    Ok(log)
}

/// `exp f` modulo `x^terms`.
pub fn exp<W: Word>(f: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    check_constant_term(f, 0)?;
    let f = trimmed(truncated(f, terms));
    if f.is_empty() {
        return Ok(vec![W::truncate(modulus.reduce(1)); terms.min(1)]);
    }
    check_degrees(terms, modulus)?;
    check_room::<W>(terms, f.len())?;
    grow(&termwise::times_degrees(f, modulus)?, terms, modulus)
}

/// The series with constant term 1 and `x·g′ = rate·g`.
fn grow<W: Word>(rate: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    let mut g = buffer::filled(terms, W::truncate(1))?;
    inversion::divide_by_degrees(&mut g, modulus)?;
    solve_growth(rate, &mut g, modulus)?;
    Ok(g)
}

/// As [`grow`], where `g` starts with 1 and then the inverse of each degree.
///
/// With the next block written as `x^start·g·w`, the equation says `(start + k)·w[k] = (carry/g)[k]`.
fn solve_growth<W: Word>(rate: &[W], g: &mut [W], modulus: &Modulus) -> Result<()> {
    let Blocking { block, in_blocks } = blocking(g.len(), rate.len(), Work::EXPONENTIAL);
    if in_blocks > 0 {
        let mut blocks = Blocks::new(rate, block, in_blocks, modulus)?;
        solve_growth(rate, &mut g[..block], modulus)?;
        let mut carried = buffer::zeroed(block)?;
        divide(&[W::truncate(1)], &g[..block], 1, &mut carried, modulus)?;
        let inverse = blocks.transform(&carried)?;
        for start in (block..in_blocks).step_by(block) {
            let (known, next) = g[..in_blocks.min(start + block)].split_at_mut(start);
            let carried = &mut carried[..next.len()];
            blocks.carry(known, carried);
            blocks.multiply(carried, Some(&inverse));
            termwise::multiply(next, carried, modulus);
            blocks.multiply(next, None);
        }
    }
    let (known, tail) = g.split_at_mut(in_blocks);
    let carry = tail_carry(known, rate, tail.len(), modulus);
    for k in usize::from(known.is_empty())..tail.len() {
        let carried = modulus.add(carry[k], product_term(&rate[1..], &tail[..k], modulus));
        tail[k] = W::truncate(modulus.mul(carried, tail[k].into()));
    }
    Ok(())
}

/// `f^exponent` modulo `x^terms`, for any modulus.
pub fn pow<W: Word>(f: &[W], exponent: u64, terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    let f = trimmed(truncated(f, terms));
    if exponent == 0 {
        return Ok(vec![W::truncate(modulus.reduce(1)); terms.min(1)]);
    }
    let terms = power_terms(f, exponent, terms as u128, modulus) as usize;
    if terms == 0 {
        return Ok(Vec::new());
    }
    check_room::<W>(terms, terms)?;
    // `f` is `x^lowest` times a series in `x^step`, which has fewer terms.
    let (lowest, step) = spacing(f.iter().map(|&term| term != W::default()));
    // The power has no term below this degree, so it is under `terms`.
    let shift = (lowest as u64 * exponent) as usize;
    let len = (terms - shift).div_ceil(step);
    let base = buffer::collected(f[lowest..].iter().step_by(step).take(len).copied())?;
    let power = dense_power(&base, exponent, len, modulus)?;
    let mut spread = buffer::zeroed(
        power
            .len()
            .checked_sub(1)
            .map_or(0, |top| shift + top * step + 1),
    )?;
    for (degree, term) in power.into_iter().enumerate() {
        spread[shift + degree * step] = term;
    }
    Ok(spread)
}

/// As [`pow`], where neither the exponent nor the constant term is zero.
fn dense_power<W: Word>(f: &[W], exponent: u64, len: usize, modulus: &Modulus) -> Result<Vec<W>> {
    let products = exponent.ilog2() + exponent.count_ones() - 1;
    let is_whole = (f.len() as u128 - 1) * u128::from(exponent) < len as u128;
    let unit = modulus.inverse(constant_term(f)).ok().filter(|_| {
        products > PRODUCTS_PER_LOG_AND_EXP && !is_whole && degrees_invert(len, modulus)
    });
    match unit {
        Some(unit) => power_by_logarithm(f, unit, exponent, len, modulus),
        None => power_by_squaring(f, exponent, |a, b| {
            let mut product = multiply(a, b, modulus)?;
            product.truncate(trimmed(truncated(&product, len)).len());
            Ok(product)
        }),
    }
}

/// `f[0]^exponent · exp(exponent·log(f/f[0]))`, where `unit` is `1/f[0]`. The logarithm's division
/// by each degree and the exponential's product by it cancel.
fn power_by_logarithm<W: Word>(
    f: &[W],
    unit: u64,
    exponent: u64,
    terms: usize,
    modulus: &Modulus,
) -> Result<Vec<W>> {
    let mut slope = termwise::times_degrees(f, modulus)?;
    termwise::scale(&mut slope, modulus.reduce(exponent), modulus);
    let mut rate = buffer::zeroed(terms)?;
    divide(&slope, f, unit, &mut rate, modulus)?;
    let mut power = grow(&rate, terms, modulus)?;
    termwise::scale(&mut power, modulus.pow(f[0].into(), exponent), modulus);
    Ok(power)
}
