//! AVX-512 with IFMA: 512-bit registers.

use std::arch::x86_64::*;

use super::digits::DigitVector;
use super::vector::{Cpu, F64Vector, FullVector, IfmaVector, U32Vector, U64Vector, Vector};

/// The token of a CPU with AVX-512 and its IFMA and VBMI extensions.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("bmi2");
        present.then_some(Self(()))
    }
}

impl Cpu for Avx512 {
    const NAME: &'static str = "avx512";
    type U32 = U32x16;
    type U64 = U64x8;
    type F64 = F64x8;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,avx512ifma,avx512vbmi,bmi2")]
        fn enter<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `detect` saw these features before it made the token.
        unsafe { enter(kernel) }
    }
}

register!(U32x16(__m512i): Add::add = _mm512_add_epi32, Sub::sub = _mm512_sub_epi32);
register!(U64x8(__m512i): Add::add = _mm512_add_epi64, Sub::sub = _mm512_sub_epi64,
    BitAnd::bitand = _mm512_and_si512, BitOr::bitor = _mm512_or_si512);
register!(F64x8(__m512d): Add::add = _mm512_add_pd, Sub::sub = _mm512_sub_pd,
    Mul::mul = _mm512_mul_pd);

impl U32x16 {
    /// The lanes at these places in `self` followed by `other`.
    #[inline(always)]
    fn pick(self, other: Self, places: [u32; 16]) -> Self {
        let places = Self::load(Avx512(()), &places);
        Self(proven!(_mm512_permutex2var_epi32(
            self.0, places.0, other.0
        )))
    }
}

impl U64x8 {
    /// The lanes at these places in `self` followed by `other`.
    #[inline(always)]
    fn pick(self, other: Self, places: [u64; 8]) -> Self {
        let places = Self::load(Avx512(()), &places);
        Self(proven!(_mm512_permutex2var_epi64(
            self.0, places.0, other.0
        )))
    }
}

// SAFETY: a register of 16 `u32`.
unsafe impl Vector for U32x16 {
    type Cpu = Avx512;
    type Lane = u32;

    #[inline(always)]
    fn splat(_: Avx512, lane: u32) -> Self {
        Self(proven!(_mm512_set1_epi32(lane as i32)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            self.pick(
                other,
                [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23],
            ),
            self.pick(
                other,
                [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31],
            ),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [
            self.pick(
                other,
                [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30],
            ),
            self.pick(
                other,
                [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31],
            ),
        ]
    }
}

impl U32Vector for U32x16 {
    type Pairs = U64x8;

    #[inline(always)]
    fn pairs(self) -> U64x8 {
        U64x8(self.0)
    }
    #[inline(always)]
    fn from_pairs(pairs: U64x8) -> Self {
        Self(pairs.0)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(proven!(_mm512_min_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(_mm512_mullo_epi32(self.0, other.0)))
    }
    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        Self(proven!(_mm512_madd_epi16(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_high(self, splat: Self) -> Self {
        let (even, factor) = (self.pairs(), splat.pairs());
        Self::high_halves(even.mul_halves(factor), even.shr(32).mul_halves(factor))
    }
    #[inline(always)]
    fn high_halves(even: U64x8, odd: U64x8) -> Self {
        Self(proven!(_mm512_mask_shuffle_epi32::<0b11_11_01_01>(
            odd.0, 0x5555, even.0
        )))
    }
}

// SAFETY: a register of 8 `u64`.
unsafe impl Vector for U64x8 {
    type Cpu = Avx512;
    type Lane = u64;

    #[inline(always)]
    fn splat(_: Avx512, lane: u64) -> Self {
        Self(proven!(_mm512_set1_epi64(lane as i64)))
    }
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            self.pick(other, [0, 8, 1, 9, 2, 10, 3, 11]),
            self.pick(other, [4, 12, 5, 13, 6, 14, 7, 15]),
        ]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [
            self.pick(other, [0, 2, 4, 6, 8, 10, 12, 14]),
            self.pick(other, [1, 3, 5, 7, 9, 11, 13, 15]),
        ]
    }
}

impl U64Vector for U64x8 {
    #[inline(always)]
    fn widen(_: Avx512, lanes: &[u32]) -> Self {
        let start = lanes[..8].as_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        Self(unsafe { _mm512_cvtepu32_epi64(_mm256_loadu_si256(start.cast())) })
    }
    #[inline(always)]
    fn store_narrow(self, lanes: &mut [u32]) {
        let start = lanes[..8].as_mut_ptr();
        // SAFETY: the index checked the length, and the CPU is proven.
        unsafe { _mm256_storeu_si256(start.cast(), _mm512_cvtepi64_epi32(self.0)) }
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(proven!(_mm512_sll_epi64(
            self.0,
            _mm_cvtsi32_si128(bits as i32)
        )))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(proven!(_mm512_srl_epi64(
            self.0,
            _mm_cvtsi32_si128(bits as i32)
        )))
    }
    #[inline(always)]
    fn fold(self, bound: Self) -> Self {
        Self(proven!(_mm512_min_epu64(self.0, (self - bound).0)))
    }
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        Self(proven!(_mm512_mul_epu32(self.0, other.0)))
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(proven!(_mm512_mullo_epi64(self.0, other.0)))
    }
}

impl FullVector for U64x8 {
    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        let (difference, borrowed) = (
            self - other,
            proven!(_mm512_cmplt_epu64_mask(self.0, other.0)),
        );
        Self(proven!(_mm512_mask_add_epi64(
            difference.0,
            borrowed,
            difference.0,
            modulus.0
        )))
    }
}

impl IfmaVector for U64x8 {
    #[inline(always)]
    fn add_low_52(self, x: Self, y: Self) -> Self {
        Self(proven!(_mm512_madd52lo_epu64(self.0, x.0, y.0)))
    }
    #[inline(always)]
    fn add_high_52(self, x: Self, y: Self) -> Self {
        Self(proven!(_mm512_madd52hi_epu64(self.0, x.0, y.0)))
    }
}

// SAFETY: a register of 8 `f64`.
unsafe impl Vector for F64x8 {
    type Cpu = Avx512;
    type Lane = f64;

    #[inline(always)]
    fn splat(_: Avx512, lane: f64) -> Self {
        Self(proven!(_mm512_set1_pd(lane)))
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

impl F64Vector for F64x8 {
    type Bits = U64x8;
    const FUSED: bool = true;

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm512_fmadd_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm512_fmsub_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(proven!(_mm512_fnmadd_pd(self.0, factor.0, term.0)))
    }
    #[inline(always)]
    fn round(self) -> Self {
        Self(proven!(_mm512_roundscale_pd::<
            { _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC },
        >(self.0)))
    }
    #[inline(always)]
    fn slide(self, next: Self, by: usize) -> Self {
        let k = by as u64;
        let places = [k, k + 1, k + 2, k + 3, k + 4, k + 5, k + 6, k + 7];
        Self::from_bits(self.to_bits().pick(next.to_bits(), places))
    }
    #[inline(always)]
    fn trade(self, other: Self, width: usize) -> [Self; 2] {
        let [even, odd] = match width {
            1 => [[0, 8, 2, 10, 4, 12, 6, 14], [1, 9, 3, 11, 5, 13, 7, 15]],
            2 => [[0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]],
            _ => [[0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]],
        };
        [
            Self::from_bits(self.to_bits().pick(other.to_bits(), even)),
            Self::from_bits(self.to_bits().pick(other.to_bits(), odd)),
        ]
    }
    #[inline(always)]
    fn to_bits(self) -> U64x8 {
        U64x8(proven!(_mm512_castpd_si512(self.0)))
    }
    #[inline(always)]
    fn from_bits(bits: U64x8) -> Self {
        Self(proven!(_mm512_castsi512_pd(bits.0)))
    }
}

/// A permutation of bytes that gives byte i the source `$source(i)`.
macro_rules! byte_order {
    (|$index:ident| $source:expr) => {{
        const ORDER: [u8; 64] = {
            let (mut order, mut $index) = ([0; 64], 0);
            while $index < 64 {
                order[$index] = $source as u8;
                $index += 1;
            }
            order
        };
        // SAFETY: 64 bytes are a register.
        unsafe { std::mem::transmute::<[u8; 64], __m512i>(ORDER) }
    }};
}

/// Two digits are 13 bytes. The second starts in the middle of the seventh.
impl DigitVector for U64x8 {
    const BITS: usize = 52;

    #[inline(always)]
    fn load_digits(cpu: Avx512, bytes: &[u8]) -> Self {
        let present = (1 << bytes.len().min(Self::BYTES)) - 1;
        // SAFETY: only the bytes that are present are read, and the CPU is proven.
        let packed = unsafe { _mm512_maskz_loadu_epi8(present, bytes.as_ptr().cast()) };
        let order = byte_order!(|byte| byte / 8 * 13 / 2 + byte % 8);
        let spread = proven!(_mm512_permutexvar_epi8(order, packed));
        Self(proven!(_mm512_mask_srli_epi64::<4>(
            spread,
            0b1010_1010,
            spread
        ))) & Self::splat(cpu, (1 << 52) - 1)
    }

    #[inline(always)]
    fn store_digits(self, bytes: &mut [u8]) {
        // Each pair becomes one number of 104 bits, in 16 bytes.
        let swapped = proven!(_mm512_shuffle_epi32::<0b01_00_11_10>(self.0));
        let low = self | Self(swapped).shl(52);
        let pairs = proven!(_mm512_mask_srli_epi64::<12>(low.0, 0b1010_1010, self.0));
        let order = byte_order!(|byte| (byte / 13 * 16 + byte % 13) % 64);
        let packed = proven!(_mm512_permutexvar_epi8(order, pairs));
        let present = (1 << bytes.len().min(Self::BYTES)) - 1;
        // SAFETY: only the bytes that are present are written, and the CPU is proven.
        unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), present, packed) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        proven!(_mm512_test_epi64_mask(self.0, self.0)) == 0
    }
}
