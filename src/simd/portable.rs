//! The back end for any CPU: a register is one 64-bit word.

use std::ops::{Add, BitAnd, BitOr, Mul, Sub};

use super::vector::{Cpu, F64Vector, U32Vector, U64Vector, Vector};

/// The token that every CPU has.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Cpu for Portable {
    const NAME: &'static str = "portable";
    type U32 = U32x2;
    type U64 = U64x1;
    type F64 = F64x1;

    #[inline(never)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

/// Declares a vector type around plain numbers, with its operators.
macro_rules! numbers {
    ($name:ident($inner:ty): $($operator:ident::$method:ident = $function:expr),*) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($inner);

        $(impl $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($function(self.0, other.0))
            }
        })*
    };
}

numbers!(U32x2([u32; 2]): Add::add = both(u32::wrapping_add), Sub::sub = both(u32::wrapping_sub));
numbers!(U64x1(u64): Add::add = u64::wrapping_add, Sub::sub = u64::wrapping_sub,
    BitAnd::bitand = u64::bitand, BitOr::bitor = u64::bitor);
numbers!(F64x1(f64): Add::add = f64::add, Sub::sub = f64::sub, Mul::mul = f64::mul);

#[inline(always)]
fn both(operation: impl Fn(u32, u32) -> u32) -> impl Fn([u32; 2], [u32; 2]) -> [u32; 2] {
    move |a, b| [operation(a[0], b[0]), operation(a[1], b[1])]
}

// SAFETY: two `u32`.
unsafe impl Vector for U32x2 {
    type Cpu = Portable;
    type Lane = u32;

    #[inline(always)]
    fn splat(_: Portable, lane: u32) -> Self {
        Self([lane; 2])
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [Self([self.0[0], other.0[0]]), Self([self.0[1], other.0[1]])]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        self.zip(other)
    }
}

impl U32Vector for U32x2 {
    type Pairs = U64x1;

    #[inline(always)]
    fn pairs(self) -> U64x1 {
        U64x1(u64::from(self.0[0]) | u64::from(self.0[1]) << 32)
    }
    #[inline(always)]
    fn from_pairs(pairs: U64x1) -> Self {
        Self([pairs.0 as u32, (pairs.0 >> 32) as u32])
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(both(u32::min)(self.0, other.0))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(both(u32::wrapping_mul)(self.0, other.0))
    }
    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        let dot = |x: u32, y: u32| (x & 0xffff) * (y & 0xffff) + (x >> 16) * (y >> 16);
        Self([dot(self.0[0], other.0[0]), dot(self.0[1], other.0[1])])
    }
    #[inline(always)]
    fn mul_high(self, splat: Self) -> Self {
        let high = |x: u32, y: u32| ((u64::from(x) * u64::from(y)) >> 32) as u32;
        Self(both(high)(self.0, splat.0))
    }
    #[inline(always)]
    fn high_halves(even: U64x1, odd: U64x1) -> Self {
        Self([(even.0 >> 32) as u32, (odd.0 >> 32) as u32])
    }
}

macro_rules! single_lane {
    ($($name:ident($lane:ty)),*) => {$(
        // SAFETY: one lane.
        unsafe impl Vector for $name {
            type Cpu = Portable;
            type Lane = $lane;

            #[inline(always)]
            fn splat(_: Portable, lane: $lane) -> Self {
                Self(lane)
            }
            #[inline(always)]
            fn zip(self, other: Self) -> [Self; 2] {
                [self, other]
            }
            #[inline(always)]
            fn unzip(self, other: Self) -> [Self; 2] {
                [self, other]
            }
        }
    )*};
}
single_lane!(U64x1(u64), F64x1(f64));

impl U64Vector for U64x1 {
    #[inline(always)]
    fn widen(_: Portable, lanes: &[u32]) -> Self {
        Self(lanes[0].into())
    }
    #[inline(always)]
    fn store_narrow(self, lanes: &mut [u32]) {
        lanes[0] = self.0 as u32;
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(self.0 << bits)
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(self.0 >> bits)
    }
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        Self(self.0.min(self.0.wrapping_sub(bound.0)))
    }
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(u64::from(self.0 as u32).wrapping_mul(u64::from(other.0 as u32)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(self.0.wrapping_mul(other.0))
    }
    #[inline(always)]
    fn mul_high_rough(self, other: Self) -> Self {
        Self(((u128::from(self.0) * u128::from(other.0)) >> 64) as u64)
    }
}

impl F64Vector for F64x1 {
    type Bits = U64x1;
    /// Without the instruction, a fused product is a slow library call.
    const FUSED: bool = false;

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self * factor - term
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        term - self * factor
    }
    #[inline(always)]
    fn round(self) -> Self {
        Self(self.0.round_ties_even())
    }
    #[inline(always)]
    fn slide(self, _: Self, _: usize) -> Self {
        self
    }
    #[inline(always)]
    fn trade(self, other: Self, _: usize) -> [Self; 2] {
        [self, other]
    }
    #[inline(always)]
    fn to_bits(self) -> U64x1 {
        U64x1(self.0.to_bits())
    }
    #[inline(always)]
    fn from_bits(bits: U64x1) -> Self {
        Self(f64::from_bits(bits.0))
    }
}
