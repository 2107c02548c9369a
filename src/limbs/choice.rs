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
    let (from, kind) = (product_thresholds(), usize::from(is_square));
    if from.transform.is_reached(long, short) {
        Method::Transform
    } else if short >= from.toom[kind] && short > 2 * long.div_ceil(3) {
        Method::Toom3
    } else if short >= from.karatsuba[kind] && short > long.div_ceil(2) {
        Method::Karatsuba
    } else if short >= from.karatsuba[kind] {
        Method::Pieces(short)
    } else if !from.lanes[kind].is_reached(long, short) {
        Method::Schoolbook
    } else if long > MAX_LANES_LIMBS {
        Method::Pieces(MAX_LANES_LIMBS)
    } else {
        Method::Lanes
    }
}
