//! The error bound of [`convolve`](super::convolve), as `docs/exactness.md` derives it.

use std::f64::consts::SQRT_2;

use super::roots::ROOT_ERROR;
use super::strategy::Strategy;
use crate::buffer::checked_len;
use crate::error::{Error, Result};
use crate::float_mode::in_default;
use crate::simd::vectorised;

/// The most that one rounding changes a value, relatively: 2^−53. Errors below are in this unit.
pub const UNIT: f64 = f64::EPSILON / 2.0;
/// A complex product with a computed root, fused or not.
const TWIDDLE_ERROR: f64 = 1.0 + SQRT_2 + ROOT_ERROR;
/// A pass: one twiddle and two sums.
const PASS_ERROR: f64 = TWIDDLE_ERROR + 2.0;
/// A leaf product on two lanes. More lanes save passes that are worth more than they add.
const LEAF_ERROR: f64 = TWIDDLE_ERROR + 3.0 * SQRT_2;
/// Covers products of errors, underflow on the way, and the roundings in the bound itself.
const SLACK: f64 = 1.0 + 1.0 / 1024.0;
/// With both norms within 2^±200, nothing overflows, and what underflows is lost in the slack.
const SAFE_NORM_EXPONENT: i32 = 200;
/// The least positive `f64`, 2^−1074.
const TINIEST: f64 = f64::from_bits(1);

/// A proven bound on how far any term of [`convolve(a, b)`](super::convolve) is from the truth.
///
/// It is `K·2^−53·‖a‖₂·‖b‖₂`, with `K` near `8·log₂(terms)`, or a few times that just past a power
/// of two.
/// It covers underflow, and holds on every back end. Where it is under ½ and the operands are
/// integers, rounding gives the exact product. It takes O(n + m) time and no memory.
///
/// It is infinite where an operand is not finite or the product could overflow, and `convolve`
/// then returns an error.
///
/// ```
/// use exact_ntt::fft::error_bound;
///
/// assert!(error_bound(&[1e4; 1000], &[1e4; 1000]) < 0.5);
/// assert!(error_bound(&[1e7; 1000], &[1e7; 1000]) > 0.5);
/// assert_eq!(error_bound(&[1e200], &[1e200]), f64::INFINITY);
/// ```
pub fn error_bound(a: &[f64], b: &[f64]) -> f64 {
    in_default(|| measure(a, b)).map_or(f64::INFINITY, |measured| measured.bound)
}

/// What must be known of the operands before they are multiplied.
pub struct Measured {
    /// Each operand must be divided by two to this power, and the product multiplied by both.
    pub exponents: [i32; 2],
    /// Zero only where the product is empty or zero.
    pub bound: f64,
}

/// Checks the operands, and bounds the error of their product.
pub fn measure(a: &[f64], b: &[f64]) -> Result<Measured> {
    checked_len((a.len() as u128 + b.len() as u128).saturating_sub(1))?;
    let (a_norm, a_exponent) = scaled_norm(a, "first")?;
    let (b_norm, b_exponent) = scaled_norm(b, "second")?;
    let (norms, exponent) = (a_norm * b_norm, a_exponent + b_exponent);
    let exponents = [a_exponent, b_exponent];
    if norms == 0.0 {
        return Ok(Measured {
            exponents,
            bound: 0.0,
        });
    }
    let (long, short) = (a.len().max(b.len()), a.len().min(b.len()));
    let error = relative_error(Strategy::choose(long, short), long, short) * norms;
    let overflows = |largest: f64| scale(largest + error, exponent).is_infinite();
    let by_peaks = || scale(peak(a), -a_exponent) * scale(peak(b), -b_exponent) * short as f64;
    // Each of the two bounds every true term.
    if overflows(norms * SLACK) && overflows(by_peaks() * SLACK) {
        return Err(Error::FloatOverflow);
    }
    // Scaling back can underflow, in the product and in its bound.
    let bound = scale(error, exponent) + 2.0 * TINIEST;
    Ok(Measured { exponents, bound })
}

/// The most that a term can be off, as a share of `‖a‖₂·‖b‖₂`, for norms in the safe range.
pub fn relative_error(strategy: Strategy, long: usize, short: usize) -> f64 {
    let product_error = |size: usize| {
        let passes = (size / 2).ilog2().div_ceil(2);
        (3.0 * f64::from(passes) * PASS_ERROR + LEAF_ERROR) * UNIT
    };
    let first_order = match strategy {
        Strategy::Schoolbook => short as f64 * UNIT,
        Strategy::Whole { size } => product_error(size),
        Strategy::Blocks { size } => SQRT_2 * product_error(size) + UNIT,
        Strategy::Wrapped { size } => {
            let excess = long + short - 1 - size;
            let mending = relative_error(Strategy::choose(excess, excess), excess, excess);
            product_error(size) + mending + UNIT
        }
    };
    first_order * SLACK
}

/// An upper bound on `‖a‖₂·‖b‖₂`, for operands whose norms are zero or in the safe range.
pub fn norm_product(a: &[f64], b: &[f64]) -> f64 {
    norm(a) * norm(b) * SLACK
}

/// `‖values‖₂` as a number that is zero or in the safe range, and a power of two to multiply by.
fn scaled_norm(values: &[f64], operand: &'static str) -> Result<(f64, i32)> {
    let plain = norm(values);
    if (power_of_two(-SAFE_NORM_EXPONENT)..=power_of_two(SAFE_NORM_EXPONENT)).contains(&plain) {
        return Ok((plain, 0));
    }
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        return Err(Error::NotFinite { operand, index });
    }
    // This brings a peak that is not zero into [2^−51, 2).
    let exponent = (peak(values).to_bits() >> 52) as i32 - 1023;
    let scaled = values.iter().map(|&value| scale(value, -exponent));
    Ok((
        scaled.map(|value| value * value).sum::<f64>().sqrt(),
        exponent,
    ))
}

fn norm(values: &[f64]) -> f64 {
    let (runs, rest) = values.as_chunks::<32>();
    let sums = vectorised(
        #[inline(always)]
        || {
            let mut sums = [0.0; 32];
            for run in runs {
                for (sum, value) in sums.iter_mut().zip(run) {
                    *sum += value * value;
                }
            }
            sums
        },
    );
    let squares = rest.iter().map(|value| value * value);
    squares.chain(sums).sum::<f64>().sqrt()
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

/// `value·2^exponent`, for `|exponent| ≤ 3000`. Exact but for overflow, or under 2^−1074 of underflow.
pub fn scale(value: f64, exponent: i32) -> f64 {
    let third = power_of_two(exponent / 3);
    value * power_of_two(exponent % 3) * third * third * third
}

/// For exponents from −1022 to 1023.
const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
