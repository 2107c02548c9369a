//! The types that coefficients come in.

use std::fmt::Debug;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::terms::{BigTerms, Terms, sign_and_limbs};
use crate::buffer;
use crate::error::Result;
use crate::modular::largest;
use crate::product::{Output, Target};

/// An integer type for the coefficients of [`convolve`](crate::convolve): any primitive integer,
/// `BigInt` or `BigUint`.
///
/// The trait is sealed. The cost of a product follows the values' sizes, not their type. With the
/// feature `num-bigint-04`, that version's two types are coefficients too.
///
/// ```
/// use exact_ntt::{Coefficient, Result, convolve};
///
/// fn square<T: Coefficient>(a: &[T]) -> Result<Vec<T>> {
///     convolve(a, a)
/// }
/// assert_eq!(square(&[1u128, 1])?, [1, 2, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[expect(private_bounds)]
pub trait Coefficient: Sealed + Clone + Debug + Default + Ord + Send + Sync + 'static {}

/// Neither method is generic, so all beneath them is compiled in this crate.
pub(super) trait Sealed: Sized {
    fn read(terms: &[Self]) -> Result<Terms<'_>>;
    /// `len` zeros, with those that `write` sets.
    fn collect(
        len: usize,
        write: &mut dyn FnMut(&mut dyn Output) -> Result<()>,
    ) -> Result<Vec<Self>>;
}

/// The terms as `i64` if all of them fit, or else by their signs and limbs.
fn read<'a, T: ToPrimitive, L: ExactSizeIterator<Item = u64>>(
    terms: &'a [T],
    split: impl Fn(&'a T) -> (bool, L) + Clone,
) -> Result<Terms<'a>> {
    if terms.iter().any(|term| term.to_i64().is_none()) {
        return BigTerms::new(terms.iter().map(split)).map(Terms::Big);
    }
    widened(terms)
}

/// Terms that fit `i64`.
fn widened<T: ToPrimitive>(terms: &[T]) -> Result<Terms<'static>> {
    let small = buffer::collected(terms.iter().map(|term| term.to_i64().unwrap_or(0)))?;
    Ok(Terms::Small(small.into()))
}

macro_rules! coefficients {
    ($($type:ty),*: |$terms:ident| $read:expr) => {$(
        impl Coefficient for $type {}

        impl Sealed for $type {
            fn read($terms: &[Self]) -> Result<Terms<'_>> {
                $read
            }

            fn collect(len: usize, write: &mut dyn FnMut(&mut dyn Output) -> Result<()>) -> Result<Vec<Self>> {
                let mut values = Self::zeros(len)?;
                write(&mut values)?;
                Ok(values)
            }
        }
    )*};
}

coefficients!(i8, u8, i16, u16, i32, u32, isize: |terms| widened(terms));
coefficients!(i64: |terms| Ok(Terms::Small(terms.into())));
coefficients!(u64: |terms| match i64::try_from(largest(terms)) {
    Ok(_) => Ok(Terms::Small(buffer::cast(terms).into())),
    Err(_) => read(terms, |&term| sign_and_limbs(false, term.into())),
});
coefficients!(usize: |terms| read(terms, |&term| sign_and_limbs(false, term as u128)));
coefficients!(u128: |terms| read(terms, |&term| sign_and_limbs(false, term)));
coefficients!(i128: |terms| read(terms, |&term| sign_and_limbs(term < 0, term.unsigned_abs())));
coefficients!(BigUint: |terms| read(terms, |term| (false, term.iter_u64_digits())));
coefficients!(BigInt: |terms| read(terms, |term| (term.sign() == Sign::Minus, term.iter_u64_digits())));
#[cfg(feature = "num-bigint-04")]
coefficients!(num_bigint_04::BigUint: |terms| read(terms, |term| (false, term.iter_u64_digits())));
#[cfg(feature = "num-bigint-04")]
coefficients!(num_bigint_04::BigInt: |terms| read(terms, |term| {
    (term.sign() == num_bigint_04::Sign::Minus, term.iter_u64_digits())
}));
