//! The digits and limbs of values, and of the nodes of the trees.

use crate::tuning::limbs::LEAF_DIGITS;

/// `log₂ 10` and `log₁₀ 2` in units of 2^−32, rounded up.
const BITS_PER_DIGIT: u128 = 14_267_572_528;
const DIGITS_PER_BIT: u128 = 1_292_913_987;

/// A digit's share of a tree's work, as the bytes of a pass that takes as long.
pub const WORK_PER_DIGIT: usize = 8;

/// Enough limbs for `10^digits`.
#[inline]
pub const fn limbs_for(digits: usize) -> usize {
    ((digits as u128 * BITS_PER_DIGIT) >> (32 + 6)) as usize + 1
}

/// Enough digits for a value of `bits` bits.
#[inline]
pub fn digits_for(bits: u64) -> u128 {
    ((u128::from(bits) * DIGITS_PER_BIT) >> 32) + 1
}

#[inline]
pub const fn digits_at(level: usize) -> usize {
    LEAF_DIGITS << level
}

/// The limbs of a fraction of `digits` digits, with its guard limb.
#[inline]
pub const fn fraction_len(digits: usize) -> usize {
    limbs_for(digits) + 1
}
