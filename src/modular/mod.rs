//! Words modulo p, as scalars and as lanes.
//!
//! Each [`Field`] serves the moduli up to one size:
//!
//! | Under | Field | Lanes |
//! |---|---|---|
//! | 2^30 | `Narrow` | 32-bit integers |
//! | 2^50 | `Wide` on `Ifma`, or `Doubles` | 52-bit integers, or doubles with a fused product |
//! | 2^62 | `Wide` | 64-bit integers |
//! | 2^64 | `Full` | One word |
//!
//! `Goldilocks` serves its one prime in 64-bit lanes.

mod doubles;
mod field;
mod fields;
mod full;
#[cfg(target_arch = "x86_64")]
mod goldilocks;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod narrow;
mod primes;
mod scalar;
mod sums;
#[cfg(test)]
mod tests;
mod whole_words;
mod wide;
mod word;

pub use field::{Constant, Factor, Field, GOLDILOCKS, MEDIUM_LIMIT, NARROW_LIMIT, WIDE_LIMIT};
pub use fields::Fields;
pub use full::Full;
pub use narrow::{Narrow, RUN};
pub use primes::{is_prime, prime_factors, primitive_root, two_power_root};
pub use scalar::{Modulus, gcd};
pub use sums::{Sum, sum_of_products};
pub use word::{Word, Words, WordsMut, largest, reduced, reduced_with_largest};
