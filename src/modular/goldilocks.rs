//! The prime `p = 2^64 − 2^32 + 1`, in 64-bit lanes. Tight and loose are both `[0, p)`.
//!
//! With `φ = 2^32`, `φ² = φ − 1` and `φ³ = −1`, so a reduction needs almost no product.

use super::field::{Constant, Factor, Field, GOLDILOCKS};
use super::scalar::WordModulus;
use crate::simd::{Cpu, FullVector, U64Vector, Vector};

const PHI: u64 = 1 << 32;

#[derive(Clone, Copy, Debug)]
pub struct Goldilocks<C>(pub C);

impl<C: Cpu<U64: FullVector>> Goldilocks<C> {
    #[inline(always)]
    fn word(self, x: u64) -> C::U64 {
        C::U64::splat(self.0, x)
    }

    /// The multiplier whose `value` is given.
    #[inline(always)]
    fn with_quotient(self, value: C::U64) -> Factor<C::U64> {
        // The multiplier for φ is (−φ², −φ³).
        let quotient = self.mul(value, self.splat(GOLDILOCKS - (PHI - 1), 1));
        Factor { value, quotient }
    }
}

impl<C: Cpu<U64: FullVector>> Field for Goldilocks<C> {
    type Cpu = C;
    type Lane = u64;
    type Vector = C::U64;
    const DOT_SHIFT: u32 = 0;

    #[inline(always)]
    fn cpu(self) -> C {
        self.0
    }

    /// `−w·φ` for the low half of the other factor, and `−w·φ²` for its high half.
    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        let value = modulus.mul(w, GOLDILOCKS - PHI);
        let quotient = modulus.mul(value, PHI);
        Factor { value, quotient }
    }

    #[inline(always)]
    fn factors(self, w: C::U64) -> Factor<C::U64> {
        // The multiplier for −φ is (φ², φ³).
        self.with_quotient(self.mul(w, self.splat(PHI - 1, GOLDILOCKS - 1)))
    }

    /// A multiplier's value has its factor −φ already.
    #[inline(always)]
    fn mul_factors(self, values: C::U64, w: Factor<C::U64>) -> Factor<C::U64> {
        self.with_quotient(self.mul(values, w))
    }

    #[inline(always)]
    fn add(self, x: C::U64, y: C::U64) -> C::U64 {
        self.sub(x, self.word(GOLDILOCKS) - y)
    }

    #[inline(always)]
    fn sub(self, x: C::U64, y: C::U64) -> C::U64 {
        x.sub_mod(y, self.word(GOLDILOCKS))
    }

    #[inline(always)]
    fn tighten(self, x: C::U64) -> C::U64 {
        x
    }

    /// The halves' products add up to `low + φ·(first + second)`, with `low < φ` and the others
    /// under p. That is `−x·w·φ`, and `−1/φ = φ − 1`.
    #[inline(always)]
    fn mul(self, x: C::U64, w: Factor<C::U64>) -> C::U64 {
        let (top, mask) = (x.shr(32), self.word(PHI - 1));
        let bottom = x.mul_halves(w.value);
        let low = top.mul_halves(w.quotient) + (bottom & mask);
        let first = x.mul_halves(w.value.shr(32)) + bottom.shr(32);
        let second = top.mul_halves(w.quotient.shr(32)) + low.shr(32);
        self.sub(self.sub(low.mul_halves(mask), first), second)
    }

    /// The sum is `c₀ + c₁φ + c₂φ² + c₃φ³ = (c₁ + c₂)·φ − (c₂ + c₃ − c₀)`, each c under 2^37.
    #[inline(always)]
    fn dot(self, window: &[u64], weights: &[u64]) -> C::U64 {
        const { assert!(Self::LANES <= 8) };
        // For each power of φ: the products' wrapping sum, and the sum of their high halves.
        let (mut sums, mut tops) = ([self.zero(); 3], [self.zero(); 3]);
        for i in 0..Self::LANES {
            let x = C::U64::load(self.0, &window[Self::LANES - i..]);
            let y = self.word(weights[i]);
            let (x, y) = ([x, x.shr(32)], [y, y.shr(32)]);
            for (j, k) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let product = x[j].mul_halves(y[k]);
                sums[j + k] = sums[j + k] + product;
                tops[j + k] = tops[j + k] + product.shr(32);
            }
        }
        let c0 = sums[0] - tops[0].shl(32);
        let c1 = sums[1] - tops[1].shl(32) + tops[0];
        let c2 = sums[2] - tops[2].shl(32) + tops[1];
        // Both sides gain 2^9·φ, which keeps `less` from going below zero.
        let high = c1 + c2 + self.word(1 << 9);
        let wrapped = high.shr(32).mul_halves(self.word(PHI - 1));
        let less = c2 + tops[2] + self.word(PHI << 9) - c0 - wrapped;
        self.sub(high.shl(32), less)
    }

    #[inline(always)]
    fn weights(self, x: C::U64) -> C::U64 {
        x
    }

    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> C::U64 {
        C::U64::widen(self.0, words)
    }

    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> C::U64 {
        self.sub(C::U64::load(self.0, words), self.word(GOLDILOCKS))
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> C::U64 {
        let x = C::U64::load(self.0, words);
        x - x.shr(63).mul_halves(self.word(PHI - 1))
    }

    #[inline(always)]
    fn store_u32(self, x: C::U64, words: &mut [u32]) {
        x.store_narrow(words);
    }

    #[inline(always)]
    fn store_u64(self, x: C::U64, words: &mut [u64]) {
        x.store(words);
    }
}
