//! The way of terms into and out of an engine's whole vectors.

use super::engine::{Engine, Input};
use super::operand::{Limbs, Operand, Source};
use super::shape::ALIGNMENT;
use crate::modular::{Constant, Word, Words, WordsMut};
use crate::parallel;

/// Terms whose limbs are fetched at a time.
const BATCH: usize = 256;

impl dyn Engine {
    /// Fills the first vectors of `data` with the operand, loose, and returns their words.
    pub(super) fn read_operand(&self, operand: Operand<'_>, data: &mut [u64]) -> usize {
        let geometry = self.geometry();
        let (zeros, filled) = (geometry.words(operand.delay), geometry.words(operand.len()));
        if zeros > 0 {
            data[..zeros].fill(0);
        }
        parallel::for_each_piece(&mut data[zeros..][..filled], &|first, out| {
            let piece = operand.slice(geometry.terms(first)..geometry.terms(first + out.len()));
            let range = piece.start..piece.start + piece.len();
            match piece.source {
                Source::Words(Words::U32(words)) => {
                    self.read_words(&words[range], out, |words| Input::Words(Words::U32(words)))
                }
                Source::Words(Words::U64(words)) => {
                    self.read_words(&words[range], out, |words| Input::Words(Words::U64(words)))
                }
                Source::Small(words) => {
                    self.read_words(&words[range], out, |words| Input::Small(words))
                }
                Source::Limbs(limbs) => self.read_limbs(limbs, range.start, range.len(), out),
            }
        });
        zeros + filled
    }

    /// Fills all of `out` with the terms, loose, and then with zeros.
    #[inline]
    pub(super) fn read_padded<W: Word>(&self, terms: &[W], out: &mut [u64]) {
        let (filled, zeros) = out.split_at_mut(self.geometry().words(terms.len()));
        zeros.fill(0);
        self.read_words(terms, filled, |words| Input::Words(W::view(words)));
    }

    /// The last vector is padded with zeros.
    fn read_words<W: Word>(&self, words: &[W], out: &mut [u64], input: fn(&[W]) -> Input<'_>) {
        let geometry = self.geometry();
        let (whole, rest) = words.split_at(words.len() & !(geometry.lanes() - 1));
        let mut padded = [W::default(); ALIGNMENT];
        // Copied first, these have reached the cache by the time that a vector loads them.
        padded[..rest.len()].copy_from_slice(rest);
        self.read(input(whole), out);
        if !rest.is_empty() {
            self.read(input(&padded), &mut out[geometry.words(whole.len())..]);
        }
    }

    /// Horner's rule in 2^64, from the top limb down.
    fn read_limbs(&self, limbs: &dyn Limbs, start: usize, len: usize, out: &mut [u64]) {
        let (top, biased, mut batch) = (limbs.width() - 1, limbs.is_biased(), [0; BATCH]);
        let batches = out.chunks_mut(self.geometry().words(BATCH));
        for (done, out) in (0..len).step_by(BATCH).zip(batches) {
            let terms = BATCH.min(len - done);
            let padding = terms..terms.next_multiple_of(ALIGNMENT);
            limbs.read(top, start + done, &mut batch[..terms]);
            batch[padding.clone()].fill(u64::from(biased) << 63);
            match biased {
                true => self.read(Input::Biased(&batch), out),
                false => self.read(Input::Words(Words::U64(&batch)), out),
            }
            batch[padding].fill(0);
            for limb in (0..top).rev() {
                limbs.read(limb, start + done, &mut batch[..terms]);
                self.read(Input::NextLimb(&batch), out);
            }
        }
    }

    /// Fills `out` with the terms of `data` from `start` on, times `scale` and reduced.
    pub(super) fn write_terms(&self, data: &[u64], start: usize, scale: Constant, out: WordsMut) {
        match out {
            WordsMut::U32(out) => self.write_words(data, start, scale, out),
            WordsMut::U64(out) => self.write_words(data, start, scale, out),
        }
    }

    fn write_words<W: Word>(&self, data: &[u64], start: usize, scale: Constant, out: &mut [W]) {
        let (geometry, mask) = (self.geometry(), self.geometry().lanes() - 1);
        let (head, out) = out.split_at_mut(out.len().min(start.wrapping_neg() & mask));
        let (whole, tail) = out.split_at_mut(out.len() & !mask);
        let (first, last) = (start + head.len(), start + head.len() + whole.len());
        for (part, start) in [(head, start), (tail, last)] {
            if !part.is_empty() {
                let vector = &mut [W::default(); ALIGNMENT][..=mask];
                let data = &data[geometry.words(start & !mask)..];
                self.write(data, scale, W::view_mut(vector));
                part.copy_from_slice(&vector[start & mask..][..part.len()]);
            }
        }
        self.write(&data[geometry.words(first)..], scale, W::view_mut(whole));
    }
}
