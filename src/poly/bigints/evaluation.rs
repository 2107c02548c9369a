//! Values at integers: Horner's rule on runs of terms, and Estrin's scheme to join the runs.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::estrin::{by_halves, run_len};
use crate::bigint::{self, integer::Sealed};
use crate::error::Result;
use crate::int::Int;
use crate::tuning::integer_polynomials::HORNER_BITS;
use crate::{buffer, parallel};

pub fn evaluate(f: &[BigInt], x: &BigInt) -> Result<BigInt> {
    if x.is_zero() || f.len() < 2 {
        return f.first().map_or(Ok(BigInt::ZERO), bigint::try_clone);
    }
    let x = x.to_int()?;
    let horner = |terms: &[BigInt]| match x.to_i64() {
        Some(x) => horner_at_word(terms, x),
        None => horner_at_limbs(terms, &x),
    };
    let longest = (HORNER_BITS / x.bits()).max(1) as usize;
    if f.len() <= longest.max(3) {
        return BigInt::from_int(horner(f)?);
    }
    let run = run_len(f.len(), longest);
    let values = buffer::try_collected(f.chunks(run).map(horner))?;
    let add = |mut sum: Int, low| sum.accumulate(&low, false).map(|()| sum);
    BigInt::from_int(by_halves(
        values,
        x.try_pow(run as u64)?,
        Int::try_mul,
        add,
    )?)
}

fn horner_at_limbs(f: &[BigInt], x: &Int) -> Result<Int> {
    let mut value = Int::ZERO;
    for term in f.iter().rev() {
        value.multiply(x)?;
        value.accumulate(&*term.to_int()?, false)?;
    }
    Ok(value)
}

/// Horner's rule in the highest power of `x` that fits a word, so that one pass over the value
/// takes in several terms.
fn horner_at_word(f: &[BigInt], x: i64) -> Result<Int> {
    let (mut powers, mut step) = ([1i64; 32], 0);
    while step < f.len().min(powers.len() - 1)
        && let Some(next) = powers[step].checked_mul(x)
    {
        step += 1;
        powers[step] = next;
    }
    let mut value = Int::ZERO;
    for group in f.chunks(step).rev() {
        value.multiply(&powers[step].into())?;
        // The sizes of the powers under `x^step` sum to less than 2^63, so this stays under 2^127.
        let mut narrow = 0i128;
        for (term, &power) in group.iter().zip(&powers) {
            if let Some(size) = term.magnitude().to_u64() {
                let power = if term.is_negative() { -power } else { power };
                narrow += i128::from(size) * i128::from(power);
            } else {
                value.add_multiple(term.to_int()?.lend(), power)?;
            }
        }
        value.accumulate(&Int::from(narrow), false)?;
    }
    Ok(value)
}

/// Point by point: over the integers, each level of a remainder tree is as long as all the values.
pub fn evaluate_many(f: &[BigInt], xs: &[BigInt]) -> Result<Vec<BigInt>> {
    let bytes = size_of_val(f).saturating_mul(xs.len());
    if xs.len() < 2 || !parallel::pays(bytes) {
        return buffer::try_collected(xs.iter().map(|x| evaluate(f, x)));
    }
    let (left, right) = xs.split_at(xs.len() / 2);
    let half = |xs| move || evaluate_many(f, xs);
    let [mut values, rest] = parallel::try_join(bytes, half(left), half(right))?;
    buffer::extend(&mut values, rest.into_iter())?;
    Ok(values)
}
