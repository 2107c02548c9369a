//! Square roots modulo a prime: of a residue by Tonelli and Shanks's method, and of a series by
//! Newton's iteration.

use super::degrees::{check_size, is_field};
use super::division::divide;
use super::inversion::inverse_degrees;
use super::power::{miller, miller_pays};
use super::product::product_terms;
use super::slices::{constant_term, skipped, trimmed, truncated};
use super::termwise;
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Sum, two_power_root};
use crate::tuning::modular_polynomials::{PRODUCTS_PER_ROOT, SHORT_SERIES_RATIO, thresholds};

/// A series whose square is `f` modulo `x^terms`, if there is one. The terms of `f` past those fix
/// the terms of the root that this leaves free.
pub fn sqrt(f: &[u64], terms: usize, modulus: &Modulus) -> Result<Option<Vec<u64>>> {
    if !is_field(modulus) {
        return Err(Error::PrimeNeeded {
            operation: "a square root",
            modulus: modulus.value(),
        });
    }
    if modulus.value() == 2 {
        // The square of g(x) is g(x²).
        let has_odd_term = f
            .iter()
            .take(terms)
            .skip(1)
            .step_by(2)
            .any(|&term| term != 0);
        let root = buffer::collected(f.iter().step_by(2).take(terms).copied())?;
        return Ok((!has_odd_term).then_some(root));
    }
    let lowest = f.iter().position(|&term| term != 0).unwrap_or(usize::MAX);
    let shift = lowest / 2;
    let has_first = lowest.is_multiple_of(2) && shift < terms;
    let Some(first) = has_first
        .then(|| residue_root(f[lowest], modulus))
        .flatten()
    else {
        return Ok((lowest >= terms).then(Vec::new));
    };
    let f = trimmed(truncated(&f[lowest..], terms - shift));
    let len = if f.len() == 1 { 1 } else { terms - shift };
    check_size(shift + len, len)?;
    let mut root = buffer::zeroed(shift + len)?;
    let g = &mut root[shift..];
    let is_short = f.len() <= len / SHORT_SERIES_RATIO && len as u64 <= modulus.value();
    if is_short && miller_pays(f.len(), len, PRODUCTS_PER_ROOT, modulus) {
        g.copy_from_slice(&inverse_degrees(len, modulus)?);
        g[0] = first;
        miller(
            f,
            modulus.inverse(f[0])?,
            modulus.value().div_ceil(2),
            g,
            modulus,
        )?;
    } else {
        g[0] = first;
        extend(f, modulus.inverse(first)?, g, modulus)?;
    }
    Ok(Some(root))
}

/// Finds the root `g` from its constant term, whose inverse is `unit`. The prime is odd.
fn extend(f: &[u64], unit: u64, g: &mut [u64], modulus: &Modulus) -> Result<()> {
    let half = modulus.value().div_ceil(2);
    if g.len() <= thresholds(modulus).termwise_root {
        let scale = modulus.mul(unit, half);
        for k in 1..g.len() {
            // Each product but a square comes twice.
            let pairs = Sum::ZERO.plus_product_term(&g[1..k.div_ceil(2)], &g[..k]);
            let middle = if k % 2 == 0 { g[k / 2] } else { 0 };
            let square = pairs.doubled().plus(middle, middle).reduce(modulus);
            g[k] = modulus.mul(modulus.sub(constant_term(skipped(f, k)), square), scale);
        }
        return Ok(());
    }
    // The second half is `(f − known²)/(2·known)`.
    let terms = g.len();
    let (known, next) = g.split_at_mut(terms.div_ceil(2));
    extend(f, unit, known, modulus)?;
    let mut excess = product_terms(known, known, known.len()..terms, modulus)?;
    termwise::subtract(&mut excess, skipped(f, known.len()), modulus);
    termwise::scale(&mut excess, modulus.sub(0, half), modulus);
    divide(&excess, known, unit, next, modulus)
}

/// The lesser square root of a residue that is not zero, modulo an odd prime.
fn residue_root(x: u64, prime: &Modulus) -> Option<u64> {
    if x == 1 {
        return Some(1);
    }
    let mut twos = (prime.value() - 1).trailing_zeros();
    let power = prime.pow(x, prime.value() >> twos >> 1);
    let mut root = prime.mul(power, x);
    // Always `root² = x·error`. The order of `error` divides 2^twos, and that of `unity` is 2^twos.
    let (mut error, mut unity) = (prime.mul(root, power), None);
    let squares = |x| std::iter::successors(Some(x), |&x| Some(prime.mul(x, x)));
    while error != 1 {
        let order = squares(error).take(twos as usize).position(|x| x == 1)? as u32;
        let generator = unity.unwrap_or_else(|| two_power_root(prime).0);
        let step = prime.pow(generator, 1 << (twos - order - 1));
        let square = prime.mul(step, step);
        (root, error) = (prime.mul(root, step), prime.mul(error, square));
        (twos, unity) = (order, Some(square));
    }
    Some(root.min(prime.value() - root))
}
