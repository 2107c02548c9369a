//! The usual step of Euclid's algorithm, whose quotient has two terms, in one pass.

use super::degrees::is_field;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Class, Sum, WordModulus, three_products};
use crate::poly::ring::Pair;
use crate::simd::{Cpu, Vector, with_cpu};

/// Returns whether the step is a usual one, and so has been taken.
#[inline]
pub fn cancel_top_terms(pairs: &mut [Pair], modulus: &WordModulus) -> Result<bool> {
    let [a, b] = &pairs[0];
    if a.len() != b.len() + 1 || b.len() == 1 {
        return Ok(false);
    } else if !is_field(modulus) {
        modulus.inverse(b[b.len() - 1])?;
    }
    for [a, b] in pairs.iter_mut().filter(|[_, b]| !b.is_empty()) {
        buffer::pad(a, b.len() + 1)?;
    }
    cancel_two_terms(pairs, modulus);
    Ok(true)
}

/// Picks a way to reduce three products, each of a value up to the modulus and one under it.
/// Montgomery's divides by a power of two, which is one more unit that all terms share.
fn cancel_two_terms(pairs: &mut [Pair], modulus: &WordModulus) {
    let (p, inverse) = (modulus.value(), modulus.inverse_mod_word());
    let three = |x: [u64; 3], y: [u64; 3]| (0..3).map(move |i| (x[i], y[i]));
    if p % 2 == 0 || !Class::of(p).has_spare_bits() {
        let sum = |x, y| three(x, y).fold(Sum::ZERO, |sum, (x, y)| sum.plus(x, y));
        let term = |x, y| sum(x, y).reduce(modulus);
        combine(pairs, p, term, |_, _, _| 0);
    } else if Class::of(p) != Class::Narrow {
        // The sum is under 3p², so its high word is under p.
        let term = |x, y| {
            let product = |(x, y): (u64, u64)| u128::from(x) * u128::from(y);
            let sum: u128 = three(x, y).map(product).sum();
            let multiple = u128::from((sum as u64).wrapping_mul(inverse)) * u128::from(p);
            modulus.sub((sum >> 64) as u64, (multiple >> 64) as u64)
        };
        combine(pairs, p, term, |_, _, _| 0);
    } else {
        // As in `three_products`.
        let constants @ [_, inverse] = [p, inverse.wrapping_neg()];
        let term = |x, y| {
            let sum: u64 = three(x, y).map(|(x, y)| x * y).sum();
            let high = (sum + u64::from(sum.wrapping_mul(inverse) as u32) * p) >> 32;
            high.min(high.wrapping_sub(p))
        };
        combine(pairs, p, term, |a, b, weights| {
            with_cpu!(|cpu| combine_vectors(cpu, a, b, weights, constants))
        });
    }
}

/// Replaces each `a` by the `u·a + v·b + w·x·b` that cancels the top two terms of the first. Unless
/// its `b` is zero, it has one term more. `in_vectors` may do the first terms after the constant.
fn combine(
    pairs: &mut [Pair],
    p: u64,
    term: impl Fn([u64; 3], [u64; 3]) -> u64,
    in_vectors: impl Fn(&mut [u64], &[u64], [u64; 3]) -> usize,
) {
    let [[a0, a1], [b0, b1]] =
        [0, 1].map(|side| *pairs[0][side].last_chunk().expect("both have two"));
    let weights = [
        term([b1, 0, 0], [b1, 0, 0]),
        term([a1, p - a0, 0], [b0, b1, 0]),
        term([p - a1, 0, 0], [b1, 0, 0]),
    ];
    for [a, b] in pairs {
        let Some(&top) = b.last() else {
            a.iter_mut().for_each(|x| *x = term(weights, [*x, 0, 0]));
            continue;
        };
        let (middle, last) = a[1..].split_at_mut(b.len() - 1);
        let done = in_vectors(middle, b, weights);
        for (x, pair) in middle[done..].iter_mut().zip(b[done..].windows(2)) {
            *x = term(weights, [*x, pair[1], pair[0]]);
        }
        last[0] = term(weights, [last[0], 0, top]);
        a[0] = term(weights, [a[0], b[0], 0]);
    }
}

/// `a[i] = (u·a[i] + v·b[i + 1] + w·b[i])/2^32` in whole vectors. Returns how many terms those are.
fn combine_vectors<C: Cpu>(
    cpu: C,
    a: &mut [u64],
    b: &[u64],
    [u, v, w]: [u64; 3],
    constants: [u64; 2],
) -> usize {
    let lanes = C::U64::LANES;
    let done = a.len() - a.len() % lanes;
    cpu.run(
        #[inline(always)]
        move || {
            let (u, v) = (C::U64::splat(cpu, u), C::U64::splat(cpu, v));
            let weights = [u, v, C::U64::splat(cpu, w)];
            let shifts = b[1..].chunks_exact(lanes).zip(b.chunks_exact(lanes));
            for (a, (b, below)) in a.chunks_exact_mut(lanes).zip(shifts) {
                let (b, below) = (C::U64::load(cpu, b), C::U64::load(cpu, below));
                three_products(cpu, [C::U64::load(cpu, a), b, below], weights, constants).store(a);
            }
        },
    );
    done
}
