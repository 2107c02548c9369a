//! Exact multiplication of polynomials and big integers.

mod buffer;
mod error;
pub mod fft;
mod parallel;
mod simd;

pub use error::{Error, Result};
pub use simd::backend;
pub use {num_bigint, num_complex};
