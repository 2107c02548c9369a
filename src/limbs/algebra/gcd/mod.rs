//! Greatest common divisors and modular inverses, by Euclid's algorithm.

mod euclid;
mod lehmer;
mod matrix;
mod pair;

use crate::error::Result;
use crate::limbs::arithmetic::trimmed;
use crate::limbs::power::split_off_twos;
use crate::modular;
use euclid::Euclid;
use pair::Pair;

/// The odd part of the greatest common divisor, and the number of zero bits below it. Neither value
/// is zero.
pub fn gcd(a: &mut [u64], b: &mut [u64]) -> Result<(Vec<u64>, u64)> {
    let [(a, a_twos), (b, b_twos)] = [a, b].map(split_off_twos);
    let mut euclid = Euclid::new(Pair::new(a, b)?, Vec::new());
    euclid.reduce_to(1)?;
    let [mut odd, other] = euclid.pair.into_padded();
    if let [word] = &mut odd[..] {
        *word = modular::gcd(*word, other[0]);
    }
    Ok((odd, a_twos.min(b_twos)))
}

/// The least inverse of `a`, if it has one. The modulus is over 1.
pub fn inverse_mod(a: &[u64], modulus: &[u64]) -> Result<Option<Vec<u64>>> {
    if trimmed(a).is_empty() {
        return Ok(None);
    }
    // With `(a, modulus) = M·(1, 1)`, the second row sums to the modulus, and `m₁₁·a − m₀₁·modulus`
    // is 1.
    let second_row = Pair::new(&[0], &[1])?;
    let mut euclid = Euclid::new(Pair::new(a, modulus)?, vec![second_row]);
    euclid.reduce_to(0)?;
    if euclid.pair.values()[0] != [1] {
        return Ok(None);
    }
    let [_, inverse] = euclid.rows.remove(0).into_padded();
    Ok(Some(inverse))
}
