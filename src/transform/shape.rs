//! The size of a transform.

use crate::simd::Vector;
use crate::tuning::transform::{CHUNK_BYTES, LEAST_TRUNCATION, NODE_COST, TRUNCATION_STEPS};

/// Terms in the longest vector. Transformed data is read from multiples of this.
pub const ALIGNMENT: usize = 16;
/// A transform has at least this many vectors: two halves, each a pair of leaves.
pub const MIN_VECTORS: usize = 4;
/// The most vectors in a node that is walked level by level.
pub(super) const MAX_CHUNK_VECTORS: usize = 1 << 9;
/// The shortest length at which every back end's product wraps around.
pub const MIN_CYCLIC_LEN: usize = MIN_VECTORS * ALIGNMENT;

/// The polynomial that a product is taken modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    terms: usize,
    negacyclic: bool,
}

/// The size of one field's vectors. Both counts are powers of two, held as their logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    lanes: u32,
    words: u32,
}

impl Geometry {
    pub(super) fn of<V: Vector>() -> Self {
        Self {
            lanes: V::LANES.ilog2(),
            words: (size_of::<V>() / 8).ilog2(),
        }
    }

    #[inline]
    pub(super) fn lanes(self) -> usize {
        1 << self.lanes
    }

    #[inline]
    pub(super) fn vectors(self, terms: usize) -> usize {
        (terms + self.lanes() - 1) >> self.lanes
    }

    pub(super) fn lane_bytes(self) -> usize {
        8 << self.words >> self.lanes
    }

    /// The words of the vectors that hold `terms` terms.
    #[inline]
    pub(super) fn words(self, terms: usize) -> usize {
        self.vectors(terms) << self.words
    }

    /// The terms in `words` words of whole vectors.
    #[inline]
    pub(super) fn terms(self, words: usize) -> usize {
        words >> self.words << self.lanes
    }

    /// Whether a node of `words` words is walked level by level, with no pass above it.
    #[inline]
    pub(super) fn is_chunk(self, words: usize) -> bool {
        words <= (CHUNK_BYTES / 8).min(MAX_CHUNK_VECTORS << self.words)
    }
}

/// A shape in one field's vectors, each a leaf. Its lengths are in words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tree {
    pub root: usize,
    /// All leaves: a power of two.
    pub len: usize,
    /// The leaves that are computed: over half, and an even number.
    pub kept: usize,
    /// Whether the top three levels take one pass.
    pub has_top: bool,
}

impl Tree {
    /// The smallest node that holds the leaves kept in the upper half.
    #[inline]
    pub fn upper(self) -> usize {
        (self.kept - self.len / 2).next_power_of_two()
    }

    /// The words in use: the lower half, and that node.
    #[inline]
    pub fn words(self) -> usize {
        self.len / 2 + self.upper()
    }
}

impl Shape {
    /// Modulo some polynomial of at least this degree, which leaves products of `terms` terms whole.
    pub fn truncated(terms: usize) -> Self {
        Self {
            terms,
            negacyclic: false,
        }
    }

    /// Modulo `x^terms − 1`, where `terms` is a power of two of at least four vectors.
    pub fn cyclic(terms: usize) -> Self {
        debug_assert!(terms.is_power_of_two());
        Self::truncated(terms)
    }

    /// Modulo `x^terms + 1`, where `terms` is a power of two of at least four vectors.
    pub fn negacyclic(terms: usize) -> Self {
        Self {
            terms,
            negacyclic: true,
        }
    }

    pub fn terms(self) -> usize {
        self.terms
    }

    /// The levels from the root down to the leaves.
    #[inline]
    pub(super) fn levels(self, geometry: Geometry) -> u32 {
        let vectors = geometry.vectors(self.terms).max(MIN_VECTORS);
        vectors.next_power_of_two().ilog2()
    }

    pub(super) fn tree(self, geometry: Geometry) -> Tree {
        let vectors = geometry.vectors(self.terms).max(MIN_VECTORS);
        let len = vectors.next_power_of_two();
        // Each node along the cut has a fixed cost, so short trees take coarser steps.
        let step = (len / TRUNCATION_STEPS).max((len / 8).clamp(2, 8));
        let kept = (vectors + step - 1) & !(step - 1);
        let overhead = NODE_COST * (kept.count_ones() as usize - 1);
        let pays = len - kept > len / LEAST_TRUNCATION && len - kept >= overhead;
        let kept = if pays { kept } else { len } << geometry.words;
        let len = len << geometry.words;
        Tree {
            root: self.negacyclic.into(),
            len,
            kept,
            has_top: !self.negacyclic && kept == len && !geometry.is_chunk(len / 2),
        }
    }
}
