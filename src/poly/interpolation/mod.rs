//! Exact interpolation over the integers: the choice between two methods.
//!
//! Newton's works on numbers about as long as the answer's, in quadratically many steps. Lagrange's
//! is quasi-linear, but on a denominator that depends on the points alone and may be far longer.

mod gcd;
mod lagrange;
mod newton;

use num_bigint::BigInt;

use super::distinct::check_distinct;
use crate::error::{Error, Result};
use lagrange::Lagrange;

/// Points are scattered where Lagrange's denominator has this many times their bits. Evenly spaced
/// ones stay near 1, and n random ones reach n/2.
const SCATTERED: u64 = 8;

/// The numerator's coefficients, perhaps with zeros on top, and the least positive denominator.
pub fn interpolate(xs: &[BigInt], ys: &[BigInt]) -> Result<(Vec<BigInt>, BigInt)> {
    Error::check_len(xs.len(), ys.len())?;
    check_distinct(xs)?;
    let point_bits: u64 = xs.iter().map(BigInt::bits).sum();
    // Giving up after 2√n terms wastes about 2n steps.
    if let Some(answer) = newton::interpolate(xs, ys, 2 * xs.len().isqrt(), point_bits)? {
        return Ok(answer);
    }
    let mut lagrange = Lagrange::new(xs, ys, point_bits)?;
    if !lagrange.advance(point_bits.saturating_mul(SCATTERED))?
        && let Some(answer) = newton::interpolate(xs, ys, xs.len(), point_bits)?
    {
        return Ok(answer);
    }
    lagrange.finish()
}
