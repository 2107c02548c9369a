//! Fractions, in each form that the command prints them in: a list, or an expression's coefficients.

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::{self, SIGNS};
use num_traits::Zero;

use super::integers::Integers;
use super::lexicon::{BRACKETS, LINE_ENDS, QUOTES, lines, numeral, unwrapped};
use super::readings::{self, Content};
use super::refusal::{Place, Result, push};
use super::source::{Need, Source};

/// A list over one positive denominator.
#[derive(PartialEq)]
pub struct Fractions {
    pub numerators: Integers,
    pub denominator: BigInt,
}

impl From<Integers> for Fractions {
    fn from(numerators: Integers) -> Self {
        Self {
            numerators,
            denominator: BigInt::ONE,
        }
    }
}

/// Reads data of any shape. Tables hold integers alone, since a cell such as `1/2` may be a date.
pub fn fractions(source: &mut Source) -> Result<Fractions> {
    if let Some(terms) = list(source)? {
        return over_one_denominator(&terms, source.limit);
    }
    readings::read(source, Need::Integers, &|shape, source| match shape {
        Content::Expression(expression)
            if source.choices.modulus.is_none() && source.data.contains('/') =>
        {
            let (terms, denominator) = text::expand_fractions(&expression)?;
            let numerators = Integers::of_polynomial(terms, &expression, None)?;
            Ok(Fractions {
                numerators,
                denominator,
            })
        }
        shape => Integers::of_shape(shape, source).map(Fractions::from),
    })
}

/// Each numerator and denominator, if the data is one row or one column with a fraction in it, and
/// no mark in it could be part of a number.
fn list<'a>(source: &Source<'a>) -> Result<Option<Vec<[&'a str; 2]>>> {
    let (data, dialect) = (source.data.trim(), source.choices.dialect);
    let is_picked = source
        .choices
        .column
        .as_ref()
        .is_some_and(|name| name != "1")
        && !source.titles.is_empty();
    if !data.contains('/') || is_picked || [dialect.decimal, dialect.thousands] != [None; 2] {
        return Ok(None);
    }
    let text = unwrapped(data, &BRACKETS).trim();
    let is_bracketed = text.len() < data.len();
    let mark = [',', ';']
        .into_iter()
        .chain(dialect.delimiter)
        .find(|&mark| text.contains(mark));
    // Blanks may repeat, but any other empty cell is a missing value.
    let cells: Box<dyn Iterator<Item = &str>> = match mark {
        _ if text.contains(LINE_ENDS) && !is_bracketed => Box::new(lines(text)),
        Some(mark) => Box::new(text.split(mark)),
        None => Box::new(text.split_whitespace()),
    };
    let is_digits =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let (mut terms, may_group) = (Vec::new(), mark == Some(',') && !is_bracketed);
    for cell in cells {
        let term = unwrapped(cell.trim(), &QUOTES);
        let (top, bottom) = term.split_once('/').unwrap_or((term, "1"));
        let is_group = may_group
            && !terms.is_empty()
            && cell.starts_with(top)
            && top.len() == 3
            && is_digits(top);
        if !is_digits(top.strip_prefix(SIGNS).unwrap_or(top)) || !is_digits(bottom) || is_group {
            return Ok(None);
        }
        push(&mut terms, [top, bottom])?;
    }
    Ok(Some(terms))
}

fn over_one_denominator(terms: &[[&str; 2]], limit: u32) -> Result<Fractions> {
    let value = |text| numeral(text).expect("it is digits").to_integer();
    let (mut common, mut fractions) = (BigInt::ONE, Vec::new());
    for &[top, bottom] in terms {
        let denominator = value(bottom)?;
        if denominator.is_zero() {
            return Err(bottom.refuse("this denominator is zero"));
        }
        let numerator = value(top)?;
        let shared = bigint::gcd(&numerator, &denominator)?;
        let (numerator, denominator) = (
            bigint::div_rem(&numerator, &shared)?.0,
            bigint::div_rem(&denominator, &shared)?.0,
        );
        let missing = bigint::div_rem(&denominator, &bigint::gcd(&common, &denominator)?)?.0;
        common = bigint::mul(&common, &missing);
        text::check_bits(common.bits() as f64 * terms.len() as f64, limit)?;
        push(&mut fractions, (numerator, denominator))?;
    }
    for (top, denominator) in &mut fractions {
        *top = bigint::mul(top, &bigint::div_rem(&common, denominator)?.0);
    }
    let numerators = fractions.into_iter().map(|fraction| fraction.0);
    Ok(Fractions {
        numerators: Integers::of_sparse(terms.len(), numerators.enumerate())?,
        denominator: common,
    })
}
