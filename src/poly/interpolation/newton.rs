//! Newton's divided differences, a point at a time.
//!
//! At integer points, a polynomial has integer coefficients exactly when its divided differences
//! are integers. So the least denominator that makes every division exact is the answer's own.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::gcd::gcd;
use crate::bigint::{div_rem, mul};
use crate::buffer;
use crate::error::Result;

/// The numerator's coefficients and the least positive denominator, for distinct points.
/// None as soon as those pass `most_terms`, or about `most_bits`.
pub fn interpolate(
    xs: &[BigInt],
    ys: &[BigInt],
    most_terms: usize,
    most_bits: u64,
) -> Result<Option<(Vec<BigInt>, BigInt)>> {
    // Term k, over the denominator, is the difference on the first k + 1 points. The last is not zero.
    let (mut terms, mut denominator) = (buffer::reserved(most_terms)?, BigInt::one());
    for (index, (x, y)) in xs.iter().zip(ys).enumerate() {
        // The difference is over the denominator times `scale`.
        let (mut difference, mut scale) = (mul(y, &denominator), BigInt::one());
        for (k, earlier) in xs[..index].iter().enumerate() {
            match terms.get(k) {
                Some(term) if scale.is_one() => difference -= term,
                Some(term) => difference -= mul(term, &scale),
                None if difference.is_zero() => break,
                None if index >= most_terms => return Ok(None),
                None => {}
            }
            divide(&mut difference, &mut scale, &(x - earlier))?;
        }
        if difference.is_zero() {
            continue;
        } else if index >= most_terms || denominator.bits() + scale.bits() > most_bits {
            return Ok(None);
        }
        buffer::check_available(index as u128 * u128::from(difference.bits() + scale.bits()) / 8)?;
        if !scale.is_one() {
            denominator = mul(&denominator, &scale);
            terms.iter_mut().for_each(|term| *term = mul(term, &scale));
        }
        terms.resize(index, BigInt::ZERO);
        terms.push(difference);
    }
    expand(&mut terms, xs)?;
    Ok(Some((terms, denominator)))
}

/// Divides the fraction `value/scale`, and widens `scale` by the least that keeps `value` whole.
fn divide(value: &mut BigInt, scale: &mut BigInt, divisor: &BigInt) -> Result<()> {
    let (quotient, rest) = div_rem(value, divisor)?;
    *value = quotient;
    if !rest.is_zero() {
        let missing = div_rem(&divisor.abs(), &gcd(&rest, divisor)?)?.0;
        *value = mul(value, &missing) + div_rem(&mul(&rest, &missing), divisor)?.0;
        *scale = mul(scale, &missing);
    }
    Ok(())
}

/// Turns the coefficients of 1, `t − xs[0]`, `(t − xs[0])(t − xs[1])`, … into those of powers of t.
fn expand(terms: &mut [BigInt], xs: &[BigInt]) -> Result<()> {
    let xs = &xs[..terms.len().saturating_sub(1)];
    let widest = terms.iter().map(BigInt::bits).max().unwrap_or(0);
    let growth: u64 = xs.iter().map(|x| x.bits() + 1).sum();
    buffer::check_available(terms.len() as u128 * u128::from(widest + growth) / 8)?;
    for (start, x) in xs.iter().enumerate().rev() {
        for k in start..xs.len() {
            let multiple = mul(&terms[k + 1], x);
            terms[k] -= multiple;
        }
    }
    Ok(())
}
