//! Quasi-linear arithmetic and decimal text for any [`Integer`], and a [`Modulus`] to keep.
//!
//! Each function takes the values that you already have. Small ones of `num-bigint` go to its own
//! operators, so there is no size below which to avoid these. On an [`Int`](crate::Int) they copy
//! nothing, and return an error where its methods would panic. In the costs, n is the length of the
//! longest value, given or returned.
//!
//! ```
//! use exact_ntt::bigint;
//! use exact_ntt::num_bigint::BigUint;
//!
//! let mersenne = bigint::pow(&BigUint::from(2u8), 756_839)? - 1u8;
//! let digits = bigint::to_decimal(&mersenne);
//! assert_eq!(digits.len(), 227_832);
//! assert_eq!(bigint::from_decimal::<BigUint>(&digits)?, mersenne);
//! # Ok::<(), exact_ntt::Error>(())
//! ```
//!
//! # Memory
//! A function that returns a `Result` reports memory that cannot be had as an error. The others
//! then abort the process, as `num-bigint` does. So does any function that cannot have even the
//! last MiB, since `num-bigint` allocates small values without asking first.
//!
//! Decimal conversion keeps the powers that it splits by, and their reciprocals, for later calls:
//! at most 4 MiB for the process.

mod algebra;
pub(crate) mod arithmetic;
mod factorial_mod;
pub(crate) mod integer;
mod modulus;
mod text;

pub use algebra::{factorial, gcd, inverse_mod, pow_mod, sqrt};
pub use arithmetic::{div_rem, mul, pow, product, square};
pub(crate) use arithmetic::{try_mul, try_product};
pub use factorial_mod::factorial_mod;
pub use integer::Integer;
pub(crate) use integer::try_clone;
pub use modulus::Modulus;
pub(crate) use text::try_to_decimal;
pub use text::{from_decimal, to_decimal};
