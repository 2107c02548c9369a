//! The floating-point transform, and convolution with a proven bound on its error.
//!
//! | To | Call |
//! |---|---|
//! | Transform complex values, of any length | [`Plan`] |
//! | Convolve reals, and know how wrong that can be | [`convolve`], [`error_bound`] |
//! | Convolve integers exactly, without the NTT | [`convolve_exact`] |
//! | See how wrong a rounded convolution was | [`cross_check`] |
//!
//! ```
//! use exact_ntt::fft;
//!
//! let (a, b) = ([1000.0; 500], [3.0; 700]);
//! // Under 1/2, so rounding is sure to give the integers' product.
//! assert!(fft::error_bound(&a, &b) < 0.5);
//! assert_eq!(fft::convolve(&a, &b)?[600].round(), 1_500_000.0);
//! # Ok::<(), exact_ntt::Error>(())
//! ```
//!
//! `docs/exactness.md` derives the bound. The last bits of a floating result may differ between
//! back ends and releases.

mod bluestein;
mod bound;
mod butterflies;
mod codelets;
mod cross_check;
mod dft;
mod direct;
mod exact;
mod mixed_radix;
mod passes;
mod plan;
mod pointwise;
mod power_of_two;
mod rader;
mod real;
mod recipe;
mod roots;
mod spectrum;
mod stage;
mod strategy;
mod twiddles;

pub use bound::error_bound;
pub use cross_check::{CrossCheck, cross_check};
pub use exact::convolve_exact;
pub(crate) use exact::exact_product;
pub use plan::Plan;
pub use real::convolve;
