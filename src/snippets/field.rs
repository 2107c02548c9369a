//! Arithmetic modulo a prime P. A product takes three other primes if P lacks the roots.

use super::crt;
use super::transform::{Prime, Spectrum, is_prime, power};

pub fn times<const P: u32>(x: u32, y: u32) -> u32 {
    (x as u64 * y as u64 % P as u64) as u32
}

/// 1 / x, by Fermat's little theorem.
pub fn over<const P: u32>(x: u32) -> u32 {
    power(x, P as u64 - 2, P)
}

/// f(-x), for terms of at most P.
pub fn mirrored<const P: u32>(f: &[u32]) -> Vec<u32> {
    let mut mirror = f.to_vec();
    for x in mirror.iter_mut().skip(1).step_by(2) {
        *x = P - *x;
    }
    mirror
}

pub fn multiply<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    // Under 16 terms a product needs no roots.
    let len = (a.len() + b.len()).saturating_sub(1);
    if Cyclic::<P>::is_direct(len) || len < 16 {
        return Cyclic::<P>::PRIME.multiply(a, b);
    }
    crt::reduced(crt::products(a, b), P)
}

/// A `Spectrum` for any P.
pub enum Cyclic<const P: u32> {
    One(Spectrum),
    Three([Spectrum; 3]),
}

impl<const P: u32> Cyclic<P> {
    const PRIME: &'static Prime = &{
        assert!(P < 1 << 30 && is_prime(P), "P must be a prime below 2^30");
        Prime::new(P)
    };

    fn is_direct(terms: usize) -> bool {
        Self::PRIME.reaches(terms.min(crt::MOST))
    }

    /// No term of b may pass P, so that a sum of 2^26 products is under 2^88.
    pub fn new(b: &[u32], terms: usize) -> Self {
        if Self::is_direct(terms) {
            return Self::One(Spectrum::new(b, terms, Self::PRIME));
        }
        Self::Three(crt::PRIMES.map(|prime| Spectrum::new(b, terms, prime)))
    }

    pub fn times(&self, a: &[u32]) -> Vec<u32> {
        match self {
            Self::One(b) => b.times(a),
            Self::Three([x, y, z]) => crt::reduced([x, y, z].map(|b| b.times(a)), P),
        }
    }
}
