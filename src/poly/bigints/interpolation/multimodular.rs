//! Interpolation modulo more and more primes, until the Chinese remainder theorem lifts it to a
//! polynomial that meets every point. That last check is exact, so no bound is needed.

use num_bigint::BigInt;

use crate::crt::Basis;
use crate::error::{Error, Result};
use crate::modular::is_prime;
use crate::poly::bigints::evaluation::evaluate_many;
use crate::poly::bigints::terms::trimmed;
use crate::poly::modular::ModPoly;
use crate::tuning::integer_polynomials::{POINTS_AT_ONCE, multimodular_bits};
use crate::{bigint, buffer};

/// The primes are just under `2^PRIME_BITS`, which keeps their arithmetic in doubles.
const PRIME_BITS: u64 = 50;

/// The polynomial that is `denominator·ys[i]` at each `xs[i]`, if its coefficients are integers
/// and far shorter than the values.
pub fn interpolate(
    xs: &[BigInt],
    ys: &[BigInt],
    denominator: &BigInt,
) -> Result<Option<Vec<BigInt>>> {
    let value_bits = ys.iter().map(BigInt::bits).max().unwrap_or(0) + denominator.bits();
    let most_primes = multimodular_bits(value_bits) / PRIME_BITS;
    // Some coefficient is at least a value over the sum of the point's powers.
    let hidden = |(x, y): (&BigInt, &BigInt)| y.bits().saturating_sub(x.bits() * xs.len() as u64);
    let mut wanted = xs.iter().zip(ys).map(hidden).max().unwrap_or(0) / PRIME_BITS + 1;

    // Each prime has the roots of unity for every product in its tree.
    let order = (4 * xs.len() as u64).next_power_of_two().max(1 << 20);
    let candidates = (1..(1 << PRIME_BITS) / order).rev().map(|k| k * order + 1);
    let mut unused = candidates.filter(|&number| is_prime(number));
    let (mut primes, mut images, mut tried) = (Vec::new(), Vec::new(), 0);
    while wanted <= most_primes {
        let batch = buffer::try_collected(unused.by_ref().take((wanted - tried) as usize).map(Ok))?;
        for image in modulo_each(&batch, xs, ys, denominator)? {
            buffer::push(&mut primes, image.modulus())?;
            buffer::push(&mut images, image)?;
        }
        if let Some(f) = lift(&Basis::new(&primes)?, &images, xs.len())?
            && meets(&f, xs, ys, denominator)?
        {
            return Ok(Some(f));
        }
        (tried, wanted) = (wanted, wanted + 1 + wanted / 4);
    }
    Ok(None)
}

/// The answer modulo each of the primes that keeps the points distinct.
fn modulo_each(
    primes: &[u64],
    xs: &[BigInt],
    ys: &[BigInt],
    denominator: &BigInt,
) -> Result<Vec<ModPoly<u64>>> {
    let basis = Basis::new(primes)?;
    let reduce = |values: &[BigInt], factor: &BigInt| {
        let mut rows = buffer::zeroed(primes.len().saturating_mul(xs.len()))?;
        let mut residues = buffer::zeroed(primes.len())?;
        for (index, value) in values.iter().enumerate() {
            let column = rows[index..].iter_mut().step_by(xs.len());
            basis.residues_into(&mut residues, &bigint::try_mul(value, factor)?)?;
            (column.zip(&residues)).for_each(|(place, &residue)| *place = residue);
        }
        Ok(rows)
    };
    let (points, values) = (reduce(xs, &1.into())?, reduce(ys, denominator)?);
    let rows = points.chunks(xs.len()).zip(values.chunks(xs.len()));
    let images = (rows.zip(primes)).map(|((xs, ys), &prime)| ModPoly::interpolate(xs, ys, prime));
    let is_unlucky = |image: &Result<_>| matches!(image, Err(Error::RepeatedPoint { .. }));
    buffer::try_collected(images.filter(|image| !is_unlucky(image)))
}

/// The `len` coefficients with these images, unless one is so near the primes' product that it
/// has most likely wrapped around.
fn lift(basis: &Basis, images: &[ModPoly<u64>], len: usize) -> Result<Option<Vec<BigInt>>> {
    let mut terms = buffer::reserved(len)?;
    for degree in 0..len {
        let residue = |image: &ModPoly<u64>| image.coefficients().get(degree).map_or(0, |&r| r);
        let term = basis.combine_signed(&buffer::collected(images.iter().map(residue))?)?;
        if term.bits() + 4 > PRIME_BITS * images.len() as u64 {
            return Ok(None);
        }
        terms.push(term);
    }
    Ok(Some(terms))
}

fn meets(f: &[BigInt], xs: &[BigInt], ys: &[BigInt], denominator: &BigInt) -> Result<bool> {
    let f = trimmed(f);
    for (xs, ys) in xs.chunks(POINTS_AT_ONCE).zip(ys.chunks(POINTS_AT_ONCE)) {
        for (value, y) in evaluate_many(f, xs)?.into_iter().zip(ys) {
            if value != bigint::try_mul(y, denominator)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
