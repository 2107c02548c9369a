//! Small steps on lists of coefficients.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::error::Result;
use crate::{bigint, buffer};

/// Without the zeros on top.
pub fn trimmed(terms: &[BigInt]) -> &[BigInt] {
    let top = terms.iter().rposition(|term| !term.is_zero());
    &terms[..top.map_or(0, |top| top + 1)]
}

/// Each term that is not zero, after its degree.
pub fn nonzero(terms: &[BigInt]) -> impl Iterator<Item = (usize, &BigInt)> {
    terms.iter().enumerate().filter(|(_, term)| !term.is_zero())
}

/// How many terms are not zero, and their mean length in limbs.
pub fn count_and_limbs(terms: &[BigInt]) -> (usize, usize) {
    let step =
        |(count, limbs), (_, term): (_, &BigInt)| (count + 1, limbs + term.iter_u64_digits().len());
    let (count, limbs): (usize, usize) = nonzero(terms).fold((0, 0), step);
    (count, limbs / count.max(1))
}

/// The sum, in the memory of the longer operand.
pub fn sum(a: Vec<BigInt>, b: Vec<BigInt>) -> Vec<BigInt> {
    let (mut long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (sum, term) in long.iter_mut().zip(short) {
        *sum = std::mem::take(sum) + term;
    }
    long
}

/// `x^lowest·f(x^step)`, for an `f` that has terms.
pub fn spread(f: Vec<BigInt>, lowest: usize, step: usize) -> Result<Vec<BigInt>> {
    if (lowest, step) == (0, 1) {
        return Ok(f);
    }
    let mut terms = buffer::filled(lowest + (f.len() - 1) * step + 1, BigInt::ZERO)?;
    let places = terms[lowest..].iter_mut().step_by(step);
    places.zip(f).for_each(|(place, term)| *place = term);
    Ok(terms)
}

/// A list of copies.
pub fn copied<'a>(terms: impl IntoIterator<Item = &'a BigInt>) -> Result<Vec<BigInt>> {
    buffer::try_collected(terms.into_iter().map(bigint::try_clone))
}
