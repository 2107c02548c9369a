//! The subproduct tree of a list of points, with every node's transform kept.
//!
//! A node holds `Q = Π (1 − x·t)` over its points. Its left child has a power of two of them, so
//! all but one node of each level fill their cyclic transform. Evaluation walks down the tree, and
//! is the transpose of the walk up that interpolation takes (Bostan, Lecerf and Schost, 2003).

use super::division::quotient;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::parallel;
use crate::poly::ring::{LEAF, LeafStep, Lists, Ring};
use crate::product::{Plan, Request, Reuse, Wrap};
use crate::tuning::modular_polynomials::{
    PRODUCTS_PER_QUOTIENT, TREE_BYTES_PER_POINT, TREE_START_NS, steps_to_whole,
};

pub struct SubproductTree<'a, R> {
    levels: Levels<'a, R>,
    /// Padded to whole leaves with zeros, whose factors are 1.
    points: Vec<u64>,
    /// The root's `Q`.
    product: Vec<u64>,
    /// For each node, both children's transforms, then the left subtree, then the right.
    spectra: Buffer,
}

/// What the nodes of each level share, from the one above the leaves up.
struct Levels<'a, R> {
    ring: &'a R,
    /// With the words of a full subtree below the level.
    plans: Vec<(Plan, usize)>,
}

/// A node that is no leaf.
struct Node<'a> {
    plan: &'a Plan,
    /// The left child's points, and the words of its subtree.
    half: usize,
    left_words: usize,
    /// Its work, as the bytes of a plain pass.
    bytes: usize,
}

impl<'a, R: Ring> Levels<'a, R> {
    fn new(ring: &'a R, points: usize) -> Self {
        let (mut plans, mut below) = (Vec::new(), 0usize);
        for len in (LEAF.ilog2()..points.next_power_of_two().ilog2()).map(|level| 2 << level) {
            // No term, wrapped or not, sums more products than its transform has terms.
            let plan = ring.plan(&Request::wrapped(Wrap::Cyclic, len, len).reusing(Reuse::Any, 1));
            let full = below.saturating_add(plan.words()).saturating_mul(2);
            plans.push((plan, std::mem::replace(&mut below, full)));
        }
        Self { ring, plans }
    }

    fn node(&self, points: usize) -> Option<Node<'_>> {
        let level = ((points - 1) / LEAF).checked_ilog2()?;
        let (plan, left_words) = &self.plans[level as usize];
        Some(Node {
            plan,
            half: LEAF << level,
            left_words: *left_words,
            bytes: points.saturating_mul(TREE_BYTES_PER_POINT * self.ring.width()),
        })
    }

    fn subtree_words(&self, points: usize) -> u128 {
        self.node(points).map_or(0, |node| {
            let own = 2 * node.plan.words() as u128 + node.left_words as u128;
            own + self.subtree_words(points - node.half)
        })
    }

    /// Multiplies the leaves' products, and leaves the result at the start of their place.
    fn build(&self, products: &mut [u64], spectra: &mut [u64], scratch: &mut [u64]) {
        let (ring, points) = (self.ring, self.ring.len(products) / (LEAF + 1) * LEAF);
        let Some(node @ Node { plan, half, .. }) = self.node(points) else {
            return;
        };
        let (own, below) = spectra.split_at_mut(2 * plan.words());
        let (left, right) = own.split_at_mut(plan.words());
        let below = below.split_at_mut(node.left_words);
        let (low, high) = ring.split(products, half / LEAF * (LEAF + 1));
        let halves = scratch.split_at_mut(scratch.len() / 2);
        let side = |products: &mut _, points, own: &mut _, below: &mut _, scratch: &mut _| {
            self.build(products, below, scratch);
            ring.transform(plan, own, ring.low(products, points + 1));
        };
        let later = || side(high, points - half, right, below.1, halves.1);
        let first = || side(low, half, left, below.0, halves.0);
        parallel::join(node.bytes, first, later);
        plan.multiply(scratch, [left, right], false);
        let (product, len) = (plan.finish(scratch, None), (points + 1).min(2 * half));
        ring.store(plan, product, 0, &mut products[ring.at(0..len)]);
        if len == points {
            // The top term has wrapped onto the constant term, which is 1.
            let top = ring.sub(&ring.get(products, 0), &ring.residue(1));
            ring.set(products, len, &top);
            ring.set(products, 0, &ring.residue(1));
        }
    }

    /// Takes a node's scaled remainder to those of its leaves: a child's is the middle of its
    /// parent's times its sibling's `Q`.
    fn descend(&self, terms: &mut [u64], spectra: &[u64], scratch: &mut [u64]) {
        let ring = self.ring;
        let Some(node @ Node { plan, half, .. }) = self.node(ring.len(terms)) else {
            return;
        };
        let [left, right] = node.children(spectra);
        let (parent, product) = scratch.split_at_mut(scratch.len() / 2);
        ring.transform(plan, parent, terms);
        plan.multiply(product, [parent, right.0], false);
        let (low, high) = ring.split(terms, half);
        ring.store(plan, plan.finish(product, None), ring.len(high), low);
        ring.store(plan, plan.finish(parent, Some(left.0)), half, high);
        let first = || self.descend(low, left.1, parent);
        parallel::join(node.bytes, first, || self.descend(high, right.1, product));
    }

    /// Adds the leaves' fractions: each numerator is multiplied by its sibling's `Q`.
    fn ascend(&self, terms: &mut [u64], spectra: &[u64], scratch: &mut [u64]) {
        let ring = self.ring;
        let Some(node @ Node { plan, half, .. }) = self.node(ring.len(terms)) else {
            return;
        };
        let [left, right] = node.children(spectra);
        let (sum, other) = scratch.split_at_mut(scratch.len() / 2);
        let (low, high) = ring.split(terms, half);
        let side = |terms: &mut [u64], below, sibling, scratch: &mut [u64]| {
            self.ascend(terms, below, scratch);
            ring.transform(plan, scratch, terms);
            plan.multiply_by(scratch, sibling);
        };
        let first = || side(low, left.1, right.0, sum);
        parallel::join(node.bytes, first, || side(high, right.1, left.0, other));
        plan.add(sum, other);
        ring.store(plan, plan.finish(sum, None), 0, terms);
    }
}

/// What it costs to build a tree and take so many `walks` on it, of which one evaluates `terms` terms.
pub fn cost(ring: &impl Ring, points: usize, terms: usize, walks: usize) -> f64 {
    let level = |len: usize| {
        let prices = ring.prices(&Request::wrapped(Wrap::Cyclic, len, len));
        let node =
            3.0 * prices.transform(len) + 1.5 * prices.multiply(len) + prices.rebuilding(len);
        prices.planning() + ((1 + walks) * ((points + len / 2 - 1) / len)) as f64 * node
    };
    let levels = (LEAF.ilog2()..points.next_power_of_two().ilog2()).map(|log| level(2 << log));
    let quotient = PRODUCTS_PER_QUOTIENT * ring.product_cost(&Request::whole(terms, terms));
    let leaves = ring.evaluation_cost((1 + walks) * LEAF, points);
    TREE_START_NS + leaves + steps_to_whole() * levels.sum::<f64>() + quotient
}

impl Node<'_> {
    /// The children's transforms and subtrees.
    fn children<'a>(&self, spectra: &'a [u64]) -> [(&'a [u64], &'a [u64]); 2] {
        let (own, below) = spectra.split_at(2 * self.plan.words());
        let (own, below) = (own.split_at(own.len() / 2), below.split_at(self.left_words));
        [(own.0, below.0), (own.1, below.1)]
    }
}

impl<'a, R: Ring> SubproductTree<'a, R> {
    /// For at least one point, and a modulus from 2 up.
    pub fn new(ring: &'a R, points: &[u64]) -> Result<Self> {
        let count = buffer::checked_len(ring.len(points) as u128)?.next_multiple_of(LEAF);
        let levels = Levels::new(ring, count);
        let mut tree = Self {
            spectra: Buffer::new(levels.subtree_words(count).try_into().unwrap_or(usize::MAX))?,
            points: ring.resized(points, count)?,
            product: ring.zeros(count / LEAF * (LEAF + 1))?,
            levels,
        };
        let mut scratch = tree.scratch()?;
        ring.on_leaves(LeafStep::Build, &tree.points, &mut tree.product)?;
        (tree.levels).build(&mut tree.product, &mut tree.spectra, &mut scratch);
        tree.product.truncate(points.len() + ring.width());
        Ok(tree)
    }

    /// Two spectra at the root. No lower level takes more primes, so half serves each child.
    fn scratch(&self) -> Result<Buffer> {
        Buffer::with_rows(2, self.levels.plans.last().map_or(0, |root| root.0.words()))
    }

    /// `Π (1 − x·t)`: read from the top down, `Π (t − x)`.
    pub fn product(&self) -> &[u64] {
        &self.product
    }

    /// The values of `f` at the points.
    pub fn evaluate(&self, f: &[u64]) -> Result<Vec<u64>> {
        let (ring, len) = (self.levels.ring, self.levels.ring.len(f));
        // The scaled remainder is the fraction of `f / Π (t − x)`, in powers of 1/t.
        let quotient = quotient(ring, &ring.reversed(f, len)?, &self.product, len)?;
        let (all, kept) = (self.points.len(), self.points.len().min(f.len()));
        let mut terms = buffer::zeroed(all)?;
        terms[all - kept..].copy_from_slice(&quotient[f.len() - kept..]);
        (self.levels).descend(&mut terms, &self.spectra, &mut self.scratch()?);
        ring.on_leaves(LeafStep::Evaluate, &self.points, &mut terms)?;
        terms.truncate(self.product.len() - ring.width());
        Ok(terms)
    }

    /// `Σ weights[i]·Π (t − x[j])` over all j but i.
    pub fn combine(&self, weights: &[u64]) -> Result<Vec<u64>> {
        let ring = self.levels.ring;
        let mut terms = buffer::resized(weights, self.points.len())?;
        ring.on_leaves(LeafStep::Combine, &self.points, &mut terms)?;
        (self.levels).ascend(&mut terms, &self.spectra, &mut self.scratch()?);
        terms.truncate(weights.len());
        ring.reverse(&mut terms);
        Ok(terms)
    }
}
