//! Quadratic division, a limb of the quotient at a time. Here B is 2^64.
//!
//! It is Knuth's algorithm D, with each limb found by a reciprocal, as in Möller and Granlund,
//! "Improved division by invariant integers" (2011).

use super::folding::fold;
use super::two_limbs::{TwoLimbs, halves, pair};
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple_and_carry, decrement, shift_down, shift_up, sub};
use crate::limbs::scratch::Scratch;
use crate::modular::WordModulus;
use crate::tuning::limbs::FOLDED_QUOTIENT;

/// Writes the quotient, of `rest.len() + 1 − divisor.len()` limbs, and leaves the remainder in
/// `rest`. The top limb of `divisor` is not zero.
pub fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let len = divisor.len();
    let shift = divisor[len - 1].leading_zeros();
    let above = shift_up(rest, shift);
    match *divisor {
        [limb] => by_one_limb(quotient, rest, above, WordModulus::nonzero(limb << shift)),
        [low, high] => by_two_limbs(
            quotient,
            rest,
            above,
            TwoLimbs::new(pair(high, low) << shift),
        ),
        _ => {
            let mut scratch = Scratch::new();
            let normalised = scratch.limbs(len)?;
            normalised.copy_from_slice(divisor);
            shift_up(normalised, shift);
            by_rows(quotient, rest, above, normalised);
        }
    }
    rest[len..].fill(0);
    shift_down(&mut rest[..len], shift);
    Ok(())
}

/// Divides `rest`, with the limb `above` on top, by a divisor whose top bit is set. The quotient
/// is known to fit, and the remainder is left in the low limbs of `rest`.
fn by_one_limb(quotient: &mut [u64], rest: &mut [u64], above: u64, d: WordModulus) {
    fold_then_divide(
        quotient,
        rest,
        above,
        [d.value()],
        d.reciprocal(),
        |quotient, rest, mut top| {
            for (out, &limb) in quotient.iter_mut().zip(&*rest).rev() {
                (*out, top) = d.div_rem_shifted(pair(top, limb));
            }
            rest[0] = top;
        },
    );
}

/// As [`by_one_limb`].
fn by_two_limbs(quotient: &mut [u64], rest: &mut [u64], above: u64, d: TwoLimbs) {
    let (high, low) = halves(d.value);
    fold_then_divide(
        quotient,
        rest,
        above,
        [low, high],
        d.reciprocal,
        |quotient, rest, above| {
            let mut top = pair(above, rest[quotient.len()]);
            for (out, &limb) in quotient.iter_mut().zip(&*rest).rev() {
                (*out, top) = d.div_rem(top, limb);
            }
            (rest[1], rest[0]) = halves(top);
        },
    );
}

/// Folds a long dividend down to `N + 1` limbs, and leaves those, or a short one, to `divide`.
#[inline]
fn fold_then_divide<const N: usize>(
    quotient: &mut [u64],
    rest: &mut [u64],
    above: u64,
    divisor: [u64; N],
    reciprocal: u64,
    divide: impl Fn(&mut [u64], &mut [u64], u64),
) {
    if quotient.len() < FOLDED_QUOTIENT {
        return divide(quotient, rest, above);
    }
    fold(quotient, rest, above, divisor, reciprocal);
    let mut last = [0; 2];
    divide(&mut last, &mut rest[..=N], 0);
    add(quotient, &last);
}

/// As [`by_one_limb`], for a longer divisor, which it spoils.
#[inline(never)]
fn by_rows(quotient: &mut [u64], rest: &mut [u64], above: u64, divisor: &mut [u64]) {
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
