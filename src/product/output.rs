//! Where exact coefficients go. The caller's type is erased here, so all before is compiled once.

use std::sync::{Mutex, PoisonError};

use num_bigint::BigInt;

use super::bound::Bound;
use super::footprint::Footprint;
use super::garner::{BLOCK_WORDS, Digits, Fill, Residues};
use super::magnitudes::magnitudes;
use super::primes::Primes;
use super::run::Deliver;
use super::target::Target;
use crate::error::{Error, Result};
use crate::{buffer, simd};

/// Values of one or two words that are handed on at a time.
const RUN: usize = 256;

/// Takes a coefficient's place, whether it is negative, and its magnitude.
type Visitor<'a> = dyn FnMut(usize, bool, &[u64]) -> Result<()> + 'a;

/// A run of exact coefficients.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    Words(&'a [i64]),
    DoubleWords(&'a [i128]),
    /// A sign for each, and the magnitudes one after another, each of `width` limbs.
    Limbs {
        negative: &'a [bool],
        magnitudes: &'a [u64],
        width: usize,
    },
}

impl<'a> Values<'a> {
    /// One coefficient.
    #[inline]
    pub fn one(negative: &'a bool, magnitude: &'a [u64]) -> Self {
        Self::Limbs {
            negative: std::slice::from_ref(negative),
            magnitudes: magnitude,
            width: magnitude.len(),
        }
    }

    /// Calls `visit` with each coefficient, from the lowest.
    pub fn try_for_each(self, visit: &mut Visitor) -> Result<()> {
        let mut short = |(place, value): (usize, i128)| {
            let size = value.unsigned_abs();
            visit(place, value < 0, &[size as u64, (size >> 64) as u64])
        };
        match self {
            Self::Words(values) => values
                .iter()
                .map(|&value| value.into())
                .enumerate()
                .try_for_each(&mut short),
            Self::DoubleWords(values) => {
                values.iter().copied().enumerate().try_for_each(&mut short)
            }
            Self::Limbs {
                negative,
                magnitudes,
                width,
            } => (0..negative.len()).try_for_each(|place| {
                visit(
                    place,
                    negative[place],
                    &magnitudes[place * width..][..width],
                )
            }),
        }
    }

    /// What they allocate as big integers, at most.
    fn heap_bytes(self) -> u128 {
        let (count, width) = match self {
            Self::Words(values) => (values.len(), 1),
            Self::DoubleWords(values) => (values.len(), 2),
            Self::Limbs {
                negative, width, ..
            } => (negative.len(), width),
        };
        count as u128 * buffer::integer_bytes(width)
    }

    /// Fills the start of `out`, whose first place has the degree `index`.
    #[inline(never)]
    fn convert<T: Target>(self, index: usize, out: &mut [T]) -> Result<()> {
        fn fill<T>(out: &mut [T], values: impl Iterator<Item = Option<T>>) -> Option<usize> {
            let mut places = out.iter_mut().zip(values);
            places.position(|(out, value)| value.map(|value| *out = value).is_none())
        }
        if T::IS_BIG {
            // Scratch has grown since any check at the start.
            buffer::check_headroom(self.heap_bytes())?;
        }
        let failure = match self {
            Self::Words(values) => fill(out, values.iter().map(|&value| T::from_i64(value))),
            Self::DoubleWords(values) => fill(out, values.iter().map(|&value| T::from_i128(value))),
            Self::Limbs {
                negative,
                magnitudes,
                width,
            } => {
                let value = |(index, &negative)| {
                    T::from_limbs(negative, &magnitudes[index * width..][..width])
                };
                fill(out, negative.iter().enumerate().map(value))
            }
        };
        failure.map_or(Ok(()), |place| Err(overflow::<T>(index + place)))
    }
}

/// A list of coefficients, which start as zeros. One that does not fit is an [`Error::Overflow`].
pub trait Output {
    /// Sets those from `index` on.
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()>;
    /// Sets the first.
    fn set_all(&mut self, values: Vec<BigInt>) -> Result<()>;
    /// Sets the first to what `produce` delivers, which is within `bound`.
    fn recombine(
        &mut self,
        bound: Bound,
        produce: &mut dyn FnMut(Deliver<'_>) -> Result<()>,
    ) -> Result<()>;
}

fn overflow<T: Target>(index: usize) -> Error {
    let type_name = T::NAME;
    Error::Overflow { index, type_name }
}

impl<T: Target> Output for Vec<T> {
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()> {
        values.convert(index, &mut self[index..])
    }

    fn set_all(&mut self, values: Vec<BigInt>) -> Result<()> {
        for (index, value) in values.into_iter().enumerate() {
            buffer::check_headroom(2 * value.heap_bytes())?;
            self[index] = T::from_bigint(value).ok_or_else(|| overflow::<T>(index))?;
        }
        Ok(())
    }

    fn recombine(
        &mut self,
        bound: Bound,
        produce: &mut dyn FnMut(Deliver<'_>) -> Result<()>,
    ) -> Result<()> {
        fill(self, bound, produce, &|values, index, out| {
            values.convert(index, out)
        })
    }
}

type Convert<'a, T> = &'a (dyn Fn(Values<'_>, usize, &mut [T]) -> Result<()> + Sync);

/// As [`Output::recombine`], with any stand-in for [`Values::convert`]. Its earliest error is returned.
pub fn fill<T: Send>(
    out: &mut [T],
    bound: Bound,
    produce: &mut dyn FnMut(Deliver<'_>) -> Result<()>,
    convert: Convert<'_, T>,
) -> Result<()> {
    let earliest = Mutex::new((usize::MAX, Ok(())));
    let convert = |residues: Residues<'_>, index: usize, out: &mut [T]| {
        for_each_run(residues, bound, &mut |start, values| {
            if let Err(error) = convert(values, index + start, &mut out[start..]) {
                keep_earliest(&earliest, index + start, error);
            }
        });
    };
    let mut sink = Fill::new(out, &convert);
    produce(&mut |residues| residues.deliver(&mut sink))?;
    earliest
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .1
}

fn keep_earliest(earliest: &Mutex<(usize, Result<()>)>, index: usize, error: Error) {
    let mut earliest = earliest.lock().unwrap_or_else(PoisonError::into_inner);
    if index < earliest.0 {
        *earliest = (index, Err(error));
    }
}

/// Calls `consume` with the exact coefficients in runs, each with the index of its first.
pub fn for_each_run(
    residues: Residues<'_>,
    bound: Bound,
    consume: &mut dyn FnMut(usize, Values<'_>),
) {
    let mut start = 0;
    residues.for_each_block(|digits| {
        recombine(residues.primes, bound, digits, &mut |place, values| {
            consume(start + place, values)
        });
        start += digits.len();
    });
}

fn recombine(
    primes: &Primes,
    bound: Bound,
    digits: Digits<'_>,
    consume: &mut dyn FnMut(usize, Values<'_>),
) {
    let last = primes.len() - 1;
    let (largest, tops) = (primes.value(last) as i64, digits.row(last));
    let sign_limit = if bound.signed { largest / 2 } else { largest };
    // Signs are random, so a mask beats a branch.
    let centre = move |top: u64| top as i64 - (largest & (sign_limit - top as i64) >> 63);
    if last > 1 {
        let (mut limbs, mut negative) = ([0; BLOCK_WORDS], [false; BLOCK_WORDS / 3]);
        let width = magnitudes(primes, sign_limit as u64, digits, &mut limbs);
        for (negative, &top) in negative.iter_mut().zip(tops) {
            *negative = centre(top) < 0;
        }
        let (negative, magnitudes) = (&negative[..tops.len()], &limbs);
        return consume(
            0,
            Values::Limbs {
                negative,
                magnitudes,
                width,
            },
        );
    }
    let (mut words, radix) = ([0; RUN], primes.value(0) as i64);
    let runs = tops.chunks(RUN).zip(digits.row(0).chunks(RUN));
    for (start, (tops, lows)) in (0..).step_by(RUN).zip(runs) {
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
            consume(start, Values::Words(&words[..tops.len()]));
        } else {
            let values = &mut [0; RUN][..tops.len()];
            for ((value, &top), &low) in values.iter_mut().zip(tops).zip(lows) {
                *value = i128::from(centre(top)) * i128::from(radix) + i128::from(low);
            }
            consume(start, Values::DoubleWords(values));
        }
    }
}
