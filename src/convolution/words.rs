//! Products of polynomials modulo a word.

use std::ops::Range;

use super::lengths::{product_len, range_len};
use crate::buffer::{self, cast, same_type};
use crate::error::{Error, Result};
use crate::modular::{Word, WordModulus, Words};
use crate::product::{self, Wrap};

/// The product of two polynomials modulo any `modulus` from 1 up, prime or not, at any length.
///
/// Inputs need not be reduced; the result is. It has `a.len() + b.len() − 1` terms, or none if an
/// operand is empty. The cost is O(n·log n). A prime that is 1 modulo a large power of two, such
/// as 998244353, is two to four times faster than other moduli.
///
/// # Errors
/// [`ZeroModulus`](Error::ZeroModulus), [`TooLarge`](Error::TooLarge) or
/// [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// use exact_ntt::convolve_mod;
///
/// assert_eq!(convolve_mod(&[1, 2, 3, 4], &[5, 6, 7, 8], 10u32)?, [5, 6, 4, 0, 1, 2, 2]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("convolution", "nmod_poly_mul"))]
pub fn convolve_mod<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>> {
    convolve_by(a, b, &WordModulus::new(modulus.into())?)
}

/// As [`convolve_mod`], by a modulus that is ready.
#[inline(always)]
pub fn convolve_by<W: Word>(a: &[W], b: &[W], modulus: &WordModulus) -> Result<Vec<W>> {
    match W::view(a) {
        Words::U32(a) => same_type(narrow_product(a, cast(b), modulus)),
        Words::U64(a) => same_type(wide_product(a, cast(b), modulus)),
    }
}

/// Not generic, so it is compiled in this crate, whatever the caller's profile.
#[inline(never)]
fn narrow_product(a: &[u32], b: &[u32], modulus: &WordModulus) -> Result<Vec<u32>> {
    whole(a, b, modulus)
}

#[inline(never)]
fn wide_product(a: &[u64], b: &[u64], modulus: &WordModulus) -> Result<Vec<u64>> {
    whole(a, b, modulus)
}

#[inline(always)]
fn whole<W: Word>(a: &[W], b: &[W], modulus: &WordModulus) -> Result<Vec<W>> {
    let fill = |out: &mut [W]| product::convolve_mod(a, b, modulus, 0, out);
    product::whole_mod([a, b], product_len(a.len(), b.len())?, modulus, fill)
}

/// The terms of [`convolve_mod`] that are in `range`, with zeros past the product's end.
///
/// It costs what those terms need, in time and in memory: a low half, a middle product, or a few
/// dot products.
///
/// # Errors
/// As [`convolve_mod`], and [`ReversedRange`](Error::ReversedRange).
///
/// ```
/// use exact_ntt::convolve_mod_range;
///
/// assert_eq!(convolve_mod_range(&[1, 2, 3, 4], &[5, 6, 7, 8], 5..9, 10u32)?, [2, 2, 0, 0]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("mullow", "mulmid", "mulhigh", "middle product", "truncated product"))]
pub fn convolve_mod_range<W: Word>(
    a: &[W],
    b: &[W],
    range: Range<usize>,
    modulus: W,
) -> Result<Vec<W>> {
    let modulus = WordModulus::new(modulus.into())?;
    let mut terms = buffer::zeroed(range_len(&range)?)?;
    product::convolve_mod(a, b, &modulus, range.start, &mut terms)?;
    Ok(terms)
}

/// The product of two polynomials of n terms, modulo `x^n − 1` and any `modulus` from 1 up.
///
/// It needs no root of unity, and costs O(n·log n) for any n.
///
/// # Errors
/// As [`convolve_mod`], and [`WrongLength`](Error::WrongLength) unless the lengths are equal.
///
/// ```
/// assert_eq!(exact_ntt::convolve_cyclic(&[0, 0, 1], &[1, 2, 3], 2048u32)?, [2, 3, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("circular convolution", "NTRU"))]
pub fn convolve_cyclic<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>> {
    wrapped(Wrap::Cyclic, a, b, modulus)
}

/// As [`convolve_cyclic`], modulo `x^n + 1`.
///
/// # Errors
/// As [`convolve_cyclic`].
///
/// ```
/// assert_eq!(exact_ntt::convolve_negacyclic(&[0, 1], &[0, 1], 3329u32)?, [3328, 0]); // x² = −1
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("ML-KEM", "Kyber", "Saber", "RLWE"))]
pub fn convolve_negacyclic<W: Word>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>> {
    wrapped(Wrap::Negacyclic, a, b, modulus)
}

fn wrapped<W: Word>(wrap: Wrap, a: &[W], b: &[W], modulus: W) -> Result<Vec<W>> {
    let modulus = WordModulus::new(modulus.into())?;
    Error::check_len(a.len(), b.len())?;
    product_len(a.len(), b.len())?;
    let mut product = buffer::zeroed(a.len())?;
    if !a.is_empty() {
        product::convolve_wrapped(a, b, &modulus, wrap, &mut product)?;
    }
    Ok(product)
}

/// The product of two polynomials modulo 2^32 or 2^64: each term is what wrapping arithmetic gives.
///
/// The cost is O(n·log n).
///
/// # Errors
/// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// use exact_ntt::convolve_wrapping;
///
/// assert_eq!(convolve_wrapping(&[u64::MAX, 1], &[2, 1])?, [u64::MAX - 1, 1, 1]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_wrapping<W: Word>(a: &[W], b: &[W]) -> Result<Vec<W>> {
    let mut product = buffer::zeroed(product_len(a.len(), b.len())?)?;
    product::convolve_wrapping(a, b, &mut product)?;
    Ok(product)
}
