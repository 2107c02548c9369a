//! Square roots, greatest common divisors, modular powers and factorials: signs, bad input, and
//! values of one word. The algorithms are in `limbs::algebra`.

use super::integer::{Integer, build, magnitude};
use crate::buffer;
use crate::error::{Error, Result};
use crate::limbs::algebra;
use crate::limbs::arithmetic::{sub, trimmed};
use crate::limbs::scratch::Scratch;
use crate::limbs::word_product::multiply_words;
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
    if a.is_negative() {
        return Err(Error::NegativeOperand { name: "radicand" });
    }
    match word(a) {
        Some(a) => Ok(from_word(num_integer::sqrt(a))),
        None => build(false, &algebra::sqrt(&magnitude(a)?)?),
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
        (Some(0), _) => build(false, &magnitude(b)?),
        (_, Some(0)) => build(false, &magnitude(a)?),
        _ => {
            let (mut a, mut b) = (magnitude(a)?, magnitude(b)?);
            let (odd, twos) = algebra::gcd(&mut a, &mut b)?;
            shifted(&odd, twos)
        }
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
    let signed = |inverse: &[u64]| signed_residue(a.is_negative(), inverse, modulus);
    let inverse = match word(modulus) {
        Some(word) => {
            let word = WordModulus::new(word)?;
            let inverse = word.inverse(residue(a, &word)?);
            inverse.ok().map(|inverse| signed(&[inverse]))
        }
        None => algebra::inverse_mod(&magnitude(a)?, &magnitude(modulus)?)?
            .map(|inverse| signed(&inverse)),
    };
    inverse.transpose()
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
    if exponent.is_negative() {
        return Err(Error::NegativeOperand { name: "exponent" });
    }
    let is_odd = exponent.limbs().next().is_some_and(|low| low % 2 == 1);
    let signed = |power: &[u64]| signed_residue(base.is_negative() && is_odd, power, modulus);
    match (word(exponent), word(modulus)) {
        (_, Some(0)) => Err(Error::ZeroModulus),
        (Some(exponent), Some(word)) => {
            let word = WordModulus::nonzero(word);
            signed(&[word.pow(residue(base, &word)?, exponent)])
        }
        (Some(0), None) => signed(&[1]),
        _ => signed(&algebra::pow_mod(
            &magnitude(base)?,
            &magnitude(exponent)?,
            &magnitude(modulus)?,
        )?),
    }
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
    if let Some(word) = (1..=n).try_fold(1, u64::checked_mul) {
        return Ok(from_word(word));
    }
    if n <= PLAIN_FACTORIAL {
        let mut scratch = Scratch::new();
        let words = scratch.limbs(n as usize / 2)?;
        // Each k with its mirror image, which keeps the words of a size. An odd n leaves out 1.
        (words.iter_mut().zip(1..)).for_each(|(word, k)| *word = (k + n % 2) * (n + 1 - k));
        return build(false, multiply_words(words)?);
    }
    let (odd, twos) = algebra::factorial(n)?;
    shifted(&odd, twos)
}

/// `odd·2^twos`.
fn shifted<T: Integer>(odd: &[u64], twos: u64) -> Result<T> {
    let odd: T = build(false, odd)?;
    buffer::check_available(u128::from(odd.bit_len() + twos) / 8)?;
    Ok(odd.plain_shl(twos))
}

/// The magnitude, if it fits a word.
fn word<T: Integer>(value: &T) -> Option<u64> {
    let mut limbs = value.limbs();
    (limbs.len() <= 1).then(|| limbs.next().unwrap_or(0))
}

#[inline]
fn from_word<T: Integer>(word: u64) -> T {
    T::from_magnitude(false, &[word])
}

/// A word that is congruent to the magnitude.
fn residue<T: Integer>(value: &T, modulus: &WordModulus) -> Result<u64> {
    let horner = |high, &limb| modulus.div_step(high, limb).1;
    match word(value) {
        Some(word) => Ok(word),
        None => Ok(magnitude(value)?.iter().rfold(0, horner)),
    }
}

/// The residue of `±size` that has the sign of the modulus, where `size` is reduced.
fn signed_residue<T: Integer>(negative: bool, size: &[u64], modulus: &T) -> Result<T> {
    let size = trimmed(size);
    if negative == modulus.is_negative() || size.is_empty() {
        return build(modulus.is_negative(), size);
    }
    let mut complement = buffer::collected(modulus.limbs())?;
    sub(&mut complement, size);
    build(modulus.is_negative(), &complement)
}
