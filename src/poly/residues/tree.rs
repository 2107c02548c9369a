//! The subproduct tree of a list of points, with every node's transform kept.
//!
//! A node holds `Q = Π (1 − x·t)` over its points. Its left child has a power of two of them, so
//! all but one node of each level fill their cyclic transform. Evaluation walks down the tree, and
//! is the transpose of the walk up that interpolation takes (Bostan, Lecerf and Schost, 2003).

use super::division::quotient;
use super::leaves::{self, LEAF, LEAF_PRODUCT};
use super::slices::{resized, reversed};
use super::transformer::Transformer;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::Modulus;
use crate::parallel;
use crate::product::{Spectrum, cyclic_len};
use crate::transform::Shape;
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;

pub struct Tree {
    layout: Layout,
    /// Padded to whole leaves with zeros, whose factors are 1.
    points: Vec<u64>,
    /// The root's `Q`.
    product: Vec<u64>,
    /// For each node, both children's transforms, then the left subtree, then the right.
    spectra: Buffer,
}

/// What all nodes share.
struct Layout {
    modulus: Modulus,
    transformer: Transformer,
    /// Words in a transform for each leaf beneath it.
    leaf_words: usize,
}

/// The sizes of a node that is no leaf.
#[derive(Clone, Copy)]
struct Node {
    points: usize,
    /// The left child's points.
    half: usize,
    /// Words in one transform.
    words: usize,
}

impl Node {
    /// Words in the left child's subtree: each level has two transforms' worth of its points.
    fn left_words(self) -> usize {
        self.words * (self.half / LEAF).ilog2() as usize
    }

    fn join(self, left: impl FnOnce() + Send, right: impl FnOnce() + Send) {
        let bytes = self.points.saturating_mul(TREE_BYTES_PER_POINT);
        parallel::join(bytes, left, right);
    }
}

/// The length of a node's transforms. The descent's middle products need the most.
fn transform_len(points: usize) -> usize {
    cyclic_len([points, LEAF + 1], LEAF.min(points - 1)..points)
}

impl Layout {
    fn node(&self, points: usize) -> Option<Node> {
        let len = transform_len(points);
        (points > LEAF).then_some(Node {
            points,
            half: len / 2,
            words: len / LEAF * self.leaf_words,
        })
    }

    fn subtree_words(&self, points: usize) -> usize {
        self.node(points).map_or(0, |node| {
            2 * node.words + node.left_words() + self.subtree_words(points - node.half)
        })
    }

    fn spectrum<D: std::ops::Deref<Target = [u64]>>(&self, node: Node, data: D) -> Spectrum<D> {
        Spectrum::within(
            self.transformer.primes(),
            Shape::cyclic(2 * node.half),
            data,
        )
    }

    /// The children's transforms and subtrees.
    fn children<'a>(
        &self,
        node: Node,
        spectra: &'a [u64],
    ) -> [(Spectrum<&'a [u64]>, &'a [u64]); 2] {
        let (own, below) = spectra.split_at(2 * node.words);
        let (own, below) = (own.split_at(node.words), below.split_at(node.left_words()));
        [
            (self.spectrum(node, own.0), below.0),
            (self.spectrum(node, own.1), below.1),
        ]
    }

    /// Multiplies the leaves' products, and leaves the result at the start of their place.
    fn build(&self, products: &mut [u64], spectra: &mut [u64], scratch: &mut [u64]) {
        let Some(node) = self.node(products.len() / LEAF_PRODUCT * LEAF) else {
            return;
        };
        let (own, below) = spectra.split_at_mut(2 * node.words);
        let (own, below) = (
            own.split_at_mut(node.words),
            below.split_at_mut(node.left_words()),
        );
        let (left, right) = products.split_at_mut(node.half / LEAF * LEAF_PRODUCT);
        let halves = scratch.split_at_mut(node.words / 2);
        let mut transforms = (self.spectrum(node, own.0), self.spectrum(node, own.1));
        node.join(
            || {
                self.build(left, below.0, halves.0);
                transforms
                    .0
                    .set(self.transformer.operand(&left[..=node.half]));
            },
            || {
                self.build(right, below.1, halves.1);
                transforms
                    .1
                    .set(self.transformer.operand(&right[..=node.points - node.half]));
            },
        );
        let mut product = self.spectrum(node, &mut scratch[..node.words]);
        product.set_product(&transforms.0, &transforms.1);
        let len = (node.points + 1).min(2 * node.half);
        self.transformer
            .store(product.finish(), 0, &mut products[..len]);
        if len == node.points {
            // The top term has wrapped onto the constant term, which is 1.
            products[len] = self.modulus.sub(products[0], 1);
            products[0] = 1;
        }
    }

    /// Takes a node's scaled remainder to those of its leaves: a child's is the middle of its
    /// parent's times its sibling's `Q`.
    fn descend(&self, terms: &mut [u64], spectra: &[u64], scratch: &mut [u64]) {
        let Some(node) = self.node(terms.len()) else {
            return;
        };
        let [left, right] = self.children(node, spectra);
        let halves = scratch[..2 * node.words].split_at_mut(node.words);
        let (mut parent, mut product) = (
            self.spectrum(node, &mut *halves.0),
            self.spectrum(node, &mut *halves.1),
        );
        parent.set(self.transformer.operand(terms));
        product.set_product(&parent, &right.0);
        let (low, high) = terms.split_at_mut(node.half);
        self.transformer.store(product.finish(), high.len(), low);
        self.transformer
            .store(parent.finish_times(&left.0), node.half, high);
        node.join(
            || self.descend(low, left.1, halves.0),
            || self.descend(high, right.1, halves.1),
        );
    }

    /// Adds the leaves' fractions: each numerator is multiplied by its sibling's `Q`.
    fn ascend(&self, terms: &mut [u64], spectra: &[u64], scratch: &mut [u64]) {
        let Some(node) = self.node(terms.len()) else {
            return;
        };
        let [left, right] = self.children(node, spectra);
        let halves = scratch[..2 * node.words].split_at_mut(node.words);
        let (low, high) = terms.split_at_mut(node.half);
        let side = |terms: &mut [u64], below, sibling: &Spectrum<&[u64]>, scratch: &mut [u64]| {
            self.ascend(terms, below, scratch);
            let mut product = self.spectrum(node, scratch);
            product.set(self.transformer.operand(terms));
            product.multiply(sibling);
        };
        node.join(
            || side(low, left.1, &right.0, halves.0),
            || side(high, right.1, &left.0, halves.1),
        );
        let mut sum = self.spectrum(node, halves.0);
        sum.add(&self.spectrum(node, &*halves.1));
        self.transformer.store(sum.finish(), 0, terms);
    }
}

impl Tree {
    /// For at least one reduced point, and a modulus from 2 up.
    pub fn new(points: &[u64], modulus: &Modulus) -> Result<Self> {
        let count = buffer::checked_len(points.len() as u128)?.next_multiple_of(LEAF);
        let len = transform_len(count);
        // No term, wrapped or not, sums more products than the longest transform has terms.
        let transformer = Transformer::new(modulus, len, len);
        let primes = transformer.primes();
        let leaf_words = primes.len() * primes.stride(Shape::cyclic(2 * LEAF)) / 2;
        // The tree has fewer words than this, so on 32 bits its sizes cannot wrap either.
        let most_words = 2 * (count / LEAF * leaf_words) as u128 * u128::from(len.ilog2());
        buffer::check_available(8 * most_words)?;
        let layout = Layout {
            modulus: *modulus,
            transformer,
            leaf_words,
        };
        let mut tree = Self {
            points: resized(points, count)?,
            product: buffer::zeroed(count / LEAF * LEAF_PRODUCT)?,
            spectra: Buffer::new(layout.subtree_words(count))?,
            layout,
        };
        let mut scratch = tree.scratch()?;
        leaves::build(&tree.points, &mut tree.product, modulus);
        tree.layout
            .build(&mut tree.product, &mut tree.spectra, &mut scratch);
        tree.product.truncate(points.len() + 1);
        Ok(tree)
    }

    /// Scratch for two transforms at the root.
    fn scratch(&self) -> Result<Buffer> {
        let root = self.layout.node(self.points.len());
        Buffer::with_rows(2, root.map_or(0, |root| root.words))
    }

    /// `Π (1 − x·t)`: read from the top down, `Π (t − x)`.
    pub fn product(&self) -> &[u64] {
        &self.product
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &[u64]) -> Result<Vec<u64>> {
        let Layout { modulus, .. } = &self.layout;
        // The scaled remainder is the fraction of `f / Π (t − x)`, in powers of 1/t.
        let quotient = quotient(&reversed(f, f.len())?, &self.product, f.len(), modulus)?;
        let (count, kept) = (self.points.len(), self.points.len().min(f.len()));
        let mut terms = buffer::zeroed(count)?;
        terms[count - kept..].copy_from_slice(&quotient[f.len() - kept..]);
        self.layout
            .descend(&mut terms, &self.spectra, &mut self.scratch()?);
        leaves::evaluate(&self.points, &mut terms, modulus);
        terms.truncate(self.product.len() - 1);
        Ok(terms)
    }

    /// `Σ weights[i]·Π (t − x[j])` over all j but i.
    pub fn combine(&self, weights: &[u64]) -> Result<Vec<u64>> {
        let mut terms = resized(weights, self.points.len())?;
        leaves::combine(&self.points, &mut terms, &self.layout.modulus);
        self.layout
            .ascend(&mut terms, &self.spectra, &mut self.scratch()?);
        terms.truncate(weights.len());
        terms.reverse();
        Ok(terms)
    }
}
