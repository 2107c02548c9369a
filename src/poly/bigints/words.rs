//! The quadratic methods on values of a few words, which most short polynomials have.
//! Each gives up where a value outgrows its words, or is a fraction.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::buffer;
use crate::error::Result;
use crate::product::Target;
use crate::tuning::integer_polynomials::{MOST_ROOT_TERMS_IN_WORDS, MOST_TERMS_IN_WORDS};

/// The terms, if they are few and all words.
pub fn narrowed(terms: &[BigInt]) -> Option<Vec<i64>> {
    let mut words =
        (terms.len() <= MOST_TERMS_IN_WORDS).then(|| Vec::with_capacity(terms.len()))?;
    for term in terms {
        words.push(term.to_i64()?);
    }
    Some(words)
}

pub fn widened(terms: &[i128]) -> Result<Vec<BigInt>> {
    let widen = |&term| BigInt::from_i128(term).unwrap_or_default();
    buffer::collected(terms.iter().map(widen))
}

/// `len` terms of the square root of `f` that starts with `first`, if all are under 2^56 in size.
/// So their sums of up to 2^13 products fit two words.
pub fn root(f: &[BigInt], first: i64, len: usize) -> Option<Vec<i64>> {
    const { assert!(MOST_ROOT_TERMS_IN_WORDS <= 1 << 13) };
    let small = |word: i64| (word.unsigned_abs() >> 56 == 0).then_some(word);
    let mut root = (len <= MOST_ROOT_TERMS_IN_WORDS).then(|| Vec::with_capacity(len))?;
    root.push(small(first)?);
    for k in 1..len {
        // Each product but a square comes twice.
        let pairs = root[1..k.div_ceil(2)].iter().zip(root.iter().rev());
        let mut sum = 2 * pairs
            .map(|(&x, &y)| i128::from(x) * i128::from(y))
            .sum::<i128>();
        if k % 2 == 0 {
            sum += i128::from(root[k / 2]).pow(2);
        }
        let rest = f
            .get(k)
            .map_or(Some(0), BigInt::to_i128)?
            .checked_sub(sum)?;
        root.push(small(word_quotient(rest, 2 * first)?)?);
    }
    Some(root)
}

/// `outer(inner)` by Horner's rule, where the terms of the result fit. Both have two or more.
pub fn compose(outer: &[i64], inner: &[i64]) -> Result<Vec<i128>> {
    let mut value = buffer::zeroed::<i128>((outer.len() - 1) * (inner.len() - 1) + 1)?;
    if let [constant @ (1 | -1), slope] = *inner {
        // A shift by 1 takes only sums. For the other sign, `f(y − 1)` is `g(1 − y)` with `g(x) = f(−x)`.
        let sign = |k: usize| if k % 2 == 1 { i128::from(constant) } else { 1 };
        (0..outer.len()).for_each(|k| value[k] = i128::from(outer[k]) * sign(k));
        // Each pass is a running sum from the top down, and stops one term higher than the last.
        // Two run side by side.
        for start in (0..outer.len()).step_by(2) {
            let (lowest, higher) = value[start..].split_first_mut().expect("it starts within");
            let [first, _] = higher
                .iter_mut()
                .rfold([0i128; 2], |[first, second], term| {
                    let first = first.wrapping_add(*term);
                    *term = second.wrapping_add(first);
                    [first, *term]
                });
            *lowest = lowest.wrapping_add(first);
        }
        let mut power = 1i128;
        for (k, term) in value.iter_mut().enumerate() {
            (*term, power) = (
                term.wrapping_mul(power).wrapping_mul(sign(k)),
                power.wrapping_mul(slope.into()),
            );
        }
        return Ok(value);
    }
    let (mut next, mut len) = (buffer::zeroed::<i128>(value.len())?, 0);
    for &term in outer.iter().rev() {
        next.fill(0);
        next[0] = term.into();
        for (degree, &x) in inner.iter().enumerate() {
            let (size, pairs) = (
                i128::from(x.unsigned_abs()),
                next[degree..].iter_mut().zip(&value[..len]),
            );
            match x < 0 {
                true => pairs.for_each(|(sum, y)| *sum = sum.wrapping_sub(y.wrapping_mul(size))),
                false => pairs.for_each(|(sum, y)| *sum = sum.wrapping_add(y.wrapping_mul(size))),
            }
        }
        len = if len == 0 { 1 } else { len + inner.len() - 1 };
        std::mem::swap(&mut value, &mut next);
    }
    Ok(value)
}

/// The polynomial through these points by divided differences, if its coefficients are integers.
pub fn interpolate(xs: &[i64], mut terms: Vec<i64>) -> Option<Vec<i64>> {
    for order in 1..xs.len() {
        for k in (order..xs.len()).rev() {
            let gap = xs[k].checked_sub(xs[k - order])?;
            terms[k] = exact_quotient(terms[k].checked_sub(terms[k - 1])?, gap)?;
        }
    }
    for (start, x) in xs.iter().enumerate().rev() {
        for k in start + 1..xs.len() {
            terms[k - 1] = terms[k - 1].checked_sub(x.checked_mul(terms[k])?)?;
        }
    }
    Some(terms)
}

/// The quotient, if it is exact and a word.
#[inline]
fn word_quotient(dividend: i128, divisor: i64) -> Option<i64> {
    if let Ok(word) = dividend.try_into() {
        return exact_quotient(word, divisor);
    }
    let quotient = i64::try_from(dividend.checked_div(divisor.into())?).ok()?;
    (i128::from(quotient) * i128::from(divisor) == dividend).then_some(quotient)
}

#[inline]
fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    if divisor == 1 {
        return Some(dividend);
    }
    (dividend.checked_div(divisor)).filter(|&quotient| quotient * divisor == dividend)
}
