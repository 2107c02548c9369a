//! Quadratic division, a limb of the quotient at a time (Knuth's algorithm D).

use crate::buffer::Buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, shift_up, sub_multiple};
use crate::modular::Modulus;
use crate::simd;

/// Writes `⌊a / d⌋`, which has `a.len() + 1 − d.len()` limbs. The top limb of `d` is not zero.
pub fn quotient(out: &mut [u64], a: &[u64], d: &[u64]) -> Result<()> {
    // A zero limb below each gives every divisor two limbs, and one above `a` takes the shift.
    let mut scratch = Buffer::new(a.len() + d.len() + 3)?;
    let (rest, divisor) = scratch.split_at_mut(a.len() + 2);
    for (shifted, value) in [(&mut *rest, a), (&mut *divisor, d)] {
        shifted[0] = 0;
        assign(&mut shifted[1..], value);
        shift_up(shifted, d[d.len() - 1].leading_zeros());
    }
    let len = divisor.len();
    let (top, second) = (Modulus::nonzero(divisor[len - 1]), divisor[len - 2]);
    simd::vectorised(
        #[inline(always)]
        || {
            for (place, limb) in out.iter_mut().enumerate().rev() {
                let window = &mut rest[place..=place + len];
                let leading = [window[len - 2], window[len - 1], window[len]];
                *limb = estimate(leading, &top, second);
                if sub_multiple(window, divisor, *limb) > leading[2] {
                    *limb -= 1;
                    add(&mut window[..len], divisor);
                }
            }
        },
    );
    Ok(())
}

/// The next limb of the quotient or one more, from three limbs of the rest and two of the divisor.
#[inline(always)]
fn estimate([low, middle, high]: [u64; 3], top: &Modulus, second: u64) -> u64 {
    let pair = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    let (mut limb, mut rest) = if high < top.value() {
        let (limb, rest) = top.div_rem(pair(high, middle));
        (limb, Some(rest))
    } else {
        (u64::MAX, middle.checked_add(top.value()))
    };
    while let Some(small) = rest
        && u128::from(limb) * u128::from(second) > pair(small, low)
    {
        (limb, rest) = (limb - 1, small.checked_add(top.value()));
    }
    limb
}
