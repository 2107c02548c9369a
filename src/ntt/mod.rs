//! The number-theoretic transform itself: a polynomial's values at the roots of unity modulo a prime.
//!
//! [`Plan`] works modulo a word, on one polynomial or on the columns of a matrix. [`BigPlan`] works
//! modulo a prime of several limbs.
//!
//! For a plain product, [`convolve_mod`](crate::convolve_mod) is simpler and takes any modulus.

mod big;
mod bluestein;
mod columns;
mod domain;
mod job;
mod order;
mod plan;
mod power_of_two;
mod route;
mod storage;

pub use big::BigPlan;
pub use order::Order;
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
    let largest = primes_of_order(bits, 2 * len as u128).next();
    largest
        .filter(|_| bits <= 64)
        .ok_or(Error::NoSuchPrime { bits, len })
}

/// The primes under `2^bits` that are 1 modulo `order`, largest first: a chain of moduli that all have
/// a root of unity of that order. A negacyclic plan needs `order = 2·len`.
///
/// More than 64 bits count as 64, and an order of 0 has no primes.
///
/// ```
/// let chain: Vec<u64> = exact_ntt::ntt::primes(30, 1 << 23).take(2).collect();
/// assert_eq!(chain, [998_244_353, 897_581_057]);
/// ```
pub fn primes(bits: u32, order: usize) -> impl Iterator<Item = u64> {
    primes_of_order(bits, order as u128)
}

fn primes_of_order(bits: u32, order: u128) -> impl Iterator<Item = u64> {
    let span = (1u128 << bits.min(64)).saturating_sub(2);
    let multiples = 1..=span.checked_div(order).unwrap_or(0);
    let candidates = multiples.rev().map(move |k| (k * order + 1) as u64);
    candidates.filter(|&candidate| is_prime(candidate))
}
