//! Which field each CPU takes for each size of modulus.

use super::field::{Field, GOLDILOCKS};
use super::full::Full;
use super::scalar::Modulus;
use super::whole_words::WholeWords;
use super::wide::Wide;
use crate::simd::{Cpu, Portable};

/// The fields that each CPU runs best.
pub trait Fields: Cpu {
    fn medium(self, modulus: &Modulus) -> impl Field + use<Self> {
        self.wide(modulus)
    }

    fn wide(self, modulus: &Modulus) -> impl Field + use<Self> {
        Wide::<_, WholeWords>::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<Self> {
        Full::new(&Modulus::nonzero(GOLDILOCKS))
    }
}

impl Fields for Portable {}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx2 {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        super::doubles::Doubles::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<> {
        super::goldilocks::Goldilocks(self)
    }
}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx512 {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        Wide::<_, super::ifma::Ifma>::new(self, modulus)
    }

    fn goldilocks(self) -> impl Field + use<> {
        super::goldilocks::Goldilocks(self)
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl Fields for crate::simd::Neon {
    fn medium(self, modulus: &Modulus) -> impl Field + use<> {
        super::doubles::Doubles::new(self, modulus)
    }

    /// NEON has no 64-bit product, and two lanes do not pay for building one.
    fn wide(self, modulus: &Modulus) -> impl Field + use<> {
        Wide::<_, WholeWords>::new(Portable, modulus)
    }
}
