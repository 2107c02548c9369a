//! Greatest common divisors and their cofactors, by Euclid's algorithm.

mod euclid;
mod lehmer;
mod matrix;
mod pair;

use crate::error::Result;
use crate::limbs::arithmetic::{assign, compare, double_word, trailing_zeros};
use crate::limbs::shifts::{shifted_down, shifted_up};
use crate::modular::double_word_gcd;
use euclid::Euclid;
use pair::Pair;

/// Writes the greatest common divisor, in as many limbs as the shorter value. Neither is zero.
pub fn gcd(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let [a_twos, b_twos] = [a, b].map(trailing_zeros);
    let mut odd_parts = Pair::new(a, b)?;
    odd_parts.update(odd_parts.len(), |[first, second]| {
        shifted_down(first, a, a_twos);
        shifted_down(second, b, b_twos);
        Ok(())
    })?;
    let mut euclid = Euclid::new(odd_parts, Vec::new());
    euclid.reduce_to(2)?;
    let [first, second] = euclid.pair.padded();
    if first.len() > 2 {
        shifted_up(out, first, a_twos.min(b_twos));
    } else {
        let odd = double_word_gcd(double_word(first), double_word(second));
        shifted_up(out, &[odd as u64, (odd >> 64) as u64], a_twos.min(b_twos));
    }
    Ok(())
}

/// Writes the greatest common divisor g, and the size of the x in `(−b/2g, b/2g]` for which
/// `a·x ≡ g` modulo `b`, each in as many limbs as `b`. Returns whether x is negative.
/// Neither value is zero.
pub fn gcd_with_cofactor(
    gcd: &mut [u64],
    cofactor: &mut [u64],
    a: &[u64],
    b: &[u64],
) -> Result<bool> {
    // With `(a, b) = M·(g, g)`, the second row sums to b/g, and `m₁₁·a − m₀₁·b` is g.
    let mut euclid = Euclid::new(Pair::new(a, b)?, vec![Pair::new(&[0], &[1])?]);
    euclid.reduce_to(0)?;
    assign(gcd, euclid.pair.padded()[0]);
    let [m10, m11] = euclid.rows[0].padded();
    let negative = compare(m10, m11).is_lt();
    assign(cofactor, if negative { m10 } else { m11 });
    Ok(negative)
}
