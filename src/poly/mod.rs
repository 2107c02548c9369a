//! Polynomials as coefficients and as values: evaluation, interpolation, division, series and factors.
//!
//! | Type | Holds |
//! |---|---|
//! | [`Poly`] | Coefficients that are integers of any size |
//! | [`ModPoly`] | Coefficients modulo any integer, prime or not: a word, or an [`Int`](crate::Int) |
//! | [`PolyModulus`] | A `ModPoly` that is kept for products, powers and composition modulo it |
//! | [`PointValues`] | Values at chosen points modulo a word, where a product takes O(n) |
//!
//! Coefficients run from the lowest degree up. Trailing zeros are trimmed, so zero has none.
//!
//! ```
//! use exact_ntt::poly::ModPoly;
//!
//! // A product is an evaluation, a product of values, and an interpolation.
//! let a = ModPoly::new(vec![1, 2, 3, 4], 998_244_353u32)?;
//! let b = ModPoly::new(vec![5, 6, 7, 8], 998_244_353u32)?;
//! let points = [0, 1, 2, 3, 4, 5, 6];
//! let product = a.at_points(&points)?.try_mul(&b.at_points(&points)?)?.interpolate()?;
//! assert_eq!(product.coefficients(), [5, 16, 34, 60, 61, 52, 32]);
//! assert_eq!(product, a.try_mul(&b)?);
//! # Ok::<(), exact_ntt::Error>(())
//! ```

mod any_ring;
mod bigints;
mod distinct;
mod integer;
mod integer_series;
mod lifting;
mod limbs;
mod modular;
mod modular_factors;
mod modular_operators;
mod modular_series;
mod operators;
mod point_values;
mod poly_modulus;
mod recurrence;
mod residue;
mod residues;
mod ring;
mod squaring;
#[doc(hidden)]
pub mod text;
mod words;

pub use integer::Poly;
pub use modular::ModPoly;
pub use point_values::PointValues;
pub use poly_modulus::PolyModulus;
pub use recurrence::{find_recurrence, recurrence_terms};
pub use residue::Residue;

/// The value at `x` of the polynomial with these coefficients, lowest degree first.
///
/// It takes one product and one sum for each coefficient after the first, in `T`'s own arithmetic:
/// floats round, and machine integers overflow as they do anywhere. [`Poly::evaluate`] is exact.
///
/// ```
/// use exact_ntt::{num_complex::Complex, poly::horner};
///
/// assert_eq!(horner(&[1, 2, 3, 4], &5), 586);
/// assert_eq!(horner(&[1.0, 0.5], &3.0), 2.5);
/// assert_eq!(horner(&[1.into(), 0.into(), 1.into()], &Complex::<i32>::i()), 0.into());
/// ```
pub fn horner<T: num_traits::Num + Clone>(coefficients: &[T], x: &T) -> T {
    let terms = coefficients.iter().rev().cloned();
    let value = terms.reduce(|sum, term| sum * x.clone() + term);
    value.unwrap_or_else(T::zero)
}
