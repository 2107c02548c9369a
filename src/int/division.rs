//! Quotients and remainders, with each way to round.

use super::storage::Int;
use crate::buffer::Block;
use crate::error::{Error, Result};
use crate::limbs::division::{
    divide_by_word, divide_exactly_by_word, divide_into, quotient, remainder_by_word, word_quotient,
};

/// As [`Int::try_div_rem`], if both are words and the divisor is not zero.
#[inline(always)]
pub(super) fn word_div_rem(a: &Int, b: &Int) -> Option<[Int; 2]> {
    let (x, y) = (a.as_word()?, b.as_word()?);
    Some(a.signed_parts(b, x.checked_div(y)?.into(), (x % y).into()))
}

impl Int {
    /// The quotient, which rounds towards zero, and the remainder, which has the sign of `self`.
    #[inline]
    pub(crate) fn try_div_rem(&self, divisor: &Self) -> Result<[Self; 2]> {
        word_div_rem(self, divisor).map_or_else(|| self.long_div_rem(divisor), Ok)
    }

    #[inline(always)]
    fn signed_parts(&self, divisor: &Self, quotient: u128, rest: u128) -> [Self; 2] {
        let quotient = Self::small(self.is_minus() != divisor.is_minus(), quotient);
        [quotient, Self::small(self.is_minus(), rest)]
    }

    fn long_div_rem(&self, divisor: &Self) -> Result<[Self; 2]> {
        let (len, negative) = (self.len(), self.is_minus() != divisor.is_minus());
        if divisor.len() == 0 {
            return Err(Error::DivisionByZero);
        } else if let (Some(x), Some(y)) = (self.as_small(), divisor.as_small()) {
            return Ok(self.signed_parts(divisor, x / y, x % y));
        } else if len < divisor.len() {
            return Ok([Self::default(), self.try_clone()?]);
        }
        let mut limbs = Block::copied(self.limbs(), len)?;
        if let Some(word) = divisor.as_word() {
            let rest = Self::small(
                self.is_minus(),
                divide_by_word(&mut limbs[..len], word).into(),
            );
            return Ok([Self::from_block(negative, limbs, len), rest]);
        }
        let divide =
            |quotient: &mut [u64]| divide_into(quotient, &mut limbs[..len], divisor.limbs());
        let quotient = Self::written(negative, len + 1 - divisor.len(), divide)?;
        Ok([
            quotient,
            Self::fitted(self.is_minus(), limbs, divisor.len()),
        ])
    }

    /// The quotient alone, which mostly follows from the top limbs.
    pub(crate) fn try_div(&self, divisor: &Self) -> Result<Self> {
        let (a, d, negative) = (
            self.limbs(),
            divisor.limbs(),
            self.is_minus() != divisor.is_minus(),
        );
        if d.is_empty() {
            return Err(Error::DivisionByZero);
        } else if let (Some(x), Some(y)) = (self.as_small(), divisor.as_small()) {
            return Ok(Self::small(negative, x / y));
        } else if a.len() < d.len() {
            return Ok(Self::default());
        } else if let Some(word) = word_quotient(a, d) {
            return Ok(Self::small(negative, word.into()));
        }
        Self::written(negative, a.len() + 1 - d.len(), |out| quotient(out, a, d))
    }

    /// The remainder alone, which by a word takes no memory.
    #[inline]
    pub(crate) fn try_rem(&self, divisor: &Self) -> Result<Self> {
        match divisor.as_word() {
            Some(word @ 1..) => Ok(Self::small(
                self.is_minus(),
                remainder_by_word(self.limbs(), word).into(),
            )),
            _ => self.long_div_rem(divisor).map(|[_, rest]| rest),
        }
    }

    /// `self /= divisor`. A quotient by a word stays in its place.
    #[inline]
    pub(crate) fn divide(&mut self, divisor: &Self) -> Result<()> {
        let (Some(word @ 1..), None) = (divisor.as_word(), self.as_small()) else {
            return self.try_div(divisor).map(|quotient| *self = quotient);
        };
        let negative = self.is_minus() != divisor.is_minus();
        self.edit(0, |limbs| {
            divide_by_word(limbs, word);
            (negative, 0)
        })
    }

    /// As [`divide`](Self::divide). Returns whether that is exact: if not, the value is lost.
    pub(crate) fn divide_exactly(&mut self, divisor: &Self) -> Result<bool> {
        let (negative, mut is_exact) = (self.is_minus() != divisor.is_minus(), true);
        match (divisor.as_word(), self.as_small()) {
            (Some(1), _) => self.negate_if(divisor.is_minus()),
            (Some(word @ 1..), None) => self.edit(0, |limbs| {
                is_exact = divide_exactly_by_word(limbs, word);
                (negative, 0)
            })?,
            _ => {
                let [quotient, rest] = self.try_div_rem(divisor)?;
                (*self, is_exact) = (quotient, rest.len() == 0);
            }
        }
        Ok(is_exact)
    }

    /// As [`try_div_rem`](Self::try_div_rem), with a remainder that is zero or has this sign.
    pub(crate) fn div_rem_with_sign(&self, divisor: &Self, negative: bool) -> Result<[Self; 2]> {
        let [mut quotient, mut rest] = self.try_div_rem(divisor)?;
        if rest.len() > 0 && rest.is_minus() != negative {
            quotient.grow(self.is_minus() != divisor.is_minus())?;
            rest.accumulate(divisor, divisor.is_minus() != negative)?;
        }
        Ok([quotient, rest])
    }

    /// The remainder of [`div_rem_with_sign`](Self::div_rem_with_sign).
    pub(crate) fn rem_with_sign(&self, divisor: &Self, negative: bool) -> Result<Self> {
        self.try_rem(divisor)?.moved_to_side(divisor, negative)
    }

    /// For a value that is smaller than the modulus: the congruent one that is zero or has this sign.
    pub(super) fn moved_to_side(mut self, modulus: &Self, negative: bool) -> Result<Self> {
        if self.len() > 0 && self.is_minus() != negative {
            self.accumulate(modulus, modulus.is_minus() != negative)?;
        }
        Ok(self)
    }
}
