//! Arithmetic modulo an integer of several limbs, and the test of primality.

#[cfg(target_arch = "x86_64")]
pub mod lanes;
mod multiplier;
mod power;
mod primality;
mod reduction;
mod short;
pub mod two_adic;

pub use multiplier::{SHORT_LIMBS, short_montgomery_product, windows};
pub use power::{modulus_for_power, pow_mod};
pub use primality::is_probable_prime;
pub use reduction::LimbModulus;
pub use short::{MAX_SHORT_LIMBS, Pairs, ShortModulus, Weight};
