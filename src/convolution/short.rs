//! The shortest products of big integers, straight from the caller's terms to the result's.

use super::by_terms::schoolbook;
use super::costs::term_product_cost;
use crate::bigint::integer::{Integer, as_i64};
use crate::error::Result;
use crate::int::Int;
use crate::tuning::integer_polynomials::{CENSUS_COST, LEAST_LIMB_COST, SHORT_TERMS};
use crate::{buffer, simd};

/// The sums of half words that are found together.
const RUN: usize = 8;
/// The most terms that [`of_words`] finds.
const MOST: usize = 2 * SHORT_TERMS;

/// The whole product, unless another method could repay copying the operands and weighing them.
pub fn product(a: &[Int], b: &[Int]) -> Result<Option<Vec<Int>>> {
    if !(1..=SHORT_TERMS).contains(&a.len().min(b.len())) {
        return Ok(None);
    }
    match of_words(a, b, a.len() + b.len() - 1)? {
        None => of_limbs(a, b),
        product => Ok(product),
    }
}

/// The first `len` terms of a product, if they are few, and sums of products of words that fit two.
#[inline]
pub fn of_words<T: Integer, U: Integer>(a: &[T], b: &[T], len: usize) -> Result<Option<Vec<U>>> {
    // Clearing the longer copies would take a quarter of the shortest calls.
    match len {
        ..=RUN => by_copies([&mut [0; RUN], &mut [0; 2 * RUN]], a, b, len),
        _ if len <= MOST => by_copies([&mut [0; MOST], &mut [0; RUN + MOST]], a, b, len),
        _ => Ok(None),
    }
}

/// `x` and `y` are zeros, which will stand on both sides of the second operand.
#[inline(always)]
fn by_copies<T: Integer, U: Integer>(
    [x, y]: [&mut [i64]; 2],
    a: &[T],
    b: &[T],
    len: usize,
) -> Result<Option<Vec<U>>> {
    let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
    let (Some(x_bits), Some(y_bits)) = (narrow(x, a), narrow(&mut y[RUN..], b)) else {
        return Ok(None);
    };
    let y = &*y;
    // A sum has at most 32 products.
    const { assert!(MOST <= 32) };
    let (x, bits) = (&x[..a.len()], x_bits + y_bits + 5);
    let pairs = |k: usize| {
        let first = (k + 1).saturating_sub(b.len()).min(x.len());
        x[first..]
            .iter()
            .zip(y[RUN..RUN + k + 1 - first].iter().rev())
    };
    let word = |sum: i64| U::from_i64(sum).unwrap_or_default();
    if bits <= 63 && x_bits.max(y_bits) <= 31 && len > RUN {
        let mut sums = [0; MOST];
        simd::vectorised(
            #[inline(always)]
            || of_half_words(&mut sums[..len.next_multiple_of(RUN)], x, y),
        );
        buffer::collected(sums[..len].iter().copied().map(word)).map(Some)
    } else if bits <= 63 {
        let term = |k| word(pairs(k).map(|(x, y)| x * y).sum());
        buffer::collected((0..len).map(term)).map(Some)
    } else if bits <= 127 {
        let sum = |k| pairs(k).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
        let term = |sum: i128| {
            sum.try_into()
                .map_or_else(|_| U::from_i128(sum).unwrap_or_default(), word)
        };
        buffer::collected((0..len).map(sum).map(term)).map(Some)
    } else {
        Ok(None)
    }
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

/// Writes the sums a run at a time, where all terms fit `i32`. A run of zeros comes before `padded`.
#[inline(always)]
fn of_half_words(sums: &mut [i64], a: &[i64], padded: &[i64]) {
    for (run, sums) in sums.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
        let windows = padded[..(run + 2) * RUN].windows(RUN).rev();
        let mut run = [0; RUN];
        for (&x, window) in a.iter().zip(windows) {
            for lane in 0..RUN {
                run[lane] += i64::from(x as i32) * i64::from(window[lane] as i32);
            }
        }
        *sums = run;
    }
}

#[inline(never)]
fn of_limbs(a: &[Int], b: &[Int]) -> Result<Option<Vec<Int>>> {
    let len = a.len() + b.len() - 1;
    // Long lists of words go faster in vectors.
    if len > 2 * SHORT_TERMS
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
