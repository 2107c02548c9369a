//! The types that the functions take, and copies between them and limbs.

use std::borrow::Cow;
use std::convert::identity;
use std::fmt::{Debug, Display};

use num_traits::Signed;

use crate::buffer;
use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::limbs::arithmetic::compare;
use crate::product::Target;

/// An [`Int`], or a `BigUint` or a `BigInt`: of `num-bigint` 0.5, or of 0.4 with the feature
/// `num-bigint-04`.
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

/// What this module needs of an integer. The `plain` operations are the type's own.
pub(crate) trait Sealed: Target {
    const SIGNED: bool;

    /// The magnitude may have zero limbs on top. An unsigned type ignores the sign.
    #[inline]
    fn from_magnitude(negative: bool, magnitude: &[u64]) -> Self {
        Self::from_limbs(Self::SIGNED && negative, magnitude).unwrap_or_default()
    }
    fn is_negative(&self) -> bool;
    fn bit_len(&self) -> u64;
    /// Whether the magnitude is under the other's.
    fn is_smaller(&self, other: &Self) -> bool;
    /// The limbs of the magnitude.
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64>;
    fn plain_mul(&self, other: &Self) -> Self;
    fn plain_shl(self, bits: u64) -> Self;
    fn plain_div_rem(&self, divisor: &Self) -> (Self, Self);

    /// The value, if it is an [`Int`]. Then it needs no copy, and no short path.
    #[inline]
    fn as_int(&self) -> Option<&Int> {
        None
    }
    #[inline]
    fn to_int(&self) -> Result<Cow<'_, Int>> {
        Ok(match self.as_int() {
            Some(int) => Cow::Borrowed(int),
            None => Cow::Owned(Int::collected(self.is_negative(), self.limbs())?),
        })
    }
    #[inline]
    fn from_int(value: Int) -> Result<Self> {
        let word = value.as_i64().and_then(Self::from_i64);
        word.map_or_else(|| build_term(value.lend()), Ok)
    }
}

macro_rules! integer {
    ($type:ty, signed: $signed:literal, $is_negative:expr, $magnitude:expr) => {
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
            fn is_smaller(&self, other: &Self) -> bool {
                $magnitude(self) < $magnitude(other)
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
            fn plain_shl(self, bits: u64) -> Self {
                self << bits
            }
            #[inline]
            fn plain_div_rem(&self, divisor: &Self) -> (Self, Self) {
                num_integer::Integer::div_rem(self, divisor)
            }
        }
    };
}
integer!(num_bigint::BigUint, signed: false, |_| false, identity);
integer!(num_bigint::BigInt, signed: true, Signed::is_negative, Self::magnitude);
#[cfg(feature = "num-bigint-04")]
integer!(num_bigint_04::BigUint, signed: false, |_| false, identity);
#[cfg(feature = "num-bigint-04")]
integer!(num_bigint_04::BigInt, signed: true, Signed::is_negative, Self::magnitude);

impl Integer for Int {}

impl Sealed for Int {
    const SIGNED: bool = true;

    #[inline]
    fn is_negative(&self) -> bool {
        self.is_minus()
    }
    #[inline]
    fn bit_len(&self) -> u64 {
        self.bits()
    }
    #[inline]
    fn is_smaller(&self, other: &Self) -> bool {
        compare(self.limbs(), other.limbs()).is_lt()
    }
    #[inline]
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64> {
        self.limbs().iter().copied()
    }
    #[inline]
    fn plain_mul(&self, other: &Self) -> Self {
        self * other
    }
    #[inline]
    fn plain_shl(self, bits: u64) -> Self {
        self << bits
    }
    #[inline]
    fn plain_div_rem(&self, divisor: &Self) -> (Self, Self) {
        num_integer::Integer::div_rem(self, divisor)
    }
    #[inline]
    fn as_int(&self) -> Option<&Int> {
        Some(self)
    }
    #[inline]
    fn from_int(value: Int) -> Result<Self> {
        Ok(value)
    }
}

/// Writes the magnitude to the start of `out`.
#[inline]
pub fn copy_limbs<T: Integer>(out: &mut [u64], value: &T) {
    for (copy, limb) in out.iter_mut().zip(value.limbs()) {
        *copy = limb;
    }
}

/// As [`Sealed::from_magnitude`], with an error where its memory cannot be had.
#[inline(always)]
pub fn build<T: Integer>(negative: bool, magnitude: &[u64]) -> Result<T> {
    buffer::check_available(size_of_val(magnitude) as u128)?;
    Ok(T::try_from_limbs(T::SIGNED && negative, magnitude)?.unwrap_or_default())
}

/// As [`build`], for `±odd·2^twos`. `num-bigint` makes zero limbs faster than it copies them.
#[inline]
pub fn build_shifted<T: Integer>(negative: bool, odd: &[u64], twos: u64) -> Result<T> {
    if T::default().as_int().is_some() {
        return T::from_int(Int::shifted_limbs(negative, odd, twos.into())?);
    }
    let value: T = build(negative, odd)?;
    buffer::check_available(size_of_val(odd) as u128 + u128::from(twos / 8))?;
    Ok(if twos == 0 {
        value
    } else {
        value.plain_shl(twos)
    })
}

/// The magnitude, if it fits a word.
#[inline]
pub fn word<T: Integer>(value: &T) -> Option<u64> {
    if let Some(int) = value.as_int() {
        return int.as_word();
    }
    let mut limbs = value.limbs();
    (limbs.len() <= 1).then(|| limbs.next().unwrap_or(0))
}

/// The value, if it is under 2^63 in size. Signs are random, so nothing branches on them.
#[inline(always)]
pub fn as_i64<T: Integer>(value: &T) -> Option<i64> {
    let size = i64::try_from(word(value)?).ok()?;
    Some(std::hint::select_unpredictable(
        value.is_negative(),
        -size,
        size,
    ))
}

/// As [`build`], for one term of many, which may only be too much together.
#[inline(always)]
pub fn build_term<T: Sealed>(term: SignedLimbs<'_>) -> Result<T> {
    buffer::check_headroom(buffer::integer_bytes(term.magnitude.len()))?;
    Ok(T::try_from_limbs(T::SIGNED && term.negative, term.magnitude)?.unwrap_or_default())
}

/// As [`Clone::clone`], with an error where its memory cannot be had.
#[inline]
pub fn try_clone<T: Integer>(value: &T) -> Result<T> {
    if let Some(int) = value.as_int() {
        return T::from_int(int.try_clone()?);
    }
    buffer::check_headroom(value.heap_bytes())?;
    Ok(value.clone())
}
