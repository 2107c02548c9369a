//! Powers by any modulus. An even one is split into a power of two and an odd part.

use super::multiplier::Multiplier;
use super::reduction::LimbModulus;
use super::two_adic;
use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, bit_len, lowest, sub, trailing_zeros, trimmed};
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{keep_low_bits, shifted_down};
use crate::tuning::integer_algebra::{montgomery_pays, split_modulus_pays};

/// Writes the residue of `base^exponent`, where 0^0 is 1.
pub fn pow_mod(
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &LimbModulus,
) -> Result<()> {
    let (limbs, steps) = (modulus.limbs(), bit_len(exponent));
    let (twos, bits) = (trailing_zeros(limbs), bit_len(limbs));
    if steps == 0 || bits == 1 {
        return modulus.residue(out, false, &[1]);
    } else if twos > 0 && split_modulus_pays(bits - twos, twos, steps) {
        return by_parts(out, base, exponent, limbs, twos);
    }
    let mut multiplier = Multiplier::new(modulus, steps)?;
    multiplier.enter(out, base)?;
    multiplier.pow(out, exponent)?;
    multiplier.leave(out);
    Ok(())
}

/// A modulus for one power of so many `steps`. In Montgomery's form, that takes one remainder.
pub fn modulus_for_power(limbs: &[u64], steps: u64) -> Result<LimbModulus> {
    LimbModulus::new(
        limbs,
        if montgomery_pays(limbs.len(), steps, false) {
            1
        } else {
            steps
        },
    )
}

/// For a modulus `odd·2^twos`. With x the power modulo `odd` and y that modulo `2^twos`, the answer
/// is `x + odd·((y − x)/odd mod 2^twos)`.
fn by_parts(
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    twos: u64,
) -> Result<()> {
    let odd_len = (bit_len(modulus) - twos).div_ceil(64) as usize;
    let (len, mut scratch) = (twos.div_ceil(64) as usize, Scratch::new());
    let (odd, rest) = scratch.limbs(3 * odd_len + 4 * len)?.split_at_mut(odd_len);
    let (x, rest) = rest.split_at_mut(odd_len);
    let (y, rest) = rest.split_at_mut(len);
    let (inverse, product) = rest.split_at_mut(len);
    shifted_down(odd, modulus, twos);
    two_adic::pow(y, base, exponent, twos)?;
    if odd == [1] {
        assign(out, y);
        return Ok(());
    }
    pow_mod(
        x,
        base,
        exponent,
        &modulus_for_power(odd, bit_len(exponent))?,
    )?;
    two_adic::invert(inverse, odd)?;
    sub(y, lowest(x, len));
    two_adic::mul(y, Some(inverse), product)?;
    keep_low_bits(y, twos);
    mul_into(&mut product[..odd_len + len], odd, y)?;
    assign(out, &product[..odd_len + len]);
    add(out, trimmed(x));
    Ok(())
}
