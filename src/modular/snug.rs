//! Moduli from 2^30 to under 2^31, in 32-bit lanes. One bit is spare, so tight is `[0, p)` and
//! loose is `[0, 2p)`.
//!
//! The products are [`Narrow`]'s, with one more subtraction.

use super::field::{Constant, Factor, Field};
use super::narrow::Narrow;
use super::scalar::WordModulus;
use crate::simd::{Cpu, U32Vector, U64Vector, Vector};

#[derive(Clone, Copy, Debug)]
pub struct Snug<C>(Narrow<C>);

impl<C: Cpu> Snug<C> {
    #[inline(always)]
    pub fn new(cpu: C, modulus: &WordModulus) -> Self {
        Self(Narrow::new(cpu, modulus))
    }
}

impl<C: Cpu> Field for Snug<C> {
    type Cpu = C;
    type Lane = u32;
    type Vector = C::U32;
    const DOT_SHIFT: u32 = 32;

    #[inline(always)]
    fn cpu(self) -> C {
        self.0.cpu()
    }

    #[inline]
    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        Narrow::<C>::constant(modulus, w)
    }

    #[inline(always)]
    fn factors(self, w: C::U32) -> Factor<C::U32> {
        let Factor { quotient, .. } = self.0.factors(w);
        Factor { value: w, quotient }
    }

    #[inline(always)]
    fn add(self, x: C::U32, y: C::U32) -> C::U32 {
        x + y
    }

    #[inline(always)]
    fn sub(self, x: C::U32, y: C::U32) -> C::U32 {
        x - y + self.0.times_p(1)
    }

    #[inline(always)]
    fn tighten(self, x: C::U32) -> C::U32 {
        self.0.fold(x, 1)
    }

    #[inline(always)]
    fn mul(self, x: C::U32, w: Factor<C::U32>) -> C::U32 {
        self.tighten(self.0.mul(x, w))
    }

    #[inline(always)]
    fn mul_each(self, x: C::U32, w: Factor<C::U32>) -> C::U32 {
        self.tighten(self.0.mul_each(x, w))
    }

    /// Two products are under `2^32·p`. So is each sum once it is folded, and it has room for two more.
    #[inline(always)]
    fn dot(self, window: &[u32], weights: &[u32]) -> C::U32 {
        let bound = self.0.times_p(1).pairs().shl(32);
        let mut sums = [self.zero().pairs(); 2];
        for pair in 0..Self::LANES / 2 {
            let window = &window[Self::LANES - 2 * pair - 2..];
            sums = self.0.add_products(sums, window, &weights[2 * pair..][..2]);
            if pair > 0 {
                sums = [sums[0].fold(bound), sums[1].fold(bound)];
            }
        }
        self.0
            .raise(C::U32::high_halves(sums[0], sums[1]) - self.0.montgomery_multiples(sums))
    }

    #[inline(always)]
    fn weights(self, x: C::U32) -> C::U32 {
        self.tighten(x)
    }

    /// Any lane is under 4p.
    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> C::U32 {
        self.0.fold(C::U32::load(self.cpu(), words), 2)
    }

    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> C::U32 {
        let [low, high] = self.0.halves(words);
        self.tighten(self.0.fold(low, 2)) + self.mul(high, self.broadcast(self.0.radix))
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> C::U32 {
        self.0.raise(self.0.halves(words)[0])
    }

    #[inline(always)]
    fn store_u32(self, x: C::U32, words: &mut [u32]) {
        x.store(words);
    }

    #[inline(always)]
    fn store_u64(self, x: C::U32, words: &mut [u64]) {
        self.0.store_widened(x, words);
    }
}
