//! The top three levels of a whole cyclic tree that is larger than the first cache, in one pass.
//!
//! The root's twiddle is 1, and so are two of the three in its left child's family. Taken alone,
//! those levels would do little but move memory.

use super::Transform;
use super::butterflies::{self, Direction, Family, Forward, Inverse, sum_and_difference};
use super::shape::Tree;
use super::twiddles::Twiddles;
use crate::modular::Field;
use crate::parallel;
use crate::simd::Cpu;

/// Both halves of one column: four rows each.
type Column<V> = [[V; 4]; 2];

#[inline(always)]
fn tight_sum_and_difference<F: Field>(field: F, x: F::Vector, y: F::Vector) -> [F::Vector; 2] {
    let [sum, difference] = sum_and_difference(field, x, y);
    [field.tighten(sum), field.tighten(difference)]
}

/// From a lower half whose upper half is zero. `family` is the right child's, and its first
/// twiddle is the only one that the left child needs.
#[inline(always)]
fn forward<F: Field>(
    field: F,
    lower: [F::Vector; 4],
    family: Family<F::Vector>,
) -> Column<F::Vector> {
    let [a, b, c, d] = lower;
    let [a, c] = tight_sum_and_difference(field, field.tighten(a), field.tighten(c));
    let [b, d] = sum_and_difference(field, field.tighten(b), field.tighten(d));
    let [a, b] = sum_and_difference(field, a, field.tighten(b));
    let [c, d] = sum_and_difference(field, c, field.mul(d, family[0]));
    let right = Forward::end(field, Forward::begin(field, lower, family), family);
    [[a, b, c, d], right]
}

#[inline(always)]
fn inverse<F: Field>(
    field: F,
    [left, right]: Column<F::Vector>,
    family: Family<F::Vector>,
) -> Column<F::Vector> {
    let [a, b] = tight_sum_and_difference(field, left[0], left[1]);
    let [c, d] = Inverse::pair(field, [left[2], left[3]], family[0]);
    let [a, c] = tight_sum_and_difference(field, a, c);
    let [b, d] = tight_sum_and_difference(field, b, d);
    let mut right = Inverse::end(field, Inverse::begin(field, right, family), family);
    let mut left = [a, b, c, d];
    for (x, y) in left.iter_mut().zip(&mut right) {
        [*x, *y] = tight_sum_and_difference(field, *x, *y);
    }
    [left, right]
}

impl<F: Field> Transform<F> {
    /// Whether this file, and not the walk, does the first pass of each half.
    pub(super) fn has_top(tree: Tree) -> bool {
        tree.root == 0 && tree.kept == tree.len && !Self::is_chunk(tree.len / 2)
    }

    /// Takes a polynomial of `filled` vectors down three levels.
    pub(super) fn split_top(&self, data: &mut [F::Vector], tree: Tree, filled: usize) {
        let half = tree.len / 2;
        if filled > half {
            self.split_root(data, tree, filled);
            for (node, data) in data.chunks_exact_mut(half).enumerate() {
                self.pass::<Forward>(data, &self.forward, node);
            }
            return;
        }
        self.split_child(&mut data[..half], 0, filled, half);
        self.top_pass(
            data,
            &self.forward,
            #[inline(always)]
            |field, [lower, _], family| forward(field, lower, family),
        );
    }

    /// Undoes [`split_top`](Self::split_top), times 8.
    pub(super) fn merge_top(&self, data: &mut [F::Vector]) {
        self.top_pass(
            data,
            &self.inverse,
            #[inline(always)]
            |field, column, family| inverse(field, column, family),
        );
    }

    /// Replaces each column by `step` of it and of the right child's family.
    fn top_pass(
        &self,
        data: &mut [F::Vector],
        twiddles: &Twiddles<F>,
        step: impl Fn(F, Column<F::Vector>, Family<F::Vector>) -> Column<F::Vector> + Sync,
    ) {
        let (field, step, family) = (self.field, &step, twiddles.family(1));
        parallel::for_each_band::<_, 8>(butterflies::rows(data), &|rows| {
            field.cpu().run(
                #[inline(always)]
                move || {
                    let (family, len) = (butterflies::splat(field, family), rows[0].len());
                    let [a, b, c, d, e, f, g, h] = rows.map(|row| &mut row[..len]);
                    for i in 0..len {
                        let column = [[a[i], b[i], c[i], d[i]], [e[i], f[i], g[i], h[i]]];
                        [[a[i], b[i], c[i], d[i]], [e[i], f[i], g[i], h[i]]] =
                            step(field, column, family);
                    }
                },
            );
        });
    }
}
