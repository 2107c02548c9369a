//! Parts of products of big terms, in bounded scratch.
//!
//! A transform pays for the widest term at every place, and for terms that nobody wants. Where
//! terms grow as they go, that is many times the result. So such a product is cut into pieces.

use std::ops::Range;

use super::algorithm::{Algorithm, multiply};
use super::big::Choice;
use super::coefficient::{Coefficient, Sealed};
use super::short;
use super::terms::{BigTerms, Terms, write_all};
use crate::bigint::Integer;
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::limbs::scratch::Scratch;
use crate::product::{Output, Request};

/// As [`convolve_range`](super::convolve_range), with about `room` bytes of scratch beside a copy
/// of the operands. Terms of one word take a few words each, whatever the room.
pub fn convolve_within<T: Coefficient + Integer, U: Coefficient + Integer>(
    [a, b]: [&[T]; 2],
    wanted: Range<usize>,
    room: &dyn Fn() -> usize,
) -> Result<Vec<U>> {
    if wanted.start == 0
        && let Some(product) = short::of_words(a, b, wanted.end)?
    {
        return Ok(product);
    }
    U::collect(wanted.len(), &mut |out| {
        let Some(([a, b], request)) = Request::trimmed([a, b], wanted.clone()) else {
            return Ok(());
        };
        let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
        let first = T::read(a, &mut a_scratch)?;
        let second = match std::ptr::eq(a, b) {
            true => first,
            false => T::read(b, &mut b_scratch)?,
        };
        write_within(&request, [first, second], room, out)
    })
}

fn write_within(
    request: &Request,
    [a, b]: [Terms<'_>; 2],
    room: &dyn Fn() -> usize,
    out: &mut dyn Output,
) -> Result<()> {
    if let (Terms::Small(_), Terms::Small(_)) = (a, b) {
        return multiply(Algorithm::Auto, request, [&a, &b], out);
    }
    let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
    let operands = [&a.to_big(&mut a_scratch)?, &b.to_big(&mut b_scratch)?];
    let choice = Choice::new(request, operands, true)?;
    if choice.fits(room) {
        return choice.write(out);
    }
    let mut sums = buffer::filled(request.wanted.len(), Int::ZERO)?;
    add_by_halves(&mut sums, request.wanted.start, operands, 1, room())?;
    write_all(out, sums)
}

/// Adds `times` the terms of the product from `start` on, with the longer operand cut in two.
fn add_by_halves(
    sums: &mut [Int],
    start: usize,
    [a, b]: [&BigTerms<'_>; 2],
    times: i64,
    room: usize,
) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let half = long.len() / 2;
    let (low, high) = (long.slice(0..half), long.slice(half..long.len()));
    let mut add = |shift: usize, operands: [&BigTerms<'_>; 2], times| {
        let sums = sums.get_mut(shift.saturating_sub(start)..);
        let start = start.saturating_sub(shift);
        add_product(sums.unwrap_or_default(), start, operands, times, room)
    };
    if a.is_same_as(b) {
        add(half, [&low, &high], 2 * times)?;
        add(0, [&low, &low], times)?;
        return add(2 * half, [&high, &high], times);
    }
    add(half, [&high, short], times)?;
    add(0, [&low, short], times)
}

fn add_product(
    sums: &mut [Int],
    start: usize,
    [a, b]: [&BigTerms<'_>; 2],
    times: i64,
    room: usize,
) -> Result<()> {
    let Some(([x, y], request)) = Request::reaching([a.len(), b.len()], start..start + sums.len())
    else {
        return Ok(());
    };
    let operands = [&a.slice(x), &b.slice(y)];
    let choice = Choice::new(&request, operands, true)?;
    if !choice.fits(&|| room) {
        return add_by_halves(sums, request.wanted.start, operands, times, room);
    }
    let terms = Int::collect(request.wanted.len(), &mut |out| choice.write(out))?;
    for (sum, term) in sums.iter_mut().zip(terms) {
        match (sum.len(), times) {
            (0, 1) => *sum = term,
            _ => sum.add_multiple(term.lend(), times)?,
        }
    }
    Ok(())
}
