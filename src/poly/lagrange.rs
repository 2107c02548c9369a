//! Exact interpolation over the integers: Lagrange's formula on a common denominator.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Poly, check_distinct};
use crate::bigint::{div_rem, mul, product};
use crate::convolution::convolve;
use crate::error::{Error, Result};
use crate::{buffer, parallel};

/// The tree's root holds its operands, its result and their transforms.
const COPIES: u128 = 4;

/// See [`Poly::interpolate`].
pub fn interpolate(xs: &[BigInt], ys: &[BigInt]) -> Result<(Poly, BigInt)> {
    Error::check_len(xs.len(), ys.len())?;
    check_distinct(xs)?;
    if ys.iter().all(Zero::is_zero) {
        return Ok((Poly::zero(), BigInt::one()));
    }
    let point_bits: u128 = xs.iter().map(|x| u128::from(x.bits())).sum();
    let value_bits = ys.iter().map(BigInt::bits).max().unwrap_or(0);
    let bytes = |denominator: &BigInt| {
        let bits = point_bits + u128::from(value_bits) + u128::from(denominator.bits());
        xs.len() as u128 * bits / 8
    };

    // The common denominator is kept in parts too: a gcd's cost is quadratic in its length.
    let (mut denominator, mut parts) = (BigInt::one(), Vec::new());
    let mut slopes = buffer::reserved(xs.len())?;
    buffer::check_available(COPIES * bytes(&denominator))?;
    for x in xs {
        let slope = slope_at(x, xs);
        let part = div_rem(&slope.abs(), &gcd(&denominator, &slope)?)?.0;
        if !part.is_one() {
            denominator = mul(&denominator, &part);
            parts.push(part);
            buffer::check_available(COPIES * bytes(&denominator))?;
        }
        slopes.push(slope);
    }
    let mut weights = slopes;
    for (weight, y) in weights.iter_mut().zip(ys) {
        *weight = mul(&div_rem(&denominator, weight)?.0, y);
    }
    let bytes_each = usize::try_from(bytes(&denominator)).unwrap_or(usize::MAX) / xs.len();
    let [mut numerator, _] = add_fractions(xs, &weights, bytes_each, false)?;

    let common = common_factor(&numerator, parts)?;
    for term in &mut numerator {
        *term = div_rem(term, &common)?.0;
    }
    Ok((Poly::trimmed(numerator), div_rem(&denominator, &common)?.0))
}

/// `Π (x − other)` over the other points.
fn slope_at(x: &BigInt, xs: &[BigInt]) -> BigInt {
    // Short differences are multiplied in machine words for as long as they fit.
    let (mut factors, mut word) = (Vec::new(), 1i128);
    let small = i64::try_from(x).ok();
    for other in xs.iter().filter(|&other| other != x) {
        if let Some((x, other)) = small.zip(i64::try_from(other).ok()) {
            let difference = i128::from(x) - i128::from(other);
            word = word.checked_mul(difference).unwrap_or_else(|| {
                factors.push(word.into());
                difference
            });
        } else {
            factors.push(x - other);
        }
    }
    factors.push(word.into());
    product(&factors)
}

/// The numerator of `Σ weight/(t − x)`, and its denominator if that is wanted.
fn add_fractions(
    xs: &[BigInt],
    weights: &[BigInt],
    bytes_each: usize,
    wants_denominator: bool,
) -> Result<[Vec<BigInt>; 2]> {
    if let [x] = xs {
        return Ok([weights.to_vec(), vec![-x, BigInt::one()]]);
    }
    let half = xs.len() / 2;
    let (left, right) = parallel::join(
        bytes_each.saturating_mul(xs.len()),
        || add_fractions(&xs[..half], &weights[..half], bytes_each, true),
        || add_fractions(&xs[half..], &weights[half..], bytes_each, true),
    );
    let ([a, b], [c, d]) = (left?, right?);
    let mut numerator = convolve(&a, &d)?;
    for (sum, term) in numerator.iter_mut().zip(convolve(&c, &b)?) {
        *sum += term;
    }
    let denominator = wants_denominator.then(|| convolve(&b, &d)).transpose()?;
    Ok([numerator, denominator.unwrap_or_default()])
}

/// The greatest common divisor of all the terms and the product of `parts`.
fn common_factor(terms: &[BigInt], mut parts: Vec<BigInt>) -> Result<BigInt> {
    let mut common = product(&parts);
    for term in terms.iter().rev() {
        let mut rest = div_rem(term, &common)?.1;
        if !rest.is_zero() {
            // gcd(ab, c) is g = gcd(a, c) times gcd(b, c/g).
            for part in &mut parts {
                *part = gcd(&rest, part)?;
                rest = div_rem(&rest, part)?.0;
            }
            parts.retain(|part| !part.is_one());
            common = product(&parts);
        }
    }
    Ok(common)
}

/// Euclid's algorithm while its quotients are long, and then the binary one of `num-bigint`.
fn gcd(a: &BigInt, nonzero: &BigInt) -> Result<BigInt> {
    let (mut larger, mut smaller) = (nonzero.abs(), div_rem(a, nonzero)?.1.abs());
    while !smaller.is_zero() {
        let rest = div_rem(&larger, &smaller)?.1;
        if !rest.is_zero() && smaller.bits() - rest.bits() < 64 {
            return Ok(num_integer::Integer::gcd(&smaller, &rest));
        }
        (larger, smaller) = (smaller, rest);
    }
    Ok(larger)
}
