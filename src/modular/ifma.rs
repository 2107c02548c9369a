//! Products modulo p < 2^50 on a 52-bit multiplier.

use super::field::{Factor, Field};
use super::wide::{Multiplier, Wide};
use crate::simd::{Cpu, IfmaVector, U64Vector, Vector};

const LOW_52: u64 = (1 << 52) - 1;

#[derive(Clone, Copy, Debug)]
pub struct Ifma;

/// `x − multiple·p`, where that lies in `[0, 2^52)`.
#[inline(always)]
fn less_multiple<C: Cpu<U64: IfmaVector>>(
    field: Wide<C, Ifma>,
    x: C::U64,
    multiple: C::U64,
) -> C::U64 {
    x.add_low_52(multiple, field.word(field.p.wrapping_neg())) & field.word(LOW_52)
}

impl<C: Cpu<U64: IfmaVector>> Multiplier<C> for Ifma {
    const BITS: u32 = 52;
    const DOT_SHIFT: u32 = 52;

    #[inline(always)]
    fn mul_low(cpu: C, x: C::U64, y: C::U64) -> C::U64 {
        C::U64::splat(cpu, 0).add_low_52(x, y)
    }

    #[inline(always)]
    fn mul(field: Wide<C, Self>, x: C::U64, w: Factor<C::U64>) -> C::U64 {
        let multiple = field.zero().add_high_52(x, w.quotient);
        less_multiple(field, field.zero().add_low_52(x, w.value), multiple)
    }

    /// Shoup's product, on a quotient that is short by under 5/4. For a tight x that leaves under 5p/8 more.
    #[inline(always)]
    fn product(field: Wide<C, Self>, x: C::U64, y: C::U64) -> C::U64 {
        let value = field.reduce(y);
        let whole = field.zero().add_low_52(value, field.word(field.unit));
        let quotient = whole.add_high_52(value, field.word(field.radix.quotient));
        field.mul(x, Factor { value, quotient })
    }

    /// Needs p > 2^12. The quotient drops three fractions, so the result is under 3p.
    #[inline(always)]
    fn loosen(field: Wide<C, Self>, x: C::U64) -> C::U64 {
        let multiple = field
            .zero()
            .add_high_52(x.shr(12), field.word(field.reciprocal));
        less_multiple(field, x, multiple)
    }

    /// A sum is under 8·2p·p ≤ 4p·2^52, so its high part is loose. The multiple of p that shares
    /// its low part has a high part under p.
    #[inline(always)]
    fn dot(field: Wide<C, Self>, window: &[u64], weights: &[u64]) -> C::U64 {
        let (mut low, mut high) = (field.zero(), field.zero());
        for i in 0..C::U64::LANES {
            let weight = field.word(weights[i]);
            let shifted = C::U64::load(field.cpu, &window[C::U64::LANES - i..]);
            low = low.add_low_52(shifted, weight);
            high = high.add_high_52(shifted, weight);
        }
        let p = field.word(field.p);
        let factor = field.zero().add_low_52(low, field.word(field.p_inverse));
        let multiple = field.zero().add_high_52(factor, p);
        field.tighten(field.tighten(high + low.shr(52)) + p - multiple)
    }

    #[inline(always)]
    fn window(_: Wide<C, Self>, x: C::U64) -> C::U64 {
        x
    }

    #[inline(always)]
    fn weights(_: Wide<C, Self>, x: C::U64) -> C::U64 {
        x
    }
}
