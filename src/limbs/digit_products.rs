//! Sums of exact products of digits, in vectors: on IFMA, or on doubles that imitate it.

use crate::float_mode::to_nearest;
use crate::simd::{self, Cpu, DigitVector, F64Vector, Vector};

/// A CPU's way to multiply digits. Each product is a low and a high digit.
pub trait DigitProducts: Cpu<U64: DigitVector> {
    /// The most products that a `Sum` can hold.
    const MAX_TERMS: usize;
    type Sum: Copy;

    /// Runs an `#[inline(always)]` closure as the products need it.
    #[inline(always)]
    fn run_products<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.run(kernel)
    }

    /// The bits that stand for each digit.
    fn encode(self, digits: Self::U64) -> Self::U64;
    fn zero(self) -> Self::Sum;
    fn add_product(sum: Self::Sum, x: Self::U64, y: Self::U64) -> Self::Sum;
    /// The sums of the low and of the high digits, in two's complement.
    fn decode(self, sum: Self::Sum) -> [Self::U64; 2];
}

#[cfg(target_arch = "x86_64")]
impl DigitProducts for simd::Avx512 {
    const MAX_TERMS: usize = 1 << 10;
    type Sum = [Self::U64; 2];

    #[inline(always)]
    fn encode(self, digits: Self::U64) -> Self::U64 {
        digits
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [Vector::splat(self, 0); 2]
    }
    #[inline(always)]
    fn add_product([low, high]: Self::Sum, x: Self::U64, y: Self::U64) -> Self::Sum {
        use simd::IfmaVector;
        [low.add_low_52(x, y), high.add_high_52(x, y)]
    }
    #[inline(always)]
    fn decode(self, sum: Self::Sum) -> [Self::U64; 2] {
        sum
    }
}

/// A CPU that multiplies digits of 48 bits in doubles.
///
/// Added to a double from 2^100 to 2^101, a product is rounded to a multiple of 2^48: its high
/// digit. A second fused product finds what was rounded away, of size at most 2^47: its low digit.
pub trait InDoubles: Cpu<U64: DigitVector> {}

#[cfg(target_arch = "x86_64")]
impl InDoubles for simd::Avx2 {}
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl InDoubles for simd::Neon {}

/// Doubles from this up to twice it are 2^48 apart, and 16 products stay under that.
const HIGH_GRID: f64 = (1u128 << 100) as f64;
/// Doubles within 2^51 of this are 1 apart, and 16 low digits stay within that.
const LOW_GRID: f64 = (3u64 << 51) as f64;

impl<C: InDoubles> DigitProducts for C {
    const MAX_TERMS: usize = 16;
    type Sum = [C::F64; 2];

    #[inline(always)]
    fn run_products<R>(self, kernel: impl FnOnce() -> R) -> R {
        to_nearest(
            #[inline(always)]
            move || self.run(kernel),
        )
    }
    #[inline(always)]
    fn encode(self, digits: C::U64) -> C::U64 {
        const { assert!(C::F64::FUSED && C::U64::BITS == 48) };
        let grid = C::F64::splat(self, LOW_GRID);
        (C::F64::from_bits(digits + grid.to_bits()) - grid).to_bits()
    }
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [
            C::F64::splat(self, LOW_GRID),
            C::F64::splat(self, HIGH_GRID),
        ]
    }
    #[inline(always)]
    fn add_product([low, high]: Self::Sum, x: C::U64, y: C::U64) -> Self::Sum {
        let (x, y) = (C::F64::from_bits(x), C::F64::from_bits(y));
        let next = x.mul_add(y, high);
        [low + x.mul_add(y, high - next), next]
    }
    #[inline(always)]
    fn decode(self, [low, high]: Self::Sum) -> [C::U64; 2] {
        let [low_zero, high_zero] = self.zero();
        [
            low.to_bits() - low_zero.to_bits(),
            high.to_bits() - high_zero.to_bits(),
        ]
    }
}
