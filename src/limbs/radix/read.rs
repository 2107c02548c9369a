//! From decimal digits to limbs: the high digits times a power of ten, plus the low ones.

use super::powers::powers_of_five;
use super::sizes::{WORK_PER_DIGIT, digits_at, limbs_for};
use super::text::{WORD_BASE, WORD_DIGITS, read_word};
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{add, scale, trimmed};
use crate::limbs::prepared::PreparedInteger;
use crate::parallel;
use crate::tuning::limbs::READ_TREE_DIGITS;

/// The value of ASCII digits. It may have zero limbs on top.
pub fn read(digits: &[u8]) -> Result<Buffer> {
    let mut value = Buffer::new(buffer::checked_len(limbs_for(digits.len()) as u128)?)?;
    if digits.len() <= READ_TREE_DIGITS {
        read_leaf(&mut value, digits);
        return Ok(value);
    }
    let powers = powers_of_five(digits.len())?;
    let top = powers.len() - 1;
    let prepare = |(level, power)| {
        // The top power has at most one product of a node's length, so it is not transformed ahead.
        let other_len = usize::from(level < top) * limbs_for(digits_at(level));
        PreparedInteger::whole(power, other_len)
    };
    let powers = powers.into_iter().enumerate().map(prepare);
    read_node(&mut value, digits, &powers.collect::<Result<Vec<_>>>()?)?;
    Ok(value)
}

/// Fills `out`, which is long enough for the value, splitting by the last of `powers` that can.
fn read_node(out: &mut [u64], digits: &[u8], powers: &[PreparedInteger<'_>]) -> Result<()> {
    let Some(level) = (0..powers.len()).rfind(|&level| digits_at(level) < digits.len()) else {
        read_leaf(out, digits);
        return Ok(());
    };
    let (high_digits, low_digits) = digits.split_at(digits.len() - digits_at(level));
    let mut high = Buffer::new(limbs_for(high_digits.len()))?;
    let bytes = digits.len().saturating_mul(WORK_PER_DIGIT);
    let first = || read_node(&mut high, high_digits, powers);
    parallel::try_join(bytes, first, || read_node(out, low_digits, powers))?;
    let product = powers[level].mul(trimmed(&high))?;
    add(&mut out[low_digits.len() / 64..], trimmed(&product));
    Ok(())
}

/// Horner's rule, a word of digits at a time.
fn read_leaf(out: &mut [u64], digits: &[u8]) {
    let (head, words) = digits.as_rchunks::<WORD_DIGITS>();
    out.fill(0);
    out[0] = read_word(head);
    let mut len = 1;
    for word in words {
        let carry = scale(&mut out[..len], WORD_BASE, read_word(word));
        if carry != 0 {
            out[len] = carry;
            len += 1;
        }
    }
}
