//! Which method multiplies which sizes. Thresholds are in limbs.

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
    /// For two operands of this length. Beside a longer one, half of it is enough.
    lanes: usize,
    /// For the shorter operand.
    karatsuba: usize,
    /// As `lanes`. It is under 400, which is the most that the lanes take.
    transform: usize,
}

const NEVER: usize = usize::MAX;

/// The longest operand that the lanes take at once. It keeps their digits in the first cache.
pub const MAX_LANES_LIMBS: usize = 624;

#[inline]
fn thresholds() -> Thresholds {
    let [lanes, karatsuba, transform] = match Backend::current() {
        Backend::Portable(_) => [NEVER, 24, 390],
        // On x86 the lanes stay ahead of Karatsuba's method until the transform passes both.
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(_) => [12, NEVER, 165],
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => [10, NEVER, 300],
        // These are scaled from AVX2's by instruction counts, not measured.
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(_) => [16, 100, 220],
    };
    Thresholds {
        lanes,
        karatsuba,
        transform,
    }
}

#[inline]
pub fn choose(long: usize, short: usize) -> Method {
    let from = thresholds();
    // Products grow as `long·short` and all else as `long + short`, so their harmonic mean decides.
    let reaches = |threshold: usize| {
        let (long, short) = (long as u128, short as u128);
        2 * long * short >= threshold as u128 * (long + short)
    };
    if reaches(from.transform) {
        Method::Transform
    } else if short >= from.karatsuba {
        Method::Karatsuba
    } else if reaches(from.lanes) {
        Method::Lanes
    } else {
        Method::Schoolbook
    }
}
