//! Products of polynomials over the integers, in the caller's types.

use std::ops::Range;

use super::algorithm::{Algorithm, multiply};
use super::coefficient::Coefficient;
use super::lengths::{product_len, range_len};
use crate::error::{Error, Result};
use crate::limbs::scratch::Scratch;
use crate::product::{Output, Request};

/// The exact product of two polynomials over the integers, from the lowest degree up.
///
/// Term k is the sum of `a[i]·b[k − i]`. There are `a.len() + b.len() − 1` terms, or none if an
/// operand is empty. The cost is quasi-linear in the product's size in bits.
///
/// # Errors
/// [`Overflow`](crate::Error::Overflow) exactly when a true coefficient does not fit `T`: terms
/// that cancel are no overflow. Also [`TooLarge`](crate::Error::TooLarge) and
/// [`OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// assert_eq!(exact_ntt::convolve(&[1, 2, 3, 4], &[5, 6, 7, 8])?, [5, 16, 34, 60, 61, 52, 32]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias("polymul", "convolution", "polynomial multiplication"))]
pub fn convolve<T: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<T>> {
    if let Some(product) = T::short_product(a, b)? {
        return Ok(product);
    }
    product(Algorithm::Auto, a, b, 0..product_len(a.len(), b.len())?)
}

/// As [`convolve`], with the result in another type, usually a wider one.
///
/// # Errors
/// As [`convolve`], where a coefficient must fit `U`.
///
/// ```
/// let product: Vec<i128> = exact_ntt::convolve_wide(&[1i64 << 62], &[2, -4])?;
/// assert_eq!(product, [1 << 63, -1 << 64]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_wide<T: Coefficient, U: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<U>> {
    product(Algorithm::Auto, a, b, 0..product_len(a.len(), b.len())?)
}

/// As [`convolve`], by the algorithm given, and at that algorithm's cost.
///
/// # Errors
/// As [`convolve`].
///
/// ```
/// use exact_ntt::{Algorithm, convolve_with};
///
/// for algorithm in [Algorithm::Schoolbook, Algorithm::Karatsuba, Algorithm::Ntt, Algorithm::Fft] {
///     assert_eq!(convolve_with(algorithm, &[1, 1], &[1, -1])?, [1, 0, -1]);
/// }
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_with<T: Coefficient>(algorithm: Algorithm, a: &[T], b: &[T]) -> Result<Vec<T>> {
    product(algorithm, a, b, 0..product_len(a.len(), b.len())?)
}

/// The terms of [`convolve_wide`] that are in `range`, with zeros past the product's end.
///
/// It costs what those terms need, in time and in memory: a low half, a middle product, or a few
/// dot products. For a correlation, reverse one operand.
///
/// # Errors
/// As [`convolve_wide`], where only the terms in the range can overflow, and
/// [`ReversedRange`](Error::ReversedRange).
///
/// ```
/// use exact_ntt::convolve_range;
///
/// let middle: Vec<i64> = convolve_range(&[1, 2, 3, 4], &[5, 6, 7, 8], 2..5)?;
/// assert_eq!(middle, [34, 60, 61]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias(
    "mullow",
    "mulmid",
    "mulhigh",
    "middle product",
    "truncated product",
    "correlate"
))]
pub fn convolve_range<T: Coefficient, U: Coefficient>(
    a: &[T],
    b: &[T],
    range: Range<usize>,
) -> Result<Vec<U>> {
    range_len(&range)?;
    product(Algorithm::Auto, a, b, range.clone()).map_err(|error| match error {
        Error::Overflow { index, type_name } => Error::Overflow {
            index: range.start + index,
            type_name,
        },
        other => other,
    })
}

fn product<T: Coefficient, U: Coefficient>(
    algorithm: Algorithm,
    a: &[T],
    b: &[T],
    range: Range<usize>,
) -> Result<Vec<U>> {
    U::collect(range.len(), &mut |out| {
        write_product(algorithm, [a, b], range.clone(), out)
    })
}

/// Writes the terms in `range`, as far as the product goes.
pub fn write_product<T: Coefficient>(
    algorithm: Algorithm,
    [a, b]: [&[T]; 2],
    range: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    let Some(([a, b], request)) = Request::trimmed([a, b], range) else {
        return Ok(());
    };
    let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
    let first = T::read(a, &mut a_scratch)?;
    if std::ptr::eq(a, b) {
        return multiply(algorithm, &request, [&first, &first], out);
    }
    let second = T::read(b, &mut b_scratch)?;
    multiply(algorithm, &request, [&first, &second], out)
}
