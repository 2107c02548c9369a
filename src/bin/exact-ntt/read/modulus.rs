//! A modulus: an integer, or a formula such as `1e9+7`, `2^61-1` or `119*2^23+1`.

use exact_ntt::num_bigint::{BigInt, Sign};

use super::cursor::Cursor;
use super::factor::factor;
use super::number::Number;
use super::refusal::{Cause, Result};

/// The limit on each term of a formula, and on each step towards it.
const MAX_BITS: u64 = 1 << 16;

/// Reads a positive integer, or a sum of products of powers that gives one.
pub fn modulus(cursor: &mut Cursor) -> Result<BigInt> {
    cursor.max_exponent = cursor.max_exponent.min(MAX_BITS as u32);
    let start = cursor.at;
    let value = match factor(cursor) {
        Ok(digits) if digits.len() as u64 > MAX_BITS => {
            return Err(Cause::ModulusTooLarge(MAX_BITS).at(start));
        }
        Ok(digits) => within_limit(digits.parse().expect("a factor is decimal text"), start)?,
        Err(_) => {
            cursor.at = start;
            sum(cursor)?
        }
    };
    match value.sign() {
        Sign::Plus => Ok(value),
        _ => Err(Cause::ModulusNotPositive.at(start)),
    }
}

fn sum(cursor: &mut Cursor) -> Result<BigInt> {
    let (mut total, mut sign) = (BigInt::ZERO, cursor.eat_sign().or(Some(false)));
    while let Some(negative) = sign {
        let start = cursor.at;
        let mut term = power(cursor)?;
        while cursor.eat_if(|c| "*·×⋅".contains(c)).is_some() {
            term = within_limit(term * power(cursor)?, start)?;
        }
        total += if negative { -term } else { term };
        sign = cursor.eat_sign();
    }
    cursor.finish("`+`, `-`, `*` or `^` in a modulus such as 2^61-1")?;
    Ok(total)
}

fn power(cursor: &mut Cursor) -> Result<BigInt> {
    cursor.skip_blank();
    let start = cursor.at;
    if !cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
        return Err(cursor.unexpected("a number, in a modulus such as 1e9+7"));
    }
    let mut value = Number::scan(cursor)?.integer()?.big()?;
    cursor.skip_blank();
    if cursor.eat("^") || cursor.eat("**") {
        cursor.skip_blank();
        let exponent = cursor.eat_exponent()?;
        let exponent = exponent.ok_or_else(|| cursor.unexpected("the digits of an exponent"))?;
        if value
            .bits()
            .saturating_sub(1)
            .saturating_mul(exponent.into())
            > MAX_BITS
        {
            return Err(Cause::ModulusTooLarge(MAX_BITS).at(start));
        }
        value = value.pow(exponent);
        cursor.skip_blank();
    }
    within_limit(value, start)
}

fn within_limit(value: BigInt, start: usize) -> Result<BigInt> {
    if value.bits() > MAX_BITS {
        return Err(Cause::ModulusTooLarge(MAX_BITS).at(start));
    }
    Ok(value)
}
