//! Moduli under 2^50, as signed integers in doubles. Tight is `|x| ≤ 1.5p`, loose is `|x| ≤ 3p`.
//!
//! A double holds every integer up to 2^53 > 8p, and a fused product recovers what a plain one
//! rounds away, so each step is exact. Rounding only affects which multiple of p is taken off.
//! The bounds need it to be to nearest, which `new`, `constant` and `run` see to.

use super::field::{Constant, Factor, Field, load_and_tighten, load_if_short};
use super::scalar::{WordModulus, rarely};
use crate::float_mode::to_nearest;
use crate::simd::{Cpu, F64Vector, U64Vector, Vector};

/// Doubles within 2^51 of this are one apart, so their bits count like integers.
const INTEGER_GRID: f64 = (3u64 << 51) as f64;
/// Doubles within 2^101 of this are 2^50 apart.
const PRODUCT_GRID: f64 = (3u128 << 101) as f64;

#[derive(Clone, Copy, Debug)]
pub struct Doubles<C> {
    cpu: C,
    p: f64,
    /// 1/p, rounded, and what that rounding dropped.
    reciprocal: [f64; 2],
    integer_p: u64,
}

impl<C: Cpu> Doubles<C> {
    pub fn new(cpu: C, modulus: &WordModulus) -> Self {
        const { assert!(C::F64::FUSED) };
        to_nearest(|| {
            let p = modulus.value() as f64;
            let reciprocal = 1.0 / p;
            Self {
                cpu,
                p,
                reciprocal: [reciprocal, (-p).mul_add(reciprocal, 1.0) / p],
                integer_p: modulus.value(),
            }
        })
    }

    #[inline(always)]
    fn real(self, x: f64) -> C::F64 {
        C::F64::splat(self.cpu, x)
    }

    /// `high + low` less the multiple of p nearest to it, give or take three roundings.
    #[inline(always)]
    fn reduce_sum(self, high: C::F64, low: C::F64) -> C::F64 {
        let multiple = ((high + low) * self.real(self.reciprocal[0])).round();
        multiple.neg_mul_add(self.real(self.p), high) + low
    }

    /// Two's complement integers within 2^51 of zero.
    #[inline(always)]
    fn to_reals(self, integers: C::U64) -> C::F64 {
        let grid = self.real(INTEGER_GRID);
        C::F64::from_bits(integers + grid.to_bits()) - grid
    }

    /// Values in `(−p, p)`, as integers in `[0, p)`.
    #[inline(always)]
    fn to_reduced(self, x: C::F64) -> C::U64 {
        let (grid, raised) = (self.real(INTEGER_GRID), self.real(INTEGER_GRID + self.p));
        let positive = (x + raised).to_bits() - grid.to_bits();
        positive.fold(raised.to_bits() - grid.to_bits())
    }
}

impl<C: Cpu> Field for Doubles<C> {
    type Cpu = C;
    type Lane = f64;
    type Vector = C::F64;
    /// Forward, a quad's outputs are at most 0.51p + 2·0.94p, which is loose.
    /// Back, products of loose values add up to at most 2·0.72p, which is tight.
    const HAS_HEADROOM: bool = true;
    const DOT_SHIFT: u32 = 0;

    #[inline(always)]
    fn cpu(self) -> C {
        self.cpu
    }

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        let cpu = self.cpu;
        to_nearest(
            #[inline(always)]
            move || cpu.run(kernel),
        )
    }

    /// The value is at most p/2 in size, so the quotient is off by at most 2^−55.
    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        let p = modulus.value();
        let value = (w as i64 - if w > p / 2 { p as i64 } else { 0 }) as f64;
        Factor {
            value: value.to_bits(),
            quotient: to_nearest(move || value / p as i64 as f64).to_bits(),
        }
    }

    /// As `constant`, with another 2^−104 of error in the quotient.
    #[inline(always)]
    fn factors(self, w: C::F64) -> Factor<C::F64> {
        let value = self.tighten(w);
        let correction = value * self.real(self.reciprocal[1]);
        Factor {
            value,
            quotient: value.mul_add(self.real(self.reciprocal[0]), correction),
        }
    }

    #[inline(always)]
    fn add(self, x: C::F64, y: C::F64) -> C::F64 {
        x + y
    }

    #[inline(always)]
    fn sub(self, x: C::F64, y: C::F64) -> C::F64 {
        x - y
    }

    /// Takes `|x| ≤ 6p` to at most 0.51p. It takes a tight value to at most p/2: the quotient is
    /// then off by under 2^−51, and for an odd p the true one is over 2^−51 from a tie.
    #[inline(always)]
    fn tighten(self, x: C::F64) -> C::F64 {
        let multiple = (x * self.real(self.reciprocal[0])).round();
        multiple.neg_mul_add(self.real(self.p), x)
    }

    /// The result is p times the error in `multiple`: 1/2 from `round`, `|x|·2^−55` from the
    /// quotient, and half a unit in the last place of their product. So it is at most:
    ///
    /// - (1/2 + 1/62 + 1/32)·p < 0.55p for `|x| ≤ 0.51·2^50`,
    /// - (1/2 + 3/32 + 1/8)·p < 0.72p for `|x| ≤ 3·2^50`,
    /// - (1/2 + 3/16 + 1/4)·p < 0.94p for `|x| ≤ 6·2^50`.
    #[inline(always)]
    fn mul(self, x: C::F64, w: Factor<C::F64>) -> C::F64 {
        let multiple = (x * w.quotient).round();
        let high = x * w.value;
        multiple.neg_mul_add(self.real(self.p), high) + x.mul_sub(w.value, high)
    }

    /// Both are at most p in size, so the quotient is off by under 1/2 + 3/8.
    #[inline(always)]
    fn product(self, x: C::F64, y: C::F64) -> C::F64 {
        let high = x * y;
        let multiple = (high * self.real(self.reciprocal[0])).round();
        multiple.neg_mul_add(self.real(self.p), high) + x.mul_sub(y, high)
    }

    /// Each product splits into a multiple of 2^50 and a rest of at most 2^49. The sum is under
    /// 4·0.55p·0.51p < 2^101, so it stays on the grid; its quotient is off by under 1/2 + 0.43.
    #[inline(always)]
    fn dot(self, window: &[f64], weights: &[f64]) -> C::F64 {
        const { assert!(Self::LANES <= 4) };
        let grid = self.real(PRODUCT_GRID);
        // Adding to −0 changes nothing, so the first addition compiles away.
        let (mut high, mut low) = (grid, self.real(-0.0));
        for i in 0..Self::LANES {
            let weight = self.real(weights[i]);
            let shifted = C::F64::load(self.cpu, &window[Self::LANES - i..]);
            let next = shifted.mul_add(weight, high);
            low = low + shifted.mul_add(weight, high - next);
            high = next;
        }
        self.reduce_sum(high - grid, low)
    }

    #[inline(always)]
    fn weights(self, x: C::F64) -> C::F64 {
        self.tighten(x)
    }

    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> C::F64 {
        let x = self.to_reals(C::U64::widen(self.cpu, words));
        if self.p > f64::from(u32::MAX) {
            x
        } else {
            self.tighten(x)
        }
    }

    /// Needs p > 2^16, so that roundings move the quotient by under 0.1.
    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> C::F64 {
        let words = C::U64::load(self.cpu, words);
        // Doubles from 2^84 up are 2^32 apart, and doubles from 2^52 up are 1 apart.
        let (high_base, low_base) = (
            self.real((1u128 << 84) as f64),
            self.real((1u64 << 52) as f64),
        );
        let low_half = words & C::U64::splat(self.cpu, u32::MAX.into());
        self.reduce_sum(
            C::F64::from_bits(words.shr(32) | high_base.to_bits()) - high_base,
            C::F64::from_bits(low_half | low_base.to_bits()) - low_base,
        )
    }

    /// The result is at most p in size. A word of no more bits than p only loses p.
    #[inline(always)]
    fn load_tight<const N: usize>(self, words: [&[u64]; N]) -> [C::F64; N] {
        let Some(short) = load_if_short::<C::U64, N>(self.cpu, self.integer_p, words) else {
            rarely();
            return load_and_tighten(self, words);
        };
        let (grid, raised) = (self.real(INTEGER_GRID), self.real(INTEGER_GRID + self.p));
        let mut vectors = [grid; N];
        for k in 0..N {
            vectors[k] = C::F64::from_bits(short[k] + grid.to_bits()) - raised;
        }
        vectors
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> C::F64 {
        self.to_reals(C::U64::load(self.cpu, words))
    }

    #[inline(always)]
    fn store_u32(self, x: C::F64, words: &mut [u32]) {
        self.to_reduced(x).store_narrow(words);
    }

    #[inline(always)]
    fn store_u64(self, x: C::F64, words: &mut [u64]) {
        self.to_reduced(x).store(words);
    }
}
