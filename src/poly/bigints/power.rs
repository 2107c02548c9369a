//! Powers: by J. C. P. Miller's recurrence (Knuth, TAOCP 4.7) for a base with few terms, and
//! otherwise by squaring.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_traits::Zero;

use super::size::{PRODUCT_COPIES, check_fits, norm_bits};
use super::terms::{copied, count_and_limbs, nonzero, spread};
use super::words;
use crate::bigint::integer::{Sealed, build_term};
use crate::convolution::convolve;
use crate::error::Result;
use crate::int::Int;
use crate::poly::squaring::{power_by_squaring, spacing};
use crate::tuning::integer_polynomials::miller_pays;
use crate::{bigint, buffer};

/// `f` has no zeros on top.
pub fn power(f: &[BigInt], exponent: u64) -> Result<Vec<BigInt>> {
    if exponent == 0 {
        return Ok(vec![1.into()]);
    } else if exponent == 1 || f.is_empty() {
        let bits = f.iter().map(|term| term.bits() as f64).sum();
        check_fits(f.len() as u128, bits, 1.0)?;
        return copied(f);
    }
    // This is `x^lowest` times a polynomial in `x^step`, which has fewer terms.
    let (lowest, step) = spacing(f.iter().map(|term| !term.is_zero()));
    let base = copied(f[lowest..].iter().step_by(step))?;
    let (count, limbs) = count_and_limbs(&base);
    let by_miller = miller_pays(count, limbs, exponent);

    // Each term of the power comes from a choice of `exponent` terms of the base, in no order.
    let times = exponent as f64;
    let choices: f64 = (1..count).map(|k| 1.0 + times / k as f64).product();
    let terms = choices.min((base.len() - 1) as f64 * times + 1.0);
    let len = (f.len() as u128 - 1) * u128::from(exponent) + 1;
    let copies = if by_miller { 1.0 } else { PRODUCT_COPIES };
    check_fits(len, terms * norm_bits(&base) * times, copies)?;
    let power = match &base[..] {
        [only] => vec![bigint::pow(only, exponent)?],
        _ if by_miller => miller(&base, exponent)?,
        _ => power_by_squaring(base, exponent, convolve)?,
    };
    spread(power, lowest * exponent as usize, step)
}

/// `p = f^e` meets `f·p′ = e·f′·p`, so `k·f[0]·p[k] = Σ (e·i + i − k)·f[i]·p[k − i]` over i from 1 up.
///
/// `f[0]` is not zero. The power's length is within the limit, so each weight fits a word.
fn miller(f: &[BigInt], exponent: u64) -> Result<Vec<BigInt>> {
    // `f` has two terms that are not zero, so the exponent is under this bound too.
    if norm_bits(f) * (exponent as f64) < f64::from(i128::BITS)
        && let Some(f) = words::narrowed(f)
        && let Some(power) = words::power(&f, exponent as u32)?
    {
        return words::widened(&power);
    }
    let len = (f.len() - 1) * exponent as usize + 1;
    let taps = buffer::try_collected(nonzero(f).map(|(i, term)| Ok((i, term.to_int()?))))?;
    // The latest term is the first.
    let mut recent = VecDeque::from(buffer::reserved::<Int>(f.len())?);
    let mut power = buffer::reserved(len)?;
    let mut sum = taps[0].1.try_pow(exponent)?;
    power.push(build_term(sum.lend())?);
    for k in 1..len {
        recent.truncate(f.len() - 2);
        recent.push_front(std::mem::take(&mut sum));
        for (i, term) in taps[1..].iter().take_while(|(i, _)| *i <= k) {
            let weight = (exponent as i64 + 1) * *i as i64 - k as i64;
            let earlier = recent[i - 1].lend();
            match term.as_i64().and_then(|word| word.checked_mul(weight)) {
                Some(word) => sum.add_multiple(earlier, word)?,
                None => sum.add_product(term.try_mul(&weight.into())?.lend(), earlier)?,
            }
        }
        sum.divide_exactly(&taps[0].1.try_mul(&k.into())?)?;
        power.push(build_term(sum.lend())?);
    }
    Ok(power)
}
