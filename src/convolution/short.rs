//! The shortest products of big integers, straight from the caller's terms to the result's.

use super::by_terms::schoolbook;
use super::costs::term_product_cost;
use crate::bigint::integer::{Integer, as_i64};
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::product::{is_tiny, tiny_halves};
use crate::tuning::integer_polynomials::{CENSUS_COST, LEAST_LIMB_COST, SHORT_TERMS};
use crate::tuning::products::{TINY_PRODUCTS, TINY_TERMS};

/// The terms of a product for which short copies do.
const FEW: usize = 8;

/// The whole product, unless another method could repay copying the operands and weighing them.
pub fn product(a: &[Int], b: &[Int]) -> Result<Option<Vec<Int>>> {
    match whole_of_words(a, b)? {
        None if (1..=SHORT_TERMS).contains(&a.len().min(b.len())) => of_limbs(a, b),
        product => Ok(product),
    }
}

/// As [`of_words`], for all terms.
#[inline]
pub fn whole_of_words<T: Integer>(a: &[T], b: &[T]) -> Result<Option<Vec<T>>> {
    of_words(a, b, (a.len() + b.len()).saturating_sub(1))
}

/// The first `len` terms of a tiny product, if they are sums of products of words that fit two.
#[inline]
pub fn of_words<T: Integer, U: Integer>(a: &[T], b: &[T], len: usize) -> Result<Option<Vec<U>>> {
    let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
    let operands = if a.len() < b.len() { [b, a] } else { [a, b] };
    if !is_tiny(operands[1].len(), len) || len >= a.len() + b.len() {
        return Ok(None);
    }
    // Clearing the longest copies would take a quarter of the shortest calls.
    let (mut few, mut more, mut most);
    let words: &mut [i64] = match len {
        ..=FEW => {
            few = [0; 3 * FEW];
            &mut few
        }
        _ if len <= TINY_TERMS => {
            more = [0; 3 * TINY_TERMS];
            &mut more
        }
        _ => {
            most = [0; 5 * TINY_TERMS];
            &mut most
        }
    };
    by_copies(words, operands, len)
}

/// `words` has room for both operands and the sums.
#[inline(always)]
fn by_copies<T: Integer, U: Integer>(
    words: &mut [i64],
    [a, b]: [&[T]; 2],
    len: usize,
) -> Result<Option<Vec<U>>> {
    let (x, words) = words.split_at_mut(a.len());
    let (y, sums) = words[..b.len() + len].split_at_mut(b.len());
    let Some((x_bits, y_bits)) = narrow(x, a).and_then(|bits| Some((bits, narrow(y, b)?))) else {
        return Ok(None);
    };
    let bits = x_bits + y_bits + b.len().next_power_of_two().ilog2();
    let (x, y) = (&*x, &*y);
    let word = |sum: i64| U::from_i64(sum).unwrap_or_default();
    let pairs = |k: usize| {
        let first = (k + 1).saturating_sub(y.len());
        x[first..].iter().zip(y[..=k - first].iter().rev())
    };
    if bits <= 63 && x_bits.max(y_bits) <= 31 {
        tiny_halves([x, y], 0, sums);
        return buffer::collected(sums.iter().copied().map(word)).map(Some);
    } else if bits > 127 || len > TINY_TERMS {
        return Ok(None);
    } else if bits <= 63 {
        let term = |k| word(pairs(k).map(|(x, y)| x * y).sum());
        return buffer::collected((0..len).map(term)).map(Some);
    }
    let sum = |k| pairs(k).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
    let term = |sum: i128| {
        sum.try_into()
            .map_or_else(|_| U::from_i128(sum).unwrap_or_default(), word)
    };
    buffer::collected((0..len).map(sum).map(term)).map(Some)
}

/// Copies the terms, and returns the bits of the largest, if they are all words.
#[inline(always)]
fn narrow<T: Integer>(out: &mut [i64], terms: &[T]) -> Option<u32> {
    let mut sizes = 0;
    for (place, term) in out.iter_mut().zip(terms) {
        *place = as_i64(term)?;
        sizes |= place.unsigned_abs();
    }
    Some(64 - sizes.leading_zeros())
}

#[inline(never)]
fn of_limbs(a: &[Int], b: &[Int]) -> Result<Option<Vec<Int>>> {
    let len = a.len() + b.len() - 1;
    // Long lists of words go faster in vectors.
    if a.len().saturating_mul(b.len()) > TINY_PRODUCTS
        && [a, b]
            .iter()
            .all(|terms| terms.iter().all(|term| term.as_i64().is_some()))
    {
        return Ok(None);
    }
    let widest = [a, b].map(|terms| terms.iter().map(Int::len).fold(0, usize::max));
    let widths = widest.map(|width| width as f64);
    let least_by_others = CENSUS_COST + LEAST_LIMB_COST * len as f64 * (widths[0] + widths[1]);
    if a.len() as f64 * b.len() as f64 * term_product_cost(widths) > least_by_others {
        return Ok(None);
    }
    let mut product = buffer::reserved(len)?;
    schoolbook(
        [a, b],
        [a.len(), b.len()],
        widest,
        std::ptr::eq(a, b),
        0..len,
        |term| buffer::push(&mut product, term),
    )?;
    Ok(Some(product))
}
