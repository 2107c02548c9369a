//! Exact multiplication of polynomials and big integers.

mod error;

pub use error::{Error, Result};
pub use {num_bigint, num_complex};
