//! Inverses modulo a polynomial and any integer, with no need of that integer's primes.
//!
//! Euclid's algorithm either ends, or meets a term that shows a factor of the integer. Say that g
//! is an inverse modulo a factor c, and h one modulo d. Then `g + h·(1 − f·g)` is one modulo `c·d`,
//! since its error is the product of theirs. With h = g, that is Newton's step.

use super::any_ring::AnyRing;
use super::residues::gcd::Inversion;
use crate::error::Result;
use crate::int::{Int, SignedLimbs};

/// The inverse of `f` modulo `divisor`, of lower degree than that, if there is one.
pub fn inverse_mod(ring: &AnyRing, f: &[u64], divisor: &[u64]) -> Result<Option<Vec<u64>>> {
    match ring.inversion(f, divisor)? {
        Inversion::Inverse(inverse) => Ok(Some(inverse)),
        Inversion::CommonFactor => Ok(None),
        Inversion::ZeroDivisor(term) => by_factors(ring, [f, divisor], &term),
    }
}

/// The same terms, modulo another integer.
fn moved(f: &[u64], from: &AnyRing, to: &AnyRing) -> Result<Vec<u64>> {
    let terms = f.chunks_exact(from.modulus().len());
    let mut terms = to.residues(terms.map(|term| SignedLimbs::new(false, term)))?;
    to.trim(&mut terms);
    Ok(terms)
}

fn by_factors(ring: &AnyRing, [f, divisor]: [&[u64]; 2], term: &[u64]) -> Result<Option<Vec<u64>>> {
    // Each try that fails leaves at most a square root, so there are few.
    let smaller_factor = |modulus: &Int, term: &[u64]| {
        let factor = modulus.try_gcd(&Int::copied(false, term)?)?;
        Ok(modulus.try_div(&factor)?.min(factor))
    };
    let (kept, modulus) = (ring.divisor(divisor)?, Int::copied(false, ring.modulus())?);
    let reduced = ring.reduce(&kept, f)?;
    let error_of = |g: &[u64]| ring.sum(ring.one(), &ring.mul_mod(&kept, &reduced, g)?, true);
    let improved =
        |g: &[u64], h: &[u64]| ring.sum(g, &ring.mul_mod(&kept, h, &error_of(g)?)?, false);

    // The inverse is right modulo all of the modulus but the `rest`.
    let (mut inverse, mut part) = (Vec::new(), smaller_factor(&modulus, term)?);
    let mut rest = modulus;
    while part != Int::ONE {
        let small = AnyRing::new(part.lend())?;
        let own = match small.inversion(&moved(f, ring, &small)?, &moved(divisor, ring, &small)?)? {
            Inversion::Inverse(own) => own,
            Inversion::CommonFactor => return Ok(None),
            Inversion::ZeroDivisor(term) => {
                part = smaller_factor(&part, &term)?;
                continue;
            }
        };
        let mut own = moved(&own, &small, ring)?;
        while let higher = rest.try_gcd(&part.try_mul(&part)?)?
            && higher != part
        {
            (own, part) = (improved(&own, &own)?, higher);
        }
        inverse = improved(&inverse, &own)?;
        rest = rest.try_div(&part)?;
        part = rest.try_clone()?;
    }
    Ok(Some(inverse))
}
