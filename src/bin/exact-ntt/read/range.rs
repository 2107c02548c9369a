//! Ranges, as Rust writes them: `0..10` stops before 10, and `0..=10` after it.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::{Expression, check_bits};

use super::formula::constant;
use super::fractions::{Fractions, fractions};
use super::integers::{Integers, integers};
use super::refusal::{Place, Refusal, Result};
use super::source::Source;

/// Bounds the text and the ends of a range, so that a list does not pay for the search.
const SHORT: u32 = 1 << 12;

/// The first integer, and how many there are unless the end is open; or nothing if it is no range.
fn range(source: &Source) -> Result<Option<(BigInt, Option<usize>)>> {
    let (text, limit) = (source.data.trim(), source.limit);
    let parts = (text.len() < SHORT as usize).then(|| text.split_once(".."));
    let Some((start, end)) = parts.flatten().filter(|parts| !parts.1.starts_with('.')) else {
        return Ok(None);
    };
    let value = |text| constant(&Expression::parse(text, limit.min(SHORT))?, None);
    let start = value(if start.is_empty() { "0" } else { start })?;
    let len = match end.strip_prefix('=') {
        None if end.is_empty() => return Ok(Some((start, None))),
        None => value(end)? - &start,
        Some(last) => value(last)? + 1u8 - &start,
    };
    match u32::try_from(&len) {
        Ok(len) if len <= limit => Ok(Some((start, Some(len as usize)))),
        _ if len < BigInt::ZERO => Err(text.refuse("this range starts after its end")),
        _ => Err(text.refuse(format!("this range is past the limit of {limit} terms"))),
    }
}

/// Reads a range of integers, or a list of them.
pub fn points(source: &mut Source) -> Result<Integers> {
    match range(source)? {
        Some(range) => spread(range, source),
        None => no_polynomial(integers(source)?),
    }
}

/// As [`points`], where a list may hold fractions.
pub fn values(source: &mut Source) -> Result<Fractions> {
    if let Some(range) = range(source)? {
        return spread(range, source).map(Fractions::from);
    }
    let mut list = fractions(source)?;
    list.numerators = no_polynomial(list.numerators)?;
    Ok(list)
}

fn no_polynomial(list: Integers) -> Result<Integers> {
    let cause = "this is a polynomial, where a list of integers is needed";
    Some(list)
        .filter(|list| list.variable.is_none())
        .ok_or_else(|| Refusal::new(cause))
}

fn spread((start, len): (BigInt, Option<usize>), source: &Source) -> Result<Integers> {
    let len = len.ok_or_else(|| source.data.refuse("this range has no end"))?;
    check_bits(start.bits() as f64 * len as f64, source.limit)?;
    Integers::of_sparse(len, (0..len).map(|index| (index, &start + index)))
}

/// Reads a range of degrees: the first, and the one past the last unless the end is open.
pub fn degrees(source: &mut Source) -> Result<(usize, Option<usize>)> {
    let what = "a range of degrees from 0 up, such as 2..5";
    let degrees = range(source)?.and_then(|(start, len)| {
        let end = usize::try_from(&start + len.unwrap_or(0)).ok()?;
        Some((start.try_into().ok()?, len.map(|_| end)))
    });
    degrees.ok_or_else(|| source.data.expected(what))
}
