//! Blockwise semi-relaxed products: a known factor times a series that is still being found.
//!
//! See van der Hoeven, "Relax, but don't be too lazy" (2002), and Harvey, "Faster algorithms for
//! the square root and reciprocal of power series" (2011).

use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::Word;
use crate::parallel::paced;
use crate::poly::ring::{Arithmetic, Lists};
use crate::product::{Plan, Request, Reuse, Wrap};
use crate::transform::MIN_CYCLIC_LEN;
use crate::tuning::modular_polynomials::{
    LEAST_BLOCKWISE_NS, TERMWISE_STEP, Transforms, steps_to_whole,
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
    /// None where [`relax`] alone costs less.
    ///
    /// Short blocks waste little past the last term, but each meets every earlier one in a product.
    pub fn choose<L: Word>(
        ring: &impl Arithmetic<L>,
        [terms, factor_len]: [usize; 2],
        work: Transforms,
    ) -> Option<Self> {
        if terms <= MIN_BLOCK || factor_len < MIN_BLOCK / 2 {
            return None;
        }
        let termwise = relax_cost(ring, terms, factor_len);
        if termwise < LEAST_BLOCKWISE_NS {
            return None;
        }
        let prices = ring.prices(&Request::whole(terms, factor_len.min(terms)));
        // The last terms take up to twice the mean.
        let one_by_one = 2.0 * termwise / terms as f64;
        // Of the transforms for each block, about half go back to terms.
        let transfers = prices.planning() + prices.rebuilding(terms) * work.later / 2.0;
        let mut best = (termwise / steps_to_whole() - transfers, None);
        let blocks = std::iter::successors(Some(MIN_BLOCK), |block| Some(2 * block));
        for block in blocks.take_while(|&block| block < terms) {
            let has_short_tail = terms % block <= TERMWISE_STEP && terms >= 2 * block;
            for tail in [0, if has_short_tail { terms % block } else { 0 }] {
                let terms = terms - tail;
                let later = (terms.div_ceil(block) - 1) as f64;
                let windows = later.min(factor_len.div_ceil(block) as f64);
                let products = windows * (later - (windows - 1.0) / 2.0);
                let transforms = work.first + work.later * later - (later - windows);
                let cost = transforms * prices.transform(2 * block)
                    + products * prices.multiply(2 * block)
                    + later * prices.planning()
                    + tail as f64 * one_by_one;
                if cost < best.0 {
                    best = (cost, Some(Self { block, terms }));
                }
            }
        }
        best.1
    }
}

/// Whether [`relax`] takes middle products.
pub fn has_steps<L: Word>(ring: &impl Arithmetic<L>, terms: usize, factor_len: usize) -> bool {
    factor_len.min(terms / 2) > ring.thresholds().scalar_sum
}

fn relax_cost<L: Word>(ring: &impl Arithmetic<L>, terms: usize, factor_len: usize) -> f64 {
    let reach = factor_len.min(terms) as f64;
    let mean = reach - reach * reach / (2 * terms) as f64;
    if !has_steps(ring, terms, factor_len) {
        return terms as f64 * ring.sums_cost(1.0, mean);
    }
    let (len, step) = (mean as usize, TERMWISE_STEP as f64);
    let middle = Request::part(len + TERMWISE_STEP, len, len..len + TERMWISE_STEP);
    terms as f64 * (ring.sums_cost(1.0, step / 2.0) + ring.product_cost(&middle) / step)
}

/// Finds the terms of `series` from `known` on, one by one: term k is `solve` of k, of what it held,
/// and of `Σ factor[j]·series[k − j]` over j from 1 up.
///
/// Where those sums are long, a middle product gives the earlier terms' share to a step of them.
pub fn relax<L: Word, R: Arithmetic<L>>(
    ring: &R,
    factor: &[L],
    series: &mut [L],
    known: usize,
    solve: impl Fn(usize, R::Residue, R::Sum) -> R::Residue,
) -> Result<()> {
    let (terms, later) = (ring.len(series), ring.high(factor, 1));
    let has_steps = has_steps(ring, terms, ring.len(factor));
    let mut carried = ring.zeros(if has_steps { TERMWISE_STEP } else { 0 })?;
    let step = if has_steps { TERMWISE_STEP } else { usize::MAX };
    for start in (known..terms).step_by(step) {
        let end = start + step.min(terms - start);
        let first = if has_steps { start } else { 0 };
        if first > 0 {
            let carried = &mut carried[ring.at(0..end - start)];
            ring.convolve(ring.low(series, start), factor, start, carried)?;
        }
        for k in paced(start..end, factor.len().min(step) + 1) {
            let (carry, latest) = (ring.get(&carried, k - start), &series[ring.at(first..k)]);
            let sum = ring.plus_product_term(carry.into(), later, latest);
            ring.set(series, k, &solve(k, ring.get(series, k), sum));
        }
    }
    Ok(())
}

/// Multiplies a known factor by a growing series. Each piece of either is transformed once.
///
/// Window j is blocks j and j + 1 of the factor. Its middle product with block i of the series is
/// all that block i adds to block i + j + 1.
pub struct Blocks<'a, L, R> {
    ring: &'a R,
    factor: &'a [L],
    block: usize,
    /// How many windows are not zero, and so how far back a block still matters.
    reach: usize,
    /// How many blocks follow the first.
    later: usize,
    plan: Plan,
    /// The windows that are used more than once, then the first block, then the latest blocks.
    kept: Buffer,
    sum: Buffer,
}

impl<'a, L: Word, R: Arithmetic<L>> Blocks<'a, L, R> {
    /// The factor is not empty.
    pub fn new(ring: &'a R, factor: &'a [L], Blocking { block, terms }: Blocking) -> Result<Self> {
        let later = terms.div_ceil(block) - 1;
        let reach = later.min(ring.len(factor).div_ceil(block));
        let request = Request::wrapped(Wrap::Cyclic, 2 * block, block);
        let plan = ring.plan(&request.reusing(Reuse::Any, reach));
        Ok(Self {
            ring,
            factor: ring.low(factor, terms),
            block,
            reach,
            later,
            kept: plan.spectra(2 * reach.min(later - 1) + 1)?,
            sum: plan.spectra(1)?,
            plan,
        })
    }

    /// Where a block of the series starts in `kept`. Later blocks take the places of those out of reach.
    fn place_of(&self, index: usize) -> usize {
        let place = (index.checked_sub(1)).map_or(0, |later| 1 + later % self.reach);
        (self.reach.min(self.later - 1) + place) * self.plan.words()
    }

    /// Prepares up to a block of terms for [`multiply`](Self::multiply).
    pub fn transform(&self, terms: &[L]) -> Result<Buffer> {
        self.ring.transformed(&self.plan, terms)
    }

    /// Multiplies up to a block of terms by `other`, and keeps as many. The default is the first
    /// block that [`carry`](Self::carry) was given.
    pub fn multiply(&mut self, terms: &mut [L], other: Option<&[u64]>) {
        let other = other.unwrap_or(&self.kept[self.place_of(0)..]);
        let (ring, plan, sum) = (self.ring, &self.plan, &mut self.sum);
        let product = ring.read(plan, terms, |terms| plan.convolve_with(sum, terms, other));
        ring.store(plan, product, 0, terms);
    }

    /// Fills `out` with the terms of `known·factor` that follow `known`, which is one block longer
    /// at each call.
    pub fn carry(&mut self, known: &[L], out: &mut [L]) {
        let (ring, plan, block, words) = (self.ring, &self.plan, self.block, self.plan.words());
        let latest = ring.len(known) / block - 1;
        let place = self.place_of(latest);
        let newest = ring.high(known, latest * block);
        ring.transform(plan, &mut self.kept[place..], newest);

        // The farthest window that is in use starts the sum. It is new while the factor lasts.
        let farthest = latest.min(self.reach - 1);
        let window = ring.low(ring.high(self.factor, farthest * block), 2 * block);
        let is_used_once = farthest == self.later - 1;
        if farthest == latest && !is_used_once {
            ring.transform(plan, &mut self.kept[farthest * words..], window);
        }
        let oldest = &self.kept[self.place_of(latest - farthest)..];
        if is_used_once && farthest == 0 {
            let sum = &mut self.sum;
            let product = ring.read(plan, window, |terms| plan.convolve_with(sum, terms, oldest));
            return ring.store(plan, product, block, out);
        } else if is_used_once {
            ring.transform(plan, &mut self.sum, window);
            plan.multiply_by(&mut self.sum, oldest);
        }
        for window in 0..farthest + usize::from(!is_used_once) {
            let factors =
                [window * words, self.place_of(latest - window)].map(|at| &self.kept[at..]);
            plan.multiply(&mut self.sum, factors, is_used_once || window > 0);
        }
        ring.store(plan, plan.finish(&mut self.sum, None), block, out);
    }
}
