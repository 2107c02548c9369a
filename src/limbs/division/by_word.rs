//! Quotients and remainders by one limb. Here B is 2^64.

use super::folding::fold;
use super::two_limbs::halves;
use crate::limbs::arithmetic::{add, mul_add};
use crate::limbs::shifts::{shift_down, shift_up};
use crate::modular::{WordModulus, inverse_mod_word};
use crate::simd::{add_with_carry, divide_wide};
use crate::tuning::limbs::{FOLDED_REMAINDER, HENSEL_LIMBS, WORD_RECIPROCAL};

/// Replaces `limbs` by their quotient, and returns the remainder. The divisor is not zero.
#[inline]
pub fn divide_by_word(limbs: &mut [u64], divisor: u64) -> u64 {
    if limbs.len() >= WORD_RECIPROCAL {
        return by_folding(limbs, divisor);
    }
    let mut rest = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, rest) = divide_wide(rest, *limb, divisor);
    }
    rest
}

#[inline(never)]
fn by_folding(limbs: &mut [u64], divisor: u64) -> u64 {
    let shift = divisor.leading_zeros();
    let (d, above) = (divisor << shift, shift_up(limbs, shift));
    let (top, reciprocal) = (limbs[limbs.len() - 1], divide_wide(!d, u64::MAX, d).0);
    let ([low], high) = fold(limbs, [top], above, [d], reciprocal);
    let is_over = high >= d;
    let (last, rest) = divide_wide(high - u64::from(is_over) * d, low, d);
    add(limbs, &[last, is_over.into()]);
    rest >> shift
}

/// The remainder alone. The divisor is not zero.
#[inline]
pub fn remainder_by_word(limbs: &[u64], divisor: u64) -> u64 {
    match limbs.len() >= FOLDED_REMAINDER {
        true => by_powers(limbs, divisor),
        false => (limbs.iter()).rfold(0, |rest, &limb| divide_wide(rest, limb, divisor).1),
    }
}

/// Horner's rule on eight limbs at a time, each times its reduced power of B. A step sums eleven
/// products of two limbs, which three limbs hold.
#[inline(never)]
fn by_powers(limbs: &[u64], divisor: u64) -> u64 {
    const RUN: usize = 8;
    let modulus = WordModulus::nonzero(divisor);
    let mut powers = [modulus.reduce(1); RUN + 3];
    powers[1] = modulus.power_of_two(64);
    for exponent in 2..powers.len() {
        powers[exponent] = modulus.mul(powers[exponent / 2], powers[exponent.div_ceil(2)]);
    }
    let (runs, top) = limbs.as_chunks::<RUN>();
    let horner = |rest, &limb: &u64| divide_wide(rest, limb, divisor).1;
    let mut sum = [top.iter().rfold(0, horner), 0, 0];
    for run in runs.iter().rev() {
        let mut next = [run[0], 0, 0];
        for place in 1..RUN + 3 {
            let limb = if place < RUN {
                run[place]
            } else {
                sum[place - RUN]
            };
            let (high, low) = halves(u128::from(limb) * u128::from(powers[place]));
            let mut carry;
            (next[0], carry) = add_with_carry(next[0], low, false);
            (next[1], carry) = add_with_carry(next[1], high, carry);
            next[2] = add_with_carry(next[2], 0, carry).0;
        }
        sum = next;
    }
    sum.iter().rfold(0, horner)
}

/// Replaces `limbs` by their quotient if that is exact, and returns whether it is.
///
/// A short dividend goes from the bottom up (Jebelean, "An algorithm for exact division", 1993).
/// That finds the q of as many limbs for which `q·divisor` has the dividend as its low limbs. The
/// division is exact if and only if that product has no more.
pub fn divide_exactly_by_word(limbs: &mut [u64], divisor: u64) -> bool {
    let twos = divisor.trailing_zeros();
    if limbs.len() > HENSEL_LIMBS {
        return divide_by_word(limbs, divisor) == 0;
    } else if limbs.first().is_some_and(|low| low.trailing_zeros() < twos) {
        return false;
    }
    shift_down(limbs, twos);
    let (odd, mut above) = (divisor >> twos, 0);
    let inverse = inverse_mod_word(odd);
    for limb in limbs {
        let (rest, borrow) = limb.overflowing_sub(above);
        *limb = rest.wrapping_mul(inverse);
        above = mul_add(*limb, odd, 0, 0).1 + u64::from(borrow);
    }
    above == 0
}
