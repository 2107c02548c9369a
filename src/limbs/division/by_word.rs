//! Quotients and remainders by one limb. Here B is 2^64.
//!
//! A short dividend takes the CPU's own division. In a long one, each such step would wait for the
//! last. So its remainder is found first, by products that wait for nothing, and then its quotient
//! from the bottom up (Jebelean, "An algorithm for exact division", 1993).

use crate::limbs::arithmetic::mul_add;
use crate::limbs::shifts::shift_down;
use crate::modular::{WordModulus, inverse_mod_word};
use crate::simd::{add_with_carry, divide_wide};
use crate::tuning::limbs::{FOLDED_REMAINDER, HENSEL_QUOTIENT};

/// The limbs that one step of a long remainder takes in.
const RUN: usize = 8;

/// Replaces `limbs` by their quotient, and returns the remainder. The divisor is not zero.
#[inline]
pub fn divide_by_word(limbs: &mut [u64], divisor: u64) -> u64 {
    if limbs.len() >= HENSEL_QUOTIENT {
        return divide_long(limbs, divisor);
    }
    let mut rest = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, rest) = divide_wide(rest, *limb, divisor);
    }
    rest
}

/// Less the remainder of all from there up, each half starts an exact multiple. So they run side
/// by side.
#[inline(never)]
fn divide_long(limbs: &mut [u64], divisor: u64) -> u64 {
    let twos = divisor.trailing_zeros();
    let (odd, low_bits) = (divisor >> twos, limbs[0] & ((1 << twos) - 1));
    shift_down(limbs, twos);
    if odd == 1 {
        return low_bits;
    }
    let (powers, step) = (Powers::new(odd), exact_step(odd));
    let (low, high) = limbs.split_at_mut(limbs.len() / 2);
    let mut high_owed = powers.remainder(0, high);
    let rest = powers.remainder(high_owed, low);
    let mut low_owed = rest;
    for (x, y) in low.iter_mut().zip(&mut *high) {
        step(x, &mut low_owed);
        step(y, &mut high_owed);
    }
    high[low.len()..]
        .iter_mut()
        .for_each(|y| step(y, &mut high_owed));
    rest << twos | low_bits
}

/// Turns a limb, less what it owes, into the limb whose product by `odd` ends in that. The rest of
/// that product is what the next limb owes.
#[inline(always)]
fn exact_step(odd: u64) -> impl Fn(&mut u64, &mut u64) {
    let inverse = inverse_mod_word(odd);
    move |limb, owed| {
        let (rest, borrow) = limb.overflowing_sub(*owed);
        *limb = rest.wrapping_mul(inverse);
        *owed = mul_add(*limb, odd, 0, 0).1 + u64::from(borrow);
    }
}

/// Replaces `limbs` by their quotient if that is exact, and returns whether it is: whether the
/// top limb leaves nothing owed.
pub fn divide_exactly_by_word(limbs: &mut [u64], divisor: u64) -> bool {
    let twos = divisor.trailing_zeros();
    if limbs.len() >= 4 * HENSEL_QUOTIENT {
        return divide_long(limbs, divisor) == 0;
    } else if limbs.first().is_some_and(|low| low.trailing_zeros() < twos) {
        return false;
    }
    shift_down(limbs, twos);
    let (step, mut owed) = (exact_step(divisor >> twos), 0);
    limbs.iter_mut().for_each(|limb| step(limb, &mut owed));
    owed == 0
}

/// The remainder alone. The divisor is not zero.
#[inline]
pub fn remainder_by_word(limbs: &[u64], divisor: u64) -> u64 {
    match limbs.len() >= FOLDED_REMAINDER {
        true => Powers::new(divisor).remainder(0, limbs),
        false => by_divisions(0, limbs, divisor),
    }
}

#[inline]
fn by_divisions(above: u64, limbs: &[u64], divisor: u64) -> u64 {
    (limbs.iter()).rfold(above, |rest, &limb| divide_wide(rest, limb, divisor).1)
}

/// The first powers of B, modulo a word.
struct Powers {
    divisor: u64,
    powers: [u64; RUN + 3],
}

impl Powers {
    fn new(divisor: u64) -> Self {
        let modulus = WordModulus::nonzero(divisor);
        let mut powers = [modulus.power_of_two(64); RUN + 3];
        powers[0] = 1;
        for exponent in 2..powers.len() {
            powers[exponent] = modulus.mul(powers[exponent / 2], powers[exponent.div_ceil(2)]);
        }
        Self { divisor, powers }
    }

    /// The remainder of `limbs` with a reduced limb `above` them, by Horner's rule on runs. A step
    /// sums eleven products of two limbs, which three limbs hold.
    fn remainder(&self, above: u64, limbs: &[u64]) -> u64 {
        let dot = |limbs: &[u64], sum: [u64; 3]| {
            let mut next = [0; 3];
            let mut add = |limb: u64, power: u64| {
                let ((low, high), mut carry) = (mul_add(limb, power, 0, 0), false);
                for (place, term) in next.iter_mut().zip([low, high, 0]) {
                    (*place, carry) = add_with_carry(*place, term, carry);
                }
            };
            (0..limbs.len()).for_each(|place| add(limbs[place], self.powers[place]));
            (0..3).for_each(|place| add(sum[place], self.powers[limbs.len() + place]));
            next
        };
        let (runs, top) = limbs.as_chunks::<RUN>();
        let sum = runs
            .iter()
            .rfold(dot(top, [above, 0, 0]), |sum, run| dot(run, sum));
        by_divisions(0, &sum, self.divisor)
    }
}
