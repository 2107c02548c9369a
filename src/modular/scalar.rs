//! Arithmetic on one word at a time, modulo any word.

use crate::error::{Error, Result};

/// A modulus from 1 up, with the reciprocal that replaces division by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordModulus {
    value: u64,
    /// Leading zeros of `value`.
    shift: u32,
    /// `⌊(2^128 − 1) / (value << shift)⌋ − 2^64`.
    reciprocal: u64,
    /// `⌊(2^64 − 1) / value⌋`.
    word_reciprocal: u64,
}

impl WordModulus {
    #[inline]
    pub const fn new(value: u64) -> Result<Self> {
        if value == 0 {
            return Err(Error::ZeroModulus);
        }
        Ok(Self::nonzero(value))
    }

    /// For a value known not to be zero.
    #[inline]
    pub const fn nonzero(value: u64) -> Self {
        let shift = value.leading_zeros();
        // With 2^64 taken off first the quotient fits a word, which makes it one instruction.
        let divisor = (value << shift) as u128;
        let reciprocal = match value.is_power_of_two() {
            true => u64::MAX,
            false => ((u128::MAX - (divisor << 64)) / divisor) as u64,
        };
        Self {
            value,
            shift,
            reciprocal,
            word_reciprocal: 1 << shift | reciprocal >> 1 >> (63 - shift),
        }
    }

    #[inline(always)]
    pub const fn value(&self) -> u64 {
        self.value
    }

    /// The value, as a list of one limb.
    #[inline(always)]
    pub fn limbs(&self) -> &[u64] {
        std::slice::from_ref(&self.value)
    }

    /// Quotient and remainder, for `x < value·2^64` (Möller and Granlund, 2011).
    #[inline(always)]
    pub fn div_rem(&self, x: u128) -> (u64, u64) {
        debug_assert!(((x >> 64) as u64) < self.value);
        self.div_rem_shifted(x << (self.shift % 64))
    }

    /// One step of a long division: as [`div_rem`](Self::div_rem), for a remainder and the next limb.
    #[inline(always)]
    pub fn div_step(&self, rest: u64, limb: u64) -> (u64, u64) {
        self.div_rem(u128::from(rest) << 64 | u128::from(limb))
    }

    /// `x` times the power of two that [`div_rem_shifted`](Self::div_rem_shifted) takes, for a reduced `x`.
    #[inline(always)]
    pub fn shifted(&self, x: u64) -> u64 {
        x << self.shift
    }

    /// As [`div_rem`](Self::div_rem), for a sum of multiples of [`shifted`](Self::shifted) values.
    #[inline(always)]
    pub fn div_rem_shifted(&self, x: u128) -> (u64, u64) {
        let (quotient, rest) = self.div_rem_normalised(x, self.value << self.shift);
        (quotient, rest >> self.shift)
    }

    /// The `divisor` is the modulus, shifted until its top bit is set.
    #[inline(always)]
    pub(super) fn div_rem_normalised(&self, x: u128, divisor: u64) -> (u64, u64) {
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        // The quotient is often one too large, and rarely one too small.
        let over = rest > estimate as u64;
        let mut quotient = quotient.wrapping_sub(over.into());
        let mut rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            rarely();
            quotient += 1;
            rest -= divisor;
        }
        (quotient, rest)
    }

    /// 2^128 modulo a modulus whose top bit is set, from 1 up to that: what the reciprocal leaves of it.
    #[inline(always)]
    pub(super) fn square_of_radix(&self) -> u64 {
        self.reciprocal.wrapping_mul(self.value).wrapping_neg()
    }

    #[inline(always)]
    pub fn reduce(&self, x: u64) -> u64 {
        if x < self.value {
            return x;
        }
        self.reduce_word(x)
    }

    /// Barrett's reduction, with no branch. The reciprocal is at least `2^64/value − 1`, so the
    /// quotient is at most one short.
    #[inline(always)]
    pub fn reduce_word(&self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.word_reciprocal)) >> 64) as u64;
        let rest = x - quotient * self.value;
        rest.min(rest.wrapping_sub(self.value))
    }

    /// As [`reduce_word`](Self::reduce_word), for double words up to `largest`. None unless they are
    /// under `2^(61 + b)`, for a modulus of b bits, from 2 to 63.
    ///
    /// Dropping `b − 2` bits takes under 1/2 from the quotient. So does the reciprocal, which is
    /// `2^(62 + b)/value` less at most 1, times what is left, over 2^64. So the quotient is at
    /// most one short.
    #[inline(always)]
    pub fn reducing_up_to(self, largest: u128) -> Option<impl Fn(u128) -> u64 + Copy> {
        let dropped = 62u32.wrapping_sub(self.shift) % 64;
        let reciprocal = 1 << 62 | self.reciprocal >> 2;
        ((1..=62).contains(&self.shift) && largest >> dropped >> 63 == 0).then_some(
            #[inline(always)]
            move |x: u128| {
                let quotient = high_word((x >> dropped) as u64, reciprocal);
                let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(self.value));
                rest.min(rest.wrapping_sub(self.value))
            },
        )
    }

    /// Any double word, reduced.
    #[inline(always)]
    pub fn reduce_wide(&self, x: u128) -> u64 {
        let high = self.reduce((x >> 64) as u64);
        self.div_rem(u128::from(high) << 64 | u128::from(x as u64))
            .1
    }

    /// The sum of two reduced values.
    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    /// The difference of two reduced values.
    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.value), difference)
    }

    /// The product of a reduced `a` and any `b`.
    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if (self.value | a | b) >> 32 == 0 {
            return self.reduce_word(a * b);
        }
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    /// Prepares a reduced `w` for many products: by Shoup's method where twice the modulus fits a
    /// word, and else by Montgomery's where it is odd.
    #[inline(always)]
    pub fn times(self, w: u64) -> impl Fn(u64) -> u64 {
        let (loosely, is_full) = (self.times_loosely(w), self.value >> 63 == 1);
        let raised = if is_full { self.div_step(w, 0).1 } else { 0 };
        let multiple = if is_full {
            raised.wrapping_mul(self.inverse_mod_word())
        } else {
            0
        };
        #[inline(always)]
        move |x| {
            if !is_full {
                let product = loosely(x);
                product.min(product.wrapping_sub(self.value))
            } else if self.value % 2 == 1 {
                let excess = high_word(x.wrapping_mul(multiple), self.value);
                self.sub(high_word(x, raised), excess)
            } else {
                let product = u128::from(w) * u128::from(x);
                self.div_rem_normalised(product, self.value).1
            }
        }
    }

    /// Shoup's product by a reduced `w`. For a modulus under 2^63, it takes any word to under twice that.
    #[inline(always)]
    pub fn times_loosely(self, w: u64) -> impl Fn(u64) -> u64 {
        let quotient = u128::from(self.quotient(w, 64));
        move |x| {
            let multiple = (((u128::from(x) * quotient) >> 64) as u64).wrapping_mul(self.value);
            x.wrapping_mul(w).wrapping_sub(multiple)
        }
    }

    #[inline]
    pub fn pow(&self, base: u64, mut exponent: u64) -> u64 {
        if exponent == 1 {
            return self.reduce(base);
        }
        let (mut power, mut square) = (self.reduce(1), self.reduce(base));
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, square);
            }
            square = self.mul(square, square);
            exponent /= 2;
        }
        power
    }

    /// The inverse, or an error that names `x`.
    pub fn inverse(&self, x: u64) -> Result<u64> {
        let (value, modulus) = (x, self.value);
        let inverse = match self.reduce(x) {
            x @ 2.. if modulus % 2 == 1 => self.inverse_by_halving(x),
            x => self.inverse_by_quotients(x),
        };
        inverse.ok_or(Error::NotInvertible { value, modulus })
    }

    /// Stein's method with cofactors (Kaliski, 1995), for an odd modulus and a reduced `x` that is not zero.
    ///
    /// Throughout, `x·s` is `±v·2^twos` and `x·r` is `∓u·2^twos`. The modulus is `u·s + v·r`, so
    /// neither cofactor passes it, and `u·v·2^twos` only falls, so `twos` stays under 128.
    fn inverse_by_halving(&self, x: u64) -> Option<u64> {
        let (mut twos, mut is_negative) = (x.trailing_zeros(), false);
        let ((mut u, mut r), (mut v, mut s)) = ((self.value, 0u64), (x >> twos, 1u64));
        while u != v {
            let (zeros, swaps) = (u.wrapping_sub(v).trailing_zeros(), u < v);
            (r, s) = (r + s, std::hint::select_unpredictable(swaps, r, s) << zeros);
            (u, v) = (u.abs_diff(v) >> zeros, u.min(v));
            (twos, is_negative) = (twos + zeros, is_negative != swaps);
        }
        // Montgomery's reduction divides by up to 2^64.
        let halved = |x: u64, times: u32| {
            let wide = u128::from(x) << (64 - times);
            let multiple = (wide as u64).wrapping_mul(self.inverse_mod_word());
            self.sub((wide >> 64) as u64, high_word(multiple, self.value))
        };
        let signed = std::hint::select_unpredictable(is_negative, r, s);
        (v == 1).then(|| halved(halved(signed, twos / 2), twos - twos / 2))
    }

    /// Euclid's algorithm, for a reduced `x`.
    fn inverse_by_quotients(&self, x: u64) -> Option<u64> {
        // Each remainder is its multiplier times x. Their signs alternate, so their sizes add up,
        // and they end at `value` over the gcd.
        let (mut larger, mut smaller) = ((self.value, 0), (x, 1));
        let mut is_negative = true;
        while smaller.0 != 0 {
            let next = larger.1 + larger.0 / smaller.0 * smaller.1;
            (larger, smaller) = (smaller, (larger.0 % smaller.0, next));
            is_negative = !is_negative;
        }
        (larger.0 == 1).then(|| match is_negative {
            true => self.sub(0, larger.1),
            false => larger.1,
        })
    }

    /// `⌊w·2^bits / value⌋` for a reduced `w` and `bits ≤ 64`: Shoup's quotient.
    #[inline]
    pub fn quotient(&self, w: u64, bits: u32) -> u64 {
        self.div_rem(u128::from(w) << bits).0
    }

    /// `2^bits`, reduced, for `bits ≤ 64`.
    #[inline]
    pub fn power_of_two(&self, bits: u32) -> u64 {
        self.reduce_wide(1 << bits)
    }

    /// The inverse of an odd modulus, modulo 2^64. The proofs of the lanes know it by this name.
    #[inline]
    pub fn inverse_mod_word(&self) -> u64 {
        inverse_mod_word(self.value)
    }
}

#[inline(always)]
pub fn high_word(x: u64, y: u64) -> u64 {
    ((u128::from(x) * u128::from(y)) >> 64) as u64
}

/// Keeps the branch that calls it a branch, off the path that the next step waits for.
#[cold]
#[inline(always)]
pub(super) fn rarely() {}

/// The inverse of an odd word, modulo 2^64.
#[inline]
pub fn inverse_mod_word(odd: u64) -> u64 {
    // This is right to 5 bits. If `odd·x` is `1 − e`, then `odd·x·(1 + e)` is `1 − e²`.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut error = 1u64.wrapping_sub(odd.wrapping_mul(inverse));
    for _ in 0..4 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
    }
    inverse
}

/// The greatest common divisor. One division brings the two to a size, and Stein's method does the rest.
pub fn gcd(a: u64, b: u64) -> u64 {
    let (mut a, mut b) = (a.min(b), a.max(b));
    if a != 0 && a <= b >> 8 {
        b %= a;
    }
    if a == 0 || b == 0 {
        return a | b;
    }
    let (twos, mut zeros) = ((a | b).trailing_zeros(), a.trailing_zeros());
    b >>= b.trailing_zeros();
    while a != 0 {
        // The zeros are counted beside the comparison, and not after it.
        let odd = a >> zeros;
        zeros = odd.wrapping_sub(b).trailing_zeros();
        (a, b) = (odd.abs_diff(b), odd.min(b));
    }
    b << twos
}

/// As [`gcd`]. No CPU divides by two words, so Stein's method first takes both down to one.
pub fn double_word_gcd(mut a: u128, mut b: u128) -> u128 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while (a | b) >> 64 != 0 && a != b {
        // Under 64 zeros make for a cheaper shift, and more are rare.
        match a.wrapping_sub(b) as u64 {
            0 => (a, b) = (a.abs_diff(b) >> a.abs_diff(b).trailing_zeros(), a.min(b)),
            low => (a, b) = (a.abs_diff(b) >> low.trailing_zeros(), a.min(b)),
        }
    }
    let odd = if a == b {
        a
    } else {
        gcd(a as u64, b as u64).into()
    };
    odd << twos
}
