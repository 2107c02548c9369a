//! Powers of polynomials, for any product.

use crate::error::Result;
use crate::modular::gcd;

/// `base` to an exponent from 2 up, by squaring from the top bit down.
pub fn power_by_squaring<T>(
    base: &[T],
    exponent: u64,
    multiply: impl Fn(&[T], &[T]) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let mut power = multiply(base, base)?;
    for bit in (0..exponent.ilog2()).rev() {
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
        if bit > 0 {
            power = multiply(&power, &power)?;
        }
    }
    Ok(power)
}

/// The lowest degree that has a term, and the longest step from there that meets every other.
pub fn spacing(has_term: impl Iterator<Item = bool>) -> (usize, usize) {
    let mut degrees = has_term.enumerate().filter_map(|(k, has)| has.then_some(k));
    let (lowest, mut step) = (degrees.next().unwrap_or(0), 0);
    while step != 1
        && let Some(degree) = degrees.next()
    {
        step = gcd(step, (degree - lowest) as u64);
    }
    (lowest, step.max(1) as usize)
}
