//! Polynomials as callers hold them.

use std::ops::Range;

use crate::buffer;
use crate::modular::{Word, Words};

/// Coefficients of several limbs, or ones that must be computed.
pub trait Limbs: Sync {
    /// Limbs in each coefficient.
    fn width(&self) -> usize;
    /// Whether the limbs hold each coefficient plus `2^(64·width − 1)`, to make it positive.
    fn is_biased(&self) -> bool;
    /// Fills `out` with limb `limb` of the coefficients from `start` on.
    fn read(&self, limb: usize, start: usize, out: &mut [u64]);
}

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Words(Words<'a>),
    Small(&'a [u64]),
    Limbs(&'a dyn Limbs),
}

/// A run of coefficients to be transformed.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub(super) source: Source<'a>,
    /// Zeros before the terms: a multiple of the alignment.
    pub(super) delay: usize,
    pub(super) start: usize,
    len: usize,
}

impl<'a> Operand<'a> {
    /// Any words.
    #[inline]
    pub fn words<W: Word>(words: &'a [W]) -> Self {
        Self::new(Source::Words(W::view(words)), words.len())
    }

    /// Integers that are smaller in size than every prime they will meet.
    #[inline]
    pub fn small(integers: &'a [i64]) -> Self {
        Self::new(Source::Small(buffer::cast(integers)), integers.len())
    }

    #[inline]
    pub fn limbs(limbs: &'a dyn Limbs, len: usize) -> Self {
        Self::new(Source::Limbs(limbs), len)
    }

    #[inline]
    fn new(source: Source<'a>, len: usize) -> Self {
        Self {
            source,
            delay: 0,
            start: 0,
            len,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The terms in `range`, as far as there are any.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        let (start, end) = (range.start.min(self.len), range.end.min(self.len));
        Self {
            source: self.source,
            delay: 0,
            start: self.start + start,
            len: end - start,
        }
    }

    /// Up to `len` terms from `start − back` on, with zeros for those of negative degree.
    /// Both `start` and `back` are multiples of the alignment.
    #[inline]
    pub fn window(self, start: usize, back: usize, len: usize) -> Self {
        let terms = self.slice(start.saturating_sub(back)..(start + len).saturating_sub(back));
        let delay = back.saturating_sub(start) * usize::from(terms.len > 0);
        Self { delay, ..terms }
    }

    /// Whether both are the same terms in the same memory, so that their product is a square.
    #[inline]
    pub fn is_same_as(&self, other: &Self) -> bool {
        let address = |operand: &Self| match operand.source {
            Source::Words(Words::U32(words)) => (0, words.as_ptr().addr()),
            Source::Words(Words::U64(words)) => (1, words.as_ptr().addr()),
            Source::Small(words) => (2, words.as_ptr().addr()),
            Source::Limbs(limbs) => (3, std::ptr::from_ref(limbs).addr()),
        };
        (address(self), self.start, self.len) == (address(other), other.start, other.len)
    }
}

impl<'a> From<Words<'a>> for Operand<'a> {
    #[inline]
    fn from(words: Words<'a>) -> Self {
        Self::new(Source::Words(words), words.len())
    }
}
