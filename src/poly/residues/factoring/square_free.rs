//! Square-free parts, by Yun's algorithm (1976).

use crate::buffer;
use crate::error::Result;
use crate::poly::residues::division::exact_quotient;
use crate::poly::residues::gcd::gcd;
use crate::poly::residues::power::pow;
use crate::poly::ring::{Lists, Ring};

/// Square-free monic polynomials and powers, whose product is the monic `f`.
///
/// A derivative shows only the last digit of each factor's power, in base p. So a factor is in one
/// part for each digit that is not zero.
pub fn parts(ring: &impl Ring, mut f: Vec<u64>) -> Result<Vec<(Vec<u64>, usize)>> {
    let (mut parts, mut place) = (Vec::new(), 1);
    while ring.len(&f) > 1 {
        let slope = ring.derivative(&f)?;
        let mut rest = gcd(ring, &f, &slope)?;
        if ring.len(&rest) == 1 {
            buffer::push(&mut parts, (f, place))?;
            break;
        }
        // With `f′/f = Σ e·g′/g` over its factors g, the fraction `weighted/distinct` is that sum
        // with `digit` taken off each e. Where that leaves zero, g divides both.
        let mut distinct = exact_quotient(ring, &f, &rest)?;
        let (mut weighted, mut digit) = (exact_quotient(ring, &slope, &rest)?, 0);
        while ring.len(&distinct) > 1 {
            ring.subtract(&mut weighted, &ring.derivative(&distinct)?)?;
            digit += 1;
            let part = gcd(ring, &distinct, &weighted)?;
            if ring.len(&part) > 1 {
                distinct = exact_quotient(ring, &distinct, &part)?;
                weighted = exact_quotient(ring, &weighted, &part)?;
                rest = exact_quotient(ring, &rest, &pow(ring, &part, digit as u64 - 1, None)?)?;
                buffer::push(&mut parts, (part, digit * place))?;
            }
        }
        if ring.len(&rest) == 1 {
            break;
        }
        // It is `g(x)^p = g(x^p)`, so p is at most its degree.
        let prime = ring.modulus()[0] as usize;
        (f, place) = (ring.every(&rest, prime)?, place * prime);
    }
    Ok(parts)
}
