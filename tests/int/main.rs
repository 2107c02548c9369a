//! `Int` and `bigint::Modulus` against `BigInt`, operation by operation.

mod algebra;
#[path = "../common/mod.rs"]
mod common;
mod conversions;
mod convolution;
mod modulus;
mod operators;
#[cfg(feature = "serde")]
mod stored;
mod text;
mod values;
