//! `exact_ntt._core`: the whole package. It converts Python's values to the library's and back.

mod arithmetic;
mod buffer;
mod calls;
mod convolution;
mod factorial;
mod int;
mod jobs;
mod modes;
mod numpy;
mod operand;
mod poly;
mod terms;
mod transform;

use pyo3::prelude::*;

#[pymodule(gil_used = false)]
mod _core {
    #[pymodule_export]
    use crate::{
        arithmetic::{divmod, from_decimal, gcd, isqrt, mul, pow, prod, to_decimal},
        calls::backend,
        convolution::{convolve, correlate},
        factorial::factorial,
        poly::Poly,
        transform::{intt, ntt},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Chooses the back end while no other thread can fork in the middle of that, and starts to
    /// watch for forks, so that no child starts a pool.
    #[pymodule_init]
    fn init() {
        exact_ntt::backend();
        exact_ntt::bindings::is_forked();
    }
}
