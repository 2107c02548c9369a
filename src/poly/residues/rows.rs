//! A list of polynomials that is kept for its linear combinations.

use crate::buffer::Buffer;
use crate::error::Result;
use crate::parallel;
use crate::poly::ring::{Lists, Ring, STRIP};

/// A matrix, in strips of [`STRIP`] columns. So each strip serves many combinations from the cache.
pub struct Rows {
    strips: Buffer,
    count: usize,
    /// The terms in a row.
    len: usize,
}

impl Rows {
    /// For at least one row. Each has no meaning until it is set.
    pub fn new(ring: &impl Ring, count: usize, len: usize) -> Result<Self> {
        let row = len.next_multiple_of(STRIP).saturating_mul(ring.width());
        let strips = Buffer::with_rows(count, row)?;
        Ok(Self { strips, count, len })
    }

    /// Sets a row to `shift` zeros, the terms, and more zeros.
    pub fn set(&mut self, ring: &impl Ring, index: usize, shift: usize, mut terms: &[u64]) {
        let (limbs, mut zeros) = (STRIP * ring.width(), shift * ring.width());
        for strip in self.strips.chunks_exact_mut(self.count * limbs) {
            let place = &mut strip[index * limbs..][..limbs];
            let start = zeros.min(limbs);
            let (own, later) = terms.split_at(terms.len().min(limbs - start));
            if own.len() < limbs {
                place.fill(0);
            }
            place[start..][..own.len()].copy_from_slice(own);
            (zeros, terms) = (zeros - start, later);
        }
    }

    /// Adds to `out` the first rows times their `weights`, as far as it goes.
    pub fn add_combination(&self, ring: &impl Ring, weights: &[u64], out: &mut [u64]) {
        let limbs = STRIP * ring.width();
        for (strip, out) in self
            .strips
            .chunks(self.count * limbs)
            .zip(out.chunks_mut(limbs))
        {
            ring.add_combination(weights, strip, out);
        }
    }

    /// A combination for each run of as many weights as there are rows, one after another.
    pub fn combinations(&self, ring: &impl Ring, weights: &[u64]) -> Result<Vec<u64>> {
        let count = ring.len(weights).div_ceil(self.count);
        let mut out = ring.zeros(count.saturating_mul(self.len))?;
        self.add_combinations(ring, weights, &mut out);
        Ok(out)
    }

    fn add_combinations(&self, ring: &impl Ring, weights: &[u64], out: &mut [u64]) {
        let [run, row, limbs] = [self.count, self.len, STRIP].map(|terms| terms * ring.width());
        let (half, bytes) = (out.len() / row / 2, weights.len().saturating_mul(row) / 4);
        if half >= STRIP / 4 && parallel::pays(bytes) {
            let (weights, (low, high)) =
                (weights.split_at(half * run), out.split_at_mut(half * row));
            let first = || self.add_combinations(ring, weights.0, low);
            return parallel::join(bytes, first, || {
                self.add_combinations(ring, weights.1, high)
            })
            .0;
        }
        for (start, strip) in (0..row)
            .step_by(limbs)
            .zip(self.strips.chunks(self.count * limbs))
        {
            for (weights, out) in weights.chunks(run).zip(out.chunks_mut(row)) {
                ring.add_combination(weights, strip, &mut out[start..row.min(start + limbs)]);
            }
        }
    }
}
