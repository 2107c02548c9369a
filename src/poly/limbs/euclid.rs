//! The usual step of Euclid's algorithm, whose quotient has at most two terms, with no inverse.

use super::modulus::LimbRing;
use super::value::{Sum, Term};
use crate::buffer;
use crate::error::Result;
use crate::limbs::modulus::Pairs;
use crate::limbs::scratch::Scratch;
use crate::poly::ring::{Arithmetic, Lists, Pair};
use crate::tuning::modular_polynomials::MIN_STEPS_FOR_PRIMALITY;

/// Replaces each `a` by the `u·a + (v + w·x)·b` that cancels two terms of the first, if that is
/// the whole step. Returns u.
pub fn cancel_top_terms(ring: &LimbRing, pairs: &mut [Pair]) -> Result<Option<Term>> {
    let ([a, b], len, width) = (&pairs[0], ring.len(&pairs[0][1]), ring.width());
    if len == 1 || ring.len(a) > len + 1 {
        return Ok(None);
    }
    let [a0, a1, b0, b1] = [(a, 1), (a, 0), (b, 2), (b, 1)].map(|(f, k)| ring.get(f, len - k));
    // A test of primality costs many inverses, but then serves every step.
    let is_field = match ring.known_primality() {
        Some(is_prime) => is_prime,
        None => {
            len >= MIN_STEPS_FOR_PRIMALITY * width && ring.is_remembered() && ring.is_prime()?
        }
    };
    if !is_field {
        ring.inverse(&b1)?;
    }
    let (scale, mut scratch) = (ring.mul(&b1, &b1), Scratch::new());
    let quotient = scratch.limbs(2 * width)?;
    ring.set(
        quotient,
        0,
        &ring.sub(&ring.mul(&a1, &b0), &ring.mul(&a0, &b1)),
    );
    ring.set(quotient, 1, &ring.neg(&ring.mul(&a1, &b1)));
    for [a, b] in pairs {
        buffer::pad(a, b.len() + width)?;
        let top = ring.len(b).saturating_sub(1);
        for (k, term) in a.chunks_exact_mut(width).enumerate() {
            let (first, mut sum) = (k.min(top), Sum::default());
            ring.add_products(&mut sum, Pairs::in_step(term, ring.view(&scale)));
            ring.add_products(
                &mut sum,
                Pairs::opposed(ring.high(quotient, k - first), b, first),
            );
            ring.write_sum(term, &mut sum);
        }
    }
    Ok(Some(scale))
}
