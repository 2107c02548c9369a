//! Blockwise semi-relaxed products: a known factor times a series that is still being found.
//!
//! See van der Hoeven, "Relax, but don't be too lazy" (2002), and Harvey, "Faster algorithms for
//! the square root and reciprocal of power series" (2011).

use super::slices::truncated;
use super::transformer::Transformer;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::{Modulus, Sum, Word};
use crate::product::{Spectrum, convolve_mod, cyclic_len};
use crate::transform::{MIN_CYCLIC_LEN, Shape};
use crate::tuning::modular_polynomials::{
    LEVEL_NS, SCHOOLBOOK_NS, SPARED_LEVELS, SPECTRUM_PRODUCT_NS, START_NS, TERMWISE_STEP,
    Transforms, thresholds,
};

/// The shortest block: two fill the shortest transform that wraps.
const MIN_BLOCK: usize = MIN_CYCLIC_LEN / 2;

/// How a series is found: its first `terms` terms in several blocks, and the rest one by one.
#[derive(Clone, Copy, Debug)]
pub struct Blocking {
    pub block: usize,
    pub terms: usize,
}

impl Blocking {
    /// The cheapest blocks for `terms` terms of a series that a factor of `factor_len` terms drives.
    /// None while a term sums at most `termwise` products on average.
    ///
    /// Short blocks waste little past the last term, but each meets every earlier one in a product.
    pub fn choose(
        terms: usize,
        factor_len: usize,
        termwise: usize,
        work: Transforms,
    ) -> Option<Self> {
        if factor_len.min(terms / 2) <= termwise {
            return None;
        }
        let cost = |choice: Self| {
            let block = choice.block;
            let later = (choice.terms.div_ceil(block) - 1) as f64;
            let windows = later.min(factor_len.div_ceil(block) as f64);
            let products = windows * (later - (windows - 1.0) / 2.0);
            let transforms = work.first + work.later * later - (later - windows);
            let levels = transforms * (f64::from(block.ilog2()) - SPARED_LEVELS);
            2.0 * block as f64 * (levels * LEVEL_NS + products * SPECTRUM_PRODUCT_NS)
                + (transforms + products) * START_NS
                + (terms - choice.terms) as f64 * factor_len.min(terms) as f64 * SCHOOLBOOK_NS
        };
        let blocks = std::iter::successors(Some(MIN_BLOCK), |block| Some(2 * block));
        let choices = blocks.take_while(|&block| block < terms).flat_map(|block| {
            let has_short_tail = terms % block <= TERMWISE_STEP && terms >= 2 * block;
            let tail = if has_short_tail { terms % block } else { 0 };
            [terms, terms - tail].map(|terms| Self { block, terms })
        });
        let costs = choices.map(|choice| (cost(choice), choice));
        Some(costs.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }
}

/// Finds the terms of `series` from `known` on, one by one: term k is `solve` of k and of
/// `Σ factor[j]·series[k − j]` over j from 1 up.
///
/// Where those sums are long, a middle product gives the earlier terms' share to a step of them.
pub fn relax<W: Word>(
    factor: &[W],
    series: &mut [W],
    known: usize,
    modulus: &Modulus,
    solve: impl Fn(usize, u64, Sum) -> u64,
) -> Result<()> {
    let has_steps = factor.len().min(series.len() / 2) > thresholds(modulus).scalar_sum;
    let mut carried = [W::default(); TERMWISE_STEP];
    for start in (known..series.len()).step_by(TERMWISE_STEP) {
        let carried = &mut carried[..TERMWISE_STEP.min(series.len() - start)];
        let first = if has_steps { start } else { 0 };
        if first > 0 {
            convolve_mod(&series[..start], factor, modulus, start, carried)?;
        }
        for (k, &carry) in (start..).zip(&*carried) {
            let sum = Sum::new(carry.into()).plus_product_term(&factor[1..], &series[first..k]);
            series[k] = W::truncate(solve(k, series[k].into(), sum));
        }
    }
    Ok(())
}

/// Spectra of one shape, in one allocation.
struct Spectra {
    shape: Shape,
    words: usize,
    data: Buffer,
}

impl Spectra {
    fn new(transformer: &Transformer, shape: Shape, count: usize) -> Result<Self> {
        let primes = transformer.primes();
        let words = primes.len() * primes.stride(shape);
        let data = Buffer::with_rows(count, words)?;
        Ok(Self { shape, words, data })
    }

    fn get(&self, transformer: &Transformer, index: usize) -> Spectrum<&[u64]> {
        let data = &self.data[index * self.words..][..self.words];
        Spectrum::within(transformer.primes(), self.shape, data)
    }

    fn set<W: Word>(&mut self, transformer: &Transformer, index: usize, terms: &[W]) {
        let data = &mut self.data[index * self.words..][..self.words];
        Spectrum::within(transformer.primes(), self.shape, data).set(transformer.operand(terms));
    }
}

/// Multiplies a known factor by a growing series. Each piece of either is transformed once.
///
/// Window j is blocks j and j + 1 of the factor. Its middle product with block i of the series is
/// all that block i adds to block i + j + 1.
pub struct Blocks<'a, W> {
    factor: &'a [W],
    block: usize,
    /// How many windows are not zero, and so how far back a block still matters.
    reach: usize,
    /// How many blocks follow the first.
    later: usize,
    transformer: Transformer,
    /// The windows that are used more than once, then the first block, then the latest blocks.
    kept: Spectra,
    sum: Spectrum,
}

impl<'a, W: Word> Blocks<'a, W> {
    /// The factor is not empty.
    pub fn new(factor: &'a [W], blocking: Blocking, modulus: &Modulus) -> Result<Self> {
        let Blocking { block, terms } = blocking;
        let len = cyclic_len([2 * block, block], block..2 * block);
        // Each term of the series is in at most one of the products that any term sums.
        let (transformer, shape) = (Transformer::new(modulus, terms, len), Shape::cyclic(len));
        let later = terms.div_ceil(block) - 1;
        let reach = later.min(factor.len().div_ceil(block));
        Ok(Self {
            factor: truncated(factor, terms),
            block,
            reach,
            later,
            kept: Spectra::new(&transformer, shape, 2 * reach.min(later - 1) + 1)?,
            sum: Spectrum::allocate(transformer.primes(), shape)?,
            transformer,
        })
    }

    /// Where a block of the series is kept. Later blocks take the places of those out of reach.
    fn place_of(&self, index: usize) -> usize {
        let windows = self.reach.min(self.later - 1);
        match index {
            0 => windows,
            _ => windows + 1 + (index - 1) % self.reach,
        }
    }

    /// Prepares up to a block of terms for [`multiply`](Self::multiply).
    pub fn transform(&self, terms: &[W]) -> Result<Spectrum> {
        let primes = self.transformer.primes();
        Spectrum::new(primes, self.sum.shape(), self.transformer.operand(terms))
    }

    /// Multiplies up to a block of terms by `other`, and keeps as many. The default is the first
    /// block that [`carry`](Self::carry) was given.
    pub fn multiply(&mut self, terms: &mut [W], other: Option<&Spectrum>) {
        let (transformer, first) = (&self.transformer, self.place_of(0));
        let operand = transformer.operand(terms);
        let product = match other {
            Some(other) => self.sum.convolve_with(operand, other),
            None => self
                .sum
                .convolve_with(operand, &self.kept.get(transformer, first)),
        };
        transformer.store(product, 0, terms);
    }

    /// Fills `out` with the terms of `known·factor` that follow `known`, which is one block longer
    /// at each call.
    pub fn carry(&mut self, known: &[W], out: &mut [W]) {
        let (transformer, start) = (&self.transformer, known.len() - self.block);
        let latest = start / self.block;
        self.kept
            .set(transformer, self.place_of(latest), &known[start..]);

        // The farthest window that is in use starts the sum. It is new while the factor lasts.
        let farthest = latest.min(self.reach - 1);
        let window = truncated(&self.factor[farthest * self.block..], 2 * self.block);
        let is_used_once = farthest == self.later - 1;
        if farthest == latest && !is_used_once {
            self.kept.set(transformer, farthest, window);
        }
        let oldest = self.kept.get(transformer, self.place_of(latest - farthest));
        if is_used_once && farthest == 0 {
            let product = self.sum.convolve_with(transformer.operand(window), &oldest);
            return transformer.store(product, self.block, out);
        } else if is_used_once {
            self.sum.set(transformer.operand(window));
            self.sum.multiply(&oldest);
        } else {
            let window = self.kept.get(transformer, farthest);
            self.sum.set_product(&window, &oldest);
        }
        for nearer in 0..farthest {
            let block = self.kept.get(transformer, self.place_of(latest - nearer));
            self.sum
                .add_product(&self.kept.get(transformer, nearer), &block);
        }
        transformer.store(self.sum.finish(), self.block, out);
    }
}
