//! The truncated transform (van der Hoeven, 2004): only as many leaves as the product has terms.
//!
//! The kept leaves fill a few whole nodes, one for each bit of their count. Those hang from the
//! path to the last kept leaf, and this file does the levels along that path.

use super::butterflies::{Direction, Forward, Inverse, sum_and_difference};
use super::shape::Tree;
use super::{Multiplicand, Steps, Transform};
use crate::modular::{Factor, Field};
use crate::parallel;
use crate::simd::Cpu;

impl<F: Field> Transform<F> {
    /// Replaces each column `[x, y]` of two rows by `step(field, [x, y], w)`.
    #[inline]
    fn columns(
        &self,
        rows: [&mut [F::Vector]; 2],
        w: Factor<F::Lane>,
        step: impl Fn(F, [F::Vector; 2], Factor<F::Vector>) -> [F::Vector; 2] + Sync,
    ) {
        if rows[0].is_empty() {
            return;
        }
        let (field, step) = (self.field, &step);
        parallel::for_each_band(rows, &|[x, y]| {
            field.cpu().run(
                #[inline(always)]
                move || {
                    let w = field.splat(w.value, w.quotient);
                    for (x, y) in x.iter_mut().zip(y) {
                        [*x, *y] = step(field, [*x, *y], w);
                    }
                },
            );
        });
    }

    /// Takes a polynomial, of which `filled` vectors are given and the rest are zero, down to the
    /// whole nodes that hold the kept leaves.
    pub(super) fn split_root(&self, data: &mut [F::Vector], tree: Tree, filled: usize) {
        let (half, width) = (tree.len / 2, tree.upper());
        let (left, upper) = data.split_at_mut(half);
        self.split_rows(
            [&mut left[..width], upper],
            tree.root,
            filled.saturating_sub(half),
            filled,
        );
        let filled = filled.min(half);
        for (row, w) in self.later_rows(&mut left[..filled], tree) {
            self.add_multiple([&mut upper[..row.len()], row], w);
        }
        self.split_child(left, 2 * tree.root, filled, half);
        let node = (2 * tree.root + 1) * (half / width);
        self.split_child(upper, node, filled.min(width), tree.kept - half);
    }

    /// The lower half's rows after its first, each as wide as the upper node, with what a row is
    /// worth modulo that node. So the levels above that node take no memory.
    ///
    /// Row j stands at `x^(j·width)`, which there is the twiddle whose index is j reversed.
    fn later_rows<'a>(
        &'a self,
        left: &'a mut [F::Vector],
        tree: Tree,
    ) -> impl Iterator<Item = (&'a mut [F::Vector], Factor<F::Lane>)> {
        let unused_bits = usize::BITS - (tree.len / 2 / tree.upper()).ilog2();
        let rows = left.chunks_mut(tree.upper()).enumerate().skip(1);
        rows.map(move |(j, row)| (row, self.forward.get(j.reverse_bits() >> unused_bits)))
    }

    /// One level down from `node`, whose lower row has `filled` vectors and its upper `paired`.
    fn split_rows(&self, [x, y]: [&mut [F::Vector]; 2], node: usize, paired: usize, filled: usize) {
        let (rows, twiddle) = ([&mut x[..paired], &mut y[..paired]], self.forward.get(node));
        if node == 0 {
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, [x, y], _| sum_and_difference(field, field.tighten(x), field.tighten(y)),
            );
        } else {
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, pair, w| Forward::pair(field, pair, w),
            );
        }
        let unpaired = paired..filled.min(x.len());
        let rows = [&mut x[unpaired.clone()], &mut y[unpaired]];
        parallel::for_each_band(rows, &|[x, y]| y.copy_from_slice(x));
    }

    /// As [`split_root`](Self::split_root), for the first `kept` leaves of a lower node.
    pub(super) fn split_child(
        &self,
        data: &mut [F::Vector],
        node: usize,
        filled: usize,
        kept: usize,
    ) {
        if kept == data.len() {
            if filled < kept {
                let zero = self.field.zero();
                parallel::for_each_piece(&mut data[filled..], &|_, zeros| zeros.fill(zero));
            }
            return;
        }
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        if kept <= half {
            self.add_multiple(
                [&mut left[..paired], &mut right[..paired]],
                self.forward.get(node),
            );
        } else {
            self.split_rows([left, right], node, paired, filled);
            self.split_child(right, 2 * node + 1, filled, kept - half);
        }
        self.split_child(left, 2 * node, filled, kept.min(half));
    }

    /// Adds w times the second row to the first, which is loose.
    fn add_multiple(&self, rows: [&mut [F::Vector]; 2], w: Factor<F::Lane>) {
        self.columns(
            rows,
            w,
            #[inline(always)]
            |field, pair, w| [Forward::pair(field, pair, w)[0], pair[1]],
        );
    }

    /// Walks each whole node that [`split_root`](Self::split_root) leaves.
    pub(super) fn walk_kept(
        &self,
        mut data: &mut [F::Vector],
        mut multiplicand: Multiplicand<'_, F::Vector>,
        tree: Tree,
        steps: Steps,
    ) {
        let mut start = 0;
        while start < tree.kept {
            let level = (tree.kept - start).min(tree.len / 2).ilog2();
            let (whole, beside);
            (whole, data) = data.split_at_mut(1 << level);
            (beside, multiplicand) = multiplicand.split_at(1 << level);
            let node = (tree.root * tree.len + start) >> level;
            if Self::has_top(tree) {
                self.walk_quarters(whole, beside, node, steps);
            } else {
                self.walk(whole, beside, node, steps);
            }
            start += 1 << level;
        }
    }

    /// Undoes [`split_root`](Self::split_root) for a polynomial of at most `tree.kept` vectors, from whole
    /// nodes that are back from their leaves. The result is tight, and times `tree.len`.
    pub(super) fn merge(&self, data: &mut [F::Vector], tree: Tree) {
        let (half, width) = (tree.len / 2, tree.upper());
        let (left, upper) = data.split_at_mut(half);
        let known = tree.kept - half;
        // Where the upper half is zero, both children hold the lower half. That gives the upper
        // node's later vectors, and is the answer once it is doubled.
        self.columns(
            [&mut upper[known..], &mut left[known..width]],
            self.forward.get(0),
            #[inline(always)]
            |field, [_, x], _| [x, field.tighten(field.add(x, x))],
        );
        for (row, w) in self.later_rows(left, tree) {
            self.fold_and_double::<false>([&mut upper[known..], &mut row[known..]], w);
        }
        let rows = half / width;
        self.merge_child(upper, (2 * tree.root + 1) * rows, known, rows as u64);
        for (row, w) in self.later_rows(left, tree) {
            self.fold_and_double::<true>([&mut upper[..known], &mut row[..known]], w);
        }
        self.join_children([&mut left[..known], &mut upper[..known]], tree.root);
    }

    /// Adds w times the second row to the first, or takes it away, and doubles the second.
    fn fold_and_double<const AWAY: bool>(&self, rows: [&mut [F::Vector]; 2], w: Factor<F::Lane>) {
        self.columns(
            rows,
            w,
            #[inline(always)]
            |field, [x, y], w| {
                let folded = sum_and_difference(field, x, field.mul(y, w))[usize::from(AWAY)];
                [field.tighten(folded), field.tighten(field.add(y, y))]
            },
        );
    }

    /// Finds a node's first `kept` vectors from its whole nodes and from its later vectors, which
    /// are given. Both the given and the found are times `boost·data.len()`.
    fn merge_child(&self, data: &mut [F::Vector], node: usize, kept: usize, boost: u64) {
        if kept == data.len() {
            return self.boost(data, boost);
        }
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let twiddle = self.forward.get(node);
        if kept < half {
            // The left child is x + w·y. Boosting its few leaves is cheaper than halving that.
            let rows = [&mut left[kept..], &mut right[kept..]];
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, [x, y], w| [field.tighten(field.add(x, field.mul(y, w))), y],
            );
            self.merge_child(left, 2 * node, kept, 2 * boost);
            let rows = [&mut left[..kept], &mut right[..kept]];
            return self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, [child, y], w| [field.tighten(field.sub(child, field.mul(y, w))), y],
            );
        }
        // The left child, at half our scale, is (x + w·y)/2. With y it gives x and the right child.
        let known = kept - half;
        self.boost(left, boost);
        let rows = [&mut left[known..], &mut right[known..]];
        self.columns(
            rows,
            twiddle,
            #[inline(always)]
            |field, [child, y], w| {
                let sibling = field.tighten(field.sub(child, field.mul(y, w)));
                [field.tighten(field.add(child, sibling)), sibling]
            },
        );
        if known > 0 {
            self.merge_child(right, 2 * node + 1, known, boost);
            self.join_children([&mut left[..known], &mut right[..known]], node);
        }
    }

    /// One level back, where both children are known.
    fn join_children(&self, rows: [&mut [F::Vector]; 2], node: usize) {
        let twiddle = self.inverse.get(node);
        if node == 0 {
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, [x, y], _| {
                    [
                        field.tighten(field.add(x, y)),
                        field.tighten(field.sub(x, y)),
                    ]
                },
            );
        } else {
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, pair, w| Inverse::pair(field, pair, w),
            );
        }
    }

    fn boost(&self, data: &mut [F::Vector], boost: u64) {
        if boost > 1 {
            let factor = F::constant(&self.modulus, self.modulus.reduce(boost)).lanes();
            self.columns(
                super::butterflies::rows(data),
                factor,
                #[inline(always)]
                |field, [x, y], w| [field.mul(x, w), field.mul(y, w)],
            );
        }
    }
}
