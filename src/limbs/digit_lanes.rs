//! Sums of exact products of digits, in vectors: on IFMA, or on doubles that imitate it.

use crate::simd::{Cpu, F64Vector, Vector};

/// A way to multiply digits of `BITS` bits. A product is a low and a high digit.
pub trait DigitLanes<C: Cpu> {
    const BITS: usize;
    /// The most products that a `Sum` can hold.
    const MAX_TERMS: usize;
    type Sum: Copy;

    /// The bits that stand for a digit in a lane.
    fn encode(digits: C::U64, cpu: C) -> C::U64;
    fn zero(cpu: C) -> Self::Sum;
    fn add_product(sum: Self::Sum, x: C::U64, y: C::U64) -> Self::Sum;
    /// The sums of the low and of the high digits, in two's complement.
    fn decode(sum: Self::Sum, cpu: C) -> [C::U64; 2];
}

#[cfg(target_arch = "x86_64")]
pub struct Ifma;

#[cfg(target_arch = "x86_64")]
impl<C: Cpu<U64: crate::simd::IfmaVector>> DigitLanes<C> for Ifma {
    const BITS: usize = 52;
    const MAX_TERMS: usize = 1 << 10;
    type Sum = [C::U64; 2];

    #[inline(always)]
    fn encode(digits: C::U64, _: C) -> C::U64 {
        digits
    }
    #[inline(always)]
    fn zero(cpu: C) -> Self::Sum {
        [C::U64::splat(cpu, 0); 2]
    }
    #[inline(always)]
    fn add_product([low, high]: Self::Sum, x: C::U64, y: C::U64) -> Self::Sum {
        use crate::simd::IfmaVector;
        [low.add_low_52(x, y), high.add_high_52(x, y)]
    }
    #[inline(always)]
    fn decode(sum: Self::Sum, _: C) -> [C::U64; 2] {
        sum
    }
}

/// Added to a double from 2^100 to 2^101, a product is rounded to a multiple of 2^48: its high
/// digit. A second fused product finds what was rounded away, of size at most 2^47: its low digit.
pub struct Doubles;

/// Doubles from this up to twice it are 2^48 apart, and 16 products stay under that.
const HIGH_GRID: f64 = (1u128 << 100) as f64;
/// Doubles within 2^51 of this are 1 apart, and 16 low digits stay within that.
const LOW_GRID: f64 = (3u64 << 51) as f64;

impl<C: Cpu> DigitLanes<C> for Doubles {
    const BITS: usize = 48;
    const MAX_TERMS: usize = 16;
    type Sum = [C::F64; 2];

    #[inline(always)]
    fn encode(digits: C::U64, cpu: C) -> C::U64 {
        let grid = C::F64::splat(cpu, LOW_GRID);
        (C::F64::from_bits(digits + grid.to_bits()) - grid).to_bits()
    }
    #[inline(always)]
    fn zero(cpu: C) -> Self::Sum {
        const { assert!(C::F64::FUSED) };
        [C::F64::splat(cpu, LOW_GRID), C::F64::splat(cpu, HIGH_GRID)]
    }
    #[inline(always)]
    fn add_product([low, high]: Self::Sum, x: C::U64, y: C::U64) -> Self::Sum {
        let (x, y) = (C::F64::from_bits(x), C::F64::from_bits(y));
        let next = x.mul_add(y, high);
        [low + x.mul_add(y, high - next), next]
    }
    #[inline(always)]
    fn decode([low, high]: Self::Sum, cpu: C) -> [C::U64; 2] {
        let [low_zero, high_zero] = <Self as DigitLanes<C>>::zero(cpu);
        [
            low.to_bits() - low_zero.to_bits(),
            high.to_bits() - high_zero.to_bits(),
        ]
    }
}
