//! Products of the gaps between points, in machine words where the points allow.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::bigint::{self, accumulator::Accumulator};
use crate::buffer;
use crate::error::Result;
use crate::product::Footprint;

/// Distinct points.
pub struct Points<'a> {
    pub xs: &'a [BigInt],
    /// The same points, if they and all their gaps fit.
    words: Option<Vec<i64>>,
}

impl<'a> Points<'a> {
    pub fn new(xs: &'a [BigInt]) -> Result<Self> {
        let words = xs.iter().map(|x| x.to_i64().unwrap_or(0));
        let fit = xs.iter().all(|x| x.bits() <= 62);
        let words = fit.then(|| buffer::collected(words)).transpose()?;
        Ok(Self { xs, words })
    }

    /// Multiplies `value` by `xs[i] − xs[k]`.
    #[inline]
    pub fn scale_by_gap(&self, value: &mut Accumulator, i: usize, k: usize) -> Result<()> {
        match &self.words {
            Some(words) => value.scale(words[i] - words[k]),
            None => value.multiply(Accumulator::new(&self.gap(i, k)?)?.get()),
        }
    }

    fn gap(&self, i: usize, k: usize) -> Result<BigInt> {
        let (x, y) = (&self.xs[i], &self.xs[k]);
        buffer::check_headroom(x.heap_bytes() + y.heap_bytes())?;
        Ok(x - y)
    }

    /// `Π (xs[i] − xs[k])` over the other points among the first `count`.
    pub fn slope(&self, i: usize, count: usize) -> Result<BigInt> {
        let others = (0..count).filter(|&k| k != i);
        let Some(words) = &self.words else {
            return bigint::try_product(&buffer::try_collected(others.map(|k| self.gap(i, k)))?);
        };
        let (mut factors, mut word) = (Vec::new(), 1i64);
        for gap in others.map(|k| words[i] - words[k]) {
            word = match word.checked_mul(gap) {
                Some(product) => product,
                None => buffer::push(&mut factors, BigInt::from(word)).map(|()| gap)?,
            };
        }
        Ok(bigint::try_product(&factors)? * word)
    }
}
