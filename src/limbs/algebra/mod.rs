//! Square roots, greatest common divisors, modular powers and factorials.

mod factorial;
mod gcd;
mod pow_mod;
mod sqrt;

pub use factorial::factorial;
pub use gcd::{gcd, inverse_mod};
pub use pow_mod::pow_mod;
pub use sqrt::sqrt;
