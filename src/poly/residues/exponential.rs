//! Logarithms and exponentials of series, from the equation `x·g′ = x·(log g)′·g`.
//!
//! The exponential solves it blockwise (van der Hoeven, "Newton's method and FFT trading", 2010).

use super::blocks::{Blocking, Blocks, relax};
use super::degrees::{check_degrees, check_size};
use super::division::{divide, quotient};
use super::slices::{constant_term, trimmed, truncated};
use super::{inversion, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::Modulus;
use crate::tuning::modular_polynomials::{Transforms, thresholds};

pub fn check_constant_term(f: &[u64], expected: u64) -> Result<()> {
    match constant_term(f) {
        found if found == expected => Ok(()),
        found => Err(Error::WrongConstantTerm { expected, found }),
    }
}

/// `log f` modulo `x^terms`.
pub fn log(f: &[u64], terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    check_constant_term(f, modulus.reduce(1))?;
    let f = trimmed(truncated(f, terms));
    if f.len() <= 1 {
        return Ok(Vec::new());
    }
    check_degrees(terms, modulus)?;
    let mut log = quotient(&termwise::times_degrees(f, modulus)?, f, terms, modulus)?;
    inversion::divide_by_degrees(&mut log, modulus)?;
    Ok(log)
}

/// `exp f` modulo `x^terms`.
pub fn exp(f: &[u64], terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    check_constant_term(f, 0)?;
    let f = trimmed(truncated(f, terms));
    if f.is_empty() {
        return Ok(vec![modulus.reduce(1); terms.min(1)]);
    }
    check_degrees(terms, modulus)?;
    check_size(terms, f.len())?;
    let mut g = inversion::inverse_degrees(terms, modulus)?;
    solve_growth(&termwise::times_degrees(f, modulus)?, &mut g, modulus)?;
    Ok(g)
}

/// Takes [`inverse_degrees`](inversion::inverse_degrees) to the series with constant term 1 and
/// `x·g′ = rate·g`.
///
/// With the next block written as `x^start·g·w`, the equation says `(start + k)·w[k] = (carry/g)[k]`.
pub fn solve_growth(rate: &[u64], g: &mut [u64], modulus: &Modulus) -> Result<()> {
    let termwise = thresholds(modulus).termwise_exponential;
    let blocking = Blocking::choose(g.len(), rate.len(), termwise, Transforms::EXPONENTIAL);
    if let Some(blocking @ Blocking { block, terms }) = blocking {
        let mut blocks = Blocks::new(rate, blocking, modulus)?;
        solve_growth(rate, &mut g[..block], modulus)?;
        let mut carried = buffer::zeroed(block)?;
        divide(&[1], &g[..block], 1, &mut carried, modulus)?;
        let inverse = blocks.transform(&carried)?;
        for start in (block..terms).step_by(block) {
            let (known, next) = g[..terms.min(start + block)].split_at_mut(start);
            let carried = &mut carried[..next.len()];
            blocks.carry(known, carried);
            blocks.multiply(carried, Some(&inverse));
            termwise::multiply(next, carried, modulus);
            blocks.multiply(next, None);
        }
    }
    let known = blocking.map_or(1, |blocking| blocking.terms);
    relax(rate, g, known, modulus, |_, inverse_degree, sum| {
        modulus.mul(sum.reduce(modulus), inverse_degree)
    })
}
