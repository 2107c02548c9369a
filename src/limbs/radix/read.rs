//! From digits to limbs: the high digits times a power of the radix, plus the low ones.

use super::base::{Radix, WORK_PER_DIGIT};
use super::bits;
use super::powers::powers;
use crate::error::Result;
use crate::limbs::arithmetic::{add, scale, trimmed};
use crate::limbs::prepared::PreparedInteger;
use crate::limbs::scratch::Scratch;
use crate::parallel;
use crate::tuning::limbs::READ_TREE_LEAVES;

/// Writes the value of `digits`, the highest first, in the [`Radix::limbs_for`] them.
pub fn read(out: &mut [u64], digits: &[u8], radix: &Radix) -> Result<()> {
    if radix.base.is_power_of_two() {
        bits::pack(out, digits, radix.base.ilog2());
        return Ok(());
    } else if digits.len() <= READ_TREE_LEAVES * radix.digits_at(0) {
        read_leaf(out, digits, radix);
        return Ok(());
    }
    let powers = powers(radix, digits.len())?;
    let top = powers.len() - 1;
    let prepare = |(level, power)| {
        // The top power has at most one product of a node's length, so it is not transformed ahead.
        let other_len = usize::from(level < top) * radix.limbs_for(radix.digits_at(level));
        PreparedInteger::whole(power, other_len)
    };
    let powers = powers.into_iter().enumerate().map(prepare);
    read_node(out, digits, radix, &powers.collect::<Result<Vec<_>>>()?)
}

/// Fills `out`, which is long enough for the value, splitting by the last of `powers` that can.
fn read_node(
    out: &mut [u64],
    digits: &[u8],
    radix: &Radix,
    powers: &[PreparedInteger<'_>],
) -> Result<()> {
    let Some(level) = (0..powers.len()).rfind(|&level| radix.digits_at(level) < digits.len())
    else {
        read_leaf(out, digits, radix);
        return Ok(());
    };
    let (high_digits, low_digits) = digits.split_at(digits.len() - radix.digits_at(level));
    let mut scratch = Scratch::new();
    let high = scratch.limbs(radix.limbs_for(high_digits.len()))?;
    let bytes = digits.len().saturating_mul(WORK_PER_DIGIT);
    let first = || read_node(high, high_digits, radix, powers);
    parallel::try_join(bytes, first, || read_node(out, low_digits, radix, powers))?;
    let product = powers[level].mul(trimmed(high))?;
    add(&mut out[radix.zeros_at(level)..], trimmed(&product));
    Ok(())
}

fn read_leaf(out: &mut [u64], digits: &[u8], radix: &Radix) {
    match radix.is_decimal() {
        true => by_horner(out, digits, &Radix::DECIMAL),
        false => by_horner(out, digits, radix),
    }
}

/// A word of digits at a time. Inlined, it has the decimal sizes as constants.
#[inline(always)]
fn by_horner(out: &mut [u64], digits: &[u8], radix: &Radix) {
    let (head, words) = digits.split_at(digits.len() % radix.word_digits);
    out.fill(0);
    out[0] = radix.read_word(head);
    let mut len = 1;
    for word in words.chunks_exact(radix.word_digits) {
        let carry = scale(
            &mut out[..len],
            radix.word_base.value(),
            radix.read_word(word),
        );
        if carry != 0 {
            out[len] = carry;
            len += 1;
        }
    }
}
