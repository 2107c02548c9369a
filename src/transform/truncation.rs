//! The truncated transform (van der Hoeven, 2004): only as many leaves as the product has terms.
//!
//! The kept leaves fill a few whole nodes, one for each bit of their count. Those hang from the
//! path to the last kept leaf, and this file does the levels along that path.

use super::butterflies::{Direction, Forward, Inverse, sum_and_difference};
use super::shape::Tree;
use super::{Partner, Steps, Transform};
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

    /// Takes a node's polynomial, of which `filled` vectors are given and the rest are zero,
    /// down to the whole nodes that hold its first `kept` leaves.
    pub(super) fn split(&self, data: &mut [F::Vector], node: usize, filled: usize, kept: usize) {
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        let twiddle = self.forward.get(node);
        let rows = [&mut left[..paired], &mut right[..paired]];
        if kept <= half {
            self.columns(
                rows,
                twiddle,
                #[inline(always)]
                |field, pair, w| [Forward::pair(field, pair, w)[0], pair[1]],
            );
            return self.split_child(left, 2 * node, filled, kept);
        }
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
        let unpaired = [&mut left[paired..filled], &mut right[paired..filled]];
        parallel::for_each_band(unpaired, &|[x, y]| y.copy_from_slice(x));
        self.split_child(left, 2 * node, filled, half);
        self.split_child(right, 2 * node + 1, filled, kept - half);
    }

    fn split_child(&self, data: &mut [F::Vector], node: usize, filled: usize, kept: usize) {
        if kept < data.len() {
            self.split(data, node, filled, kept);
        } else if filled < data.len() {
            parallel::for_each_piece(&mut data[filled..], &|_, zeros| {
                zeros.fill(self.field.zero())
            });
        }
    }

    /// Walks each whole node that [`split`](Self::split) leaves.
    pub(super) fn walk_kept(
        &self,
        mut data: &mut [F::Vector],
        mut partner: Partner<'_, F::Vector>,
        tree: Tree,
        steps: Steps,
    ) {
        let mut start = 0;
        while start < tree.kept {
            let level = (tree.kept - start).min(tree.len / 2).ilog2();
            let (whole, beside);
            (whole, data) = data.split_at_mut(1 << level);
            (beside, partner) = partner.split_at(1 << level);
            self.walk(
                whole,
                beside,
                (tree.root * tree.len + start) >> level,
                steps,
            );
            start += 1 << level;
        }
    }

    /// Undoes [`split`](Self::split) for a polynomial of at most `tree.kept` vectors, from whole
    /// nodes that are back from their leaves. The result is tight, and times `tree.len`.
    pub(super) fn merge(&self, data: &mut [F::Vector], tree: Tree) {
        let (left, right) = data.split_at_mut(tree.len / 2);
        let known = tree.kept - left.len();
        // Where the upper half is zero, both children hold the lower half.
        let rows = [&mut left[known..], &mut right[known..]];
        self.columns(
            rows,
            self.forward.get(0),
            #[inline(always)]
            |field, [x, _], _| [field.tighten(field.add(x, x)), x],
        );
        self.merge_child(right, 2 * tree.root + 1, known, 1);
        self.join_children([&mut left[..known], &mut right[..known]], tree.root);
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
