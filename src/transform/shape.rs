//! The size of a transform.

/// Terms in the longest vector. Transformed data is read from multiples of this.
pub const ALIGNMENT: usize = 16;
/// A transform has at least this many vectors: two halves, each a pair of leaves.
pub const MIN_VECTORS: usize = 4;
/// The shortest length at which every back end's product wraps around.
pub const MIN_CYCLIC_LEN: usize = MIN_VECTORS * ALIGNMENT;

/// A truncated transform keeps a whole number of these fractions of its tree.
const TRUNCATION_STEPS: usize = 128;
/// Truncating less than this fraction costs more than it saves.
const LEAST_TRUNCATION: usize = 16;
/// What each node along the cut costs to start, in leaves.
const NODE_COST: usize = 5;

/// The polynomial that a product is taken modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    terms: usize,
    negacyclic: bool,
}

/// A shape in one field's vectors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tree {
    pub root: usize,
    /// The number of leaves, a power of two.
    pub len: usize,
    /// How many leaves are computed: over half, and an even number.
    pub kept: usize,
}

impl Tree {
    /// The leaves of the smallest node that holds those kept in the upper half.
    #[inline]
    pub fn upper(self) -> usize {
        (self.kept - self.len / 2).next_power_of_two()
    }

    /// The vectors in use: the lower half, and that node.
    #[inline]
    pub fn vectors(self) -> usize {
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

    #[inline]
    pub(super) fn tree(self, lanes: usize) -> Tree {
        let vectors = self.terms.div_ceil(lanes).max(MIN_VECTORS);
        let len = vectors.next_power_of_two();
        // Each node along the cut has a fixed cost, so short trees take coarser steps.
        let step = (len / TRUNCATION_STEPS).max((len / 8).clamp(2, 8));
        let kept = (vectors + step - 1) & !(step - 1);
        let overhead = NODE_COST * (kept.count_ones() as usize - 1);
        let pays = len - kept > len / LEAST_TRUNCATION && len - kept >= overhead;
        Tree {
            root: self.negacyclic.into(),
            len,
            kept: if pays { kept } else { len },
        }
    }
}
