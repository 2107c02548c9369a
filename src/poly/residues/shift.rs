//! The Taylor shift, `f(x + c)` from `f(x)` (von zur Gathen and Gerhard, "Fast algorithms for
//! Taylor shifts and certain difference equations", 1997).

use super::product::{multiply, product_terms};
use super::slices::copied;
use super::termwise;
use crate::buffer;
use crate::error::Result;
use crate::modular::Modulus;
use crate::parallel;
use crate::tuning::modular_polynomials::{MAX_HORNER_SHIFT, TREE_BYTES_PER_POINT};

/// `f(x + by)`, for a reduced `by` and any modulus.
pub fn taylor_shift(f: &[u64], by: u64, modulus: &Modulus) -> Result<Vec<u64>> {
    let mut shifted = copied(f)?;
    if by == 0 {
        return Ok(shifted);
    } else if f.len() <= MAX_HORNER_SHIFT {
        by_horner(&mut shifted, by, modulus);
        return Ok(shifted);
    } else if let Some(shifted) = by_convolution(&mut shifted, by, modulus)? {
        return Ok(shifted);
    }
    let mut powers = vec![vec![by, 1]];
    while 1 << powers.len() < f.len() {
        let last = &powers[powers.len() - 1];
        powers.push(multiply(last, last, modulus)?);
    }
    by_halves(&mut shifted, &powers, modulus)?;
    Ok(shifted)
}

fn by_horner(f: &mut [u64], by: u64, modulus: &Modulus) {
    let (modulus, by) = (*modulus, modulus.times(by));
    for top in (1..f.len()).rev() {
        for k in top..f.len() {
            f[k - 1] = modulus.add(f[k - 1], by(f[k]));
        }
    }
}

/// One middle product: `k!·g[k] = Σ (k + j)!·f[k + j] · by^j/j!`. None, with `f` as it was, where
/// a factorial has no inverse.
fn by_convolution(f: &mut [u64], by: u64, modulus: &Modulus) -> Result<Option<Vec<u64>>> {
    let len = f.len();
    let (mut factorials, mut weights) = (buffer::zeroed(len)?, buffer::zeroed(len)?);
    // The inverses start as `(len − 1)!/k!`, so that all three chains of products run side by side.
    let mut inverses = buffer::zeroed(len)?;
    let (mut factorial, mut power, mut inverse) = (1, 1, 1);
    for k in 0..len {
        let mirrored = len - 1 - k;
        (factorials[k], weights[k], inverses[mirrored]) = (factorial, power, inverse);
        factorial = modulus.mul(factorial, k as u64 + 1);
        power = modulus.mul(power, by);
        inverse = modulus.mul(inverse, mirrored as u64);
    }
    let Ok(unit) = modulus.inverse(factorials[len - 1]) else {
        return Ok(None);
    };
    termwise::scale(&mut inverses, unit, modulus);
    termwise::multiply(&mut weights, &inverses, modulus);
    weights.reverse();
    termwise::multiply(f, &factorials, modulus);
    let mut shifted = product_terms(f, &weights, len - 1..2 * len - 1, modulus)?;
    termwise::multiply(&mut shifted, &inverses, modulus);
    Ok(Some(shifted))
}

/// With no division: `low(x + by) + (x + by)^half·high(x + by)`. Power k is `(x + by)^(2^k)`.
fn by_halves(f: &mut [u64], powers: &[Vec<u64>], modulus: &Modulus) -> Result<()> {
    let len = f.len();
    if len <= MAX_HORNER_SHIFT {
        by_horner(f, powers[0][0], modulus);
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
