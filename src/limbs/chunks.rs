//! The widths at which an integer is cut into a polynomial's coefficients.

use crate::product::Bound;

/// How an integer is cut into a polynomial's coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chunks {
    /// Limbs as they are, on three primes: a little more to transform, and far less to cut and carry.
    Bits64,
    /// On four primes, once three cannot hold the sums: from about 2^22 limbs.
    Bits88,
    /// On four primes, from about 2^24 chunks of 88 bits up to 2^39 chunks.
    Bits80,
}

impl Chunks {
    /// The first that is exact where the shorter operand has `short` limbs.
    #[inline]
    pub fn choose(short: usize) -> Self {
        let is_exact = |chunks: &Self| {
            let max = (1u128 << chunks.bits()) as f64;
            Bound::of_sums(chunks.count(short), max).fits_digits(chunks.digits())
        };
        let exact = [Self::Bits64, Self::Bits88].into_iter().find(is_exact);
        exact.unwrap_or(Self::Bits80)
    }

    #[inline]
    pub fn bits(self) -> usize {
        match self {
            Self::Bits64 => 64,
            Self::Bits88 => 88,
            Self::Bits80 => 80,
        }
    }

    /// The digits in a coefficient of a product, one for each prime.
    #[inline]
    pub fn digits(self) -> usize {
        if self == Self::Bits64 { 3 } else { 4 }
    }

    /// The chunks in `limbs` limbs.
    #[inline]
    pub fn count(self, limbs: usize) -> usize {
        (limbs as u64 * 64).div_ceil(self.bits() as u64) as usize
    }
}
