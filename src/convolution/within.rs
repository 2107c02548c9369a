//! Parts of products of big terms, in bounded scratch.
//!
//! A transform pays for the widest term at every place, and for terms that nobody wants. Where
//! terms grow as they go, that is many times the result. So such a product is cut into pieces.

use std::ops::Range;

use super::algorithm::{Algorithm, multiply};
use super::big::Choice;
use super::coefficient::{Coefficient, Sealed};
use super::short;
use super::terms::{Terms, write_all};
use crate::bigint::Integer;
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::limbs::scratch::Scratch;
use crate::product::{Output, Request};
use crate::tuning::integer_polynomials::LEAST_ROOM;

/// The bytes of scratch that a product may take. Only a large one asks.
type Room<'a> = &'a dyn Fn() -> usize;

/// As [`convolve_range`](super::convolve_range), within about the `room`. Terms of one word take a
/// few words each, whatever that is.
pub fn convolve_within<T: Coefficient + Integer, U: Coefficient + Integer>(
    operands @ [a, b]: [&[T]; 2],
    wanted: Range<usize>,
    room: Room<'_>,
) -> Result<Vec<U>> {
    if wanted.start == 0
        && let Some(product) = short::of_words(a, b, wanted.end)?
    {
        return Ok(product);
    }
    U::collect(wanted.len(), &mut |out| {
        let Some((operands, request)) = Request::trimmed(operands, wanted.clone()) else {
            return Ok(());
        };
        if write_if_fits(&request, operands, room, out)? {
            return Ok(());
        }
        let (mut sums, room) = (buffer::filled(request.wanted.len(), Int::ZERO)?, room());
        add_by_halves(&mut sums, request.wanted.start, operands, 1, &|| room)?;
        write_all(out, sums)
    })
}

/// Writes the wanted terms, unless that takes too much scratch and the product can be cut.
fn write_if_fits<T: Coefficient>(
    request: &Request,
    [a, b]: [&[T]; 2],
    room: Room<'_>,
    out: &mut dyn Output,
) -> Result<bool> {
    let mut scratch = [
        Scratch::new(),
        Scratch::new(),
        Scratch::new(),
        Scratch::new(),
    ];
    let [a_scratch, b_scratch, a_wide, b_wide] = &mut scratch;
    let first = T::read(a, a_scratch)?;
    let second = match std::ptr::eq(a, b) {
        true => first,
        false => T::read(b, b_scratch)?,
    };
    if let (Terms::Small(_), Terms::Small(_)) = (first, second) {
        return multiply(Algorithm::Auto, request, [&first, &second], out).map(|()| true);
    }
    let (first, second) = (first.to_big(a_wide)?, second.to_big(b_wide)?);
    let choice = Choice::new(request, [&first, &second], true)?;
    if choice.scratch_bytes() > LEAST_ROOM / 4 && request.long > 1 {
        let bytes = choice.scratch_bytes() + 8 * (first.limbs() + second.limbs());
        let Some(spare) = room().max(LEAST_ROOM).checked_sub(bytes) else {
            return Ok(false);
        };
        // What earlier products left idle counts too.
        buffer::trim_scratch(spare.max(LEAST_ROOM / 2));
    }
    choice.write(out).map(|()| true)
}

/// Adds `times` the terms of the product from `start` on, with the longer operand cut in two.
fn add_by_halves<T: Coefficient>(
    sums: &mut [Int],
    start: usize,
    [long, short]: [&[T]; 2],
    times: i64,
    room: Room<'_>,
) -> Result<()> {
    let half = long.len() / 2;
    let (low, high) = long.split_at(half);
    let mut add = |shift: usize, operands, times| {
        let sums = sums
            .get_mut(shift.saturating_sub(start)..)
            .unwrap_or_default();
        add_product(sums, start.saturating_sub(shift), operands, times, room)
    };
    if std::ptr::eq(long, short) {
        add(half, [low, high], 2 * times)?;
        add(0, [low, low], times)?;
        return add(2 * half, [high, high], times);
    }
    add(half, [high, short], times)?;
    add(0, [low, short], times)
}

fn add_product<T: Coefficient>(
    sums: &mut [Int],
    start: usize,
    operands: [&[T]; 2],
    times: i64,
    room: Room<'_>,
) -> Result<()> {
    let Some((operands, request)) = Request::trimmed(operands, start..start + sums.len()) else {
        return Ok(());
    };
    let mut fits = false;
    let terms = Int::collect(request.wanted.len(), &mut |out| {
        write_if_fits(&request, operands, room, out).map(|found| fits = found)
    })?;
    if !fits {
        drop(terms);
        return add_by_halves(sums, request.wanted.start, operands, times, room);
    }
    for (sum, term) in sums.iter_mut().zip(terms) {
        match (sum.len(), times) {
            (0, 1) => *sum = term,
            _ => sum.add_multiple(term.lend(), times)?,
        }
    }
    Ok(())
}
