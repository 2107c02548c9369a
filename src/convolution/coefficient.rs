//! The types that coefficients come in.

use std::fmt::Debug;

use num_bigint::{BigInt, BigUint, Sign};

use super::short;
use super::terms::{BigTerms, Terms, sign_and_limbs};
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::limbs::scratch::Scratch;
use crate::modular::largest;
use crate::parallel::paced;
use crate::product::{Footprint, Output, Target, whole_integers};

/// An integer type for the coefficients of [`convolve`](crate::convolve): any primitive integer,
/// [`Int`], `BigInt` or `BigUint`.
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

/// No method is generic, so all beneath them is compiled in this crate.
pub(super) trait Sealed: Footprint + Sized {
    fn read<'a>(terms: &'a [Self], scratch: &'a mut Scratch) -> Result<Terms<'a>>;
    /// `len` zeros, with those that `write` sets.
    fn collect(
        len: usize,
        write: &mut dyn FnMut(&mut dyn Output) -> Result<()>,
    ) -> Result<Vec<Self>>;
    /// The whole product, where the type has a shorter way to it.
    #[inline]
    fn short_product(_: &[Self], _: &[Self]) -> Result<Option<Vec<Self>>> {
        Ok(None)
    }
}

/// The terms as `i64` if all of them fit, or else by their signs and limbs.
fn read<'a, 't, T, L: ExactSizeIterator<Item = u64>>(
    terms: &'t [T],
    scratch: &'a mut Scratch,
    split: impl Fn(&'t T) -> (bool, L) + Copy,
) -> Result<Terms<'a>> {
    // Signs are random, so nothing branches on them.
    let low_word = |term| {
        let (negative, mut limbs) = split(term);
        let (len, size) = (limbs.len(), limbs.next().unwrap_or(0));
        let word = std::hint::select_unpredictable(negative, size.wrapping_neg(), size) as i64;
        (len < 2 && (word < 0) == negative).then_some(word)
    };
    read_with(terms, scratch, low_word, split)
}

/// As [`read`], where `narrow` gives a term that fits.
fn read_with<'a, 't, T, L: ExactSizeIterator<Item = u64>>(
    terms: &'t [T],
    scratch: &'a mut Scratch,
    narrow: impl Fn(&'t T) -> Option<i64>,
    split: impl Fn(&'t T) -> (bool, L) + Copy,
) -> Result<Terms<'a>> {
    let copy = |(place, term): (&mut u64, _)| narrow(term).map(|word| *place = word as u64);
    if terms.first().is_none_or(|first| narrow(first).is_some())
        && scratch
            .limbs(terms.len())?
            .iter_mut()
            .zip(paced(terms, 1))
            .try_for_each(copy)
            .is_some()
    {
        return Ok(Terms::Small(buffer::cast(scratch.written(terms.len()))));
    }
    BigTerms::new(terms.iter().map(split), scratch).map(Terms::Big)
}

/// Terms that fit `i64`.
fn widened<'a, 't, T>(
    terms: &'t [T],
    scratch: &'a mut Scratch,
    widen: impl Fn(&'t T) -> i64,
) -> Result<Terms<'a>> {
    let words = buffer::cast_mut(scratch.limbs(terms.len())?);
    for (word, term) in words.iter_mut().zip(terms) {
        *word = widen(term);
    }
    Ok(Terms::Small(words))
}

fn collect<T: Target>(
    len: usize,
    write: &mut dyn FnMut(&mut dyn Output) -> Result<()>,
) -> Result<Vec<T>> {
    let mut values = T::zeros(len)?;
    write(&mut values)?;
    Ok(values)
}

/// Each type has its way to read terms, and perhaps a short way to a whole product.
macro_rules! coefficients {
    ($($type:ty $(| $short:path)?),*: |$terms:ident, $scratch:pat_param| $read:expr) => {$(
        impl Coefficient for $type {}

        impl Sealed for $type {
            fn read<'a>($terms: &'a [Self], $scratch: &'a mut Scratch) -> Result<Terms<'a>> {
                $read
            }

            fn collect(len: usize, write: &mut dyn FnMut(&mut dyn Output) -> Result<()>) -> Result<Vec<Self>> {
                collect(len, write)
            }

            $(fn short_product(a: &[Self], b: &[Self]) -> Result<Option<Vec<Self>>> {
                $short(a, b)
            })?
        }
    )*};
}

coefficients!(i8, u8, i16, u16, i32, u32, isize: |terms, scratch| widened(terms, scratch, |&term| term as i64));
coefficients!(i64 | whole_integers: |terms, _| Ok(Terms::Small(terms)));
coefficients!(u64: |terms, scratch| match i64::try_from(largest(terms)) {
    Ok(_) => Ok(Terms::Small(buffer::cast(terms))),
    Err(_) => read(terms, scratch, |&term| sign_and_limbs(false, term.into())),
});
coefficients!(usize: |terms, scratch| read(terms, scratch, |&term| sign_and_limbs(false, term as u128)));
coefficients!(u128: |terms, scratch| read(terms, scratch, |&term| sign_and_limbs(false, term)));
coefficients!(i128: |terms, scratch| read(terms, scratch, |&term| sign_and_limbs(term < 0, term.unsigned_abs())));
coefficients!(BigUint: |terms, scratch| read(terms, scratch, |term| (false, term.iter_u64_digits())));
coefficients!(BigInt | short::whole_of_words: |terms, scratch| read(terms, scratch, |term| (term.sign() == Sign::Minus, term.iter_u64_digits())));
#[cfg(feature = "num-bigint-04")]
coefficients!(num_bigint_04::BigUint: |terms, scratch| read(terms, scratch, |term| (false, term.iter_u64_digits())));
#[cfg(feature = "num-bigint-04")]
coefficients!(num_bigint_04::BigInt: |terms, scratch| read(terms, scratch, |term| {
    (term.sign() == num_bigint_04::Sign::Minus, term.iter_u64_digits())
}));
coefficients!(Int | short::product: |terms, scratch| {
    read_with(terms, scratch, Int::as_i64, |term| (term.is_minus(), term.limbs().iter().copied()))
});
