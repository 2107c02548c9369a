//! Square roots, greatest common divisors, modular powers and factorials. Past a word, each takes
//! long enough to repay a copy into an `Int` and back.

use super::integer::{Integer, build_shifted, word};
#[cfg(doc)]
use crate::error::Error;
use crate::error::Result;
use crate::int::Int;
use crate::limbs::algebra;
use crate::limbs::scratch::Scratch;
use crate::modular::{self, WordModulus};
use crate::tuning::integer_algebra::PLAIN_FACTORIAL;

/// `√a`, rounded down, in O(n·log n).
///
/// # Errors
/// [`Error::NegativeOperand`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let two = bigint::pow(&BigInt::from(10), 40)? * 2u8;
/// assert_eq!(bigint::sqrt(&two)?.to_string(), "141421356237309504880");
/// assert!(bigint::sqrt(&BigInt::from(-1)).is_err());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "isqrt", alias = "square_root")]
pub fn sqrt<T: Integer>(a: &T) -> Result<T> {
    match word(a) {
        Some(size) if !a.is_negative() => Ok(from_word(num_integer::sqrt(size))),
        _ => T::from_int(a.to_int()?.try_sqrt()?),
    }
}

/// The greatest common divisor, in O(n·log² n). It is never negative, and that of 0 and 0 is 0.
///
/// # Errors
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::gcd(&BigInt::from(-84), &BigInt::from(120))?, BigInt::from(12));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "hgcd", alias = "half_gcd", alias = "greatest_common_divisor")]
pub fn gcd<T: Integer>(a: &T, b: &T) -> Result<T> {
    match (word(a), word(b)) {
        (Some(a), Some(b)) => Ok(from_word(modular::gcd(a, b))),
        _ => T::from_int(a.to_int()?.try_gcd(&*b.to_int()?)?),
    }
}

/// The x with `a·x ≡ 1`, or `None` where `a` and the modulus share a factor, in O(n·log² n).
///
/// As with `num-bigint`'s `modinv`, x lies in `[0, modulus)`, or in `(modulus, 0]` for a negative
/// modulus. Modulo 1, every value has the inverse 0.
///
/// # Errors
/// [`Error::ZeroModulus`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let modulus = BigInt::from(100);
/// assert_eq!(bigint::inverse_mod(&BigInt::from(-3), &modulus)?, Some(BigInt::from(33)));
/// assert_eq!(bigint::inverse_mod(&BigInt::from(15), &modulus)?, None);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "modinv", alias = "invert", alias = "mod_inverse")]
pub fn inverse_mod<T: Integer>(a: &T, modulus: &T) -> Result<Option<T>> {
    if let (Some(size), Some(word), false) = (
        word(a),
        word(modulus),
        a.is_negative() || modulus.is_negative(),
    ) {
        return Ok(WordModulus::new(word)?.inverse(size).ok().map(from_word));
    }
    let inverse = a.to_int()?.try_modinv(&*modulus.to_int()?)?;
    inverse.map(T::from_int).transpose()
}

/// `base^exponent` modulo `modulus`, in O(n·log n) for each bit of the exponent.
///
/// As with `num-bigint`'s `modpow`, the power lies in `[0, modulus)`, or in `(modulus, 0]` for a
/// negative modulus, and 0^0 is 1. The time depends on the exponent's bits: it is not for secrets.
///
/// # Errors
/// [`Error::NegativeOperand`] for a negative exponent, where [`inverse_mod`] of the power by its
/// magnitude is the answer. [`Error::ZeroModulus`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigUint};
///
/// // Fermat's test on the prime 2^521 − 1.
/// let prime = (BigUint::from(1u8) << 521u32) - 1u8;
/// let power = bigint::pow_mod(&BigUint::from(3u8), &(&prime - 1u8), &prime)?;
/// assert_eq!(power, BigUint::from(1u8));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "modpow", alias = "powm", alias = "mod_pow")]
pub fn pow_mod<T: Integer>(base: &T, exponent: &T, modulus: &T) -> Result<T> {
    let (exponent, modulus) = (exponent.to_int()?, modulus.to_int()?);
    T::from_int(base.to_int()?.try_modpow(&exponent, &modulus, None)?)
}

/// `n!`, in O(m·log m) for a result of m limbs.
///
/// # Errors
/// [`Error::TooLarge`] for a result past 2^34 limbs (2^26 on 32-bit targets), or
/// [`Error::OutOfMemory`]. Both are checked before any work.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigUint};
///
/// assert_eq!(bigint::factorial::<BigUint>(10)?, BigUint::from(3_628_800u32));
/// assert_eq!(bigint::to_decimal(&bigint::factorial::<BigUint>(100_000)?).len(), 456_574);
/// assert!(bigint::factorial::<BigUint>(u64::MAX).is_err());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn factorial<T: Integer>(n: u64) -> Result<T> {
    if n <= PLAIN_FACTORIAL {
        let mut scratch = Scratch::new();
        let (odd, twos) = algebra::plain_factorial(&mut scratch, n)?;
        return T::from_int(Int::shifted_limbs(false, odd, twos.into())?);
    }
    let (odd, twos) = algebra::factorial(n)?;
    build_shifted(false, &odd, twos)
}

#[inline]
fn from_word<T: Integer>(word: u64) -> T {
    T::from_magnitude(false, &[word])
}
