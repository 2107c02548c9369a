//! From limbs to digits, by a scaled remainder tree (Bernstein, 2004).
//!
//! A node holds its D digits v as the fraction `(v + θ) / radix^D`, for some θ in `[0, 1)`. Its high
//! digits are that fraction cut short. Its low digits are what is left of it after the point moves,
//! which is the middle of one product.
//!
//! # Why it is exact
//! Every rounding changes θ, and the digits are right as long as θ stays in `[0, 1)`. Runs such as
//! 999 put θ at the very edge, so each node knows which half θ is in, and rounds towards the other.
//! A fraction has a guard limb, so one rounding moves θ by under 2^−61. There are under 2^7 of them
//! from the root to a digit, so θ never gets as far as the other edge.

use super::base::{LEAF_GROUPS, Radix, WORK_PER_DIGIT};
use super::bits;
use super::powers::{powers, reciprocal};
use crate::buffer::{self, Buffer};
use crate::error::{Error, Result};
use crate::limbs::arithmetic::{add, bit_len, increment, is_negative, scale, sub, trimmed};
use crate::limbs::division::Divisor;
use crate::limbs::prepared::PreparedInteger;
use crate::limbs::scratch::Scratch;
use crate::tuning::limbs::PRINT_TREE_LIMBS;
use crate::{parallel, simd};

/// The way to round a fraction: `Up` where θ is in its lower half, or near that.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rounding {
    Up,
    Down,
}

/// The digits of a value, the highest first, after at least one zero: a place for a sign.
pub fn print(value: &[u64], radix: &Radix) -> Result<Vec<u8>> {
    let len_in = |group: usize| {
        let bytes = radix.digits_for(bit_len(value)) + 1;
        let len = usize::try_from(bytes)
            .ok()
            .and_then(|len| len.checked_next_multiple_of(group));
        len.ok_or(Error::OutOfMemory { bytes })
    };
    if radix.base.is_power_of_two() {
        let mut digits = buffer::zeroed(len_in(8)?)?;
        bits::unpack(&mut digits, value, radix.base.ilog2());
        return Ok(digits);
    }
    let (mut scratch, is_long) = (Scratch::new(), value.len() > PRINT_TREE_LIMBS);
    let mut digits = buffer::zeroed(if is_long {
        len_in(radix.group)?
    } else {
        len_in(1)?
    })?;
    let value = scratch.copied(value)?;
    match is_long {
        true => print_long(&mut digits, value, radix)?,
        false => print_short(&mut digits, value, radix),
    }
    Ok(digits)
}

fn print_short(out: &mut [u8], value: &mut [u64], radix: &Radix) {
    match radix.is_decimal() {
        true => simd::vectorised(
            #[inline(always)]
            || by_divisions(out, value, &Radix::DECIMAL),
        ),
        false => by_divisions(out, value, radix),
    }
}

/// Divides words of digits off, from the lowest up. A pass makes several divisions, each a limb
/// behind the one before, so that none waits for its own last step.
///
/// Inlined, it has the decimal sizes as constants.
#[inline(always)]
fn by_divisions(out: &mut [u8], mut value: &mut [u64], radix: &Radix) {
    const DIVISIONS: usize = 3;
    for digits in out.rchunks_mut(DIVISIONS * radix.word_digits) {
        let len = trimmed(value).len();
        value = &mut value[..len];
        let mut words = [0; DIVISIONS];
        for limb in value.iter_mut().rev() {
            for rest in &mut words {
                // Over the top limbs, the later divisions have nothing to divide yet.
                (*limb, *rest) = match *rest == 0 && *limb < radix.word_base.value() {
                    true => (0, *limb),
                    false => radix.word_base.div_step(*rest, *limb),
                };
            }
        }
        for (digits, word) in digits.rchunks_mut(radix.word_digits).zip(words) {
            radix.write_word(digits, word);
        }
    }
}

/// Divides the value into a few pieces, which share one short reciprocal to become fractions.
#[inline(never)]
fn print_long(out: &mut [u8], value: &mut [u64], radix: &Radix) -> Result<()> {
    let powers = powers(radix, out.len())?;
    let (top, lower) = powers.split_last().expect("the leaves have a power");
    let prepared = (0..)
        .zip(lower)
        .map(|(level, power)| prepare(radix, level, power));
    let tree = RemainderTree {
        radix,
        divisor: Divisor::new(top, reciprocal(radix, lower.len(), top)?)?,
        point: top.len() + radix.zeros_at(lower.len()),
        powers: buffer::try_collected(prepared)?,
    };
    tree.print_pieces(out, value)
}

/// The power that moves the point past a node of `level`, within a node of twice the digits.
///
/// What wraps around must land below the limbs that are wanted, and those must not wrap.
fn prepare<'a>(radix: &Radix, level: usize, power: &'a [u64]) -> Result<PreparedInteger<'a>> {
    let digits = radix.digits_at(level);
    let other_len = radix.fraction_len(2 * digits) - radix.zeros_at(level);
    let period = other_len.max(power.len() + radix.fraction_len(digits));
    PreparedInteger::wrapping(power, other_len, period)
}

/// What all nodes of one value share.
struct RemainderTree<'a> {
    radix: &'a Radix,
    /// The power for a whole piece.
    divisor: Divisor<'a>,
    /// The limbs of that power, with its zeros.
    point: usize,
    /// The powers for the levels below.
    powers: Vec<PreparedInteger<'a>>,
}

impl RemainderTree<'_> {
    /// Fills `out` with the digits of `value`, which it uses up.
    fn print_pieces(&self, out: &mut [u8], value: &mut [u64]) -> Result<()> {
        let level = self.powers.len();
        let (digits, zeros) = (self.radix.digits_at(level), self.radix.zeros_at(level));
        if out.len() <= digits {
            return self.print_piece(out, value);
        }
        let len = trimmed(value).len();
        let mut quotient = self.divisor.divide(&mut value[len.min(zeros)..len])?;
        let (high, low) = out.split_at_mut(out.len() - digits);
        let first = || self.print_pieces(high, &mut quotient);
        let later = || self.print_piece(low, value);
        parallel::try_join(digits.saturating_mul(WORK_PER_DIGIT), first, later).map(drop)
    }

    fn print_piece(&self, out: &mut [u8], value: &mut [u64]) -> Result<()> {
        let (level, len) = (self.powers.len(), trimmed(value).len());
        if len <= PRINT_TREE_LIMBS {
            let digits = (self.radix.digits_for(64 * len as u64) as usize).min(out.len());
            let (zeros, out) = out.split_at_mut(out.len() - digits);
            zeros.fill(self.radix.zero());
            print_short(out, value, self.radix);
            return Ok(());
        }
        let mut fraction = Buffer::new(self.radix.fraction_len(self.radix.digits_at(level)))?;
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
            print_leaf(out, fraction, rounding, self.radix);
            return Ok(());
        };
        let digits = self.radix.digits_at(level);
        let len = self.radix.fraction_len(digits);

        // The power's zero limbs move the point, and its product does the rest.
        let point = fraction.len() - self.radix.zeros_at(level);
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
fn print_leaf(out: &mut [u8], fraction: &mut [u64], rounding: Rounding, radix: &Radix) {
    let groups = &mut [0; LEAF_GROUPS][..radix.digits_at(0) / radix.group];
    // One more unit in the last limb, once it is scaled.
    let carry = radix.group_base * u64::from(rounding == Rounding::Up);
    for (below, group) in groups.iter_mut().enumerate().rev() {
        let cut = fraction.len() - radix.fraction_len((below + 1) * radix.group);
        *group = scale(&mut fraction[cut..], radix.group_base, carry);
    }
    radix.write_groups(out, &groups[..out.len() / radix.group]);
}
