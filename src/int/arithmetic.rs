//! Sums and products: signs, inline values, and whose memory a result takes.
//!
//! Each call decides inline only what takes nanoseconds.

use super::storage::{Int, SignedLimbs};
use crate::error::Result;
use crate::limbs::arithmetic::{add, compare, difference, scale, sub, sub_from, sum};
use crate::limbs::mul_nonzero;

/// `a ± b`, if both and the result are inline.
#[inline(always)]
fn small_sum(a: &Int, b: &Int, subtracts: bool) -> Option<Int> {
    let (a_negative, b_negative) = (a.is_minus(), b.is_minus() != subtracts);
    let (x, y) = (a.as_small()?, b.as_small()?);
    if (x | y) >> 126 != 0 {
        return match a_negative == b_negative {
            true => Some(Int::small(a_negative, x.checked_add(y)?)),
            false => Some(Int::small(a_negative != (x < y), x.abs_diff(y))),
        };
    }
    // Signs are random, so nothing branches on them.
    let signed =
        |negative: bool, size: u128| (size as i128 ^ -i128::from(negative)) + i128::from(negative);
    let sum = signed(a_negative, x) + signed(b_negative, y);
    Some(Int::small(sum < 0, sum.unsigned_abs()))
}

#[inline(always)]
fn word_product(a: &Int, b: &Int) -> Option<Int> {
    let size = u128::from(a.as_word()?) * u128::from(b.as_word()?);
    Some(Int::small(a.is_minus() != b.is_minus(), size))
}

impl Int {
    /// `self ± other`.
    #[inline]
    pub(crate) fn sum(&self, other: &Self, subtracts: bool) -> Result<Self> {
        small_sum(self, other, subtracts).map_or_else(|| self.long_sum(other, subtracts), Ok)
    }

    fn long_sum(&self, other: &Self, subtracts: bool) -> Result<Self> {
        let (mut a, mut b) = (
            self.lend(),
            if subtracts {
                -other.lend()
            } else {
                other.lend()
            },
        );
        let is_swapped = match a.negative == b.negative {
            true => self.len() < other.len(),
            false => compare(a.magnitude, b.magnitude).is_lt(),
        };
        if is_swapped {
            (a, b) = (b, a);
        }
        let len = a.magnitude.len();
        Self::written(a.negative, len + 1, |out| {
            out[len] = u64::from(match a.negative == b.negative {
                true => sum(&mut out[..len], a.magnitude, b.magnitude),
                false => difference(&mut out[..len], a.magnitude, b.magnitude),
            });
            Ok(())
        })
    }

    /// `self ±= other`.
    #[inline]
    pub(crate) fn accumulate(&mut self, other: &Self, subtracts: bool) -> Result<()> {
        match small_sum(self, other, subtracts) {
            Some(sum) => *self = sum,
            None if subtracts => self.add_limbs(-other.lend())?,
            None => self.add_limbs(other.lend())?,
        }
        Ok(())
    }

    pub(crate) fn add_limbs(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        let (own, b) = (self.is_minus(), term.magnitude);
        self.edit(b.len(), |a| {
            if own == term.negative {
                (own, add(a, b).into())
            } else if compare(a, b).is_lt() {
                (term.negative, sub_from(a, b).into())
            } else {
                (own, sub(a, b).into())
            }
        })
    }

    /// Moves away from zero by 1, towards this sign if it is zero.
    pub(super) fn grow(&mut self, negative: bool) -> Result<()> {
        self.accumulate(&Self::small(negative, 1), false)
    }

    #[inline]
    pub(crate) fn try_mul(&self, other: &Self) -> Result<Self> {
        word_product(self, other).map_or_else(|| self.long_product(other), Ok)
    }

    fn long_product(&self, other: &Self) -> Result<Self> {
        let negative = self.is_minus() != other.is_minus();
        let (a, b) = (self.limbs(), other.limbs());
        if let (Some(x), Some(y)) = (self.as_small(), other.as_small())
            && let Some(product) = x.checked_mul(y)
        {
            return Ok(Self::small(negative, product));
        } else if a.is_empty() || b.is_empty() {
            return Ok(Self::default());
        }
        Self::written(negative, a.len() + b.len(), |out| mul_nonzero(out, a, b))
    }

    /// `self *= other`. A product by a word stays in its place.
    #[inline]
    pub(crate) fn multiply(&mut self, other: &Self) -> Result<()> {
        match (word_product(self, other), other.as_word()) {
            (Some(product), _) => *self = product,
            (_, Some(word)) if self.as_small().is_none() => self.scale(other.is_minus(), word)?,
            _ => *self = self.long_product(other)?,
        }
        Ok(())
    }

    fn scale(&mut self, negative: bool, factor: u64) -> Result<()> {
        let negative = negative != self.is_minus();
        self.edit(0, |limbs| (negative, scale(limbs, factor, 0)))
    }
}
