//! Polynomials as coefficients and as values: evaluation, interpolation, division and series.
//!
//! | Type | Holds |
//! |---|---|
//! | [`Poly`] | Coefficients that are integers of any size |
//! | [`ModPoly`] | Coefficients modulo any word, prime or not |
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

mod integer;
mod lagrange;
mod modular;
mod operators;
mod point_values;
mod residues;
mod text;

pub use integer::Poly;
pub use modular::ModPoly;
pub use point_values::PointValues;

use crate::buffer;
use crate::error::{Error, Result};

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

/// `base` to an exponent from 1 up, by squaring from the top bit down.
fn power_by_squaring<T: Clone>(
    base: &[T],
    exponent: u64,
    multiply: impl Fn(&[T], &[T]) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let mut power = buffer::collected(base.iter().cloned())?;
    for bit in (0..exponent.ilog2()).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
    }
    Ok(power)
}

/// Refuses the first point that repeats an earlier one.
fn check_distinct<T: Ord>(points: &[T]) -> Result<()> {
    let mut sorted = buffer::collected(points.iter().enumerate().map(|(k, x)| (x, k)))?;
    sorted.sort_unstable();
    let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    match repeats.map(|pair| (pair[1].1, pair[0].1)).min() {
        Some((second, first)) => Err(Error::RepeatedPoint { first, second }),
        None => Ok(()),
    }
}
