//! Roots and irreducible factors modulo a prime p.
//!
//! A polynomial is parted by the powers of its factors, each part by their degrees, and what is
//! left at random. Only the time depends on the numbers drawn, and they are the same in each run.

mod degrees;
mod frobenius;
mod splitting;
mod square_free;

use super::division::exact_quotient;
use super::divisor::Divisor;
use super::gcd::gcd;
use super::points::evaluate_many;
use crate::buffer::{self, copied};
use crate::error::{Error, Result};
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::trying_all_pays;
use degrees::DistinctDegrees;
use splitting::Splitter;

/// Monic polynomials, each with a power or a degree.
pub type Factors = Vec<(Vec<u64>, usize)>;

fn checked_monic(ring: &impl Ring, f: &[u64], operation: &'static str) -> Result<Vec<u64>> {
    ring.check_prime(operation)?;
    if f.is_empty() {
        return Err(Error::ZeroPolynomial { operation });
    }
    ring.monic(copied(f)?)
}

/// Modulo a prime past a word, the product of the distinct factors: that prime divides no power, and
/// the gcd costs little beside a power to it. Modulo a word, `f` as it is.
fn without_repeats(ring: &impl Ring, f: Vec<u64>) -> Result<Vec<u64>> {
    match ring.width() {
        1 => Ok(f),
        _ => exact_quotient(ring, &f, &gcd(ring, &f, &ring.derivative(&f)?)?),
    }
}

/// The distinct roots of a trimmed polynomial, from the least up.
pub fn roots<R: Ring>(ring: &R, f: &[u64]) -> Result<Vec<u64>> {
    let f = checked_monic(ring, f, "finding roots")?;
    if let &[prime] = ring.modulus()
        && trying_all_pays(prime, f.len())
    {
        // x^p is x at every point.
        let (mut folded, prime) = (f, prime as usize);
        while folded.len() > prime {
            let half = 1 + (folded.len() / 2).next_multiple_of(prime - 1);
            let (low, high) = folded.split_at_mut(half);
            ring.add_terms(&mut low[1..], high);
            folded.truncate(half);
        }
        let values = evaluate_many(
            ring,
            &folded,
            buffer::collected((0..prime).map(|x| x as u64))?,
        )?;
        return buffer::try_collected(
            (0..)
                .zip(values)
                .filter(|(_, y)| *y == 0)
                .map(|(x, _)| Ok(x)),
        );
    }
    let f = without_repeats(ring, f)?;
    let zeros = ring.support(&f).position(|has| has).unwrap_or(0);
    let (f, mut lines) = (ring.high(&f, zeros), Vec::new());
    if ring.len(f) > 1 {
        // The other roots are those of x^(p − 1) − 1, and a power on the way there parts them.
        let (mut splitter, divisor) = (
            Splitter::new(ring, ring.len(f) - 1)?,
            Divisor::new(ring, f)?,
        );
        let character = splitter.character(&divisor, &ring.x()?)?;
        let mut power = divisor.pow(ring, &character.values, &[character.order])?;
        ring.subtract(&mut power, ring.one())?;
        splitter.split(gcd(ring, f, &power)?, 1, &[], character, &mut lines)?;
    }
    lines.iter_mut().for_each(|line| ring.negate(line));
    lines.sort_unstable_by(|a, b| ring.compare(ring.low(a, 1), ring.low(b, 1)));
    let mut roots = ring.zeros(usize::from(zeros > 0))?;
    for line in &lines {
        buffer::extend(&mut roots, ring.low(line, 1).iter().copied())?;
    }
    Ok(roots)
}

/// The irreducible factors of a trimmed polynomial and their powers, by degree and then by terms.
pub fn factor(ring: &impl Ring, f: &[u64]) -> Result<Factors> {
    let mut factors = Factors::new();
    for (part, power) in square_free::parts(ring, checked_monic(ring, f, "factoring")?)? {
        let (mut degrees, mut found) = (DistinctDegrees::new(ring, part)?, Vec::new());
        while let Some(groups) = degrees.next_groups()? {
            for (group, degree) in groups {
                if ring.len(&group) == degree + 1 {
                    buffer::push(&mut found, group)?;
                    continue;
                }
                let mut splitter = Splitter::new(ring, ring.len(&group) / degree)?;
                splitter.split(
                    group,
                    degree,
                    degrees.image_of_x(),
                    Default::default(),
                    &mut found,
                )?;
            }
        }
        buffer::extend(
            &mut factors,
            found.into_iter().map(|factor| (factor, power)),
        )?;
    }
    factors
        .sort_unstable_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| ring.compare(a, b)));
    factors.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        earlier.1 += if is_same { later.1 } else { 0 };
        is_same
    });
    Ok(factors)
}

/// Whether a trimmed polynomial has a degree from 1 up, and no factor of up to half that degree.
pub fn is_irreducible(ring: &impl Ring, f: &[u64]) -> Result<bool> {
    let f = checked_monic(ring, f, "a test of irreducibility")?;
    let degree = ring.len(&f) - 1;
    if degree <= 1 {
        return Ok(degree == 1);
    }
    let f = without_repeats(ring, f)?;
    if ring.len(&f) <= degree || ring.support(&f).next() == Some(false) {
        return Ok(false);
    }
    let groups = DistinctDegrees::new(ring, f)?.next_groups()?;
    Ok(groups.is_some_and(|groups| groups[0].1 == degree))
}
