//! The two forms that the algorithms take coefficients in.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::bit_len;
use crate::product::{Size, Target};

/// An operand, whatever type it came in.
#[derive(Debug)]
pub enum Terms<'a> {
    Small(Cow<'a, [i64]>),
    Big(BigTerms),
}

/// Coefficients of any size.
#[derive(Clone, Debug)]
pub struct BigTerms {
    /// The magnitudes, one after another, without zero limbs on top.
    limbs: Vec<u64>,
    /// Where each magnitude ends, doubled, plus 1 if the term is negative.
    ends: Vec<usize>,
    /// The most bits in a magnitude.
    bits: u64,
    has_negative: bool,
}

/// One coefficient of [`BigTerms`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    pub negative: bool,
    pub magnitude: &'a [u64],
}

impl Term<'_> {
    pub const ZERO: Self = Self {
        negative: false,
        magnitude: &[],
    };

    pub fn to_bigint(self) -> BigInt {
        BigInt::from_limbs(self.negative, self.magnitude).unwrap_or_default()
    }
}

impl BigTerms {
    /// From each term's sign and limbs.
    pub fn new<L: ExactSizeIterator<Item = u64>>(
        terms: impl ExactSizeIterator<Item = (bool, L)> + Clone,
    ) -> Result<Self> {
        let total = terms.clone().map(|(_, limbs)| limbs.len() as u128).sum();
        let mut limbs = buffer::zeroed(buffer::checked_len(total)?)?;
        let (mut end, mut bits, mut has_negative) = (0, 0, false);
        let ends = buffer::collected(terms.map(|(negative, source)| {
            let magnitude = &mut limbs[end..][..source.len()];
            for (place, limb) in magnitude.iter_mut().zip(source) {
                *place = limb;
            }
            end += magnitude.len();
            bits = bits.max(bit_len(magnitude));
            has_negative |= negative;
            2 * end + usize::from(negative)
        }))?;
        Ok(Self {
            limbs,
            ends,
            bits,
            has_negative,
        })
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The limbs of all terms together.
    pub fn limbs(&self) -> usize {
        self.limbs.len()
    }

    pub fn size(&self) -> Size {
        // The double 2^bits, which is infinite from 2^1024 up.
        let max = f64::from_bits((1023 + self.bits.min(1024)) << 52);
        Size {
            has_negative: self.has_negative,
            ..Size::unsigned(self.len(), max)
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Term<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| {
            let (start, end) = (
                index.checked_sub(1).map_or(0, |before| self.ends[before]),
                self.ends[index],
            );
            Term {
                negative: end % 2 == 1,
                magnitude: &self.limbs[start / 2..end / 2],
            }
        })
    }

    /// The same terms, with zeros for those of over `width` limbs.
    pub fn up_to(&self, width: usize) -> Result<Self> {
        let kept = self.iter().map(move |term| {
            if term.magnitude.len() <= width {
                term
            } else {
                Term::ZERO
            }
        });
        Self::new(kept.map(|term| (term.negative, term.magnitude.iter().copied())))
    }
}

pub fn sign_and_limbs(negative: bool, size: u128) -> (bool, impl ExactSizeIterator<Item = u64>) {
    let len = (128 - size.leading_zeros()).div_ceil(64);
    (
        negative,
        (0..len).map(move |limb| (size >> (64 * limb)) as u64),
    )
}

impl Terms<'_> {
    pub fn to_big(&self) -> Result<Cow<'_, BigTerms>> {
        match self {
            Self::Small(terms) => {
                let split = |&term: &i64| sign_and_limbs(term < 0, term.unsigned_abs().into());
                BigTerms::new(terms.iter().map(split)).map(Cow::Owned)
            }
            Self::Big(terms) => Ok(Cow::Borrowed(terms)),
        }
    }

    pub fn to_bigints(&self) -> Result<Vec<BigInt>> {
        match self {
            Self::Small(terms) => buffer::collected(terms.iter().map(|&term| term.into())),
            Self::Big(terms) => buffer::collected(terms.iter().map(Term::to_bigint)),
        }
    }
}
