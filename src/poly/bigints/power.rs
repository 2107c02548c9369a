//! Powers: by Miller's recurrence for a base with few terms or a large exponent, and otherwise by
//! squaring.

use num_bigint::BigInt;
use num_traits::Zero;

use super::majorant::middle_bits;
use super::product::step_product;
use super::recurrence::{Recurrence, Rests};
use super::size::{Forecast, PRODUCT_COPIES, check_fits, norm_bits};
use super::terms::{copied, count_and_bits, every, from_ints, low, spread, to_ints};
use crate::convolution::convolve;
use crate::error::Result;
use crate::int::Int;
use crate::poly::squaring::{power_by_squaring, spacing};
use crate::tuning::integer_polynomials::miller_pays;
use crate::{bigint, buffer};

/// `f^exponent`: all of it, or modulo `x^terms`.
pub fn power(f: &[BigInt], exponent: u64, terms: Option<usize>) -> Result<Vec<BigInt>> {
    let f = low(f, terms.unwrap_or(usize::MAX));
    let whole = f.len().saturating_sub(1) as u128 * u128::from(exponent) + 1;
    let len = terms.map_or(whole, |terms| whole.min(terms as u128));
    if exponent == 0 {
        return copied(&[BigInt::ONE][..len as usize]);
    } else if exponent == 1 || f.is_empty() {
        let bits = f.iter().map(|term| term.bits() as f64).sum();
        check_fits(f.len() as u128, bits, 1.0)?;
        return copied(f);
    }
    // This is `x^lowest` times a polynomial in `x^step`, which has fewer terms.
    let (lowest, step) = spacing(f.iter().map(|term| !term.is_zero()));
    let shift = lowest as u128 * u128::from(exponent);
    if shift >= len {
        return Ok(Vec::new());
    }
    let len = buffer::checked_len(len)?;
    let base = every(low(&f[lowest..], len - shift as usize), step)?;
    let kept = (len - shift as usize).div_ceil(step);
    let (count, bits) = count_and_bits(&base);
    let norm = norm_bits(&base);
    let by_miller = miller_pays((count, bits), base.len(), norm, exponent, kept);

    // Each term of the power comes from a choice of `exponent` terms of the base, in no order.
    let (times, is_whole) = (exponent as f64, len as u128 == whole);
    let more = |choices: f64, k: usize| {
        Some(choices * (1.0 + times / k as f64)).filter(|&all| all < kept as f64)
    };
    let filled = (1..count).try_fold(1.0, more).unwrap_or(kept as f64);
    let copies = if by_miller { 1.0 } else { PRODUCT_COPIES };
    let bits = match is_whole {
        true => norm * times,
        false => middle_bits(&[&base], times, kept, norm * times)?,
    };
    check_fits(len as u128, filled * bits, copies)?;

    let power = match &base[..] {
        [only] => vec![bigint::pow(only, exponent)?],
        _ if by_miller => {
            let first = bigint::pow(&base[0], exponent)?;
            miller(&base, [exponent, 1], first, kept, &mut Forecast::new(0))?
        }
        _ if terms.is_none() => {
            from_ints(power_by_squaring(&to_ints(&base)?, exponent, convolve)?)?
        }
        _ => {
            let multiply = |a: &[Int], b: &[Int]| step_product(a, b, kept);
            from_ints(power_by_squaring(&to_ints(&base)?, exponent, multiply)?)?
        }
    };
    spread(power, shift as usize, step)
}

/// `len` terms of `p = f^(n/d)`, from the `first`, which is not zero. A fraction is an error.
pub fn miller(
    f: &[BigInt],
    exponent: [u64; 2],
    first: BigInt,
    len: usize,
    forecast: &mut Forecast,
) -> Result<Vec<BigInt>> {
    let mut power = buffer::reserved(len)?;
    forecast.record(first.bits())?;
    power.push(first);
    let mut recurrence = Recurrence::of_power(f, exponent, len)?;
    recurrence.extend(&mut power, 0..len, &mut Rests::default(), forecast)?;
    Ok(power)
}
