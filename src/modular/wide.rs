//! Moduli under 2^62, in 64-bit lanes. Tight is `[0, 2p)` and loose is `[0, 4p)`.
//!
//! Only the products differ between the CPUs that have IFMA and the rest: see [`Multiplier`].

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use super::field::shoup_constant;
use super::{Constant, Factor, Field, Modulus};
use crate::simd::{Cpu, U64Vector, Vector};

/// A way to multiply in 64-bit lanes, modulo `2^BITS ≥ 4p`.
pub trait Multiplier<C: Cpu>: Copy + Debug + Send + Sync + RefUnwindSafe + 'static {
    const BITS: u32;

    /// The products modulo `2^BITS`.
    fn mul_low(cpu: C, x: C::U64, y: C::U64) -> C::U64;
    /// Shoup's product: from under `2^BITS` to tight.
    fn mul(field: Wide<C, Self>, x: C::U64, w: Factor<C::U64>) -> C::U64;
    /// Any words to loose values.
    fn loosen(field: Wide<C, Self>, x: C::U64) -> C::U64;
    /// The parts above `2^BITS` of the sums of [`Field::dot`], and of the multiples of p that
    /// match the sums below it.
    fn dot(field: Wide<C, Self>, window: &[u64], weights: &[u64]) -> [C::U64; 2];
}

#[derive(Clone, Copy, Debug)]
pub struct Wide<C, M = WholeWords> {
    pub(super) cpu: C,
    pub(super) p: u64,
    /// 1/p modulo 2^64.
    pub(super) p_inverse: u64,
    /// `⌊2^64 / p⌋`.
    pub(super) reciprocal: u64,
    /// `2^BITS`.
    radix: Constant,
    multiplier: PhantomData<M>,
}

impl<C: Cpu, M: Multiplier<C>> Wide<C, M> {
    pub fn new(cpu: C, modulus: &Modulus) -> Self {
        Self {
            cpu,
            p: modulus.value(),
            p_inverse: modulus.inverse_mod_word(),
            reciprocal: modulus.quotient(modulus.reduce(1), 64),
            radix: Self::constant(modulus, modulus.power_of_two(M::BITS)),
            multiplier: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn word(self, x: u64) -> C::U64 {
        C::U64::splat(self.cpu, x)
    }

    /// Tight to `[0, p)`.
    #[inline(always)]
    fn reduce(self, x: C::U64) -> C::U64 {
        x.fold(self.word(self.p))
    }
}

impl<C: Cpu, M: Multiplier<C>> Field for Wide<C, M> {
    type Cpu = C;
    type Lane = u64;
    type Vector = C::U64;
    const DOT_SHIFT: u32 = M::BITS;

    #[inline(always)]
    fn cpu(self) -> C {
        self.cpu
    }

    fn constant(modulus: &Modulus, w: u64) -> Constant {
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

    /// A sum is under 8·2p·p ≤ 4p·2^BITS, so its high part is loose; the multiple's is under p.
    #[inline(always)]
    fn dot(self, window: &[u64], weights: &[u64]) -> C::U64 {
        let [sum, multiple] = M::dot(self, window, weights);
        self.tighten(self.tighten(sum) + self.word(self.p) - multiple)
    }

    #[inline(always)]
    fn weights(self, x: C::U64) -> C::U64 {
        self.reduce(self.tighten(x))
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

/// Products of whole words, which vectors build from halves.
#[derive(Clone, Copy, Debug)]
pub struct WholeWords;

impl<C: Cpu> Multiplier<C> for WholeWords {
    const BITS: u32 = 64;

    #[inline(always)]
    fn mul_low(_: C, x: C::U64, y: C::U64) -> C::U64 {
        x.mul_low(y)
    }

    /// A rough quotient leaves up to 2p more than Shoup's 2p. A single lane's is exact.
    #[inline(always)]
    fn mul(field: Wide<C>, x: C::U64, w: Factor<C::U64>) -> C::U64 {
        let multiple = x.mul_high_rough(w.quotient).mul_low(field.word(field.p));
        let product = x.mul_low(w.value) - multiple;
        if C::U64::LANES == 1 {
            product
        } else {
            field.tighten(product)
        }
    }

    #[inline(always)]
    fn loosen(field: Wide<C>, x: C::U64) -> C::U64 {
        x - x
            .mul_high_rough(field.word(field.reciprocal))
            .mul_low(field.word(field.p))
    }

    /// The scalar multiplier gives a whole product in one step, where a vector takes four.
    #[inline(always)]
    fn dot(field: Wide<C>, window: &[u64], weights: &[u64]) -> [C::U64; 2] {
        let lanes = C::U64::LANES;
        let (mut sums, mut multiples) = ([0; 8], [0; 8]);
        for j in 0..lanes {
            let mut sum: u128 = 0;
            for i in 0..lanes {
                sum += u128::from(weights[i]) * u128::from(window[lanes + j - i]);
            }
            let factor = (sum as u64).wrapping_mul(field.p_inverse);
            sums[j] = (sum >> 64) as u64;
            multiples[j] = ((u128::from(factor) * u128::from(field.p)) >> 64) as u64;
        }
        [
            C::U64::load(field.cpu, &sums),
            C::U64::load(field.cpu, &multiples),
        ]
    }
}
