//! Moduli under 2^62, in 64-bit lanes. Tight is `[0, 2p)` and loose is `[0, 4p)`.
//!
//! Only the products differ between the CPUs that have IFMA and the rest: see [`Multiplier`].

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use super::field::{Constant, Factor, Field, load_and_tighten, load_if_short, shoup_constant};
use super::scalar::{WordModulus, rarely};
use crate::simd::{Cpu, U64Vector, Vector};

/// A way to multiply in 64-bit lanes, modulo `2^BITS ≥ 4p`.
pub trait Multiplier<C: Cpu>: Copy + Debug + Send + Sync + RefUnwindSafe + 'static {
    const BITS: u32;
    const DOT_SHIFT: u32;

    /// The products modulo `2^BITS`.
    fn mul_low(cpu: C, x: C::U64, y: C::U64) -> C::U64;
    /// Shoup's product: from under `2^BITS` to tight.
    fn mul(field: Wide<C, Self>, x: C::U64, w: Factor<C::U64>) -> C::U64;
    /// As [`Field::product`].
    fn product(field: Wide<C, Self>, x: C::U64, y: C::U64) -> C::U64;
    /// Any words to loose values.
    fn loosen(field: Wide<C, Self>, x: C::U64) -> C::U64;
    /// As [`Field::dot`].
    fn dot(field: Wide<C, Self>, window: &[u64], weights: &[u64]) -> C::U64;
    /// Readies a tight value for the window of `dot`.
    fn window(field: Wide<C, Self>, x: C::U64) -> C::U64;
    /// Readies a reduced value for the weights of `dot`.
    fn weights(field: Wide<C, Self>, x: C::U64) -> C::U64;
}

#[derive(Clone, Copy, Debug)]
pub struct Wide<C, M> {
    pub(super) cpu: C,
    pub(super) p: u64,
    /// 1/p modulo 2^64.
    pub(super) p_inverse: u64,
    /// `⌊2^64 / p⌋`.
    pub(super) reciprocal: u64,
    /// `⌊2^BITS / p⌋`, and the remainder as a multiplier. So `unit + radix.quotient/2^BITS` is
    /// `2^BITS/p` to within `2^−BITS`.
    pub(super) unit: u64,
    pub(super) radix: Constant,
    multiplier: PhantomData<M>,
}

impl<C: Cpu, M: Multiplier<C>> Wide<C, M> {
    pub fn new(cpu: C, modulus: &WordModulus) -> Self {
        let (unit, radix) = modulus.div_rem(u128::from(modulus.reduce(1)) << M::BITS);
        Self {
            cpu,
            p: modulus.value(),
            p_inverse: modulus.inverse_mod_word(),
            reciprocal: modulus.quotient(modulus.reduce(1), 64),
            unit,
            radix: Self::constant(modulus, radix),
            multiplier: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn word(self, x: u64) -> C::U64 {
        C::U64::splat(self.cpu, x)
    }

    /// Tight to `[0, p)`.
    #[inline(always)]
    pub(super) fn reduce(self, x: C::U64) -> C::U64 {
        x.fold(self.word(self.p))
    }
}

impl<C: Cpu, M: Multiplier<C>> Field for Wide<C, M> {
    type Cpu = C;
    type Lane = u64;
    type Vector = C::U64;
    const DOT_SHIFT: u32 = M::DOT_SHIFT;

    #[inline(always)]
    fn cpu(self) -> C {
        self.cpu
    }

    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        shoup_constant(modulus, w, M::BITS)
    }

    /// `quotient·p + remainder = w·2^BITS`, so modulo `2^BITS` the quotient is `−remainder/p`.
    #[inline(always)]
    fn factors(self, w: C::U64) -> Factor<C::U64> {
        let remainder = self.reduce(self.mul(w, self.broadcast(self.radix)));
        Factor {
            value: self.reduce(w),
            quotient: M::mul_low(
                self.cpu,
                remainder,
                self.word(self.p_inverse.wrapping_neg()),
            ),
        }
    }

    #[inline(always)]
    fn add(self, x: C::U64, y: C::U64) -> C::U64 {
        x + y
    }

    #[inline(always)]
    fn sub(self, x: C::U64, y: C::U64) -> C::U64 {
        x + self.word(2 * self.p) - y
    }

    #[inline(always)]
    fn tighten(self, x: C::U64) -> C::U64 {
        x.fold(self.word(2 * self.p))
    }

    #[inline(always)]
    fn mul(self, x: C::U64, w: Factor<C::U64>) -> C::U64 {
        M::mul(self, x, w)
    }

    #[inline(always)]
    fn product(self, x: C::U64, y: C::U64) -> C::U64 {
        M::product(self, x, y)
    }

    #[inline(always)]
    fn dot(self, window: &[u64], weights: &[u64]) -> C::U64 {
        M::dot(self, window, weights)
    }

    #[inline(always)]
    fn window(self, x: C::U64) -> C::U64 {
        M::window(self, x)
    }

    #[inline(always)]
    fn weights(self, x: C::U64) -> C::U64 {
        M::weights(self, self.reduce(self.tighten(x)))
    }

    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> C::U64 {
        let x = C::U64::widen(self.cpu, words);
        if self.p >= 1 << 30 {
            x
        } else {
            M::loosen(self, x)
        }
    }

    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> C::U64 {
        M::loosen(self, C::U64::load(self.cpu, words))
    }

    #[inline(always)]
    fn load_tight<const N: usize>(self, words: [&[u64]; N]) -> [C::U64; N] {
        if let Some(vectors) = load_if_short(self.cpu, self.p, words) {
            return vectors;
        }
        rarely();
        load_and_tighten(self, words)
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> C::U64 {
        C::U64::load(self.cpu, words) + self.word(self.p)
    }

    #[inline(always)]
    fn store_u32(self, x: C::U64, words: &mut [u32]) {
        self.reduce(x).store_narrow(words);
    }

    #[inline(always)]
    fn store_u64(self, x: C::U64, words: &mut [u64]) {
        self.reduce(x).store(words);
    }
}
