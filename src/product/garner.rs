//! From residues to mixed-radix digits, by Garner's algorithm, and on to whoever wants them.

use std::ops::Range;

use super::bound::Bound;
use super::primes::{Prime, Primes};
use crate::error::Result;
use crate::modular::Constant;
use crate::parallel::{self, checkpoint};
use crate::transform::{ALIGNMENT, LowerDigits, Shape};

/// Digits that are found at a time, over all primes: few enough to stay in the first cache.
pub const BLOCK_WORDS: usize = 768;

#[repr(align(64))]
struct Block([u64; BLOCK_WORDS]);

/// A run of a finished product's coefficients, modulo each prime.
#[derive(Clone, Copy)]
pub struct Residues<'a> {
    pub(super) primes: &'a Primes,
    pub(super) shape: Shape,
    pub(super) bound: Bound,
    /// Each prime's data, `stride` apart.
    pub(super) data: &'a [u64],
    pub(super) stride: usize,
    pub(super) start: usize,
    pub(super) len: usize,
}

/// A block of coefficients, each `d₀ + p₀·(d₁ + p₁·(d₂ + …))` with `0 ≤ dⱼ < pⱼ`.
#[derive(Clone, Copy)]
pub struct Digits<'a> {
    primes: &'a Primes,
    rows: &'a [u64],
    stride: usize,
    skip: usize,
    len: usize,
}

impl<'a> Digits<'a> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The digits in each coefficient.
    pub fn count(&self) -> usize {
        self.primes.len()
    }

    /// The prime that digit `place` is under.
    pub fn radix(&self, place: usize) -> u64 {
        self.primes.value(place)
    }

    /// Digit `place` of each coefficient.
    #[inline(always)]
    pub fn row(&self, place: usize) -> &'a [u64] {
        &self.rows[place * self.stride + self.skip..][..self.len]
    }

    /// As [`row`](Self::row), with enough words after it to read whole vectors.
    #[inline(always)]
    pub fn padded_row(&self, place: usize) -> &'a [u64] {
        &self.rows[place * self.stride + self.skip..][..self.len.next_multiple_of(ALIGNMENT)]
    }
}

/// Takes the wanted terms in runs, in order, each after the index of its first among them.
pub type Deliver<'a> = &'a mut dyn FnMut(usize, Residues<'_>) -> Result<()>;

type Lower = for<'a> fn(&'a Prime, &'a [u64]) -> (&'a [u64], &'a [Constant]);

impl Residues<'_> {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Those in `range`, counted from the first of this run, as far as there are any.
    #[inline]
    pub fn range(mut self, range: Range<usize>) -> Self {
        self.len = range.end.min(self.len).saturating_sub(range.start);
        self.start += range.start;
        self
    }

    /// A run for each of two threads, and their work in bytes, if that pays. The first has a
    /// multiple of 64 terms.
    #[inline]
    pub fn halves(self) -> Option<([Self; 2], usize)> {
        let bytes = self.len.saturating_mul(4 * self.primes.len());
        let half = (self.len / 2).next_multiple_of(64);
        parallel::pays(bytes).then(|| ([self.range(0..half), self.range(half..self.len)], bytes))
    }

    /// Calls `consume` with each block of digits, in order, after the index of its first.
    pub fn for_each_block(&self, consume: &mut dyn FnMut(usize, Digits<'_>)) {
        self.in_blocks(|prime, digits| (digits, &prime.inverses), consume);
    }

    /// As [`for_each_block`](Self::for_each_block), for any rows that a step of Garner's algorithm
    /// gives. `lower` picks what it takes off and divides by, given the rows so far.
    pub(super) fn in_blocks(&self, lower: Lower, consume: &mut dyn FnMut(usize, Digits<'_>)) {
        let (mut block, primes) = (Block([0; BLOCK_WORDS]), self.primes);
        let longest = (BLOCK_WORDS - ALIGNMENT) / primes.len() / ALIGNMENT * ALIGNMENT;
        let (mut start, end) = (self.start, self.start + self.len);
        while start < end {
            let skip = start % ALIGNMENT;
            let len = (longest - skip).min(end - start);
            checkpoint(len * primes.len());
            let stride = (skip + len).next_multiple_of(ALIGNMENT);
            for (place, prime) in primes.iter().enumerate() {
                let (digits, row) = block.0.split_at_mut(place * stride);
                let data = &self.data[place * self.stride..][..self.stride];
                let (digits, inverses) = lower(prime, digits);
                let (lower, row) = (LowerDigits { digits, inverses }, &mut row[..stride]);
                (prime.engine).digits(data, self.shape, start - skip, lower, row);
            }
            let digits = Digits {
                primes,
                rows: &block.0,
                stride,
                skip,
                len,
            };
            consume(start - self.start, digits);
            start += len;
        }
    }
}
