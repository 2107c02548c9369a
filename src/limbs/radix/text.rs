//! Decimal text: its syntax, and between digits and words, eight digits at a time.

use crate::error::{Error, Result};

/// The digits that are converted together.
pub const GROUP: usize = 16;
/// `10^GROUP`.
pub const GROUP_BASE: u64 = 10u64.pow(GROUP as u32);
/// The most digits that always fit a word.
pub const WORD_DIGITS: usize = 19;

const HALF_BASE: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Text of the form `[+-]?[0-9]+`.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    /// Never set for zero.
    pub negative: bool,
    /// Without leading zeros, so zero has none.
    pub digits: &'a [u8],
}

impl<'a> Numeral<'a> {
    #[inline]
    pub fn parse(text: &'a str) -> Result<Self> {
        let digits = match text.as_bytes() {
            [b'+' | b'-', digits @ ..] | digits => digits,
        };
        if digits.is_empty() {
            return Err(Error::NoDigits);
        }
        // With no early exit, the loop runs in vectors.
        let largest = digits
            .iter()
            .fold(0, |max, byte| byte.wrapping_sub(b'0').max(max));
        if largest > 9 {
            return Err(first_invalid(text, text.len() - digits.len()));
        }
        let digits = &digits[leading_zeros(digits)..];
        Ok(Self {
            negative: text.starts_with('-') && !digits.is_empty(),
            digits,
        })
    }
}

#[cold]
fn first_invalid(text: &str, start: usize) -> Error {
    let mut characters = text.char_indices().skip(start);
    let found = characters.find(|(_, character)| !character.is_ascii_digit());
    let (position, character) = found.expect("some byte is no digit");
    Error::InvalidDigit {
        position,
        character,
    }
}

#[inline]
fn leading_zeros(digits: &[u8]) -> usize {
    digits.iter().take_while(|&&digit| digit == b'0').count()
}

/// The text of a value that is not zero, from digits that begin with at least one `0`.
pub fn finish(negative: bool, mut digits: Vec<u8>) -> String {
    let start = leading_zeros(&digits) - usize::from(negative);
    if negative {
        digits[start] = b'-';
    }
    digits.drain(..start);
    String::from_utf8(digits).expect("digits are ASCII")
}

/// The value of up to [`WORD_DIGITS`] digits.
#[inline(always)]
pub fn read_word(digits: &[u8]) -> u64 {
    let (head, eights) = digits.as_rchunks::<8>();
    let head = head
        .iter()
        .fold(0, |value, &digit| 10 * value + u64::from(digit - b'0'));
    eights
        .iter()
        .fold(head, |value, &eight| value * HALF_BASE + read_eight(eight))
}

/// Joins neighbours into pairs, fours and the eight, each step in one product.
#[inline(always)]
fn read_eight(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) ^ ZEROS;
    let pairs = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Fills `out` with the digits of a value under `10^out.len()`.
#[inline(always)]
pub fn write_word(out: &mut [u8], mut value: u64) {
    let (head, eights) = out.as_rchunks_mut::<8>();
    for eight in eights.iter_mut().rev() {
        (*eight, value) = (write_eight(value % HALF_BASE), value / HALF_BASE);
    }
    for digit in head.iter_mut().rev() {
        (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
    }
}

/// Splits into fours, pairs and digits, side by side in one word.
///
/// `x·5243 >> 19` is `x / 100` for x under 10^4, and `x·103 >> 10` is `x / 10` for x under 100.
#[inline(always)]
fn write_eight(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = (fours * 5243) >> 19 & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (pairs - 10 * tens) << 8 | ZEROS).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_four_digits_convert_in_either_half() {
        for four in 0..10_000 {
            for value in [four * 10_000 + 9999, 99_990_000 + four, four * 10_001] {
                let digits = write_eight(value);
                assert_eq!(digits, format!("{value:08}").as_bytes());
                assert_eq!(read_eight(digits), value);
            }
        }
    }
}
