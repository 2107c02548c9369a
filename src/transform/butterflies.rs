//! Butterflies, and passes of them over one node or one chunk.
//!
//! Forward, values are loose. Back, they are tight, and each level doubles them.

use super::twiddles::Subtree;
use crate::modular::{Factor, Field};

/// The twiddles of a node and of its two children.
pub type Family<V> = [Factor<V>; 3];

/// One way through the tree.
pub trait Direction: Copy + Send + Sync {
    /// One level.
    fn pair<F: Field>(field: F, pair: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2];
    /// Two levels.
    fn quad<F: Field>(field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4];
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
fn make_room<F: Field>(field: F, x: F::Vector) -> F::Vector {
    if F::ROOMY { x } else { field.tighten(x) }
}

impl Direction for Forward {
    #[inline(always)]
    fn pair<F: Field>(field: F, [x, y]: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2] {
        sum_and_difference(field, field.tighten(x), field.mul(y, w))
    }

    #[inline(always)]
    fn quad<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [w, left, right]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [b, d] = sum_and_difference(field, make_room(field, b), field.mul(d, w));
        let [a, c] = Self::pair(field, [a, c], w);
        let [a, b] = sum_and_difference(field, make_room(field, a), field.mul(b, left));
        let [c, d] = sum_and_difference(field, make_room(field, c), field.mul(d, right));
        [a, b, c, d]
    }
}

impl Direction for Inverse {
    #[inline(always)]
    fn pair<F: Field>(field: F, [x, y]: [F::Vector; 2], w: Factor<F::Vector>) -> [F::Vector; 2] {
        let [sum, difference] = sum_and_difference(field, x, y);
        [field.tighten(sum), field.mul(difference, w)]
    }

    #[inline(always)]
    fn quad<F: Field>(
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [w, left, right]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, a, b);
        let [c, d] = sum_and_difference(field, c, d);
        let [b, d] = sum_and_difference(field, field.mul(b, left), field.mul(d, right));
        let [a, c] = Self::pair(field, [make_room(field, a), make_room(field, c)], w);
        [a, make_room(field, b), c, field.mul(d, w)]
    }
}

/// Cuts a node's data into equal rows.
#[inline(always)]
pub fn rows<V, const ROWS: usize>(mut data: &mut [V]) -> [&mut [V]; ROWS] {
    let len = data.len() / ROWS;
    std::array::from_fn(
        #[inline(always)]
        |_| {
            let row;
            (row, data) = std::mem::take(&mut data).split_at_mut(len);
            row
        },
    )
}

/// One level, down the columns of two rows.
#[inline(always)]
pub fn pairs<F: Field, D: Direction>(
    field: F,
    [x, y]: [&mut [F::Vector]; 2],
    w: Factor<F::Vector>,
) {
    for (x, y) in x.iter_mut().zip(y) {
        [*x, *y] = D::pair(field, [*x, *y], w);
    }
}

/// Two levels, down the columns of four rows.
#[inline(always)]
pub fn quads<F: Field, D: Direction>(
    field: F,
    [a, b, c, d]: [&mut [F::Vector]; 4],
    w: Family<F::Vector>,
) {
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = D::quad(field, [*a, *b, *c, *d], w);
    }
}

/// Two levels of each node of `node_len` vectors in a chunk.
#[inline(always)]
fn quad_level<F: Field, D: Direction>(
    field: F,
    chunk: &mut [F::Vector],
    node_len: usize,
    twiddles: Subtree<'_, F::Lane>,
) {
    let width = chunk.len() >> node_len.trailing_zeros();
    let (values, quotients) = twiddles.level(width);
    let (child_values, child_quotients) = twiddles.level(2 * width);
    let children = child_values
        .as_chunks::<2>()
        .0
        .iter()
        .zip(child_quotients.as_chunks::<2>().0);
    let nodes = chunk.chunks_exact_mut(1 << node_len.trailing_zeros());
    let twiddles = values.iter().zip(quotients).zip(children);
    for (node, ((&value, &quotient), (values, quotients))) in nodes.zip(twiddles) {
        let family = [
            field.splat(value, quotient),
            field.splat(values[0], quotients[0]),
            field.splat(values[1], quotients[1]),
        ];
        quads::<F, D>(field, rows(node), family);
    }
}

/// The first level of a chunk that has an odd number of them.
#[inline(always)]
fn odd_level<F: Field, D: Direction>(
    field: F,
    chunk: &mut [F::Vector],
    twiddles: Subtree<'_, F::Lane>,
) {
    if chunk.len().trailing_zeros() % 2 == 1 {
        let (value, quotient) = twiddles.level(1);
        pairs::<F, D>(field, rows(chunk), field.splat(value[0], quotient[0]));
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
    // A constant length spares the shortest nodes their inner loop.
    if node_len == 4 {
        quad_level::<F, Forward>(field, chunk, 4, twiddles);
    }
}

/// Undoes [`forward_chunk`], times the number of leaves.
#[inline(always)]
pub fn inverse_chunk<F: Field>(field: F, chunk: &mut [F::Vector], twiddles: Subtree<'_, F::Lane>) {
    if chunk.len() >= 4 {
        quad_level::<F, Inverse>(field, chunk, 4, twiddles);
    }
    let mut node_len = 16;
    while node_len <= chunk.len() {
        quad_level::<F, Inverse>(field, chunk, node_len, twiddles);
        node_len *= 4;
    }
    odd_level::<F, Inverse>(field, chunk, twiddles);
}
