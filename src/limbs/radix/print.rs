//! From limbs to decimal digits, by a scaled remainder tree (Bernstein, 2004).
//!
//! A node holds its D digits v as the fraction `(v + θ) / 10^D`, for some θ in `[0, 1)`. Its high
//! digits are that fraction cut short. Its low digits are what is left of it after the point moves,
//! which is the middle of one product.
//!
//! # Why it is exact
//! Every rounding changes θ, and the digits are right as long as θ stays in `[0, 1)`. Runs of 0s or
//! 9s put θ at the very edge, so each node knows which half θ is in, and rounds towards the other.
//! A fraction has a guard limb, so one rounding moves θ by under 2^−61. There are under 2^7 of them
//! from the root to a digit, so θ never gets as far as the other edge.

use super::powers::{powers_of_five, reciprocal};
use super::sizes::{WORK_PER_DIGIT, digits_at, digits_for, fraction_len};
use super::text::{self, GROUP, GROUP_BASE, WORD_BASE, WORD_DIGITS, write_word};
use crate::buffer::{self, Buffer};
use crate::error::{Error, Result};
use crate::limbs::arithmetic::{add, bit_len, increment, is_negative, scale, sub, trimmed};
use crate::limbs::division::Divisor;
use crate::limbs::prepared::PreparedInteger;
use crate::modular::WordModulus;
use crate::parallel;
use crate::tuning::limbs::{LEAF_DIGITS, PRINT_TREE_DIGITS};

/// The way to round a fraction: `Up` where θ is in its lower half, or near that.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rounding {
    Up,
    Down,
}

/// The text of a value that is not zero. It uses `value` up.
pub fn print(negative: bool, value: &mut [u64]) -> Result<String> {
    // One more digit leaves a place for the sign.
    let bytes = (digits_for(bit_len(value)) + 1).next_multiple_of(GROUP as u128);
    let len = usize::try_from(bytes).map_err(|_| Error::OutOfMemory { bytes })?;
    let mut digits = buffer::zeroed(len)?;
    if len <= PRINT_TREE_DIGITS {
        print_short(&mut digits, value);
    } else {
        print_long(&mut digits, value)?;
    }
    Ok(text::finish(negative, digits))
}

/// Divides words of digits off, from the lowest up. A pass makes several divisions, each a limb
/// behind the one before, so that none waits for its own last step.
fn print_short(out: &mut [u8], mut value: &mut [u64]) {
    const BASE: WordModulus = WordModulus::nonzero(WORD_BASE);
    const DIVISIONS: usize = 3;
    for digits in out.rchunks_mut(DIVISIONS * WORD_DIGITS) {
        let len = trimmed(value).len();
        value = &mut value[..len];
        let mut words = [0; DIVISIONS];
        for limb in value.iter_mut().rev() {
            for rest in &mut words {
                (*limb, *rest) = BASE.div_step(*rest, *limb);
            }
        }
        for (digits, word) in digits.rchunks_mut(WORD_DIGITS).zip(words) {
            write_word(digits, word);
        }
    }
}

/// Divides the value into a few pieces, which share one short reciprocal to become fractions.
fn print_long(out: &mut [u8], value: &mut [u64]) -> Result<()> {
    let powers = powers_of_five(out.len())?;
    let (top, lower) = powers.split_last().expect("the leaves have a power");
    let digits = digits_at(lower.len());
    let tree = RemainderTree {
        divisor: Divisor::new(top, reciprocal(lower.len(), top)?)?,
        point: top.len() + digits / 64,
        powers: buffer::try_collected((0..).zip(lower).map(|(k, power)| prepare(k, power)))?,
    };
    tree.print_pieces(out, value)
}

/// The power that moves the point past a node of `level`, within a node of twice the digits.
///
/// What wraps around must land below the limbs that are wanted, and those must not wrap.
fn prepare(level: usize, power: &[u64]) -> Result<PreparedInteger<'_>> {
    let digits = digits_at(level);
    let other_len = fraction_len(2 * digits) - digits / 64;
    let period = other_len.max(power.len() + fraction_len(digits));
    PreparedInteger::wrapping(power, other_len, period)
}

/// What all nodes of one value share.
struct RemainderTree<'a> {
    /// The power of five for a whole piece.
    divisor: Divisor<'a>,
    /// The limbs of the power of ten for a whole piece.
    point: usize,
    /// The powers of five for the levels below.
    powers: Vec<PreparedInteger<'a>>,
}

impl RemainderTree<'_> {
    /// Fills `out` with the digits of `value`, which it uses up.
    fn print_pieces(&self, out: &mut [u8], value: &mut [u64]) -> Result<()> {
        let digits = digits_at(self.powers.len());
        if out.len() <= digits {
            return self.print_piece(out, value);
        }
        let len = trimmed(value).len();
        let mut quotient = self.divisor.divide(&mut value[len.min(digits / 64)..len])?;
        let (high, low) = out.split_at_mut(out.len() - digits);
        let first = || self.print_pieces(high, &mut quotient);
        let later = || self.print_piece(low, value);
        parallel::try_join(digits.saturating_mul(WORK_PER_DIGIT), first, later).map(drop)
    }

    fn print_piece(&self, out: &mut [u8], value: &[u64]) -> Result<()> {
        let level = self.powers.len();
        let mut fraction = Buffer::new(fraction_len(digits_at(level)))?;
        let reciprocal = self.divisor.reciprocal();
        reciprocal.mul_part(&mut fraction, value, self.point)?;
        // The reciprocal's error is under 2 units of the last limb, and cutting loses under 2.
        add(&mut fraction, &[4]);
        self.print_node(out, &mut fraction, level, Rounding::Up)
    }

    /// Fills `out` with the last digits of a node. Any before those are zeros.
    fn print_node(
        &self,
        out: &mut [u8],
        fraction: &mut [u64],
        level: usize,
        rounding: Rounding,
    ) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        let Some(level) = level.checked_sub(1) else {
            print_leaf(out, fraction, rounding);
            return Ok(());
        };
        let (digits, len) = (digits_at(level), fraction_len(digits_at(level)));

        // The power of two moves the point by whole limbs, and the power of five does the rest.
        let point = fraction.len() - digits / 64;
        let low = &mut Buffer::new(len)?[..];
        self.powers[level].mul_part(low, &fraction[..point], point - len)?;
        // Cutting loses under 2 units, and what wrapped around adds under 1.
        match rounding {
            Rounding::Up => add(low, &[2]),
            Rounding::Down => sub(low, &[2]),
        };

        // The low digits' fraction is the high digits' θ.
        let high_rounding = match is_negative(low) {
            true => Rounding::Down,
            false => Rounding::Up,
        };
        let cut = fraction.len() - len;
        let high = &mut fraction[cut..];
        if high_rounding == Rounding::Up {
            increment(high);
        }

        let (high_out, low_out) = out.split_at_mut(out.len().saturating_sub(digits));
        let first = || self.print_node(high_out, high, level, high_rounding);
        let later = || self.print_node(low_out, low, level, rounding);
        parallel::try_join(digits.saturating_mul(2 * WORK_PER_DIGIT), first, later).map(drop)
    }
}

/// Moves the point a group at a time, and drops the limbs that the digits left do not need.
fn print_leaf(out: &mut [u8], fraction: &mut [u64], rounding: Rounding) {
    let mut groups = [0; LEAF_DIGITS / GROUP];
    // One more unit in the last limb, once it is scaled.
    let carry = GROUP_BASE * u64::from(rounding == Rounding::Up);
    for (below, group) in groups.iter_mut().enumerate().rev() {
        let cut = fraction.len() - fraction_len((below + 1) * GROUP);
        *group = scale(&mut fraction[cut..], GROUP_BASE, carry);
    }
    text::write_words(out, &groups[..out.len() / GROUP], GROUP);
}
