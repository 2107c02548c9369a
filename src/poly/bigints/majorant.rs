//! Bounds on the terms of a series, before it is computed.
//!
//! Let F have the sizes of the terms of f. No term of `f(g)` or `f^e` is larger than that of `F(G)`
//! or `F^e`, and term k of such a series H is at most `H(r)/r^k` for every r > 0.
//!
//! Radii and values are held as their binary logarithms.

use num_bigint::BigInt;

use super::terms::{Term, low, nonzero};
use crate::bigint::integer::word;
use crate::buffer;
use crate::error::Result;
use crate::tuning::integer_polynomials::LEAST_ROOM;

/// The degree and the size of each term that is not zero. There are some.
pub struct Majorant {
    terms: Vec<[f64; 2]>,
    largest: f64,
}

impl Majorant {
    pub fn of<T: Term>(f: &[T]) -> Result<Self> {
        let size = |term: &T| match word(term) {
            Some(word) => (word as f64).log2(),
            None => term.bit_len() as f64,
        };
        let terms = buffer::try_collected(nonzero(f).map(|(k, term)| Ok([k as f64, size(term)])))?;
        let largest = terms.iter().fold(0.0, |most, term| term[1].max(most));
        Ok(Self { terms, largest })
    }

    /// Its value, but for rounding.
    pub fn near(&self, radius: f64) -> f64 {
        let parts = self
            .terms
            .iter()
            .map(|[degree, size]| size + degree * radius);
        let top = parts.clone().fold(f64::NEG_INFINITY, f64::max);
        let share = |part: f64| {
            if part - top > -60.0 {
                (part - top).exp2()
            } else {
                0.0
            }
        };
        top + parts.map(share).sum::<f64>().log2()
    }

    /// At least its value. Each step of [`near`](Self::near) is off by under 2^−50 of the scale
    /// below, in any rounding mode, and the margin is a thousand times that.
    pub fn above(&self, radius: f64) -> f64 {
        let degree = self.terms.last().map_or(0.0, |last| last[0]);
        let scale = self.largest + degree * (radius.abs() + 1.0) + 64.0;
        self.near(radius) + scale / (1u64 << 40) as f64
    }
}

/// A bound on each term of a series, from its majorant's value at one radius.
#[derive(Clone, Copy)]
pub struct Growth {
    value: f64,
    radius: f64,
}

impl Growth {
    /// Every radius gives a bound. This seeks the one that is best for the last of `terms` terms.
    pub fn of(terms: usize, value: impl Fn(f64) -> f64) -> Self {
        let at = |place: f64| {
            let radius = -place.exp2();
            let value = value(radius);
            Self { value, radius }
        };
        // The bound is convex in the radius, so a golden section finds its least. The best
        // place so far is that share of the way from `near` to `far`.
        const SECTION: f64 = 0.618_033_988_749_895;
        let (last, count) = (terms - 1, terms as f64);
        let (mut near, mut far) = (-count.log2(), (2.0 * value(0.0).abs() / count + 1.0).log2());
        let mut best = at(near + SECTION * (far - near));
        while (far - near).abs() > 0.1 {
            let place = far - SECTION * (far - near);
            let other = at(place);
            if other.bits(last) < best.bits(last) {
                (far, best) = (near + SECTION * (far - near), other);
            } else {
                (near, far) = (far, place);
            }
        }
        best
    }

    /// The term of this degree is under 2 to this power in size. It never falls as degrees rise.
    pub fn bits(&self, degree: usize) -> f64 {
        let rise = -self.radius * degree as f64;
        // The margin covers the rounding of this line.
        (self.value + rise + (self.value.abs() + rise) / (1u64 << 40) as f64 + 0.01).max(0.0)
    }
}

/// About the bits of the middle term of `(Π factors)^exponent` modulo `x^terms`, whose factors each
/// have a constant term. The `crude` bound stands where the result is too small to repay a search.
pub fn middle_bits(factors: &[&[BigInt]], exponent: f64, terms: usize, crude: f64) -> Result<f64> {
    if crude * (terms as f64) < LEAST_ROOM as f64 {
        return Ok(crude);
    }
    // Later terms do not reach it, however large they are.
    let half = terms / 2 + 1;
    let majorants = buffer::try_collected(factors.iter().map(|f| Majorant::of(low(f, half))))?;
    let value = |radius| exponent * majorants.iter().map(|f| f.near(radius)).sum::<f64>();
    Ok(Growth::of(half, value).bits(half - 1).min(crude))
}
