//! The product of two operands whose transforms are not kept, in the least memory.

use super::garner::Residues;
use super::primes::Primes;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::transform::{Operand, Shape};

/// A finished product, in one row for each prime.
///
/// Each prime works in its own row and in the memory after it, which later primes have yet to use.
/// So k primes take k rows and one transform, which is at most a third longer than a row.
pub struct Product<'a> {
    primes: &'a Primes,
    shape: Shape,
    stride: usize,
    data: Buffer,
}

impl<'a> Product<'a> {
    /// A square is transformed once.
    pub fn new(primes: &'a Primes, shape: Shape, a: Operand<'_>, b: Operand<'_>) -> Result<Self> {
        let b = (!a.is_same_as(&b)).then_some(b);
        let (mut stride, mut work) = (0, 0);
        for prime in primes.iter() {
            let (kept, words) = prime.engine.kept_and_all_words(shape);
            (stride, work) = (stride.max(kept), work.max(words));
        }
        let rows = primes.len() - usize::from(b.is_none());
        let mut data = Buffer::new(stride.saturating_mul(rows).saturating_add(work))?;
        for (place, prime) in primes.iter().enumerate() {
            prime
                .engine
                .convolve(&mut data[place * stride..], shape, a, b);
        }
        Ok(Self {
            primes,
            shape,
            stride,
            data,
        })
    }

    #[inline]
    pub fn residues(&self) -> Residues<'_> {
        Residues {
            primes: self.primes,
            shape: self.shape,
            stride: self.stride,
            data: &self.data,
            start: 0,
            len: self.shape.terms(),
        }
    }
}
