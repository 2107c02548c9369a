//! Lagrange's formula on a common denominator.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::gcd::gcd;
use crate::bigint::{div_rem, mul, product};
use crate::convolution::convolve;
use crate::error::Result;
use crate::{buffer, parallel};

/// The tree's root holds its operands, its result and their transforms.
const COPIES: u128 = 4;

/// The slopes at the first few points, and their least common multiple.
pub struct Lagrange<'a> {
    xs: &'a [BigInt],
    ys: &'a [BigInt],
    /// What each coefficient has besides the denominator's bits.
    other_bits: u128,
    slopes: Vec<BigInt>,
    denominator: BigInt,
    /// The denominator's factors, as they came: a gcd's cost is quadratic in its length.
    parts: Vec<BigInt>,
}

impl<'a> Lagrange<'a> {
    /// There are points, all distinct, of `point_bits` together, and as many values.
    pub fn new(xs: &'a [BigInt], ys: &'a [BigInt], point_bits: u64) -> Result<Self> {
        let value_bits = ys.iter().map(BigInt::bits).max().unwrap_or(0);
        Ok(Self {
            xs,
            ys,
            other_bits: u128::from(point_bits) + u128::from(value_bits),
            slopes: buffer::reserved(xs.len())?,
            denominator: BigInt::one(),
            parts: Vec::new(),
        })
    }

    fn bytes_each(&self) -> u128 {
        (self.other_bits + u128::from(self.denominator.bits())) / 8
    }

    /// Takes in more points, unless the denominator passes `most_bits`. Returns whether all are in.
    pub fn advance(&mut self, most_bits: u64) -> Result<bool> {
        for x in &self.xs[self.slopes.len()..] {
            if self.denominator.bits() > most_bits {
                return Ok(false);
            }
            buffer::check_available(COPIES * self.xs.len() as u128 * self.bytes_each())?;
            let slope = slope_at(x, self.xs);
            let part = div_rem(&slope.abs(), &gcd(&self.denominator, &slope)?)?.0;
            if !part.is_one() {
                self.denominator = mul(&self.denominator, &part);
                self.parts.push(part);
            }
            self.slopes.push(slope);
        }
        Ok(true)
    }

    /// The numerator's coefficients, and the least positive denominator.
    pub fn finish(mut self) -> Result<(Vec<BigInt>, BigInt)> {
        self.advance(u64::MAX)?;
        let bytes_each = usize::try_from(self.bytes_each()).unwrap_or(usize::MAX);
        let mut weights = self.slopes;
        for (weight, y) in weights.iter_mut().zip(self.ys) {
            *weight = mul(&div_rem(&self.denominator, weight)?.0, y);
        }
        let [mut numerator, _] = add_fractions(self.xs, &weights, bytes_each, false)?;

        let common = common_factor(&numerator, self.parts)?;
        for term in &mut numerator {
            *term = div_rem(term, &common)?.0;
        }
        Ok((numerator, div_rem(&self.denominator, &common)?.0))
    }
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
