//! Square roots of series, by Newton's iteration.

use super::division::divide;
use super::inversion::inverse_degrees;
use super::power::{beats_products, miller, miller_cost};
use super::product::product_terms;
use super::residue_root;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::{PRODUCTS_PER_ROOT, SHORT_SERIES_RATIO};

/// A series whose square is `f` modulo `x^terms`, if there is one. The terms of `f` past those fix
/// the terms of the root that this leaves free.
pub fn sqrt(ring: &impl Ring, f: &[u64], terms: usize) -> Result<Option<Vec<u64>>> {
    // The root that starts with 1 divides by nothing but 2.
    let is_even = ring.modulus()[0].is_multiple_of(2);
    if is_even || ring.low(f, 1) != ring.one() {
        ring.check_prime("a square root")?;
    }
    if is_even {
        // Modulo 2, the square of g(x) is g(x²).
        let mut odd_terms = ring.support(ring.low(f, terms)).skip(1).step_by(2);
        let root = ring.every(ring.low(f, terms.saturating_mul(2)), 2)?;
        return Ok(odd_terms.all(|has| !has).then_some(root));
    }
    let half = ring.inverse(&ring.residue(2))?;
    let lowest = ring.support(f).position(|has| has).unwrap_or(usize::MAX);
    let shift = lowest / 2;
    let has_first = lowest.is_multiple_of(2) && shift < terms;
    let first = has_first.then(|| residue_root::sqrt(ring, &ring.get(f, lowest)));
    let Some(first) = first.transpose()?.flatten() else {
        return Ok((lowest >= terms).then(Vec::new));
    };
    let f = ring.trimmed(ring.low(ring.high(f, lowest), terms - shift));
    let len = if ring.len(f) == 1 { 1 } else { terms - shift };
    ring.check_size(shift + len, len)?;
    let mut root = ring.zeros(shift + len)?;
    let g = ring.split(&mut root, shift).1;
    if ring.len(f) <= len / SHORT_SERIES_RATIO
        && beats_products(ring, miller_cost(ring, f, len), len, PRODUCTS_PER_ROOT)
        && let Ok(inverses) = inverse_degrees(ring, len)
    {
        g.copy_from_slice(&inverses);
        ring.set(g, 0, &first);
        miller(ring, f, [&ring.inverse(&ring.get(f, 0))?, &half], g)?;
    } else {
        ring.set(g, 0, &first);
        extend(ring, f, [&ring.inverse(&first)?, &half], g)?;
    }
    Ok(Some(root))
}

/// Finds the root `g` from its constant term, and the inverses of that and of 2.
fn extend<R: Ring>(ring: &R, f: &[u64], units: [&R::Residue; 2], g: &mut [u64]) -> Result<()> {
    let (terms, [unit, half]) = (ring.len(g), units);
    if terms <= ring.thresholds().termwise_root {
        let scale = ring.mul(unit, half);
        for k in 1..terms {
            // Each product but a square comes twice.
            let middle = ring.get(g, if k % 2 == 0 { k / 2 } else { terms });
            let rest = ring.sub(&ring.get(f, k), &ring.mul(&middle, &middle));
            let lower = &g[ring.at(1..k.div_ceil(2))];
            let pairs = ring.plus_product_term(R::Sum::default(), lower, ring.low(g, k));
            let pairs = ring.mul(&ring.reduce(pairs), unit);
            ring.set(g, k, &ring.sub(&ring.mul(&rest, &scale), &pairs));
        }
        return Ok(());
    }
    // The second half is `(f − known²)/(2·known)`.
    let (known, next) = ring.split(g, terms.div_ceil(2));
    extend(ring, f, units, known)?;
    let mut excess = product_terms(ring, known, known, ring.len(known)..terms)?;
    ring.sub_terms(&mut excess, ring.high(f, ring.len(known)));
    ring.scale(&mut excess, &ring.neg(half));
    divide(ring, &excess, known, unit, next)
}
