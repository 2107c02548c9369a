//! A product with a series that is still being found, a block at a time.

use super::slices::truncated;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::product::{Bound, ResidueSystem, Spectrum};
use crate::transform::{Operand, Shape};

/// Transforms of one shape, in one allocation.
struct Shelf {
    shape: Shape,
    words: usize,
    data: Buffer,
}

impl Shelf {
    fn new(ring: &ResidueSystem, shape: Shape, places: usize) -> Result<Self> {
        let words = ring.primes().len() * ring.primes().stride(shape);
        let data = Buffer::with_rows(places, words)?;
        Ok(Self { shape, words, data })
    }

    fn get(&self, ring: &ResidueSystem, place: usize) -> Spectrum<&[u64]> {
        let data = &self.data[place * self.words..][..self.words];
        Spectrum::within(ring.primes(), self.shape, data)
    }

    fn set<W: Word>(&mut self, ring: &ResidueSystem, place: usize, terms: &[W]) {
        let data = &mut self.data[place * self.words..][..self.words];
        Spectrum::within(ring.primes(), self.shape, data).set(Operand::words(terms));
    }
}

/// Multiplies a known factor by a growing series. Each piece of either is transformed once.
///
/// Window j is blocks j and j + 1 of the factor. The upper half of its cyclic product with block i
/// of the series is free of wrapped terms, and is all that block i adds to block i + j + 1.
pub struct Blocks<'a, W> {
    factor: &'a [W],
    block: usize,
    /// How many windows are not zero, and so how far back a block still matters.
    reach: usize,
    /// How many blocks follow the first.
    later: usize,
    ring: ResidueSystem,
    /// The windows that are used more than once, then the first block, then the latest blocks.
    kept: Shelf,
    sum: Spectrum,
    /// Room for one product, where a sum has several.
    term: Option<Spectrum>,
}

impl<'a, W: Word> Blocks<'a, W> {
    /// For `terms` terms, in more than one block of a power of two. The factor is not empty.
    pub fn new(factor: &'a [W], block: usize, terms: usize, modulus: &Modulus) -> Result<Self> {
        // Each term of the series is in at most one of the products that any term sums.
        let bound = Bound::of_sums(terms, modulus.value() - 1);
        let (ring, shape) = (
            ResidueSystem::new(modulus, bound, 2 * block),
            Shape::cyclic(2 * block),
        );
        let later = terms.div_ceil(block) - 1;
        let reach = later.min(factor.len().div_ceil(block));
        let sum = Spectrum::allocate(ring.primes(), shape)?;
        Ok(Self {
            factor: truncated(factor, terms),
            block,
            reach,
            later,
            kept: Shelf::new(&ring, shape, 2 * reach.min(later - 1) + 1)?,
            term: (reach > 1).then(|| sum.allocate_alike()).transpose()?,
            sum,
            ring,
        })
    }

    /// Where a block of the series is kept. Later blocks take the places of those out of reach.
    fn place_of(&self, index: usize) -> usize {
        let windows = self.reach.min(self.later - 1);
        windows
            + index
                .checked_sub(1)
                .map_or(0, |index| 1 + index % self.reach)
    }

    /// Prepares up to a block of terms for [`multiply`](Self::multiply).
    pub fn transform(&self, terms: &[W]) -> Result<Spectrum> {
        self.ring.transform(self.sum.shape(), terms)
    }

    /// Multiplies up to a block of terms by `other`, and keeps as many. The default is the first
    /// block that [`carry`](Self::carry) was given.
    pub fn multiply(&mut self, terms: &mut [W], other: Option<&Spectrum>) {
        let (operand, first) = (Operand::words(terms), self.place_of(0));
        let product = match other {
            Some(other) => self.sum.convolve_with(operand, other),
            None => self
                .sum
                .convolve_with(operand, &self.kept.get(&self.ring, first)),
        };
        self.ring.store(product, 0, terms);
    }

    /// Fills `out` with the terms of `known·factor` that follow `known`, which is one block longer
    /// at each call.
    pub fn carry(&mut self, known: &[W], out: &mut [W]) {
        let (ring, start) = (&self.ring, known.len() - self.block);
        let latest = start / self.block;
        self.kept.set(ring, self.place_of(latest), &known[start..]);

        // The farthest window that is in use starts the sum. It is new while the factor lasts.
        let farthest = latest.min(self.reach - 1);
        let window = truncated(&self.factor[farthest * self.block..], 2 * self.block);
        let is_used_once = farthest == self.later - 1;
        if farthest == latest && !is_used_once {
            self.kept.set(ring, farthest, window);
        }
        let oldest = self.kept.get(ring, self.place_of(latest - farthest));
        if is_used_once && farthest == 0 {
            let product = self.sum.convolve_with(Operand::words(window), &oldest);
            return ring.store(product, self.block, out);
        } else if is_used_once {
            self.sum.set(Operand::words(window));
            self.sum.multiply(&oldest);
        } else {
            self.sum
                .set_product(&self.kept.get(ring, farthest), &oldest);
        }
        for nearer in 0..farthest {
            let block = self.kept.get(ring, self.place_of(latest - nearer));
            if let Some(term) = &mut self.term {
                term.set_product(&self.kept.get(ring, nearer), &block);
                self.sum.add(term);
            }
        }
        ring.store(self.sum.finish(), self.block, out);
    }
}
