//! Which method multiplies which sizes.

use crate::tuning::limbs::product_thresholds;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A limb by a limb.
    Schoolbook,
    /// A digit by a vector of digits.
    Lanes,
    Karatsuba,
    Transform,
}

/// The method for operands of these lengths, where `short ≤ long`.
#[inline]
pub fn choose(long: usize, short: usize, is_square: bool) -> Method {
    let from = product_thresholds(is_square);
    // Products grow as `long·short` and all else as `long + short`, so their harmonic mean decides.
    // It is from `short` up to twice that.
    let reaches = |threshold: usize| {
        short >= threshold
            || short > threshold / 2
                && long as u64 * (2 * short - threshold) as u64 >= (threshold * short) as u64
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
