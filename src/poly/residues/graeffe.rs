//! Graeffe's step: `1/q(x) = q(−x)/v(x²)`, where `v(x²) = q(x)·q(−x)`. It halves the degrees that
//! are wanted of `1/q`, and works on the even and the odd terms apart, at half the length.

use super::product::product_terms;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// `q(−x)`, as `even(x²) + x·odd(x²)`.
pub struct Mirror<'a, R> {
    ring: &'a R,
    pub even: Vec<u64>,
    odd: Vec<u64>,
}

impl<'a, R: Ring> Mirror<'a, R> {
    pub fn new(ring: &'a R, q: &[u64]) -> Result<Self> {
        let (even, mut odd) = (ring.every(q, 2)?, ring.every(ring.high(q, 1), 2)?);
        ring.negate(&mut odd);
        Ok(Self { ring, even, odd })
    }

    /// Fills `out`, which is not empty, with the first terms of `v = even² − x·odd²`.
    pub fn graeffe(&self, out: &mut [u64]) -> Result<()> {
        let Self { ring, even, odd } = self;
        ring.convolve(even, even, 0, out)?;
        let square = product_terms(*ring, odd, odd, 0..ring.len(out) - 1)?;
        ring.sub_terms(ring.split(out, 1).1, &square);
        Ok(())
    }

    /// Fills `out`, which is not empty, with the first terms of `q(−x)·w(x)` that have this `parity`.
    pub fn half_of_product(&self, w: &[u64], parity: usize, out: &mut [u64]) -> Result<()> {
        let Self { ring, even, odd } = self;
        let half = |parity: usize| ring.every(ring.high(w, parity), 2);
        ring.convolve(even, ring.trimmed(&half(parity)?), 0, out)?;
        let out = ring.split(out, 1 - parity).1;
        let other = product_terms(
            *ring,
            odd,
            ring.trimmed(&half(1 - parity)?),
            0..ring.len(out),
        )?;
        ring.add_terms(out, &other);
        Ok(())
    }

    /// Fills two lists with the even and the odd terms of `q(−x)·w(x²)`, from `start` of each on.
    pub fn times(&self, w: &[u64], start: usize, [even, odd]: [&mut [u64]; 2]) -> Result<()> {
        self.ring.convolve(&self.even, w, start, even)?;
        self.ring.convolve(&self.odd, w, start, odd)
    }
}

/// The terms of two lists of one length, in turn. They are not empty.
pub fn interleaved(ring: &impl Ring, [even, odd]: &[Vec<u64>; 2]) -> Result<Vec<u64>> {
    let mut terms = ring.zeros(2 * ring.len(even))?;
    ring.restride(even, 1, &mut terms, 2);
    ring.restride(odd, 1, ring.split(&mut terms, 1).1, 2);
    Ok(terms)
}
