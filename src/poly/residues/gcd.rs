//! Greatest common divisors, their cofactors, inverses and resultants.

use std::ops::Range;

use super::division::remainder;
use super::half_gcd::{Cofactors, Euclid, Step, degree_lost};
use super::product::product_terms;
use crate::buffer::copied;
use crate::error::{Error, Result};
use crate::poly::ring::{Lists, Ring};

/// A remainder of two polynomials, and its cofactor of each.
pub type Combination = [Vec<u64>; 3];

/// The monic greatest common divisor of trimmed polynomials, or zero for two zeros.
pub fn gcd(ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let [last, constant] = Euclid::new(ring).down_to_constant(a, b)?;
    if constant.is_empty() {
        return ring.monic(last);
    }
    ring.check_unit(&ring.get(&constant, 0))?;
    copied(ring.one())
}

/// The resultant of trimmed polynomials, as a list of one term.
///
/// For a remainder r of a by b, it is `±lc(b)^(deg a − deg r)` times that of b and r.
pub fn resultant(ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    if a.is_empty() || b.is_empty() {
        return ring.zeros(1);
    }
    let mut euclid = Euclid::logging(ring, ring.len(a).min(ring.len(b)))?;
    let [last, constant] = euclid.down_to_constant(a, b)?;
    let degrees = [a, b].map(|f| ring.len(f) - 1);
    let mut degree = degrees[0].max(degrees[1]);
    let mut sign = if a.len() < b.len() {
        degrees[0] & degrees[1]
    } else {
        0
    };

    // Each quotient's degree counts for the leading terms of its dividend and its divisor, but for
    // the first dividend. Those two remainders together bear the scales of all earlier steps.
    let [mut numerator, mut denominator, mut before, mut scales] = [1; 4].map(|x| ring.residue(x));
    let last_step = Step {
        quotient_degree: ring.len(&last) - 1,
        leading: ring.get(&constant, 0),
        scale: ring.residue(1),
    };
    for step in euclid.log().iter().chain([&last_step]) {
        let counted = |all: &_, x: &_| ring.mul(all, &ring.pow(x, step.quotient_degree as u64));
        numerator = counted(&numerator, &ring.mul(&before, &step.leading));
        denominator = counted(&denominator, &scales);
        (before, scales) = (step.leading.clone(), ring.mul(&scales, &step.scale));
        sign ^= degree & (degree - step.quotient_degree);
        degree -= step.quotient_degree;
    }
    let mut out = ring.single(&ring.mul(&numerator, &ring.inverse(&denominator)?))?;
    if sign % 2 == 1 {
        ring.negate(&mut out);
    }
    Ok(out)
}

/// The `wanted` terms of one row of the cofactors times the operands, trimmed.
fn row_terms(
    ring: &impl Ring,
    cofactors: &Cofactors,
    row: usize,
    [a, b]: [&[u64]; 2],
    wanted: Range<usize>,
) -> Result<Vec<u64>> {
    let mut sum = product_terms(ring, &cofactors[0][row], a, wanted.clone())?;
    ring.accumulate(
        &mut sum,
        &product_terms(ring, &cofactors[1][row], b, wanted)?,
    )?;
    Ok(sum)
}

/// The remainder and one row of the cofactors, scaled so that the remainder is monic or zero.
fn made_monic(
    ring: &impl Ring,
    remainder: Vec<u64>,
    cofactors: Cofactors,
    row: usize,
) -> Result<Combination> {
    let [s, t] = cofactors.map(|mut pair| std::mem::take(&mut pair[row]));
    let mut combination = [remainder, s, t];
    if !combination[0].is_empty() {
        let unit = ring.inverse(&ring.leading(&combination[0]))?;
        (combination.iter_mut()).for_each(|f| ring.scale(f, &unit));
    }
    Ok(combination)
}

/// What `find` gives for the longer operand and the shorter, with its cofactors in their order.
fn longer_first(
    a: &[u64],
    b: &[u64],
    find: impl FnOnce([&[u64]; 2]) -> Result<Combination>,
) -> Result<Combination> {
    if a.len() >= b.len() {
        return find([a, b]);
    }
    find([b, a]).map(|[g, t, s]| [g, s, t])
}

/// The monic gcd of trimmed polynomials, and its least cofactors.
pub fn extended_gcd(ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Combination> {
    longer_first(a, b, |pair| with_cofactors(&mut Euclid::new(ring), pair))
}

/// The first operand is no shorter. No division by a constant is needed to see that it is the gcd.
fn with_cofactors<R: Ring>(euclid: &mut Euclid<R>, pair: [&[u64]; 2]) -> Result<Combination> {
    let (ring, len) = (euclid.ring, euclid.ring.len(pair[0]));
    if len == 0 {
        return Ok(Combination::default());
    }
    let cofactors = euclid.half_gcd(pair, len.saturating_sub(2))?;
    let (mut gcd, mut row) = (row_terms(ring, &cofactors, 1, pair, 0..1)?, 1);
    if gcd.is_empty() {
        let wanted = 0..len - degree_lost(ring, &cofactors);
        (gcd, row) = (row_terms(ring, &cofactors, 0, pair, wanted)?, 0);
    }
    euclid.leading = ring.leading(&gcd);
    made_monic(ring, gcd, cofactors, row)
}

/// As [`extended_gcd`], for the first remainder of under `degree`. If that is zero, its cofactors
/// are those of the plain algorithm, which scales nothing.
pub fn partial_gcd(ring: &impl Ring, a: &[u64], b: &[u64], degree: usize) -> Result<Combination> {
    if let Some(row) = [a, b].iter().position(|f| ring.len(f) <= degree) {
        let (remainder, mut cofactors) = (copied([a, b][row])?, Cofactors::default());
        cofactors[row][row] = copied(ring.trimmed(ring.one()))?;
        return made_monic(ring, remainder, cofactors, row);
    }
    longer_first(a, b, |pair| {
        let mut euclid = Euclid::logging(ring, ring.len(pair[1]) - degree)?;
        let cofactors = euclid.half_gcd(pair, ring.len(pair[0]) - 1 - degree)?;
        let remainder = row_terms(ring, &cofactors, 1, pair, 0..degree)?;
        if !remainder.is_empty() {
            return made_monic(ring, remainder, cofactors, 1);
        }
        // A step scales the remainder that it makes, and so every second one after that.
        let scales = euclid.log().iter().rev().step_by(2);
        let scale = scales.fold(ring.residue(1), |all, step| ring.mul(&all, &step.scale));
        made_monic(ring, ring.single(&scale)?, cofactors, 1).map(|[_, s, t]| [remainder, s, t])
    })
}

/// What a search for an inverse finds.
pub enum Inversion {
    Inverse(Vec<u64>),
    CommonFactor,
    /// A term that is not zero and has no inverse. It shows a factor of the modulus.
    ZeroDivisor(Vec<u64>),
}

/// The inverse of `f` modulo `divisor`, of lower degree than that.
pub fn inverse_mod(ring: &impl Ring, f: &[u64], divisor: &[u64]) -> Result<Inversion> {
    let (f, mut euclid) = (remainder(ring, f, divisor)?, Euclid::new(ring));
    match with_cofactors(&mut euclid, [divisor, &f]) {
        Ok([gcd, _, inverse]) if ring.len(&gcd) == 1 => Ok(Inversion::Inverse(inverse)),
        Ok(_) => Ok(Inversion::CommonFactor),
        Err(Error::NotInvertible { .. } | Error::BigNotInvertible { .. }) => {
            ring.single(&euclid.leading).map(Inversion::ZeroDivisor)
        }
        Err(error) => Err(error),
    }
}
