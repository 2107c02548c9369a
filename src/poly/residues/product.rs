//! Products of two polynomials, and of many.

use std::borrow::Cow;
use std::ops::Range;

use super::slices::{copied, trimmed};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Sum, Word};
use crate::parallel;
use crate::product::convolve_mod;
use crate::tuning::modular_polynomials::{MAX_SEQUENTIAL_PRODUCT, TREE_BYTES_PER_POINT};

/// The `wanted` terms of `a·b`, with zeros past its end.
pub fn product_terms<W: Word>(
    a: &[W],
    b: &[W],
    wanted: Range<usize>,
    modulus: &Modulus,
) -> Result<Vec<W>> {
    let mut terms = buffer::zeroed(wanted.len())?;
    convolve_mod(a, b, modulus, wanted.start, &mut terms)?;
    Ok(terms)
}

/// `a·b` modulo `x^terms`, as far as it goes.
pub fn low_product<W: Word>(a: &[W], b: &[W], terms: usize, modulus: &Modulus) -> Result<Vec<W>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let len = buffer::checked_len(terms.min(a.len() + b.len() - 1) as u128)?;
    product_terms(a, b, 0..len, modulus)
}

/// All of `a·b`.
pub fn multiply<W: Word>(a: &[W], b: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    low_product(a, b, usize::MAX, modulus)
}

/// The product of the factors that follow each other in `terms`, with these lengths.
pub fn product(terms: &[u64], lens: &[usize], modulus: &Modulus) -> Result<Vec<u64>> {
    if lens.contains(&0) {
        return Ok(Vec::new());
    }
    let len = buffer::checked_len((terms.len() - lens.len()) as u128 + 1)?;
    buffer::check_available(3 * 8 * len as u128)?;
    match balanced_product(terms, lens, modulus)? {
        Cow::Owned(product) => Ok(product),
        Cow::Borrowed(only) => copied(only),
    }
}

/// Splits the factors where half of their terms are on each side.
fn balanced_product<'a>(
    terms: &'a [u64],
    lens: &[usize],
    modulus: &Modulus,
) -> Result<Cow<'a, [u64]>> {
    if lens.len() == 1 {
        return Ok(terms.into());
    } else if terms.len() <= MAX_SEQUENTIAL_PRODUCT {
        return Ok(sequential_product(terms, lens, modulus).into());
    }
    let (mut count, mut middle) = (1, lens[0]);
    while 2 * middle + lens[count] < terms.len() {
        middle += lens[count];
        count += 1;
    }
    let (left, right) = parallel::join(
        terms.len().saturating_mul(TREE_BYTES_PER_POINT),
        || balanced_product(&terms[..middle], &lens[..count], modulus),
        || balanced_product(&terms[middle..], &lens[count..], modulus),
    );
    Ok(multiply(trimmed(&left?), trimmed(&right?), modulus)?.into())
}

/// One factor at a time, in place.
fn sequential_product(mut terms: &[u64], lens: &[usize], modulus: &Modulus) -> Vec<u64> {
    let mut product = Vec::with_capacity(terms.len() + 1);
    product.push(modulus.reduce(1));
    for &len in lens {
        let factor;
        (factor, terms) = terms.split_at(len);
        product.resize(product.len() + len - 1, 0);
        if let [constant, slope] = *factor {
            let (modulus, by_constant, mut below) = (*modulus, modulus.times(constant), 0);
            for term in &mut product {
                let carried = if slope == 1 {
                    below
                } else {
                    modulus.mul(slope, below)
                };
                below = std::mem::replace(term, modulus.add(by_constant(*term), carried));
            }
        } else {
            for k in (0..product.len()).rev() {
                let sum = Sum::ZERO.plus_product_term(factor, &product[..=k]);
                product[k] = sum.reduce(modulus);
            }
        }
    }
    product
}
