//! Sums of products, reduced once.

use super::scalar::Modulus;

/// A sum of under 2^63 products of words, in three words.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    pub const ZERO: Self = Self { low: 0, carries: 0 };

    #[inline(always)]
    pub fn new(start: impl Into<u128>) -> Self {
        Self {
            low: start.into(),
            carries: 0,
        }
    }

    #[inline(always)]
    pub fn plus_wide(self, term: u128) -> Self {
        let (low, carry) = self.low.overflowing_add(term);
        let carries = self.carries + u64::from(carry);
        Self { low, carries }
    }

    /// Adds `x·y`.
    #[inline(always)]
    pub fn plus(self, x: u64, y: u64) -> Self {
        self.plus_wide(u128::from(x) * u128::from(y))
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
    pub fn plus_product_term<W: Copy + Into<u64>>(self, a: &[W], b: &[W]) -> Self {
        let len = a.len().min(b.len());
        let pairs = a[..len].iter().rev().zip(&b[b.len() - len..]);
        pairs.fold(self, |sum, (&x, &y)| sum.plus(x.into(), y.into()))
    }

    #[inline(always)]
    pub fn reduce(self, modulus: &Modulus) -> u64 {
        let (mut high, low) = ((self.low >> 64) as u64, self.low as u64);
        let pair = |high, low| u128::from(high) << 64 | u128::from(low);
        if modulus.value() >> 31 | high | self.carries == 0 {
            return modulus.reduce_word(low);
        } else if modulus.value() >> 63 == 1 {
            // Even two products carry at random, so this is not worth a test.
            let rest = |high, low| {
                modulus
                    .div_rem_normalised(pair(high, low), modulus.value())
                    .1
            };
            return rest(rest(self.carries, high), low);
        } else if self.carries > 0 || high >= modulus.value() {
            high = modulus.reduce_wide(pair(self.carries, high));
        }
        modulus.div_rem(pair(high, low)).1
    }
}

/// `Σ x·y` over under 2^32 pairs, in a loop that vectorises. None unless all are under 2^32.
///
/// Each product fits a word. Their low halves add up to under 2^64, so they are what the high
/// halves leave of the sum that wraps.
#[inline(always)]
pub fn sum_of_short_products(pairs: impl Iterator<Item = (u64, u64)>) -> Option<u128> {
    let (mut wrapped, mut high, mut bits) = (0u64, 0, 0);
    for (x, y) in pairs {
        let product = u64::from(x as u32) * u64::from(y as u32);
        (wrapped, high) = (wrapped.wrapping_add(product), high + (product >> 32));
        bits |= x | y;
    }
    let sum = (u128::from(high) << 32) + u128::from(wrapped.wrapping_sub(high << 32));
    (bits >> 32 == 0).then_some(sum)
}
