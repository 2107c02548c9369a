//! A long quotient by a short divisor d of n limbs, with the remainder left unreduced. Here B is 2^64.
//!
//! Let `B^(n + 2) = v·d + k`, with `k ≤ d`. The top limb h of the dividend is then worth `h·v` in
//! the quotient and `h·k` further down. So no limb is estimated, and the quotient is one product:
//! v times all the limbs that were on top.

use super::schoolbook;
use crate::error::Result;
use crate::limbs::arithmetic::{add, add_multiple, increment};
use crate::limbs::base_case;
use crate::limbs::scratch::Scratch;
use crate::parallel::paced;
use crate::simd::add_with_carry;

/// As [`schoolbook::divide`], for a quotient of over 3 limbs.
#[inline(never)]
pub fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    let len = divisor.len();
    let mut scratch = Scratch::new();
    let (k, mut v) = (scratch.limbs(len + 2)?, [0; 3]);
    k.fill(u64::MAX);
    schoolbook::divide(&mut v, k, divisor)?;
    increment(k);

    let spilled = fold(rest, &k[..len]);
    let (rest, tops) = rest.split_at_mut(len + 2);
    base_case::schoolbook(quotient, tops, &v);
    if spilled {
        add(&mut quotient[tops.len()..], &v);
    }
    tops.fill(0);
    schoolbook::divide(&mut v, rest, divisor)?;
    add(quotient, &v);
    Ok(())
}

/// Adds the multiple of k for each limb above the lowest `n + 2`, from the top down. Those limbs
/// then count the multiples. Returns whether that count carried out of them.
fn fold(rest: &mut [u64], k: &[u64]) -> bool {
    let (len, mut spilled) = (k.len(), false);
    let [mut next, mut top] = [rest[rest.len() - 2], rest[rest.len() - 1]];
    for place in paced((0..rest.len() - len - 2).rev(), len) {
        let (low, high) = rest[place..].split_at_mut(len);
        let above = add_multiple(low, k, top);
        high[2] = top;
        let (below, carry) = add_with_carry(high[0], above, false);
        let overflow;
        (top, overflow) = add_with_carry(next, 0, carry);
        next = below;
        if overflow {
            // `top` was all ones and is now zero, so one more multiple fits.
            spilled |= increment(&mut high[2..]);
            let (sum, carry) = add_with_carry(next, 0, add(low, k));
            (next, top) = (sum, carry.into());
        }
    }
    [rest[len], rest[len + 1]] = [next, top];
    spilled
}
