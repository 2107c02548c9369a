//! The loops on a caller's words, in their place: [`RowKernels`], and products point by point.

use std::ops::Range;

use super::butterflies::{self, Butterfly, Families, Family, Forward, Inverse};
use super::context::Transform;
use super::edges::{Down, FromWords, FromWordsAtRoot, ToWords, Up};
use super::edges::{from_words, load_tight_u32, to_words};
use super::engine::Direction;
use super::matrix::{Edge, Leaves, Quarters, RowKernels};
use super::shape::ALIGNMENT;
use super::twiddles::Subtree;
use super::within;
use crate::modular::{Factor, Field, Words, WordsMut};
use crate::simd::Vector;

/// Two levels of each node of `4·at.rows` rows, on the whole vectors of each row.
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
                    [slot.0] = from_words(field, [slot.0]);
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
    fn quads(&self, edge: &Edge<F::Lane>, rows: &mut [&mut [F::Lane]; 4], w: &Family<F::Lane>) {
        let field = self.field;
        // Each is a kernel of its own: a debug build gives every value of one a place in its frame.
        macro_rules! pass {
            ($way:expr) => {
                field.run(
                    #[inline(always)]
                    move || {
                        let [a, b, c, d] = rows;
                        let view = |row| Vector::view_unaligned_mut(field.cpu(), row);
                        let rows = [view(a), view(b), view(c), view(d)];
                        butterflies::quads(field, $way, rows, butterflies::splat(field, *w))
                    },
                )
            };
        }
        match edge {
            Edge::Inner(Direction::Forward) => pass!(Forward),
            Edge::Inner(Direction::Inverse) => pass!(Inverse),
            Edge::FromWords => pass!(FromWords),
            Edge::FromWordsAtRoot => pass!(FromWordsAtRoot),
            Edge::ToWords(scale) => pass!(ToWords(field.splat(scale.value, scale.quotient))),
        }
    }

    #[inline(never)]
    fn levels(
        &self,
        direction: Direction,
        data: &mut [F::Lane],
        widths: Range<usize>,
        twiddles: &Subtree<'_, F::Lane>,
    ) {
        let (field, data) = (self.field, self.slots(data));
        match direction {
            Direction::Forward => field.run(
                #[inline(always)]
                move || butterflies::forward_levels(field, data, widths, *twiddles),
            ),
            Direction::Inverse => field.run(
                #[inline(always)]
                move || butterflies::inverse_levels(field, data, widths, *twiddles),
            ),
        }
    }

    fn row_quads(
        &self,
        direction: Direction,
        data: &mut [F::Lane],
        at: Quarters,
        twiddles: Subtree<'_, F::Lane>,
    ) {
        let field = self.field;
        match direction {
            Direction::Forward => field.run(
                #[inline(always)]
                move || row_by_row(field, Down(at.rows == 1), data, at, twiddles),
            ),
            Direction::Inverse => field.run(
                #[inline(always)]
                move || row_by_row(field, Up(at.rows == 1), data, at, twiddles),
            ),
        }
    }

    fn within_vectors(&self, direction: Direction, data: &mut [F::Lane], at: &Leaves<F::Lane>) {
        let (field, data) = (self.field, self.slots(data));
        macro_rules! in_groups {
            ($way:ident, $pairs:literal) => {
                field.run(
                    #[inline(always)]
                    move || within::$way::<F, $pairs>(field, data, at),
                )
            };
        }
        match direction {
            _ if F::LANES == 1 => unreachable!("no level lies within one lane"),
            Direction::Forward if F::LANES == ALIGNMENT && data.len() == 4 => {
                in_groups!(forward, 2)
            }
            Direction::Inverse if F::LANES == ALIGNMENT && data.len() == 4 => {
                in_groups!(inverse, 2)
            }
            Direction::Forward => in_groups!(forward, 4),
            Direction::Inverse => in_groups!(inverse, 4),
        }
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
                        let [x, y] = $load(field, [out, b]);
                        $store(field, field.product(x, y), out);
                    }
                    return;
                };
                for ((out, b), a) in pairs.zip(a.chunks_exact(F::LANES)) {
                    let [sum, x, y] = $load(field, [out, a, b]);
                    $store(
                        field,
                        field.tighten(field.add(sum, field.product(x, y))),
                        out,
                    );
                }
            }};
        }
        field.run(
            #[inline(always)]
            move || match (out, b) {
                (WordsMut::U32(out), Words::U32(b)) => {
                    products!(
                        load_tight_u32,
                        F::store_u32,
                        out,
                        a.map(Words::cast::<u32>),
                        b
                    )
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
