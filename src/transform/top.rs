//! The top three levels of a whole cyclic tree that is larger than the first cache, in one pass.
//!
//! The root's twiddle is 1, and so are two of the three in its left child's family. Taken alone,
//! those levels would do little but move memory.

use super::butterflies::{self, Butterfly, Family, Forward, Inverse, sum_and_difference};
use super::engine::Direction;
use crate::modular::Field;
use crate::simd::Vector;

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
    let right = Forward.end(field, Forward.begin(field, lower, family), family);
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
    let mut right = Inverse.end(field, Inverse.begin(field, right, family), family);
    let mut left = [a, b, c, d];
    for (x, y) in left.iter_mut().zip(&mut right) {
        [*x, *y] = tight_sum_and_difference(field, *x, *y);
    }
    [left, right]
}

/// Takes each column of the rows down three levels, or back up them, times 8.
#[inline(always)]
pub fn pass<F: Field>(
    field: F,
    direction: Direction,
    rows: [&mut [u64]; 8],
    family: Family<F::Lane>,
) {
    let family = butterflies::splat(field, family);
    let len = F::Vector::view(field.cpu(), rows[0]).len();
    let [a, b, c, d, e, f, g, h] = rows;
    macro_rules! view {
        ($($row:ident)*) => { $(let $row = &mut F::Vector::view_mut(field.cpu(), $row)[..len];)* };
    }
    view!(a b c d e f g h);
    match direction {
        Direction::Forward => {
            for i in 0..len {
                [[a[i], b[i], c[i], d[i]], [e[i], f[i], g[i], h[i]]] =
                    forward(field, [a[i], b[i], c[i], d[i]], family);
            }
        }
        Direction::Inverse => {
            for i in 0..len {
                let column = [[a[i], b[i], c[i], d[i]], [e[i], f[i], g[i], h[i]]];
                [[a[i], b[i], c[i], d[i]], [e[i], f[i], g[i], h[i]]] =
                    inverse(field, column, family);
            }
        }
    }
}
