//! The Taylor shift, `f(x + c)` from `f(x)` (von zur Gathen and Gerhard, "Fast algorithms for
//! Taylor shifts and certain difference equations", 1997).

use super::product::{multiply, product_terms};
use crate::buffer::copied;
use crate::error::Result;
use crate::parallel::{self, paced};
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::TREE_BYTES_PER_POINT;

/// `f(x + c)` for the first term c of `by`, and any modulus.
pub fn taylor_shift<R: Ring>(ring: &R, f: &[u64], by: &[u64]) -> Result<Vec<u64>> {
    let (mut shifted, by) = (copied(f)?, &ring.get(by, 0));
    if *by == R::Residue::default() {
        return Ok(shifted);
    } else if ring.len(f) <= ring.thresholds().horner_shift {
        by_horner(ring, &mut shifted, by);
        return Ok(shifted);
    } else if let Some(shifted) = by_convolution(ring, &mut shifted, by)? {
        return Ok(shifted);
    }
    let mut powers = vec![[ring.one(); 2].concat()];
    ring.set(&mut powers[0], 0, by);
    while 1 << powers.len() < ring.len(f) {
        let last = &powers[powers.len() - 1];
        powers.push(multiply(ring, last, last)?);
    }
    by_halves(ring, &mut shifted, &powers)?;
    Ok(shifted)
}

fn by_horner<R: Ring>(ring: &R, f: &mut [u64], by: &R::Residue) {
    let by = ring.times(by);
    for start in (0..ring.len(f)).rev() {
        let terms = ring.split(f, start).1.chunks_exact_mut(ring.width());
        terms.reduce(|term, above| {
            let sum = ring.add(&ring.get(term, 0), &by(&ring.get(above, 0)));
            ring.set(term, 0, &sum);
            above
        });
    }
}

/// One middle product: `k!·g[k] = Σ (k + j)!·f[k + j] · by^j/j!`. None, with `f` as it was, where
/// a factorial has no inverse.
fn by_convolution<R: Ring>(ring: &R, f: &mut [u64], by: &R::Residue) -> Result<Option<Vec<u64>>> {
    let len = ring.len(f);
    let (mut factorials, mut weights) = (ring.zeros(len)?, ring.zeros(len)?);
    // The inverses start as `(len − 1)!/k!`, so that all three chains of products run side by side.
    let mut inverses = ring.zeros(len)?;
    let [mut factorial, mut power, mut inverse, mut rising, one] = [1; 5].map(|x| ring.residue(x));
    let mut falling = ring.residue(len as u64 - 1);
    for k in paced(0..len, ring.width()) {
        ring.set(&mut factorials, k, &factorial);
        ring.set(&mut weights, k, &power);
        ring.set(&mut inverses, len - 1 - k, &inverse);
        (factorial, rising) = (ring.mul(&factorial, &rising), ring.add(&rising, &one));
        (inverse, falling) = (ring.mul(&inverse, &falling), ring.sub(&falling, &one));
        power = ring.mul(&power, by);
    }
    let Ok(unit) = ring.inverse(&ring.get(&factorials, len - 1)) else {
        return Ok(None);
    };
    ring.scale(&mut inverses, &unit);
    ring.mul_terms(&mut weights, &inverses);
    ring.reverse(&mut weights);
    ring.mul_terms(f, &factorials);
    let mut shifted = product_terms(ring, f, &weights, len - 1..2 * len - 1)?;
    ring.mul_terms(&mut shifted, &inverses);
    Ok(Some(shifted))
}

/// With no division: `low(x + by) + (x + by)^half·high(x + by)`. Power k is `(x + by)^(2^k)`.
fn by_halves(ring: &impl Ring, f: &mut [u64], powers: &[Vec<u64>]) -> Result<()> {
    if ring.len(f) <= ring.thresholds().horner_shift {
        by_horner(ring, f, &ring.get(&powers[0], 0));
        return Ok(());
    }
    let level = (ring.len(f) - 1).ilog2();
    let bytes = f.len().saturating_mul(TREE_BYTES_PER_POINT);
    let (low, high) = ring.split(f, 1 << level);
    let shift = |half: &mut [u64]| by_halves(ring, half, powers);
    parallel::try_join(bytes, || shift(low), || shift(high))?;
    let mut sum = multiply(ring, high, &powers[level as usize])?;
    ring.add_terms(&mut sum, low);
    f.copy_from_slice(&sum);
    Ok(())
}
