//! The floating convolution, measured against the exact one.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::bound::{UNIT, error_bound, norm_product};
use super::real::convolve;
use crate::buffer::collected;
use crate::error::{Error, Result};
use crate::float_mode::in_default;
use crate::product::{Request, Target, convolve_integers};

/// How wrong one floating convolution was, and how wrong it could have been. See [`cross_check`].
///
/// ```
/// use exact_ntt::fft::{CrossCheck, cross_check};
///
/// let CrossCheck { max_error, bound, mismatches, .. } = cross_check(&[1, 2, 3], &[4, 5, 6])?;
/// assert!(max_error <= bound && bound < 0.5);
/// assert_eq!(mismatches, 0);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrossCheck {
    /// The largest distance from a floating term to the exact one.
    pub max_error: f64,
    /// The proven bound on that distance, the rounding of `i64` to `f64` included.
    pub bound: f64,
    /// How many terms round to the wrong integer.
    pub mismatches: usize,
}

/// Runs one unsplit floating [`convolve`], and compares it with the NTT's exact product.
///
/// The exact terms may be of any width. It costs both products, and a `BigInt` for each term.
///
/// # Errors
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::fft::cross_check;
///
/// let small = cross_check(&[999; 100], &[999; 100])?;
/// assert!(small.bound < 0.5 && small.mismatches == 0);
/// let large = cross_check(&[999_999_999; 100], &[999_999_999; 100])?;
/// assert!(large.mismatches > 0 && large.max_error <= large.bound);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn cross_check(a: &[i64], b: &[i64]) -> Result<CrossCheck> {
    in_default(|| compare(a, b))
}

fn compare(a: &[i64], b: &[i64]) -> Result<CrossCheck> {
    let mut report = CrossCheck {
        max_error: 0.0,
        bound: 0.0,
        mismatches: 0,
    };
    if a.is_empty() || b.is_empty() {
        return Ok(report);
    }
    let (a_reals, b_reals) = (to_reals(a)?, to_reals(b)?);
    // An operand that rounds moves each term by at most one unit of the norms' product.
    let rounded = [a, b].into_iter().filter(|operand| rounds(operand)).count();
    report.bound =
        error_bound(&a_reals, &b_reals) + rounded as f64 * UNIT * norm_product(&a_reals, &b_reals);
    let floating = convolve(&a_reals, &b_reals)?;
    let mut exact = BigInt::zeros(floating.len())?;
    convolve_integers(&Request::whole(a.len(), b.len()), [a, b], false, &mut exact)?;
    for (term, exact) in floating.into_iter().zip(exact) {
        // The whole parts are subtracted as integers, since the exact term may be no `f64`.
        let whole = term.round();
        let miss = BigInt::from_f64(whole).and_then(|whole| (whole - exact).to_f64());
        let miss = miss.ok_or(Error::FloatOverflow)?;
        report.mismatches += usize::from(miss != 0.0);
        report.max_error = report.max_error.max((miss + (term - whole)).abs());
    }
    Ok(report)
}

fn to_reals(operand: &[i64]) -> Result<Vec<f64>> {
    collected(operand.iter().map(|&term| term as f64))
}

fn rounds(operand: &[i64]) -> bool {
    operand
        .iter()
        .any(|&term| term as f64 as i128 != term.into())
}
