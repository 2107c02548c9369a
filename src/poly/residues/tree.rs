//! The product tree of a list of points, with every node's transform kept.
//!
//! A node holds `Q = Π (1 − x·t)` over its points. Its left child has a power of two of them, so
//! all but one node of each level fill their cyclic transform. Evaluation walks down the tree, and
//! is the transpose of the walk up that interpolation takes (Bostan, Lecerf and Schost, 2003).

use super::leaves::{self, LEAF_PRODUCT};
use super::series;
use super::slices::{resized, reversed};
use super::thresholds::{LEAF, TREE_BYTES_PER_POINT};
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::parallel;
use crate::product::{Bound, ResidueSystem, Spectrum};
use crate::transform::{Operand, Shape};

pub struct Tree<W> {
    layout: Layout,
    /// Padded to whole leaves with zeros, whose factors are 1.
    points: Vec<W>,
    /// The root's `Q`.
    product: Vec<W>,
    /// For each node, both children's transforms, then the left subtree, then the right.
    spectra: Buffer,
}

/// What all nodes share.
struct Layout {
    modulus: Modulus,
    ring: ResidueSystem,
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

impl Layout {
    fn node(&self, points: usize) -> Option<Node> {
        let len = points.next_power_of_two();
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
        Spectrum::within(self.ring.primes(), Shape::cyclic(2 * node.half), data)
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
    fn build<W: Word>(&self, products: &mut [W], spectra: &mut [u64], scratch: &mut [u64]) {
        let Some(node) = self.node(products.len() / LEAF_PRODUCT * LEAF) else {
            return;
        };
        let (own, below) = spectra.split_at_mut(2 * node.words);
        let (own, below) = (
            own.split_at_mut(node.words),
            below.split_at_mut(node.left_words()),
        );
        let (left, right) = products.split_at_mut(node.half / LEAF * LEAF_PRODUCT);
        let rooms = scratch.split_at_mut(node.words / 2);
        let mut transforms = (self.spectrum(node, own.0), self.spectrum(node, own.1));
        node.join(
            || {
                self.build(left, below.0, rooms.0);
                transforms.0.set(Operand::words(&left[..=node.half]));
            },
            || {
                self.build(right, below.1, rooms.1);
                transforms
                    .1
                    .set(Operand::words(&right[..=node.points - node.half]));
            },
        );
        let mut product = self.spectrum(node, &mut scratch[..node.words]);
        product.set_product(&transforms.0, &transforms.1);
        let len = (node.points + 1).min(2 * node.half);
        self.ring.store(product.finish(), 0, &mut products[..len]);
        if len == node.points {
            // The top term has wrapped onto the constant term, which is 1.
            products[len] = W::truncate(self.modulus.sub(products[0].into(), 1));
            products[0] = W::truncate(1);
        }
    }

    /// Takes a node's scaled remainder to those of its leaves: a child's is the middle of its
    /// parent's times its sibling's `Q`. The terms that wrap land below that middle.
    fn descend<W: Word>(&self, terms: &mut [W], spectra: &[u64], scratch: &mut [u64]) {
        let Some(node) = self.node(terms.len()) else {
            return;
        };
        let [left, right] = self.children(node, spectra);
        let rooms = scratch[..2 * node.words].split_at_mut(node.words);
        let (mut parent, mut product) = (
            self.spectrum(node, &mut *rooms.0),
            self.spectrum(node, &mut *rooms.1),
        );
        parent.set(Operand::words(terms));
        product.set_product(&parent, &right.0);
        let (low, high) = terms.split_at_mut(node.half);
        self.ring.store(product.finish(), high.len(), low);
        self.ring
            .store(parent.finish_times(&left.0), node.half, high);
        node.join(
            || self.descend(low, left.1, rooms.0),
            || self.descend(high, right.1, rooms.1),
        );
    }

    /// Adds the leaves' fractions: each numerator is multiplied by its sibling's `Q`.
    fn ascend<W: Word>(&self, terms: &mut [W], spectra: &[u64], scratch: &mut [u64]) {
        let Some(node) = self.node(terms.len()) else {
            return;
        };
        let [left, right] = self.children(node, spectra);
        let rooms = scratch[..2 * node.words].split_at_mut(node.words);
        let (low, high) = terms.split_at_mut(node.half);
        let side = |terms: &mut [W], below, sibling: &Spectrum<&[u64]>, room: &mut [u64]| {
            self.ascend(terms, below, room);
            let mut product = self.spectrum(node, room);
            product.set(Operand::words(terms));
            product.multiply(sibling);
        };
        node.join(
            || side(low, left.1, &right.0, rooms.0),
            || side(high, right.1, &left.0, rooms.1),
        );
        let mut sum = self.spectrum(node, rooms.0);
        sum.add(&self.spectrum(node, &*rooms.1));
        self.ring.store(sum.finish(), 0, terms);
    }
}

impl<W: Word> Tree<W> {
    /// For at least one reduced point, and a modulus from 2 up.
    pub fn new(points: &[W], modulus: &Modulus) -> Result<Self> {
        let count = buffer::checked_len(points.len() as u128)?.next_multiple_of(LEAF);
        let len = count.next_power_of_two();
        // No term, wrapped or not, sums more products than the longest transform has terms.
        let ring = ResidueSystem::new(modulus, Bound::of_sums(len, modulus.value() - 1), len);
        let primes = ring.primes();
        let leaf_words = primes.len() * primes.stride(Shape::cyclic(2 * LEAF)) / 2;
        // The tree has fewer words than this, so on 32 bits its sizes cannot wrap either.
        let most_words = 2 * (count / LEAF * leaf_words) as u128 * u128::from(len.ilog2());
        buffer::check_available(8 * most_words)?;
        let layout = Layout {
            modulus: *modulus,
            ring,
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

    /// Room for two transforms at the root.
    fn scratch(&self) -> Result<Buffer> {
        let root = self.layout.node(self.points.len());
        Buffer::with_rows(2, root.map_or(0, |root| root.words))
    }

    /// `Π (1 − x·t)`: read from the top down, `Π (t − x)`.
    pub fn product(&self) -> &[W] {
        &self.product
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &[W]) -> Result<Vec<W>> {
        let Layout { modulus, .. } = &self.layout;
        // The scaled remainder is the fraction of `f / Π (t − x)`, in powers of 1/t.
        let quotient = series::quotient(&reversed(f, f.len())?, &self.product, f.len(), modulus)?;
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
    pub fn combine(&self, weights: &[W]) -> Result<Vec<W>> {
        let mut terms = resized(weights, self.points.len())?;
        leaves::combine(&self.points, &mut terms, &self.layout.modulus);
        self.layout
            .ascend(&mut terms, &self.spectra, &mut self.scratch()?);
        terms.truncate(weights.len());
        terms.reverse();
        Ok(terms)
    }
}
