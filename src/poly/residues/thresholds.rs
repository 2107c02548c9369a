//! Every threshold of the algorithms on residues.

use super::lanes::has_vectors;
use crate::modular::Modulus;
use crate::transform::MIN_CYCLIC_LEN;

/// Consecutive divisors that share one inversion.
pub const INVERSION_BATCH: usize = 1 << 14;
/// Chains of products that run side by side, to hide each other's latency.
pub const INVERSION_CHAINS: usize = 4;
/// As [`INVERSION_CHAINS`], for Horner's rule.
pub const HORNER_CHAINS: usize = 4;

/// Points in a leaf of the product tree: two leaves fill the shortest transform that wraps.
pub const LEAF: usize = MIN_CYCLIC_LEN / 2;
/// A tree's work for each point, as the bytes of a plain pass that takes as long.
pub const TREE_BYTES_PER_POINT: usize = 64;

/// A Taylor shift of up to this many terms is done by Horner's rule.
pub const MAX_HORNER_SHIFT: usize = 16;
/// A logarithm and an exponential cost about as much as this many products.
pub const PRODUCTS_PER_LOG_AND_EXP: u32 = 5;

/// Up to this many terms, a series that fails late costs less than a primality test on every call.
pub const MAX_UNCHECKED_TERMS: usize = 1 << 14;
/// Trial division up to here costs about as much as factoring the hardest word.
pub const MAX_TRIAL_DIVISOR: u64 = 1 << 20;

/// Whether Horner's rule at each point beats the product tree.
pub fn prefers_horner(terms: usize, points: usize, modulus: &Modulus) -> bool {
    let (most_terms, most_points) = if has_vectors(modulus) {
        (320, 64)
    } else {
        (64, 16)
    };
    terms <= most_terms || points <= most_points
}

/// The shortest block of a series: two fill the shortest transform that wraps.
pub const MIN_BLOCK: usize = MIN_CYCLIC_LEN / 2;
/// Known terms that are copied at a time for the sums of a tail. It is whole blocks.
pub const TAIL_RUN: usize = 16 * MIN_BLOCK;

/// What solving for a series costs, in transforms of two blocks.
#[derive(Clone, Copy)]
pub struct Work {
    /// For the first block, with all that finds it.
    first: f64,
    /// For each later block.
    later: f64,
}

impl Work {
    pub const INVERSE: Self = Self {
        first: 6.5,
        later: 5.5,
    };
    pub const QUOTIENT: Self = Self {
        first: 9.5,
        later: 5.5,
    };
    pub const EXPONENTIAL: Self = Self {
        first: 18.0,
        later: 8.0,
    };
}

/// How a series is found: `in_blocks` terms in no block or in several, and then a tail of at most
/// [`MIN_BLOCK`] terms one by one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blocking {
    pub block: usize,
    pub in_blocks: usize,
}

/// The cheapest blocks for `terms` terms of a series that a factor of `factor_len` terms drives.
///
/// Short blocks waste little past the last term, but each meets every earlier one in a product.
pub fn blocking(terms: usize, factor_len: usize, work: Work) -> Blocking {
    // In butterfly levels: a product of spectra, one product of a tail, and the start of a call.
    const PRODUCT: f64 = 12.0;
    const TAIL_PRODUCT: f64 = 0.8;
    const START: f64 = 600.0;
    /// The levels that a transform's leaves spare, less its reading and writing.
    const SPARED_LEVELS: f64 = 2.0;
    let cost = |&Blocking { block, in_blocks }: &Blocking| {
        let later = (in_blocks.div_ceil(block) - 1) as f64;
        let windows = later.min(factor_len.div_ceil(block) as f64);
        let products = windows * (later - (windows - 1.0) / 2.0);
        let transforms = work.first + work.later * later - (later - windows);
        let levels = transforms * (f64::from(block.ilog2()) - SPARED_LEVELS) + products * PRODUCT;
        let tail = (terms - in_blocks) as f64 * factor_len.min(terms) as f64 * TAIL_PRODUCT;
        2.0 * block as f64 * levels + (transforms + products) * START + tail
    };
    let blocks = std::iter::successors(Some(MIN_BLOCK), |block| Some(2 * block));
    let choices = blocks.take_while(|&block| block < terms).flat_map(|block| {
        let tail = Some(terms % block).filter(|&tail| tail <= MIN_BLOCK && terms >= 2 * block);
        [0, tail.unwrap_or(0)].map(|tail| Blocking {
            block,
            in_blocks: terms - tail,
        })
    });
    let costs = choices.map(|choice| (cost(&choice), choice));
    costs
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, choice)| choice)
        .unwrap_or_default()
}
