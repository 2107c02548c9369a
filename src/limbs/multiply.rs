//! The product of two limb slices, by whichever method suits their sizes.

use std::cmp::Ordering;

use super::arithmetic::{add, compare, increment, sub, trimmed};
use super::base_case;
use super::choice::{Method, choose};
use super::transformed::mul_by_transform;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::tuning::limbs::{MAX_LANES_LIMBS, TINY_PRODUCT};

/// `a·b`, in `a.len() + b.len()` limbs.
pub fn product(a: &[u64], b: &[u64]) -> Result<Buffer> {
    let mut out = Buffer::new(buffer::checked_len(a.len() as u128 + b.len() as u128)?)?;
    mul_into(&mut out, a, b)?;
    Ok(out)
}

/// Writes `a·b` to `out`, which has `a.len() + b.len()` limbs. A square is the same slice twice.
#[inline]
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if long.len() <= TINY_PRODUCT && !short.is_empty() {
        base_case::schoolbook(out, long, short);
        return Ok(());
    }
    choose_and_multiply(out, trimmed(a), trimmed(b))
}

/// The operands have no zero limbs on top, and `out` may be longer than both together.
fn choose_and_multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.is_empty() {
        out.fill(0);
        return Ok(());
    }
    let (out, zeros) = out.split_at_mut(a.len() + b.len());
    if !zeros.is_empty() {
        zeros.fill(0);
    }
    match choose(long.len(), short.len(), std::ptr::eq(a, b)) {
        Method::Schoolbook => {
            base_case::schoolbook(out, long, short);
            Ok(())
        }
        Method::Lanes if long.len() <= MAX_LANES_LIMBS => base_case::in_lanes(out, long, short),
        Method::Lanes => in_pieces(out, long, short, MAX_LANES_LIMBS),
        Method::Karatsuba if short.len() > long.len().div_ceil(2) => karatsuba(out, long, short),
        Method::Karatsuba => in_pieces(out, long, short, short.len()),
        Method::Transform => mul_by_transform(out, long, short),
    }
}

/// Multiplies each `len` limbs of `long` in turn.
#[inline(never)]
fn in_pieces(out: &mut [u64], long: &[u64], short: &[u64], len: usize) -> Result<()> {
    let mut overlap = Buffer::new(short.len())?;
    for (index, piece) in long.chunks(len).enumerate() {
        let place = &mut out[index * len..][..piece.len() + short.len()];
        overlap.copy_from_slice(&place[..short.len()]);
        mul_into(place, piece, short)?;
        if index > 0 {
            add(place, &overlap);
        }
    }
    Ok(())
}

/// Writes `|low − high|`, and returns whether `low − high` is negative. `high` is no longer.
fn distance(out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let negative = compare(low, high) == Ordering::Less;
    let (larger, smaller) = if negative {
        (high, trimmed(low))
    } else {
        (low, high)
    };
    out[..larger.len()].copy_from_slice(larger);
    out[larger.len()..].fill(0);
    sub(out, smaller);
    negative
}

/// Karatsuba's three half-size products: the middle term is `a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁)`.
#[inline(never)]
fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let half = a.len().div_ceil(2);
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half), b.split_at(half));
    let mut scratch = Buffer::new(4 * half)?;
    let (middle, cross) = scratch.split_at_mut(2 * half);

    let (a_distance, b_distance) = middle.split_at_mut(half);
    let a_negative = distance(a_distance, a_low, a_high);
    let (b_negative, b_distance) = match std::ptr::eq(a, b) {
        true => (a_negative, &*a_distance),
        false => (distance(b_distance, b_low, b_high), &*b_distance),
    };
    mul_into(cross, a_distance, b_distance)?;
    let (low, high) = out.split_at_mut(2 * half);
    mul_into(low, a_low, b_low)?;
    mul_into(high, a_high, b_high)?;

    middle.copy_from_slice(low);
    let mut carries = i32::from(add(middle, high));
    if a_negative == b_negative {
        carries -= i32::from(sub(middle, cross));
    } else {
        carries += i32::from(add(middle, cross));
    }
    // The middle term is under twice `2^(128·half)`, and not negative.
    debug_assert!(matches!(carries, 0 | 1));
    add(&mut out[half..], middle);
    if carries == 1 {
        increment(&mut out[3 * half..]);
    }
    Ok(())
}
