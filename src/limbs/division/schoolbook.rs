//! Quadratic division, a limb of the quotient at a time. Here B is 2^64.
//!
//! It is Knuth's algorithm D, with each limb found by a reciprocal, as in Möller and Granlund,
//! "Improved division by invariant integers" (2011).

use std::hint::select_unpredictable;

use crate::error::Result;
use crate::limbs::arithmetic::{
    add, add_multiple_and_carry, decrement, increment, lowest, mul_add, shift_down, shift_up, sub,
};
use crate::limbs::scratch::with_scratch;
use crate::modular::Modulus;

/// Writes the quotient, of `rest.len() + 1 − divisor.len()` limbs, and leaves the remainder in
/// `rest`. The top limb of `divisor` is not zero.
pub fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let len = divisor.len();
    let shift = divisor[len - 1].leading_zeros();
    let above = shift_up(rest, shift);
    if let [limb] = *divisor {
        rest[0] = by_limb(quotient, rest, above, limb << shift);
    } else {
        with_scratch(len, |normalised| {
            normalised.copy_from_slice(divisor);
            shift_up(normalised, shift);
            by_limbs(quotient, rest, above, normalised);
            Ok(())
        })?;
    }
    rest[len..].fill(0);
    shift_down(&mut rest[..len], shift);
    Ok(())
}

#[inline(always)]
fn pair(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn halves(pair: u128) -> (u64, u64) {
    ((pair >> 64) as u64, pair as u64)
}

/// Divides `dividend`, with the limb `above < d` on top, by a d whose top bit is set. Returns the
/// remainder.
///
/// The remainder stays unreduced, in two limbs, so that a step waits for one product and not two.
/// With `B² = (B + v)·d + fold` and `fold ≤ d`, its high limb h gives `h·(B + v)` to the quotient
/// and `h·fold` to the next remainder. That is under `B² + d·B`, so taking `d·B` off makes it fit.
fn by_limb(quotient: &mut [u64], dividend: &[u64], above: u64, d: u64) -> u64 {
    let divisor = Modulus::nonzero(d);
    let v = divisor.reciprocal();
    let fold = v.wrapping_mul(d).wrapping_neg();
    let (mut high, mut low) = (above, dividend[dividend.len() - 1]);
    // The quotient's two limbs above the current place, which still get more.
    let mut pending = [0; 2];
    for (place, &limb) in dividend[..dividend.len() - 1].iter().enumerate().rev() {
        let (next, overflow) = pair(low, limb).overflowing_add(u128::from(high) * u128::from(fold));
        let (lowest, middle) = mul_add(high, v, 0, 0);
        let (carry, middle) = halves(
            [middle, high, pending[0], overflow.into()]
                .map(u128::from)
                .iter()
                .sum(),
        );
        if let Some((finished, higher)) = quotient[place + 2..].split_first_mut() {
            let overflow;
            (*finished, overflow) = pending[1].overflowing_add(carry);
            if overflow {
                increment(higher);
            }
        }
        pending = [lowest, middle];
        (high, low) = halves(next);
        high = select_unpredictable(overflow, high.wrapping_sub(d), high);
    }
    let is_over = high >= d;
    let (last, remainder) = divisor.div_rem(pair(high - u64::from(is_over) * d, low));
    let len = quotient.len().min(2);
    quotient[..len].copy_from_slice(&pending[..len]);
    add(quotient, lowest(&[last, is_over.into()], len));
    remainder
}

/// As [`by_limb`], for a divisor of two limbs or more, which it spoils. The remainder is left in
/// the low limbs of `rest`.
fn by_limbs(quotient: &mut [u64], rest: &mut [u64], above: u64, divisor: &mut [u64]) {
    let len = divisor.len() - 2;
    let leading = TwoLimbs::new(pair(divisor[len + 1], divisor[len]));
    // Adding is faster than subtracting, and `−q·low` is `q·!low + q − q·B^len`.
    let complement = &mut divisor[..len];
    complement.iter_mut().for_each(|limb| *limb = !*limb);

    // The top two limbs of the remainder stay in registers.
    let mut top = pair(above, rest[rest.len() - 1]);
    for (place, out) in quotient.iter_mut().enumerate().rev() {
        let (window, next) = rest[place..=place + len].split_at_mut(len);
        // The limb is then `B − 1` exactly, and what overflows here is borrowed below.
        let is_largest = top == leading.value;
        (*out, top) = match is_largest {
            true => (u64::MAX, top.wrapping_add(next[0].into())),
            false => leading.div_rem(top, next[0]),
        };
        if len == 0 || *out == 0 {
            continue;
        }
        let borrow = *out - add_multiple_and_carry(window, complement, *out, *out);
        let is_negative;
        (top, is_negative) = top.overflowing_sub(borrow.into());
        if is_negative && !is_largest {
            let carry = !(sub(window, complement) | decrement(window));
            top = top.wrapping_add(leading.value).wrapping_add(carry.into());
            *out -= 1;
        }
    }
    (rest[len + 1], rest[len]) = halves(top);
}

/// A divisor of two limbs whose top bit is set.
struct TwoLimbs {
    value: u128,
    /// `⌊(B³ − 1) / value⌋ − B`.
    reciprocal: u64,
}

impl TwoLimbs {
    fn new(value: u128) -> Self {
        let (high, low) = halves(value);
        let is_too_large = |v: u64| {
            let (low, high) = mul_add(v, high, mul_add(v, low, 0, 0).1, 0);
            value.checked_add(pair(high, low)).is_none()
        };
        // The high limb's reciprocal is too large by 4 at most.
        let mut reciprocal = Modulus::nonzero(high).reciprocal();
        while is_too_large(reciprocal) {
            reciprocal -= 1;
        }
        Self { value, reciprocal }
    }

    /// The quotient and remainder of `top·B + low`, for `top < value`.
    #[inline(always)]
    fn div_rem(&self, top: u128, low: u64) -> (u64, u128) {
        let (d, (d_high, d_low)) = (self.value, halves(self.value));
        let (estimate, fraction) =
            halves((u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top));
        let rest = pair(
            (top as u64).wrapping_sub(estimate.wrapping_mul(d_high)),
            low,
        )
        .wrapping_sub(d)
        .wrapping_sub(u128::from(estimate) * u128::from(d_low));
        // That is the remainder for one more than the estimate: often one too many, rarely too few.
        let is_over = halves(rest).0 >= fraction;
        let quotient = estimate.wrapping_add(u64::from(!is_over));
        let rest = select_unpredictable(is_over, rest.wrapping_add(d), rest);
        if rest >= d {
            return one_more(quotient, rest - d);
        }
        (quotient, rest)
    }
}

/// Apart and cold, the rare correction stays a branch, off the path from one limb to the next.
#[cold]
fn one_more(quotient: u64, rest: u128) -> (u64, u128) {
    (quotient + 1, rest)
}
