//! The quadratic methods on values of one or two words, which most short polynomials have.
//! Each gives up where a value outgrows its words, or is a fraction.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::buffer;
use crate::error::Result;
use crate::product::Target;
use crate::tuning::integer_polynomials::MOST_TERMS_IN_WORDS;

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

/// `f^exponent` by Miller's recurrence, where `f[0]` is not zero.
pub fn power(f: &[i64], exponent: u32) -> Result<Option<Vec<i128>>> {
    let room = buffer::reserved((f.len() - 1) * exponent as usize + 1)?;
    Ok(power_in(room, f, exponent))
}

fn power_in(mut power: Vec<i128>, f: &[i64], exponent: u32) -> Option<Vec<i128>> {
    power.push(i128::from(f[0]).checked_pow(exponent)?);
    for k in 1..=(f.len() as i64 - 1) * i64::from(exponent) {
        let mut sum = 0i128;
        for ((i, &term), &earlier) in (1..).zip(&f[1..]).zip(power.iter().rev()) {
            let weight = term.checked_mul((i64::from(exponent) + 1) * i - k)?;
            sum = sum.checked_add(earlier.checked_mul(weight.into())?)?;
        }
        power.push(sum.checked_div(i128::from(k) * i128::from(f[0]))?);
    }
    Some(power)
}

/// The next term of `dividend/divisor`, from that term of the dividend and the earlier `quotient`.
#[inline]
pub fn next_in_quotient(term: &BigInt, divisor: &[i64], quotient: &[i64]) -> Option<i64> {
    let mut rest = term.to_i128()?;
    for (&x, &y) in divisor[1..].iter().zip(quotient.iter().rev()) {
        rest = rest.checked_sub(i128::from(x) * i128::from(y))?;
    }
    exact_quotient(rest.try_into().ok()?, divisor[0])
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

#[inline]
fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    if divisor == 1 {
        return Some(dividend);
    }
    (dividend.checked_div(divisor)).filter(|&quotient| quotient * divisor == dividend)
}
