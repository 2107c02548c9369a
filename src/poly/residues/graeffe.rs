//! Graeffe's step: `1/q(x) = q(−x)/v(x²)`, where `v(x²) = q(x)·q(−x)`. It halves the degrees that
//! are wanted of `1/q`, and works on the even and the odd terms apart, at half the length.

use super::product::product_terms;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};
use crate::product::{Request, Reuse};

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

    /// The step on `w/q`, with each part transformed once. Fills two lists of one length with the
    /// first terms of `q(−x)·w(x)` that have this `parity`, and with those of v.
    pub fn step(&self, w: &[u64], parity: usize, outs: [&mut [u64]; 2]) -> Result<()> {
        let Self { ring, even, odd } = self;
        let (len, wanted) = (ring.len(even), 0..ring.len(outs[0]));
        let plan = ring.plan(&Request::part(len, len, wanted).reusing(Reuse::Any, 2));
        let transform = |f: &[u64]| ring.transformed(&plan, f);
        // `−x·odd`. The last term of `odd` is zero.
        let mut raised = ring.zeros(len)?;
        ring.sub_terms(ring.split(&mut raised, 1).1, odd);
        let [even, odd, raised] = [transform(even)?, transform(odd)?, transform(&raised)?];
        let (same, mut other) = (
            ring.every(ring.high(w, parity), 2)?,
            ring.every(ring.high(w, 1 - parity), 2)?,
        );
        if parity == 0 {
            ring.negate(&mut other);
        }
        let (same, other, mut sum) = (transform(&same)?, transform(&other)?, plan.spectra(1)?);
        let of_numerator = [[&even, &same], [[&raised, &odd][parity], &other]];
        for (products, out) in [of_numerator, [[&even, &even], [&odd, &raised]]]
            .into_iter()
            .zip(outs)
        {
            for (index, [a, b]) in products.into_iter().enumerate() {
                plan.multiply(&mut sum, [a, b], index > 0);
            }
            ring.store(&plan, plan.finish(&mut sum, None), 0, out);
        }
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
