//! The product of two limb slices, by whichever method suits their sizes.

use super::arithmetic::{add, assign, clear, low_zeros, trimmed};
use super::base_case;
use super::choice::{Method, choose};
use super::toom::{karatsuba, toom3};
use super::transformed::{mul_by_transform, mul_part_by_transform};
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::parallel::checkpoint;
use crate::tuning::limbs::TINY_PRODUCT;

/// `a·b`, in `a.len() + b.len()` limbs.
pub fn product(a: &[u64], b: &[u64]) -> Result<Buffer> {
    let mut out = Buffer::new(buffer::checked_len(a.len() as u128 + b.len() as u128)?)?;
    mul_into(&mut out, a, b)?;
    Ok(out)
}

/// Writes `a·b` to `out`, which has `a.len() + b.len()` limbs. A square is the same slice twice.
#[inline(always)]
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if long.len() <= TINY_PRODUCT && !short.is_empty() {
        base_case::schoolbook(out, long, short);
        return Ok(());
    }
    choose_and_multiply(out, a, b)
}

/// As [`mul_into`], for operands that are not zero. It leaves out the zero limbs below them, and
/// squares equal ones.
#[inline(always)]
pub fn mul_nonzero(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    match a.len().max(b.len()) <= TINY_PRODUCT {
        true => mul_into(out, a, b),
        false => mul_without_zeros(out, a, b),
    }
}

#[inline(never)]
fn mul_without_zeros(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (&a[low_zeros(a)..], &b[low_zeros(b)..]);
    let (zeros, out) = out.split_at_mut(out.len() - a.len() - b.len());
    clear(zeros);
    let is_square = a[0] == b[0] && (std::ptr::eq(a, b) || a == b);
    mul_into(out, a, if is_square { a } else { b })
}

/// Writes the limbs of `a·b` from `start` on. Unless that is 0, their value may be one short.
pub fn mul_part(out: &mut [u64], a: &[u64], b: &[u64], start: usize) -> Result<()> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if start == 0 && out.len() >= a.len() + b.len() {
        choose_and_multiply(out, a, b)
    } else if choose(long.len(), short.len(), false) == Method::Transform {
        mul_part_by_transform(out, a, b, start)
    } else {
        assign(out, product(a, b)?.get(start..).unwrap_or_default());
        Ok(())
    }
}

/// `out` may be longer than both operands together.
#[inline(never)]
fn choose_and_multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.is_empty() {
        out.fill(0);
        return Ok(());
    }
    let (out, zeros) = out.split_at_mut(a.len() + b.len());
    if !zeros.is_empty() {
        zeros.fill(0);
    }
    checkpoint(out.len());
    match choose(long.len(), short.len(), std::ptr::eq(a, b)) {
        Method::Schoolbook => {
            base_case::schoolbook(out, long, short);
            Ok(())
        }
        Method::Lanes => base_case::in_lanes(out, long, short),
        Method::Karatsuba => karatsuba(out, long, short, mul_into),
        Method::Toom3 => toom3(out, long, short, mul_into),
        Method::Pieces(len) => in_pieces(out, long, short, len),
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
