//! Sums of products, reduced once.

use crate::modular::{Modulus, Word};
use crate::simd;
use crate::tuning::modular_polynomials::MIN_VECTOR_SUM;

/// A sum of up to 2^64 products of words, in three words.
#[derive(Clone, Copy)]
pub struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    pub const ZERO: Self = Self { low: 0, carries: 0 };

    #[inline]
    pub fn new(start: impl Into<u128>) -> Self {
        Self {
            low: start.into(),
            carries: 0,
        }
    }

    /// Adds `x·y`.
    #[inline]
    pub fn plus(self, x: u64, y: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(u128::from(x) * u128::from(y));
        let carries = self.carries + u64::from(carry);
        Self { low, carries }
    }

    #[inline]
    pub fn doubled(self) -> Self {
        Self {
            low: self.low << 1,
            carries: 2 * self.carries + (self.low >> 127) as u64,
        }
    }

    /// Adds `Σ a[i]·b[last − i]` over the last terms of `b`, as far as both go: a term of `a·b`.
    ///
    /// The last of `b` comes last, as a recurrence has only just found it.
    #[inline]
    pub fn plus_product_term(self, a: &[u64], b: &[u64]) -> Self {
        let len = a.len().min(b.len());
        let pairs = a[..len].iter().rev().zip(&b[b.len() - len..]);
        pairs.fold(self, |sum, (&x, &y)| sum.plus(x, y))
    }

    #[inline]
    pub fn reduce(self, modulus: &Modulus) -> u64 {
        let mut high = (self.low >> 64) as u64;
        if self.carries > 0 || high >= modulus.value() {
            high = modulus.reduce_wide(u128::from(self.carries) << 64 | u128::from(high));
        }
        let low = u128::from(self.low as u64);
        modulus.div_rem(u128::from(high) << 64 | low).1
    }
}

/// `Σ a[i]·b[i]` as far as both go, for under 2^32 reduced terms.
#[inline]
pub fn dot<W: Word>(a: &[W], b: &[u64], modulus: &Modulus) -> Sum {
    if modulus.value() <= 1 << 32 && a.len() >= MIN_VECTOR_SUM {
        return Sum::new(dot_of_halves(a, b));
    }
    (a.iter().zip(b)).fold(Sum::ZERO, |sum, (&x, &y)| sum.plus(x.into(), y))
}

/// Each product fits a word. Their low halves add up to under 2^64, so they are what the high
/// halves leave of the sum that wraps.
fn dot_of_halves<W: Word>(a: &[W], b: &[u64]) -> u128 {
    let (wrapped, high) = simd::vectorised(
        #[inline(always)]
        || {
            (a.iter().zip(b)).fold((0u64, 0), |(wrapped, high), (&x, &y)| {
                let product = u64::from(x.into() as u32) * u64::from(y as u32);
                (wrapped.wrapping_add(product), high + (product >> 32))
            })
        },
    );
    (u128::from(high) << 32) + u128::from(wrapped.wrapping_sub(high << 32))
}
