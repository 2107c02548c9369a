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
        let reciprocal = ((u128::MAX - (divisor << 64)) / divisor) as u64;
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

    /// Prepares a reduced `w` for many products, by Shoup's method where twice the modulus fits a word.
    #[inline(always)]
    pub fn times(self, w: u64) -> impl Fn(u64) -> u64 {
        let loosely = self.times_loosely(w);
        move |x| {
            if self.value >> 63 == 1 {
                return self.mul(w, x);
            }
            let product = loosely(x);
            product.min(product.wrapping_sub(self.value))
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

    /// The inverse, by Euclid's algorithm, or an error that names `x`.
    pub fn inverse(&self, x: u64) -> Result<u64> {
        // Each remainder is its multiplier times x. Their signs alternate, so their sizes add up,
        // and they end at `value` over the gcd.
        let (mut larger, mut smaller) = ((self.value, 0), (self.reduce(x), 1));
        let mut is_negative = true;
        while smaller.0 != 0 {
            let next = larger.1 + larger.0 / smaller.0 * smaller.1;
            (larger, smaller) = (smaller, (larger.0 % smaller.0, next));
            is_negative = !is_negative;
        }
        if larger.0 != 1 {
            return Err(Error::NotInvertible {
                value: x,
                modulus: self.value,
            });
        }
        Ok(match is_negative {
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

/// The greatest common divisor.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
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
