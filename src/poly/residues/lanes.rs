//! Residues side by side: in vectors for an odd narrow modulus, else one at a time.

use crate::modular::{Factor, Field, Modulus, Narrow, Word, Words, WordsMut};
use crate::simd::Cpu;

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
    fn load<W: Word>(self, words: &[W]) -> Self::Vector;
    fn store<W: Word>(self, x: Self::Vector, words: &mut [W]);
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn factor(self, x: Self::Vector) -> Self::Factor;
    fn mul(self, x: Self::Vector, w: Self::Factor) -> Self::Vector;

    #[inline(always)]
    fn splat<W: Word>(self, word: W) -> Self::Vector {
        self.load(&[word; MAX_LANES])
    }

    /// Every `step`-th word, with zeros past the end.
    #[inline(always)]
    fn gather<W: Word>(self, words: &[W], step: usize) -> Self::Vector {
        let mut row = [W::default(); MAX_LANES];
        for (lane, word) in row[..Self::LANES].iter_mut().enumerate() {
            *word = words.get(lane * step).copied().unwrap_or_default();
        }
        self.load(&row)
    }

    /// Writes every `step`-th word, as far as there are any.
    #[inline(always)]
    fn scatter<W: Word>(self, x: Self::Vector, words: &mut [W], step: usize) {
        let mut row = [W::default(); MAX_LANES];
        self.store(x, &mut row);
        for (lane, &word) in row[..Self::LANES].iter().enumerate() {
            if let Some(place) = words.get_mut(lane * step) {
                *place = word;
            }
        }
    }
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
    modulus.value() < crate::modular::NARROW_LIMIT && modulus.value() % 2 == 1
}

/// Every vector is tight.
impl<C: Cpu> Lanes for Narrow<C> {
    type Vector = <Self as Field>::Vector;
    type Factor = Factor<<Self as Field>::Vector>;
    const LANES: usize = <Self as Field>::LANES;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.cpu().run(kernel)
    }
    #[inline(always)]
    fn load<W: Word>(self, words: &[W]) -> C::U32 {
        self.tighten(match W::view(words) {
            Words::U32(words) => self.load_u32(words),
            Words::U64(words) => self.load_u64(words),
        })
    }
    #[inline(always)]
    fn store<W: Word>(self, x: C::U32, words: &mut [W]) {
        match W::view_mut(words) {
            WordsMut::U32(words) => self.store_u32(x, words),
            WordsMut::U64(words) => self.store_u64(x, words),
        }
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
    fn load<W: Word>(self, words: &[W]) -> u64 {
        words[0].into()
    }
    #[inline(always)]
    fn store<W: Word>(self, x: u64, words: &mut [W]) {
        words[0] = W::truncate(x);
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
