//! The front door: measure the operands, choose an algorithm from their lengths and sizes, and run it.

mod big;
mod census;
mod choice;
mod classical;
mod coefficient;
mod integers;
mod kronecker;
mod prepared;
mod short_lanes;
mod short_words;
mod words;

pub use coefficient::Coefficient;
pub use prepared::Prepared;
pub(crate) use words::convolve_into;
pub use words::{convolve_mod, convolve_wrapping};

use crate::buffer;
use crate::error::Result;

/// A way to multiply polynomials, for [`convolve_with`]. Every one gives the same exact answer.
///
/// ```
/// assert_eq!(exact_ntt::Algorithm::default(), exact_ntt::Algorithm::Auto);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the operands' lengths and sizes.
    #[default]
    Auto,
    /// Every term by every term: O(n²).
    Schoolbook,
    /// Three products of half the length: O(n^1.585).
    Karatsuba,
    /// Number-theoretic transforms modulo enough primes: O(n·log n).
    Ntt,
    /// Floating transforms, on pieces so small that rounding is proven exact: O(n·log n).
    Fft,
}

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
pub fn convolve<T: Coefficient>(a: &[T], b: &[T]) -> Result<Vec<T>> {
    product(Algorithm::Auto, a, b)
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
    product(Algorithm::Auto, a, b)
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
    product(algorithm, a, b)
}

fn product<T: Coefficient, U: Coefficient>(
    algorithm: Algorithm,
    a: &[T],
    b: &[T],
) -> Result<Vec<U>> {
    if product_len(a.len(), b.len())? == 0 {
        return Ok(Vec::new());
    }
    let first = T::read(a)?;
    if std::ptr::eq(a, b) {
        return U::product(algorithm, &first, &first);
    }
    U::product(algorithm, &first, &T::read(b)?)
}

/// The length of a product: none if an operand is empty.
#[inline]
fn product_len(a: usize, b: usize) -> Result<usize> {
    if a == 0 || b == 0 {
        return Ok(0);
    }
    buffer::checked_len(a as u128 + b as u128 - 1)
}
