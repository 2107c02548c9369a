//! Exact, fast multiplication of polynomials and big integers.
//!
//! ```
//! use exact_ntt::{Int, convolve, convolve_mod};
//!
//! assert_eq!(convolve(&[1, 2, 3, 4], &[5, 6, 7, 8])?, [5, 16, 34, 60, 61, 52, 32]);
//! assert_eq!(convolve_mod(&[1, 2], &[3, 4], 7u32)?, [3, 3, 1]);
//!
//! let power = Int::from(3).pow(100_000);
//! assert_eq!(power.to_string().len(), 47_713);
//! # Ok::<(), exact_ntt::Error>(())
//! ```
//!
//! | Job | Use |
//! |---|---|
//! | Multiply polynomials over the integers | [`convolve`], [`convolve_wide`] |
//! | Multiply them modulo a word | [`convolve_mod`], [`convolve_wrapping`], [`Prepared`], [`residues`] |
//! | Multiply them modulo a big integer, or modulo `x^n ± 1` | [`convolve_mod_big`], [`convolve_cyclic`], [`convolve_negacyclic`] |
//! | Take a part of a product | [`convolve_range`], [`convolve_mod_range`] |
//! | Convolve grids of any rank | [`convolve_nd`], [`convolve_mod_nd`] |
//! | Compute with big integers, as with `num-bigint` | [`Int`], [`bigint::Modulus`] |
//! | Multiply, divide, read and print those of `num-bigint`, text or slices | [`bigint`], [`decimal`], [`limbs`] |
//! | Evaluate, interpolate, divide, take power series, find roots and factors | [`poly`] |
//! | Transform slices and columns modulo a prime, and rebuild from residues | [`ntt`], [`crt`] |
//! | Transform in floating point, and convolve there with a proven bound | [`fft`] |
//!
//! Coefficients run from the lowest degree up, and limbs from the least significant up.
//! The vector [`backend`] is chosen at run time, so no compiler flag is needed.
//!
//! | Feature | Adds |
//! |---|---|
//! | `parallel` | Large jobs run on the caller's `rayon` pool, with the same results |
//! | `num-bigint-04` | [`bigint`], [`convolve`] and the conversions of [`Int`] also take the types of `num-bigint` 0.4 |
//! | `serde` | [`Int`] is stored and read in the format of `BigInt` |
//! | `cli` | The command `exact-ntt`; turns `parallel` on |

// Only the portable back end exists for other CPUs, and the code for vectors lies unused.
#![cfg_attr(
    not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_endian = "little")
    )),
    allow(dead_code, unused_imports, unused_macros)
)]

pub mod bigint;
mod buffer;
mod cache;
mod convolution;
pub mod crt;
pub mod decimal;
mod error;
pub mod fft;
mod float_mode;
pub mod int;
pub mod limbs;
mod modular;
pub mod ntt;
mod parallel;
pub mod poly;
mod product;
mod simd;
mod transform;
mod tuning;

pub use convolution::{
    Algorithm, Coefficient, Prepared, convolve, convolve_cyclic, convolve_mod, convolve_mod_big,
    convolve_mod_nd, convolve_mod_range, convolve_nd, convolve_negacyclic, convolve_range,
    convolve_wide, convolve_with, convolve_wrapping, residues,
};
pub use error::{Error, Result};
#[doc(inline)]
pub use int::Int;
pub use modular::Word;
pub use simd::backend;
pub use {num_bigint, num_complex};

/// What only the Python package needs. It is promised to nobody.
#[doc(hidden)]
pub mod bindings {
    pub use crate::bigint::arithmetic::{try_mul, try_product};
    pub use crate::cache::is_forked;
    pub use crate::convolution::{Along, Axis, convolve_along, convolve_mod_along};
    #[cfg(feature = "parallel")]
    pub use crate::parallel::{checkpoint, paced, stoppable};
}

/// The examples in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/exactness.md")]
#[doc = include_str!("../docs/functions.md")]
#[doc = include_str!("../docs/how-it-works.md")]
#[doc = include_str!("../docs/int.md")]
#[doc = include_str!("../docs/provers.md")]
mod manual {}

// The unit tests share the other tests' oracles, and their way onto every back end.
#[cfg(test)]
extern crate self as exact_ntt;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod common;
