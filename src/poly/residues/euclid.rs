//! One step of Euclid's algorithm, on the remainders and their cofactors alike.

use super::degrees::is_field;
use super::division::div_rem;
use super::dots::Sum;
use super::product::multiply;
use super::slices::{resized, trim};
use super::termwise;
use crate::error::Result;
use crate::modular::{Modulus, NARROW_LIMIT};
use crate::simd::{Cpu, U64Vector, Vector, with_cpu};

/// Two consecutive remainders, or the cofactors of one operand in them. Both are trimmed.
pub type Pair = [Vec<u64>; 2];

/// Takes each pair `(a, b)` to `(b, a − q·b)`, with q the quotient of the first pair. The new
/// terms may all be scaled by one unit, which spares the usual step an inversion.
///
/// The first pair's `b` is not zero. The error names its leading coefficient, if that is no unit.
pub fn step(pairs: &mut [Pair], modulus: &Modulus) -> Result<()> {
    let [a, b] = &pairs[0];
    if let ([.., a0, a1], [.., b0, b1]) = (&a[..], &b[..])
        && a.len() == b.len() + 1
    {
        if !is_field(modulus) {
            modulus.inverse(*b1)?;
        }
        // These multiples of a, b and x·b cancel in their top two terms.
        let weights = [
            modulus.mul(*b1, *b1),
            modulus.sub(modulus.mul(*a1, *b0), modulus.mul(*a0, *b1)),
            modulus.sub(0, modulus.mul(*a1, *b1)),
        ];
        combine(pairs, weights, modulus);
    } else {
        let [quotient, remainder] = div_rem(a, b, modulus)?;
        pairs[0][0] = remainder;
        for [a, b] in &mut pairs[1..] {
            let multiple = multiply(&quotient, b, modulus)?;
            *a = resized(a, a.len().max(multiple.len()))?;
            termwise::subtract(a, &multiple, modulus);
        }
    }
    for pair in pairs {
        trim(&mut pair[0]);
        pair.swap(0, 1);
    }
    Ok(())
}

/// Replaces each `a`, which has at most one term more than its `b`, by `u·a + v·b + w·x·b`.
fn combine(pairs: &mut [Pair], weights @ [u, v, w]: [u64; 3], modulus: &Modulus) {
    let term = |a, b, below| {
        let sum = Sum::ZERO.plus(u, a).plus(v, b).plus(w, below);
        sum.reduce(modulus)
    };
    let is_narrow_and_odd = modulus.value() < NARROW_LIMIT && modulus.value() % 2 == 1;
    let montgomery = is_narrow_and_odd.then(|| {
        let scaled = weights.map(|weight| modulus.reduce(weight << 32));
        (
            scaled,
            [modulus.value(), modulus.inverse_mod_word().wrapping_neg()],
        )
    });
    for [a, b] in pairs {
        // A zero on top of `b` makes the last term like the others.
        b.push(0);
        a.resize(b.len(), 0);
        a[0] = term(a[0], b[0], 0);
        let done = montgomery.map_or(0, |(weights, constants)| {
            with_cpu!(|cpu| combine_vectors(cpu, &mut a[1..], b, weights, constants))
        });
        for (x, pair) in a[1 + done..].iter_mut().zip(b[done..].windows(2)) {
            *x = term(*x, pair[1], pair[0]);
        }
        b.pop();
    }
}

/// `a[i] = (u·a[i] + v·b[i + 1] + w·b[i])/2^32` in whole vectors. Returns how many terms those are.
///
/// Montgomery's reduction, for an odd p under 2^30 with `inverse = −1/p`: the sum is under 3p², so
/// with a multiple of p under 2^32·p it stays under 2^33·p, and its high half under 2p.
fn combine_vectors<C: Cpu>(
    cpu: C,
    a: &mut [u64],
    b: &[u64],
    [u, v, w]: [u64; 3],
    [p, inverse]: [u64; 2],
) -> usize {
    let lanes = C::U64::LANES;
    let done = a.len() - a.len() % lanes;
    cpu.run(
        #[inline(always)]
        move || {
            let (u, v) = (C::U64::splat(cpu, u), C::U64::splat(cpu, v));
            let (w, p) = (C::U64::splat(cpu, w), C::U64::splat(cpu, p));
            let inverse = C::U64::splat(cpu, inverse);
            let shifts = b[1..].chunks_exact(lanes).zip(b.chunks_exact(lanes));
            for (a, (b, below)) in a.chunks_exact_mut(lanes).zip(shifts) {
                let sum = C::U64::load(cpu, a).mul_halves(u)
                    + C::U64::load(cpu, b).mul_halves(v)
                    + C::U64::load(cpu, below).mul_halves(w);
                let multiple = sum.mul_halves(inverse).mul_halves(p);
                (sum + multiple).shr(32).fold(p).store(a);
            }
        },
    );
    done
}
