//! Logarithms and exponentials of series, from the equation `x·g′ = x·(log g)′·g`.
//!
//! The exponential solves it blockwise (van der Hoeven, "Newton's method and FFT trading", 2010).

use super::blocks::{Blocking, Blocks, relax};
use super::division::{divide, quotient};
use super::inversion::inverse_degrees;
use crate::buffer::copied;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::Transforms;

/// `log f` modulo `x^terms`.
pub fn log(ring: &impl Ring, f: &[u64], terms: usize) -> Result<Vec<u64>> {
    ring.check_constant_term(f, 1)?;
    let f = ring.trimmed(ring.low(f, terms));
    if ring.len(f) <= 1 {
        return Ok(Vec::new());
    }
    ring.check_degrees(terms)?;
    let mut log = quotient(ring, &ring.times_degrees(f)?, f, terms)?;
    ring.divide_by_degrees(&mut log)?;
    Ok(log)
}

/// `exp f` modulo `x^terms`.
pub fn exp(ring: &impl Ring, f: &[u64], terms: usize) -> Result<Vec<u64>> {
    ring.check_constant_term(f, 0)?;
    let f = ring.trimmed(ring.low(f, terms));
    if f.is_empty() {
        return copied(ring.low(ring.one(), terms));
    }
    ring.check_degrees(terms)?;
    ring.check_size(terms, ring.len(f))?;
    let mut g = inverse_degrees(ring, terms)?;
    solve_growth(ring, &ring.times_degrees(f)?, &mut g)?;
    Ok(g)
}

/// Takes [`inverse_degrees`] to the series with constant term 1 and `x·g′ = rate·g`.
///
/// With the next block written as `x^start·g·w`, the equation says `(start + k)·w[k] = (carry/g)[k]`.
pub fn solve_growth(ring: &impl Ring, rate: &[u64], g: &mut [u64]) -> Result<()> {
    let lens = [ring.len(g), ring.len(rate)];
    let blocking = Blocking::choose(ring, lens, Transforms::EXPONENTIAL);
    if let Some(blocking @ Blocking { block, terms }) = blocking {
        let mut blocks = Blocks::new(ring, rate, blocking)?;
        solve_growth(ring, rate, &mut g[ring.at(0..block)])?;
        let mut carried = ring.zeros(block)?;
        divide(ring, ring.one(), g, &ring.residue(1), &mut carried)?;
        let inverse = blocks.transform(&carried)?;
        for start in (block..terms).step_by(block) {
            let (known, next) = ring.split(&mut g[ring.at(0..terms.min(start + block))], start);
            let carried = &mut carried[..next.len()];
            blocks.carry(known, carried);
            blocks.multiply(carried, Some(&inverse));
            ring.mul_terms(next, carried);
            blocks.multiply(next, None);
        }
    }
    let solve = |_, inverse_degree, sum| ring.mul(&ring.reduce(sum), &inverse_degree);
    let known = blocking.map_or(1, |blocks| blocks.terms);
    relax(ring, rate, g, known, solve)
}
