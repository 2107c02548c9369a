//! Powers of series: by squaring, through the logarithm, or by J. C. P. Miller's recurrence
//! (Knuth, The Art of Computer Programming, 4.7).

use super::division::divide;
use super::exponential::solve_growth;
use super::inversion::inverse_degrees;
use super::product::low_product;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::parallel::paced;
use crate::poly::ring::{Lists, Ring};
use crate::poly::squaring::{power_by_squaring, spacing};
use crate::product::Request;
use crate::tuning::modular_polynomials::{
    PRODUCTS_PER_LOG_AND_EXP, PRODUCTS_PER_MILLER_WEIGHT, SUMS_PER_LOG_AND_EXP,
};
use crate::tuning::products::costs;

/// `f^exponent`: all of it, or modulo `x^terms`.
pub fn pow(ring: &impl Ring, f: &[u64], exponent: u64, terms: Option<usize>) -> Result<Vec<u64>> {
    let f = ring.trimmed(ring.low(f, terms.unwrap_or(usize::MAX)));
    let most = terms.map_or(u128::MAX, |terms| terms as u128);
    let terms = buffer::checked_len(ring.power_terms(f, exponent, most))?;
    if terms == 0 || exponent == 0 {
        return copied(ring.low(ring.one(), terms));
    }
    ring.check_size(terms, terms)?;
    // `f` is `x^lowest` times a series in `x^step`, which has fewer terms.
    let (lowest, step) = spacing(ring.support(f));
    if (lowest, step) == (0, 1) {
        return dense_power(ring, ring.low(f, terms), exponent, terms);
    }
    // The power has no term below this degree, so it is under `terms`.
    let shift = (lowest as u64 * exponent) as usize;
    let base = ring.every(ring.low(ring.high(f, lowest), terms - shift), step)?;
    let power = dense_power(ring, &base, exponent, (terms - shift).div_ceil(step))?;
    let mut spread = ring.zeros(terms)?;
    ring.restride(&power, 1, ring.split(&mut spread, shift).1, step);
    Ok(spread)
}

/// Neither the exponent nor the constant term is zero.
fn dense_power(ring: &impl Ring, f: &[u64], exponent: u64, terms: usize) -> Result<Vec<u64>> {
    if exponent == 1 {
        return copied(f);
    }
    let is_whole = (ring.len(f) as u128 - 1) * u128::from(exponent) < terms as u128;
    let products = exponent.ilog2() + exponent.count_ones() - 1;
    // The lengths in a whole power double, so all cost about as much as the last.
    let full_products = if is_whole { products.min(1) } else { products };
    let cost = miller_cost(ring, f, terms);
    let by_miller = if full_products > PRODUCTS_PER_LOG_AND_EXP {
        // A short logarithm and exponential are found term by term too.
        let termwise = ring.sums_cost(SUMS_PER_LOG_AND_EXP * terms as f64, (terms as f64).powi(2));
        cost < termwise && beats_products(ring, cost, terms, PRODUCTS_PER_LOG_AND_EXP)
    } else {
        let shorter = f64::from(products - full_products) * least_product_cost();
        beats_products(ring, cost - shorter, terms, full_products)
    };
    if (by_miller || full_products > PRODUCTS_PER_LOG_AND_EXP)
        && let Ok(unit) = ring.inverse(&ring.get(f, 0))
        && let Ok(mut power) = inverse_degrees(ring, terms)
    {
        let (first, exponent) = (ring.pow(&ring.get(f, 0), exponent), ring.residue(exponent));
        if by_miller {
            ring.set(&mut power, 0, &first);
            return miller(ring, f, [&unit, &exponent], &mut power).map(|()| power);
        }
        return by_logarithm(ring, f, [&unit, &exponent, &first], &mut power).map(|()| power);
    }
    power_by_squaring(f, exponent, |a, b| {
        let mut product = low_product(ring, a, b, terms)?;
        ring.trim(&mut product);
        Ok(product)
    })
}

/// Takes [`inverse_degrees`] to `first·exp(exponent·log(unit·f))`, where `unit` is `1/f[0]`.
///
/// The logarithm's division by each degree and the exponential's product by it cancel.
pub fn by_logarithm<R: Ring>(
    ring: &R,
    f: &[u64],
    [unit, exponent, first]: [&R::Residue; 3],
    g: &mut [u64],
) -> Result<()> {
    let (mut slope, mut rate) = (ring.times_degrees(f)?, ring.zeros(ring.len(g))?);
    ring.scale(&mut slope, exponent);
    divide(ring, &slope, f, unit, &mut rate)?;
    solve_growth(ring, &rate, g)?;
    ring.scale(g, first);
    Ok(())
}

/// What [`miller`] costs for `terms` terms from `f`.
pub fn miller_cost(ring: &impl Ring, f: &[u64], terms: usize) -> f64 {
    terms as f64 * ring.sums_cost(1.0, PRODUCTS_PER_MILLER_WEIGHT * ring.len(f) as f64)
}

/// Whether `cost` is less than that of so many products of `terms` terms.
pub fn beats_products(ring: &impl Ring, cost: f64, terms: usize, products: u32) -> bool {
    let each = cost / f64::from(products);
    each < least_product_cost() || each < ring.product_cost(&Request::whole(terms, terms))
}

fn least_product_cost() -> f64 {
    costs().start / 2.0
}

/// Takes [`inverse_degrees`], with the power's constant term first, to `g = f^exponent`.
/// `unit` is `1/f[0]`.
///
/// From `f·g′ = exponent·f′·g` follows `k·f[0]·g[k] = Σ ((exponent + 1)·j − k)·f[j]·g[k − j]`.
pub fn miller<R: Ring>(
    ring: &R,
    f: &[u64],
    [unit, exponent]: [&R::Residue; 2],
    g: &mut [u64],
) -> Result<()> {
    let mut f = copied(f)?;
    ring.scale(&mut f, unit);
    let mut weights = ring.times_degrees(&f)?;
    ring.scale(&mut weights, &ring.add(exponent, &ring.residue(1)));
    let (weights, f) = (ring.split(&mut weights, 1).1, ring.high(&f, 1));
    for k in paced(1..ring.len(g), f.len() + 1) {
        ring.sub_terms(weights, f);
        let sum = ring.plus_product_term(R::Sum::default(), weights, ring.low(g, k));
        ring.set(g, k, &ring.mul(&ring.reduce(sum), &ring.get(g, k)));
    }
    Ok(())
}
