//! Decimal text of `num-bigint` values.

use super::integer::{Integer, abort, build, copy_limbs};
use crate::error::{Error, Result};
use crate::limbs::radix;
use crate::limbs::radix::text::{self, Numeral};
use crate::limbs::scratch::Scratch;

/// Reads text of the form `[+-]?[0-9]+`, in O(n·log² n).
///
/// # Errors
/// [`Error::InvalidDigit`] with its position, [`Error::NoDigits`], [`Error::Negative`] for a
/// `BigUint` below zero, [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{Error, bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::from_decimal::<BigInt>("-0042")?, BigInt::from(-42));
/// let error = bigint::from_decimal::<BigInt>("12x").unwrap_err();
/// assert!(matches!(error, Error::InvalidDigit { position: 2, .. }));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn from_decimal<T: Integer>(text: &str) -> Result<T> {
    let Numeral { negative, digits } = Numeral::parse(text)?;
    if negative && !T::SIGNED {
        Err(Error::Negative)
    } else if digits.len() <= text::WORD_DIGITS {
        let value = i128::from(text::read_word(digits));
        T::from_i128(if negative { -value } else { value }).ok_or(Error::Negative)
    } else {
        build(negative, &radix::read(digits)?)
    }
}

/// The decimal text of `value`, as `to_string` gives it, in O(n·log² n). Aborts if memory runs out.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::to_decimal(&(BigInt::from(-1) << 64)), "-18446744073709551616");
/// ```
pub fn to_decimal<T: Integer>(value: &T) -> String {
    try_to_decimal(value).unwrap_or_else(|error| abort(error))
}

/// As [`to_decimal`], with an error where memory runs out.
#[inline]
pub fn try_to_decimal<T: Integer>(value: &T) -> Result<String> {
    if value.limbs().len() == 0 {
        return Ok("0".to_owned());
    }
    let mut scratch = Scratch::new();
    let limbs = scratch.limbs(value.limbs().len())?;
    copy_limbs(limbs, value);
    radix::print(value.is_negative(), limbs)
}
