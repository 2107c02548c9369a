//! Composition and reversion of series.
//!
//! A short outer series takes Horner's rule in a power of the inner one. A long one goes modulo
//! primes, where composition is quasi-linear and no such power can outgrow the result.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::composition::compose;
use super::estrin::{by_halves, run_len};
use super::lifted::compose_by_primes;
use super::majorant::{Growth, Majorant};
use super::product::step_product;
use super::size::{Forecast, check_fits, norm_bits};
use super::terms::{
    common_step, copied, count_and_bits, every, from_ints, low, nonzero, spread, sum, to_ints,
    trimmed,
};
use crate::buffer;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::poly::squaring::power_by_squaring;
use crate::tuning::integer_polynomials::{
    LEAST_ROOM, MOST_STEPS_UNWEIGHED, horner_pays, longest_substitution,
};

/// `outer(inner)` modulo `x^terms`.
pub fn compose_series(outer: &[BigInt], inner: &[BigInt], terms: usize) -> Result<Vec<BigInt>> {
    let inner = low(inner, terms);
    // Higher powers of the inner series begin past the wanted terms.
    let outer = match nonzero(inner).next() {
        Some((0, _)) => trimmed(outer),
        Some((lowest, _)) => low(outer, terms.div_ceil(lowest)),
        None => low(outer, terms.min(1)),
    };
    if outer.len() < 2 {
        return copied(outer);
    }
    let degree = outer.len() - 1;
    let whole = degree as u128 * (inner.len() - 1) as u128 + 1;
    let is_small = || whole as f64 * degree as f64 * norm_bits(inner) < LEAST_ROOM as f64;
    if whole <= terms as u128 && (nonzero(inner).count() == 1 || is_small()) {
        return compose(outer, inner);
    }
    // The inner series is one in `x^step`, and so is the result.
    let step = common_step(inner);
    let terms = buffer::checked_len(whole.min(terms as u128))?.div_ceil(step);
    let composed = substitute(&to_ints(outer)?, &to_ints(&every(inner, step)?)?, terms)?;
    spread(from_ints(composed)?, 0, step)
}

/// Neither series is a constant, and no term of `f` is past all that are wanted.
fn substitute(f: &[Int], g: &[Int], terms: usize) -> Result<Vec<Int>> {
    // The value of the majorant at 1 is a bound that takes no search.
    let crude = norm_bits(f) + (f.len() - 1) as f64 * norm_bits(g);
    if f.len() <= MOST_STEPS_UNWEIGHED && crude * (terms as f64) < LEAST_ROOM as f64 {
        return horner(f, g, terms, f.len().isqrt());
    }
    let (outer, inner) = (Majorant::of(f)?, Majorant::of(g)?);
    let growth = Growth::of(terms, |radius| outer.above(inner.above(radius)));
    let bits = terms as f64 * growth.bits(terms / 2);
    check_fits(terms as u128, bits, 1.0)?;
    if f.len() > longest_substitution(terms) {
        return by_runs(f, g, terms);
    }
    // Each power in the table is shorter than the result.
    let most = (8.0 * LEAST_ROOM as f64 / (bits + 256.0 * terms as f64)).max(2.0);
    let (count, widest) = (nonzero(f).count(), growth.bits(terms - 1));
    let steps = count.isqrt().min(most as usize);
    match horner_pays([count, f.len(), steps], count_and_bits(g), terms, widest) {
        true => horner(f, g, terms, steps),
        false => compose_by_primes([f, g], terms, growth),
    }
}

/// Estrin's scheme, for an `f` that is far longer than the result, as a constant term in `g` allows.
fn by_runs(f: &[Int], g: &[Int], terms: usize) -> Result<Vec<Int>> {
    let run = run_len(f.len(), longest_substitution(terms));
    let value = |part| match trimmed(part) {
        constant @ ([] | [_]) => copied(constant),
        part => substitute(part, g, terms),
    };
    let values = buffer::try_collected(f.chunks(run).map(value))?;
    let stride = power_by_squaring(g, run as u64, |a, b| step_product(a, b, terms))?;
    by_halves(
        values,
        stride,
        |a, b| step_product(a, b, terms),
        |a, b| Ok(sum(a, b)),
    )
}

/// Horner's rule in `g^steps`, on sums of the lower powers (Paterson and Stockmeyer, 1973).
fn horner(f: &[Int], g: &[Int], terms: usize, steps: usize) -> Result<Vec<Int>> {
    // Each power is held without the zeros that it starts with.
    let lowest = nonzero(g).next().map_or(0, |(lowest, _)| lowest);
    let (g, mut powers) = (&g[lowest..], buffer::reserved::<Vec<Int>>(steps)?);
    for exponent in 2..=steps {
        let len = terms.saturating_sub(exponent * lowest);
        powers.push(step_product(powers.last().map_or(g, |last| last), g, len)?);
    }
    let one = [Int::ONE];
    let power = |exponent: usize| match exponent {
        0 => &one[..],
        1 => g,
        _ => &powers[exponent - 2],
    };
    let (mut sum, mut above) = (Vec::new(), 0);
    for (index, weights) in f.chunks(steps).enumerate().rev() {
        if index > 0 && trimmed(weights).is_empty() {
            continue;
        }
        // A sum that has yet to meet a power of `g` needs only the terms that this leaves.
        let len = terms - index * steps * lowest;
        if !sum.is_empty() {
            let (gap, giant) = (above - index, power(steps));
            let shift = gap * steps * lowest;
            let multiply = |a: &[Int], b: &[Int]| step_product(a, b, len - shift);
            let product = match gap {
                1 => multiply(&sum, giant)?,
                _ => multiply(&sum, &power_by_squaring(giant, gap as u64, multiply)?)?,
            };
            sum = spread(product, shift, 1)?;
        }
        for (exponent, weight) in nonzero(weights) {
            let (shift, power) = (exponent * lowest, power(exponent));
            let missing = len.min(shift + power.len()).saturating_sub(sum.len());
            buffer::extend(&mut sum, (0..missing).map(|_| Int::ZERO))?;
            for (sum, term) in sum[shift..].iter_mut().zip(power) {
                sum.add_product(term.lend(), weight.lend())?;
            }
        }
        above = index;
    }
    Ok(sum)
}

/// The series g with `f(g) = x` modulo `x^terms`.
pub fn revert_series(f: &[BigInt], terms: usize) -> Result<Vec<BigInt>> {
    if let Some(constant) = f.first().filter(|constant| !constant.is_zero()) {
        let (expected, bits) = (0, constant.bits());
        return Err(match u64::try_from(constant) {
            Ok(found) => Error::WrongConstantTerm { expected, found },
            Err(_) => Error::BigWrongConstantTerm { expected, bits },
        });
    } else if !f.get(1).is_some_and(|slope| slope.magnitude().is_one()) {
        return Err(Error::LinearTermNotUnit);
    }
    let f = low(f, terms);
    if f.len() <= 2 {
        return copied(f);
    }
    let terms = buffer::checked_len(terms as u128)?;
    from_ints(newton(&to_ints(f)?, terms, &mut Forecast::new(terms))?)
}

/// With k terms right, `f(g) − x` is a multiple of x^k, and `1/f′(g)` is `g′` modulo x^(k − 1).
fn newton(f: &[Int], terms: usize, forecast: &mut Forecast) -> Result<Vec<Int>> {
    if terms <= 2 {
        forecast.record_words(terms);
        return copied(&f[..terms]);
    }
    let known = terms / 2 + 1;
    let mut g = newton(f, known, forecast)?;
    let mut error = substitute(low(f, terms), trimmed(&g), terms)?;
    error.drain(..known.min(error.len()));
    let falling = (g.iter().zip(0..).take(terms - known + 1).skip(1))
        .map(|(term, degree): (_, i64)| term.try_mul(&Int::from(-degree)));
    let falling = buffer::try_collected(falling)?;
    let mut next = step_product(&error, &falling, terms - known)?.into_iter();
    buffer::extend(
        &mut g,
        (known..terms).map(|_| next.next().unwrap_or_default()),
    )?;
    (g[known..].iter()).try_for_each(|term| forecast.record(term.bits()))?;
    Ok(g)
}
