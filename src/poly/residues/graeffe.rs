//! Graeffe's step: `1/q(x) = q(−x)/v(x²)`, where `v(x²) = q(x)·q(−x)`. It halves the degrees that
//! are wanted of `1/q`, and works on the even and the odd terms apart, at half the length.

use std::ops::Range;

use super::product::product_terms;
use super::termwise;
use crate::buffer;
use crate::error::Result;
use crate::modular::Modulus;
use crate::product::convolve_mod;

/// `q(−x)`, as `even(x²) + x·odd(x²)`.
pub struct Mirror {
    pub even: Vec<u64>,
    odd: Vec<u64>,
}

impl Mirror {
    pub fn new(q: &[u64], modulus: &Modulus) -> Result<Self> {
        let half = |first| buffer::collected(q.iter().skip(first).step_by(2).copied());
        let (even, mut odd) = (half(0)?, half(1)?);
        termwise::negate(&mut odd, modulus);
        Ok(Self { even, odd })
    }

    /// Fills `out`, which is not empty, with the first terms of `v = even² − x·odd²`.
    pub fn graeffe(&self, out: &mut [u64], modulus: &Modulus) -> Result<()> {
        convolve_mod(&self.even, &self.even, modulus, 0, out)?;
        let square = product_terms(&self.odd, &self.odd, 0..out.len() - 1, modulus)?;
        termwise::subtract(&mut out[1..], &square, modulus);
        Ok(())
    }

    /// The even and the odd terms of `q(−x)·w(x²)`: those that are `wanted` of each.
    pub fn times(
        &self,
        w: &[u64],
        wanted: Range<usize>,
        modulus: &Modulus,
    ) -> Result<[Vec<u64>; 2]> {
        let part = |half| product_terms(half, w, wanted.clone(), modulus);
        Ok([part(&self.even)?, part(&self.odd)?])
    }
}

/// Fills `out` with terms of the two lists in turn, as far as all go.
pub fn interleave(even: &[u64], odd: &[u64], out: &mut [u64]) {
    for (pair, (&x, &y)) in out.as_chunks_mut().0.iter_mut().zip(even.iter().zip(odd)) {
        *pair = [x, y];
    }
}
