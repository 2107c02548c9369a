//! Greatest common divisors and modular inverses, by Euclid's algorithm.

mod lehmer;
mod matrix;
mod pair;
mod reduction;

use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{assign, shift_down, shift_up, trimmed};
use crate::modular;
use pair::Pair;
use reduction::Reduction;

/// The greatest common divisor of two values that are not zero. It may have zero limbs on top.
pub fn gcd(a: &mut [u64], b: &mut [u64]) -> Result<Vec<u64>> {
    let twos = remove_twos(a).min(remove_twos(b));
    let mut reduction = Reduction::new(Pair::new(a, b)?, Vec::new());
    reduction.reduce_to(1)?;
    let odd = match reduction.pair.values() {
        [&[a], &[b]] => &[modular::gcd(a, b)],
        [equal, _] => equal,
    };
    let zero_limbs = (twos / 64) as usize;
    let mut value = buffer::zeroed(zero_limbs + odd.len() + 1)?;
    assign(&mut value[zero_limbs..], odd);
    shift_up(&mut value[zero_limbs..], (twos % 64) as u32);
    Ok(value)
}

/// Divides a value that is not zero by the greatest power of two. Returns its exponent.
fn remove_twos(value: &mut [u64]) -> u64 {
    let zero_limbs = value.iter().take_while(|&&limb| limb == 0).count();
    value.rotate_left(zero_limbs);
    let zero_bits = value[0].trailing_zeros();
    shift_down(value, zero_bits);
    64 * zero_limbs as u64 + u64::from(zero_bits)
}

/// The least inverse of `a`, if it has one. The modulus is over 1.
pub fn inverse_mod(a: &[u64], modulus: &[u64]) -> Result<Option<Vec<u64>>> {
    if trimmed(a).is_empty() {
        return Ok(None);
    }
    // With `(a, modulus) = M·(1, 1)`, the second row sums to the modulus, and `m₁₁·a − m₀₁·modulus`
    // is 1.
    let second_row = Pair::new(&[0], &[1])?;
    let mut reduction = Reduction::new(Pair::new(a, modulus)?, vec![second_row]);
    reduction.reduce_to(0)?;
    if reduction.pair.values()[0] != [1] {
        return Ok(None);
    }
    buffer::collected(reduction.rows[0].values()[1].iter().copied()).map(Some)
}
