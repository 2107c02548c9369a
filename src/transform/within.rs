//! The last levels, within a vector that holds several rows.
//!
//! They work on pairs of leaves. Each [`zip`](Vector::zip) of a pair turns the bits of a value's place
//! one step round. So it puts the lower half of each node in one vector and the upper half in the
//! other, with the nodes in turn along the lanes, and one more than there are levels brings all back.
//! Several pairs run side by side, since each level waits for the one before.

use super::butterflies::{Slot, sum_and_difference, tighten_if_needed};
use super::edges::{from_words, to_words};
use super::matrix::Leaves;
use crate::modular::{Factor, Field};
use crate::simd::{Unaligned, Vector};

/// Runs the body for each depth within a vector, as a constant, so that its loads have fixed sizes.
macro_rules! for_depths {
    ($depth:ident in [$($value:literal),*] $body:block) => {$({
        const $depth: usize = $value;
        if F::LANES > 1 << $depth $body
    })*};
}

/// The twiddles of a level of `NODES` nodes for each of the pairs from `leaf` on, in turn along
/// the lanes.
#[inline(always)]
fn lane_twiddles<F: Field, const PAIRS: usize, const NODES: usize>(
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

/// The multiplier of each lane of a leaf, if it has a twist.
#[inline(always)]
fn lane_twist<F: Field>(field: F, at: &Leaves<F::Lane>) -> Option<Factor<F::Vector>> {
    let twist = at.twist?;
    let [mut powers] = field.load_tight([twist.powers]);
    if let Some(more) = twist.times {
        powers = field.product(powers, field.load_tight([more])[0]);
    }
    for _ in at.depths..F::LANES.ilog2() as usize {
        powers = powers.zip(powers)[0];
    }
    Some(field.factors(powers))
}

/// From loose leaves to reduced words.
#[inline(always)]
pub fn forward<F: Field, const PAIRS: usize>(field: F, data: &mut [Slot<F>], at: &Leaves<F::Lane>) {
    let groups = data.as_chunks_mut::<2>().0.as_chunks_mut::<PAIRS>().0;
    let (table, depths, twist) = (at.twiddles, at.depths, lane_twist(field, at));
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
                let twiddles = lane_twiddles::<F, PAIRS, { 2 << DEPTH }>(field, table, leaf);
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
pub fn inverse<F: Field, const PAIRS: usize>(field: F, data: &mut [Slot<F>], at: &Leaves<F::Lane>) {
    let groups = data.as_chunks_mut::<2>().0.as_chunks_mut::<PAIRS>().0;
    let (table, depths, twist) = (at.twiddles, at.depths, lane_twist(field, at));
    for (slots, leaf) in groups.iter_mut().zip((at.first..).step_by(2 * PAIRS)) {
        let mut group = [[field.zero(); 2]; PAIRS];
        for (pair, [x, y]) in group.iter_mut().zip(&*slots) {
            let [x, y] = from_words(field, [x.0, y.0]);
            *pair = x.unzip(y);
        }
        for_depths!(DEPTH in [3, 2, 1, 0] {
            if DEPTH < depths {
                let twiddles = lane_twiddles::<F, PAIRS, { 2 << DEPTH }>(field, table, leaf);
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
