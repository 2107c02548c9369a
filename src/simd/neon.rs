//! NEON on 64-bit ARM: 128-bit registers.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use super::digits::DigitVector;
use super::vector::{Cpu, F64Vector, U32Vector, U64Vector, Vector};

/// The token of a CPU with NEON.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        let present = is_aarch64_feature_detected!("neon");
        present.then_some(Self(()))
    }
}

impl Cpu for Neon {
    const NAME: &'static str = "neon";
    type U32 = U32x4;
    type U64 = U64x2;
    type F64 = F64x2;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "neon")]
        fn enter<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `detect` saw these features before it made the token.
        unsafe { enter(kernel) }
    }
}

register!(U32x4(uint32x4_t): Add::add = vaddq_u32, Sub::sub = vsubq_u32);
register!(U64x2(uint64x2_t): Add::add = vaddq_u64, Sub::sub = vsubq_u64,
    BitAnd::bitand = vandq_u64, BitOr::bitor = vorrq_u64);
register!(F64x2(float64x2_t): Add::add = vaddq_f64, Sub::sub = vsubq_f64, Mul::mul = vmulq_f64);

// SAFETY: a register of 4 `u32`.
unsafe impl Vector for U32x4 {
    type Cpu = Neon;
    type Lane = u32;

    #[inline(always)]
    fn splat(_: Neon, lane: u32) -> Self {
        Self(proven!(vdupq_n_u32(lane)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vzip1q_u32(self.0, other.0))),
            Self(proven!(vzip2q_u32(self.0, other.0))),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vuzp1q_u32(self.0, other.0))),
            Self(proven!(vuzp2q_u32(self.0, other.0))),
        ]
    }
}

impl U32Vector for U32x4 {
    type Pairs = U64x2;

    #[inline(always)]
    fn pairs(self) -> U64x2 {
        U64x2(proven!(vreinterpretq_u64_u32(self.0)))
    }
    #[inline(always)]
    fn from_pairs(pairs: U64x2) -> Self {
        Self(proven!(vreinterpretq_u32_u64(pairs.0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(proven!(vminq_u32(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(vmulq_u32(self.0, other.0)))
    }
    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        let (x, y) = proven!((
            vreinterpretq_u16_u32(self.0),
            vreinterpretq_u16_u32(other.0)
        ));
        let low = proven!(vmull_u16(vget_low_u16(x), vget_low_u16(y)));
        Self(proven!(vpaddq_u32(low, vmull_high_u16(x, y))))
    }
    #[inline(always)]
    fn mul_high(self, splat: Self) -> Self {
        let low = U64x2(proven!(vmull_u32(
            vget_low_u32(self.0),
            vget_low_u32(splat.0)
        )));
        let high = U64x2(proven!(vmull_high_u32(self.0, splat.0)));
        Self::from_pairs(low).unzip(Self::from_pairs(high))[1]
    }
    #[inline(always)]
    fn high_halves(even: U64x2, odd: U64x2) -> Self {
        Self(proven!(vtrn2q_u32(
            Self::from_pairs(even).0,
            Self::from_pairs(odd).0
        )))
    }
}

// SAFETY: a register of 2 `u64`.
unsafe impl Vector for U64x2 {
    type Cpu = Neon;
    type Lane = u64;

    #[inline(always)]
    fn splat(_: Neon, lane: u64) -> Self {
        Self(proven!(vdupq_n_u64(lane)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vzip1q_u64(self.0, other.0))),
            Self(proven!(vzip2q_u64(self.0, other.0))),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vuzp1q_u64(self.0, other.0))),
            Self(proven!(vuzp2q_u64(self.0, other.0))),
        ]
    }
}

impl U64Vector for U64x2 {
    #[inline(always)]
    fn widen(_: Neon, lanes: &[u32]) -> Self {
        let start = lanes[..2].as_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        Self(unsafe { vmovl_u32(vld1_u32(start)) })
    }
    #[inline(always)]
    fn store_narrow(self, lanes: &mut [u32]) {
        let start = lanes[..2].as_mut_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        unsafe { vst1_u32(start, vmovn_u64(self.0)) }
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(proven!(vshlq_u64(self.0, vdupq_n_s64(i64::from(bits)))))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(proven!(vshlq_u64(self.0, vdupq_n_s64(-i64::from(bits)))))
    }
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        self - (bound & Self(proven!(vcgeq_u64(self.0, bound.0))))
    }
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(proven!(vmull_u32(vmovn_u64(self.0), vmovn_u64(other.0))))
    }
}

// SAFETY: a register of 2 `f64`.
unsafe impl Vector for F64x2 {
    type Cpu = Neon;
    type Lane = f64;

    #[inline(always)]
    fn splat(_: Neon, lane: f64) -> Self {
        Self(proven!(vdupq_n_f64(lane)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vzip1q_f64(self.0, other.0))),
            Self(proven!(vzip2q_f64(self.0, other.0))),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [
            Self(proven!(vuzp1q_f64(self.0, other.0))),
            Self(proven!(vuzp2q_f64(self.0, other.0))),
        ]
    }
}

impl F64Vector for F64x2 {
    type Bits = U64x2;
    const FUSED: bool = true;

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(vfmaq_f64(term.0, self.0, factor.0)))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(proven!(vfmaq_f64(vnegq_f64(term.0), self.0, factor.0)))
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(vfmsq_f64(term.0, self.0, factor.0)))
    }
    #[inline(always)]
    fn round(self) -> Self {
        Self(proven!(vrndnq_f64(self.0)))
    }
    #[inline(always)]
    fn slide(self, next: Self, by: usize) -> Self {
        match by {
            0 => self,
            _ => Self(proven!(vextq_f64::<1>(self.0, next.0))),
        }
    }
    #[inline(always)]
    fn trade(self, other: Self, _: usize) -> [Self; 2] {
        self.zip(other)
    }
    #[inline(always)]
    fn to_bits(self) -> U64x2 {
        U64x2(proven!(vreinterpretq_u64_f64(self.0)))
    }
    #[inline(always)]
    fn from_bits(bits: U64x2) -> Self {
        Self(proven!(vreinterpretq_f64_u64(bits.0)))
    }
}

impl DigitVector for U64x2 {
    const BITS: usize = 48;

    #[inline(always)]
    fn load_digits(cpu: Neon, bytes: &[u8]) -> Self {
        let whole = bytes.first_chunk::<16>().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..bytes.len()].copy_from_slice(bytes);
            padded
        });
        let both = u128::from_le_bytes(whole);
        Self::load(cpu, &[both as u64, (both >> 48) as u64]) & Self::splat(cpu, (1 << 48) - 1)
    }

    #[inline(always)]
    fn store_digits(self, bytes: &mut [u8]) {
        let (low, high) = proven!((vgetq_lane_u64::<0>(self.0), vgetq_lane_u64::<1>(self.0)));
        let packed = (u128::from(high) << 48 | u128::from(low)).to_le_bytes();
        match bytes.first_chunk_mut::<16>() {
            Some(whole) => *whole = packed,
            None => bytes.copy_from_slice(&packed[..bytes.len()]),
        }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        proven!(vmaxvq_u32(vreinterpretq_u32_u64(self.0))) == 0
    }
}
