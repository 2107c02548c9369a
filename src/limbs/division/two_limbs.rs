//! Three limbs divided by two, by a reciprocal (Möller and Granlund, 2011). Here B is 2^64.

use std::hint::select_unpredictable;

use crate::limbs::arithmetic::mul_add;
use crate::simd::divide_wide;

#[inline]
pub fn pair(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline]
pub fn halves(pair: u128) -> (u64, u64) {
    ((pair >> 64) as u64, pair as u64)
}

/// A divisor of two limbs whose top bit is set.
pub struct TwoLimbs {
    pub value: u128,
    /// `⌊(B³ − 1) / value⌋ − B`.
    pub reciprocal: u64,
}

impl TwoLimbs {
    #[inline]
    pub fn new(value: u128) -> Self {
        let (high, low) = halves(value);
        let is_too_large = |v: u64| {
            let (low, high) = mul_add(v, high, mul_add(v, low, 0, 0).1, 0);
            value.checked_add(pair(high, low)).is_none()
        };
        // The high limb's reciprocal is too large by 4 at most.
        let mut reciprocal = divide_wide(!high, u64::MAX, high).0;
        while is_too_large(reciprocal) {
            reciprocal -= 1;
        }
        Self { value, reciprocal }
    }

    /// The quotient and remainder of `top·B + low`, for `top < value`.
    #[inline(always)]
    pub fn div_rem(&self, top: u128, low: u64) -> (u64, u128) {
        let (d, (d_high, d_low)) = (self.value, halves(self.value));
        let (estimate, fraction) =
            halves((u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top));
        let rest = pair(
            (top as u64).wrapping_sub(estimate.wrapping_mul(d_high)),
            low,
        )
        .wrapping_sub(d)
        .wrapping_sub(u128::from(estimate) * u128::from(d_low));
        // That is the remainder for one more than the estimate: often one too many, rarely too few.
        let is_over = halves(rest).0 >= fraction;
        let quotient = estimate.wrapping_add(u64::from(!is_over));
        let rest = select_unpredictable(is_over, rest.wrapping_add(d), rest);
        if rest >= d {
            return one_more(quotient, rest - d);
        }
        (quotient, rest)
    }
}

/// Apart and cold, the rare correction stays a branch, off the path from one limb to the next.
#[cold]
fn one_more(quotient: u64, rest: u128) -> (u64, u128) {
    (quotient + 1, rest)
}
