//! Exact interpolation over the integers: the choice among three methods.
//!
//! | Method | Steps | On numbers as long as |
//! |---|---|---|
//! | Newton's | n·d for degree d | The values and the answer |
//! | Multimodular | n·log² n, and an evaluation | The answer, given its denominator |
//! | Lagrange's | n·log² n | A denominator that depends on the points alone, and may be far longer |
//!
//! The answer's size is not known beforehand, so each runs until it has cost too much.

mod lagrange;
mod multimodular;
mod newton;
mod points;

use num_bigint::BigInt;

use super::words;
use crate::bigint::integer::{Sealed, build_term};
use crate::buffer;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::poly::distinct::sort_distinct;
use crate::tuning::integer_polynomials::{SCATTERED, newton_limits};
use newton::Newton;

/// The numerator's coefficients, perhaps with zeros on top, and the least positive denominator.
pub fn interpolate(xs: &[BigInt], ys: &[BigInt]) -> Result<(Vec<BigInt>, BigInt)> {
    Error::check_len(xs.len(), ys.len())?;
    // This gives up at a repeated point too.
    if let (Some(xs), Some(ys)) = (words::narrowed(xs), words::narrowed(ys))
        && let Some(terms) = words::interpolate(&xs, ys)
    {
        return Ok((terms.into_iter().map(BigInt::from).collect(), BigInt::ONE));
    }
    let order = sort_distinct(xs.len(), &|i, j| xs[i].cmp(&xs[j]))?;
    let point_bits: u64 = xs.iter().map(BigInt::bits).sum();
    let copied = |values: &[BigInt]| {
        buffer::try_collected(values.iter().map(|x| Ok(x.to_int()?.into_owned())))
    };
    let (points, values) = (copied(xs)?, copied(ys)?);
    let mut newton = Newton::new(&points, &values)?;
    let (most_terms, most_bits) = newton_limits(xs.len(), point_bits);
    if newton.advance(most_terms, most_bits)? {
        return converted(newton.finish()?);
    }
    if let Some(denominator) = newton.settled_denominator() {
        let denominator = build_term(denominator.lend())?;
        if let Some(numerator) = multimodular::interpolate(xs, ys, &denominator)? {
            return Ok((numerator, denominator));
        }
    }
    let mut most_bits = point_bits.saturating_mul(SCATTERED);
    loop {
        if let Some(answer) = lagrange::interpolate([&points, &values], &order, most_bits)? {
            return converted(answer);
        } else if newton.advance(xs.len(), point_bits)? {
            return converted(newton.finish()?);
        }
        most_bits = u64::MAX;
    }
}

fn converted((numerator, denominator): (Vec<Int>, Int)) -> Result<(Vec<BigInt>, BigInt)> {
    let numerator = buffer::try_collected(numerator.into_iter().map(BigInt::from_int))?;
    Ok((numerator, BigInt::from_int(denominator)?))
}
