//! Residues side by side: in vectors for an odd narrow modulus, else one at a time.

use crate::modular::{Factor, Field, Modulus, NARROW_LIMIT, Narrow};
use crate::simd::{Cpu, Vector};

/// The most lanes there are.
pub const MAX_LANES: usize = crate::transform::ALIGNMENT;

/// Arithmetic for any modulus. Words are reduced on the way in and on the way out.
pub trait Lanes: Copy + Sync {
    type Vector: Copy;
    /// A vector, prepared as a multiplier.
    type Factor: Copy;
    const LANES: usize;

    /// Runs an `#[inline(always)]` closure with the vectors' instructions turned on.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
    fn splat(self, word: u64) -> Self::Vector;
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, x: Self::Vector, words: &mut [u64]);
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn factor(self, x: Self::Vector) -> Self::Factor;
    fn mul(self, x: Self::Vector, w: Self::Factor) -> Self::Vector;
}

/// Evaluates `$body` with `$lanes` bound to the best [`Lanes`] for a `&Modulus`.
macro_rules! with_lanes {
    ($modulus:expr, |$lanes:ident| $body:expr) => {
        if $crate::poly::residues::lanes::has_vectors($modulus) {
            $crate::simd::with_cpu!(|cpu| {
                let $lanes = $crate::modular::Narrow::new(cpu, $modulus);
                $body
            })
        } else {
            let $lanes = *$modulus;
            $body
        }
    };
}
pub(super) use with_lanes;

pub fn has_vectors(modulus: &Modulus) -> bool {
    modulus.value() < NARROW_LIMIT && modulus.value() % 2 == 1
}

/// Every vector is tight.
impl<C: Cpu> Lanes for Narrow<C> {
    type Vector = C::U32;
    type Factor = Factor<C::U32>;
    const LANES: usize = <Self as Field>::LANES;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.cpu().run(kernel)
    }
    #[inline(always)]
    fn splat(self, word: u64) -> C::U32 {
        C::U32::splat(self.cpu(), word as u32)
    }
    #[inline(always)]
    fn load(self, words: &[u64]) -> C::U32 {
        self.load_small(words)
    }
    #[inline(always)]
    fn store(self, x: C::U32, words: &mut [u64]) {
        self.store_u64(x, words);
    }
    #[inline(always)]
    fn add(self, x: C::U32, y: C::U32) -> C::U32 {
        self.tighten(Field::add(self, x, y))
    }
    #[inline(always)]
    fn sub(self, x: C::U32, y: C::U32) -> C::U32 {
        self.tighten(Field::sub(self, x, y))
    }
    #[inline(always)]
    fn factor(self, x: C::U32) -> Self::Factor {
        self.factors(x)
    }
    #[inline(always)]
    fn mul(self, x: C::U32, w: Self::Factor) -> C::U32 {
        self.mul_each(x, w)
    }
}

impl Lanes for Modulus {
    type Vector = u64;
    type Factor = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
    #[inline(always)]
    fn splat(self, word: u64) -> u64 {
        word
    }
    #[inline(always)]
    fn load(self, words: &[u64]) -> u64 {
        words[0]
    }
    #[inline(always)]
    fn store(self, x: u64, words: &mut [u64]) {
        words[0] = x;
    }
    #[inline(always)]
    fn add(self, x: u64, y: u64) -> u64 {
        Modulus::add(&self, x, y)
    }
    #[inline(always)]
    fn sub(self, x: u64, y: u64) -> u64 {
        Modulus::sub(&self, x, y)
    }
    #[inline(always)]
    fn factor(self, x: u64) -> u64 {
        self.shifted(x)
    }
    #[inline(always)]
    fn mul(self, x: u64, w: u64) -> u64 {
        self.div_rem_shifted(u128::from(x) * u128::from(w)).1
    }
}
