//! The truncated transform (van der Hoeven, 2004): only as many leaves as the product has terms.
//!
//! The kept leaves fill a few whole nodes, one for each bit of their count. Those hang from the
//! path to the last kept leaf, and this file does the levels along that path. Lengths are in words.

use std::ops::Range;

use super::engine::ColumnStep::{self, *};
use super::engine::{Direction, Engine};
use super::shape::Tree;
use crate::modular::Constant;
use crate::parallel;

/// The lower half's rows after its first, each as wide as the upper node, with the index of the
/// twiddle that a row is worth modulo that node. So the levels above that node take no memory.
///
/// Row j stands at `x^(j·width)`, which there is the twiddle whose index is j reversed.
fn later_rows(left: &mut [u64], tree: Tree) -> impl Iterator<Item = (&mut [u64], usize)> {
    let bits = (tree.len / 2).ilog2() - tree.upper().ilog2();
    let rows = left.chunks_mut(tree.upper()).enumerate().skip(1);
    rows.map(move |(j, row)| (row, parallel::reverse_bits(j, bits)))
}

impl dyn Engine {
    /// Takes these columns of two rows through a step, with the twiddle of `node`.
    fn step(&self, step: ColumnStep, [x, y]: [&mut [u64]; 2], columns: Range<usize>, node: usize) {
        let (step, w) = match (step, node) {
            _ if columns.is_empty() => return,
            (ForwardBoth, 0) => (ForwardAtRoot, Constant::default()),
            (InverseBoth, 0) => (InverseAtRoot, Constant::default()),
            (InverseBoth, _) => (step, self.twiddle(Direction::Inverse, node)),
            _ => (step, self.twiddle(Direction::Forward, node)),
        };
        let rows = [&mut x[columns.clone()], &mut y[columns]];
        parallel::for_each_band(rows, &|rows| self.columns(step, rows, w));
    }

    /// Takes a polynomial, of which `filled` words are given and the rest are zero, down to the
    /// whole nodes that hold the kept leaves.
    pub(super) fn split_root(&self, data: &mut [u64], tree: Tree, filled: usize) {
        let (half, width) = (tree.len / 2, tree.upper());
        let (left, upper) = data.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        self.split_rows([&mut left[..width], upper], tree.root, paired, filled);
        for (row, node) in later_rows(&mut left[..filled], tree) {
            let columns = 0..row.len();
            self.step(ForwardLeft, [upper, row], columns, node);
        }
        self.split_child(left, 2 * tree.root, filled, half);
        let node = (2 * tree.root + 1) * (half >> width.ilog2());
        self.split_child(upper, node, filled.min(width), tree.kept - half);
    }

    /// One level down from `node`, whose lower row has `filled` words and its upper `paired`.
    fn split_rows(&self, [x, y]: [&mut [u64]; 2], node: usize, paired: usize, filled: usize) {
        self.step(ForwardBoth, [x, y], 0..paired, node);
        let unpaired = paired..filled.min(x.len());
        let rows = [&mut x[unpaired.clone()], &mut y[unpaired]];
        parallel::for_each_band(rows, &|[x, y]| y.copy_from_slice(x));
    }

    /// As [`split_root`](Self::split_root), for the first `kept` words of a lower node.
    pub(super) fn split_child(&self, data: &mut [u64], node: usize, filled: usize, kept: usize) {
        if kept == data.len() {
            if filled < kept {
                parallel::for_each_piece(&mut data[filled..], &|_, zeros| zeros.fill(0));
            }
            return;
        }
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        if kept <= half {
            self.step(ForwardLeft, [left, right], 0..paired, node);
        } else {
            self.split_rows([left, right], node, paired, filled);
            self.split_child(right, 2 * node + 1, filled, kept - half);
        }
        self.split_child(left, 2 * node, filled, kept.min(half));
    }

    /// Undoes [`split_root`](Self::split_root) for a polynomial of at most `tree.kept` words, from
    /// whole nodes that are back from their leaves. The result is tight, and times the tree's leaves.
    pub(super) fn merge(&self, data: &mut [u64], tree: Tree) {
        let (half, width) = (tree.len / 2, tree.upper());
        let (left, upper) = data.split_at_mut(half);
        let known = tree.kept - half;
        // Where the upper half is zero, both children hold the lower half. That gives the upper
        // node's later vectors, and is the answer once it is doubled.
        self.step(CopyAndDouble, [upper, left], known..width, 0);
        for (row, node) in later_rows(left, tree) {
            self.step(AddMultipleAndDouble, [upper, row], known..width, node);
        }
        let rows = half >> width.ilog2();
        self.merge_child(upper, (2 * tree.root + 1) * rows, known, rows as u64);
        for (row, node) in later_rows(left, tree) {
            self.step(SubMultipleAndDouble, [upper, row], 0..known, node);
        }
        self.step(InverseBoth, [left, upper], 0..known, tree.root);
    }

    /// Finds a node's first `kept` words from its whole nodes and from its later words, which
    /// are given. Both the given and the found are times `boost` times the node's leaves.
    fn merge_child(&self, data: &mut [u64], node: usize, kept: usize, boost: u64) {
        if kept == data.len() {
            return self.boost(data, boost);
        }
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        if kept < half {
            // The left child is x + w·y. Boosting its few leaves is cheaper than halving that.
            self.step(AddMultiple, [left, right], kept..half, node);
            self.merge_child(left, 2 * node, kept, 2 * boost);
            return self.step(SubMultiple, [left, right], 0..kept, node);
        }
        // The left child, at half our scale, is (x + w·y)/2. With y it gives x and the right child.
        let known = kept - half;
        self.boost(left, boost);
        self.step(Sibling, [left, right], known..half, node);
        if known > 0 {
            self.merge_child(right, 2 * node + 1, known, boost);
            self.step(InverseBoth, [left, right], 0..known, node);
        }
    }

    fn boost(&self, data: &mut [u64], boost: u64) {
        if boost > 1 {
            let w = self.constant(self.modulus().reduce(boost));
            parallel::for_each_band(parallel::rows(data), &|rows| self.columns(Scale, rows, w));
        }
    }
}
