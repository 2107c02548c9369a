//! Sums and products: signs, inline values, and whose memory a result takes.
//!
//! Each call decides inline only what takes nanoseconds.

use super::storage::{Int, SignedLimbs};
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, compare_limbs, decrement, difference, increment, mul_add, scale, sub, sub_from, sum,
};
use crate::limbs::mul_nonzero;
use crate::simd::add_with_carry;

/// `a ± b`, if both have under 127 bits. Signs are random, so nothing branches on them.
#[inline(always)]
pub(super) fn small_sum(a: &Int, b: &Int, subtracts: bool) -> Option<Int> {
    let (x, y) = (a.as_small()?, b.as_small()?);
    let mask = -i128::from(a.is_minus() != (b.is_minus() != subtracts));
    ((x | y) >> 126 == 0).then(|| {
        let sum = x as i128 + ((y as i128 ^ mask) - mask);
        Int::small(a.is_minus() != (sum < 0), sum.unsigned_abs())
    })
}

#[inline(always)]
pub(super) fn word_product(a: &Int, b: &Int) -> Option<Int> {
    let size = u128::from(a.as_word()?) * u128::from(b.as_word()?);
    Some(Int::small(a.is_minus() != b.is_minus(), size))
}

/// Whether one magnitude is under the other.
#[inline(always)]
fn is_smaller(a: &[u64], b: &[u64]) -> bool {
    a.len()
        .cmp(&b.len())
        .then_with(|| compare_limbs(a, b))
        .is_lt()
}

impl Int {
    /// `self ± other`.
    pub(crate) fn sum(&self, other: &Self, subtracts: bool) -> Result<Self> {
        small_sum(self, other, subtracts).map_or_else(|| self.long_sum(other, subtracts), Ok)
    }

    #[inline(always)]
    pub(super) fn long_sum(&self, other: &Self, subtracts: bool) -> Result<Self> {
        if let (Some(x), Some(y)) = (self.as_small(), other.as_small()) {
            let mut sum = Self::small(self.is_minus(), x);
            return sum
                .add_small(other.is_minus() != subtracts, y)
                .map(|()| sum);
        }
        let negative = other.is_minus() != subtracts;
        Self::sum_of(
            self.lend(),
            SignedLimbs {
                negative,
                ..other.lend()
            },
        )
    }

    #[inline(always)]
    pub(crate) fn sum_of<'a>(mut a: SignedLimbs<'a>, mut b: SignedLimbs<'a>) -> Result<Self> {
        let is_swapped = match a.negative == b.negative {
            true => a.magnitude.len() < b.magnitude.len(),
            false => is_smaller(a.magnitude, b.magnitude),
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
    #[inline(always)]
    pub(crate) fn accumulate(&mut self, other: &Self, subtracts: bool) -> Result<()> {
        let negative = other.is_minus() != subtracts;
        match (small_sum(self, other, subtracts), other.as_small()) {
            (Some(sum), _) => *self = sum,
            (_, Some(size)) => self.add_small(negative, size)?,
            _ => self.add_limbs(SignedLimbs {
                negative,
                ..other.lend()
            })?,
        }
        Ok(())
    }

    /// A longer value keeps its sign, and takes the term in two's complement, with no branch.
    fn add_small(&mut self, negative: bool, size: u128) -> Result<()> {
        let (own, term) = (self.is_minus(), [size as u64, (size >> 64) as u64]);
        let inline = |x: u128| match own == negative {
            true => Some(Self::small(own, x.checked_add(size)?)),
            false => Some(Self::small(own != (x < size), x.abs_diff(size))),
        };
        if let Some(sum) = self.as_small().and_then(inline) {
            *self = sum;
            return Ok(());
        }
        self.edit(0, |limbs| {
            let (subtracts, (low, high)) = (own != negative, limbs.split_at_mut(3));
            let (mask, mut carry) = (u64::from(subtracts).wrapping_neg(), subtracts);
            for (x, y) in low.iter_mut().zip([term[0], term[1], 0]) {
                (*x, carry) = add_with_carry(*x, y ^ mask, carry);
            }
            let goes_on = carry != subtracts;
            (
                own,
                u64::from(
                    goes_on
                        && if subtracts {
                            decrement(high)
                        } else {
                            increment(high)
                        },
                ),
            )
        })
    }

    pub(crate) fn add_limbs(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        let (own, b) = (self.is_minus(), term.magnitude);
        if own == term.negative {
            self.edit(b.len(), |a| (own, add(a, b).into()))
        } else if is_smaller(self.limbs(), b) {
            self.edit(b.len(), |a| (!own, sub_from(&mut a[..b.len()], b).into()))
        } else {
            self.edit(0, |a| (own, sub(a, b).into()))
        }
    }

    /// Moves away from zero by 1, towards this sign if it is zero.
    pub(super) fn grow(&mut self, negative: bool) -> Result<()> {
        self.add_small(negative, 1)
    }

    pub(crate) fn try_mul(&self, other: &Self) -> Result<Self> {
        word_product(self, other).map_or_else(|| self.long_product(other), Ok)
    }

    #[inline(always)]
    pub(super) fn long_product(&self, other: &Self) -> Result<Self> {
        let negative = self.is_minus() != other.is_minus();
        if let (Some(x), Some(y)) = (self.as_small(), other.as_small()) {
            let ([x0, x1], [y0, y1]) = ([x as u64, (x >> 64) as u64], [y as u64, (y >> 64) as u64]);
            let (lowest, carry) = mul_add(x0, y0, 0, 0);
            let (low, high) = mul_add(x1, y0, carry, 0);
            let (low, carry) = mul_add(x0, y1, low, 0);
            let (high, highest) = mul_add(x1, y1, high, carry);
            if high | highest == 0 {
                return Ok(Self::small(
                    negative,
                    u128::from(low) << 64 | u128::from(lowest),
                ));
            }
            return Self::written(negative, 4, |out| {
                out.copy_from_slice(&[lowest, low, high, highest]);
                Ok(())
            });
        }
        let (a, b) = (self.limbs(), other.limbs());
        if a.is_empty() || b.is_empty() {
            return Ok(Self::default());
        }
        Self::written(
            negative,
            a.len() + b.len(),
            #[inline(always)]
            |out| mul_nonzero(out, a, b),
        )
    }

    /// `self *= other`. A product by a word stays in its place.
    #[inline(always)]
    pub(crate) fn multiply(&mut self, other: &Self) -> Result<()> {
        match (word_product(self, other), other.as_word()) {
            (Some(product), _) => *self = product,
            (_, Some(word)) if self.as_small().is_none() => self.scale(other.is_minus(), word)?,
            _ => self.replace_by_product(other)?,
        }
        Ok(())
    }

    fn replace_by_product(&mut self, other: &Self) -> Result<()> {
        self.long_product(other).map(|product| *self = product)
    }

    fn scale(&mut self, negative: bool, factor: u64) -> Result<()> {
        let negative = negative != self.is_minus();
        self.edit(0, |limbs| (negative, scale(limbs, factor, 0)))
    }
}
