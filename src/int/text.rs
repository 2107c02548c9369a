//! To and from text, and lists of digits, in any radix.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError, Sign};
use num_traits::Num;

use super::storage::Int;
use crate::buffer;
use crate::error::{Error, Result, or_abort};
use crate::limbs::radix::text::{Numeral, WORD_DIGITS, finish, read_word};
use crate::limbs::radix::{self, Radix};
use crate::limbs::scratch::Scratch;

/// The largest radix of text, and of a list of digits.
const TEXT: u32 = 36;
const LIST: u32 = 256;

fn checked(radix: u32, largest: u32) -> Result<&'static Radix> {
    let found = Radix::of(radix).filter(|_| radix <= largest);
    found.ok_or(Error::InvalidRadix { radix, largest })
}

/// A character's value as a digit, which is 36 or more if it is none.
#[inline(always)]
fn value_of(character: u8) -> u8 {
    let letter = (character | 0x20).wrapping_sub(b'a').saturating_add(10);
    if character.is_ascii_digit() {
        character - b'0'
    } else {
        letter
    }
}

/// The digits and `_` that follow the sign.
fn unsigned(text: &[u8]) -> &[u8] {
    match text {
        [b'+' | b'-', digits @ ..] | digits => digits,
    }
}

impl Int {
    /// The value of text that has been checked.
    #[inline]
    pub(crate) fn from_numeral(Numeral { negative, digits }: Numeral<'_>) -> Result<Self> {
        match digits.len() <= WORD_DIGITS {
            true => Ok(Self::small(negative, read_word(digits).into())),
            false => Self::from_digits(negative, digits, &Radix::DECIMAL),
        }
    }

    fn from_digits(negative: bool, digits: &[u8], radix: &Radix) -> Result<Self> {
        Self::written(negative, radix.limbs_for(digits.len()), |out| {
            radix::read(out, digits, radix)
        })
    }

    /// The value of digits, the highest first, unless one is too large.
    fn from_values(
        negative: bool,
        values: impl Iterator<Item = u8>,
        most: usize,
        radix: &Radix,
    ) -> Result<Option<Self>> {
        let (mut scratch, mut len, mut largest) = (Scratch::new(), 0, 0);
        let digits: &mut [u8] = buffer::cast_mut(scratch.limbs(most.div_ceil(8))?);
        for (digit, value) in digits.iter_mut().zip(values) {
            (*digit, len, largest) = (
                value.wrapping_add(radix.zero()),
                len + 1,
                value.max(largest),
            );
        }
        let read = || Self::from_digits(negative, &digits[..len], radix);
        (u64::from(largest) < radix.base).then(read).transpose()
    }

    /// The value of a sign, if any, and digits in either case. `_` may follow any digit.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 36. [`try_parse_bytes`](Self::try_parse_bytes) does not.
    #[track_caller]
    pub fn parse_bytes(text: &[u8], radix: u32) -> Option<Self> {
        match Self::try_parse_bytes(text, radix) {
            // `BigInt` looks at the radix only for text.
            Err(_) if str::from_utf8(text).is_err() => None,
            parsed => or_abort(parsed),
        }
    }

    /// As [`parse_bytes`](Self::parse_bytes).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::Int;
    /// assert_eq!(Int::try_parse_bytes(b"-1_Zz", 36)?, Some(Int::from(-2591)));
    /// assert_eq!(Int::try_parse_bytes(b"12", 2)?, None);
    /// assert!(Int::try_parse_bytes(b"12", 37).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_parse_bytes(text: &[u8], radix: u32) -> Result<Option<Self>> {
        let (radix, digits) = (checked(radix, TEXT)?, unsigned(text));
        let (negative, characters) = (text.starts_with(b"-"), digits.iter().copied());
        if matches!(digits, [] | [b'_', ..]) {
            Ok(None)
        } else if digits.contains(&b'_') {
            let values = characters
                .filter(|&character| character != b'_')
                .map(value_of);
            Self::from_values(negative, values, digits.len(), radix)
        } else {
            Self::from_values(negative, characters.map(value_of), digits.len(), radix)
        }
    }

    /// The text in this radix, in lower case.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 36. [`try_to_str_radix`](Self::try_to_str_radix) does not.
    #[track_caller]
    pub fn to_str_radix(&self, radix: u32) -> String {
        or_abort(self.try_to_str_radix(radix))
    }

    /// As [`to_str_radix`](Self::to_str_radix).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`] or [`Error::OutOfMemory`].
    pub fn try_to_str_radix(&self, radix: u32) -> Result<String> {
        let radix = checked(radix, TEXT)?;
        let mut digits = radix::print(self.limbs(), radix)?;
        if !radix.is_decimal() {
            for digit in &mut digits {
                *digit = digit.wrapping_add(if *digit < 10 { b'0' } else { b'a' - 10 });
            }
        }
        Ok(finish(self.is_minus(), digits))
    }

    /// The value with this sign and these digits, most significant first, unless one is too large.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 256. [`try_from_radix_be`](Self::try_from_radix_be) does not.
    #[track_caller]
    pub fn from_radix_be(sign: Sign, digits: &[u8], radix: u32) -> Option<Self> {
        or_abort(Self::try_from_radix_be(sign, digits, radix))
    }

    /// As [`from_radix_be`](Self::from_radix_be).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`] or [`Error::OutOfMemory`].
    pub fn try_from_radix_be(sign: Sign, digits: &[u8], radix: u32) -> Result<Option<Self>> {
        let size = Self::from_values(
            false,
            digits.iter().copied(),
            digits.len(),
            checked(radix, LIST)?,
        )?;
        Ok(size.map(|size| size.with_sign(sign)))
    }

    /// As [`from_radix_be`](Self::from_radix_be), least significant first. It panics as that does.
    #[track_caller]
    pub fn from_radix_le(sign: Sign, digits: &[u8], radix: u32) -> Option<Self> {
        Self::from_radix_be(sign, &Vec::from_iter(digits.iter().rev().copied()), radix)
    }

    /// The sign, and the digits of the magnitude, most significant first. Zero has one.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 256. [`try_to_radix_be`](Self::try_to_radix_be) does not.
    #[track_caller]
    pub fn to_radix_be(&self, radix: u32) -> (Sign, Vec<u8>) {
        // `BigInt` does not look at the radix for zero.
        or_abort(self.try_to_radix_be(if self.len() == 0 { 2 } else { radix }))
    }

    /// As [`to_radix_be`](Self::to_radix_be).
    ///
    /// # Errors
    /// [`Error::InvalidRadix`] or [`Error::OutOfMemory`].
    pub fn try_to_radix_be(&self, radix: u32) -> Result<(Sign, Vec<u8>)> {
        let radix = checked(radix, LIST)?;
        let mut digits = radix::print(self.limbs(), radix)?;
        digits.iter_mut().for_each(|digit| *digit -= radix.zero());
        let first = digits.iter().position(|&digit| digit != 0);
        digits.drain(..first.unwrap_or(digits.len() - 1));
        Ok((self.sign(), digits))
    }

    /// As [`to_radix_be`](Self::to_radix_be), least significant first. It panics as that does.
    #[track_caller]
    pub fn to_radix_le(&self, radix: u32) -> (Sign, Vec<u8>) {
        let (sign, mut digits) = self.to_radix_be(radix);
        digits.reverse();
        (sign, digits)
    }
}

/// It panics unless the radix is from 2 to 36, as [`Int::parse_bytes`] does.
impl Num for Int {
    type FromStrRadixErr = ParseBigIntError;

    #[track_caller]
    fn from_str_radix(text: &str, radix: u32) -> std::result::Result<Self, ParseBigIntError> {
        if let Some(Ok(numeral)) = (radix == 10).then(|| Numeral::parse(text)) {
            return Ok(or_abort(Self::from_numeral(numeral)));
        }
        // Only `num-bigint` can make its error. It finds the same fault before any arithmetic.
        let refusal = || BigInt::from_str_radix(text, radix).map(Self::from);
        Self::parse_bytes(text.as_bytes(), radix).map_or_else(refusal, Ok)
    }
}

impl FromStr for Int {
    type Err = ParseBigIntError;

    fn from_str(text: &str) -> std::result::Result<Self, ParseBigIntError> {
        Self::from_str_radix(text, 10)
    }
}

impl Int {
    fn pad(&self, f: &mut fmt::Formatter<'_>, prefix: &str, text: &str) -> fmt::Result {
        f.pad_integral(
            !self.is_minus(),
            prefix,
            &text[usize::from(self.is_minus())..],
        )
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_i128() {
            Some(small) => fmt::Display::fmt(&small, f),
            None => self.pad(f, "", &self.to_str_radix(10)),
        }
    }
}

macro_rules! formats {
    ($($format:ident: |$x:ident, $f:ident| $text:expr;)*) => {$(
        impl fmt::$format for Int {
            fn fmt(&self, $f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $x = self;
                $text
            }
        }
    )*};
}
formats! {
    Debug: |x, f| fmt::Display::fmt(x, f);
    Binary: |x, f| x.pad(f, "0b", &x.to_str_radix(2));
    Octal: |x, f| x.pad(f, "0o", &x.to_str_radix(8));
    LowerHex: |x, f| x.pad(f, "0x", &x.to_str_radix(16));
    UpperHex: |x, f| x.pad(f, "0x", &x.to_str_radix(16).to_ascii_uppercase());
}
