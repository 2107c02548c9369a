//! Which method multiplies which sizes. Every threshold is here, in limbs of the shorter operand.

use crate::crt::{Bound, Primes, Size};
use crate::simd::Backend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A limb by a limb.
    Schoolbook,
    /// A digit by a vector of digits.
    Lanes,
    Karatsuba,
    Transform,
}

/// Where each method takes over from the one before.
#[derive(Clone, Copy, Debug)]
struct Thresholds {
    lanes: usize,
    karatsuba: usize,
    transform: usize,
    /// For an operand of at least [`LOPSIDED`] times the length, which windows make cheaper.
    lopsided_transform: usize,
}

const LOPSIDED: usize = 3;

/// The longest operand that the lanes take at once. It keeps their digits in the first cache.
pub const MAX_LANES_LIMBS: usize = 624;

#[inline]
fn thresholds() -> Thresholds {
    let [lanes, karatsuba, transform, lopsided_transform] = match Backend::current() {
        Backend::Portable(_) => [24, 24, 500, 200],
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(_) => [12, 120, 200, 110],
        // Scaled from AVX2's by instruction counts, not measured.
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => [12, 160, 260, 160],
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(_) => [16, 90, 240, 130],
    };
    Thresholds {
        lanes,
        karatsuba,
        transform,
        lopsided_transform,
    }
}

#[inline]
pub fn choose(long: usize, short: usize) -> Method {
    let from = thresholds();
    if short < from.lanes {
        Method::Schoolbook
    } else if short >= from.transform
        || (short >= from.lopsided_transform && long / LOPSIDED >= short)
    {
        Method::Transform
    } else if short < from.karatsuba {
        Method::Lanes
    } else {
        Method::Karatsuba
    }
}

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
            let size = Size::unsigned(chunks.count(short), (1u128 << chunks.bits()) as f64);
            Primes::medium_hold(chunks.primes(), Bound::of_product(size, size))
        };
        [Self::Bits64, Self::Bits88]
            .into_iter()
            .find(is_exact)
            .unwrap_or(Self::Bits80)
    }

    #[inline]
    pub fn bits(self) -> usize {
        match self {
            Self::Bits64 => 64,
            Self::Bits88 => 88,
            Self::Bits80 => 80,
        }
    }

    #[inline]
    pub fn primes(self) -> usize {
        if self == Self::Bits64 { 3 } else { 4 }
    }

    /// The chunks in `limbs` limbs.
    #[inline]
    pub fn count(self, limbs: usize) -> usize {
        (limbs as u64 * 64).div_ceil(self.bits() as u64) as usize
    }
}
