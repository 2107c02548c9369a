//! `exact_ntt._core`: conversions between Python's values and the library's, and no arithmetic.

mod arithmetic;
mod calls;
mod convolution;
mod int;
mod terms;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        arithmetic::{divmod, from_decimal, gcd, isqrt, mul, pow, prod, to_decimal},
        calls::{backend, require_memory},
        convolution::convolve,
        terms::Words,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Chooses the back end while no other thread can fork in the middle of that.
    #[pymodule_init]
    fn init() {
        exact_ntt::backend();
    }
}
