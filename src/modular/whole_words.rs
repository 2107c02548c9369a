//! Products modulo p < 2^62, which vectors build from products of halves.

use super::field::{Factor, Field, are_short};
use super::wide::{Multiplier, Wide};
use crate::simd::{Cpu, U64Vector, Vector};

/// A reduced value is two digits of this size, and four products of digits fit a lane.
const DIGIT_BITS: u32 = 31;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

#[derive(Clone, Copy, Debug)]
pub struct WholeWords;

/// Montgomery's step: adds the multiple of p that clears the low digit, and drops that digit.
/// Takes `x < 2^63` to at most `x/2^31 + p`.
#[inline(always)]
fn drop_digit<C: Cpu>(field: Wide<C, WholeWords>, x: C::U64) -> C::U64 {
    let factor = x.mul_halves(field.word(field.p_inverse.wrapping_neg())) & field.word(DIGIT_MASK);
    (x + factor.mul_halves(field.word(field.p & DIGIT_MASK))).shr(DIGIT_BITS)
        + factor.mul_halves(field.word(field.p >> DIGIT_BITS))
}

/// One lane has the whole product in one step. The high words are under p/2 and under p.
#[inline(always)]
fn single_product<C: Cpu>(field: Wide<C, WholeWords>, x: u64, y: u64) -> C::U64 {
    let product = u128::from(x) * u128::from(y);
    let multiple = u128::from((product as u64).wrapping_mul(field.p_inverse)) * u128::from(field.p);
    field.word((product >> 64) as u64 + field.p - (multiple >> 64) as u64)
}

impl<C: Cpu> Multiplier<C> for WholeWords {
    const BITS: u32 = 64;
    const DOT_SHIFT: u32 = if C::U64::LANES == 1 {
        64
    } else {
        2 * DIGIT_BITS
    };

    #[inline(always)]
    fn mul_low(_: C, x: C::U64, y: C::U64) -> C::U64 {
        x.mul_low(y)
    }

    /// A rough quotient leaves up to 2p more than Shoup's 2p. A single lane's is exact.
    #[inline(always)]
    fn mul(field: Wide<C, WholeWords>, x: C::U64, w: Factor<C::U64>) -> C::U64 {
        let multiple = x.mul_high_rough(w.quotient);
        let product = x.mul_low_sum(w.value, multiple, field.word(field.p.wrapping_neg()));
        if C::U64::LANES == 1 {
            product
        } else {
            field.tighten(product)
        }
    }

    /// Shoup's product, on a quotient that is short by under 13/4. For a reduced x that leaves under p
    /// more, as the exact quotient does for any x.
    #[inline(always)]
    fn product(field: Wide<C, WholeWords>, x: C::U64, y: C::U64) -> C::U64 {
        let value = field.reduce(y);
        let fraction = value.mul_high_rough(field.word(field.radix.quotient));
        let quotient = value.mul_low(field.word(field.unit)) + fraction;
        field.mul(field.reduce(x), Factor { value, quotient })
    }

    #[inline(always)]
    fn loosen(field: Wide<C, WholeWords>, x: C::U64) -> C::U64 {
        if are_short(field.cpu, field.p, x) {
            return x;
        }
        let multiple = x.mul_high_rough(field.word(field.reciprocal));
        x - multiple.mul_low(field.word(field.p))
    }

    /// The sum is `low + 2^31·middle + 2^62·high`. Four products are under 4p·2^62, so what they
    /// give to `high` is loose. `low` and `middle` stay under 2^35, and come down to under p + 2^5.
    #[inline(always)]
    fn dot(field: Wide<C, WholeWords>, window: &[u64], weights: &[u64]) -> C::U64 {
        let (lanes, zero, mask) = (C::U64::LANES, field.zero(), field.word(DIGIT_MASK));
        if lanes == 1 {
            return single_product(field, window[1], weights[0]);
        }
        let (mut low, mut middle, mut high) = (zero, zero, zero);
        for first in (0..lanes).step_by(4) {
            let mut sums = [zero; 4];
            for i in first..lanes.min(first + 4) {
                let (x, y) = (
                    C::U64::load(field.cpu, &window[lanes - i..]),
                    field.word(weights[i]),
                );
                sums[0] = sums[0] + x.mul_halves(y);
                sums[1] = sums[1] + x.mul_halves(y.shr(32));
                sums[2] = sums[2] + x.shr(32).mul_halves(y);
                sums[3] = sums[3] + x.shr(32).mul_halves(y.shr(32));
            }
            low = low + (sums[0] & mask);
            middle = middle + sums[0].shr(DIGIT_BITS) + (sums[1] & mask) + (sums[2] & mask);
            let top = field.tighten(sums[1].shr(DIGIT_BITS) + sums[2].shr(DIGIT_BITS) + sums[3]);
            high = if first == 0 {
                top
            } else {
                field.tighten(high + top)
            };
        }
        field.tighten(high + drop_digit(field, middle + drop_digit(field, low)))
    }

    #[inline(always)]
    fn window(field: Wide<C, WholeWords>, x: C::U64) -> C::U64 {
        Self::weights(field, field.reduce(x))
    }

    /// Moves the high digit up to the high half.
    #[inline(always)]
    fn weights(field: Wide<C, WholeWords>, x: C::U64) -> C::U64 {
        if C::U64::LANES == 1 {
            x
        } else {
            x + (x & field.word(!DIGIT_MASK))
        }
    }
}
