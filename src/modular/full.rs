//! Any odd modulus, a word at a time. No bit is spare, so tight and loose are both `[0, p)`.

use super::field::{Constant, Factor, Field};
use super::scalar::WordModulus;
use crate::simd::{Cpu, Portable, Vector};

type Single = <Portable as Cpu>::U64;

#[inline(always)]
fn word(x: Single) -> u64 {
    Single::lanes(&[x])[0]
}

#[inline(always)]
fn single(x: u64) -> Single {
    Single::splat(Portable, x)
}

#[inline(always)]
fn high_product(x: u64, y: u64) -> u64 {
    ((u128::from(x) * u128::from(y)) >> 64) as u64
}

#[derive(Clone, Copy, Debug)]
pub struct Full {
    modulus: WordModulus,
    /// 1/p modulo 2^64.
    p_inverse: u64,
    /// 2^64.
    radix: Constant,
}

impl Full {
    pub fn new(modulus: &WordModulus) -> Self {
        Self {
            modulus: *modulus,
            p_inverse: modulus.inverse_mod_word(),
            radix: Self::constant(modulus, modulus.power_of_two(64)),
        }
    }

    /// `value` in Montgomery's form, with the factor that finds its multiples' low words.
    #[inline(always)]
    fn prepared(self, value: u64) -> Factor<Single> {
        self.splat(value, value.wrapping_mul(self.p_inverse))
    }
}

impl Field for Full {
    type Cpu = Portable;
    type Lane = u64;
    type Vector = Single;
    const DOT_SHIFT: u32 = 64;

    #[inline(always)]
    fn cpu(self) -> Portable {
        Portable
    }

    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        let value = modulus.div_rem(u128::from(w) << 64).1;
        Factor {
            value,
            quotient: value.wrapping_mul(modulus.inverse_mod_word()),
        }
    }

    #[inline(always)]
    fn factors(self, w: Single) -> Factor<Single> {
        self.prepared(word(self.mul(w, self.broadcast(self.radix))))
    }

    /// A multiplier's value is in Montgomery's form already.
    #[inline(always)]
    fn mul_factors(self, values: Single, w: Factor<Single>) -> Factor<Single> {
        self.prepared(word(self.mul(values, w)))
    }

    #[inline(always)]
    fn add(self, x: Single, y: Single) -> Single {
        single(self.modulus.add(word(x), word(y)))
    }

    #[inline(always)]
    fn sub(self, x: Single, y: Single) -> Single {
        single(self.modulus.sub(word(x), word(y)))
    }

    #[inline(always)]
    fn tighten(self, x: Single) -> Single {
        x
    }

    /// Montgomery's product: both high words are under p, and the low words cancel.
    #[inline(always)]
    fn mul(self, x: Single, w: Factor<Single>) -> Single {
        let multiple = high_product(word(x).wrapping_mul(word(w.quotient)), self.modulus.value());
        single(
            self.modulus
                .sub(high_product(word(x), word(w.value)), multiple),
        )
    }

    #[inline(always)]
    fn dot(self, window: &[u64], weights: &[u64]) -> Single {
        self.mul(single(window[1]), self.prepared(weights[0]))
    }

    #[inline(always)]
    fn weights(self, x: Single) -> Single {
        x
    }

    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> Single {
        single(self.modulus.reduce(words[0].into()))
    }

    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> Single {
        single(self.modulus.reduce(words[0]))
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> Single {
        let negative = (words[0] as i64) < 0;
        single(words[0].wrapping_add(if negative { self.modulus.value() } else { 0 }))
    }

    #[inline(always)]
    fn store_u32(self, x: Single, words: &mut [u32]) {
        words[0] = word(x) as u32;
    }

    #[inline(always)]
    fn store_u64(self, x: Single, words: &mut [u64]) {
        words[0] = word(x);
    }
}
