//! Products of two polynomials, and of many.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Result;
use crate::modular::Word;
use crate::poly::ring::{Arithmetic, Lists, Ring};
use crate::tuning::integer_polynomials::most_shifted_sums;
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;
use crate::{buffer, parallel};

/// The `wanted` terms of `a·b`, with zeros past its end.
pub fn product_terms<L: Word>(
    ring: &impl Arithmetic<L>,
    a: &[L],
    b: &[L],
    wanted: Range<usize>,
) -> Result<Vec<L>> {
    let mut terms = ring.zeros(wanted.len())?;
    ring.convolve(a, b, wanted.start, &mut terms)?;
    Ok(terms)
}

/// `a·b` modulo `x^terms`, as far as it goes.
pub fn low_product(ring: &impl Ring, a: &[u64], b: &[u64], terms: usize) -> Result<Vec<u64>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let len = buffer::checked_len(terms.min(ring.len(a) + ring.len(b) - 1) as u128)?;
    product_terms(ring, a, b, 0..len)
}

/// All of `a·b`.
pub fn multiply(ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    low_product(ring, a, b, usize::MAX)
}

/// The product of all the factors modulo `x^terms`, as far as it goes.
pub fn product(ring: &impl Ring, factors: &[&[u64]], terms: usize) -> Result<Vec<u64>> {
    if terms == 0 || factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let total: usize = factors.iter().map(|factor| ring.len(factor)).sum();
    let (whole, len) = (
        total + 1 - factors.len(),
        terms.min(total + 1 - factors.len()),
    );
    ring.check_size(len, len)?;
    if len == whole {
        return owned(by_halves(ring, factors, total, len)?);
    }
    // On the tree, a factor costs a product of its own length however few terms it has.
    let (mut sparse, mut dense) = (Vec::new(), Vec::new());
    for &factor in factors {
        let most = most_shifted_sums(ring.len(factor), len);
        let is_sparse = ring.support(factor).filter(|&has| has).nth(most).is_none();
        buffer::push(if is_sparse { &mut sparse } else { &mut dense }, factor)?;
    }
    let total = dense.iter().map(|factor| ring.len(factor)).sum();
    let mut product = ring.resized(&by_halves(ring, &dense, total, len)?, len)?;
    let mut spares = [ring.zeros(len)?, ring.zeros(len)?];
    (sparse.iter()).for_each(|factor| add_shifted(ring, &mut product, factor, &mut spares));
    Ok(product)
}

fn owned(terms: Cow<'_, [u64]>) -> Result<Vec<u64>> {
    match terms {
        Cow::Owned(product) => Ok(product),
        Cow::Borrowed(only) => buffer::copied(only),
    }
}

/// Multiplies by a factor that is no longer, in one shifted sum for each of its terms.
fn add_shifted(ring: &impl Ring, f: &mut [u64], factor: &[u64], [old, scaled]: &mut [Vec<u64>; 2]) {
    old.copy_from_slice(f);
    if !factor.starts_with(ring.one()) {
        ring.scale(f, &ring.get(factor, 0));
    }
    for (degree, _) in ring
        .support(factor)
        .enumerate()
        .skip(1)
        .filter(|term| term.1)
    {
        let (sums, weight) = (ring.split(f, degree).1, ring.get(factor, degree));
        if weight == ring.residue(1) {
            ring.add_terms(sums, old);
            continue;
        }
        let scaled = &mut scaled[..sums.len()];
        scaled.copy_from_slice(&old[..sums.len()]);
        ring.scale(scaled, &weight);
        ring.add_terms(sums, scaled);
    }
}

/// At least the first `terms` terms, for factors that have `total` terms in all.
fn by_halves<'a>(
    ring: &impl Ring,
    factors: &[&'a [u64]],
    total: usize,
    terms: usize,
) -> Result<Cow<'a, [u64]>> {
    if let &[only] = factors {
        return Ok(only.into());
    } else if total <= ring.thresholds().sequential_product {
        return Ok(sequential_product(ring, factors, total)?.into());
    }
    let bytes = total.saturating_mul(TREE_BYTES_PER_POINT * ring.width());
    let half = |factors: &[&'a [u64]], total| by_halves(ring, factors, total, terms);
    let [left, right] = parallel::halves(factors, total, |f| ring.len(f), bytes, &half)?;
    Ok(low_product(ring, ring.trimmed(&left), ring.trimmed(&right), terms)?.into())
}

/// One factor at a time, in place.
fn sequential_product<R: Ring>(ring: &R, factors: &[&[u64]], terms: usize) -> Result<Vec<u64>> {
    let (mut product, mut len) = (ring.resized(ring.one(), terms + 1 - factors.len())?, 1);
    for factor in factors {
        len += ring.len(factor) - 1;
        let product = &mut product[ring.at(0..len)];
        if ring.len(factor) == 2 {
            let (constant, slope) = (ring.get(factor, 0), ring.get(factor, 1));
            match slope == ring.residue(1) {
                true => times_line(ring, product, &constant, |below| below),
                false => times_line(ring, product, &constant, |below| ring.mul(&slope, &below)),
            }
            continue;
        }
        for k in (0..len).rev() {
            let sum = ring.plus_product_term(R::Sum::default(), factor, ring.low(product, k + 1));
            ring.set(product, k, &ring.reduce(sum));
        }
    }
    Ok(product)
}

/// Multiplies `f`, whose top term is zero, by a line.
#[inline(always)]
fn times_line<R: Ring>(
    ring: &R,
    f: &mut [u64],
    constant: &R::Residue,
    times_slope: impl Fn(R::Residue) -> R::Residue,
) {
    let (times_constant, mut below) = (ring.times(constant), R::Residue::default());
    let (lower, top) = ring.split(f, ring.len(f) - 1);
    for term in lower.chunks_exact_mut(ring.width()) {
        let carried = times_slope(std::mem::replace(&mut below, ring.get(term, 0)));
        ring.set(term, 0, &ring.add(&times_constant(&below), &carried));
    }
    ring.set(top, 0, &times_slope(below));
}
