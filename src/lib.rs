//! Exact multiplication of polynomials and big integers.

pub mod bigint;
mod buffer;
mod convolution;
pub mod crt;
pub mod decimal;
mod error;
pub mod fft;
pub mod limbs;
mod modular;
pub mod ntt;
mod parallel;
pub mod poly;
mod simd;
mod transform;

pub use convolution::{
    Algorithm, Coefficient, Prepared, convolve, convolve_mod, convolve_wide, convolve_with,
    convolve_wrapping,
};
pub use error::{Error, Result};
pub use modular::Word;
pub use simd::backend;
pub use {num_bigint, num_complex};
