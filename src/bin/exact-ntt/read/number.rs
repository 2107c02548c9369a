//! One number, in any of its spellings.

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;

use super::cursor::Cursor;
use super::refusal::{Cause, Result, excerpt, line_and_column, reserve};

/// A number as it was written. Its digits may still hold `_` and `bc`'s line breaks.
#[derive(Clone, Copy)]
pub struct Number<'a> {
    start: usize,
    text: &'a [u8],
    pub negative: bool,
    pub radix: u32,
    pub whole: &'a [u8],
    fraction: Option<&'a [u8]>,
    pub exponent: Option<i64>,
}

/// A number that is known to be an integer: its first `kept` digits, and then `zeros` zeros.
#[derive(Clone, Copy)]
pub struct Integer<'a> {
    number: Number<'a>,
    kept: usize,
    zeros: usize,
}

impl<'a> Number<'a> {
    /// Reads a sign, and `0x` with its digits or a decimal number.
    pub fn scan(cursor: &mut Cursor<'a>) -> Result<Self> {
        let start = cursor.at;
        let negative = cursor.eat_sign() == Some(true);
        let is_hex = matches!(cursor.rest(), [b'0', b'x' | b'X', d, ..] if d.is_ascii_hexdigit());
        let (prefix, radix) = if is_hex { (2, 16) } else { (0, 10) };
        cursor.at += prefix;
        let whole = digit_run(cursor, radix);
        let has_point = match cursor.rest() {
            [b'.', b'0'..=b'9', ..] => !is_hex,
            [b'.', b'.', ..] => false,
            [b'.', ..] => !is_hex && !whole.is_empty(),
            _ => false,
        };
        if whole.is_empty() && !has_point {
            return Err(cursor.unexpected("a number"));
        }
        let fraction = (has_point && cursor.eat(".")).then(|| digit_run(cursor, 10));
        let exponent = power_of_ten(cursor)?;
        let text = cursor.since(start);
        Ok(Self {
            start,
            text,
            negative,
            radix,
            whole,
            fraction,
            exponent,
        })
    }

    /// Whether it has neither a point nor an exponent.
    pub fn is_plain(&self) -> bool {
        self.fraction.is_none() && self.exponent.is_none()
    }

    fn digits(&self) -> impl Iterator<Item = u8> + use<'a> {
        let bytes = self.whole.iter().chain(self.fraction.unwrap_or_default());
        bytes.copied().filter(u8::is_ascii_hexdigit)
    }

    /// The power of ten that the last digit stands for.
    fn scale(&self) -> i64 {
        self.exponent.unwrap_or(0) - count_digits(self.fraction.unwrap_or_default()) as i64
    }

    /// Checks that the number is an integer, and that its point cannot be digit grouping.
    pub fn integer(self) -> Result<Integer<'a>> {
        let is_group = matches!(self.whole, [b'1'..=b'9', rest @ ..] if rest.len() < 3);
        if is_group && self.exponent.is_none() && self.fraction.is_some_and(|f| f.len() == 3) {
            return Err(Cause::PointOrGrouping(excerpt(self.text)).at(self.start));
        }
        let count = count_digits(self.whole) + count_digits(self.fraction.unwrap_or_default());
        let scale = self.scale();
        let kept = count.saturating_sub((-scale).max(0) as usize);
        if kept < count && self.digits().skip(kept).any(|digit| digit != b'0') {
            return Err(Cause::NotInteger(excerpt(self.text)).at(self.start));
        }
        let zeros = scale.max(0) as usize;
        Ok(Integer {
            number: self,
            kept,
            zeros,
        })
    }

    /// The nearest `f64`.
    pub fn real(&self) -> Result<f64> {
        let as_written = str::from_utf8(self.text).ok().and_then(|t| t.parse().ok());
        let value: Option<f64> = match as_written {
            Some(value) => Some(value),
            None if self.radix == 16 => self.integer()?.decimal()?.parse().ok(),
            None => {
                let sign = if self.negative { "-" } else { "" };
                let digits: String = self.digits().map(char::from).collect();
                format!("{sign}{digits}e{}", self.scale()).parse().ok()
            }
        };
        let finite = value.filter(|value| value.is_finite());
        finite.ok_or_else(|| Cause::NotFinite(format!("`{}`", excerpt(self.text))).at(self.start))
    }
}

impl Integer<'_> {
    /// Notes the first number that looks as if a spreadsheet had rounded it, like 1.23457E+15.
    pub fn note_if_rounded(&self, cursor: &mut Cursor) {
        const NOTE: &str = "is read exactly as written; it may have been rounded when it was saved";
        let is_short = self.zeros > 0 && self.number.fraction.is_some_and(|f| f.len() > 1);
        if is_short && !cursor.notes.iter().any(|note| note.ends_with(NOTE)) {
            let (line, _) = line_and_column(cursor.text, self.number.start);
            let term = excerpt(self.number.text);
            cursor.notes.push(format!("`{term}` on line {line} {NOTE}"));
        }
    }

    /// The value, if it fits.
    pub fn narrow<T: TryFrom<i128>>(&self) -> Option<T> {
        let radix = self.number.radix;
        let mut value = 0i128;
        for digit in self.number.digits().take(self.kept) {
            // Below 2^123 there is room for one more digit of either radix.
            if value >> 123 != 0 {
                return None;
            }
            value = value * i128::from(radix) + i128::from(char::from(digit).to_digit(radix)?);
        }
        if value != 0 && self.zeros > 0 {
            value = value.checked_mul(10i128.checked_pow(self.zeros as u32)?)?;
        }
        T::try_from(if self.number.negative { -value } else { value }).ok()
    }

    /// The value.
    pub fn big(&self) -> Result<BigInt> {
        if let Some(value) = self.narrow::<i128>() {
            return Ok(value.into());
        }
        let digits = self.spell(0)?;
        let value = match self.number.radix {
            10 => bigint::from_decimal(&digits)?,
            radix => BigInt::parse_bytes(digits.as_bytes(), radix).expect("they are its digits"),
        };
        if self.zeros == 0 {
            return Ok(value);
        }
        let scale = bigint::pow(&BigInt::from(10), self.zeros as u64)?;
        Ok(bigint::mul(&value, &scale))
    }

    /// The value as `-?[0-9]+`.
    pub fn decimal(&self) -> Result<String> {
        match self.number.radix {
            10 => self.spell(self.zeros),
            _ => Ok(bigint::to_decimal(&self.big()?)),
        }
    }

    /// The sign, the kept digits in their own radix, and so many zeros.
    fn spell(&self, zeros: usize) -> Result<String> {
        let mut text = Vec::new();
        reserve(&mut text, self.kept + zeros + 2)?;
        text.extend(self.number.negative.then_some(b'-'));
        if self.number.is_plain() && self.kept == self.number.whole.len() {
            text.extend_from_slice(self.number.whole);
        } else {
            text.extend(self.number.digits().take(self.kept));
        }
        text.resize(text.len() + zeros + usize::from(self.kept == 0), b'0');
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }
}

/// Reads digits, with any `_` or backslashed line break that stands between two of them.
pub fn digit_run<'a>(cursor: &mut Cursor<'a>, radix: u32) -> &'a [u8] {
    let is_digit = |byte: u8| byte.is_ascii_digit() || radix == 16 && byte.is_ascii_hexdigit();
    let start = cursor.at;
    while !cursor.eat_while(is_digit).is_empty() {
        cursor.at += match *cursor.rest() {
            [b'_', next, ..] if is_digit(next) => 1,
            [b'\\', b'\n' | b'\r', next, ..] if is_digit(next) => 2,
            [b'\\', b'\r', b'\n', next, ..] if is_digit(next) => 3,
            _ => 0,
        };
    }
    cursor.since(start)
}

/// The digits in a [`digit_run`].
pub fn count_digits(run: &[u8]) -> usize {
    run.iter().filter(|byte| byte.is_ascii_hexdigit()).count()
}

/// Reads the `e+03` of a number. An `e` without digits is left, as it may be a variable.
fn power_of_ten(cursor: &mut Cursor) -> Result<Option<i64>> {
    let before = cursor.at;
    if cursor.eat_if(|c| matches!(c, 'e' | 'E')).is_some() {
        let sign = if cursor.eat_sign() == Some(true) {
            -1
        } else {
            1
        };
        if let Some(exponent) = cursor.eat_exponent()? {
            return Ok(Some(sign * i64::from(exponent)));
        }
    }
    cursor.at = before;
    Ok(None)
}
