//! AVX2 with FMA: 256-bit registers.

use std::arch::x86_64::*;

use super::digits::DigitVector;
use super::vector::{Cpu, F64Vector, FullVector, U32Vector, U64Vector, Vector};

/// The token of a CPU with AVX2, FMA and BMI2.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi2");
        present.then_some(Self(()))
    }
}

impl Cpu for Avx2 {
    const NAME: &'static str = "avx2";
    type U32 = U32x8;
    type U64 = U64x4;
    type F64 = F64x4;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn enter<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `detect` saw these features before it made the token.
        unsafe { enter(kernel) }
    }
}

register!(U32x8(__m256i): Add::add = _mm256_add_epi32, Sub::sub = _mm256_sub_epi32);
register!(U64x4(__m256i): Add::add = _mm256_add_epi64, Sub::sub = _mm256_sub_epi64,
    BitAnd::bitand = _mm256_and_si256, BitOr::bitor = _mm256_or_si256);
register!(F64x4(__m256d): Add::add = _mm256_add_pd, Sub::sub = _mm256_sub_pd,
    Mul::mul = _mm256_mul_pd);

/// Swaps the two middle words, which in-half shuffles leave out of order.
const SWAP_MIDDLE: i32 = 0b11_01_10_00;

impl U32x8 {
    /// Swaps each even lane with the next.
    #[inline(always)]
    fn swap_halves(self) -> Self {
        Self(proven!(_mm256_shuffle_epi32::<0b10_11_00_01>(self.0)))
    }
}

// SAFETY: a register of 8 `u32`.
unsafe impl Vector for U32x8 {
    type Cpu = Avx2;
    type Lane = u32;

    #[inline(always)]
    fn splat(_: Avx2, lane: u32) -> Self {
        Self(proven!(_mm256_set1_epi32(lane as i32)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        let low = proven!(_mm256_unpacklo_epi32(self.0, other.0));
        let high = proven!(_mm256_unpackhi_epi32(self.0, other.0));
        [
            Self(proven!(_mm256_permute2x128_si256::<0x20>(low, high))),
            Self(proven!(_mm256_permute2x128_si256::<0x31>(low, high))),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        let (a, b) = proven!((_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(other.0)));
        let even = proven!(_mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(
            a, b
        )));
        let odd = proven!(_mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(
            a, b
        )));
        [
            Self(proven!(_mm256_permute4x64_epi64::<SWAP_MIDDLE>(even))),
            Self(proven!(_mm256_permute4x64_epi64::<SWAP_MIDDLE>(odd))),
        ]
    }
}

impl U32Vector for U32x8 {
    type Pairs = U64x4;

    #[inline(always)]
    fn pairs(self) -> U64x4 {
        U64x4(self.0)
    }
    #[inline(always)]
    fn from_pairs(pairs: U64x4) -> Self {
        Self(pairs.0)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(proven!(_mm256_min_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(_mm256_mullo_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        Self(proven!(_mm256_madd_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_high(self, splat: Self) -> Self {
        let (even, factor) = (self.pairs(), splat.pairs());
        Self::high_halves(even.mul_halves(factor), even.shr(32).mul_halves(factor))
    }
    #[inline(always)]
    fn high_halves(even: U64x4, odd: U64x4) -> Self {
        Self(proven!(_mm256_blend_epi32::<0b1010_1010>(
            even.shr(32).0,
            odd.0
        )))
    }
}

// SAFETY: a register of 4 `u64`.
unsafe impl Vector for U64x4 {
    type Cpu = Avx2;
    type Lane = u64;

    #[inline(always)]
    fn splat(_: Avx2, lane: u64) -> Self {
        Self(proven!(_mm256_set1_epi64x(lane as i64)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        let low = proven!(_mm256_unpacklo_epi64(self.0, other.0));
        let high = proven!(_mm256_unpackhi_epi64(self.0, other.0));
        [
            Self(proven!(_mm256_permute2x128_si256::<0x20>(low, high))),
            Self(proven!(_mm256_permute2x128_si256::<0x31>(low, high))),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        let even = proven!(_mm256_unpacklo_epi64(self.0, other.0));
        let odd = proven!(_mm256_unpackhi_epi64(self.0, other.0));
        [
            Self(proven!(_mm256_permute4x64_epi64::<SWAP_MIDDLE>(even))),
            Self(proven!(_mm256_permute4x64_epi64::<SWAP_MIDDLE>(odd))),
        ]
    }
}

impl U64Vector for U64x4 {
    #[inline(always)]
    fn widen(_: Avx2, lanes: &[u32]) -> Self {
        let start = lanes[..4].as_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        Self(unsafe { _mm256_cvtepu32_epi64(_mm_loadu_si128(start.cast())) })
    }
    #[inline(always)]
    fn store_narrow(self, lanes: &mut [u32]) {
        let order = proven!(_mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6));
        let packed = proven!(_mm256_permutevar8x32_epi32(self.0, order));
        let start = lanes[..4].as_mut_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        unsafe { _mm_storeu_si128(start.cast(), _mm256_castsi256_si128(packed)) }
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(proven!(_mm256_sll_epi64(
            self.0,
            _mm_cvtsi32_si128(bits as i32)
        )))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(proven!(_mm256_srl_epi64(
            self.0,
            _mm_cvtsi32_si128(bits as i32)
        )))
    }
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        // The difference is in `[-bound, bound)`, so its sign bit chooses.
        let (kept, less) = (F64x4::from_bits(self).0, F64x4::from_bits(self - bound).0);
        F64x4(proven!(_mm256_blendv_pd(less, kept, less))).to_bits()
    }
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(proven!(_mm256_mul_epu32(self.0, other.0)))
    }
    /// Against a factor with its halves swapped, one 32-bit product gives both cross terms.
    #[inline(always)]
    fn mul_low_sum(self, factor: Self, other: Self, other_factor: Self) -> Self {
        let cross = U32x8(self.0).mul_low(U32x8(factor.0).swap_halves())
            + U32x8(other.0).mul_low(U32x8(other_factor.0).swap_halves());
        let middle = (cross + cross.swap_halves()).pairs().shl(32);
        self.mul_halves(factor) + other.mul_halves(other_factor) + middle
    }
}

impl FullVector for U64x4 {
    /// The only comparison is signed, so the top bit is flipped for it and back.
    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        let top = Self::splat(Avx2(()), 1 << 63);
        let flipped = self + top;
        let difference = flipped - other;
        let borrowed = proven!(_mm256_cmpgt_epi64(difference.0, flipped.0));
        difference
            + Self(proven!(_mm256_blendv_epi8(
                top.0,
                (top + modulus).0,
                borrowed
            )))
    }
}

// SAFETY: a register of 4 `f64`.
unsafe impl Vector for F64x4 {
    type Cpu = Avx2;
    type Lane = f64;

    #[inline(always)]
    fn splat(_: Avx2, lane: f64) -> Self {
        Self(proven!(_mm256_set1_pd(lane)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        let [low, high] = self.to_bits().zip(other.to_bits());
        [Self::from_bits(low), Self::from_bits(high)]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        let [low, high] = self.to_bits().unzip(other.to_bits());
        [Self::from_bits(low), Self::from_bits(high)]
    }
}

impl F64Vector for F64x4 {
    type Bits = U64x4;
    const FUSED: bool = true;

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm256_fmadd_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm256_fmsub_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm256_fnmadd_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn round(self) -> Self {
        Self(proven!(_mm256_round_pd::<
            { _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC },
        >(self.0)))
    }
    #[inline(always)]
    fn slide(self, next: Self, by: usize) -> Self {
        let middle = proven!(_mm256_permute2f128_pd::<0x21>(self.0, next.0));
        match by {
            0 => self,
            1 => Self(proven!(_mm256_shuffle_pd::<0b0101>(self.0, middle))),
            2 => Self(middle),
            _ => Self(proven!(_mm256_shuffle_pd::<0b0101>(middle, next.0))),
        }
    }
    #[inline(always)]
    fn trade(self, other: Self, width: usize) -> [Self; 2] {
        match width {
            1 => [
                Self(proven!(_mm256_unpacklo_pd(self.0, other.0))),
                Self(proven!(_mm256_unpackhi_pd(self.0, other.0))),
            ],
            _ => [
                Self(proven!(_mm256_permute2f128_pd::<0x20>(self.0, other.0))),
                Self(proven!(_mm256_permute2f128_pd::<0x31>(self.0, other.0))),
            ],
        }
    }
    #[inline(always)]
    fn to_bits(self) -> U64x4 {
        U64x4(proven!(_mm256_castpd_si256(self.0)))
    }
    #[inline(always)]
    fn from_bits(bits: U64x4) -> Self {
        Self(proven!(_mm256_castsi256_pd(bits.0)))
    }
}

impl DigitVector for U64x4 {
    const BITS: usize = 48;

    #[inline(always)]
    fn load_digits(_: Avx2, bytes: &[u8]) -> Self {
        // Each half takes three of the six 32-bit words. At the end, the mask leaves out the rest.
        let words = proven!(_mm256_set1_epi32((bytes.len() / 4).min(6) as i32));
        let present = proven!(_mm256_cmpgt_epi32(
            words,
            _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)
        ));
        debug_assert!(bytes.len().is_multiple_of(4));
        // SAFETY: only the words that are present are read, and the CPU is proven.
        let packed = unsafe {
            match bytes.first_chunk::<32>() {
                Some(whole) => _mm256_loadu_si256(whole.as_ptr().cast()),
                None => _mm256_maskload_epi32(bytes.as_ptr().cast(), present),
            }
        };
        let halves = proven!(_mm256_permutevar8x32_epi32(
            packed,
            _mm256_setr_epi32(0, 1, 2, 2, 3, 4, 5, 5)
        ));
        let spread = proven!(_mm_setr_epi8(
            0, 1, 2, 3, 4, 5, -1, -1, 6, 7, 8, 9, 10, 11, -1, -1
        ));
        Self(proven!(_mm256_shuffle_epi8(
            halves,
            _mm256_broadcastsi128_si256(spread)
        )))
    }

    #[inline(always)]
    fn store_digits(self, bytes: &mut [u8]) {
        let gather = proven!(_mm_setr_epi8(
            0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, -1, -1, -1, -1
        ));
        let halves = proven!(_mm256_shuffle_epi8(
            self.0,
            _mm256_broadcastsi128_si256(gather)
        ));
        let packed = [Self(proven!(_mm256_permutevar8x32_epi32(
            halves,
            _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 7, 7)
        )))];
        let packed = Self::lanes(&packed);
        match bytes.first_chunk_mut::<32>() {
            Some(whole) => whole.copy_from_slice(crate::buffer::cast(packed)),
            None => {
                for (bytes, word) in bytes.as_chunks_mut::<8>().0.iter_mut().zip(packed) {
                    *bytes = word.to_le_bytes();
                }
            }
        }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        proven!(_mm256_testz_si256(self.0, self.0)) != 0
    }
}
