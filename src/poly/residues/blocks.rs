//! A product with a series that is still being found, a block at a time.

use super::termwise::truncated;
use crate::crt::{Bound, Ring, Spectrum};
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::transform::{Operand, Shape};

/// Multiplies a known factor by a growing series. Each piece of either is transformed once.
///
/// Window j is blocks j and j + 1 of the factor. The upper half of its cyclic product with block i
/// of the series is free of wrapped terms, and is all that block i adds to block i + j + 1.
pub struct Blocks<'a, W> {
    factor: &'a [W],
    block: usize,
    ring: Ring,
    windows: Vec<Spectrum>,
    /// The first block, and then the latest ones that the factor still reaches, oldest first.
    found: Vec<Spectrum>,
    sum: Spectrum,
}

impl<'a, W: Word> Blocks<'a, W> {
    /// For up to `terms` terms, in blocks of a power of two. The factor is not empty.
    pub fn new(factor: &'a [W], block: usize, terms: usize, modulus: &Modulus) -> Result<Self> {
        // Each term of the series is in at most one of the products that any term sums.
        let ring = Ring::new(
            modulus,
            Bound::of_sums(terms, modulus.value() - 1),
            2 * block,
        );
        Ok(Self {
            factor: truncated(factor, terms),
            block,
            windows: Vec::new(),
            sum: Spectrum::room(ring.primes(), Shape::new(2 * block))?,
            found: Vec::new(),
            ring,
        })
    }

    /// Prepares up to a block of terms for [`multiply`](Self::multiply).
    pub fn transform(&self, terms: &[W]) -> Result<Spectrum> {
        self.ring.transform(self.sum.shape(), terms)
    }

    /// Multiplies up to a block of terms by `other`, and keeps as many. The default is the first
    /// block that [`carry`](Self::carry) was given.
    pub fn multiply(&mut self, terms: &mut [W], other: Option<&Spectrum>) {
        let other = other.unwrap_or_else(|| &self.found[0]);
        let product = self.sum.convolve_with(Operand::words(terms), other);
        self.ring.store(product, 0, terms);
    }

    /// Fills `out` with the terms of `known·factor` that follow `known`, which is one block longer
    /// at each call.
    pub fn carry(&mut self, known: &[W], out: &mut [W]) -> Result<()> {
        let block = self.block;
        let start = known.len() - block;
        if start < self.factor.len() {
            let window = truncated(&self.factor[start..], 2 * block);
            self.windows.push(self.transform(window)?);
        }
        if self.found.len() > self.windows.len() {
            self.found.remove(1);
        }
        self.found.push(self.transform(&known[start..])?);

        let mut pairs = self.windows.iter().zip(self.found.iter().rev());
        if let Some((window, latest)) = pairs.next() {
            self.sum.set_product(window, latest);
        }
        let mut term = self.sum.room_alike()?;
        for (window, earlier) in pairs {
            term.set_product(window, earlier);
            self.sum.add(&term);
        }
        self.ring.store(self.sum.finish(), block, out);
        Ok(())
    }
}
