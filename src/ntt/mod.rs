//! The number-theoretic transform itself: a polynomial's values at the roots of unity modulo a prime.
//!
//! For a plain product, [`convolve_mod`](crate::convolve_mod) is simpler and takes any modulus.

mod bluestein;
mod domain;
mod plan;
mod power_of_two;

pub use plan::Plan;

use crate::error::{Error, Result};
use crate::modular::is_prime;

/// The largest prime under `2^bits` that has both plans of length `len`: it is 1 modulo `2·len`.
///
/// It tests about `bits` candidates, each in a few microseconds.
///
/// # Errors
/// [`Error::ZeroLength`], or [`Error::NoSuchPrime`] where there is none or `bits` is over 64.
///
/// ```
/// use exact_ntt::ntt::find_prime;
///
/// assert_eq!(find_prime(30, 1 << 22)?, 998_244_353);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn find_prime(bits: u32, len: usize) -> Result<u64> {
    if len == 0 {
        return Err(Error::ZeroLength);
    }
    let order = 2 * len as u128;
    let multiples = if (2..=64).contains(&bits) {
        ((1 << bits) - 2) / order
    } else {
        0
    };
    let mut candidates = (1..=multiples).rev().map(|k| (k * order + 1) as u64);
    candidates
        .find(|&candidate| is_prime(candidate))
        .ok_or(Error::NoSuchPrime { bits, len })
}
