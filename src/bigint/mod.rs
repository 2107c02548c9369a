//! Quasi-linear arithmetic and decimal text for the integers of `num-bigint`.
//!
//! Each function takes the values that you already have. Small ones go to `num-bigint`'s own
//! operators, so there is no size below which to avoid these. In the costs, n is the length of the
//! longest value, given or returned.
//!
//! ```
//! use exact_ntt::bigint;
//! use exact_ntt::num_bigint::BigUint;
//!
//! let mersenne = bigint::pow(&BigUint::from(2u8), 756_839)? - 1u8;
//! let digits = bigint::to_decimal(&mersenne);
//! assert_eq!(digits.len(), 227_832);
//! assert_eq!(bigint::from_decimal::<BigUint>(&digits)?, mersenne);
//! # Ok::<(), exact_ntt::Error>(())
//! ```
//!
//! # Memory
//! A function that returns a `Result` reports memory that cannot be had as an error. The others
//! then abort the process, as `num-bigint` does. So does any function that cannot have even the
//! last MiB, since `num-bigint` allocates small values without asking first.
//!
//! Decimal conversion keeps the powers that it splits by, and their reciprocals, for later calls:
//! at most 4 MiB for the process.

pub(crate) mod accumulator;
mod algebra;

use std::fmt::{Debug, Display};

use num_traits::Pow;

use crate::buffer::{self, Buffer};
use crate::error::{Error, Result};
use crate::limbs::radix::text::{self, Numeral};
use crate::limbs::{self, division, power, radix};
use crate::parallel;
use crate::product::Target;
use crate::tuning::limbs::{
    FEW_LIMBS, OWN_DIVIDEND, OWN_POWER_BITS, OWN_PRODUCT, PRODUCT_TREE_LIMBS, SPARSE_PRODUCT,
    own_division_pays, own_product_pays,
};
pub use algebra::{factorial, gcd, inverse_mod, pow_mod, sqrt};

/// A `BigUint` or a `BigInt`: of `num-bigint` 0.5, or of 0.4 with the feature `num-bigint-04`.
///
/// The trait is sealed.
///
/// ```
/// use exact_ntt::bigint::{self, Integer};
/// use exact_ntt::num_bigint::{BigInt, BigUint};
///
/// fn cube<T: Integer>(x: &T) -> T {
///     bigint::mul(&bigint::square(x), x)
/// }
/// assert_eq!(cube(&BigInt::from(-3)), BigInt::from(-27));
/// assert_eq!(cube(&BigUint::from(3u8)), BigUint::from(27u8));
/// ```
#[expect(private_bounds)]
pub trait Integer: Sealed + Clone + Debug + Display + Ord + Send + Sync + 'static {}

/// What this module needs of an integer. The operations are `num-bigint`'s own.
trait Sealed: Target {
    const SIGNED: bool;

    fn is_negative(&self) -> bool;
    fn bit_len(&self) -> u64;
    /// The limbs of the magnitude.
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64>;
    fn plain_mul(&self, other: &Self) -> Self;
    fn plain_product(factors: &[Self]) -> Self;
    fn plain_pow(&self, exponent: u64) -> Self;
    fn plain_div_rem(&self, divisor: &Self) -> (Self, Self);
}

macro_rules! integer {
    ($type:ty, signed: $signed:literal, $is_negative:expr) => {
        impl Integer for $type {}

        impl Sealed for $type {
            const SIGNED: bool = $signed;

            #[inline]
            fn is_negative(&self) -> bool {
                $is_negative(self)
            }
            #[inline]
            fn bit_len(&self) -> u64 {
                self.bits()
            }
            #[inline]
            fn limbs(&self) -> impl ExactSizeIterator<Item = u64> {
                self.iter_u64_digits()
            }
            #[inline]
            fn plain_mul(&self, other: &Self) -> Self {
                self * other
            }
            #[inline]
            fn plain_product(factors: &[Self]) -> Self {
                factors.iter().product()
            }
            #[inline]
            fn plain_pow(&self, exponent: u64) -> Self {
                Pow::pow(self, exponent)
            }
            #[inline]
            fn plain_div_rem(&self, divisor: &Self) -> (Self, Self) {
                num_integer::Integer::div_rem(self, divisor)
            }
        }
    };
}
integer!(num_bigint::BigUint, signed: false, |_| false);
integer!(num_bigint::BigInt, signed: true, num_traits::Signed::is_negative);
#[cfg(feature = "num-bigint-04")]
integer!(num_bigint_04::BigUint, signed: false, |_| false);
#[cfg(feature = "num-bigint-04")]
integer!(num_bigint_04::BigInt, signed: true, num_traits::Signed::is_negative);

/// A copy of the magnitude, less its lowest `skipped` limbs: `num-bigint` lends no slice.
fn magnitude<T: Integer>(value: &T, skipped: usize) -> Result<Buffer> {
    let mut limbs = value.limbs();
    if let Some(last) = skipped.checked_sub(1) {
        limbs.nth(last);
    }
    let mut copy = Buffer::new(buffer::checked_len(limbs.len() as u128)?)?;
    copy.iter_mut()
        .zip(limbs)
        .for_each(|(copy, limb)| *copy = limb);
    Ok(copy)
}

fn build<T: Integer>(negative: bool, magnitude: &[u64]) -> Result<T> {
    buffer::check_available(size_of_val(magnitude) as u128)?;
    T::from_limbs(negative, magnitude).ok_or(Error::Negative)
}

/// Ends the process as a failed allocation does, where there is no `Result` to return.
#[cold]
fn abort(error: Error) -> ! {
    eprintln!("exact-ntt: {error}");
    std::process::abort()
}

/// `a·b`, in O(n·log n). Aborts if memory runs out.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let product = bigint::mul(&BigInt::from(-4321), &BigInt::from(8765));
/// assert_eq!(product, BigInt::from(-37_873_565));
/// ```
#[inline]
pub fn mul<T: Integer>(a: &T, b: &T) -> T {
    // A product of single limbs takes nanoseconds, so only this much is decided inline.
    if a.limbs().len() < OWN_PRODUCT || b.limbs().len() < OWN_PRODUCT {
        a.plain_mul(b)
    } else {
        long_mul_or_abort(a, b)
    }
}

#[inline(never)]
fn long_mul_or_abort<T: Integer>(a: &T, b: &T) -> T {
    long_mul(a, b).unwrap_or_else(|error| abort(error))
}

fn long_mul<T: Integer>(a: &T, b: &T) -> Result<T> {
    let [a_zeros, b_zeros] = [a, b].map(|x| x.limbs().take_while(|&limb| limb == 0).count());
    let (a_len, b_len) = (a.limbs().len(), b.limbs().len());
    // `num-bigint` skips zero limbs, which wins while the operands are short.
    let is_sparse = |x: &T| x.limbs().filter(|&limb| limb != 0).nth(FEW_LIMBS).is_none();
    if !own_product_pays(a_len - a_zeros, b_len - b_zeros)
        || (a_len.min(b_len) < SPARSE_PRODUCT && (is_sparse(a) || is_sparse(b)))
    {
        return Ok(a.plain_mul(b));
    }
    let mut product = Buffer::new(buffer::checked_len(a_len as u128 + b_len as u128)?)?;
    let (zeros, out) = product.split_at_mut(a_zeros + b_zeros);
    zeros.fill(0);
    let first = magnitude(a, a_zeros)?;
    if a == b {
        limbs::mul_into(out, &first, &first)?;
    } else {
        limbs::mul_into(out, &first, &magnitude(b, b_zeros)?)?;
    }
    drop(first);
    build(a.is_negative() != b.is_negative(), &product)
}

/// `a²`, in about two thirds of the time of a product. Aborts if memory runs out.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::square(&BigInt::from(-111)), BigInt::from(12_321));
/// ```
#[inline]
pub fn square<T: Integer>(a: &T) -> T {
    mul(a, a)
}

/// The product of all `factors`, or 1 if there are none. Aborts if memory runs out.
///
/// The cost is O(n·log² n): factors are multiplied in a tree that is balanced by their sizes.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigUint};
///
/// let factors: Vec<BigUint> = (1..=1000u32).map(BigUint::from).collect();
/// assert_eq!(bigint::to_decimal(&bigint::product(&factors)).len(), 2568);
/// ```
#[inline]
pub fn product<T: Integer>(factors: &[T]) -> T {
    let mut len = 0;
    for factor in factors {
        match factor.limbs().len() {
            0 => return factor.clone(),
            more => len += more,
        }
    }
    product_tree(factors, len)
}

/// `len` is the sum of the factors' limbs, of which each has some.
fn product_tree<T: Integer>(factors: &[T], len: usize) -> T {
    match factors {
        [only] => return only.clone(),
        [a, b] => return mul(a, b),
        _ if len <= PRODUCT_TREE_LIMBS => return T::plain_product(factors),
        _ => {}
    }
    // A factor goes to the side that its middle is on.
    let len_of = |index: usize| factors[index].limbs().len();
    let (mut count, mut left_len) = (1, len_of(0));
    while 2 * left_len + len_of(count) < len {
        left_len += len_of(count);
        count += 1;
    }
    let (left, right) = parallel::join(
        len.saturating_mul(64),
        || product_tree(&factors[..count], left_len),
        || product_tree(&factors[count..], len - left_len),
    );
    mul(&left, &right)
}

/// `base^exponent`, in O(n·log n). 0^0 is 1.
///
/// # Errors
/// [`Error::TooLarge`] for a power past 2^34 limbs (2^26 on 32-bit targets), or
/// [`Error::OutOfMemory`]. Both are checked before any work.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::pow(&BigInt::from(-3), 5)?, BigInt::from(-243));
/// assert_eq!(bigint::pow(&BigInt::from(-1), u64::MAX)?, BigInt::from(-1));
/// assert!(bigint::pow(&BigInt::from(2), u64::MAX).is_err());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[inline]
pub fn pow<T: Integer>(base: &T, exponent: u64) -> Result<T> {
    match exponent {
        0 => Ok(base.plain_pow(0)),
        1 if base.bit_len() <= OWN_POWER_BITS => Ok(base.clone()),
        _ if base.bit_len().saturating_sub(1).saturating_mul(exponent) < OWN_POWER_BITS => {
            Ok(base.plain_pow(exponent))
        }
        _ => long_pow(base, exponent),
    }
}

#[inline(never)]
fn long_pow<T: Integer>(base: &T, exponent: u64) -> Result<T> {
    if exponent == 1 {
        buffer::check_available(u128::from(base.bit_len() / 8))?;
        return Ok(base.clone());
    }
    let power = power::power(&mut magnitude(base, 0)?, exponent)?;
    build(base.is_negative() && exponent % 2 == 1, &power)
}

/// `(a / b, a % b)`: the quotient rounds towards zero, and the remainder has the sign of `a`.
///
/// The cost is O(n·log m), where m is the shorter of the divisor and the quotient.
///
/// # Errors
/// [`Error::DivisionByZero`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let (quotient, remainder) = bigint::div_rem(&BigInt::from(-17), &BigInt::from(5))?;
/// assert_eq!((quotient, remainder), (BigInt::from(-3), BigInt::from(-2)));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[inline]
pub fn div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T)> {
    match b.limbs().len() {
        0 => Err(Error::DivisionByZero),
        _ if a.limbs().len() < OWN_DIVIDEND => Ok(a.plain_div_rem(b)),
        _ => long_div_rem(a, b),
    }
}

#[inline(never)]
fn long_div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T)> {
    if !own_division_pays(a.limbs().len(), b.limbs().len()) {
        // `num-bigint` holds a shifted copy of the dividend, and the quotient.
        buffer::check_available(2 * u128::from(a.bit_len() / 8))?;
        return Ok(a.plain_div_rem(b));
    }
    let mut rest = magnitude(a, 0)?;
    let quotient = division::divide(&mut rest, &magnitude(b, 0)?)?;
    Ok((
        build(a.is_negative() != b.is_negative(), &quotient)?,
        build(a.is_negative(), &rest[..b.limbs().len()])?,
    ))
}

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
    let mut limbs = value.limbs();
    let text = match limbs.len() {
        0 => Ok("0".to_owned()),
        1 => radix::print(value.is_negative(), limbs.next().as_mut_slice()),
        _ => {
            magnitude(value, 0).and_then(|mut limbs| radix::print(value.is_negative(), &mut limbs))
        }
    };
    text.unwrap_or_else(|error| abort(error))
}
