//! Words modulo p, as scalars and as lanes.
//!
//! `fields` has the table of which [`Field`] serves which moduli. The fields are:
//!
//! | Field | Lanes |
//! |---|---|
//! | `Narrow` | 32-bit integers |
//! | `Snug` | 32-bit integers, with one spare bit |
//! | `Wide` on `Ifma` | 52-bit integers |
//! | `Doubles` | Doubles, with a fused product |
//! | `Wide` on `WholeWords` | 64-bit integers |
//! | `Goldilocks` | 64-bit integers, for its one prime |
//! | `Full` | One word |

mod doubles;
mod field;
pub(crate) mod fields;
mod full;
#[cfg(target_arch = "x86_64")]
mod goldilocks;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod narrow;
mod primes;
mod scalar;
mod snug;
mod sums;
#[cfg(test)]
mod tests;
mod whole_words;
mod wide;
mod word;

pub use field::{Constant, DIGIT_BITS, Factor, Field};
pub use fields::Class;
pub(crate) use fields::with_field;
pub use narrow::{Narrow, RUN, three_products};
pub use primes::{is_prime, prime_factors, primitive_root, two_power_root};
pub use scalar::{WordModulus, double_word_gcd, gcd, high_word, inverse_mod_word};
pub use sums::{Sum, sum_of_products};
pub use word::{Word, Words, WordsMut, largest, reduce, reduced_with_largest};
#[cfg(test)]
pub use {
    field::GOLDILOCKS,
    fields::{MEDIUM_LIMIT, NARROW_LIMIT, SNUG_LIMIT, WIDE_LIMIT},
    full::Full,
};
