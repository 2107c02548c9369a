//! Between limbs and decimal digits, by trees of products.
//!
//! A node of level k stands for `LEAF_DIGITS·2^k` digits. Ten to that power is a power of five,
//! which is 30% shorter, moved up by whole limbs.

mod powers;
mod print;
mod read;
pub mod text;

pub use print::print;
pub use read::read;

use crate::tuning::limbs::LEAF_DIGITS;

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

/// The limbs of a fraction of `digits` digits, with its guard limb.
#[inline]
const fn fraction_len(digits: usize) -> usize {
    limbs_for(digits) + 1
}
