//! Decimal text: its syntax, and between digits and words, eight digits at a time.

use crate::error::{Error, Result};
use crate::{buffer, simd};

/// The digits that are converted together.
pub const GROUP: usize = 16;
/// `10^GROUP`.
const GROUP_BASE: u64 = 10u64.pow(GROUP as u32);
/// The most digits that always fit a word.
pub const WORD_DIGITS: usize = 19;

/// The words that are converted together, each as the digits of three eights.
const BATCH: usize = 48;
const PADDED: usize = 24;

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
        let larger = |max: u8, byte: &u8| byte.wrapping_sub(b'0').max(max);
        let largest = digits.iter().fold(0, larger);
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

/// The text of a value, from its characters after at least one more `0`.
pub fn finish(negative: bool, mut digits: Vec<u8>) -> String {
    let start = leading_zeros(&digits[..digits.len() - 1]) - usize::from(negative);
    if negative {
        digits[start] = b'-';
    }
    digits.drain(..start);
    buffer::ascii(digits)
}

/// The value of up to [`WORD_DIGITS`] digits.
#[inline(always)]
pub fn read_word(digits: &[u8]) -> u64 {
    let (head, eights) = digits.as_rchunks::<8>();
    let head = match digits.first_chunk() {
        _ if head.is_empty() => 0,
        // The shift drops the digits after the head, and puts zeros before it.
        Some(&first) => join_eight(ones(first) << (64 - 8 * head.len())),
        None => head
            .iter()
            .fold(0, |value, &digit| 10 * value + u64::from(digit - b'0')),
    };
    eights.iter().fold(head, |value, &eight| {
        value * HALF_BASE + join_eight(ones(eight))
    })
}

/// Undoes [`write_words`]. The first digits may fall short of a whole word.
pub fn read_words(mut words: &mut [u64], mut digits: &[u8], width: usize) {
    let mask: [u8; PADDED] = std::array::from_fn(|place| 0xf * u8::from(place + width >= PADDED));
    simd::vectorised(
        #[inline(always)]
        || {
            while words.len() >= BATCH && digits.len() >= BATCH * width + PADDED {
                let mut ones = [[0; PADDED]; BATCH];
                for ones in &mut ones {
                    let padded = &digits[digits.len() - PADDED..];
                    for place in 0..PADDED {
                        ones[place] = padded[place] & mask[place];
                    }
                    digits = &digits[..digits.len() - width];
                }
                let mut pairs = [0; 12 * BATCH];
                for (pair, &ones) in pairs.iter_mut().zip(ones.as_flattened().as_chunks().0) {
                    *pair = u16::from_le_bytes(ones).wrapping_mul(10 << 8 | 1) >> 8;
                }
                let mut fours = [0; 6 * BATCH];
                for (four, &[high, low]) in fours.iter_mut().zip(pairs.as_chunks().0) {
                    *four = 100 * u32::from(high) + u32::from(low);
                }
                let mut eights = [0; 3 * BATCH];
                for (eight, &[high, low]) in eights.iter_mut().zip(fours.as_chunks().0) {
                    *eight = 10_000 * u64::from(high) + u64::from(low);
                }
                let batch;
                (batch, words) = std::mem::take(&mut words).split_at_mut(BATCH);
                for (word, &[top, high, low]) in batch.iter_mut().zip(eights.as_chunks().0) {
                    *word = top * GROUP_BASE + high * HALF_BASE + low;
                }
            }
        },
    );
    for (word, digits) in words.iter_mut().zip(digits.rchunks(width)) {
        *word = read_word(digits);
    }
}

/// The value of each digit, a byte each.
#[inline(always)]
fn ones(digits: [u8; 8]) -> u64 {
    u64::from_le_bytes(digits) ^ ZEROS
}

/// Joins neighbours into pairs, fours and the eight, each step in one product.
#[inline(always)]
fn join_eight(ones: u64) -> u64 {
    let pairs = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Fills `out` with the digits of a value under `10^out.len()`.
#[inline(always)]
pub fn write_word(out: &mut [u8], mut value: u64) {
    let (head, fours) = out.as_rchunks_mut::<4>();
    if let (Ok(head), Ok(fours)) = (
        <&mut [u8; 3]>::try_from(&mut *head),
        <&mut [_; 4]>::try_from(&mut *fours),
    ) {
        // A whole word's fours wait for no other, and go in one vector.
        let (high, top) = (value / HALF_BASE, value / GROUP_BASE);
        let [high, low] = [high - top * HALF_BASE, value % HALF_BASE].map(|eight| eight as u32);
        *fours = [high / 10_000, high % 10_000, low / 10_000, low % 10_000].map(write_four);
        return head.copy_from_slice(&write_four(top as u32)[1..]);
    }
    for four in fours.iter_mut().rev() {
        (*four, value) = (write_four((value % 10_000) as u32), value / 10_000);
    }
    for digit in head.iter_mut().rev() {
        (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
    }
}

/// Fills `out` with `width` digits for each word, the first word last. `width` is at most 19.
///
/// Each step is a loop of its own over a batch, so that the middle ones run in vectors.
pub fn write_words(out: &mut [u8], words: &[u64], width: usize) {
    simd::vectorised(
        #[inline(always)]
        || {
            let mut eights = [[0; 3]; BATCH];
            let mut fours = [[0; 2]; 3 * BATCH];
            let mut digits = [[0; 4]; 6 * BATCH];
            let mut end = out.len();
            for words in words.chunks(BATCH) {
                for (eights, word) in eights.iter_mut().zip(words) {
                    let (high, top) = (word / HALF_BASE, word / GROUP_BASE);
                    *eights = [top, high - top * HALF_BASE, word % HALF_BASE].map(|x| x as u32);
                }
                for (fours, eight) in fours.iter_mut().zip(eights.as_flattened()) {
                    *fours = [eight / 10_000, eight % 10_000];
                }
                for (digits, &four) in digits.iter_mut().zip(fours.as_flattened()) {
                    *digits = write_four(four);
                }
                for padded in &digits.as_flattened().as_chunks::<PADDED>().0[..words.len()] {
                    // The next word overwrites the padding.
                    match out[..end].last_chunk_mut() {
                        Some(place) => *place = *padded,
                        None => out[..end].copy_from_slice(&padded[PADDED - end..]),
                    }
                    end -= width;
                }
            }
        },
    );
}

/// Splits into pairs, then both of those into digits, side by side.
///
/// `x·5243 >> 19` is `x / 100` for x under 10^4, and `x·103 >> 10` is `x / 10` for x under 100.
#[inline(always)]
fn write_four(value: u32) -> [u8; 4] {
    let hundreds = (value * 5243) >> 19;
    let pairs = hundreds | (value - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f;
    (tens | (pairs - 10 * tens) << 8 | ZEROS as u32).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_four_digits_convert_in_every_place() {
        for width in 1..=WORD_DIGITS {
            let word =
                |four: u64| (four * 1_000_100_010_001_000 + four / 10) % 10u64.pow(width as u32);
            let words: Vec<u64> = (0..10_000).map(word).collect();
            let (mut all, mut one) = (vec![0; words.len() * width], vec![0; width]);
            write_words(&mut all, &words, width);
            let mut read = vec![1; words.len()];
            read_words(&mut read, &all, width);
            assert!(read == words);
            for (digits, &word) in all.rchunks(width).zip(&words) {
                write_word(&mut one, word);
                assert_eq!(digits, format!("{word:0width$}").as_bytes());
                assert_eq!((&one[..], read_word(digits)), (digits, word));
            }
        }
    }
}
