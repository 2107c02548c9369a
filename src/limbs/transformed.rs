//! An integer transformed once, for several products that may wrap around.

use super::arithmetic::{add, increment};
use super::carry::{Chunked, with_carries};
use super::choice::Chunks;
use crate::crt::{Primes, Spectrum};
use crate::error::Result;
use crate::transform::{MIN_CYCLIC_LEN, Shape};

#[derive(Debug)]
pub struct Transformed {
    spectrum: Spectrum,
    primes: Primes,
    chunks: Chunks,
    len: usize,
}

impl Transformed {
    /// For whole products with operands of up to `other_len` limbs.
    pub fn new(a: &[u64], other_len: usize) -> Result<Self> {
        let chunks = Chunks::choose(a.len().min(other_len));
        let terms = chunks.count(a.len()) + chunks.count(other_len);
        Self::with_terms(a, chunks, terms, a.len() + other_len)
    }

    /// For products modulo `2^(64·len) − 1`, where `len` is [`wrapped_len`](Self::wrapped_len)
    /// of these sizes. Neither operand has more than that many limbs.
    pub fn wrapped(a: &[u64], at_least: usize) -> Result<Self> {
        let (chunks, terms) = Self::cyclic(a.len(), at_least);
        Self::with_terms(a, chunks, terms, Self::wrapped_len(a.len(), at_least))
    }

    /// The least length from `at_least` up at which products by an operand of `len` limbs can wrap.
    pub fn wrapped_len(len: usize, at_least: usize) -> usize {
        let (chunks, terms) = Self::cyclic(len, at_least);
        terms / 8 * (chunks.bits() / 8)
    }

    fn cyclic(len: usize, at_least: usize) -> (Chunks, usize) {
        let chunks = Chunks::choose(len);
        (
            chunks,
            chunks
                .count(at_least.max(len))
                .next_power_of_two()
                .max(MIN_CYCLIC_LEN),
        )
    }

    fn with_terms(a: &[u64], chunks: Chunks, terms: usize, len: usize) -> Result<Self> {
        let primes = Primes::medium(chunks.primes());
        let spectrum = Spectrum::new(
            &primes,
            Shape::new(terms),
            Chunked::new(a, chunks).operand(),
        )?;
        Ok(Self {
            spectrum,
            primes,
            chunks,
            len,
        })
    }

    /// The limbs of each product.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Writes the product by `b` to `out`, which has [`len`](Self::len) limbs.
    /// A wrapped product that is a multiple of its modulus may come out as all ones.
    pub fn mul(&self, out: &mut [u64], b: &[u64]) -> Result<()> {
        debug_assert_eq!(out.len(), self.len);
        let (mut room, b) = (self.spectrum.room_alike()?, Chunked::new(b, self.chunks));
        let terms = self
            .spectrum
            .shape()
            .terms()
            .min(self.chunks.count(self.len));
        let past = with_carries(out, &self.primes, self.chunks, |carry| {
            room.convolve_with(b.operand(), &self.spectrum)
                .deliver(0..terms, carry);
            Ok(())
        })?;
        if past != [0; 4] && add(out, &past) {
            increment(out);
        }
        Ok(())
    }
}
