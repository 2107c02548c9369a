//! Lagrange's formula on a subproduct tree (von zur Gathen and Gerhard, "Modern Computer Algebra",
//! chapter 10), over a common denominator.
//!
//! With `M = Π (t − x)`, the answer is the sum of `y/M′(x) · M/(t − x)`.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::points::Points;
use crate::bigint::{div_rem, factorial, gcd, pow, try_clone, try_mul};
use crate::convolution::convolve;
use crate::error::Result;
use crate::poly::bigints::size::{PRODUCT_COPIES, check_fits};
use crate::poly::bigints::terms::{copied, sum};
use crate::{buffer, parallel};

/// The numerator's coefficients and the least positive denominator, for two or more distinct
/// points with their `order`. None if the slopes `M′(x)` have no common multiple of about `most_bits`.
pub fn interpolate(
    [xs, ys]: [&[BigInt]; 2],
    order: &[usize],
    most_bits: u64,
) -> Result<Option<(Vec<BigInt>, BigInt)>> {
    let xs = copied(order.iter().map(|&k| &xs[k]))?;
    // A coefficient has about the bits of a value, of a weight and of all the points.
    let value_bits = ys.iter().map(BigInt::bits).max().unwrap_or(0);
    let bits = value_bits + xs.iter().map(BigInt::bits).sum::<u64>();
    let check = |weight_bits: u64| {
        let bits = xs.len() as f64 * (bits + weight_bits) as f64;
        check_fits(xs.len() as u128, bits, PRODUCT_COPIES).map(drop)
    };
    check(0)?;

    let gap = &xs[1] - &xs[0];
    let (mut weights, denominator) = if xs.windows(2).all(|pair| &pair[1] - &pair[0] == gap) {
        even_weights(xs.len(), &gap)?
    } else if let Some(found) = uneven_weights(&Points::new(&xs)?, most_bits, check)? {
        found
    } else {
        return Ok(None);
    };
    for (weight, &k) in weights.iter_mut().zip(order) {
        *weight = try_mul(weight, &ys[k])?;
    }
    let [numerator, _] = add_fractions(&xs, weights, false)?;
    lowest_terms(numerator, denominator).map(Some)
}

/// Each `1/M′(x)` over a common denominator. For n + 1 points that rise by `gap`, slope k is
/// `±gap^n·k!·(n − k)!`, so the numerators are binomial coefficients.
fn even_weights(len: usize, gap: &BigInt) -> Result<(Vec<BigInt>, BigInt)> {
    let n = len as u64 - 1;
    let mut weights = buffer::filled(len, BigInt::one())?;
    for k in (1..len).rev() {
        weights[k - 1] = -(&weights[k] * k / (len - k));
    }
    Ok((weights, try_mul(&factorial(n)?, &pow(gap, n)?)?))
}

/// As [`even_weights`], for any points. `check` sees the denominator's bits as they grow.
fn uneven_weights(
    points: &Points<'_>,
    most_bits: u64,
    check: impl Fn(u64) -> Result<()>,
) -> Result<Option<(Vec<BigInt>, BigInt)>> {
    let len = points.xs.len();
    let (mut slopes, mut multiple) = (buffer::reserved(len)?, BigInt::one());
    for index in 0..len {
        let slope = points.slope(index, len)?;
        let missing = div_rem(&slope.abs(), &gcd(&multiple, &slope)?)?.0;
        multiple = try_mul(&multiple, &missing)?;
        if multiple.bits() > most_bits {
            return Ok(None);
        }
        check(multiple.bits())?;
        slopes.push(slope);
    }
    for slope in &mut slopes {
        *slope = div_rem(&multiple, slope)?.0;
    }
    Ok(Some((slopes, multiple)))
}

/// The numerator of `Σ weight/(t − x)`, and its denominator if that is wanted.
fn add_fractions(
    xs: &[BigInt],
    mut weights: Vec<BigInt>,
    wants_denominator: bool,
) -> Result<[Vec<BigInt>; 2]> {
    if let [x] = xs {
        return Ok([weights, vec![-x, BigInt::one()]]);
    }
    let middle = xs.len() / 2;
    let bits = weights[middle].bits() + xs[middle].bits() * xs.len() as u64;
    let upper = buffer::collected(weights.drain(middle..))?;
    let bytes = (bits as usize / 8).saturating_mul(xs.len());
    let half = |xs, weights| move || add_fractions(xs, weights, true);
    let (left, right) = (half(&xs[..middle], weights), half(&xs[middle..], upper));
    let [[a, b], [c, d]] = parallel::try_join(bytes, left, right)?;
    let numerator = sum(convolve(&a, &d)?, convolve(&c, &b)?);
    let denominator = wants_denominator.then(|| convolve(&b, &d)).transpose()?;
    Ok([numerator, denominator.unwrap_or_default()])
}

fn lowest_terms(mut terms: Vec<BigInt>, denominator: BigInt) -> Result<(Vec<BigInt>, BigInt)> {
    let mut common = try_clone(&denominator)?;
    for term in terms.iter().rev() {
        common = gcd(&common, term)?;
        if common.is_one() {
            return Ok((terms, denominator));
        }
    }
    for term in &mut terms {
        *term = div_rem(term, &common)?.0;
    }
    Ok((terms, div_rem(&denominator, &common)?.0))
}
