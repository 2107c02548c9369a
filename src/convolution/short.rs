//! The shortest products of [`Int`]s, straight from the caller's terms to the result's.

use super::by_terms::schoolbook;
use super::costs::term_product_cost;
use crate::error::Result;
use crate::int::Int;
use crate::tuning::integer_polynomials::{CENSUS_COST, LEAST_LIMB_COST, SHORT_TERMS};
use crate::{buffer, simd};

/// The sums of half words that are found together.
const RUN: usize = 8;

/// The whole product, unless another method could repay copying the operands and weighing them.
pub fn product(a: &[Int], b: &[Int]) -> Result<Option<Vec<Int>>> {
    if !(1..=SHORT_TERMS).contains(&a.len().min(b.len())) {
        return Ok(None);
    }
    // Zeros stand on both sides of the second operand.
    let (mut x, mut y) = ([0; SHORT_TERMS], [0; 3 * SHORT_TERMS]);
    let sizes = narrow(&mut x, a) | narrow(&mut y[SHORT_TERMS..2 * SHORT_TERMS], b);
    let len = a.len() + b.len() - 1;
    // Sums of 16 products stay under 2^62, and under 2^126.
    const { assert!(SHORT_TERMS <= 16) };
    if sizes >> 29 == 0 {
        let mut sums = [0; 2 * SHORT_TERMS];
        simd::vectorised(
            #[inline(always)]
            || of_half_words(&mut sums, &x[..a.len()], &y, len),
        );
        buffer::collected(sums[..len].iter().map(|&sum| sum.into())).map(Some)
    } else if sizes >> 61 == 0 {
        let term = |k: usize| {
            let product = |i: usize| i128::from(x[i]) * i128::from(y[SHORT_TERMS + k - i]);
            (k.saturating_sub(b.len() - 1)..a.len().min(k + 1))
                .map(product)
                .sum::<i128>()
                .into()
        };
        buffer::collected((0..len).map(term)).map(Some)
    } else {
        of_limbs(a, b)
    }
}

/// Copies the terms, and returns their sizes ORed: all ones if they do not fit.
#[inline]
fn narrow(out: &mut [i64], terms: &[Int]) -> u64 {
    if terms.len() > out.len() {
        return u64::MAX;
    }
    out.iter_mut().zip(terms).fold(0, |sizes, (word, term)| {
        *word = term.as_i64().unwrap_or(0);
        sizes | term.as_word().unwrap_or(u64::MAX)
    })
}

/// Writes the first `len` sums, a run at a time, where all terms fit `i32`.
#[inline(always)]
fn of_half_words(sums: &mut [i64], a: &[i64], padded: &[i64], len: usize) {
    for (run, sums) in sums.as_chunks_mut::<RUN>().0[..len.div_ceil(RUN)]
        .iter_mut()
        .enumerate()
    {
        let windows = padded[run * RUN..][..SHORT_TERMS + RUN].windows(RUN).rev();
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
