//! Where exact coefficients go. The caller's type is erased here, so all before is compiled once.

use std::ops::Range;

use super::bound::Bound;
use super::garner::{BLOCK_WORDS, Digits, Residues};
use super::magnitudes::magnitudes;
use super::target::Target;
use crate::error::{Error, Result};
use crate::{buffer, parallel, simd};

/// Values of one or two words that are handed on at a time.
const RUN: usize = 256;

/// Takes the index of a run's first coefficient, and the run.
type Consumer<'a> = &'a mut dyn FnMut(usize, Values<'_>) -> Result<()>;

/// A run of exact coefficients.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    Words(&'a [i64]),
    DoubleWords(&'a [i128]),
    /// Whether each is negative, and the magnitudes one after another, all of one length.
    Limbs(&'a [bool], &'a [u64]),
}

impl<'a> Values<'a> {
    /// One coefficient.
    #[inline]
    pub fn one(negative: &'a bool, magnitude: &'a [u64]) -> Self {
        Self::Limbs(std::slice::from_ref(negative), magnitude)
    }

    /// Calls `visit` with each coefficient's place, whether it is negative, and its magnitude.
    #[inline]
    pub fn try_for_each(
        self,
        mut visit: impl FnMut(usize, bool, &[u64]) -> Result<()>,
    ) -> Result<()> {
        let ((count, width), mut pair) = (self.count_and_width(), [0; 2]);
        for k in 0..count {
            let mut split = |value: i128| {
                pair = [0, 64].map(|shift| (value.unsigned_abs() >> shift) as u64);
                value < 0
            };
            let (negative, magnitude) = match self {
                Self::Words(values) => (split(values[k].into()), &pair[..]),
                Self::DoubleWords(values) => (split(values[k]), &pair[..]),
                Self::Limbs(signs, limbs) => (signs[k], &limbs[k * width..][..width]),
            };
            visit(k, negative, magnitude)?;
        }
        Ok(())
    }

    pub fn len(self) -> usize {
        self.count_and_width().0
    }

    /// Those in a range that is not empty.
    #[inline]
    pub fn range(self, range: Range<usize>) -> Self {
        let width = self.count_and_width().1;
        match self {
            Self::Words(values) => Self::Words(&values[range]),
            Self::DoubleWords(values) => Self::DoubleWords(&values[range]),
            Self::Limbs(negative, limbs) => {
                let limbs = &limbs[range.start * width..range.end * width];
                Self::Limbs(&negative[range], limbs)
            }
        }
    }

    /// How many there are, and the limbs of each.
    #[inline]
    fn count_and_width(self) -> (usize, usize) {
        match self {
            Self::Words(values) => (values.len(), 1),
            Self::DoubleWords(values) => (values.len(), 2),
            Self::Limbs([_], limbs) => (1, limbs.len()),
            Self::Limbs(negative, limbs) => (negative.len(), limbs.len() / negative.len()),
        }
    }

    /// Fills the start of `out`, whose first place has the degree `index`.
    #[inline(never)]
    fn convert<T: Target>(self, index: usize, out: &mut [T]) -> Result<()> {
        let (count, width) = self.count_and_width();
        if T::IS_BIG {
            // Scratch has grown since any check at the start.
            buffer::check_headroom(count as u128 * buffer::integer_bytes(width))?;
        }
        let (out, type_name) = (&mut out[..count], T::NAME);
        macro_rules! each {
            (|$k:ident| $value:expr) => {
                for ($k, out) in out.iter_mut().enumerate() {
                    let index = index + $k;
                    *out = $value.ok_or(Error::Overflow { index, type_name })?;
                }
            };
        }
        match self {
            Self::Words(values) => each!(|k| T::from_i64(values[k])),
            Self::DoubleWords(values) => each!(|k| T::from_i128(values[k])),
            Self::Limbs(negative, limbs) => {
                each!(|k| T::try_from_limbs(negative[k], &limbs[k * width..][..width])?)
            }
        }
        Ok(())
    }
}

/// A list of coefficients, which start as zeros. One that does not fit is an [`Error::Overflow`].
pub trait Output {
    /// Sets those from `index` on.
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()>;
    /// The same, from their residues.
    fn recombine(&mut self, index: usize, residues: Residues<'_>) -> Result<()>;
}

impl<T: Target> Output for Vec<T> {
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()> {
        values.convert(index, &mut self[index..])
    }

    fn recombine(&mut self, index: usize, residues: Residues<'_>) -> Result<()> {
        let convert: Convert<T> = &|values, index, out| values.convert(index, out);
        residues.fill(index, &mut self[index..], convert)
    }
}

type Convert<'a, T> = &'a (dyn Fn(Values<'_>, usize, &mut [T]) -> Result<()> + Sync);

impl Residues<'_> {
    /// As [`Output::recombine`], with any stand-in for [`Values::convert`], and its earliest error.
    pub fn fill<T: Send>(self, index: usize, out: &mut [T], convert: Convert<T>) -> Result<()> {
        if let Some(([first, later], bytes)) = self.halves() {
            let (low, high) = out.split_at_mut(first.len);
            let later = || later.fill(index + first.len, high, convert);
            return parallel::try_join(bytes, || first.fill(index, low, convert), later).map(drop);
        }
        self.for_each_run(&mut |start, values| convert(values, index + start, &mut out[start..]))
    }

    /// Calls `consume` with the exact coefficients in runs, each after the index of its first.
    pub fn for_each_run(self, consume: Consumer<'_>) -> Result<()> {
        let mut outcome = Ok(());
        self.for_each_block(&mut |start, digits| {
            if outcome.is_ok() {
                outcome = recombine(self.bound, start, digits, consume);
            }
        });
        outcome
    }
}

fn recombine(bound: Bound, start: usize, digits: Digits<'_>, consume: Consumer<'_>) -> Result<()> {
    let last = digits.count() - 1;
    let (largest, tops) = (digits.radix(last) as i64, digits.row(last));
    let sign_limit = if bound.signed { largest / 2 } else { largest };
    // Signs are random, so a mask beats a branch.
    let centre = move |top: u64| top as i64 - (largest & (sign_limit - top as i64) >> 63);
    if last > 1 {
        let (mut limbs, mut negative) = ([0; BLOCK_WORDS], [false; BLOCK_WORDS / 3]);
        let width = magnitudes(sign_limit as u64, digits, &mut limbs);
        for (negative, &top) in negative.iter_mut().zip(tops) {
            *negative = centre(top) < 0;
        }
        let values = Values::Limbs(&negative[..tops.len()], &limbs[..tops.len() * width]);
        return consume(start, values);
    }
    let (mut words, radix) = ([0; RUN], digits.radix(0) as i64);
    let runs = tops.chunks(RUN).zip(digits.row(0).chunks(RUN));
    for (start, (tops, lows)) in (start..).step_by(RUN).zip(runs) {
        if last == 0 || bound.fits(63) {
            let places = &mut words[..tops.len()];
            simd::vectorised(
                #[inline(always)]
                move || {
                    let places = places.iter_mut().zip(tops);
                    if last == 0 {
                        return places.for_each(|(word, &top)| *word = centre(top));
                    }
                    for ((word, &top), &low) in places.zip(lows) {
                        *word = centre(top).wrapping_mul(radix).wrapping_add(low as i64);
                    }
                },
            );
            consume(start, Values::Words(&words[..tops.len()]))?;
        } else {
            let values = &mut [0; RUN][..tops.len()];
            for ((value, &top), &low) in values.iter_mut().zip(tops).zip(lows) {
                *value = i128::from(centre(top)) * i128::from(radix) + i128::from(low);
            }
            consume(start, Values::DoubleWords(values))?;
        }
    }
    Ok(())
}
