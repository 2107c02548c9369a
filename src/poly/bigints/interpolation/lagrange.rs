//! Lagrange's formula on a subproduct tree (von zur Gathen and Gerhard, "Modern Computer Algebra",
//! chapter 10), over a common denominator.
//!
//! With `M = Π (t − x)`, the answer is the sum of `y/M′(x) · M/(t − x)`.

use num_traits::One;

use super::points::Points;
use crate::bigint::factorial;
use crate::convolution::convolve;
use crate::error::Result;
use crate::int::Int;
use crate::poly::bigints::size::{PRODUCT_COPIES, check_fits};
use crate::{buffer, parallel};

/// The numerator's coefficients and the least positive denominator, for two or more distinct
/// points with their `order`. None if the slopes `M′(x)` have no common multiple of about `most_bits`.
pub fn interpolate(
    [xs, ys]: [&[Int]; 2],
    order: &[usize],
    most_bits: u64,
) -> Result<Option<(Vec<Int>, Int)>> {
    let xs = buffer::try_collected(order.iter().map(|&k| xs[k].try_clone()))?;
    // A coefficient has about the bits of a value, of a weight and of all the points.
    let value_bits = ys.iter().map(Int::bits).max().unwrap_or(0);
    let bits = value_bits + xs.iter().map(Int::bits).sum::<u64>();
    let check = |weight_bits: u64| {
        let bits = xs.len() as f64 * (bits + weight_bits) as f64;
        check_fits(xs.len() as u128, bits, PRODUCT_COPIES).map(drop)
    };
    check(0)?;

    let mut gaps = xs.windows(2).map(|pair| pair[1].sum(&pair[0], true));
    let gap = xs[1].sum(&xs[0], true)?;
    let (mut weights, denominator) = if gaps.all(|next| next.as_ref() == Ok(&gap)) {
        even_weights(xs.len(), &gap)?
    } else if let Some(found) = uneven_weights(&Points::new(&xs)?, most_bits, check)? {
        found
    } else {
        return Ok(None);
    };
    for (weight, &k) in weights.iter_mut().zip(order) {
        weight.multiply(&ys[k])?;
    }
    let [numerator, _] = add_fractions(&xs, weights, false)?;
    lowest_terms(numerator, denominator).map(Some)
}

/// Each `1/M′(x)` over a common denominator. For n + 1 points that rise by `gap`, slope k is
/// `±gap^n·k!·(n − k)!`, so the numerators are binomial coefficients.
fn even_weights(len: usize, gap: &Int) -> Result<(Vec<Int>, Int)> {
    let n = len as u64 - 1;
    let mut weights = buffer::filled(len, Int::ONE)?;
    for k in (1..len).rev() {
        weights[k - 1] = -weights[k].try_mul(&k.into())?;
        weights[k - 1].divide(&(len - k).into())?;
    }
    Ok((weights, gap.try_pow(n)?.try_mul(&factorial(n)?)?))
}

/// As [`even_weights`], for any points. `check` sees the denominator's bits as they grow.
fn uneven_weights(
    points: &Points<'_>,
    most_bits: u64,
    check: impl Fn(u64) -> Result<()>,
) -> Result<Option<(Vec<Int>, Int)>> {
    let len = points.xs.len();
    let (mut slopes, mut multiple) = (buffer::reserved(len)?, Int::ONE);
    for index in 0..len {
        let slope = points.slope(index, len)?;
        let missing = slope.try_div(&multiple.try_gcd(&slope)?)?;
        multiple.multiply(&missing)?;
        multiple.negate_if(multiple.is_minus());
        if multiple.bits() > most_bits {
            return Ok(None);
        }
        check(multiple.bits())?;
        slopes.push(slope);
    }
    for slope in &mut slopes {
        *slope = multiple.try_div(slope)?;
    }
    Ok(Some((slopes, multiple)))
}

/// The numerator of `Σ weight/(t − x)`, and its denominator if that is wanted.
fn add_fractions(
    xs: &[Int],
    mut weights: Vec<Int>,
    wants_denominator: bool,
) -> Result<[Vec<Int>; 2]> {
    if let [x] = xs {
        return Ok([weights, vec![-x.try_clone()?, Int::ONE]]);
    }
    let middle = xs.len() / 2;
    let bits = weights[middle].bits() + xs[middle].bits() * xs.len() as u64;
    let upper = buffer::collected(weights.drain(middle..))?;
    let bytes = (bits as usize / 8).saturating_mul(xs.len());
    let half = |xs, weights| move || add_fractions(xs, weights, true);
    let (left, right) = (half(&xs[..middle], weights), half(&xs[middle..], upper));
    let [[a, b], [c, d]] = parallel::try_join(bytes, left, right)?;
    let mut numerator = convolve(&a, &d)?;
    for (sum, term) in numerator.iter_mut().zip(convolve(&c, &b)?) {
        sum.accumulate(&term, false)?;
    }
    let denominator = wants_denominator.then(|| convolve(&b, &d)).transpose()?;
    Ok([numerator, denominator.unwrap_or_default()])
}

fn lowest_terms(mut terms: Vec<Int>, denominator: Int) -> Result<(Vec<Int>, Int)> {
    let mut common = denominator.try_clone()?;
    for term in terms.iter().rev() {
        common = common.try_gcd(term)?;
        if common.is_one() {
            return Ok((terms, denominator));
        }
    }
    for term in &mut terms {
        term.divide(&common)?;
    }
    Ok((terms, denominator.try_div(&common)?))
}
