//! The butterflies and the other loops of the transform, on a field's contracts.

use std::array::from_fn;
use std::mem::MaybeUninit;
use std::slice;

use crate::by_contract::ByContract;
use crate::modular::{Constant, Factor, Field, WordModulus, Words, WordsMut};
use crate::operations::{MAX_LANES, into_words, take_factor, take_words};
use crate::prover::{give, take};
use crate::simd::{Lane, Vector};
use crate::transform::butterflies::{self, Butterfly, Forward, Inverse};
use crate::transform::context::Transform;
use crate::transform::engine::{ColumnStep, Direction, Engine, Input, LowerDigits, Multiplicand};
use crate::transform::shape::MIN_VECTORS;
use crate::transform::{leaves, top};

/// Vectors, as the words that an engine takes.
fn words<V>(vectors: &mut [V]) -> &mut [u64] {
    // SAFETY: a vector is whole words, and the prover aligns every variable for them.
    unsafe { slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), size_of_val(vectors) / 8) }
}

/// Runs `kernel` on `N` vectors, and gives them back.
fn in_place<V, const N: usize>(kernel: impl FnOnce(&mut [V; N])) {
    let mut vectors = take();
    kernel(&mut vectors);
    give(&vectors);
}

fn take_constant<F: Field>() -> Constant {
    take_factor::<F::Lane>().bits()
}

pub fn run<F: Field>(field: F, _: &WordModulus, call: &str) {
    let field = ByContract(field);
    let (order, rest) = match call.split_at(1) {
        (">", rest) => (Direction::Forward, rest),
        ("<", rest) => (Direction::Inverse, rest),
        _ => return on_engine(field, call),
    };
    field.run(|| match (rest, order) {
        ("quads", Direction::Forward) => quads::<_, Forward>(field),
        ("quads", Direction::Inverse) => quads::<_, Inverse>(field),
        ("top", _) => in_place::<[F::Vector; 1], 8>(|rows| {
            let rows = rows.each_mut().map(|row| words(row));
            top::pass(field, order, rows, from_fn(|_| take_factor()));
        }),
        ("leaves" | "summed leaves", _) => in_place::<F::Vector, 2>(|data| {
            let ([a, b], w): ([[F::Vector; 2]; 2], _) = (take(), take_factor::<F::Lane>());
            let twiddles = (&[w.value][..], &[w.quotient][..]);
            leaves::multiply(
                field,
                data,
                [Some(&a), Some(&b)],
                rest != "leaves",
                twiddles,
            );
        }),
        _ => unreachable!(),
    });
}

/// Two columns, so that the loop takes a turn.
fn quads<F: Field, D: Butterfly>(field: F) {
    in_place::<F::Vector, 8>(|data| {
        let family = butterflies::splat(field, from_fn(|_| take_factor()));
        butterflies::quads::<F, D>(field, crate::parallel::rows(data), family);
    });
}

fn on_engine<F: Field>(field: F, call: &str) {
    let mut engine = MaybeUninit::<Transform<F>>::uninit();
    // SAFETY: these loops use no table, and the prover refuses to read what was not written.
    let engine = unsafe {
        (&raw mut (*engine.as_mut_ptr()).field).write(field);
        if call == "read next limb" {
            (&raw mut (*engine.as_mut_ptr()).limb_radix).write(take_constant::<F>());
        }
        engine.assume_init_ref()
    };
    let read = |terms: Input<'_>| in_place::<F::Vector, 1>(|out| engine.read(terms, words(out)));
    match call {
        "read u32" => read(Input::Words(Words::U32(&take_words::<F, _>()))),
        "read u64" => read(Input::Words(Words::U64(&take_words::<F, _>()))),
        "read small" => read(Input::Small(&take_words::<F, _>())),
        "read biased" => read(Input::Biased(&take_words::<F, _>())),
        "read next limb" => read(Input::NextLimb(&take_words::<F, _>())),
        "write" => into_words::<F, _>(1, |out| {
            let data: &mut [F::Vector; 1] = &mut take();
            engine.write(words(data), take_constant::<F>(), WordsMut::U64(out));
        }),
        "garner" => into_words::<F, _>(MIN_VECTORS, |out| {
            let data: &mut [F::Vector; MIN_VECTORS] = &mut take();
            let digits = &mut [0; 2 * MIN_VECTORS * MAX_LANES][..2 * out.len()];
            digits.fill_with(take);
            let [scale, inverses @ ..] = &from_fn::<_, 3, _>(|_| take_constant::<F>());
            engine.garner_step(words(data), *scale, LowerDigits { digits, inverses }, out);
        }),
        "add" => in_place::<F::Vector, 1>(|data| {
            engine.add_vectors(words(data), words(&mut [take::<F::Vector>()]));
        }),
        "column" => in_place::<[F::Vector; 1], 2>(|rows| {
            let rows = rows.each_mut().map(|row| words(row));
            engine.columns(take::<ColumnStep>(), rows, take_constant::<F>());
        }),
        "to points" => into_words::<F, _>(MIN_VECTORS, |out| {
            let leaves: &mut [F::Vector; MIN_VECTORS] = &mut take();
            let mut table = lane_twiddles(field);
            engine.leaves_to_points(words(leaves), words(&mut table), 0, WordsMut::U64(out));
        }),
        "from points" => in_place::<F::Vector, MIN_VECTORS>(|leaves| {
            let values = &mut [0; MIN_VECTORS * MAX_LANES][..MIN_VECTORS * F::LANES];
            values.fill_with(take);
            let mut table = lane_twiddles(field);
            engine.points_to_leaves(Words::U64(values), words(&mut table), 0, words(leaves));
        }),
        "multiply points" => into_words::<F, _>(1, |a| {
            a.fill_with(take);
            let b = &take_words::<F, _>()[..F::LANES];
            engine.multiply_pointwise(WordsMut::U64(a), Words::U64(b));
        }),
        _ => unreachable!(),
    }
}

/// For each pair of leaves and each level within a vector, the values and the quotients.
fn lane_twiddles<F: Field>(field: F) -> [F::Vector; MIN_VECTORS * 4] {
    let mut table = [field.zero(); _];
    table[..MIN_VECTORS * F::LANES.ilog2() as usize].fill_with(take);
    table
}
