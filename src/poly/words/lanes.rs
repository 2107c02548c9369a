//! Residues side by side: in vectors where an odd modulus has a field for that, else one at a time.

use crate::modular::{Class, Factor, Field, WordModulus};
use crate::simd::{Lane, Vector};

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

/// Evaluates `$body` with `$lanes` bound to the best [`Lanes`] for a `&WordModulus`.
macro_rules! with_lanes {
    ($modulus:expr, |$lanes:ident| $body:expr) => {
        if !$crate::poly::words::lanes::has_vectors($modulus) {
            let $lanes = *$modulus;
            $body
        } else {
            let modulus: &$crate::modular::WordModulus = $modulus;
            $crate::simd::with_cpu!(|cpu| $crate::modular::with_field!(pointwise, cpu, modulus.value(), |new| {
                let $lanes = new(modulus);
                $body
            }, else unreachable!("the class has spare bits")))
        }
    };
}
pub(super) use with_lanes;

/// Whether the modulus has a field that can prepare its own multipliers.
pub fn has_vectors(modulus: &WordModulus) -> bool {
    Class::of(modulus.value()).has_spare_bits() && modulus.value() % 2 == 1
}

/// For the fields whose lanes are integers. Every vector is tight.
impl<F: Field> Lanes for F {
    type Vector = F::Vector;
    type Factor = Factor<F::Vector>;
    const LANES: usize = <F as Field>::LANES;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        Field::run(self, kernel)
    }
    #[inline(always)]
    fn splat(self, word: u64) -> F::Vector {
        F::Vector::splat(self.cpu(), Lane::from_bits(word))
    }
    #[inline(always)]
    fn load(self, words: &[u64]) -> F::Vector {
        self.load_small(words)
    }
    #[inline(always)]
    fn store(self, x: F::Vector, words: &mut [u64]) {
        self.store_u64(x, words);
    }
    #[inline(always)]
    fn add(self, x: F::Vector, y: F::Vector) -> F::Vector {
        self.tighten(Field::add(self, x, y))
    }
    #[inline(always)]
    fn sub(self, x: F::Vector, y: F::Vector) -> F::Vector {
        self.tighten(Field::sub(self, x, y))
    }
    #[inline(always)]
    fn factor(self, x: F::Vector) -> Self::Factor {
        self.factors(x)
    }
    #[inline(always)]
    fn mul(self, x: F::Vector, w: Self::Factor) -> F::Vector {
        self.mul_each(x, w)
    }
}

impl Lanes for WordModulus {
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
        WordModulus::add(&self, x, y)
    }
    #[inline(always)]
    fn sub(self, x: u64, y: u64) -> u64 {
        WordModulus::sub(&self, x, y)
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
