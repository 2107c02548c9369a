//! From residues to mixed-radix digits, by Garner's algorithm, and on to whoever wants them.

use std::ops::Range;

use super::primes::Primes;
use crate::modular::WordsMut;
use crate::parallel;
use crate::transform::{ALIGNMENT, LowerDigits, Shape};

/// Digits that are found at a time, over all primes: few enough to stay in the first cache.
pub const BLOCK_WORDS: usize = 768;

#[repr(align(64))]
struct Block([u64; BLOCK_WORDS]);

/// A run of a finished product's coefficients, modulo each prime.
#[derive(Clone, Copy, Debug)]
pub struct Residues<'a> {
    pub(super) primes: &'a Primes,
    pub(super) shape: Shape,
    /// Each prime's data, `stride` apart.
    pub(super) data: &'a [u64],
    pub(super) stride: usize,
    pub(super) start: usize,
    pub(super) len: usize,
}

/// A block of coefficients, each `d₀ + p₀·(d₁ + p₁·(d₂ + …))` with `0 ≤ dⱼ < pⱼ`.
#[derive(Clone, Copy, Debug)]
pub struct Digits<'a> {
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

/// Takes a product's coefficients in order.
pub trait Sink: Send + Sized {
    /// Takes the next coefficients.
    fn take(&mut self, residues: Residues<'_>);
    /// Hands the next `terms` coefficients, a multiple of 64, to a sink for another thread.
    fn fork(&mut self, terms: usize) -> Self;
    /// Ends a forked sink.
    fn finish(self) {}
}

impl Residues<'_> {
    /// Those in `range`, counted from the first of this run.
    #[inline]
    pub fn range(self, range: Range<usize>) -> Self {
        debug_assert!(range.is_empty() || range.end <= self.len);
        Self {
            start: self.start + range.start,
            len: range.len(),
            ..self
        }
    }

    /// Writes the residues modulo the only prime.
    #[inline]
    pub fn store(&self, out: WordsMut<'_>) {
        self.primes[0]
            .engine
            .store(self.data, self.shape, self.start, out);
    }

    /// Calls `consume` with each block of digits, in order.
    #[inline]
    pub fn for_each_block(&self, mut consume: impl FnMut(Digits<'_>)) {
        self.garner(&mut consume);
    }

    fn garner(&self, consume: &mut dyn FnMut(Digits<'_>)) {
        let mut block = Block([0; BLOCK_WORDS]);
        let longest = (BLOCK_WORDS - ALIGNMENT) / self.primes.len() / ALIGNMENT * ALIGNMENT;
        let (mut start, end) = (self.start, self.start + self.len);
        while start < end {
            let skip = start % ALIGNMENT;
            let len = (longest - skip).min(end - start);
            let stride = (skip + len).next_multiple_of(ALIGNMENT);
            for (place, prime) in self.primes.iter().enumerate() {
                let (digits, row) = block.0.split_at_mut(place * stride);
                let lower = LowerDigits {
                    digits,
                    inverses: &prime.inverses,
                };
                let data = &self.data[place * self.stride..][..self.stride];
                prime
                    .engine
                    .digits(data, self.shape, start - skip, lower, &mut row[..stride]);
            }
            consume(Digits {
                rows: &block.0,
                stride,
                skip,
                len,
            });
            start += len;
        }
    }

    /// Gives the coefficients to `sink`, on several threads if they are many.
    pub fn deliver(self, sink: &mut impl Sink) {
        if self.len == 0 {
            return;
        }
        let bytes = self.len.saturating_mul(4 * self.primes.len());
        if !parallel::pays(bytes) {
            return sink.take(self);
        }
        let half = (self.len / 2).next_multiple_of(64);
        let mut forked = sink.fork(half);
        let later = Self {
            start: self.start + half,
            len: self.len - half,
            ..self
        };
        let first = || {
            Self { len: half, ..self }.deliver(&mut forked);
            forked.finish();
        };
        parallel::join(bytes, first, || later.deliver(sink));
    }
}

/// Turns residues into values, given the index of the first.
type Convert<'a, T> = &'a (dyn Fn(Residues<'_>, usize, &mut [T]) + Sync);

/// A sink that fills a slice with one value for each coefficient.
pub(super) struct Fill<'a, T> {
    out: &'a mut [T],
    /// The index of the first of `out`.
    index: usize,
    convert: Convert<'a, T>,
}

impl<'a, T> Fill<'a, T> {
    pub fn new(out: &'a mut [T], convert: Convert<'a, T>) -> Self {
        Self {
            out,
            index: 0,
            convert,
        }
    }
}

impl<T: Send> Sink for Fill<'_, T> {
    #[inline]
    fn take(&mut self, residues: Residues<'_>) {
        let next = self.fork(residues.len);
        (self.convert)(residues, next.index, next.out);
    }

    #[inline]
    fn fork(&mut self, terms: usize) -> Self {
        let (out, index);
        (out, self.out) = std::mem::take(&mut self.out).split_at_mut(terms);
        (index, self.index) = (self.index, self.index + terms);
        Self {
            out,
            index,
            ..*self
        }
    }
}
