//! Greatest common divisors and modular inverses by the half-gcd of Knuth and Schönhage (von zur
//! Gathen and Gerhard, Modern Computer Algebra, 11.1).

use std::ops::Range;

use super::division::div_rem;
use super::product::multiply;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::poly::ring::{Lists, Pair, Ring};
use crate::product::{Request, Reuse};

/// The cofactors of a and those of b: the columns of the matrix that takes `(a, b)` to a later
/// pair of remainders.
pub type Cofactors = [Pair; 2];

/// The monic greatest common divisor of trimmed polynomials, or zero for two zeros.
pub fn gcd(ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut pair = [copied(a)?, copied(b)?];
    while !pair[1].is_empty() {
        step(ring, std::slice::from_mut(&mut pair))?;
        if ring.len(&pair[1]) > ring.thresholds().euclid {
            [pair, _, _] = halve(ring, &pair)?;
        }
    }
    let [mut gcd, _] = pair;
    if let Some(degree) = ring.len(&gcd).checked_sub(1) {
        let unit = ring.inverse(&ring.get(&gcd, degree))?;
        ring.scale(&mut gcd, &unit);
    }
    Ok(gcd)
}

/// The inverse of `f` modulo `divisor`, of lower degree than that, if there is one.
pub fn inverse_mod(ring: &impl Ring, f: &[u64], divisor: &[u64]) -> Result<Option<Vec<u64>>> {
    let ([_, f], degree) = (div_rem(ring, f, divisor)?, ring.len(divisor) - 1);
    let cofactors = half_gcd(ring, [divisor, ring.trimmed(&f)], degree)?;
    if degree_lost(ring, &cofactors) < degree {
        return Ok(None);
    }
    // The gcd is a constant.
    let [[other, _], [mut inverse, _]] = cofactors;
    let constant = |a, b| ring.mul(&ring.get(a, 0), &ring.get(b, 0));
    let gcd = ring.add(&constant(&other, divisor), &constant(&inverse, &f));
    ring.scale(&mut inverse, &ring.inverse(&gcd)?);
    Ok(Some(inverse))
}

/// Takes each pair `(a, b)` to `(b, a − q·b)`, with q the quotient of the first pair. The new
/// terms may all be scaled by one unit, which spares the usual step an inversion.
///
/// The first pair's `b` is not zero. The error names its leading coefficient, if that is no unit.
pub fn step(ring: &impl Ring, pairs: &mut [Pair]) -> Result<()> {
    if !ring.cancel_top_terms(pairs)? {
        let [quotient, remainder] = div_rem(ring, &pairs[0][0], &pairs[0][1])?;
        pairs[0][0] = remainder;
        for [a, b] in &mut pairs[1..] {
            let multiple = multiply(ring, &quotient, b)?;
            buffer::pad(a, multiple.len())?;
            ring.sub_terms(a, &multiple);
        }
    }
    for pair in pairs {
        ring.trim(&mut pair[0]);
        pair.swap(0, 1);
    }
    Ok(())
}

/// The two remainders on either side of half the degree of `a`, and then their cofactors.
pub fn halve(ring: &impl Ring, [a, b]: &Pair) -> Result<[Pair; 3]> {
    let cofactors = half_gcd(ring, [a, b], (ring.len(a) - 1) / 2)?;
    let wanted = 0..ring.len(a) - degree_lost(ring, &cofactors);
    let ([pair, _], [of_a, of_b]) = (apply(ring, &cofactors, &[[a, b]], wanted)?, cofactors);
    Ok([pair, of_a, of_b])
}

/// The sum of the quotients' degrees, by which the first remainder has fallen.
fn degree_lost(ring: &impl Ring, cofactors: &Cofactors) -> usize {
    ring.len(&cofactors[1][1]) - 1
}

/// The cofactors after all steps whose quotients' degrees add up to at most `k`, for
/// `deg b < deg a` and `k ≤ deg a`. Those quotients depend on the top `2k + 1` terms alone.
fn half_gcd(ring: &impl Ring, pair: [&[u64]; 2], k: usize) -> Result<Cofactors> {
    let [a, b] = pair.map(|f| ring.high(f, ring.len(pair[0]).saturating_sub(2 * k + 1)));
    // The fewest terms in a remainder that is still divided by.
    let least = ring.len(a) - k;
    if k <= ring.thresholds().euclid_cofactors || ring.len(b) < least {
        let one = || ring.one().to_vec();
        let mut pairs = [[copied(a)?, copied(b)?], [one(), vec![]], [vec![], one()]];
        while ring.len(&pairs[0][1]) >= least {
            step(ring, &mut pairs)?;
        }
        let [_, cofactors @ ..] = pairs;
        return Ok(cofactors);
    }
    // One under a power of two, so that the cofactors just fill their transforms.
    let first = half_gcd(ring, [a, b], (1 << k.ilog2()) - 1)?;
    // The remaining quotients depend on a middle product alone.
    let lost = degree_lost(ring, &first);
    let wanted = (ring.len(a) + lost).saturating_sub(2 * k + 1)..ring.len(a) - lost;
    let least = least - wanted.start;
    let [pair, _] = apply(ring, &first, &[[a, b]], wanted)?;
    if ring.len(&pair[1]) < least {
        return Ok(first);
    }
    let [of_a, of_b] = first;
    let mut pairs = [pair, of_a, of_b];
    step(ring, &mut pairs)?;
    let [[c, d], first @ ..] = pairs;
    let second = half_gcd(ring, [&c, &d], ring.len(&c) - least)?;
    let wanted = 0..degree_lost(ring, &first) + degree_lost(ring, &second) + 1;
    let columns = first.each_ref().map(|[upper, lower]| [&upper[..], lower]);
    apply(ring, &second, &columns, wanted)
}

/// The `wanted` terms of the matrix times one column or two, trimmed. Each entry is transformed once.
fn apply(
    ring: &impl Ring,
    matrix: &Cofactors,
    columns: &[[&[u64]; 2]],
    wanted: Range<usize>,
) -> Result<[Pair; 2]> {
    let longest = columns.as_flattened().iter().map(|f| ring.len(f)).max();
    let [a, b] =
        [degree_lost(ring, matrix) + 1, longest.unwrap_or(1)].map(|len| len.min(wanted.end));
    let plan = ring.plan(&Request::part(a, b, wanted.clone()).reusing(Reuse::Any, 2));
    let transform = |f: &[u64]| ring.read(&plan, ring.low(f, wanted.end), |f| plan.transformed(f));
    let row = |row: usize| Ok([transform(&matrix[0][row])?, transform(&matrix[1][row])?]);
    let (rows, mut sum) = ([row(0)?, row(1)?], plan.spectra(1)?);
    let mut products = <[Pair; 2]>::default();
    for ([upper, lower], pair) in columns.iter().zip(&mut products) {
        let (upper, lower) = (transform(upper)?, transform(lower)?);
        for ([left, right], terms) in rows.iter().zip(pair) {
            plan.multiply(&mut sum, [left, &upper], false);
            plan.multiply(&mut sum, [right, &lower], true);
            *terms = ring.zeros(wanted.len())?;
            ring.store(&plan, plan.finish(&mut sum, None), wanted.start, terms);
            ring.trim(terms);
        }
    }
    Ok(products)
}
