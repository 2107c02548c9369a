//! The two forms that the algorithms take coefficients in.

use crate::bigint::Integer;
use crate::bigint::integer::build_term;
use crate::buffer;
use crate::error::Result;
use crate::int::SignedLimbs;
use crate::limbs::arithmetic::bit_len;
use crate::limbs::scratch::Scratch;
use crate::parallel::paced;
use crate::product::{Output, Size, Values};

/// An operand, whatever type it came in.
#[derive(Clone, Copy, Debug)]
pub enum Terms<'a> {
    Small(&'a [i64]),
    Big(BigTerms<'a>),
}

/// Coefficients of any size.
#[derive(Clone, Copy, Debug)]
pub struct BigTerms<'a> {
    /// The magnitudes, one after another, without zero limbs on top.
    limbs: &'a [u64],
    /// A zero, and then where each magnitude ends, doubled, plus 1 if the term is negative.
    ends: &'a [u64],
    /// The most bits in a magnitude.
    bits: u64,
    has_negative: bool,
}

impl<'a> BigTerms<'a> {
    /// From each term's sign and limbs.
    pub fn new<L: ExactSizeIterator<Item = u64>>(
        terms: impl ExactSizeIterator<Item = (bool, L)> + Clone,
        scratch: &'a mut Scratch,
    ) -> Result<Self> {
        let total = terms.clone().map(|(_, limbs)| limbs.len() as u128).sum();
        let words = scratch.limbs(terms.len() + 1 + buffer::checked_len(total)?)?;
        let (ends, limbs) = words.split_at_mut(terms.len() + 1);
        let (mut end, mut bits, mut has_negative) = (0, 0, false);
        ends[0] = 0;
        for (mark, (negative, source)) in ends[1..].iter_mut().zip(paced(terms, 8)) {
            let magnitude = &mut limbs[end..][..source.len()];
            for (place, limb) in magnitude.iter_mut().zip(source) {
                *place = limb;
            }
            end += magnitude.len();
            bits = bits.max(bit_len(magnitude));
            has_negative |= negative;
            *mark = 2 * end as u64 + u64::from(negative);
        }
        Ok(Self {
            limbs,
            ends,
            bits,
            has_negative,
        })
    }

    /// Whether both are the same terms in the same memory, so that their product is a square.
    pub fn is_same_as(&self, other: &Self) -> bool {
        std::ptr::eq(self.ends, other.ends)
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The most limbs in a term.
    pub fn widest(&self) -> usize {
        self.bits.div_ceil(64) as usize
    }

    /// The limbs of all terms together.
    pub fn limbs(&self) -> usize {
        self.limbs.len()
    }

    /// How many terms are not zero.
    pub fn count(&self) -> usize {
        let has_limbs = |ends: &&[u64]| ends[0] / 2 < ends[1] / 2;
        self.ends.windows(2).filter(has_limbs).count()
    }

    /// The limbs of the average term.
    pub fn mean_width(&self) -> f64 {
        self.limbs() as f64 / self.len() as f64
    }

    pub fn size(&self) -> Size {
        self.size_within(self.bits)
    }

    /// The size of as many terms, with the same signs, if they had at most `bits` bits.
    pub fn size_within(&self, bits: u64) -> Size {
        // The double 2^bits, which is infinite from 2^1024 up.
        let max = f64::from_bits((1023 + bits.min(1024)) << 52);
        Size {
            has_negative: self.has_negative,
            ..Size::unsigned(self.len(), max)
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = SignedLimbs<'a>> + DoubleEndedIterator + Clone {
        let terms = *self;
        self.ends.windows(2).map(move |ends| terms.between(ends))
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> SignedLimbs<'a> {
        self.between(&self.ends[index..index + 2])
    }

    #[inline(always)]
    fn between(&self, ends: &[u64]) -> SignedLimbs<'a> {
        SignedLimbs {
            negative: ends[1] % 2 == 1,
            magnitude: &self.limbs[(ends[0] / 2) as usize..(ends[1] / 2) as usize],
        }
    }

    /// The same terms, with zeros for those of over `width` limbs.
    pub fn up_to<'b>(&self, width: usize, scratch: &'b mut Scratch) -> Result<BigTerms<'b>> {
        let kept = |term: SignedLimbs<'a>| match term.magnitude.len() <= width {
            true => (term.negative, term.magnitude.iter().copied()),
            false => (false, [].iter().copied()),
        };
        BigTerms::new(self.iter().map(kept), scratch)
    }
}

#[inline]
pub fn sign_and_limbs(negative: bool, size: u128) -> (bool, impl ExactSizeIterator<Item = u64>) {
    let len = (128 - size.leading_zeros()).div_ceil(64);
    let limb = move |place| (size >> (64 * place)) as u64;
    (negative, (0..len).map(limb))
}

impl<'a> Terms<'a> {
    pub fn to_big(self, scratch: &'a mut Scratch) -> Result<BigTerms<'a>> {
        match self {
            Self::Small(terms) => {
                let split = |&term: &i64| sign_and_limbs(term < 0, term.unsigned_abs().into());
                BigTerms::new(terms.iter().map(split), scratch)
            }
            Self::Big(terms) => Ok(terms),
        }
    }

    pub fn to_integers<T: Integer>(self) -> Result<Vec<T>> {
        let small = |&term: &i64| T::from_magnitude(term < 0, &[term.unsigned_abs()]);
        match self {
            Self::Small(terms) => buffer::collected(terms.iter().map(small)),
            Self::Big(terms) => buffer::try_collected(terms.iter().map(build_term)),
        }
    }
}

#[inline]
pub fn write_term(out: &mut dyn Output, index: usize, term: SignedLimbs<'_>) -> Result<()> {
    out.write(index, Values::one(&term.negative, term.magnitude))
}

/// Writes the first terms, and frees each as it goes.
pub fn write_all<T: Integer>(out: &mut dyn Output, terms: Vec<T>) -> Result<()> {
    (terms.into_iter().enumerate())
        .try_for_each(|(index, term)| write_term(out, index, term.to_int()?.lend()))
}
