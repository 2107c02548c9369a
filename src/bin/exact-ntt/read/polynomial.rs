//! Polynomial text: a sum of terms such as `3x^2`, `2*t**5` or `X²`, in any order.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;

use super::cursor::Cursor;
use super::integers::Integers;
use super::number::Number;
use super::refusal::{Cause, Result, push, reserve};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

struct Term {
    degree: u32,
    negative: bool,
    /// Where the coefficient is written, if it is.
    coefficient: Option<usize>,
}

#[derive(Default)]
struct Sum {
    terms: Vec<Term>,
    variable: Option<char>,
    /// The first coefficient that has a power of ten.
    scientific: Option<usize>,
}

/// Reads polynomial text. Gives `None` where no variable is met, as the text is then something else.
pub fn read(cursor: &mut Cursor) -> Option<Result<Integers>> {
    let mut sum = Sum::default();
    let outcome = sum.scan(cursor);
    sum.variable?;
    Some(outcome.and_then(|()| sum.collect(cursor)))
}

impl Sum {
    fn scan(&mut self, cursor: &mut Cursor) -> Result<()> {
        let start = cursor.at;
        let quote = cursor.open_quote();
        let mut negative = cursor.eat_sign() == Some(true);
        loop {
            cursor.skip_blank();
            self.scan_term(cursor, negative)?;
            let is_lone = self.terms.len() == 1 && self.terms[0].coefficient.is_none();
            let is_header_like = cursor.skip_blank().line_break && is_lone && !negative;
            match self.variable {
                Some(letter)
                    if is_header_like && self.terms[0].degree == 1 && !cursor.is_at_end() =>
                {
                    return Err(Cause::LoneLetter(letter).at(start));
                }
                _ => {}
            }
            match cursor.eat_sign() {
                Some(sign) => negative = sign,
                None => break,
            }
        }
        const EXPECTED: &str = "`+` or `-` between the terms of a polynomial";
        cursor.close(quote, EXPECTED)?;
        cursor.finish(EXPECTED)?;
        match (self.variable, self.scientific) {
            (Some('e' | 'E'), Some(at)) => Err(Cause::VariableE.at(at)),
            _ => Ok(()),
        }
    }

    fn scan_term(&mut self, cursor: &mut Cursor, negative: bool) -> Result<()> {
        // A term may have a sign of its own, as in `1 + -2x`.
        let negative = negative != (cursor.eat_sign() == Some(true));
        let start = cursor.at;
        let (degree, coefficient) = match cursor.peek() {
            Some('0'..='9' | '.') => (self.scan_product(cursor)?, Some(start)),
            _ => match self.scan_power(cursor)? {
                Some(degree) => (degree, None),
                None => return Err(cursor.unexpected("a term of a polynomial, such as 3x^2")),
            },
        };
        push(
            &mut self.terms,
            Term {
                degree,
                negative,
                coefficient,
            },
        )
    }

    /// Reads a coefficient, and the power that may follow it. Returns the degree.
    fn scan_product(&mut self, cursor: &mut Cursor) -> Result<u32> {
        let start = cursor.at;
        let number = Number::scan(cursor)?;
        if number.radix != 10 {
            cursor.at = start;
            return Err(cursor.unexpected("a decimal coefficient"));
        } else if number.exponent.is_some() {
            self.scientific.get_or_insert(start);
        }
        let end = cursor.at;
        let is_same_line = !cursor.skip_blank().line_break;
        let has_times = cursor.eat_if(|c| "*·×⋅".contains(c)).is_some();
        cursor.skip_blank();
        let power = if has_times || is_same_line {
            self.scan_power(cursor)?
        } else {
            None
        };
        if power.is_none() {
            if has_times {
                return Err(cursor.unexpected("the variable"));
            }
            cursor.at = end;
        }
        number.integer()?.note_if_rounded(cursor);
        Ok(power.unwrap_or(0))
    }

    /// Reads the variable and its exponent, if a letter that is no part of a word comes next.
    fn scan_power(&mut self, cursor: &mut Cursor) -> Result<Option<u32>> {
        let start = cursor.at;
        let letter = cursor.eat_if(is_variable);
        let Some(letter) = letter.filter(|_| !cursor.peek().is_some_and(char::is_alphabetic))
        else {
            cursor.at = start;
            return Ok(None);
        };
        match *self.variable.get_or_insert(letter) {
            first if first != letter => Err(Cause::SecondVariable(first, letter).at(start)),
            _ => exponent(cursor).map(Some),
        }
    }

    /// Adds up the terms of each degree.
    fn collect(mut self, cursor: &mut Cursor) -> Result<Integers> {
        // One sign at a time: a sum that swings could carry through all of its limbs for every term.
        self.terms
            .sort_unstable_by_key(|term| (term.degree, term.negative));
        let len = self.terms.last().map_or(0, |top| top.degree as usize + 1);
        let mut integers = Integers {
            variable: self.variable,
            ..Integers::default()
        };
        reserve(&mut integers.words, len)?;
        integers.words.resize(len, 0);
        for alike in self.terms.chunk_by(|a, b| a.degree == b.degree) {
            let values = alike.iter().map(|term| term.value(cursor));
            let (index, total) = (alike[0].degree as usize, values.sum::<Result<BigInt>>()?);
            match i64::try_from(&total) {
                Ok(word) => integers.words[index] = word,
                Err(_) => push(&mut integers.wide, (index, total))?,
            }
        }
        Ok(integers)
    }
}

impl Term {
    fn value(&self, cursor: &mut Cursor) -> Result<BigInt> {
        let magnitude = match self.coefficient {
            Some(start) => {
                cursor.at = start;
                Number::scan(cursor)?.integer()?.big()?
            }
            None => 1.into(),
        };
        Ok(if self.negative { -magnitude } else { magnitude })
    }
}

/// The library knows which other letters can be one: `2ⁿ` is not `2n`.
fn is_variable(letter: char) -> bool {
    letter.is_ascii_alphabetic()
        || (letter.is_alphabetic() && letter.to_string().parse::<Poly>().is_ok())
}

/// Reads what follows the variable: `²`, `^2`, `**2`, `^{2}` or `^(2)`, or nothing for 1.
fn exponent(cursor: &mut Cursor) -> Result<u32> {
    let after_variable = cursor.at;
    if cursor.peek() == Some('⁻') {
        return Err(Cause::NegativeExponent.at(cursor.at));
    } else if let Some(exponent) = cursor.eat_exponent_in(SUPERSCRIPTS)? {
        return Ok(exponent);
    }
    cursor.skip_blank();
    if !(cursor.eat("^") || cursor.eat("**")) {
        cursor.at = after_variable;
        return Ok(1);
    }
    cursor.skip_blank();
    let bracket = cursor.open(&[('{', '}'), ('(', ')')]);
    let start = cursor.at;
    if cursor.eat_sign() == Some(true) {
        return Err(Cause::NegativeExponent.at(start));
    }
    let exponent = cursor.eat_exponent()?;
    let exponent = exponent.ok_or_else(|| cursor.unexpected("the digits of an exponent"))?;
    cursor.close(bracket, "the closing bracket")?;
    Ok(exponent)
}
