//! Polynomials as text, both ways.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::Zero;

use super::{ModPoly, Poly};
use crate::error::{Error, Result};
use crate::modular::Word;
use crate::{bigint, buffer};

/// The largest exponent in text. A few characters could otherwise ask for any amount of memory.
const MAX_EXPONENT: u64 = 100_000_000;
const DIGITS: &str = "0123456789";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Writes terms that are not zero, from their degrees and their signed decimal coefficients.
fn write_terms(f: &mut Formatter<'_>, terms: impl Iterator<Item = (usize, String)>) -> fmt::Result {
    let mut is_first = true;
    for (degree, coefficient) in terms {
        let (sign, magnitude) = match coefficient.strip_prefix('-') {
            Some(magnitude) => (if is_first { "-" } else { " - " }, magnitude),
            None => (if is_first { "" } else { " + " }, &*coefficient),
        };
        is_first = false;
        f.write_str(sign)?;
        if degree == 0 || magnitude != "1" {
            f.write_str(magnitude)?;
        }
        match degree {
            0 => {}
            1 => f.write_str("x")?,
            _ => write!(f, "x^{degree}")?,
        }
    }
    f.write_str(if is_first { "0" } else { "" })
}

/// From the highest degree down, as in `2x^3 + x^2 - 6x - 3`.
impl Display for Poly {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev();
        let terms = terms.filter(|(_, term)| !term.is_zero());
        write_terms(f, terms.map(|(k, term)| (k, bigint::to_decimal(term))))
    }
}

/// From the highest degree down, as in `2x^3 + x^2 + 4`, without the modulus.
impl<W: Word> Display for ModPoly<W> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev();
        let terms = terms.filter(|&(_, &term)| term != W::default());
        write_terms(f, terms.map(|(k, term)| (k, term.to_string())))
    }
}

/// Reads a sum of terms such as `3x^2`, `2*t**5` or `X²`, in any order and in any one letter.
///
/// Terms of equal degree add up. The cost is quasi-linear in the text, plus the degree.
/// What looks like a power of ten, as `2e-3` does, is refused; `2e - 3` is a polynomial in e.
///
/// # Errors
/// [`InvalidPolynomial`](Error::InvalidPolynomial), [`TooLarge`](Error::TooLarge) for an exponent
/// past 10^8, or [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// # use exact_ntt::poly::Poly;
/// assert_eq!("1 - 2*t + 3000*t**2".parse(), Ok(Poly::new([1, -2, 3000])));
/// assert!("x + y".parse::<Poly>().is_err());
/// ```
impl FromStr for Poly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // The first reading checks all of the text, before anything is allocated.
        let mut len = 0;
        Reader::for_each_term(text, |term| {
            if term.digits.bytes().any(|digit| digit != b'0') {
                len = len.max(term.degree + 1);
            }
            Ok(())
        })?;
        let mut coefficients = buffer::filled(buffer::checked_len(len as u128)?, BigInt::ZERO)?;
        // A sum that moves one way carries through each limb seldom. One that swings could cross all
        // of its limbs for every term.
        for negative in [false, true] {
            Reader::for_each_term(text, |term| {
                if term.negative == negative
                    && let Some(sum) = coefficients.get_mut(term.degree)
                {
                    let magnitude: BigInt = bigint::from_decimal(term.digits)?;
                    *sum += if negative { -magnitude } else { magnitude };
                }
                Ok(())
            })?;
        }
        Ok(Self::trimmed(coefficients))
    }
}

/// Whether `text` starts as the end of `1e+06` does. Without a sign, that is no polynomial anyway.
fn starts_with_power_of_ten(text: &str) -> bool {
    text.strip_prefix(['e', 'E'])
        .and_then(|rest| rest.strip_prefix(['+', '-', '−']))
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// A letter that is no numeral, and is neither raised nor lowered: `2ⁿ` is not `2n`.
fn is_variable(letter: char) -> bool {
    let is_small = matches!(
        letter,
        'ª' | 'º' | 'ʰ'..='ˮ' | 'ᴬ'..='ᵪ' | 'ᵸ' | 'ᶛ'..='ᶿ' | 'ⁱ'..='ₜ' | 'ⱼ' | 'ⱽ'
    );
    letter.is_alphabetic() && !letter.is_numeric() && !is_small
}

struct Term<'a> {
    negative: bool,
    digits: &'a str,
    degree: usize,
}

struct Reader<'a> {
    len: usize,
    /// What is left to read. It starts with no blank.
    rest: &'a str,
    variable: Option<char>,
}

impl<'a> Reader<'a> {
    fn for_each_term(text: &'a str, mut visit: impl FnMut(Term<'a>) -> Result<()>) -> Result<()> {
        let mut reader = Self {
            len: text.len(),
            rest: text.trim_start(),
            variable: None,
        };
        visit(reader.term(false)?)?;
        while !reader.rest.is_empty() {
            let sign = reader.sign();
            let negative = sign.ok_or_else(|| reader.expected("`+` or `-`"))?;
            visit(reader.term(negative)?)?;
        }
        Ok(())
    }

    fn expected(&self, expected: &'static str) -> Error {
        let position = self.len - self.rest.len();
        Error::InvalidPolynomial { position, expected }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        self.take(if found { token.len() } else { 0 });
        found
    }

    /// The longest run of characters from `set`.
    fn run_of(&mut self, set: &str) -> &'a str {
        let end = self.rest.find(|c| !set.contains(c));
        self.take(end.unwrap_or(self.rest.len()))
    }

    /// Whether the next sign, if there is one, is a minus.
    fn sign(&mut self) -> Option<bool> {
        let negative = self.eat("-") || self.eat("−");
        (negative || self.eat("+")).then_some(negative)
    }

    /// A term may have a sign of its own, as in `1 + -2x`.
    fn term(&mut self, subtracted: bool) -> Result<Term<'a>> {
        let negative = subtracted != (self.sign() == Some(true));
        let after_digits = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = self.run_of(DIGITS);
        if !digits.is_empty() && starts_with_power_of_ten(after_digits) {
            return Err(self.expected("plain digits, or a variable unlike a power of ten's e,"));
        }
        let has_times = !digits.is_empty() && self.eat("*");
        let degree = match self.rest.chars().next().filter(|&c| is_variable(c)) {
            Some(letter) if letter != *self.variable.get_or_insert(letter) => {
                return Err(self.expected("the same variable as before"));
            }
            Some(letter) => {
                self.take(letter.len_utf8());
                self.exponent()?
            }
            None if has_times => return Err(self.expected("the variable")),
            None if digits.is_empty() => return Err(self.expected("a term")),
            None => 0,
        };
        Ok(Term {
            negative,
            digits: if digits.is_empty() { "1" } else { digits },
            degree,
        })
    }

    /// What follows the variable: `^2`, `**2` or `²`, or nothing for 1.
    fn exponent(&mut self) -> Result<usize> {
        let has_operator = self.eat("^") || self.eat("**");
        let set = if has_operator { DIGITS } else { SUPERSCRIPTS };
        let digits = self.run_of(set);
        if digits.is_empty() && has_operator {
            return Err(self.expected("the digits of an exponent"));
        } else if digits.is_empty() {
            return Ok(1);
        }
        let values = digits
            .chars()
            .filter_map(|digit| set.chars().position(|c| c == digit));
        let exponent = values.fold(0u128, |sum, digit| {
            sum.saturating_mul(10).saturating_add(digit as u128)
        });
        if exponent > MAX_EXPONENT.into() {
            return Err(Error::TooLarge {
                unit: "as an exponent",
                needed: exponent,
                limit: MAX_EXPONENT,
            });
        }
        Ok(exponent as usize)
    }
}
