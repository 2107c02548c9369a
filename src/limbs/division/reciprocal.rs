//! Newton's method for the reciprocal of an integer. Here B is 2^64.

use super::recursive;
use super::residual::Residuals;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{add, is_negative, negate, sub, trimmed};
use crate::tuning::limbs::NEWTON;

/// `B^(d.len() + precision) / d`, with a relative error under `2·B^−precision`.
///
/// The top limb of `d` is not zero, so the value is over `B^precision` and at most B times that.
/// It comes in `precision + 2` limbs.
pub fn reciprocal(d: &[u64], precision: usize) -> Result<Vec<u64>> {
    // Dropping limbs changes d by under `B^−(precision + 1)` of itself.
    let d = &d[d.len().saturating_sub(precision + 2)..];
    let mut result = buffer::zeroed(precision + 2)?;
    if precision < NEWTON {
        recursive::divide(
            &mut result,
            &mut power_of_base(d.len() + precision)?,
            d,
            false,
        )?;
        return Ok(result);
    }

    // If `rough` is the reciprocal times 1 − ε, then `rough·(1 + ε)` is off by ε², which is under
    // `4·B^−(precision + 1)`. The excess is `ε·B^(d.len() + half)`, under `2·B^d.len()` in size.
    let half = precision / 2 + 1;
    let rough = reciprocal(d, half)?;
    result[precision - half..].copy_from_slice(&rough);
    let width = d.len() + 1;
    let rough = Residuals::new(trimmed(&rough), d.len(), width)?;
    let mut excess = rough.difference(&power_of_base(d.len() + half)?, d)?;
    let is_too_large = is_negative(&excess);
    if is_too_large {
        negate(&mut excess[..width]);
    }

    // The correction is under `2·B^(precision − half + 1)`, and cutting it loses under `1 + 3/B`
    // units, each under `B^−precision` of the result.
    let point = d.len() + 2 * half - precision;
    let mut correction = Buffer::new(precision - half + 3)?;
    let excess = &excess[..width];
    rough.factor().mul_part(&mut correction, excess, point)?;
    let correction = trimmed(&correction);
    if is_too_large {
        sub(&mut result, correction);
    } else {
        add(&mut result, correction);
    }
    Ok(result)
}

/// `B^exponent`.
fn power_of_base(exponent: usize) -> Result<Buffer> {
    let mut power = Buffer::new(exponent + 1)?;
    power.fill(0);
    power[exponent] = 1;
    Ok(power)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::product::Target;

    #[test]
    fn the_error_is_within_its_bound() {
        let integer = |limbs: &[u64]| BigInt::from_limbs(false, limbs).unwrap();
        let mixed = |index: usize| (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        for precision in (1..2 * NEWTON + 3).chain([250, 255, 300, 509, 700, 1100]) {
            for len in [1, 2, precision.div_ceil(2), precision + 2, precision + 9] {
                let bodies = [vec![0; len], vec![!0; len], (0..len).map(mixed).collect()];
                for (mut d, top) in bodies
                    .iter()
                    .flat_map(|d| [1, 1 << 63, !0].map(|top| (d.clone(), top)))
                {
                    d[len - 1] = top;
                    let one = BigInt::from(1) << (64 * (len + precision));
                    let excess = one - integer(&d) * integer(&reciprocal(&d, precision).unwrap());
                    assert!(
                        excess.bits() <= 64 * len as u64 + 1,
                        "{len} limbs to {precision}"
                    );
                }
            }
        }
    }
}
