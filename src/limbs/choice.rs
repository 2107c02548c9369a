//! Which method multiplies which sizes.

use crate::tuning::limbs::{MAX_LANES_LIMBS, product_thresholds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A limb by a limb.
    Schoolbook,
    /// A digit by a vector of digits.
    Lanes,
    Karatsuba,
    Toom3,
    /// The longer operand is cut into pieces of this length.
    Pieces(usize),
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
    } else if short >= from.toom && short > 2 * long.div_ceil(3) {
        Method::Toom3
    } else if short >= from.karatsuba && short > long.div_ceil(2) {
        Method::Karatsuba
    } else if short >= from.karatsuba {
        Method::Pieces(short)
    } else if !reaches(from.lanes) {
        Method::Schoolbook
    } else if long > MAX_LANES_LIMBS {
        Method::Pieces(MAX_LANES_LIMBS)
    } else {
        Method::Lanes
    }
}
