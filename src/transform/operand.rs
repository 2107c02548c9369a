//! Polynomials as callers hold them, and their way into and out of a field's lanes.

use std::fmt;
use std::ops::Range;

use super::{ALIGNMENT, Transform};
use crate::buffer;
use crate::modular::{Constant, Field, Word, Words, WordsMut};
use crate::parallel;
use crate::simd::{Cpu, Vector};

/// Terms whose limbs are fetched at a time.
const BATCH: usize = 256;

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
enum Source<'a> {
    Words(Words<'a>),
    Small(&'a [u64]),
    Limbs(&'a dyn Limbs),
}

/// A run of coefficients to be transformed.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    source: Source<'a>,
    /// Zeros before the terms: a multiple of [`ALIGNMENT`].
    delay: usize,
    start: usize,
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
    /// Both `start` and `back` are multiples of [`ALIGNMENT`].
    #[inline]
    pub fn window(self, start: usize, back: usize, len: usize) -> Self {
        let terms = self.slice(start.saturating_sub(back)..(start + len).saturating_sub(back));
        let delay = if terms.len > 0 {
            back.saturating_sub(start)
        } else {
            0
        };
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

impl fmt::Debug for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Operand({} terms)", self.len)
    }
}

/// Calls `convert` for each vector of `out` with its `words`; the last are padded with zeros.
#[inline(always)]
fn read_vectors<T: Copy + Default, V: Vector>(
    words: &[T],
    out: &mut [V],
    convert: impl Fn(&[T]) -> V,
) {
    let whole = words.chunks_exact(V::LANES);
    let rest = whole.remainder();
    for (vector, words) in out.iter_mut().zip(whole) {
        *vector = convert(words);
    }
    if let (Some(vector), false) = (out.last_mut(), rest.is_empty()) {
        let mut padded = [T::default(); ALIGNMENT];
        padded[..rest.len()].copy_from_slice(rest);
        *vector = convert(&padded);
    }
}

/// Calls `write` for each vector with its place in `out`, which starts `skip` lanes into the first.
#[inline(always)]
fn write_vectors<T: Copy + Default, V: Vector>(
    mut vectors: &[V],
    skip: usize,
    mut out: &mut [T],
    write: impl Fn(V, &mut [T]),
) {
    let mut padded = [T::default(); ALIGNMENT];
    if skip > 0 {
        let head;
        (head, out) = out.split_at_mut(out.len().min(V::LANES - skip));
        write(vectors[0], &mut padded);
        head.copy_from_slice(&padded[skip..][..head.len()]);
        vectors = &vectors[1..];
    }
    let (whole, rest) = out.split_at_mut(out.len() - out.len() % V::LANES);
    for (&vector, words) in vectors.iter().zip(whole.chunks_exact_mut(V::LANES)) {
        write(vector, words);
    }
    if !rest.is_empty() {
        write(vectors[whole.len() / V::LANES], &mut padded);
        rest.copy_from_slice(&padded[..rest.len()]);
    }
}

impl<F: Field> Transform<F> {
    /// Fills the first vectors of `data` with the operand, loose, and returns how many those are.
    pub(super) fn read(&self, operand: Operand<'_>, data: &mut [F::Vector]) -> usize {
        let (zeros, data) = data.split_at_mut(operand.delay / F::LANES);
        zeros.fill(self.field.zero());
        let filled = operand.len.div_ceil(F::LANES);
        parallel::for_each_piece(&mut data[..filled], &|first, out| {
            let piece = operand.slice(first * F::LANES..(first + out.len()) * F::LANES);
            self.read_piece(piece, out);
        });
        zeros.len() + filled
    }

    fn read_piece(&self, operand: Operand<'_>, out: &mut [F::Vector]) {
        let (field, range) = (self.field, operand.start..operand.start + operand.len);
        field.cpu().run(
            #[inline(always)]
            move || match operand.source {
                Source::Words(Words::U32(words)) => {
                    read_vectors(
                        &words[range],
                        out,
                        #[inline(always)]
                        |words| field.load_u32(words),
                    );
                }
                Source::Words(Words::U64(words)) => {
                    read_vectors(
                        &words[range],
                        out,
                        #[inline(always)]
                        |words| field.load_u64(words),
                    );
                }
                Source::Small(words) => {
                    read_vectors(
                        &words[range],
                        out,
                        #[inline(always)]
                        |words| field.load_small(words),
                    );
                }
                Source::Limbs(limbs) => self.read_limbs(limbs, range, out),
            },
        );
    }

    /// Horner's rule in 2^64, from the top limb down.
    #[inline(always)]
    fn read_limbs(&self, limbs: &dyn Limbs, range: Range<usize>, out: &mut [F::Vector]) {
        let (field, radix, top) = (
            self.field,
            self.field.broadcast(self.limb_radix),
            limbs.width() - 1,
        );
        let biased = limbs.is_biased();
        let bias = field.tighten(field.load_u64(&[1 << 63; ALIGNMENT]));
        let mut batch = [0; BATCH];
        for (start, out) in range
            .clone()
            .step_by(BATCH)
            .zip(out.chunks_mut(BATCH / F::LANES))
        {
            let (len, padded) = (BATCH.min(range.end - start), out.len() * F::LANES);
            limbs.read(top, start, &mut batch[..len]);
            batch[len..padded].fill(u64::from(biased) << 63);
            for (vector, words) in out.iter_mut().zip(batch.chunks_exact(F::LANES)) {
                let limb = field.load_u64(words);
                *vector = if biased {
                    field.sub(field.tighten(limb), bias)
                } else {
                    limb
                };
            }
            batch[len..padded].fill(0);
            for limb in (0..top).rev() {
                limbs.read(limb, start, &mut batch[..len]);
                for (vector, words) in out.iter_mut().zip(batch.chunks_exact(F::LANES)) {
                    *vector = field.add(
                        field.mul(*vector, radix),
                        field.tighten(field.load_u64(words)),
                    );
                }
            }
        }
    }

    /// Fills `out` with the terms of `data` from `start` on, times `scale` and reduced.
    pub(super) fn write(
        &self,
        data: &[F::Vector],
        start: usize,
        scale: Constant,
        out: WordsMut<'_>,
    ) {
        let (field, vectors, skip) = (self.field, &data[start / F::LANES..], start % F::LANES);
        field.cpu().run(
            #[inline(always)]
            move || {
                let scale = field.broadcast(scale);
                match out {
                    WordsMut::U32(out) => write_vectors(
                        vectors,
                        skip,
                        out,
                        #[inline(always)]
                        |x, words| {
                            field.store_u32(field.mul(x, scale), words);
                        },
                    ),
                    WordsMut::U64(out) => write_vectors(
                        vectors,
                        skip,
                        out,
                        #[inline(always)]
                        |x, words| {
                            field.store_u64(field.mul(x, scale), words);
                        },
                    ),
                }
            },
        );
    }
}
