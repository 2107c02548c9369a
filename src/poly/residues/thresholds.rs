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

/// Whether Horner's rule at each point beats the product tree.
pub fn prefers_horner(terms: usize, points: usize, modulus: &Modulus) -> bool {
    let (most_terms, most_points) = if has_vectors(modulus) {
        (192, 64)
    } else {
        (64, 16)
    };
    terms <= most_terms || points <= most_points
}

/// The shortest block of a series: two fill the shortest transform that wraps.
const MIN_BLOCK: usize = MIN_CYCLIC_LEN / 2;
/// Up to this many terms past the last whole block are found one by one.
const MAX_TAIL: usize = 24;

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

/// How a series is found: `in_blocks` terms by blocks of `block`, and the rest one by one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blocking {
    pub block: usize,
    pub in_blocks: usize,
}

/// The cheapest blocks for `terms` terms of a series that a factor of `factor_len` terms drives.
///
/// Short blocks waste little past the last term, but each meets every earlier one in a product.
pub fn blocking(terms: usize, factor_len: usize, work: Work) -> Blocking {
    // In butterfly levels: a product of spectra, a transform's other passes, and one call's start.
    const PRODUCT: f64 = 7.0;
    const PASSES: f64 = 1.0;
    const START: f64 = 600.0;
    let (mut best, mut least) = (Blocking::default(), f64::INFINITY);
    let mut block = MIN_BLOCK;
    while block + MAX_TAIL < terms {
        let tail = Some(terms % block).filter(|&tail| tail <= MAX_TAIL);
        let in_blocks = terms - tail.unwrap_or(0);
        let later = (in_blocks.div_ceil(block) - 1) as f64;
        let windows = later.min(factor_len.div_ceil(block) as f64);
        let products = windows * (later - (windows - 1.0) / 2.0);
        let transforms = work.first + work.later * later - (later - windows);
        let levels = transforms * (f64::from(block.ilog2()) - 3.0 + PASSES) + products * PRODUCT;
        let cost = 2.0 * block as f64 * levels + (transforms + products) * START;
        if cost < least {
            (best, least) = (Blocking { block, in_blocks }, cost);
        }
        block *= 2;
    }
    best
}
