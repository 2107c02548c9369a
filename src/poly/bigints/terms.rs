//! Small steps on lists of coefficients.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::bigint::integer::{Integer, Sealed, as_i64, build_term};
use crate::convolution::Coefficient;
use crate::error::Result;
use crate::int::Int;
use crate::poly::squaring::spacing;
use crate::product::Target;
use crate::{bigint, buffer};

/// `BigInt` or `Int`.
pub trait Term: Integer + Coefficient + Zero {}

impl<T: Integer + Coefficient + Zero> Term for T {}

pub fn to_ints(terms: &[BigInt]) -> Result<Vec<Int>> {
    let mut ints = buffer::collected(
        terms
            .iter()
            .map(|term| Int::from(as_i64(term).unwrap_or(0))),
    )?;
    for (int, term) in ints
        .iter_mut()
        .zip(terms)
        .filter(|(int, term)| int.len() == 0 && !term.is_zero())
    {
        *int = term.to_int()?.into_owned();
    }
    Ok(ints)
}

/// Frees each as it goes.
pub fn from_ints(mut ints: Vec<Int>) -> Result<Vec<BigInt>> {
    let word = |int: &Int| BigInt::from_i64(int.as_i64().unwrap_or(0)).unwrap_or_default();
    let mut terms = buffer::collected(ints.iter().map(word))?;
    for (term, int) in terms
        .iter_mut()
        .zip(&mut ints)
        .filter(|(_, int)| int.as_i64().is_none())
    {
        *term = build_term(int.lend())?;
        *int = Int::ZERO;
    }
    Ok(terms)
}

/// Without the zeros on top.
pub fn trimmed<T: Term>(terms: &[T]) -> &[T] {
    let top = terms.iter().rposition(|term| !term.is_zero());
    &terms[..top.map_or(0, |top| top + 1)]
}

/// The terms of degree under `terms`, without the zeros on top.
pub fn low<T: Term>(f: &[T], terms: usize) -> &[T] {
    trimmed(&f[..terms.min(f.len())])
}

/// Each term that is not zero, after its degree.
pub fn nonzero<T: Term>(terms: &[T]) -> impl Iterator<Item = (usize, &T)> {
    terms.iter().enumerate().filter(|(_, term)| !term.is_zero())
}

/// How many terms are not zero, and their mean length in bits.
pub fn count_and_bits<T: Term>(terms: &[T]) -> (usize, u64) {
    let step = |(count, bits), (_, term): (_, &T)| (count + 1, bits + term.bit_len());
    let (count, bits): (usize, u64) = nonzero(terms).fold((0, 0), step);
    (count, bits / count.max(1) as u64)
}

/// The largest step for which `f` is a polynomial in `x^step`.
pub fn common_step(f: &[BigInt]) -> usize {
    spacing((0..f.len()).map(|k| k == 0 || !f[k].is_zero())).1
}

/// The terms that are `step` apart, from the first on.
pub fn every<T: Term>(f: &[T], step: usize) -> Result<Cow<'_, [T]>> {
    match step {
        1 => Ok(f.into()),
        _ => copied(f.iter().step_by(step)).map(Cow::from),
    }
}

/// The sum, in the memory of the longer operand.
pub fn sum<T: Term>(a: Vec<T>, b: Vec<T>) -> Vec<T> {
    let (mut long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (sum, term) in long.iter_mut().zip(short) {
        *sum = std::mem::take(sum) + term;
    }
    long
}

/// `x^lowest·f(x^step)`.
pub fn spread<T: Term>(f: Vec<T>, lowest: usize, step: usize) -> Result<Vec<T>> {
    if (lowest, step) == (0, 1) || f.is_empty() {
        return Ok(f);
    }
    let mut terms = buffer::filled(lowest + (f.len() - 1) * step + 1, T::zero())?;
    let places = terms[lowest..].iter_mut().step_by(step);
    places.zip(f).for_each(|(place, term)| *place = term);
    Ok(terms)
}

/// A list of copies.
pub fn copied<'a, T: Term>(terms: impl IntoIterator<Item = &'a T>) -> Result<Vec<T>> {
    buffer::try_collected(terms.into_iter().map(bigint::try_clone))
}
