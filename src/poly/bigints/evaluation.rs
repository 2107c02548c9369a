//! Values at integers: Horner's rule on runs of terms, and Estrin's scheme to join the runs.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::estrin::{by_halves, run_len};
use crate::bigint::{self, accumulator::Accumulator};
use crate::error::Result;
use crate::tuning::integer_polynomials::HORNER_BITS;
use crate::{buffer, parallel};

pub fn evaluate(f: &[BigInt], x: &BigInt) -> Result<BigInt> {
    if x.is_zero() || f.len() < 2 {
        return f.first().map_or(Ok(BigInt::ZERO), bigint::try_clone);
    }
    let horner = |terms: &[BigInt]| match x.to_i64() {
        Some(x) => horner_at_word(terms, x),
        None => horner_at_limbs(terms, x),
    };
    let longest = (HORNER_BITS / x.bits()).max(1) as usize;
    if f.len() <= longest.max(3) {
        return horner(f);
    }
    let run = run_len(f.len(), longest);
    let values = buffer::try_collected(f.chunks(run).map(horner))?;
    let stride = bigint::pow(x, run as u64)?;
    by_halves(values, stride, bigint::try_mul, |a, b| a + b)
}

/// Two values take turns, so that few steps allocate.
fn horner_at_limbs(f: &[BigInt], x: &BigInt) -> Result<BigInt> {
    let x = Accumulator::new(x)?;
    let [mut value, mut next, mut wide] = [(); 3].map(|()| Accumulator::default());
    for term in f.iter().rev() {
        next.clear();
        next.add_product(value.get(), x.get())?;
        wide.assign(term)?;
        next.add(wide.get())?;
        std::mem::swap(&mut value, &mut next);
    }
    value.get().to_bigint()
}

/// Horner's rule in the highest power of `x` that fits a word, so that one pass over the value
/// takes in several terms.
fn horner_at_word(f: &[BigInt], x: i64) -> Result<BigInt> {
    let (mut powers, mut step) = ([1i64; 32], 0);
    while step < f.len().min(powers.len() - 1)
        && let Some(next) = powers[step].checked_mul(x)
    {
        step += 1;
        powers[step] = next;
    }
    let (mut value, mut wide) = (Accumulator::default(), Accumulator::default());
    for group in f.chunks(step).rev() {
        value.scale(powers[step])?;
        // The sizes of the powers under `x^step` sum to less than 2^63, so this stays under 2^127.
        let mut narrow = 0;
        for (term, &power) in group.iter().zip(&powers) {
            if let Some(size) = term.magnitude().to_u64() {
                let power = if term.is_negative() { -power } else { power };
                narrow += i128::from(size) * i128::from(power);
            } else {
                wide.assign(term)?;
                value.add_multiple(wide.get(), power)?;
            }
        }
        value.add_i128(narrow)?;
    }
    value.get().to_bigint()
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
