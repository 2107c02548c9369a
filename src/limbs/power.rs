//! Powers, by left-to-right binary exponentiation.

use std::mem;

use super::arithmetic::{assign, bit_len, bits_from, trailing_zeros, trimmed};
use super::multiply::mul_into;
use super::scratch::Scratch;
use super::shifts::shifted_down;
use crate::buffer;
use crate::error::Result;

/// The memory that the last product holds, in its own lengths: itself, its operands, and transforms.
pub const PEAK_MEMORY: u128 = 6;
/// Under this many limbs, a power's length is bounded by the bits of its base.
const SHORT_POWER: u128 = 1000;

/// The odd part of `base^exponent`, and the number of zero bits below that. Neither is zero.
///
/// A power that is too long, or whose memory cannot be had, is refused before any product.
#[inline(always)]
pub fn power<'a>(
    scratch: &'a mut Scratch,
    base: &[u64],
    exponent: u64,
) -> Result<(&'a [u64], u64)> {
    let twos = trailing_zeros(base);
    let (odd_bits, base_len) = (bit_len(base) - twos, base.len());
    let len = scratch_len(base, odd_bits, twos, exponent)?;
    if odd_bits == 1 {
        return Ok((&[1], twos * exponent));
    }
    let (copy, halves) = scratch.limbs(base_len + len)?.split_at_mut(base_len);
    let odd = if twos == 0 {
        base
    } else {
        shifted_down(copy, base, twos);
        trimmed(copy)
    };
    Ok((by_squaring(halves, odd, exponent)?, twos * exponent))
}

/// The limbs that [`by_squaring`] needs, if the power can be had.
#[inline]
fn scratch_len(base: &[u64], odd_bits: u64, twos: u64, exponent: u64) -> Result<usize> {
    // A short power takes less time than a logarithm.
    let odd_len = match u128::from(odd_bits) * u128::from(exponent) / 64 {
        _ if odd_bits == 1 => 1,
        most @ ..SHORT_POWER => most + 1,
        _ => u128::from((log2(base, odd_bits) * exponent as f64 / 64.0) as u64) + 1,
    };
    let len = buffer::checked_len(odd_len + u128::from(twos) * u128::from(exponent) / 64)?;
    buffer::check_available(8 * (PEAK_MEMORY * odd_len).max(2 * len as u128))?;
    // The logarithm may be rounded down by a limb, and a product may have a zero limb on top.
    Ok(2 * (odd_len as usize + 2))
}

/// `base^exponent`, within `scratch`, whose halves take turns to hold it.
fn by_squaring<'a>(scratch: &'a mut [u64], base: &[u64], exponent: u64) -> Result<&'a [u64]> {
    let (mut value, mut spare) = scratch.split_at_mut(scratch.len() / 2);
    let (mut bits, mut len) = (exponent.ilog2(), base.len());
    let is_set = |bit: u32| exponent >> bit & 1 == 1;
    assign(&mut value[..len], base);
    if let [word] = *base {
        while bits > 0
            && let Some(square) = value[0].checked_mul(value[0])
            && let Some(next) = square.checked_mul(if is_set(bits - 1) { word } else { 1 })
        {
            (value[0], bits) = (next, bits - 1);
        }
    }
    for bit in (0..bits).rev() {
        let root = &value[..len];
        mul_into(&mut spare[..2 * len], root, root)?;
        len = trimmed(&spare[..2 * len]).len();
        if !is_set(bit) {
            mem::swap(&mut value, &mut spare);
            continue;
        }
        let product = &mut value[..len + base.len()];
        mul_into(product, &spare[..len], base)?;
        len = trimmed(product).len();
    }
    Ok(&value[..len])
}

/// The logarithm of a value's top `bits` bits.
fn log2(limbs: &[u64], bits: u64) -> f64 {
    let below = bits.saturating_sub(64);
    let leading = bits_from(limbs, bit_len(limbs) - bits + below);
    (leading as f64).log2() + below as f64
}
