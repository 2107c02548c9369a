//! Powers of series: by squaring, through the logarithm, or by J. C. P. Miller's recurrence
//! (Knuth, The Art of Computer Programming, 4.7).

use super::degrees::{check_size, power_terms};
use super::division::divide;
use super::exponential::solve_growth;
use super::inversion::inverse_degrees;
use super::product::low_product;
use super::slices::{copied, trim, trimmed, truncated};
use super::termwise;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Sum};
use crate::poly::squaring::{power_by_squaring, spacing};
use crate::tuning::modular_polynomials::{
    MILLER_NS, PRODUCTS_PER_LOG_AND_EXP, START_NS, thresholds,
};

/// All of `f^exponent`.
pub fn pow(f: &[u64], exponent: u64, modulus: &Modulus) -> Result<Vec<u64>> {
    let terms = buffer::checked_len(power_terms(f, exponent, u128::MAX, modulus))?;
    with_terms(f, exponent, terms, modulus)
}

/// `f^exponent` modulo `x^terms`.
pub fn pow_series(f: &[u64], exponent: u64, terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let f = trimmed(truncated(f, terms));
    let terms = power_terms(f, exponent, terms as u128, modulus) as usize;
    with_terms(f, exponent, terms, modulus)
}

/// As [`pow_series`], for as many `terms` as [`power_terms`] gives.
fn with_terms(f: &[u64], exponent: u64, terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    if terms == 0 || exponent == 0 {
        return Ok(vec![modulus.reduce(1); terms]);
    }
    check_size(terms, terms)?;
    // `f` is `x^lowest` times a series in `x^step`, which has fewer terms.
    let (lowest, step) = spacing(f.iter().map(|&term| term != 0));
    if (lowest, step) == (0, 1) {
        return dense_power(truncated(f, terms), exponent, terms, modulus);
    }
    // The power has no term below this degree, so it is under `terms`.
    let shift = (lowest as u64 * exponent) as usize;
    let len = (terms - shift).div_ceil(step);
    let base = buffer::collected(f[lowest..].iter().step_by(step).take(len).copied())?;
    let power = dense_power(&base, exponent, len, modulus)?;
    let mut spread = buffer::zeroed(terms)?;
    for (place, term) in spread[shift..].iter_mut().step_by(step).zip(power) {
        *place = term;
    }
    Ok(spread)
}

/// Neither the exponent nor the constant term is zero.
fn dense_power(f: &[u64], exponent: u64, terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let is_whole = (f.len() as u128 - 1) * u128::from(exponent) < terms as u128;
    let products = exponent.ilog2() + exponent.count_ones() - 1;
    // The lengths in a whole power double, so all cost about as much as the last.
    let full_products = if is_whole { products.min(1) } else { products };
    let by_miller = miller_pays(f.len(), terms, full_products, modulus);
    if (by_miller || full_products > PRODUCTS_PER_LOG_AND_EXP)
        && let Ok(unit) = modulus.inverse(f[0])
        && let Ok(mut power) = inverse_degrees(terms, modulus)
    {
        let (first, exponent) = (modulus.pow(f[0], exponent), modulus.reduce(exponent));
        if by_miller && miller_pays(f.len(), terms, PRODUCTS_PER_LOG_AND_EXP, modulus) {
            power[0] = first;
            miller(f, unit, exponent, &mut power, modulus)?;
        } else {
            by_logarithm(f, unit, exponent, &mut power, modulus)?;
            termwise::scale(&mut power, first, modulus);
        }
        return Ok(power);
    }
    power_by_squaring(f, exponent, |a, b| {
        let mut product = low_product(a, b, terms, modulus)?;
        trim(&mut product);
        Ok(product)
    })
}

/// Whether [`miller`] finds `terms` terms from `len` for less than this many products cost.
pub fn miller_pays(len: usize, terms: usize, products: u32, modulus: &Modulus) -> bool {
    let term = MILLER_NS[0] + MILLER_NS[1] * len.min(terms / 2) as f64;
    let product = START_NS + thresholds(modulus).product_term * terms as f64;
    term * (terms as f64) < f64::from(products) * product
}

/// Takes [`inverse_degrees`], with the power's constant term first, to `g = f^exponent`.
/// `unit` is `1/f[0]`.
///
/// From `f·g′ = exponent·f′·g` follows `k·f[0]·g[k] = Σ ((exponent + 1)·j − k)·f[j]·g[k − j]`.
pub fn miller(f: &[u64], unit: u64, exponent: u64, g: &mut [u64], modulus: &Modulus) -> Result<()> {
    let mut f = copied(f)?;
    termwise::scale(&mut f, unit, modulus);
    let mut weights = termwise::times_degrees(&f, modulus)?;
    termwise::scale(&mut weights, modulus.add(exponent, 1), modulus);
    for k in 1..g.len() {
        for (weight, &term) in weights.iter_mut().zip(&f).skip(1) {
            *weight = modulus.sub(*weight, term);
        }
        let sum = Sum::ZERO.plus_product_term(&weights[1..], &g[..k]);
        g[k] = modulus.mul(sum.reduce(modulus), g[k]);
    }
    Ok(())
}

/// Takes [`inverse_degrees`] to `exp(exponent·log(f/f[0]))`, where `unit` is `1/f[0]`. The
/// logarithm's division by each degree and the exponential's product by it cancel.
fn by_logarithm(
    f: &[u64],
    unit: u64,
    exponent: u64,
    g: &mut [u64],
    modulus: &Modulus,
) -> Result<()> {
    let mut slope = termwise::times_degrees(f, modulus)?;
    termwise::scale(&mut slope, exponent, modulus);
    let mut rate = buffer::zeroed(g.len())?;
    divide(&slope, f, unit, &mut rate, modulus)?;
    solve_growth(&rate, g, modulus)
}
