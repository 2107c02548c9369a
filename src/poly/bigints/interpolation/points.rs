//! Products of the gaps between points, in machine words where the points allow.

use num_traits::ToPrimitive;

use crate::error::Result;
use crate::int::Int;
use crate::{bigint, buffer};

/// Distinct points.
pub struct Points<'a> {
    pub xs: &'a [Int],
    /// The same points, if they and all their gaps fit.
    words: Option<Vec<i64>>,
}

impl<'a> Points<'a> {
    pub fn new(xs: &'a [Int]) -> Result<Self> {
        let words = xs.iter().map(|x| x.to_i64().unwrap_or(0));
        let fit = xs.iter().all(|x| x.bits() <= 62);
        let words = fit.then(|| buffer::collected(words)).transpose()?;
        Ok(Self { xs, words })
    }

    /// Multiplies `value` by `xs[i] − xs[k]`.
    #[inline]
    pub fn scale_by_gap(&self, value: &mut Int, i: usize, k: usize) -> Result<()> {
        match &self.words {
            Some(words) => value.multiply(&(words[i] - words[k]).into()),
            None => value.multiply(&self.gap(i, k)?),
        }
    }

    fn gap(&self, i: usize, k: usize) -> Result<Int> {
        self.xs[i].sum(&self.xs[k], true)
    }

    /// `Π (xs[i] − xs[k])` over the other points among the first `count`.
    pub fn slope(&self, i: usize, count: usize) -> Result<Int> {
        let others = (0..count).filter(|&k| k != i);
        let Some(words) = &self.words else {
            return bigint::try_product(&buffer::try_collected(others.map(|k| self.gap(i, k)))?);
        };
        let (mut factors, mut word) = (Vec::new(), 1i64);
        for gap in others.map(|k| words[i] - words[k]) {
            word = match word.checked_mul(gap) {
                Some(product) => product,
                None => buffer::push(&mut factors, Int::from(word)).map(|()| gap)?,
            };
        }
        bigint::try_product(&factors)?.try_mul(&word.into())
    }
}
