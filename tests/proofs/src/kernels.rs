//! The butterflies and the other loops of the transform, on a field's contracts.

use std::array::from_fn;
use std::mem::MaybeUninit;
use std::slice;

use crate::by_contract::ByContract;
use crate::modular::{Constant, Factor, Field, Word, WordModulus, Words, WordsMut};
use crate::operations::{MAX_LANES, into_words, take_factor, take_words};
use crate::prover::{give, take};
use crate::simd::{Lane, Unaligned, Vector};
use crate::transform::butterflies::{self, Butterfly, Forward, Inverse};
use crate::transform::context::Transform;
use crate::transform::engine::{ColumnStep, Direction, Engine, Input, LowerDigits, Multiplicand};
use crate::transform::matrix::{Leaves, RowKernels, Twist};
use crate::transform::shape::MIN_VECTORS;
use crate::transform::{edges, leaves, top, within};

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
        ("quads", Direction::Forward) => quads(field, Forward),
        ("quads", Direction::Inverse) => quads(field, Inverse),
        ("first quads", Direction::Forward) => quads(field, edges::FromWords),
        ("root quads", Direction::Forward) => quads(field, edges::FromWordsAtRoot),
        ("last quads", Direction::Forward) => quads(field, edges::Down(true)),
        ("first quads", Direction::Inverse) => quads(field, edges::Up(true)),
        ("last quads", Direction::Inverse) => {
            let scale = field.broadcast(take_constant::<F>());
            quads(field, edges::ToWords(scale))
        }
        ("within", _) => in_place::<Unaligned<F::Vector>, 4>(|data| within(field, order, data)),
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
fn quads<F: Field>(field: F, way: impl Butterfly<F>) {
    in_place::<Unaligned<F::Vector>, 8>(|data| {
        let family = butterflies::splat(field, from_fn(|_| take_factor()));
        butterflies::quads(field, way, crate::parallel::rows(data), family);
    });
}

/// Two pairs of leaves from leaf 4 on, so that their twiddles at each depth lie apart. It takes the
/// depths, how many lists of powers make the twist, those lists, and the twiddles.
fn within<F: Field>(field: F, direction: Direction, data: &mut [Unaligned<F::Vector>]) {
    let [depths, lists]: [usize; 2] = take();
    let [powers, times] = [take_words::<F, _>(), take_words::<F, _>()];
    let mut table = [[F::Lane::default(); 4 * MAX_LANES]; 2];
    for list in &mut table {
        list[..4 * F::LANES].fill_with(take);
    }
    let ([value, quotient], times) = (table.each_ref().map(|it| &it[..]), Some(&times[..]));
    let at = Leaves {
        first: 4,
        depths,
        twiddles: Factor { value, quotient },
        twist: (lists > 0).then_some(Twist {
            powers: &powers,
            times: times.filter(|_| lists > 1),
        }),
    };
    match direction {
        Direction::Forward => within::forward::<F, 2>(field, data, &at),
        Direction::Inverse => within::inverse::<F, 2>(field, data, &at),
    }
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
        "read in place" => in_place::<F::Vector, 1>(|data| {
            engine.read_in_place(Vector::lanes_mut(data));
        }),
        "write in place" | "scale in place" => in_place::<F::Vector, 1>(|data| {
            let scale = (call == "scale in place").then(take_factor);
            engine.write_in_place(Vector::lanes_mut(data), scale);
        }),
        "points u32" | "summed points u32" => points::<F, u32>(engine, call),
        "points u64" | "summed points u64" => points::<F, u64>(engine, call),
        _ => unreachable!(),
    }
}

fn points<F: Field, W: Word>(engine: &Transform<F>, call: &str) {
    into_words::<F, W>(1, |out| {
        out.fill_with(take);
        let words = [take_words::<F, W>(), take_words::<F, W>()];
        let [a, b] = words.each_ref().map(|words| W::view(&words[..F::LANES]));
        let a = matches!(call, "summed points u32" | "summed points u64").then_some(a);
        engine.multiply_pointwise(W::view_mut(out), a, b);
    });
}
