//! Butterflies, and passes of them over one node or one chunk.
//!
//! Forward, values are loose. Back, they are tight, and each level doubles them.

use super::twiddles::Subtree;
use crate::modular::{Factor, Field};

/// The twiddles of a node and of its two children.
pub type Family<V> = [Factor<V>; 3];

/// Each twiddle in every lane.
#[inline(always)]
pub fn splat<F: Field>(field: F, [w, left, right]: Family<F::Lane>) -> Family<F::Vector> {
    [
        field.splat(w.value, w.quotient),
        field.splat(left.value, left.quotient),
        field.splat(right.value, right.quotient),
    ]
}

/// One way through the tree.
pub trait Butterfly: Copy + Send + Sync {
    /// One level.
    fn pair<F: Field>(field: F, pair: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2];
    /// The first of two levels.
    fn begin<F: Field>(field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4];
    /// The second of two levels.
    fn end<F: Field>(field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4];
}

/// From a node to its children: `(x + w·y, x − w·y)`.
#[derive(Clone, Copy)]
pub struct Forward;

/// From the children to their node: `(x + y, (x − y)·w)`, with inverse twiddles.
#[derive(Clone, Copy)]
pub struct Inverse;

/// `(x + t, x − t)`.
#[inline(always)]
pub fn sum_and_difference<F: Field>(field: F, x: F::Vector, t: F::Vector) -> [F::Vector; 2] {
    [field.add(x, t), field.sub(x, t)]
}

/// Tightens a value within a quad, unless the field has room for it as it is.
#[inline(always)]
pub fn tighten_if_needed<F: Field>(field: F, x: F::Vector) -> F::Vector {
    if F::HAS_HEADROOM { x } else { field.tighten(x) }
}

impl Butterfly for Forward {
    #[inline(always)]
    fn pair<F: Field>(field: F, [x, y]: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2] {
        sum_and_difference(field, field.tighten(x), field.mul(y, w))
    }

    #[inline(always)]
    fn begin<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [w, ..]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [b, d] = sum_and_difference(field, tighten_if_needed(field, b), field.mul(d, w));
        let [a, c] = Self::pair(field, [a, c], w);
        [a, b, c, d]
    }

    #[inline(always)]
    fn end<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [_, left, right]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, tighten_if_needed(field, a), field.mul(b, left));
        let [c, d] = sum_and_difference(field, tighten_if_needed(field, c), field.mul(d, right));
        [a, b, c, d]
    }
}

impl Butterfly for Inverse {
    #[inline(always)]
    fn pair<F: Field>(field: F, [x, y]: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2] {
        let [sum, difference] = sum_and_difference(field, x, y);
        [field.tighten(sum), field.mul(difference, w)]
    }

    #[inline(always)]
    fn begin<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [_, left, right]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, a, b);
        let [c, d] = sum_and_difference(field, c, d);
        [
            tighten_if_needed(field, a),
            field.mul(b, left),
            tighten_if_needed(field, c),
            field.mul(d, right),
        ]
    }

    #[inline(always)]
    fn end<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [w, ..]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [b, d] = sum_and_difference(field, b, d);
        let [a, c] = Self::pair(field, [a, c], w);
        [a, tighten_if_needed(field, b), c, field.mul(d, w)]
    }
}

/// Two levels, down the columns of four rows.
///
/// Each turn begins one column and ends the one before. The two do not wait for each other, so the
/// CPU always has work at hand.
#[inline(always)]
pub fn quads<F: Field, B: Butterfly>(
    field: F,
    [a, b, c, d]: [&mut [F::Vector]; 4],
    w: Family<F::Vector>,
) {
    let mut columns = a.iter_mut().zip(b).zip(c).zip(d);
    let Some((((a, b), c), d)) = columns.next() else {
        return;
    };
    let (mut begun, mut places) = (B::begin(field, [*a, *b, *c, *d], w), (a, b, c, d));
    for (((a, b), c), d) in columns {
        let next = B::begin(field, [*a, *b, *c, *d], w);
        [*places.0, *places.1, *places.2, *places.3] = B::end(field, begun, w);
        (begun, places) = (next, (a, b, c, d));
    }
    [*places.0, *places.1, *places.2, *places.3] = B::end(field, begun, w);
}

/// As [`quads`], for the lowest two levels of a chunk, whose nodes are one column each.
#[inline(always)]
fn last_level<F: Field, B: Butterfly>(
    field: F,
    chunk: &mut [F::Vector],
    twiddles: Subtree<'_, F::Lane>,
) {
    let nodes = chunk.as_chunks_mut::<4>().0;
    let Some(last) = nodes.len().checked_sub(1) else {
        return;
    };
    let families = Families::new(twiddles, nodes.len());
    let mut begun = B::begin(field, nodes[0], families.get(field, 0));
    for index in 1..nodes.len() {
        let next = B::begin(field, nodes[index], families.get(field, index));
        nodes[index - 1] = B::end(field, begun, families.get(field, index - 1));
        begun = next;
    }
    nodes[last] = B::end(field, begun, families.get(field, last));
}

/// The twiddles of one level's nodes, and of their children.
struct Families<'a, T> {
    own: [&'a [T]; 2],
    children: [&'a [[T; 2]]; 2],
}

impl<'a, T: Copy> Families<'a, T> {
    #[inline(always)]
    fn new(twiddles: Subtree<'a, T>, width: usize) -> Self {
        let (own, children) = (twiddles.level(width), twiddles.level(2 * width));
        Self {
            own: [&own.0[..width], &own.1[..width]],
            children: [
                &children.0.as_chunks().0[..width],
                &children.1.as_chunks().0[..width],
            ],
        }
    }

    #[inline(always)]
    fn get<F: Field<Lane = T>>(&self, field: F, index: usize) -> Family<F::Vector> {
        let (values, quotients) = (self.children[0][index], self.children[1][index]);
        [
            field.splat(self.own[0][index], self.own[1][index]),
            field.splat(values[0], quotients[0]),
            field.splat(values[1], quotients[1]),
        ]
    }
}

/// Two levels of each node of `node_len` vectors in a chunk.
#[inline(always)]
fn quad_level<F: Field, B: Butterfly>(
    field: F,
    chunk: &mut [F::Vector],
    node_len: usize,
    twiddles: Subtree<'_, F::Lane>,
) {
    let level = node_len.trailing_zeros();
    let (width, quarter) = (chunk.len() >> level, (1 << level) / 4);
    let families = Families::new(twiddles, width);
    for (index, node) in (0..width).zip(chunk.chunks_exact_mut(1 << level)) {
        let (low, high) = node.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        quads::<F, B>(field, [a, b, c, d], families.get(field, index));
    }
}

/// The first level of a chunk that has an odd number of them.
#[inline(always)]
fn odd_level<F: Field, B: Butterfly>(
    field: F,
    chunk: &mut [F::Vector],
    twiddles: Subtree<'_, F::Lane>,
) {
    if chunk.len().trailing_zeros() % 2 == 1 {
        let (value, quotient) = twiddles.level(1);
        let w = field.splat(value[0], quotient[0]);
        let (low, high) = chunk.split_at_mut(chunk.len() / 2);
        for (x, y) in low.iter_mut().zip(high) {
            [*x, *y] = B::pair(field, [*x, *y], w);
        }
    }
}

/// Every level of a chunk that fits the first cache, from its node down to the leaves.
#[inline(always)]
pub fn forward_chunk<F: Field>(field: F, chunk: &mut [F::Vector], twiddles: Subtree<'_, F::Lane>) {
    odd_level::<F, Forward>(field, chunk, twiddles);
    let mut node_len = 1 << (chunk.len().trailing_zeros() & !1);
    while node_len > 4 {
        quad_level::<F, Forward>(field, chunk, node_len, twiddles);
        node_len /= 4;
    }
    last_level::<F, Forward>(field, chunk, twiddles);
}

/// Undoes [`forward_chunk`], times the number of leaves.
#[inline(always)]
pub fn inverse_chunk<F: Field>(field: F, chunk: &mut [F::Vector], twiddles: Subtree<'_, F::Lane>) {
    last_level::<F, Inverse>(field, chunk, twiddles);
    let mut node_len = 16;
    while node_len <= chunk.len() {
        quad_level::<F, Inverse>(field, chunk, node_len, twiddles);
        node_len *= 4;
    }
    odd_level::<F, Inverse>(field, chunk, twiddles);
}
