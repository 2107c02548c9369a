//! Butterflies, and passes of them over one node or one chunk.
//!
//! Forward, values are loose. Back, they are tight, and each level doubles them.

use std::ops::Range;

use super::twiddles::Subtree;
use crate::modular::{Factor, Field};
use crate::simd::Unaligned;

/// A vector in memory. A caller's data need not be aligned.
pub type Slot<F> = Unaligned<<F as Field>::Vector>;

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

/// Two levels of the tree, one way.
pub trait Butterfly<F: Field>: Copy {
    /// The first of them.
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4];
    /// The second.
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4];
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

impl Forward {
    /// One level.
    #[inline(always)]
    pub fn pair<F: Field>(
        field: F,
        [x, y]: [F::Vector; 2],
        w: Factor<F::Vector>,
    ) -> [F::Vector; 2] {
        sum_and_difference(field, field.tighten(x), field.mul(y, w))
    }
}

impl<F: Field> Butterfly<F> for Forward {
    #[inline(always)]
    fn begin(
        self,
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [w, ..]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [b, d] = sum_and_difference(field, tighten_if_needed(field, b), field.mul(d, w));
        let [a, c] = Self::pair(field, [a, c], w);
        [a, b, c, d]
    }

    #[inline(always)]
    fn end(
        self,
        field: F,
        [a, b, c, d]: [F::Vector; 4],
        [_, left, right]: Family<F::Vector>,
    ) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, tighten_if_needed(field, a), field.mul(b, left));
        let [c, d] = sum_and_difference(field, tighten_if_needed(field, c), field.mul(d, right));
        [a, b, c, d]
    }
}

impl Inverse {
    /// One level.
    #[inline(always)]
    pub fn pair<F: Field>(
        field: F,
        [x, y]: [F::Vector; 2],
        w: Factor<F::Vector>,
    ) -> [F::Vector; 2] {
        let [sum, difference] = sum_and_difference(field, x, y);
        [field.tighten(sum), field.mul(difference, w)]
    }
}

impl<F: Field> Butterfly<F> for Inverse {
    #[inline(always)]
    fn begin(
        self,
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
    fn end(
        self,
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
pub fn quads<F: Field>(
    field: F,
    way: impl Butterfly<F>,
    [a, b, c, d]: [&mut [Slot<F>]; 4],
    w: Family<F::Vector>,
) {
    let mut columns = a.iter_mut().zip(b).zip(c).zip(d);
    let Some((((a, b), c), d)) = columns.next() else {
        return;
    };
    let (mut begun, mut places) = (way.begin(field, [a.0, b.0, c.0, d.0], w), [a, b, c, d]);
    for (((a, b), c), d) in columns {
        let next = way.begin(field, [a.0, b.0, c.0, d.0], w);
        [places[0].0, places[1].0, places[2].0, places[3].0] = way.end(field, begun, w);
        (begun, places) = (next, [a, b, c, d]);
    }
    [places[0].0, places[1].0, places[2].0, places[3].0] = way.end(field, begun, w);
}

/// As [`quads`], for the lowest two levels of a chunk, whose nodes are one column each.
#[inline(always)]
fn last_level<F: Field>(
    field: F,
    way: impl Butterfly<F>,
    chunk: &mut [Slot<F>],
    twiddles: Subtree<'_, F::Lane>,
) {
    let nodes = chunk.as_chunks_mut::<4>().0;
    let Some(&[a, b, c, d]) = nodes.first() else {
        return;
    };
    let (families, last) = (Families::new(twiddles, nodes.len()), nodes.len() - 1);
    let mut begun = way.begin(field, [a.0, b.0, c.0, d.0], families.get(field, 0));
    for index in 1..nodes.len() {
        let [a, b, c, d] = &nodes[index];
        let next = way.begin(field, [a.0, b.0, c.0, d.0], families.get(field, index));
        let [a, b, c, d] = &mut nodes[index - 1];
        [a.0, b.0, c.0, d.0] = way.end(field, begun, families.get(field, index - 1));
        begun = next;
    }
    let [a, b, c, d] = &mut nodes[last];
    [a.0, b.0, c.0, d.0] = way.end(field, begun, families.get(field, last));
}

/// The twiddles of one level's nodes, and of their children.
pub struct Families<'a, T> {
    own: [&'a [T]; 2],
    children: [&'a [[T; 2]]; 2],
}

impl<'a, T: Copy> Families<'a, T> {
    #[inline(always)]
    pub fn new(twiddles: Subtree<'a, T>, width: usize) -> Self {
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
    pub fn get<F: Field<Lane = T>>(&self, field: F, index: usize) -> Family<F::Vector> {
        let (values, quotients) = (self.children[0][index], self.children[1][index]);
        [
            field.splat(self.own[0][index], self.own[1][index]),
            field.splat(values[0], quotients[0]),
            field.splat(values[1], quotients[1]),
        ]
    }
}

/// Two levels of each of a chunk's `width` nodes.
#[inline(always)]
fn quad_level<F: Field>(
    field: F,
    way: impl Butterfly<F>,
    mut chunk: &mut [Slot<F>],
    width: usize,
    twiddles: Subtree<'_, F::Lane>,
) {
    let quarter = (chunk.len() >> width.trailing_zeros()) / 4;
    if quarter == 1 {
        return last_level(field, way, chunk, twiddles);
    }
    let families = Families::new(twiddles, width);
    for index in 0..width {
        let node;
        (node, chunk) = chunk.split_at_mut(4 * quarter);
        let (low, high) = node.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        quads(field, way, [a, b, c, d], families.get(field, index));
    }
}

/// One level of each of a chunk's `width` nodes.
#[inline(always)]
fn pair_level<F: Field, const IS_FORWARD: bool>(
    field: F,
    mut chunk: &mut [Slot<F>],
    width: usize,
    twiddles: Subtree<'_, F::Lane>,
) {
    let half = (chunk.len() >> width.trailing_zeros()) / 2;
    let (values, quotients) = twiddles.level(width);
    for (&value, &quotient) in values.iter().zip(quotients) {
        let (w, node) = (field.splat(value, quotient), chunk);
        let (low, rest) = node.split_at_mut(half);
        let high;
        (high, chunk) = rest.split_at_mut(half);
        for (x, y) in low.iter_mut().zip(high) {
            [x.0, y.0] = match IS_FORWARD {
                true => Forward::pair(field, [x.0, y.0], w),
                false => Inverse::pair(field, [x.0, y.0], w),
            };
        }
    }
}

/// Takes a chunk that fits the first cache from `first` nodes down to `last`.
#[inline(always)]
pub fn forward_levels<F: Field>(
    field: F,
    chunk: &mut [Slot<F>],
    Range {
        start: first,
        end: last,
    }: Range<usize>,
    twiddles: Subtree<'_, F::Lane>,
) {
    let mut width = first;
    if (first.trailing_zeros() + last.trailing_zeros()) % 2 == 1 {
        pair_level::<F, true>(field, chunk, first, twiddles);
        width *= 2;
    }
    while width < last {
        quad_level(field, Forward, chunk, width, twiddles);
        width *= 4;
    }
}

/// Undoes [`forward_levels`], times `last / first`.
#[inline(always)]
pub fn inverse_levels<F: Field>(
    field: F,
    chunk: &mut [Slot<F>],
    Range {
        start: first,
        end: last,
    }: Range<usize>,
    twiddles: Subtree<'_, F::Lane>,
) {
    let mut width = last;
    while width >= 4 * first {
        width /= 4;
        quad_level(field, Inverse, chunk, width, twiddles);
    }
    if width > first {
        pair_level::<F, false>(field, chunk, first, twiddles);
    }
}
