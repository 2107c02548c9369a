//! Powers, by squaring.

use super::arithmetic::{assign, shift_down, shift_up, trimmed};
use super::product;
use crate::buffer::{self, Buffer};
use crate::error::Result;

/// The memory that the last product holds, in its own lengths: itself, its operands, and transforms.
const PEAK_MEMORY: u128 = 6;

/// `base^exponent`, where neither is zero. It may have zero limbs on top.
///
/// A power that is too long, or whose memory cannot be had, is refused before any product.
pub fn power(base: &mut [u64], exponent: u64) -> Result<Vec<u64>> {
    let zero_limbs = base.iter().take_while(|&&limb| limb == 0).count();
    let odd = &mut base[zero_limbs..];
    let zero_bits = odd[0].trailing_zeros();
    shift_down(odd, zero_bits);
    let odd = trimmed(odd);
    let shift = (64 * zero_limbs as u128 + u128::from(zero_bits)) * u128::from(exponent);

    let odd_len = (log2(odd) * exponent as f64 / 64.0) as u128 + 1;
    let len = buffer::checked_len(odd_len + shift / 64)?;
    // The caller's copy of the result comes after the products' memory is free again.
    buffer::check_available(8 * (PEAK_MEMORY * odd_len).max(2 * len as u128))?;

    let mut value = Buffer::new(odd.len())?;
    value.copy_from_slice(odd);
    let squarings = if odd == [1] { 0 } else { exponent.ilog2() };
    for bit in (0..squarings).rev() {
        let root = trimmed(&value);
        value = product(root, root)?;
        if exponent >> bit & 1 == 1 {
            value = product(trimmed(&value), odd)?;
        }
    }
    let (value, zero_limbs) = (trimmed(&value), (shift / 64) as usize);
    let mut shifted = buffer::zeroed(zero_limbs + value.len() + 1)?;
    assign(&mut shifted[zero_limbs..], value);
    shift_up(&mut shifted[zero_limbs..], (shift % 64) as u32);
    Ok(shifted)
}

/// The logarithm of a value that is not zero, from its top two limbs.
fn log2(limbs: &[u64]) -> f64 {
    let (below, top) = limbs.split_at(limbs.len().saturating_sub(2));
    let leading = top
        .iter()
        .rfold(0.0, |high, &limb| high * 2f64.powi(64) + limb as f64);
    leading.log2() + 64.0 * below.len() as f64
}
