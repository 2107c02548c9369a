//! Barrett's division (1986): estimate a block of the quotient by a reciprocal, then mend it by the
//! remainder.
//!
//! Here B is 2^64. Nothing is shifted: a guard limb stands in for normalising the divisor.

use std::borrow::Cow;

use super::residual::Residuals;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, assign, compare, decrement, increment, is_negative, sub, trimmed,
};
use crate::limbs::prepared::PreparedInteger;

/// A divisor with its reciprocal, both transformed once.
pub struct Divisor<'a> {
    multiples: Residuals<'a>,
    reciprocal: PreparedInteger<'a>,
    block: usize,
}

impl<'a> Divisor<'a> {
    /// For finding `block` limbs of a quotient at a time, by the reciprocal to a precision of
    /// `block + 1`. The top limb is not zero.
    pub fn new(limbs: &'a [u64], reciprocal: Cow<'a, [u64]>) -> Result<Self> {
        let block = reciprocal.len() - 3;
        Ok(Self {
            reciprocal: PreparedInteger::whole(reciprocal, block + 3)?,
            multiples: Residuals::new(limbs, block + 1, limbs.len() + 1)?,
            block,
        })
    }

    /// The same divisor, with limbs of its own.
    pub fn into_owned(self) -> Result<Divisor<'static>> {
        Ok(Divisor {
            multiples: self.multiples.into_owned()?,
            reciprocal: self.reciprocal.into_owned()?,
            block: self.block,
        })
    }

    fn limbs(&self) -> &[u64] {
        self.multiples.factor().limbs()
    }

    pub fn reciprocal(&self) -> &PreparedInteger<'a> {
        &self.reciprocal
    }

    /// Returns the quotient, and leaves the remainder in `rest`.
    pub fn divide(&self, rest: &mut [u64]) -> Result<Vec<u64>> {
        let mut quotient = buffer::zeroed((rest.len() + 1).saturating_sub(self.limbs().len()))?;
        self.divide_into(&mut quotient, rest)?;
        Ok(quotient)
    }

    /// As [`divide`](Self::divide), where `quotient` has the length that that would return.
    pub fn divide_into(&self, quotient: &mut [u64], rest: &mut [u64]) -> Result<()> {
        let len = self.limbs().len();
        for (index, block) in quotient.chunks_mut(self.block).enumerate().rev() {
            let start = index * self.block;
            let end = rest.len().min(start + block.len() + len);
            self.divide_block(block, &mut rest[start..end])?;
        }
        Ok(())
    }

    /// As [`divide`](Self::divide), where the quotient is known to fit `out`.
    ///
    /// The quotient is under `B^block`, so the reciprocal's error is worth under 2/B. Cutting the
    /// product loses 3/B and its fraction. So the estimate is off by 1 at most.
    fn divide_block(&self, out: &mut [u64], rest: &mut [u64]) -> Result<()> {
        let quotient = &mut Buffer::new(out.len() + 2)?[..];
        let point = self.limbs().len() + self.block + 1;
        self.reciprocal.mul_part(quotient, rest, point)?;
        let mut remainder = self.multiples.difference(rest, quotient)?;
        if is_negative(&remainder) {
            add(&mut remainder, self.limbs());
            decrement(quotient);
        } else if compare(&remainder[..=self.limbs().len()], self.limbs()).is_ge() {
            sub(&mut remainder, self.limbs());
            increment(quotient);
        }
        debug_assert!(compare(&remainder, self.limbs()).is_lt());
        debug_assert!(trimmed(quotient).len() <= out.len());
        assign(out, quotient);
        assign(rest, &remainder[..self.limbs().len()]);
        Ok(())
    }
}
