//! Powers of polynomials, for any product.

use crate::error::Result;
use crate::modular::gcd;

/// `base` to an exponent from 1 up, by squaring from the top bit down.
pub fn power_by_squaring<T>(
    base: Vec<T>,
    exponent: u64,
    multiply: impl Fn(&[T], &[T]) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let mut power = None;
    for bit in (0..exponent.ilog2()).rev() {
        let root = power.as_ref().unwrap_or(&base);
        let square = power.insert(multiply(root, root)?);
        if exponent >> bit & 1 == 1 {
            *square = multiply(square, &base)?;
        }
    }
    Ok(power.unwrap_or(base))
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
