//! Words modulo p, as scalars and as lanes.
//!
//! Each [`Field`] serves the moduli up to one size:
//!
//! | Under | Field | Lanes |
//! |---|---|---|
//! | 2^30 | `Narrow` | 32-bit integers |
//! | 2^50 | `Wide` on `Ifma`, or `Doubles` | 52-bit integers, or doubles with a fused product |
//! | 2^62 | `Wide` | 64-bit integers |
//! | 2^64 | `Full` | One word |
//!
//! `Goldilocks` serves its one prime in 64-bit lanes.

mod doubles;
mod field;
mod full;
#[cfg(target_arch = "x86_64")]
mod goldilocks;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod narrow;
mod primes;
mod scalar;
#[cfg(test)]
mod tests;
mod whole_words;
mod wide;
mod word;

pub use field::{Constant, Factor, Field};
pub use full::Full;
pub use narrow::{Narrow, RUN};
pub use primes::{is_prime, prime_factors, primitive_root, two_power_root};
pub use scalar::{Modulus, gcd};
pub use word::{Word, Words, WordsMut, largest, reduced, reduced_with_largest};

use crate::simd::{Cpu, Portable};
use wide::Wide;

/// Moduli under this fit [`Narrow`].
pub const NARROW_LIMIT: u64 = 1 << 30;
/// Moduli under this fit [`Fields::medium`].
pub const MEDIUM_LIMIT: u64 = 1 << 50;
/// Moduli under this fit [`Fields::wide`].
pub const WIDE_LIMIT: u64 = 1 << 62;
/// The prime `2^64 − 2^32 + 1`, which proof systems use.
pub const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// The fields that each CPU runs best.
pub trait Fields: Cpu {
    fn medium(self, modulus: &Modulus) -> impl Field + use<Self> {
        self.wide(modulus)
    }

    fn wide(self, modulus: &Modulus) -> impl Field + use<Self> {
        Wide::<_>::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<Self> {
        Full::new(&Modulus::nonzero(GOLDILOCKS))
    }
}

impl Fields for Portable {}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx2 {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        doubles::Doubles::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<> {
        goldilocks::Goldilocks(self)
    }
}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx512 {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        Wide::<_, ifma::Ifma>::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<> {
        goldilocks::Goldilocks(self)
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl Fields for crate::simd::Neon {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        doubles::Doubles::new(self, modulus)
    }

    /// NEON has no 64-bit product, and two lanes do not pay for building one.
    fn wide(self, modulus: &Modulus) -> impl Field + use<> {
        Wide::<_>::new(Portable, modulus)
    }
}
