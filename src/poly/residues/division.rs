//! Division with remainder.

use super::product::multiply;
use super::slices::{resized, reversed, truncated};
use super::{series, termwise};
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word};

/// Quotient and remainder. Read from the top down, the quotient is one of series.
pub fn div_rem<W: Word>(a: &[W], b: &[W], modulus: &Modulus) -> Result<[Vec<W>; 2]> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    let terms = a.len().saturating_sub(degree);
    let (top, divisor) = (reversed(a, terms)?, reversed(b, terms.max(1))?);
    let mut quotient = series::quotient(&top, &divisor, terms, modulus)?;
    quotient.reverse();
    let mut remainder = resized(a, degree.min(a.len()))?;
    let multiple = multiply(truncated(&quotient, degree), &b[..degree], modulus)?;
    termwise::subtract(&mut remainder, &multiple, modulus);
    Ok([quotient, remainder])
}
