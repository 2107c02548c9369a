//! Quadratic division, a limb of the quotient at a time. Here B is 2^64.
//!
//! It is Knuth's algorithm D, with each limb found by a reciprocal, as in Möller and Granlund,
//! "Improved division by invariant integers" (2011).

use super::by_word::divide_by_word;
use super::folding::fold;
use super::two_limbs::{TwoLimbs, halves, pair};
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple_and_carry, assign, clear, decrement, sub};
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{funnel, shift_down, shift_up};
use crate::parallel::paced;
use crate::tuning::limbs::FOLDED_QUOTIENT;

/// Writes the quotient, of `rest.len() + 1 − divisor.len()` limbs, and leaves the remainder in
/// `rest`. The top limb of `divisor` is not zero.
pub fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let &[ref low @ .., next, top] = divisor else {
        quotient.copy_from_slice(rest);
        assign(rest, &[divide_by_word(quotient, divisor[0])]);
        return Ok(());
    };
    let (shift, below) = (top.leading_zeros(), *low.last().unwrap_or(&0));
    let leading = TwoLimbs::new(pair(funnel(top, next, shift), funnel(next, below, shift)));
    let above = shift_up(rest, shift);
    if low.is_empty() {
        by_two_limbs(quotient, rest, above, &leading);
    } else {
        // Adding is faster than subtracting, and `−q·low` is `q·!low + q − q·B^len`.
        let (mut scratch, mut below) = (Scratch::new(), 0);
        let complement = scratch.limbs(low.len())?;
        for (out, &limb) in complement.iter_mut().zip(low) {
            (*out, below) = (!funnel(limb, below, shift), limb);
        }
        by_rows(quotient, rest, above, &leading, complement);
    }
    let (rest, zeros) = rest.split_at_mut(divisor.len());
    clear(zeros);
    shift_down(rest, shift);
    Ok(())
}

/// Divides `rest`, with the limb `above` on top, by a divisor whose top bit is set. The quotient
/// is known to fit, and the remainder is left in the low limbs of `rest`.
#[inline]
fn by_two_limbs(quotient: &mut [u64], rest: &mut [u64], above: u64, d: &TwoLimbs) {
    let len = quotient.len();
    let mut top = pair(above, rest[len]);
    if len < FOLDED_QUOTIENT {
        for (out, &limb) in quotient.iter_mut().zip(&*rest).rev() {
            (*out, top) = d.div_rem(top, limb);
        }
    } else {
        quotient.copy_from_slice(&rest[..len]);
        let (high, low) = halves(d.value);
        let ([low, middle], high) = fold(
            quotient,
            [rest[len - 1], rest[len]],
            above,
            [low, high],
            d.reciprocal,
        );
        let (upper, left) = d.div_rem(high.into(), middle);
        let lower;
        (lower, top) = d.div_rem(left, low);
        add(quotient, &[lower, upper]);
    }
    (rest[1], rest[0]) = halves(top);
}

/// As [`by_two_limbs`], for a divisor with more limbs below the `leading` ones.
#[inline(never)]
fn by_rows(
    quotient: &mut [u64],
    rest: &mut [u64],
    above: u64,
    leading: &TwoLimbs,
    complement: &[u64],
) {
    let len = complement.len();
    // The top two limbs of the remainder stay in registers.
    let mut top = pair(above, rest[rest.len() - 1]);
    for (place, out) in paced(quotient.iter_mut().enumerate().rev(), len) {
        let (window, next) = rest[place..=place + len].split_at_mut(len);
        // The limb is then `B − 1` exactly, and what overflows here is borrowed below.
        let is_largest = top == leading.value;
        let limb;
        (limb, top) = match is_largest {
            true => (u64::MAX, top.wrapping_add(next[0].into())),
            false => leading.div_rem(top, next[0]),
        };
        *out = limb;
        if limb == 0 {
            continue;
        }
        let borrow = limb - add_multiple_and_carry(window, complement, limb, limb);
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
