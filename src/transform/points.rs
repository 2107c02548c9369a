//! The last levels, within a vector, for callers who want the value at every root.
//!
//! Before each level, two leaves trade lanes, so that one vector has the lower half of each node and
//! the other has the upper half. The butterflies then run between whole vectors again, with a
//! twiddle for each lane. The lanes are not put back: one vector ends with the even values of both
//! leaves, and the other with the odd ones.

use super::butterflies::{sum_and_difference, tighten_if_needed};
use super::context::Transform;
use super::shape::MIN_VECTORS;
use crate::modular::{Factor, Field, Words, WordsMut};
use crate::simd::{Vector, trade};

/// Pairs of leaves that run side by side, since each level waits for the one before.
const PAIRS: usize = MIN_VECTORS / 2;

impl<F: Field> Transform<F> {
    const DEPTHS: usize = F::LANES.ilog2() as usize;

    /// The twiddles of the [`PAIRS`] from leaf `first` on: that of `pair` is at `pair·DEPTHS + depth`.
    #[inline(always)]
    fn twiddles_from(field: F, table: &[u64], first: usize) -> &[[F::Vector; 2]] {
        let table = F::Vector::view(field.cpu(), table).as_chunks().0;
        &table[first / 2 * Self::DEPTHS..][..PAIRS * Self::DEPTHS]
    }

    /// From loose leaves to reduced values.
    pub(super) fn forward_lanes(
        &self,
        leaves: &[F::Vector],
        table: &[u64],
        start: usize,
        mut out: WordsMut<'_>,
    ) {
        let field = self.field;
        let groups = leaves.as_chunks().0.as_chunks::<PAIRS>().0;
        field.run(
            #[inline(always)]
            move || {
                for (index, &group) in groups.iter().enumerate() {
                    let (mut group, first) = (group, index * MIN_VECTORS);
                    let twiddles = Self::twiddles_from(field, table, start + first);
                    for depth in 0..Self::DEPTHS {
                        for pair in 0..PAIRS {
                            let [value, quotient] = twiddles[pair * Self::DEPTHS + depth];
                            let [x, y] = trade(group[pair], F::LANES >> (depth + 1));
                            let product = field.mul_each(y, Factor { value, quotient });
                            group[pair] =
                                sum_and_difference(field, tighten_at(field, x, depth), product);
                        }
                    }
                    for (k, &x) in group.as_flattened().iter().enumerate() {
                        out.store_whole(field, first + k, field.tighten(x));
                    }
                }
            },
        );
    }

    /// From any values to tight leaves, times `LANES`.
    pub(super) fn inverse_lanes(
        &self,
        values: Words<'_>,
        table: &[u64],
        start: usize,
        out: &mut [F::Vector],
    ) {
        let field = self.field;
        let groups = out.as_chunks_mut().0.as_chunks_mut::<PAIRS>().0;
        field.run(
            #[inline(always)]
            move || {
                for (index, out) in groups.iter_mut().enumerate() {
                    let first = start + index * MIN_VECTORS;
                    let twiddles = Self::twiddles_from(field, table, first);
                    let mut group = [[field.zero(); 2]; PAIRS];
                    for (k, x) in group.as_flattened_mut().iter_mut().enumerate() {
                        *x = field.tighten(values.load_whole(field, first + k));
                    }
                    for depth in (0..Self::DEPTHS).rev() {
                        for pair in 0..PAIRS {
                            let [value, quotient] = twiddles[pair * Self::DEPTHS + depth];
                            let [sum, difference] =
                                sum_and_difference(field, group[pair][0], group[pair][1]);
                            let product = field.mul_each(difference, Factor { value, quotient });
                            let sum = tighten_at(field, sum, depth);
                            group[pair] = trade([sum, product], F::LANES >> (depth + 1));
                        }
                    }
                    *out = group;
                }
            },
        );
    }

    /// Multiplies each word of `a` by that of `b`. They fill whole vectors.
    pub(super) fn multiply_points(&self, mut a: WordsMut<'_>, b: Words<'_>) {
        let field = self.field;
        field.run(
            #[inline(always)]
            move || {
                for index in 0..b.len() / F::LANES {
                    let factors = field.factors(field.tighten(b.load_whole(field, index)));
                    let product = field.mul_each(a.as_words().load_whole(field, index), factors);
                    a.store_whole(field, index, product);
                }
            },
        );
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
