//! Roots of any degree n, by Newton's method on top limbs alone. Here B is 2^64.
//!
//! The root is found with some bits past its point, and off by under [`MAX_ERROR`] in the last. So
//! only a root that is next to an integer needs an exact power to settle it.

use std::mem::swap;

use crate::error::Result;
use crate::limbs::arithmetic::{
    add, assign, bit_len, bits_from, clear, compare, decrement, negate, sub, trimmed,
};
use crate::limbs::division::divide_with;
use crate::limbs::mul_into;
use crate::limbs::power::power;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{shifted_down, shifted_up};

/// The bits of a root that doubles give. They only guess: each step checks its own error.
const GUESSED_BITS: u64 = 52;
/// The fewest bits past the point.
const GUARD_BITS: u64 = 10;
const MAX_ERROR: u64 = 5;
/// The scratch of a step, in rows of a limb more than its root.
const ROWS: usize = 12;

/// Writes `⌊a^(1/n)⌋` in `⌈a.len() / n⌉` limbs, where n is at least 3 and `a` at least `2^n`.
pub fn nth_root(out: &mut [u64], a: &[u64], n: u32) -> Result<()> {
    let (n, mut scratch) = (u64::from(n), Scratch::new());
    let root = Root {
        a,
        n,
        bits: bit_len(a).div_ceil(n),
    };
    let bits = (root.bits + GUARD_BITS).max(GUESSED_BITS);
    let (len, guard) = (limbs_for(bits), bits - root.bits);
    let (x, scratch) = scratch.limbs(len + ROWS * (len + 1))?.split_at_mut(len);
    root.find(x, bits, scratch)?;
    add(x, &[MAX_ERROR]);
    let is_doubtful = x[0] & ((1 << guard) - 1) < 2 * MAX_ERROR;
    shifted_down(out, x, guard);
    // An estimate of `B^out.len()` has wrapped around to zero.
    if is_doubtful && (trimmed(out).is_empty() || is_too_large(out, a, n)?) {
        decrement(out);
    }
    Ok(())
}

/// Enough for a value that is about `2^bits`, with a few bits to spare.
fn limbs_for(bits: u64) -> usize {
    (bits + 3).div_ceil(64) as usize
}

fn is_too_large(root: &[u64], a: &[u64], n: u64) -> Result<bool> {
    let (mut first, mut second) = (Scratch::new(), Scratch::new());
    let (odd, twos) = power(&mut first, trimmed(root), n)?;
    let top = second.limbs(a.len())?;
    shifted_down(top, a, twos);
    Ok(compare(odd, top).is_gt())
}

/// The root of `a`, whose whole part has `bits`.
struct Root<'a> {
    a: &'a [u64],
    n: u64,
    bits: u64,
}

impl Root<'_> {
    /// Writes its top `bits` bits, which are no fewer than are guessed, off by under [`MAX_ERROR`].
    fn find(&self, x: &mut [u64], bits: u64, scratch: &mut [u64]) -> Result<()> {
        let mut known = (bits + u64::from(self.n.ilog2())) / 2 + 4;
        if known <= GUESSED_BITS {
            known = GUESSED_BITS;
            assign(x, &[self.guess()]);
        } else {
            known += 1;
            let (low, high) = x.split_at_mut(limbs_for(known));
            self.find(low, known, scratch)?;
            clear(high);
        }
        while !self.improve(x, known, bits, scratch)? {
            known = bits;
        }
        Ok(())
    }

    fn guess(&self) -> u64 {
        let below = bit_len(self.a).saturating_sub(53);
        let top = bits_from(self.a, below);
        let mantissa = top as f64 / (1u64 << top.ilog2()) as f64;
        let exponent = (bit_len(self.a) - 1 - self.n * (self.bits - 1)) as f64;
        (((exponent + mantissa.log2()) / self.n as f64).exp2()
            * (1u64 << (GUESSED_BITS - 1)) as f64) as u64
    }

    /// Takes x from `known` bits to `bits`, by adding `δ = (a − x^n) / (n·x^(n − 1))`. Returns
    /// whether δ was small enough to prove the bound.
    ///
    /// In units of the last bit: the step itself is off by under `n·δ²/x`, which is checked to be
    /// under 1. Cutting the power costs under 1, cutting `a` under 1, and the quotient under 2.
    fn improve(&self, x: &mut [u64], known: u64, bits: u64, scratch: &mut [u64]) -> Result<bool> {
        let (width, rough) = (limbs_for(bits) + 1, trimmed(x));
        let (first, rest) = scratch.split_at_mut(2 * width);
        let (second, rest) = rest.split_at_mut(2 * width);
        let (step, rest) = rest.split_at_mut(3 * width);
        let (slope, spare, dropped) = top_of_power([first, second], rough, self.n - 1, width)?;

        let len = slope.len() + rough.len();
        let (excess, scaled) = (&mut step[..=len], &mut spare[..len]);
        mul_into(scaled, slope, rough)?;
        let point = self.n as i64 * (self.bits as i64 - known as i64) + 64 * dropped as i64;
        match point < 0 {
            true => shifted_up(excess, self.a, point.unsigned_abs()),
            false => shifted_down(excess, self.a, point as u64),
        }
        let is_over = sub(excess, scaled);
        if is_over {
            negate(excess);
        }

        // A divisor with a limb more than the quotient changes it by under 1.
        let gained = bits - known;
        let len = (bit_len(excess) + gained).div_ceil(64) as usize;
        let cut = slope
            .len()
            .saturating_sub((len + 1).saturating_sub(slope.len()) + 1);
        let (divisor, rest) = rest.split_at_mut(slope.len() - cut + 1);
        mul_into(divisor, &slope[cut..], &[self.n])?;
        let (divisor, len) = (trimmed(divisor), len.saturating_sub(cut));
        let (dividend, delta) = rest.split_at_mut(len.max(divisor.len()));
        match gained.checked_sub(64 * cut as u64) {
            Some(up) => shifted_up(dividend, excess, up),
            None => shifted_down(dividend, excess, 64 * cut as u64 - gained),
        }
        let delta = &mut delta[..dividend.len() + 1 - divisor.len()];
        divide_with(delta, dividend, divisor, false)?;

        let (delta, rough) = (trimmed(delta), &mut spare[..rough.len()]);
        assign(rough, x);
        shifted_up(x, rough, gained);
        (if is_over { sub } else { add })(x, delta);
        Ok(2 * bit_len(delta).max(3) + u64::from(self.n.ilog2()) + 3 < bits)
    }
}

/// The top `width` limbs of `x^exponent` in one of two rows, the other row, and how many limbs
/// were dropped below. The relative error is under `2·exponent / B^(width − 1)`.
fn top_of_power<'a>(
    [mut value, mut spare]: [&'a mut [u64]; 2],
    x: &[u64],
    exponent: u64,
    width: usize,
) -> Result<(&'a [u64], &'a mut [u64], u64)> {
    value[..x.len()].copy_from_slice(x);
    let (mut kept, mut dropped) = (0..x.len(), 0);
    for bit in (0..exponent.ilog2()).rev() {
        dropped *= 2;
        for is_square in [true, false]
            .into_iter()
            .take(1 + (exponent >> bit & 1) as usize)
        {
            let top = &value[kept];
            let factor = if is_square { top } else { x };
            let product = &mut spare[..top.len() + factor.len()];
            mul_into(product, top, factor)?;
            let len = trimmed(product).len();
            kept = len.saturating_sub(width)..len;
            dropped += kept.start as u64;
            swap(&mut value, &mut spare);
        }
    }
    Ok((&value[kept], spare, dropped))
}
