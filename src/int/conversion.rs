//! To and from primitive numbers, and the integers of `num-bigint`.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{FromPrimitive, ToPrimitive};

use super::storage::Int;
use crate::buffer;
use crate::error::{Result, or_abort};
use crate::limbs::arithmetic::bits_from;
use crate::product::{Footprint, Target};

/// A conversion from an [`Int`] that is out of the other type's range.
///
/// ```
/// # use exact_ntt::Int;
/// assert_eq!(u8::try_from(Int::from(256)).unwrap_err().into_original(), Int::from(256));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryFromIntError<T>(T);

impl<T> TryFromIntError<T> {
    /// The value that was to be converted, or `()` if that was borrowed.
    pub fn into_original(self) -> T {
        self.0
    }
}

impl<T> fmt::Display for TryFromIntError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the integer is out of the range of the type that it is converted to")
    }
}

impl<T: fmt::Debug> std::error::Error for TryFromIntError<T> {}

macro_rules! from_primitives {
    ($($type:ty),*: |$x:ident| $negative:expr, $size:expr) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from($x: $type) -> Self {
                Self::small($negative, $size as u128)
            }
        }
    )*};
}
from_primitives!(i8, i16, i32, i64, i128, isize: |x| x < 0, x.unsigned_abs());
from_primitives!(bool, u8, u16, u32, u64, u128, usize: |x| false, x);

macro_rules! try_into {
    ($($type:ty),*) => {$(
        impl TryFrom<&Int> for $type {
            type Error = TryFromIntError<()>;

            #[inline]
            fn try_from(value: &Int) -> std::result::Result<Self, Self::Error> {
                value.converted().ok_or(TryFromIntError(()))
            }
        }

        impl TryFrom<Int> for $type {
            type Error = TryFromIntError<Int>;

            #[inline]
            fn try_from(value: Int) -> std::result::Result<Self, Self::Error> {
                value.converted().ok_or(TryFromIntError(value))
            }
        }
    )*};
}
try_into!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigUint
);

/// Both ways with one version of `num-bigint`.
macro_rules! num_bigint {
    ($version:ident) => {
        impl From<&$version::BigInt> for Int {
            fn from(value: &$version::BigInt) -> Self {
                let negative = value.sign() == $version::Sign::Minus;
                or_abort(Self::collected(negative, value.iter_u64_digits()))
            }
        }

        impl From<&$version::BigUint> for Int {
            fn from(value: &$version::BigUint) -> Self {
                or_abort(Self::collected(false, value.iter_u64_digits()))
            }
        }

        impl From<&Int> for $version::BigInt {
            fn from(value: &Int) -> Self {
                value.converted().unwrap_or_default()
            }
        }

        impl $version::ToBigInt for Int {
            fn to_bigint(&self) -> Option<$version::BigInt> {
                self.converted()
            }
        }

        impl $version::ToBigUint for Int {
            fn to_biguint(&self) -> Option<$version::BigUint> {
                self.converted()
            }
        }

        num_bigint!($version::BigInt => Int, $version::BigUint => Int, Int => $version::BigInt);
    };
    ($($from:ty => $to:ty),*) => {$(
        impl From<$from> for $to {
            #[inline]
            fn from(value: $from) -> Self {
                Self::from(&value)
            }
        }
    )*};
}
num_bigint!(num_bigint);
#[cfg(feature = "num-bigint-04")]
num_bigint!(num_bigint_04);
#[cfg(feature = "num-bigint-04")]
try_into!(num_bigint_04::BigUint);

impl Int {
    /// The value in another type, if it fits.
    #[inline]
    pub(crate) fn converted<T: Target>(&self) -> Option<T> {
        (self.as_i128()).map_or_else(
            || T::from_limbs(self.is_minus(), self.limbs()),
            T::from_i128,
        )
    }

    /// The value, if it is under 2^63 in size.
    #[inline(always)]
    pub(crate) fn as_i64(&self) -> Option<i64> {
        // The length is then the sign, so no branch depends on that.
        Some(i64::try_from(self.as_word()?).ok()? * self.size() as i64)
    }

    /// The value, if it is under 2^127 in size.
    #[inline]
    pub(crate) fn as_i128(&self) -> Option<i128> {
        let size = i128::try_from(self.as_small()?).ok()?;
        Some(if self.is_minus() { -size } else { size })
    }

    #[inline]
    pub(crate) fn collected(
        negative: bool,
        mut limbs: impl ExactSizeIterator<Item = u64>,
    ) -> Result<Self> {
        if limbs.len() > 2 {
            return Self::written(negative, limbs.len(), |out| {
                out.iter_mut()
                    .zip(limbs)
                    .for_each(|(place, limb)| *place = limb);
                Ok(())
            });
        }
        let mut next = || u128::from(limbs.next().unwrap_or(0));
        Ok(Self::small(negative, next() | next() << 64))
    }

    /// The value with these limbs, least significant first. It takes their memory.
    pub fn from_limbs(limbs: Vec<u64>) -> Self {
        let len = limbs.len();
        Self::fitted(false, limbs.into(), len)
    }

    /// `magnitude` with this sign. `NoSign` gives zero.
    pub fn from_biguint(sign: Sign, magnitude: BigUint) -> Self {
        Self::from(magnitude).with_sign(sign)
    }

    /// For a value that is not negative.
    pub(super) fn with_sign(mut self, sign: Sign) -> Self {
        self.negate_if(sign == Sign::Minus);
        if sign == Sign::NoSign {
            Self::default()
        } else {
            self
        }
    }

    /// The sign, which for zero is `NoSign`.
    #[inline]
    pub fn sign(&self) -> Sign {
        [Sign::Minus, Sign::NoSign, Sign::Plus][(self.size().signum() + 1) as usize]
    }

    /// The sign and the magnitude.
    pub fn into_parts(self) -> (Sign, BigUint) {
        let magnitude = Target::from_limbs(false, self.limbs());
        (self.sign(), magnitude.unwrap_or_default())
    }

    /// The value, unless it is negative.
    pub fn into_biguint(self) -> Option<BigUint> {
        self.converted()
    }

    /// The value, unless it is negative.
    pub fn to_biguint(&self) -> Option<BigUint> {
        self.converted()
    }

    /// The top 64 bits, with the last set if any below them is, and how many bits are below them.
    /// Any shorter rounding of those is the whole value's.
    fn leading_bits(&self) -> (u64, i32) {
        let dropped = self.bits().saturating_sub(64);
        let is_inexact = self.trailing_zeros().is_some_and(|zeros| zeros < dropped);
        (
            bits_from(self.limbs(), dropped) | u64::from(is_inexact),
            dropped.min(2000) as i32,
        )
    }
}

macro_rules! to_primitives {
    ($($method:ident $type:ty),*; $($to_float:ident $float:ty),*) => {
        $(#[inline]
        fn $method(&self) -> Option<$type> {
            self.converted()
        })*
        $(fn $to_float(&self) -> Option<$float> {
            let (top, dropped) = self.leading_bits();
            let size = top as $float * <$float>::powi(2.0, dropped);
            Some(if self.is_minus() { -size } else { size })
        })*
    };
}

impl ToPrimitive for Int {
    to_primitives!(to_i64 i64, to_i128 i128, to_u64 u64, to_u128 u128; to_f32 f32, to_f64 f64);
}

macro_rules! from_each {
    ($($method:ident $type:ty),*) => {$(
        #[inline]
        fn $method(value: $type) -> Option<Self> {
            Some(value.into())
        }
    )*};
}

impl FromPrimitive for Int {
    from_each!(from_i64 i64, from_i128 i128, from_u64 u64, from_u128 u128);

    fn from_f64(value: f64) -> Option<Self> {
        <BigInt as FromPrimitive>::from_f64(value).map(Self::from)
    }
}

impl Footprint for Int {
    const IS_BIG: bool = true;

    #[inline]
    fn heap_bytes(&self) -> u128 {
        // A block may be a quarter longer than its value.
        buffer::integer_bytes(self.len() + self.len() / 4 + 3)
    }
}

impl Target for Int {
    const NAME: &'static str = "Int";

    #[inline]
    fn from_i64(value: i64) -> Option<Self> {
        Some(value.into())
    }

    #[inline]
    fn from_i128(value: i128) -> Option<Self> {
        Some(value.into())
    }

    #[inline(always)]
    fn from_limbs(negative: bool, magnitude: &[u64]) -> Option<Self> {
        match *magnitude {
            [word] => Some(Self::small(negative, word.into())),
            _ => or_abort(Self::try_from_limbs(negative, magnitude)),
        }
    }

    #[inline(always)]
    fn try_from_limbs(negative: bool, magnitude: &[u64]) -> Result<Option<Self>> {
        Self::copied(negative, magnitude).map(Some)
    }
}
