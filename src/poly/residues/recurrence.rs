//! Linear recurrences: the shortest by Euclid's algorithm, which finds what Berlekamp and Massey's
//! does (Dornstetter, 1987), and far terms by Bostan and Mori's method (2021).

use super::degrees::check_size;
use super::division::quotient;
use super::euclid::step;
use super::gcd::halve;
use super::graeffe::{Mirror, interleave};
use super::product::product_terms;
use super::slices::{reversed, trim};
use super::termwise;
use crate::buffer;
use crate::error::Result;
use crate::modular::Modulus;

/// The shortest `c` with `terms[i] = Σ c[j]·terms[i − 1 − j]` wherever all of those exist.
///
/// Read the n terms from the top down as s. A polynomial t is characteristic for them exactly if
/// `t·s` modulo x^n has a lower degree than t. The first cofactor of s that passes has the least.
pub fn find(terms: &[u64], modulus: &Modulus) -> Result<Vec<u64>> {
    let mut pair = [
        buffer::zeroed(terms.len() + 1)?,
        reversed(terms, terms.len())?,
    ];
    pair[0][terms.len()] = 1;
    trim(&mut pair[1]);
    if pair[1].is_empty() {
        return Ok(Vec::new());
    }
    let [remainders, _, cofactors] = halve(&pair, modulus)?;
    let mut pairs = [remainders, cofactors];
    if pairs[0][1].len() >= pairs[1][1].len() {
        step(&mut pairs, modulus)?;
    }
    let (&leading, rest) = pairs[1][1].split_last().expect("a cofactor is not zero");
    let mut c = reversed(rest, rest.len())?;
    termwise::scale(&mut c, modulus.sub(0, modulus.inverse(leading)?), modulus);
    Ok(c)
}

/// `count` terms from `start` on, where `initial` is as long as `c`.
///
/// They are those of the series p/q, with `q = 1 − x·c` and p of lower degree.
pub fn terms(
    initial: &[u64],
    c: &[u64],
    start: u64,
    count: usize,
    modulus: &Modulus,
) -> Result<Vec<u64>> {
    check_size(count, count)?;
    if c.is_empty() || count == 0 || modulus.value() == 1 {
        return buffer::zeroed(count);
    }
    let mut q = buffer::filled(c.len() + 1, 1)?;
    q[1..].copy_from_slice(c);
    termwise::negate(&mut q[1..], modulus);
    let p = product_terms(initial, &q, 0..c.len(), modulus)?;
    let reach = start.min(c.len() as u64 - 1) as usize;
    let inverse = inverse_terms(q, start - reach as u64, reach + count, modulus)?;
    product_terms(&p, &inverse, reach..reach + count, modulus)
}

/// `count` terms of `1/q` from `start` on, by one of Graeffe's steps for each bit of `start`.
fn inverse_terms(mut q: Vec<u64>, start: u64, count: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    if start <= q.len().max(count) as u64 {
        let mut terms = quotient(&[1], &q, start as usize + count, modulus)?;
        terms.drain(..start as usize);
        return Ok(terms);
    }
    let mirror = Mirror::new(&q, modulus)?;
    mirror.graeffe(&mut q, modulus)?;
    let (odd_start, reach) = ((start % 2) as usize, mirror.even.len() - 1);
    let pairs = (odd_start + count).div_ceil(2);
    let halved = inverse_terms(q, start / 2 - reach as u64, reach + pairs, modulus)?;
    let [even, odd] = mirror.times(&halved, reach..reach + pairs, modulus)?;
    let mut terms = buffer::zeroed(2 * pairs)?;
    interleave(&even, &odd, &mut terms);
    terms.drain(..odd_start);
    terms.truncate(count);
    Ok(terms)
}
