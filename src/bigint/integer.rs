//! The integers of `num-bigint`, and copies between them and limbs.

use std::convert::identity;
use std::fmt::{Debug, Display};

use num_traits::Signed;

use crate::buffer::{self, Buffer};
use crate::error::{Error, Result};
use crate::product::Target;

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
pub(crate) trait Sealed: Target {
    const SIGNED: bool;

    /// The magnitude may have zero limbs on top. An unsigned type ignores the sign.
    fn from_magnitude(negative: bool, magnitude: &[u64]) -> Self;
    fn is_negative(&self) -> bool;
    fn bit_len(&self) -> u64;
    /// Whether the magnitude is under the other's.
    fn is_smaller(&self, other: &Self) -> bool;
    /// The limbs of the magnitude.
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64>;
    fn plain_mul(&self, other: &Self) -> Self;
    fn plain_product(factors: &[Self]) -> Self;
    fn plain_shl(self, bits: u64) -> Self;
    fn plain_div_rem(&self, divisor: &Self) -> (Self, Self);
}

macro_rules! integer {
    ($type:ty, signed: $signed:literal, $is_negative:expr, $magnitude:expr) => {
        impl Integer for $type {}

        impl Sealed for $type {
            const SIGNED: bool = $signed;

            #[inline]
            fn from_magnitude(negative: bool, magnitude: &[u64]) -> Self {
                Self::from_limbs($signed && negative, magnitude).unwrap_or_default()
            }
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
            fn plain_product(factors: &[Self]) -> Self {
                factors.iter().product()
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

/// A copy of the magnitude: `num-bigint` lends no slice.
pub fn magnitude<T: Integer>(value: &T) -> Result<Buffer> {
    let mut copy = Buffer::new(buffer::checked_len(value.limbs().len() as u128)?)?;
    copy_limbs(&mut copy, value);
    Ok(copy)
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
    Ok(T::from_magnitude(negative, magnitude))
}

/// As [`build`], for one term of many, which may only be too much together.
#[inline(always)]
pub fn build_term<T: Integer>(negative: bool, magnitude: &[u64]) -> Result<T> {
    buffer::check_headroom(buffer::integer_bytes(magnitude.len()))?;
    Ok(T::from_magnitude(negative, magnitude))
}

/// As [`Clone::clone`], with an error where its memory cannot be had.
#[inline]
pub fn try_clone<T: Integer>(value: &T) -> Result<T> {
    buffer::check_headroom(value.heap_bytes())?;
    Ok(value.clone())
}

/// Ends the process as a failed allocation does, where there is no `Result` to return.
#[cold]
pub fn abort(error: Error) -> ! {
    eprintln!("exact-ntt: {error}");
    std::process::abort()
}
