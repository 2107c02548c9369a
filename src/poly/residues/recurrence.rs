//! Linear recurrences: the shortest by Euclid's algorithm, which finds what Berlekamp and Massey's
//! does (Dornstetter, 1987), and far terms by Bostan and Mori's method (2021).

use super::division::quotient;
use super::graeffe::{Mirror, interleaved};
use super::half_gcd::Euclid;
use super::product::product_terms;
use crate::buffer::copied;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// The shortest `c` with `terms[i] = Σ c[j]·terms[i − 1 − j]` wherever all of those exist.
///
/// Read the n terms from the top down as s. A polynomial t is characteristic for them exactly if
/// `t·s` modulo x^n has a lower degree than t. The first cofactor of s that passes has the least.
pub fn find(ring: &impl Ring, terms: &[u64]) -> Result<Vec<u64>> {
    let len = ring.len(terms);
    let mut pair = [ring.zeros(len + 1)?, ring.reversed(terms, len)?];
    ring.set(&mut pair[0], len, &ring.residue(1));
    ring.trim(&mut pair[1]);
    let mut euclid = Euclid::new(ring);
    let mut pairs = [pair, [Vec::new(), copied(ring.one())?]];
    if len / 2 > ring.thresholds().euclid_cofactors && !pairs[0][1].is_empty() {
        let [remainders, _, cofactors] = euclid.halve(&pairs[0])?;
        pairs = [remainders, cofactors];
    }
    while pairs[0][1].len() >= pairs[1][1].len() {
        euclid.step(&mut pairs)?;
    }
    let (t, degree) = (&pairs[1][1], ring.len(&pairs[1][1]) - 1);
    let mut c = ring.reversed(ring.low(t, degree), degree)?;
    ring.scale(&mut c, &ring.neg(&ring.inverse(&ring.get(t, degree))?));
    Ok(c)
}

/// `count` terms from `start` on, where `initial` is as long as `c`.
///
/// They are those of the series p/q, with `q = 1 − x·c` and p of lower degree.
pub fn terms(
    ring: &impl Ring,
    initial: &[u64],
    c: &[u64],
    start: u64,
    count: usize,
) -> Result<Vec<u64>> {
    ring.check_size(count, count)?;
    if c.is_empty() || count == 0 || ring.trimmed(ring.one()).is_empty() {
        return ring.zeros(count);
    }
    let mut q = ring.resized(ring.one(), ring.len(c) + 1)?;
    ring.sub_terms(ring.split(&mut q, 1).1, c);
    let p = product_terms(ring, initial, &q, 0..ring.len(c))?;
    let reach = start.min(ring.len(c) as u64 - 1) as usize;
    let inverse = inverse_terms(ring, q, start - reach as u64, reach + count)?;
    product_terms(ring, &p, &inverse, reach..reach + count)
}

/// `count` terms of `1/q` from `start` on, by one of Graeffe's steps for each bit of `start`.
fn inverse_terms(ring: &impl Ring, mut q: Vec<u64>, start: u64, count: usize) -> Result<Vec<u64>> {
    let (mut terms, skipped) = if start <= ring.len(&q).max(count) as u64 {
        let start = start as usize;
        (quotient(ring, ring.one(), &q, start + count)?, start)
    } else {
        let mirror = Mirror::new(ring, &q)?;
        mirror.graeffe(&mut q)?;
        let (odd_start, reach) = ((start % 2) as usize, ring.len(&mirror.even) - 1);
        let pairs = (odd_start + count).div_ceil(2);
        let halved = inverse_terms(ring, q, start / 2 - reach as u64, reach + pairs)?;
        let [mut even, mut odd] = [ring.zeros(pairs)?, ring.zeros(pairs)?];
        mirror.times(&halved, reach, [&mut even, &mut odd])?;
        (interleaved(ring, &[even, odd])?, odd_start)
    };
    terms.drain(ring.at(0..skipped));
    terms.truncate(count * ring.width());
    Ok(terms)
}
