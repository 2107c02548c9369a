//! Integers as decimal digits, eight at a step.
//!
//! Each step writes all eight bytes and then cuts the text back. A copy of varying length, as
//! `itoa` and `write!` need, would cost more than the product that is being printed.

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;

const EIGHT_DIGITS: u64 = 100_000_000;

/// A type that a result comes in.
pub trait Integer: num_traits::Zero + Sync {
    /// Appends the sign and the digits.
    fn append_to(&self, text: &mut Vec<u8>);
}

impl Integer for u32 {
    #[inline(always)]
    fn append_to(&self, text: &mut Vec<u8>) {
        append(text, (*self).into());
    }
}

impl Integer for u64 {
    #[inline(always)]
    fn append_to(&self, text: &mut Vec<u8>) {
        append(text, *self);
    }
}

impl Integer for i64 {
    #[inline(always)]
    fn append_to(&self, text: &mut Vec<u8>) {
        append_minus_if(text, *self < 0);
        append(text, self.unsigned_abs());
    }
}

impl Integer for i128 {
    fn append_to(&self, text: &mut Vec<u8>) {
        append_minus_if(text, *self < 0);
        append_wide(text, self.unsigned_abs());
    }
}

impl Integer for exact_ntt::Int {
    fn append_to(&self, text: &mut Vec<u8>) {
        text.extend_from_slice(self.to_string().as_bytes());
    }
}

impl Integer for BigInt {
    fn append_to(&self, text: &mut Vec<u8>) {
        match i128::try_from(self) {
            Ok(narrow) => narrow.append_to(text),
            Err(_) => text.extend_from_slice(bigint::to_decimal(self).as_bytes()),
        }
    }
}

/// Appends a minus sign or nothing, with no branch to mispredict.
#[inline(always)]
fn append_minus_if(text: &mut Vec<u8>, negative: bool) {
    text.push(b'-');
    text.truncate(text.len() - usize::from(!negative));
}

/// Appends the digits of `value`.
#[inline(always)]
fn append(text: &mut Vec<u8>, value: u64) {
    let (high, low) = (value / EIGHT_DIGITS, value % EIGHT_DIGITS);
    if high == 0 {
        return append_top(text, low);
    } else if high < EIGHT_DIGITS {
        append_top(text, high);
    } else {
        append_top(text, high / EIGHT_DIGITS);
        append_group(text, spread(high % EIGHT_DIGITS));
    }
    append_group(text, spread(low));
}

/// Appends the digits of a double word.
fn append_wide(text: &mut Vec<u8>, value: u128) {
    if let Ok(word) = u64::try_from(value) {
        return append(text, word);
    }
    let sixteen_digits = u128::from(EIGHT_DIGITS * EIGHT_DIGITS);
    let low = (value % sixteen_digits) as u64;
    append_wide(text, value / sixteen_digits);
    append_group(text, spread(low / EIGHT_DIGITS));
    append_group(text, spread(low % EIGHT_DIGITS));
}

/// Appends a value below 10^8 without its leading zeros.
#[inline(always)]
fn append_top(text: &mut Vec<u8>, value: u64) {
    let digits = spread(value);
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    append_group(text, digits >> (8 * zeros));
    text.truncate(text.len() - zeros as usize);
}

#[inline(always)]
fn append_group(text: &mut Vec<u8>, digits: u64) {
    text.extend_from_slice(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
}

/// The digits of a value below 10^8, one a byte, the first in the lowest.
///
/// It halves every field at once. `x * 10486 >> 20` is `x / 100` below 10^4, and
/// `x * 103 >> 10` is `x / 10` below 100.
#[inline(always)]
fn spread(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    high | ((twos - 10 * high) << 8)
}
