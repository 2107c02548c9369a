//! Each operation of a field, by name.

use std::any::type_name;

use crate::modular::{Class, DIGIT_BITS, Factor, Field, Narrow, RUN, WordModulus, three_products};
use crate::prover::{give, take};
use crate::simd::{Cpu, Vector};
use crate::transform::shape::MIN_VECTORS;

/// No vector has more lanes.
pub const MAX_LANES: usize = 16;

pub fn take_factor<V>() -> Factor<V> {
    let (value, quotient) = (take(), take());
    Factor { value, quotient }
}

pub fn give_factor<V>(w: Factor<V>) {
    give(&w.value);
    give(&w.quotient);
}

/// A word for each lane of `F`, and then zeros.
pub fn take_words<F: Field, W: Copy + Default>() -> [W; MAX_LANES] {
    let mut words = [W::default(); MAX_LANES];
    words[..F::LANES].fill_with(take);
    words
}

fn describe<F: Field>(_: F) {
    give(type_name::<F>());
    give(&[F::LANES, 8 * size_of::<F::Lane>()]);
    give(&[F::DOT_SHIFT, DIGIT_BITS]);
}

pub fn run<F: Field>(field: F, modulus: &WordModulus, call: &str) {
    match call {
        "describe" => describe(field),
        "constant" => give_factor(field.broadcast(F::constant(modulus, take()))),
        _ => field.run(|| run_in_lanes(field, call)),
    }
}

fn run_in_lanes<F: Field>(field: F, call: &str) {
    match call {
        "factors" => give_factor(field.factors(take())),
        "mul_factors" => give_factor(field.mul_factors(take(), take_factor())),
        "add" => give(&field.add(take(), take())),
        "sub" => give(&field.sub(take(), take())),
        "tighten" => give(&field.tighten(take())),
        "mul" => give(&field.mul(take(), take_factor())),
        "mul_each" => give(&field.mul_each(take(), take_factor())),
        "product" => give(&field.product(take(), take())),
        "mul_digits" => give(&field.mul_digits(&take_words::<F, _>(), take_factor())),
        "window" => give(&field.window(take())),
        "weights" => give(&field.weights(take())),
        "dot" => {
            let (window, weights): ([F::Vector; 2], _) = (take(), take());
            give(&field.dot(Vector::lanes(&window), F::Vector::lanes(&[weights])));
        }
        "load_u32" => give(&field.load_u32(&take_words::<F, _>())),
        "load_u64" => give(&field.load_u64(&take_words::<F, _>())),
        // Few lanes are plain code, each with branches of its own, and take no joint test.
        "load_tight" if F::LANES <= 2 => give(&field.load_tight([&take_words::<F, _>()])),
        "load_tight" => give(&field.load_tight([&take_words::<F, _>(), &take_words::<F, _>()])),
        "load_small" => give(&field.load_small(&take_words::<F, _>())),
        "store_u32" => into_words::<F, _>(1, |words| field.store_u32(take(), words)),
        "store_u64" => into_words::<F, _>(1, |words| field.store_u64(take(), words)),
        _ => unreachable!(),
    }
}

/// Runs `kernel` on a word for each lane of `vectors` vectors, and gives them back.
pub fn into_words<F: Field, W: Copy + Default>(vectors: usize, kernel: impl FnOnce(&mut [W])) {
    let out = &mut [W::default(); MIN_VECTORS * MAX_LANES][..vectors * F::LANES];
    kernel(out);
    give(out);
}

/// What the narrow class has beyond a field.
pub fn run_narrow<C: Cpu>(cpu: C, modulus: &WordModulus, call: &str) {
    if Class::of(modulus.value()) != Class::Narrow {
        return;
    }
    let field = Narrow::new(cpu, modulus);
    match call {
        "loosen" => give(&field.loosen(take())),
        "run_length" => give(&RUN),
        "add_run" => {
            let (sums, mut window) = (take(), [0; RUN + MAX_LANES]);
            window[..RUN + C::U32::LANES].fill_with(take);
            give(&field.add_run(sums, &window, &take()));
        }
        "reduce_sums" => give(&field.reduce_sums(take())),
        "three_products" => {
            let constants = [modulus.value(), modulus.inverse_mod_word().wrapping_neg()];
            give(&three_products(cpu, take(), take(), constants));
        }
        _ => run(field, modulus, call),
    }
}
