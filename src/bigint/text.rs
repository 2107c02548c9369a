//! Decimal text.

use super::integer::Integer;
use crate::error::{Error, Result, abort};
use crate::int::Int;
use crate::limbs::radix::text::Numeral;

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
    let numeral = Numeral::parse(text)?;
    if numeral.negative && !T::SIGNED {
        return Err(Error::Negative);
    }
    T::from_int(Int::from_numeral(numeral)?)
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
    value.to_int()?.try_to_str_radix(10)
}
