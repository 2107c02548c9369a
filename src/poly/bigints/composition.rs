//! Composition by divide and conquer (Hart and Novocin, "Practical divide-and-conquer algorithms
//! for polynomial arithmetic", 2011): Estrin's scheme at a polynomial.

use num_bigint::BigInt;
use num_traits::Zero;

use super::estrin::{by_halves, run_len};
use super::evaluation::evaluate;
use super::packed::{Packed, passes};
use super::power::power;
use super::size::{PRODUCT_COPIES, check_fits, norm_bits};
use super::terms::{common_step, copied, every, nonzero, spread, sum, trimmed};
use super::words;
use crate::bigint::integer::{Sealed, as_i64};
use crate::buffer;
use crate::convolution::convolve;
use crate::error::Result;
use crate::int::Int;
use crate::product::check_copies;
use crate::tuning::integer_polynomials::{MOST_TERMS_IN_WORDS, most_passes};

/// `outer(inner)`. Neither has zeros on top.
pub fn compose(outer: &[BigInt], inner: &[BigInt]) -> Result<Vec<BigInt>> {
    if outer.len() < 2 || inner.is_empty() {
        return copied(outer.first());
    } else if matches!(inner, [constant, slope] if constant.is_zero() && as_i64(slope) == Some(-1))
    {
        return mirrored(outer);
    }
    let degree = outer.len() - 1;
    let len = degree as u128 * (inner.len() - 1) as u128 + 1;
    // The inner polynomial is one in `x^step`, and so is the result.
    let step = common_step(inner);
    let growth = norm_bits(inner);
    let term_bits = nonzero(outer).map(|(k, term)| term.bits() as f64 + k as f64 * growth);
    let bits = match nonzero(inner).count() {
        1 if len > 1 => term_bits.sum(),
        _ => term_bits.fold(0.0, f64::max) * len.div_ceil(step as u128) as f64,
    };
    check_fits(len, bits, PRODUCT_COPIES)?;
    let inner = every(inner, step)?;
    let composed = match &inner[..] {
        [constant] => vec![evaluate(outer, constant)?],
        [constant, slope] if constant.is_zero() => scale_variable(outer, slope)?,
        _ => by_runs(outer, &inner)?,
    };
    spread(composed, 0, step)
}

/// `f(factor·x)`.
fn scale_variable(f: &[BigInt], factor: &BigInt) -> Result<Vec<BigInt>> {
    let mut terms = buffer::filled(f.len(), BigInt::ZERO)?;
    let (factor, mut power, mut reached) = (factor.to_int()?, Int::ONE, 0);
    for (degree, term) in nonzero(f) {
        power = match degree - reached {
            1 => power.try_mul(&factor)?,
            gap => power.try_mul(&factor.try_pow(gap as u64)?)?,
        };
        terms[degree] = BigInt::from_int(power.try_mul(&*term.to_int()?)?)?;
        reached = degree;
    }
    Ok(terms)
}

/// `f(−x)`.
fn mirrored(f: &[BigInt]) -> Result<Vec<BigInt>> {
    check_copies(f)?;
    let signed = |(k, term): (usize, &BigInt)| if k % 2 == 1 { -term } else { term.clone() };
    buffer::collected(f.iter().enumerate().map(signed))
}

fn by_runs(outer: &[BigInt], inner: &[BigInt]) -> Result<Vec<BigInt>> {
    let (growth, widest) = (norm_bits(inner), outer.iter().map(BigInt::bits).max());
    // No term is over `Σ |outer[k]|·‖inner‖^k`. A bit is spare for the rounding of that figure.
    let sum_bits = widest.unwrap_or(0) as f64 + (outer.len() as f64).log2();
    if sum_bits + (outer.len() - 1) as f64 * growth < 126.0
        && outer.len() * inner.len() <= 2 * MOST_TERMS_IN_WORDS
        && let (Some(outer), Some(inner)) = (words::narrowed(outer), words::narrowed(inner))
    {
        return words::widened(&words::compose(&outer, &inner)?);
    }
    let longest = most_passes(widest.unwrap_or(0) as f64 + 16.0 * growth) / passes(inner);
    let run = run_len(outer.len(), longest.max(1));
    let horner = |terms: &[BigInt]| match trimmed(terms) {
        constant @ ([] | [_]) => copied(constant),
        terms @ [lower @ .., top] => {
            let bits = norm_bits(terms) + lower.len() as f64 * growth;
            let mut value = Packed::new(lower.len() * (inner.len() - 1) + 1, bits)?;
            value.add_constant(top);
            for term in lower.iter().rev() {
                value.multiply(inner);
                value.add_constant(term);
            }
            value.into_terms()
        }
    };
    if run == outer.len() {
        return horner(outer);
    }
    let values = buffer::try_collected(outer.chunks(run).map(horner))?;
    let stride = power(inner, run as u64, None)?;
    by_halves(values, stride, |a, b| convolve(a, b), |a, b| Ok(sum(a, b)))
}
