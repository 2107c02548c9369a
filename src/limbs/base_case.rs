//! Quadratic products: limb by limb, or in vectors of narrower digits.

use super::arithmetic::{add_multiple, mul_add};
use super::shifts::shift_up;
use crate::error::Result;
use crate::simd::{Backend, add_with_carry};
use crate::tuning::limbs::SCHOOLBOOK_SQUARE;

/// Neither operand is empty, and `out` has the limbs of both.
#[inline(never)]
pub fn schoolbook(out: &mut [u64], long: &[u64], short: &[u64]) {
    let is_square = std::ptr::eq(long, short) && short.len() >= SCHOOLBOOK_SQUARE;
    // The first product goes by rows, which ask.
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = crate::simd::known_adx() {
        return match is_square {
            true => cpu.square(out, long),
            false => cpu.multiply(out, long, short),
        };
    }
    match is_square {
        true => square_by_rows(out, long),
        false => multiply_by_rows(out, long, short),
    }
}

#[inline(never)]
fn multiply_by_rows(out: &mut [u64], long: &[u64], short: &[u64]) {
    out[..long.len()].fill(0);
    for (row, &factor) in short.iter().enumerate() {
        out[row + long.len()] = add_multiple(&mut out[row..], long, factor);
    }
}

/// Twice the products of distinct limbs, plus each limb's square.
#[inline(never)]
fn square_by_rows(out: &mut [u64], a: &[u64]) {
    out.fill(0);
    for (row, &factor) in a.iter().enumerate() {
        out[2 * row] = add_multiple(&mut out[row..], &a[..row], factor);
    }
    shift_up(out, 1);
    let mut carry = false;
    for ([low, high], &limb) in out.as_chunks_mut().0.iter_mut().zip(a) {
        let above;
        (*low, above) = mul_add(limb, limb, *low, carry.into());
        (*high, carry) = add_with_carry(*high, above, false);
    }
}

/// As [`schoolbook`], where `short` has under `LANES_LIMIT` limbs.
#[inline(never)]
pub fn in_lanes(out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    match Backend::current() {
        Backend::Portable(_) => schoolbook(out, long, short),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(cpu) => super::columns::multiply(cpu, out, long, short)?,
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(cpu) => super::columns::multiply(cpu, out, long, short)?,
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(cpu) => super::columns::multiply(cpu, out, long, short)?,
    }
    Ok(())
}
