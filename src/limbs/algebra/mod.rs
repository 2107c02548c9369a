//! Roots, greatest common divisors and factorials.

mod factorial;
mod gcd;
mod root;
mod sqrt;

pub use factorial::{factorial, plain_factorial};
pub use gcd::{gcd, gcd_with_cofactor};
pub use root::nth_root;
pub use sqrt::{double_word_sqrt, sqrt};
