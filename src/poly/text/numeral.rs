//! One number, in any of its spellings: `-12`, `3_000`, `0xBB8`, `1.5e+03`.

use num_bigint::BigInt;

use super::fault::{self, Cause, at_most};
use crate::error::Result;
use crate::{bigint, buffer};

/// Plus, and each character that is typed or typeset for a minus.
pub const SIGNS: [char; 4] = ['+', '-', '−', '–'];

/// A number as it was written. Its digits may still hold `_` and `bc`'s line breaks.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    /// All of it.
    pub text: &'a str,
    negative: bool,
    radix: u32,
    whole: &'a str,
    fraction: &'a str,
    /// The signed power of ten, or nothing.
    pub(super) exponent: &'a str,
}

impl<'a> Numeral<'a> {
    /// The numeral that `text` begins with, if any.
    pub fn scan(text: &'a str) -> Option<Self> {
        let (negative, rest) = split_sign(text);
        let (radix, rest) = match rest.as_bytes() {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (16, &rest[2..]),
            _ => (10, rest),
        };
        let (whole, rest) = split_digits(rest, radix);
        let (fraction, mut rest) = match rest.strip_prefix('.') {
            Some(rest) if radix == 10 && !rest.starts_with('.') => split_digits(rest, 10),
            _ => ("", rest),
        };
        // An `e` without digits is left, as it may be a variable.
        let mut exponent = "";
        if let Some(signed) = rest.strip_prefix(['e', 'E']) {
            let digits = split_sign(signed).1;
            let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            if after.len() < digits.len() {
                (exponent, rest) = signed.split_at(signed.len() - after.len());
            }
        }
        (whole.len() + fraction.len() > 0).then(|| Self {
            text: &text[..text.len() - rest.len()],
            negative,
            radix,
            whole,
            fraction,
            exponent,
        })
    }

    /// As [`scan`](Self::scan), where spaces may part a sign from the digits.
    pub fn scan_apart(text: &'a str) -> Option<Self> {
        let (negative, rest) = split_sign(text);
        let rest = rest.trim_start_matches(' ');
        let mut numeral = Self::scan(rest).filter(|_| !rest.starts_with(SIGNS))?;
        numeral.text = &text[..text.len() - rest.len() + numeral.text.len()];
        numeral.negative = negative;
        Some(numeral)
    }

    fn digits(&self) -> impl DoubleEndedIterator<Item = u8> + use<'a> {
        let bytes = self.whole.bytes().chain(self.fraction.bytes());
        bytes.filter(u8::is_ascii_hexdigit)
    }

    /// The power of ten as written, held within 2^32.
    fn power(&self) -> i64 {
        let (negative, digits) = split_sign(self.exponent);
        let power = digits
            .parse()
            .unwrap_or(u32::MAX * u32::from(!digits.is_empty()));
        i64::from(power) * if negative { -1 } else { 1 }
    }

    /// The power of ten that the last digit stands for.
    fn scale(&self) -> i64 {
        self.power() - self.fraction.bytes().filter(u8::is_ascii_digit).count() as i64
    }

    /// Whether its point could group digits, as in `1.000`.
    pub fn could_be_grouped(&self) -> bool {
        let can_lead_group =
            matches!(self.whole.as_bytes(), [b'1'..=b'9', rest @ ..] if rest.len() < 3);
        can_lead_group && self.fraction.len() == 3 && self.exponent.is_empty()
    }

    /// Checks that it is an integer, with no power of ten past `limit`.
    pub fn check_integer(&self, limit: u32) -> fault::Result<'a, ()> {
        at_most(self.power() as f64, limit.into(), "as an exponent")
            .map_err(|error| Cause::Refused(error).at(split_sign(self.exponent).1))?;
        let mut decimals = self.digits().rev().zip(self.scale()..0);
        if decimals.any(|(digit, _)| digit != b'0') {
            return Err(Cause::NotInteger.at(self.text));
        }
        Ok(())
    }

    /// Its text, if that looks rounded: by a spreadsheet like 1.23457E+15, or to an `f64`.
    pub fn if_rounded(&self) -> Option<&'a str> {
        let is_cut = self.fraction.len() > 1 && self.scale() > 0;
        let is_long = self.whole.len() + self.fraction.len() > 15 && self.bits() > 53.0;
        (is_cut || is_long && !self.fraction.is_empty()).then_some(self.text)
    }

    /// A bound on the bits of its integer.
    pub fn bits(&self) -> f64 {
        (self.whole.len() as i64 + self.power()).max(0) as f64 * f64::from(self.radix).log2()
    }

    /// The sign and the digits of a checked integer, with up to `zeros` of those that it implies.
    fn spell(&self, zeros: i64) -> Result<String> {
        let added = self.scale().clamp(0, zeros) as usize;
        let mut text = buffer::reserved(self.text.len() + added + 2)?;
        text.extend(self.negative.then_some(b'-'));
        let start = text.len();
        if self.fraction.is_empty() && self.whole.bytes().all(|byte| byte.is_ascii_digit()) {
            text.extend_from_slice(self.whole.as_bytes());
        } else {
            text.extend(self.digits());
        }
        let len = (text.len() as i64 + self.scale().min(zeros)).max(start as i64) as usize;
        text.truncate(len);
        text.resize(len.max(start + 1), b'0');
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }

    /// The value of a checked integer.
    pub fn to_integer(&self) -> Result<BigInt> {
        let digits = self.spell(0)?;
        let value = match self.radix {
            10 => bigint::from_decimal(&digits)?,
            radix => {
                // It copies the digits, and then packs them.
                buffer::check_headroom(2 * digits.len() as u128)?;
                BigInt::parse_bytes(digits.as_bytes(), radix).expect("they are its digits")
            }
        };
        Ok(match u64::try_from(self.scale()) {
            Ok(zeros @ 1..) if value != BigInt::ZERO => {
                bigint::try_mul(&value, &bigint::pow(&10.into(), zeros)?)?
            }
            _ => value,
        })
    }

    /// The same as `-?[0-9]+`. Decimal digits never pass through binary.
    pub fn to_decimal(&self) -> Result<String> {
        match self.radix {
            10 => self.spell(i64::MAX),
            _ => bigint::try_to_decimal(&self.to_integer()?),
        }
    }

    /// The nearest `f64`, if that is finite.
    pub fn to_real(&self) -> Option<f64> {
        let value: f64 = match self.text.parse() {
            Ok(value) => value,
            Err(_) if self.radix == 16 => self.to_decimal().ok()?.parse().ok()?,
            Err(_) => {
                let sign = if self.negative { "-" } else { "" };
                let digits: String = self.digits().map(char::from).collect();
                format!("{sign}{digits}e{}", self.scale()).parse().ok()?
            }
        };
        value.is_finite().then_some(value)
    }
}

/// The value and the length of the usual numeral, which is a few digits and nothing else.
#[inline]
pub fn plain_word(text: &str) -> Option<(u64, usize)> {
    let (mut word, mut len) = (0u64, 0);
    for digit in text.bytes().take_while(u8::is_ascii_digit) {
        word = word.checked_mul(10)?.checked_add((digit - b'0').into())?;
        len += 1;
    }
    match text.as_bytes().split_at(len) {
        ([], _) | (b"0", [b'x' | b'X', ..]) | (_, [b'.' | b'_' | b'\\' | b'e' | b'E', ..]) => None,
        _ => Some((word, len)),
    }
}

/// Whether `text` begins with a minus, and what follows any sign.
pub fn split_sign(text: &str) -> (bool, &str) {
    let rest = text.strip_prefix(SIGNS);
    (
        rest.is_some() && !text.starts_with('+'),
        rest.unwrap_or(text),
    )
}

/// Splits digits off, with any `_` or backslashed line break that stands between two of them.
fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    let is_digit = |byte: &u8| byte.is_ascii_digit() || radix == 16 && byte.is_ascii_hexdigit();
    let (bytes, mut len) = (text.as_bytes(), 0);
    while bytes.get(len).is_some_and(is_digit) {
        let digits = bytes[len..].iter().take_while(|byte| is_digit(byte));
        len += digits.count();
        len += match &bytes[len..] {
            [b'_', next, ..] if is_digit(next) => 1,
            [b'\\', b'\n' | b'\r', next, ..] if is_digit(next) => 2,
            [b'\\', b'\r', b'\n', next, ..] if is_digit(next) => 3,
            _ => 0,
        };
    }
    text.split_at(len)
}
