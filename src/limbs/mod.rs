//! Unsigned integers as slices of 64-bit limbs, from the least significant up.

pub(crate) mod algebra;
pub(crate) mod arithmetic;
mod base_case;
pub(crate) mod carry;
mod choice;
mod chunks;
mod column_carries;
mod columns;
mod digit_products;
pub(crate) mod division;
pub(crate) mod modulus;
mod multiply;
pub(crate) mod power;
mod prepared;
pub(crate) mod radix;
pub(crate) mod scratch;
pub(crate) mod shifts;
pub(crate) mod short_dot;
mod toom;
mod transformed;
pub(crate) mod word_product;

pub(crate) use multiply::{mul_into, mul_nonzero, mul_part, product};
pub(crate) use transformed::Transformed;

use crate::buffer;
use crate::error::{Error, Result};

/// Writes `a·b` to `out`, which has exactly `a.len() + b.len()` limbs.
///
/// Operands may be empty or have zero limbs on top. The cost is O(n·log n). A square, where `a` and
/// `b` are the same slice, takes about two thirds of the time.
///
/// # Errors
/// [`Error::WrongLength`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// let mut out = [0; 3];
/// exact_ntt::limbs::mul(&mut out, &[u64::MAX, 1], &[2])?;
/// assert_eq!(out, [u64::MAX - 1, 3, 0]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[inline]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let len = buffer::checked_len(a.len() as u128 + b.len() as u128)?;
    Error::check_len(len, out.len())?;
    mul_into(out, a, b)
}
