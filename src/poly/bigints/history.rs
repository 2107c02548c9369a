//! The latest terms of a recurrence, while they are a few words.
//!
//! They are held as digits of `i64` in base 2^64. So a product by a word is one instruction for each
//! digit, whatever the signs.

use crate::buffer;
use crate::error::Result;
use crate::int::SignedLimbs;
use crate::limbs::arithmetic::bit_len;

/// A limb with a sign, or zero. Signs are random, so nothing branches on them.
#[inline(always)]
pub fn signed(negative: bool, limb: Option<u64>) -> i128 {
    let mask = -i128::from(negative);
    (i128::from(limb.unwrap_or(0)) ^ mask) - mask
}

pub struct History {
    /// Runs of `stride` places. Each has the next two digits of every term.
    pairs: Vec<[i64; 2]>,
    stride: usize,
    /// The places that are filled in each run, and how many of the last ones matter.
    count: usize,
    reach: usize,
    /// The most digits in any term so far. Past `most`, they are not all held.
    width: usize,
    most: usize,
}

impl History {
    /// For up to `terms` terms.
    pub fn new(reach: usize, terms: usize, most: usize) -> Result<Self> {
        let stride = terms.min(2 * reach + 64);
        Ok(Self {
            pairs: buffer::filled(stride, [0; 2])?,
            stride,
            count: 0,
            reach,
            width: 1,
            most,
        })
    }

    /// How many terms there have been, or at least the reach.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn most(&self) -> usize {
        self.most
    }

    /// The place of one more term.
    #[inline(always)]
    fn advance(&mut self) -> usize {
        if self.count == self.stride {
            let runs = self.pairs.chunks_exact_mut(self.stride);
            runs.for_each(|run| run.copy_within(self.count - self.reach.., 0));
            self.count = self.reach;
        }
        self.count += 1;
        self.count - 1
    }

    /// The width is at most 2, and the term is under 2^126 in size.
    #[inline(always)]
    pub fn push_short(&mut self, term: i128) {
        let (place, low) = (self.advance(), term as i64);
        let high = ((term - i128::from(low)) >> 64) as i64;
        self.pairs[place] = [low, high];
        self.width = self.width.max(1 + usize::from(high != 0));
    }

    #[inline(always)]
    pub fn push(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        // With two bits to spare, the top digit holds the sign and the carry from below.
        self.width = self
            .width
            .max((bit_len(term.magnitude) as usize + 2).div_ceil(64));
        let runs = self.width.min(self.most).div_ceil(2);
        let missing = runs * self.stride - self.pairs.len();
        if missing > 0 {
            buffer::extend(&mut self.pairs, (0..missing).map(|_| [0; 2]))?;
        }
        let (place, mut carry, mut limbs) = (self.advance(), 0, term.magnitude.iter().copied());
        for run in 0..runs {
            for digit in &mut self.pairs[run * self.stride + place] {
                carry += signed(term.negative, limbs.next());
                *digit = carry as i64;
                carry = (carry - i128::from(*digit)) >> 64;
            }
        }
        Ok(())
    }

    /// `Σ weight·y[k − degree]`, if it fits. The width is at most 2.
    #[inline(always)]
    pub fn dot(&self, taps: &[(usize, i64)]) -> Option<i128> {
        if self.width > 1 {
            let [low, high] = self.dots(0, taps);
            return low.checked_add(i128::from(i64::try_from(high).ok()?) << 64);
        }
        Some(fold(
            &self.pairs[..self.count],
            taps,
            0,
            |sum, weight, [word, _]| sum + weight * i128::from(word),
        ))
    }

    /// The same for each digit of this pair, at any width. The weights add up to under 2^63 in size,
    /// so each sum is under 2^126.
    #[inline(always)]
    pub fn dots(&self, pair: usize, taps: &[(usize, i64)]) -> [i128; 2] {
        if 2 * pair >= self.width {
            return [0; 2];
        }
        let run = &self.pairs[pair * self.stride..][..self.count];
        fold(run, taps, [0; 2], |[low, high], weight, [x, y]| {
            [low + weight * i128::from(x), high + weight * i128::from(y)]
        })
    }
}

/// Visits each weight with the digits of the term that it meets.
#[inline(always)]
fn fold<S>(
    run: &[[i64; 2]],
    taps: &[(usize, i64)],
    start: S,
    add: impl Fn(S, i128, [i64; 2]) -> S,
) -> S {
    if taps.last().is_some_and(|last| last.0 == taps.len()) {
        // No degree is missing, so none need be read.
        let pairs = taps.iter().zip(run.iter().rev());
        return pairs.fold(start, |sum, (tap, &digits)| add(sum, tap.1.into(), digits));
    }
    (taps.iter()).fold(start, |sum, tap| {
        add(sum, tap.1.into(), run[run.len() - tap.0])
    })
}
