//! Division: estimate a block of the quotient by a reciprocal, then mend it by the remainder.
//!
//! Here B is 2^64. Nothing is shifted: a guard limb stands in for normalising the divisor.

mod reciprocal;
mod schoolbook;

use super::arithmetic::{add, assign, compare, decrement, increment, is_negative, sub, trimmed};
use super::factor::{Cancelling, Factor, whole_product};
use super::thresholds::block_len;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use reciprocal::reciprocal;

/// Returns the quotient, and leaves the remainder in `rest`.
///
/// The top limb of `divisor` is not zero, and `rest` is no shorter.
pub fn divide(rest: &mut [u64], divisor: &[u64]) -> Result<Vec<u64>> {
    let block = block_len(rest.len() + 1 - divisor.len(), divisor.len());
    Divisor::new(divisor, block)?.divide(rest)
}

/// A divisor with its reciprocal, both transformed once.
pub struct Divisor<'a> {
    limbs: &'a [u64],
    multiples: Cancelling<'a>,
    reciprocal: Factor<'a>,
    block: usize,
}

impl<'a> Divisor<'a> {
    /// For finding `block` limbs of a quotient at a time. The top limb is not zero.
    pub fn new(limbs: &'a [u64], block: usize) -> Result<Self> {
        Ok(Self {
            limbs,
            reciprocal: Factor::whole(reciprocal(limbs, block + 1)?, block + 2)?,
            multiples: Cancelling::new(limbs, block + 1, limbs.len() + 1)?,
            block,
        })
    }

    /// The [`reciprocal`] to a precision of `block + 1` limbs.
    pub fn reciprocal(&self) -> &Factor<'a> {
        &self.reciprocal
    }

    /// Returns the quotient, and leaves the remainder in `rest`.
    pub fn divide(&self, rest: &mut [u64]) -> Result<Vec<u64>> {
        let len = self.limbs.len();
        let mut quotient = buffer::zeroed((rest.len() + 1).saturating_sub(len))?;
        for (index, block) in quotient.chunks_mut(self.block).enumerate().rev() {
            let start = index * self.block;
            let end = rest.len().min(start + block.len() + len);
            self.divide_block(block, &mut rest[start..end])?;
        }
        Ok(quotient)
    }

    /// As [`divide`](Self::divide), where the quotient is known to fit `out`.
    fn divide_block(&self, out: &mut [u64], rest: &mut [u64]) -> Result<()> {
        let (mut product, point) = self.estimate(rest, out.len())?;
        let quotient = &mut product[point..];
        let mut remainder = self.multiples.difference(rest, quotient)?;
        if is_negative(&remainder) {
            add(&mut remainder, self.limbs);
            decrement(quotient);
        } else if compare(&remainder[..=self.limbs.len()], self.limbs).is_ge() {
            sub(&mut remainder, self.limbs);
            increment(quotient);
        }
        debug_assert!(compare(&remainder, self.limbs).is_lt());
        debug_assert!(trimmed(quotient).len() <= out.len());
        assign(out, quotient);
        assign(rest, &remainder[..self.limbs.len()]);
        Ok(())
    }

    /// `rest / divisor`, which is under `B^len`, and the number of its limbs that are a fraction.
    ///
    /// The limbs dropped from `rest` are worth under 1/B. The reciprocal, cut or not, has a relative
    /// error under `4·B^−(len + 1)`, which is worth under 4/B. So the whole part is off by 1 at most.
    fn estimate(&self, rest: &[u64], len: usize) -> Result<(Buffer, usize)> {
        let dropped = self.limbs.len().saturating_sub(2);
        let (top, point) = (&rest[dropped..], self.limbs.len() - dropped + 1);
        if len > self.block / 3 * 2 {
            return Ok((self.reciprocal.mul(top)?, point + self.block));
        }
        let cut = &self.reciprocal.limbs()[self.block - len..];
        Ok((whole_product(cut, top)?, point + len))
    }
}
