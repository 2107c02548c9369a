//! A radix: how many of its digits go in a word, in a value and in a node of the trees.

use super::text::{GROUP, WORD_DIGITS, read_word, write_word, write_words};
use crate::limbs::arithmetic::mul_add;
use crate::modular::WordModulus;
use crate::tuning::limbs::LEAF_DIGITS;

/// A digit's share of a tree's work, as the bytes of a pass that takes as long.
pub const WORK_PER_DIGIT: usize = 8;
/// The most groups of digits in a leaf.
pub const LEAF_GROUPS: usize = LEAF_DIGITS / GROUP;

/// A radix from 2 to 256. A decimal digit is its ASCII character, and any other is its value.
#[derive(Clone, Copy)]
pub struct Radix {
    pub base: u64,
    /// The most digits whose power of the base fits a word, and that power.
    pub word_digits: usize,
    pub word_base: WordModulus,
    /// The digits that a leaf prints together, and their power of the base.
    pub group: usize,
    pub group_base: u64,
    leaf_digits: usize,
    /// `log₂ base` and its reciprocal in units of 2^−32, rounded up.
    bits_per_digit: u64,
    digits_per_bit: u64,
}

static RADICES: [Radix; 255] = {
    let (mut all, mut base) = ([Radix::DECIMAL; 255], 2);
    while base <= 256 {
        all[base - 2] = Radix::new(base as u64);
        base += 1;
    }
    all
};

/// `log₂ x` in units of 2^−32, short by under 2. Each square shows the next bit.
const fn log2(x: u64) -> u64 {
    let (mut log, mut mantissa, mut step) = (x.ilog2() as u64, x << x.leading_zeros(), 0);
    while step < 32 {
        let square = mantissa as u128 * mantissa as u128;
        let bit = (square >> 127) as u64;
        (log, mantissa, step) = (2 * log + bit, (square >> (63 + bit)) as u64, step + 1);
    }
    log
}

impl Radix {
    pub const DECIMAL: Self = Self::new(10);

    #[inline]
    pub fn of(base: u32) -> Option<&'static Self> {
        RADICES.get((base as usize).wrapping_sub(2))
    }

    const fn new(base: u64) -> Self {
        let word_digits = u64::MAX.ilog(base) as usize;
        let group = if base == 10 { GROUP } else { word_digits };
        // No leaf has more bits than a decimal one, whose products just fit powers of two.
        let leaf_groups = LEAF_DIGITS as u64 * log2(10) / (group as u64 * log2(base));
        assert!(leaf_groups <= LEAF_GROUPS as u64 && (base != 10 || word_digits == WORD_DIGITS));
        Self {
            base,
            word_digits,
            word_base: WordModulus::nonzero(base.pow(word_digits as u32)),
            group,
            group_base: base.pow(group as u32),
            leaf_digits: leaf_groups as usize * group,
            bits_per_digit: log2(base) + 2,
            digits_per_bit: u64::MAX / log2(base) + 1,
        }
    }

    #[inline(always)]
    pub fn is_decimal(&self) -> bool {
        self.base == 10
    }

    /// The digit 0.
    #[inline]
    pub fn zero(&self) -> u8 {
        if self.is_decimal() { b'0' } else { 0 }
    }

    /// Enough limbs for `base^digits`.
    #[inline]
    pub fn limbs_for(&self, digits: usize) -> usize {
        ((digits as u128 * u128::from(self.bits_per_digit)) >> (32 + 6)) as usize + 1
    }

    /// Enough digits for a value of `bits` bits.
    #[inline]
    pub fn digits_for(&self, bits: u64) -> u128 {
        ((u128::from(bits) * u128::from(self.digits_per_bit)) >> 32) + 1
    }

    #[inline]
    pub fn digits_at(&self, level: usize) -> usize {
        self.leaf_digits << level
    }

    /// The zero limbs that are left off the bottom of `base^digits_at(level)`.
    #[inline]
    pub fn zeros_at(&self, level: usize) -> usize {
        (self.leaf_digits * self.base.trailing_zeros() as usize / 64) << level
    }

    /// The limbs of a fraction of `digits` digits, with its guard limb.
    #[inline]
    pub fn fraction_len(&self, digits: usize) -> usize {
        self.limbs_for(digits) + 1
    }

    /// The value of up to `word_digits` digits.
    #[inline(always)]
    pub fn read_word(&self, digits: &[u8]) -> u64 {
        if self.is_decimal() {
            return read_word(digits);
        }
        // Neighbours join into pairs, fours and the eight. None outgrows its bytes.
        let (square, fourth) = (self.base.pow(2), self.base.pow(4));
        let join_eight = |x: u64| {
            let x = (x >> 8 & 0x00ff_00ff_00ff_00ff) * self.base + (x & 0x00ff_00ff_00ff_00ff);
            let x = (x >> 16 & 0x0000_ffff_0000_ffff) * square + (x & 0x0000_ffff_0000_ffff);
            (x >> 32) * fourth + (x & 0xffff_ffff)
        };
        let (head, eights) = digits.as_rchunks::<8>();
        let head = match digits.first_chunk() {
            Some(&first) => u64::from_be_bytes(first) >> 1 >> (63 - 8 * head.len()),
            None => head
                .iter()
                .fold(0, |high, &digit| high << 8 | u64::from(digit)),
        };
        let append =
            |high: u64, &eight| high * fourth * fourth + join_eight(u64::from_be_bytes(eight));
        eights.iter().fold(join_eight(head), append)
    }

    /// Fills `out` with the last of a word's `word_digits` digits.
    #[inline(always)]
    pub fn write_word(&self, out: &mut [u8], word: u64) {
        if self.is_decimal() {
            return write_word(out, word);
        }
        // The word over its base, rounded up by at most 2^−64, which is under a unit of its last digit.
        let mut fraction = self.word_base.div_step(word, 0).0 + 1;
        for _ in out.len()..self.word_digits {
            fraction = fraction.wrapping_mul(self.base);
        }
        for place in out {
            let digit;
            (fraction, digit) = mul_add(fraction, self.base, 0, 0);
            *place = digit as u8;
        }
    }

    /// Fills `out` with the digits of whole groups, the first group last.
    pub fn write_groups(&self, out: &mut [u8], groups: &[u64]) {
        if self.is_decimal() {
            return write_words(out, groups, GROUP);
        }
        for (digits, &group) in out.rchunks_mut(self.group).zip(groups) {
            self.write_word(digits, group);
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn lengths_are_enough_and_tight_in_every_radix() {
        for radix in &RADICES {
            let log = (radix.base as f64).log2() * 2f64.powi(32);
            assert!((0.0..2.001).contains(&(radix.bits_per_digit as f64 - log)));
            for digits in 1..200 {
                let bits = BigUint::from(radix.base).pow(digits as u32).bits();
                assert!(radix.limbs_for(digits) as u64 >= bits.div_ceil(64));
                assert!((1..=2).contains(&(radix.digits_for(bits) - digits as u128)));
            }
        }
    }
}
