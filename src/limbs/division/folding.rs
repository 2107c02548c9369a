//! A long dividend by a divisor of a few limbs, with the remainder left unreduced. Here B is 2^64.
//!
//! A step then waits for one product, where a true division waits for two. For one limb, this is
//! the last algorithm of Möller and Granlund, "Improved division by invariant integers" (2011).
//!
//! For a divisor d of N limbs with reciprocal v, let `B^(N + 1) = (B + v)·d + k`, so that `k ≤ d`.
//! The remainder has `N + 1` limbs. When the next limb comes in, its top limb h drops out, and gives
//! `h·(B + v)` to the quotient and `h·k` to the remainder. That is then under `B^(N + 1) + d·B`, so
//! taking `d·B` off makes it fit again.

use std::hint::select_unpredictable;
use std::mem::replace;

use crate::limbs::arithmetic::{increment, mul_add};
use crate::simd::{add_with_carry, sub_with_borrow};

/// Takes a multiple of d off the dividend, and returns the `N + 1` limbs that are left.
///
/// The dividend is all but the last of `limbs`, then `low`, then `high`. The multiple replaces
/// `limbs`, which are two or more. The whole quotient must fit them.
#[inline(never)]
pub fn fold<const N: usize>(
    limbs: &mut [u64],
    mut low: [u64; N],
    mut high: u64,
    d: [u64; N],
    v: u64,
) -> ([u64; N], u64) {
    // Modulo `B^N`, k is `−(B + v)·d`.
    let (mut k, mut carry, mut borrow) = ([0; N], 0, false);
    for i in 0..N {
        (k[i], carry) = mul_add(d[i], v, if i > 0 { d[i - 1] } else { 0 }, carry);
        (k[i], borrow) = sub_with_borrow(0, k[i], borrow);
    }
    // The two limbs of the quotient above the current place, which still get more.
    let mut pending = [0; 2];
    for place in (0..limbs.len() - 1).rev() {
        let (mut moved, mut carry) = (limbs[place], 0);
        for i in 0..N {
            let sum;
            (sum, carry) = mul_add(high, k[i], moved, carry);
            (moved, low[i]) = (low[i], sum);
        }
        let (next_high, overflow) = add_with_carry(moved, carry, false);
        let mut borrow = false;
        for i in 1..N {
            let less;
            (less, borrow) = sub_with_borrow(low[i], d[i - 1], borrow);
            low[i] = select_unpredictable(overflow, less, low[i]);
        }
        let less = sub_with_borrow(next_high, d[N - 1], borrow).0;
        let dropped = replace(&mut high, select_unpredictable(overflow, less, next_high));

        let (lowest, middle) = mul_add(dropped, v, 0, 0);
        let (middle, first) = add_with_carry(middle, dropped, overflow);
        let (middle, second) = add_with_carry(middle, pending[0], false);
        let (finished, carried) = add_with_carry(pending[1], first.into(), second);
        pending = [lowest, middle];
        if let Some(out) = limbs.get_mut(place + 2) {
            *out = finished;
        }
        if carried {
            carry_into(limbs, place + 3);
        }
    }
    limbs[..2].copy_from_slice(&pending);
    (low, high)
}

#[cold]
fn carry_into(quotient: &mut [u64], place: usize) {
    increment(&mut quotient[place..]);
}
