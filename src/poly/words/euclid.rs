//! A step of Euclid's algorithm with a short quotient: one pass for each two of its terms.

use super::degrees::check_unit;
use super::lanes::{Lanes, with_lanes};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Class, Sum, WordModulus, high_word, three_products};
use crate::poly::ring::Pair;
use crate::simd::{self, Cpu, Vector, with_cpu};
use crate::tuning::modular_polynomials::{MAX_CANCELLED_TERMS, MIN_VECTOR_PRODUCTS};

/// Takes the step if its quotient is short, and returns the unit that it scaled by.
#[inline]
pub fn cancel_top_terms(pairs: &mut [Pair], modulus: &WordModulus) -> Result<Option<u64>> {
    let [a, b] = &pairs[0];
    let (mut terms, mut scale) = ((a.len() + 1 - b.len()).next_multiple_of(2), 1);
    if terms > MAX_CANCELLED_TERMS || b.len() == 1 {
        return Ok(None);
    }
    check_unit(b[b.len() - 1], modulus)?;
    for [a, b] in pairs.iter_mut().filter(|[_, b]| !b.is_empty()) {
        buffer::pad(a, b.len() + terms - 1)?;
    }
    while terms > 0 {
        terms -= 2;
        scale = cancel_two_terms(pairs, terms, scale, modulus);
    }
    Ok(Some(scale))
}

/// Picks a way to reduce three products, each of a value up to the modulus and one under it.
/// Montgomery's divides by a power of two, which is one more unit that all terms share.
fn cancel_two_terms(pairs: &mut [Pair], shift: usize, scale: u64, modulus: &WordModulus) -> u64 {
    let (p, inverse) = (modulus.value(), modulus.inverse_mod_word());
    let three = |x: [u64; 3], y: [u64; 3]| (0..3).map(move |i| (x[i], y[i]));
    if p.is_power_of_two() {
        let term = |x, y| {
            let product = |(x, y): (u64, u64)| x.wrapping_mul(y);
            three(x, y).map(product).fold(0, u64::wrapping_add) & (p - 1)
        };
        simd::vectorised(
            #[inline(always)]
            || combine(pairs, shift, [scale, p], term, |_, _, _| 0),
        )
    } else if p % 2 == 0 {
        let sum = |x, y| three(x, y).fold(Sum::ZERO, |sum, (x, y)| sum.plus(x, y));
        let term = |x, y| sum(x, y).reduce(modulus);
        combine(pairs, shift, [scale, p], term, |_, _, _| 0)
    } else if !Class::of(p).has_spare_bits() {
        // A product's high word is under `p − 1`, so it is reduced with a carry from the low words too.
        let term = |x, y| {
            let add = |(low, high): (u64, u64), (x, y): (u64, u64)| {
                let sum = u128::from(x) * u128::from(y) + u128::from(low);
                (sum as u64, modulus.add(high, (sum >> 64) as u64))
            };
            let (low, high) = three(x, y).fold((0, 0), add);
            modulus.sub(high, high_word(low.wrapping_mul(inverse), p))
        };
        combine(pairs, shift, [scale, p], term, |_, _, _| 0)
    } else if Class::of(p) != Class::Narrow {
        // The sum is under 3p², so its high word is under p.
        let term = |x, y| {
            let product = |(x, y): (u64, u64)| u128::from(x) * u128::from(y);
            let sum: u128 = three(x, y).map(product).sum();
            let multiple = u128::from((sum as u64).wrapping_mul(inverse)) * u128::from(p);
            modulus.sub((sum >> 64) as u64, (multiple >> 64) as u64)
        };
        combine(pairs, shift, [scale, p], term, |a, b, weights| {
            if a.len() < MIN_VECTOR_PRODUCTS {
                return 0;
            }
            let weights = weights.map(|weight| term([weight, 0, 0], [1, 0, 0]));
            with_lanes!(modulus, |lanes| combine_lanes(lanes, a, b, weights))
        })
    } else {
        // As in `three_products`.
        let constants @ [_, inverse] = [p, inverse.wrapping_neg()];
        let term = |x, y| {
            let sum: u64 = three(x, y).map(|(x, y)| x * y).sum();
            let high = (sum + u64::from(sum.wrapping_mul(inverse) as u32) * p) >> 32;
            high.min(high.wrapping_sub(p))
        };
        combine(pairs, shift, [scale, p], term, |a, b, weights| {
            with_cpu!(|cpu| combine_vectors(cpu, a, b, weights, constants))
        })
    }
}

/// Replaces each `a` by the `u·a + (v + w·x)·x^shift·b` that cancels two terms of the first, and
/// drops those. Unless its `b` is zero, it is long enough. `in_vectors` may do the first terms after
/// that of x^shift. Returns the `scale` of the `a`s, times u.
#[inline(always)]
fn combine(
    pairs: &mut [Pair],
    shift: usize,
    [scale, p]: [u64; 2],
    term: impl Fn([u64; 3], [u64; 3]) -> u64,
    in_vectors: impl Fn(&mut [u64], &[u64], [u64; 3]) -> usize,
) -> u64 {
    let [a, b] = &mut pairs[0];
    let [[a0, a1], [b0, b1]] = [&*a, &*b].map(|f| *f.last_chunk().expect("both have two"));
    a.truncate(a.len() - 2);
    let weights = [
        term([b1, 0, 0], [b1, 0, 0]),
        term([a1, p - a0, 0], [b0, b1, 0]),
        term([p - a1, 0, 0], [b1, 0, 0]),
    ];
    let scaled = |x: u64| term(weights, [x, 0, 0]);
    for [a, b] in pairs {
        let Some(&top) = b.last() else {
            a.iter_mut().for_each(|x| *x = scaled(*x));
            continue;
        };
        let (low, a) = a.split_at_mut(shift);
        let (first, a) = a.split_first_mut().expect("the divisor is no constant");
        let (middle, high) = a.split_at_mut(a.len().min(b.len() - 1));
        let done = in_vectors(middle, b, weights);
        for (x, pair) in middle[done..].iter_mut().zip(b[done..].windows(2)) {
            *x = term(weights, [*x, pair[1], pair[0]]);
        }
        if let [next, higher @ ..] = high {
            *next = term(weights, [*next, 0, top]);
            higher.iter_mut().for_each(|x| *x = scaled(*x));
        }
        low.iter_mut().for_each(|x| *x = scaled(*x));
        *first = term(weights, [*first, b[0], 0]);
    }
    scaled(scale)
}

/// `a[i] = u·a[i] + v·b[i + 1] + w·b[i]` in whole vectors, if they are wide enough to gain.
/// Returns how many terms those are.
fn combine_lanes<L: Lanes>(lanes: L, a: &mut [u64], b: &[u64], [u, v, w]: [u64; 3]) -> usize {
    if const { L::LANES < 4 } {
        return 0;
    }
    let done = a.len() - a.len() % L::LANES;
    lanes.run(
        #[inline(always)]
        move || {
            let (u, v) = (lanes.factor(lanes.splat(u)), lanes.factor(lanes.splat(v)));
            let w = lanes.factor(lanes.splat(w));
            let shifts = b[1..].chunks_exact(L::LANES).zip(b.chunks_exact(L::LANES));
            for (a, (b, below)) in a.chunks_exact_mut(L::LANES).zip(shifts) {
                let sum = lanes.add(lanes.mul(lanes.load(b), v), lanes.mul(lanes.load(below), w));
                lanes.store(lanes.add(sum, lanes.mul(lanes.load(a), u)), a);
            }
        },
    );
    done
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
