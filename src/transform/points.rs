//! The loops on a caller's words, in their place: [`RowKernels`], and products point by point.
//!
//! A vector holds several rows of a narrow matrix, so the last levels lie within it. They work on
//! pairs of leaves. Each [`zip`](Vector::zip) of a pair turns the bits of a value's place one step
//! round. So it puts the lower half of each node in one vector and the upper half in the other, with
//! the nodes in turn along the lanes, and one more than there are levels brings all back.

use super::butterflies::{self, Butterfly, Families, Family, Forward, Inverse, Slot};
use super::butterflies::{sum_and_difference, tighten_if_needed};
use super::context::Transform;
use super::engine::Direction;
use super::matrix::{Edge, GROUP, Leaves, Quarters, RowKernels, Twist};
use super::twiddles::Subtree;
use crate::buffer;
use crate::modular::{Factor, Field, Words, WordsMut};
use crate::simd::{Unaligned, Vector};

/// Pairs of leaves that run side by side, since each level waits for the one before.
const PAIRS: usize = GROUP / 2;

/// From any words, as wide as the lanes, to tight values.
#[inline(always)]
fn from_words<F: Field>(field: F, words: F::Vector) -> F::Vector {
    let words = [words];
    match size_of::<F::Lane>() {
        4 => load_halves(field, buffer::cast(Vector::lanes(&words))),
        _ => field.load_tight(buffer::cast(Vector::lanes(&words))),
    }
}

#[inline(always)]
fn load_halves<F: Field>(field: F, words: &[u32]) -> F::Vector {
    field.tighten(field.load_u32(words))
}

/// As [`from_words`], where loose values will do.
#[inline(always)]
fn loosely_from_words<F: Field>(field: F, words: F::Vector) -> F::Vector {
    match size_of::<F::Lane>() {
        4 => field.load_u32(buffer::cast(Vector::lanes(&[words]))),
        _ => from_words(field, words),
    }
}

/// From a result of `mul` or `tighten` to reduced words, as wide as the lanes.
#[inline(always)]
fn to_words<F: Field>(field: F, x: F::Vector) -> F::Vector {
    let mut words = [x];
    match size_of::<F::Lane>() {
        4 => field.store_u32(x, buffer::cast_mut(Vector::lanes_mut(&mut words))),
        _ => field.store_u64(x, buffer::cast_mut(Vector::lanes_mut(&mut words))),
    }
    words[0]
}

/// The first two levels forward, from any words.
#[derive(Clone, Copy)]
struct FromWords;

impl<F: Field> Butterfly<F> for FromWords {
    #[inline(always)]
    fn begin(self, field: F, [a, b, c, d]: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let (a, b) = (from_words(field, a), from_words(field, b));
        let [a, c] = sum_and_difference(field, a, field.mul(loosely_from_words(field, c), w[0]));
        let [b, d] = sum_and_difference(field, b, field.mul(loosely_from_words(field, d), w[0]));
        [a, b, c, d]
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Forward.end(field, quad, w)
    }
}

/// As [`FromWords`], at the root of a cyclic tree. All twiddles but the last are 1.
#[derive(Clone, Copy)]
struct FromWordsAtRoot;

impl<F: Field> Butterfly<F> for FromWordsAtRoot {
    #[inline(always)]
    fn begin(self, field: F, [a, b, c, d]: [F::Vector; 4], _: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, c] = sum_and_difference(field, from_words(field, a), from_words(field, c));
        let [b, d] = sum_and_difference(field, from_words(field, b), from_words(field, d));
        [a, b, c, d]
    }

    #[inline(always)]
    fn end(self, field: F, [a, b, c, d]: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, field.tighten(a), field.tighten(b));
        let [c, d] = sum_and_difference(field, field.tighten(c), field.mul(d, w[2]));
        [a, b, c, d]
    }
}

/// The last two levels back, to reduced words. The node's twiddle has this scale in it already.
#[derive(Clone, Copy)]
struct ToWords<V>(Factor<V>);

impl<F: Field> Butterfly<F> for ToWords<F::Vector> {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Inverse.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, [a, b, c, d]: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, c] = sum_and_difference(field, a, c);
        let [b, d] = sum_and_difference(field, b, d);
        [
            to_words(field, field.mul(a, self.0)),
            to_words(field, field.mul(b, self.0)),
            to_words(field, field.mul(c, w[0])),
            to_words(field, field.mul(d, w[0])),
        ]
    }
}

/// Two levels forward. If they are the last, they end in reduced words.
#[derive(Clone, Copy)]
struct Down(bool);

impl<F: Field> Butterfly<F> for Down {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Forward.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let mut quad = Forward.end(field, quad, w);
        if self.0 {
            for x in &mut quad {
                *x = to_words(field, field.tighten(*x));
            }
        }
        quad
    }
}

/// Two levels back. If they are the first, they start from any words.
#[derive(Clone, Copy)]
struct Up(bool);

impl<F: Field> Butterfly<F> for Up {
    #[inline(always)]
    fn begin(self, field: F, mut quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        if self.0 {
            for x in &mut quad {
                *x = from_words(field, *x);
            }
        }
        Inverse.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Inverse.end(field, quad, w)
    }
}

/// Two levels of each node of `4·quarter` rows, on the whole vectors of each row.
#[inline(always)]
fn row_by_row<F: Field>(
    field: F,
    way: impl Butterfly<F>,
    mut data: &mut [F::Lane],
    at: Quarters,
    twiddles: Subtree<'_, F::Lane>,
) {
    let (families, len) = (Families::new(twiddles, at.nodes), at.rows * at.width);
    for index in 0..at.nodes {
        let (node, w);
        ((node, data), w) = (data.split_at_mut(4 * len), families.get(field, index));
        let (low, high) = node.split_at_mut(2 * len);
        let ((a, b), (c, d)) = (low.split_at_mut(len), high.split_at_mut(len));
        for row in 0..at.rows {
            let rows = [&mut *a, b, c, d].map(
                #[inline(always)]
                |it| Vector::view_unaligned_mut(field.cpu(), &mut it[row * at.width..][..at.width]),
            );
            butterflies::quads(field, way, rows, w);
        }
    }
}

impl<F: Field> RowKernels<F::Lane> for Transform<F> {
    fn read_in_place(&self, data: &mut [F::Lane]) {
        let (field, data) = (self.field, self.slots(data));
        field.run(
            #[inline(always)]
            move || {
                for slot in data {
                    slot.0 = from_words(field, slot.0);
                }
            },
        );
    }

    fn write_in_place(&self, data: &mut [F::Lane], scale: Option<Factor<F::Lane>>) {
        let (field, data) = (self.field, self.slots(data));
        field.run(
            #[inline(always)]
            move || {
                for slot in data {
                    let x = match scale {
                        Some(w) => field.mul(slot.0, field.splat(w.value, w.quotient)),
                        None => field.tighten(slot.0),
                    };
                    slot.0 = to_words(field, x);
                }
            },
        );
    }

    #[inline(never)]
    fn quads(&self, edge: Edge<F::Lane>, [a, b, c, d]: [&mut [F::Lane]; 4], w: &Family<F::Lane>) {
        let (field, rows) = (self.field, [a, b, c, d].map(|row| self.slots(row)));
        field.run(
            #[inline(always)]
            move || match (edge, butterflies::splat(field, *w)) {
                (Edge::Inner(Direction::Forward), w) => butterflies::quads(field, Forward, rows, w),
                (Edge::Inner(Direction::Inverse), w) => butterflies::quads(field, Inverse, rows, w),
                (Edge::FromWords, w) => butterflies::quads(field, FromWords, rows, w),
                (Edge::FromWordsAtRoot, w) => butterflies::quads(field, FromWordsAtRoot, rows, w),
                (Edge::ToWords(scale), w) => {
                    let scaled = ToWords(field.splat(scale.value, scale.quotient));
                    butterflies::quads(field, scaled, rows, w)
                }
            },
        );
    }

    #[inline(never)]
    fn levels(
        &self,
        direction: Direction,
        data: &mut [F::Lane],
        widths: [usize; 2],
        twiddles: Subtree<'_, F::Lane>,
    ) {
        let (field, data) = (self.field, self.slots(data));
        match direction {
            Direction::Forward => field.run(
                #[inline(always)]
                move || butterflies::forward_levels(field, data, widths, twiddles),
            ),
            Direction::Inverse => field.run(
                #[inline(always)]
                move || butterflies::inverse_levels(field, data, widths, twiddles),
            ),
        }
    }

    fn row_quads(&self, direction: Direction, data: &mut [F::Lane], at: Quarters, twiddles: Subtree<'_, F::Lane>) {
        let field = self.field;
        field.run(
            #[inline(always)]
            move || match direction {
                Direction::Forward => row_by_row(field, Down(at.rows == 1), data, at, twiddles),
                Direction::Inverse => row_by_row(field, Up(at.rows == 1), data, at, twiddles),
            },
        );
    }

    fn within_vectors(&self, direction: Direction, data: &mut [F::Lane], at: &Leaves<F::Lane>) {
        let (field, data) = (self.field, self.slots(data));
        let groups = data.as_chunks_mut().0.as_chunks_mut().0;
        match direction {
            _ if F::LANES == 1 => unreachable!("no level lies within one lane"),
            Direction::Forward => field.run(
                #[inline(always)]
                move || forward_within(field, groups, at),
            ),
            Direction::Inverse => field.run(
                #[inline(always)]
                move || inverse_within(field, groups, at),
            ),
        }
    }
}

/// Runs the body for each depth within a vector, as a constant, so that its loads have fixed sizes.
macro_rules! for_depths {
    ($depth:ident in [$($value:literal),*] $body:block) => {$({
        const $depth: usize = $value;
        if F::LANES > 1 << $depth $body
    })*};
}

/// The twiddles of a level of `NODES` nodes for each of the [`PAIRS`] from `leaf` on, in turn along
/// the lanes.
#[inline(always)]
fn lane_twiddles<F: Field, const NODES: usize>(
    field: F,
    table: Factor<&[F::Lane]>,
    leaf: usize,
) -> [Factor<F::Vector>; PAIRS] {
    let values = &table.value[leaf * NODES / 2..][..PAIRS * NODES];
    let quotients = &table.quotient[leaf * NODES / 2..][..PAIRS * NODES];
    let mut twiddles = [field.splat(values[0], quotients[0]); PAIRS];
    for (pair, w) in twiddles.iter_mut().enumerate() {
        w.value = Vector::repeat::<NODES>(field.cpu(), &values[pair * NODES..]);
        w.quotient = Vector::repeat::<NODES>(field.cpu(), &quotients[pair * NODES..]);
    }
    twiddles
}

/// The multiplier of each lane of a leaf, which has `2^depths` rows.
#[inline(always)]
fn lane_twist<F: Field>(field: F, twist: Twist<'_>, depths: usize) -> Factor<F::Vector> {
    let mut powers = field.load_tight(twist.powers);
    if let Some(more) = twist.times {
        powers = field.product(powers, field.load_tight(more));
    }
    for _ in depths..F::LANES.ilog2() as usize {
        powers = powers.zip(powers)[0];
    }
    field.factors(powers)
}

type Group<F> = [[Slot<F>; 2]; PAIRS];

/// From loose leaves to reduced words.
#[inline(always)]
fn forward_within<F: Field>(field: F, groups: &mut [Group<F>], at: &Leaves<F::Lane>) {
    let (table, depths, mut twist) = (at.twiddles, at.depths, None);
    if let Some(powers) = at.twist {
        twist = Some(lane_twist(field, powers, depths));
    }
    for (slots, leaf) in groups.iter_mut().zip((at.first..).step_by(2 * PAIRS)) {
        let mut group = [[field.zero(); 2]; PAIRS];
        for (x, slot) in group
            .as_flattened_mut()
            .iter_mut()
            .zip(slots.as_flattened())
        {
            *x = match twist {
                Some(twist) => field.mul_each(slot.0, twist),
                None => field.tighten(slot.0),
            };
        }
        for_depths!(DEPTH in [0, 1, 2, 3] {
            for pair in &mut group {
                *pair = pair[0].zip(pair[1]);
            }
            if DEPTH < depths {
                let twiddles = lane_twiddles::<F, { 2 << DEPTH }>(field, table, leaf);
                for (pair, w) in group.iter_mut().zip(twiddles) {
                    let x = if DEPTH == 0 { pair[0] } else { tighten_at(field, pair[0], DEPTH) };
                    *pair = sum_and_difference(field, x, field.mul_each(pair[1], w));
                }
            }
        });
        for (slots, [x, y]) in slots.iter_mut().zip(group) {
            let [x, y] = x.zip(y);
            slots[0] = Unaligned(to_words(field, field.tighten(x)));
            slots[1] = Unaligned(to_words(field, field.tighten(y)));
        }
    }
}

/// From any words to tight leaves, times the rows of each.
#[inline(always)]
fn inverse_within<F: Field>(field: F, groups: &mut [Group<F>], at: &Leaves<F::Lane>) {
    let (table, depths, mut twist) = (at.twiddles, at.depths, None);
    if let Some(powers) = at.twist {
        twist = Some(lane_twist(field, powers, depths));
    }
    for (slots, leaf) in groups.iter_mut().zip((at.first..).step_by(2 * PAIRS)) {
        let mut group = [[field.zero(); 2]; PAIRS];
        for (pair, [x, y]) in group.iter_mut().zip(&*slots) {
            *pair = from_words(field, x.0).unzip(from_words(field, y.0));
        }
        for_depths!(DEPTH in [3, 2, 1, 0] {
            if DEPTH < depths {
                let twiddles = lane_twiddles::<F, { 2 << DEPTH }>(field, table, leaf);
                for (pair, w) in group.iter_mut().zip(twiddles) {
                    let [sum, difference] = sum_and_difference(field, pair[0], pair[1]);
                    let sum = if DEPTH == 0 { sum } else { tighten_at(field, sum, DEPTH) };
                    *pair = [sum, field.mul_each(difference, w)];
                }
            }
            for pair in &mut group {
                *pair = pair[0].unzip(pair[1]);
            }
        });
        for (slot, &x) in slots
            .as_flattened_mut()
            .iter_mut()
            .zip(group.as_flattened())
        {
            slot.0 = match twist {
                Some(twist) => field.mul_each(x, twist),
                None => field.tighten(x),
            };
        }
    }
}

/// Tightens, but for every second level in a field with the room: the two are then like a quad.
#[inline(always)]
fn tighten_at<F: Field>(field: F, x: F::Vector, depth: usize) -> F::Vector {
    if depth % 2 == 1 {
        tighten_if_needed(field, x)
    } else {
        field.tighten(x)
    }
}

impl<F: Field> Transform<F> {
    /// Fills `out` with `out·b`, or adds `a·b` to it. All have as many words, in whole vectors.
    pub(super) fn multiply_points(&self, out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>) {
        let field = self.field;
        macro_rules! products {
            ($load:path, $store:path, $out:expr, $a:expr, $b:expr) => {{
                let pairs = $out
                    .chunks_exact_mut(F::LANES)
                    .zip($b.chunks_exact(F::LANES));
                let Some(a) = $a else {
                    for (out, b) in pairs {
                        $store(
                            field,
                            field.product($load(field, out), $load(field, b)),
                            out,
                        );
                    }
                    return;
                };
                // Each turn finishes the sum before, which has had time for its product.
                let mut before = None;
                for ((out, b), a) in pairs.zip(a.chunks_exact(F::LANES)) {
                    let product = field.product($load(field, a), $load(field, b));
                    if let Some((sum, out)) = before.replace((field.add($load(field, out), product), out)) {
                        $store(field, field.tighten(sum), out);
                    }
                }
                if let Some((sum, out)) = before {
                    $store(field, field.tighten(sum), out);
                }
            }};
        }
        field.run(
            #[inline(always)]
            move || match (out, b) {
                (WordsMut::U32(out), Words::U32(b)) => {
                    products!(load_halves, F::store_u32, out, a.map(Words::cast::<u32>), b)
                }
                (WordsMut::U64(out), Words::U64(b)) => {
                    products!(
                        F::load_tight,
                        F::store_u64,
                        out,
                        a.map(Words::cast::<u64>),
                        b
                    )
                }
                _ => unreachable!("all have the caller's one type"),
            },
        );
    }
}
