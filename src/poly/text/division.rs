//! Quotients of the values of an expression: exact ones, and those of series.

use num_bigint::BigInt;
use num_traits::Zero;

use super::terms::{Ring, Terms, dense, modular, sparse};
use crate::bigint;
use crate::convolution::residues;
use crate::error::{Error, Result};
use crate::modular::gcd;
use crate::poly::bigints;
use crate::poly::modular::ModPoly;

/// `a/b`, unless that leaves a remainder. Where `ring` cuts its values, it is the quotient of series.
///
/// Neither has a term that is zero.
pub fn quotient(mut a: Terms, mut b: Terms, ring: Ring<'_>) -> Result<Option<Terms>> {
    let lowest = b.first().ok_or(Error::DivisionByZero)?.0;
    if a.first().is_some_and(|first| first.0 < lowest) {
        return Ok(None);
    }
    (a.iter_mut().chain(&mut b)).for_each(|term| term.0 -= lowest);
    let ring = ring.cut_by(lowest);
    ring.cut(&mut a);
    ring.cut(&mut b);
    if let [(_, constant)] = &b[..] {
        return by_constant(a, constant, ring);
    }
    // Both are a power of x times a polynomial in `x^step`, which has fewer terms.
    let shift = a.first().map_or(0, |first| first.0);
    a.iter_mut().for_each(|term| term.0 -= shift);
    let step = (a.iter().chain(&b)).fold(0, |step, term| gcd(step, term.0 as u64)) as usize;
    (a.iter_mut().chain(&mut b)).for_each(|term| term.0 /= step);
    let terms = ring.terms.map(|terms| (terms - shift).div_ceil(step));
    let quotient = match of_lists(dense(a, 0)?, dense(b, 0)?, terms, ring) {
        Ok(None) | Err(Error::FractionInQuotient { .. }) => return Ok(None),
        quotient => quotient?.unwrap_or_default(),
    };
    let mut quotient = sparse(quotient, 0)?;
    (quotient.iter_mut()).for_each(|term| term.0 = term.0 * step + shift);
    Ok(Some(quotient))
}

fn by_constant(mut a: Terms, constant: &BigInt, ring: Ring<'_>) -> Result<Option<Terms>> {
    if let Some(modulus) = ring.modulus {
        let inverse = modular(std::slice::from_ref(constant), modulus)?.inverse_series(1)?;
        let inverse = BigInt::from(inverse.coefficient(0));
        return ring.multiply(a, vec![(0, inverse)]).map(Some);
    }
    for (_, term) in &mut a {
        let (quotient, rest) = bigint::div_rem(term, constant)?;
        if !rest.is_zero() {
            return Ok(None);
        }
        *term = quotient;
    }
    Ok(Some(a))
}

fn of_lists(
    a: Vec<BigInt>,
    b: Vec<BigInt>,
    terms: Option<usize>,
    ring: Ring<'_>,
) -> Result<Option<Vec<BigInt>>> {
    let Some(modulus) = ring.modulus else {
        let [quotient, rest] = match terms {
            Some(terms) => [bigints::exact_series(&a, &b, terms)?, Vec::new()],
            // Where there is a remainder, the quotient may be a giant. A prime mostly shows that first.
            None if leaves_remainder(&a, &b)? => return Ok(None),
            None => bigints::div_rem(&a, &b)?,
        };
        return Ok(rest.iter().all(Zero::is_zero).then_some(quotient));
    };
    let (a, b) = (modular(&a, modulus)?, modular(&b, modulus)?);
    let quotient = match terms {
        Some(terms) => a.div_series(&b, terms)?,
        None => match a.div_rem(&b)? {
            (quotient, rest) if rest.degree().is_none() => quotient,
            _ => return Ok(None),
        },
    };
    bigints::from_ints(quotient.into_coefficients()).map(Some)
}

/// Whether the division is seen to leave a remainder modulo a prime. An exact one never is.
fn leaves_remainder(a: &[BigInt], b: &[BigInt]) -> Result<bool> {
    const PRIME: u32 = 998_244_353;
    let image = |f| ModPoly::new(residues(f, PRIME)?, PRIME);
    let (a, b) = (image(a)?, image(b)?);
    Ok(b.degree().is_some() && a.div_rem(&b)?.1.degree().is_some())
}
