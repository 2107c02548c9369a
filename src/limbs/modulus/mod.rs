//! Arithmetic modulo an integer of several limbs, and the test of primality.

mod multiplier;
mod power;
mod primality;
mod reduction;
mod two_adic;

pub use power::{modulus_for_power, pow_mod};
pub use primality::is_probable_prime;
pub use reduction::LimbModulus;
