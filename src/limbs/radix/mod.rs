//! Between limbs and decimal digits, by trees of products.
//!
//! A node of level k stands for `LEAF_DIGITS·2^k` digits. Ten to that power is a power of five,
//! which is 30% shorter, moved up by whole limbs.

mod print;
mod read;
pub mod text;

pub use print::print;
pub use read::read;

use super::arithmetic::{scale, trimmed};
use super::product;
use super::thresholds::{LEAF_DIGITS, TOP_PIECES};
use crate::buffer;
use crate::error::Result;

/// `log₂ 10` and `log₁₀ 2` in units of 2^−32, rounded up.
const BITS_PER_DIGIT: u128 = 14_267_572_528;
const DIGITS_PER_BIT: u128 = 1_292_913_987;

/// A digit's share of a tree's work, as the bytes of a pass that takes as long.
const WORK_PER_DIGIT: usize = 8;

/// Enough limbs for `10^digits`.
#[inline]
const fn limbs_for(digits: usize) -> usize {
    ((digits as u128 * BITS_PER_DIGIT) >> (32 + 6)) as usize + 1
}

/// Enough digits for a value of `bits` bits.
#[inline]
fn digits_for(bits: u64) -> u128 {
    ((u128::from(bits) * DIGITS_PER_BIT) >> 32) + 1
}

#[inline]
const fn digits_at(level: usize) -> usize {
    LEAF_DIGITS << level
}

/// `5^digits_at(level)` for each level, up to the first whose nodes cover `digits` in few pieces.
fn powers_of_five(digits: usize) -> Result<Vec<Vec<u64>>> {
    let mut power = buffer::filled(1, 1)?;
    for _ in 0..LEAF_DIGITS / text::GROUP {
        let carry = scale(&mut power, text::GROUP_BASE >> text::GROUP, 0);
        power.extend((carry != 0).then_some(carry));
    }
    let mut powers = vec![power];
    while digits_at(powers.len() - 1) < digits.div_ceil(TOP_PIECES) {
        let root = &powers[powers.len() - 1];
        let mut square = product(root, root)?;
        square.truncate(trimmed(&square).len());
        powers.push(square);
    }
    Ok(powers)
}
