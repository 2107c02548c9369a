//! Products of two polynomials, and of many.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Result;
use crate::modular::Word;
use crate::poly::ring::{Arithmetic, Lists, Ring};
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

/// The product of all the factors.
pub fn product(ring: &impl Ring, factors: &[&[u64]]) -> Result<Vec<u64>> {
    if factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let terms: usize = factors.iter().map(|factor| ring.len(factor)).sum();
    ring.check_size(terms + 1 - factors.len(), terms)?;
    match by_halves(ring, factors, terms)? {
        Cow::Owned(product) => Ok(product),
        Cow::Borrowed(only) => buffer::copied(only),
    }
}

/// For factors with so many `terms` in all.
fn by_halves<'a>(ring: &impl Ring, factors: &[&'a [u64]], terms: usize) -> Result<Cow<'a, [u64]>> {
    if let &[only] = factors {
        return Ok(only.into());
    } else if terms <= ring.thresholds().sequential_product {
        return Ok(sequential_product(ring, factors, terms)?.into());
    }
    let bytes = terms.saturating_mul(TREE_BYTES_PER_POINT * ring.width());
    let half = |factors: &[&'a [u64]], terms| by_halves(ring, factors, terms);
    let [left, right] = parallel::halves(factors, terms, |f| ring.len(f), bytes, &half)?;
    Ok(multiply(ring, ring.trimmed(&left), ring.trimmed(&right))?.into())
}

/// One factor at a time, in place.
fn sequential_product<R: Ring>(ring: &R, factors: &[&[u64]], terms: usize) -> Result<Vec<u64>> {
    let (mut product, mut len) = (ring.resized(ring.one(), terms + 1 - factors.len())?, 1);
    for factor in factors {
        len += ring.len(factor) - 1;
        let product = &mut product[ring.at(0..len)];
        if ring.len(factor) == 2 {
            let (constant, slope) = (ring.get(factor, 0), ring.get(factor, 1));
            let (by_constant, is_monic) = (ring.times(&constant), slope == ring.residue(1));
            let mut below = R::Residue::default();
            for term in product.chunks_exact_mut(ring.width()) {
                let mut carried = below;
                if !is_monic {
                    carried = ring.mul(&slope, &carried);
                }
                below = ring.get(term, 0);
                ring.set(term, 0, &ring.add(&by_constant(&below), &carried));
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
