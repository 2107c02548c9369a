//! The two types that hold residues.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use super::field::Field;
use super::scalar::WordModulus;
use crate::buffer::{self, Plain};
use crate::error::Result;
use crate::{parallel, simd};

/// A machine word that holds residues: `u32` or `u64`.
///
/// The trait is sealed. A modulus costs the same in either, apart from reading and writing.
///
/// ```
/// use exact_ntt::{Result, Word, convolve_mod};
///
/// fn square<W: Word>(a: &[W], modulus: W) -> Result<Vec<W>> {
///     convolve_mod(a, a, modulus)
/// }
/// assert_eq!(square(&[1, 3], 7u32)?, [1, 6, 2]);
/// assert_eq!(square(&[1, 3], 7u64)?, [1, 6, 2]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[expect(private_bounds)]
pub trait Word:
    Sealed + Copy + Default + Debug + Display + Ord + Hash + Into<u64> + Send + Sync + 'static
{
}

/// A slice of either word, for code that is compiled once.
#[derive(Clone, Copy, Debug)]
pub enum Words<'a> {
    U32(&'a [u32]),
    U64(&'a [u64]),
}

/// As [`Words`], for writing.
#[derive(Debug)]
pub enum WordsMut<'a> {
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

/// No vector has more lanes.
const MAX_LANES: usize = 16;

/// A vector's worth of `words`, padded with zeros in `spare` if they are fewer.
#[inline(always)]
fn padded<'a, T: Plain>(words: &'a [T], lanes: usize, spare: &'a mut [T; MAX_LANES]) -> &'a [T] {
    if words.len() >= lanes {
        return words;
    }
    spare[..words.len()].copy_from_slice(words);
    spare
}

impl<'a> Words<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Self::U32(words) => words.len(),
            Self::U64(words) => words.len(),
        }
    }

    /// The words, which have this type.
    #[inline(always)]
    pub fn cast<W: Word>(self) -> &'a [W] {
        match self {
            Self::U32(words) => buffer::cast(words),
            Self::U64(words) => buffer::cast(words),
        }
    }

    /// The vector of words from `start` on, loose, with zeros past their end.
    #[inline(always)]
    pub fn load<F: Field>(self, field: F, start: usize) -> F::Vector {
        match self {
            Self::U32(words) => field.load_u32(padded(&words[start..], F::LANES, &mut [0; _])),
            Self::U64(words) => field.load_u64(padded(&words[start..], F::LANES, &mut [0; _])),
        }
    }
}

impl WordsMut<'_> {
    #[inline(always)]
    pub fn as_words(&self) -> Words<'_> {
        match self {
            Self::U32(words) => Words::U32(words),
            Self::U64(words) => Words::U64(words),
        }
    }

    /// As [`parallel::for_each_piece`].
    pub fn for_each_piece(self, job: &(dyn Fn(usize, WordsMut<'_>) + Sync)) {
        match self {
            Self::U32(words) => {
                parallel::for_each_piece(words, &|start, piece| job(start, WordsMut::U32(piece)))
            }
            Self::U64(words) => {
                parallel::for_each_piece(words, &|start, piece| job(start, WordsMut::U64(piece)))
            }
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.as_words().len()
    }

    /// Reduces a result of `mul` or `tighten` into the words from `start` on, as far as they go.
    #[inline(always)]
    pub fn store<F: Field>(&mut self, field: F, start: usize, x: F::Vector) {
        // A last, partial vector goes through a spare one.
        macro_rules! clipped {
            ($store:ident, $words:expr) => {{
                let (words, mut spare) = (&mut $words[start..], [0; MAX_LANES]);
                let is_whole = words.len() >= F::LANES;
                field.$store(x, if is_whole { words } else { &mut spare });
                if !is_whole {
                    words.copy_from_slice(&spare[..words.len()]);
                }
            }};
        }
        match self {
            Self::U32(words) => clipped!(store_u32, words),
            Self::U64(words) => clipped!(store_u64, words),
        }
    }
}

/// What the crate needs of a word.
pub(crate) trait Sealed: Plain {
    const ZERO_ONE: &[Self];

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
    fn view(words: &[Self]) -> Words<'_>;
    fn view_mut(words: &mut [Self]) -> WordsMut<'_>;
}

macro_rules! word {
    ($($type:ty: $variant:ident),*) => {$(
        impl Word for $type {}

        impl Sealed for $type {
            const ZERO_ONE: &[Self] = &[0, 1];

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn view(words: &[Self]) -> Words<'_> {
                Words::$variant(words)
            }
            #[inline(always)]
            fn view_mut(words: &mut [Self]) -> WordsMut<'_> {
                WordsMut::$variant(words)
            }
        }
    )*};
}
word!(u32: U32, u64: U64);

/// The largest of the words, or 0.
#[inline]
pub fn largest<W: Word>(words: &[W]) -> u64 {
    fn of(words: Words<'_>) -> u64 {
        simd::vectorised(
            #[inline(always)]
            || match words {
                Words::U32(words) => words.iter().fold(0, |max, &word| word.max(max)).into(),
                Words::U64(words) => words.iter().fold(0, |max, &word| word.max(max)),
            },
        )
    }
    parallel::fold(words, &|words| of(W::view(words)), u64::max)
}

/// The words modulo `modulus`, copied only if some are not reduced, and a value that none passes.
#[inline]
pub fn reduced_with_largest<'a, W: Word>(
    words: &'a [W],
    modulus: &WordModulus,
) -> Result<(Cow<'a, [W]>, u64)> {
    let max = largest(words);
    if max < modulus.value() {
        return Ok((words.into(), max));
    }
    let reduced = |&word: &W| W::truncate(modulus.reduce(word.into()));
    let copy = buffer::collected(words.iter().map(reduced))?;
    Ok((copy.into(), modulus.value() - 1))
}

/// Reduces each word in its place.
pub fn reduce<W: Word>(words: &mut [W], modulus: &WordModulus) {
    if largest(words) >= modulus.value() {
        (words.iter_mut()).for_each(|word| *word = W::truncate(modulus.reduce((*word).into())));
    }
}
