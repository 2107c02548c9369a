//! The Taylor shift: `f(x + c)` from `f(x)`.

use super::degrees::degrees_invert;
use super::product::multiply;
use super::slices::resized;
use super::thresholds::{MAX_HORNER_SHIFT, TREE_BYTES_PER_POINT};
use super::{inversion, termwise};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::parallel;

/// `f(x + by)`, for a reduced `by` and any modulus.
pub fn taylor_shift<W: Word>(f: &[W], by: u64, modulus: &Modulus) -> Result<Vec<W>> {
    let mut shifted = resized(f, f.len())?;
    if by == 0 {
        return Ok(shifted);
    }
    if f.len() > MAX_HORNER_SHIFT && degrees_invert(f.len(), modulus) {
        return by_factorials(shifted, by, modulus);
    }
    let mut powers = vec![vec![W::truncate(by), W::truncate(1)]];
    while 1 << powers.len() < f.len() {
        let last = &powers[powers.len() - 1];
        powers.push(multiply(last, last, modulus)?);
    }
    by_halves(&mut shifted, &powers, modulus)?;
    Ok(shifted)
}

/// One product: `k!·g[k] = Σ (k + j)!·f[k + j] · by^j/j!`.
fn by_factorials<W: Word>(mut f: Vec<W>, by: u64, modulus: &Modulus) -> Result<Vec<W>> {
    let len = f.len();
    let (mut factorials, mut weights) = (buffer::reserved(len)?, buffer::reserved(len)?);
    let (mut factorial, mut power) = (1, 1);
    for k in 1..=len as u64 {
        factorials.push(W::truncate(factorial));
        weights.push(W::truncate(power));
        (factorial, power) = (modulus.mul(factorial, k), modulus.mul(power, by));
    }
    inversion::divide(&mut weights, &factorials, modulus)?;
    weights.reverse();
    termwise::multiply(&mut f, &factorials, modulus);
    let product = multiply(&f, &weights, modulus)?;
    f.copy_from_slice(&product[len - 1..]);
    inversion::divide(&mut f, &factorials, modulus)?;
    Ok(f)
}

/// With no division: `low(x + by) + (x + by)^half·high(x + by)`. Power k is `(x + by)^(2^k)`.
fn by_halves<W: Word>(f: &mut [W], powers: &[Vec<W>], modulus: &Modulus) -> Result<()> {
    let len = f.len();
    if len <= MAX_HORNER_SHIFT {
        let by = powers[0][0].into();
        for top in (1..len).rev() {
            for k in top..len {
                let lower = modulus.add(f[k - 1].into(), modulus.mul(by, f[k].into()));
                f[k - 1] = W::truncate(lower);
            }
        }
        return Ok(());
    }
    let level = (len - 1).ilog2() as usize;
    let (low, high) = f.split_at_mut(1 << level);
    let outcomes = parallel::join(
        len.saturating_mul(TREE_BYTES_PER_POINT),
        || by_halves(low, powers, modulus),
        || by_halves(high, powers, modulus),
    );
    outcomes.0.and(outcomes.1)?;
    let mut sum = multiply(high, &powers[level], modulus)?;
    termwise::add(&mut sum, low, modulus);
    f.copy_from_slice(&sum);
    Ok(())
}
