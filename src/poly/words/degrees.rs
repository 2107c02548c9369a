//! What the modulus's prime factors say of degrees: which have inverses, and which a power reaches.

use crate::buffer;
use crate::cache::{on_this_thread, per_thread};
use crate::error::{Error, Result};
use crate::modular::{WordModulus, gcd, is_prime, prime_factors};
use crate::tuning::modular_polynomials::{MAX_TRIAL_DIVISOR, MAX_UNCHECKED_TERMS};

/// Whether the modulus is prime. Each thread remembers its last answer, as the test costs more
/// than a short series.
pub fn is_field(modulus: &WordModulus) -> bool {
    per_thread!(static LAST: (u64, bool) = (0, false));
    let value = modulus.value();
    let remember = |last: &mut (u64, bool)| {
        if last.0 != value {
            *last = (value, is_prime(value));
        }
        last.1
    };
    on_this_thread(&LAST, remember).unwrap_or_else(|| is_prime(value))
}

/// Refuses a residue that has no inverse.
#[inline]
pub fn check_unit(x: u64, modulus: &WordModulus) -> Result<()> {
    if x == 0 || !is_field(modulus) {
        modulus.inverse(x)?;
    }
    Ok(())
}

/// The modulus's least prime factor, if it is under `limit`.
fn least_factor(limit: usize, modulus: &WordModulus) -> Option<u64> {
    let (is_field, limit, modulus) = (is_field(modulus), limit as u64, modulus.value());
    let least = if is_field {
        Some(modulus)
    } else if limit <= MAX_TRIAL_DIVISOR {
        (2..limit).find(|&k| modulus.is_multiple_of(k))
    } else {
        prime_factors(modulus).first().copied()
    };
    least.filter(|&factor| factor < limit)
}

/// Refuses a long series that must divide by a degree with no inverse. A short one soon meets it.
pub fn check_degrees(terms: usize, modulus: &WordModulus) -> Result<()> {
    if buffer::checked_len(terms as u128)? > MAX_UNCHECKED_TERMS
        && let Some(value) = least_factor(terms, modulus)
    {
        let modulus = modulus.value();
        return Err(Error::NotInvertible { value, modulus });
    }
    Ok(())
}

/// The most terms that `f^exponent` has modulo `x^terms`.
pub fn power_terms(f: &[u64], exponent: u64, terms: u128, modulus: &WordModulus) -> u128 {
    if exponent == 0 {
        return terms.min(1);
    }
    let is_field = is_field(modulus);
    let modulus = modulus.value();
    let within = |[least, most]: [u128; 2]| match least < terms {
        true => (most + 1).min(terms),
        false => 0,
    };
    let Some(ends) = ends(f, |term| term != 0) else {
        return 0;
    };
    // No power of a unit is zero, so this needs no factors.
    if is_field || ends.iter().all(|&k| gcd(f[k], modulus) == 1) {
        return within(ends.map(|k| k as u128 * u128::from(exponent)));
    }
    let range = |prime| degree_range(f, exponent, prime, modulus);
    let ranges = prime_factors(modulus).into_iter().filter_map(range);
    ranges.map(within).max().unwrap_or(0)
}

/// Bounds on the degrees in `f^exponent`, modulo the power p^k of `prime` that is in `modulus`.
/// None where it is zero.
///
/// A product of coefficients vanishes unless all but k − 1 of them are units.
fn degree_range(f: &[u64], exponent: u64, prime: u64, modulus: u64) -> Option<[u128; 2]> {
    let (mut power, mut nilpotent) = (prime, 0);
    while (modulus / power).is_multiple_of(prime) {
        (power, nilpotent) = (power * prime, nilpotent + 1);
    }
    let outer = ends(f, |term| !term.is_multiple_of(power))?;
    let (inner, rest) = match exponent.saturating_sub(nilpotent) {
        0 => (outer, 0),
        rest => (ends(f, |term| !term.is_multiple_of(prime))?, rest),
    };
    let degree = |side: usize| {
        outer[side] as u128 * u128::from(exponent - rest) + inner[side] as u128 * u128::from(rest)
    };
    Some([degree(0), degree(1)])
}

/// The lowest and the highest degree whose coefficient `counts`.
fn ends(f: &[u64], counts: impl Fn(u64) -> bool) -> Option<[usize; 2]> {
    let counts = |&term: &u64| counts(term);
    Some([f.iter().position(counts)?, f.iter().rposition(counts)?])
}
