//! The Karatsuba square root (Zimmermann, 1999). Here B is 2^64.

use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, compare, decrement, double_word, mul_add, sub};
use crate::limbs::division::divide_into;
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::limbs::shifts::{shift_down, shifted_up};
use crate::simd::divide_wide;

/// Writes `⌊√a⌋` in `⌈a.len() / 2⌉` limbs. The top limb of `a` is not zero.
pub fn sqrt(root: &mut [u64], a: &[u64]) -> Result<()> {
    // Scaling by a power of 4 makes the length even, and sets one of the top two bits.
    let half_shift = 32 * (a.len() as u32 % 2) + a[a.len() - 1].leading_zeros() / 2;
    let mut scratch = Scratch::new();
    let (rest, scratch) = scratch
        .limbs(3 * root.len() + 2)?
        .split_at_mut(2 * root.len());
    shifted_up(rest, a, u64::from(2 * half_shift));
    extract(root, rest, scratch, false)?;
    shift_down(root, half_shift);
    Ok(())
}

/// `⌊√a⌋`. Doubles only guess it: exact squares settle it.
#[inline]
pub fn double_word_sqrt(a: u128) -> u64 {
    const WORD: f64 = (1u128 << 64) as f64;
    let rough = ((a >> 64) as u64 as f64 * WORD + a as u64 as f64).sqrt();
    let (mut root, square) = (rough as u64, |root: u64| u128::from(root).pow(2));
    if a >> 96 != 0 {
        // Newton's step, from an error of under 2^13.
        let excess = (a.wrapping_sub(square(root)) >> 32) as i64 as f64;
        let step = (excess * (f64::from(1u32 << 31) / rough) + f64::from(1 << 14)) as i64;
        root = root.saturating_add_signed(step - (1 << 14));
    }
    while square(root) > a {
        root -= 1;
    }
    while a - square(root) > 2 * u128::from(root) {
        root += 1;
    }
    root
}

/// Writes the root of `rest`, which is twice as long and has one of its top two bits set.
/// If the remainder is wanted, it replaces `rest`. The scratch has two limbs more than the root.
///
/// With s the root of the top half, the low limbs of the root are q or q − 1, where q is the
/// quotient of the top three quarters of what remains by 2s.
fn extract(
    root: &mut [u64],
    rest: &mut [u64],
    scratch: &mut [u64],
    wants_remainder: bool,
) -> Result<()> {
    if let [only] = root {
        *only = double_word_sqrt(double_word(rest));
        let remainder = double_word(rest) - u128::from(*only).pow(2);
        rest.copy_from_slice(&[remainder as u64, (remainder >> 64) as u64]);
        return Ok(());
    }
    if let [low, high] = root {
        (*low, *high) = extract_two(rest);
        return Ok(());
    }
    let (len, low_len) = (root.len(), root.len() / 2);
    let (q, s) = root.split_at_mut(low_len);
    extract(s, &mut rest[2 * low_len..], scratch, true)?;

    // That remainder is at most 2s, so q is at most `B^low_len`.
    let middle = &mut rest[low_len..=low_len + len];
    let quotient = &mut scratch[..low_len + 2];
    divide_into(quotient, middle, s)?;
    if quotient[0] % 2 == 1 {
        add(middle, s);
    }
    shift_down(quotient, 1);
    if quotient[low_len] != 0 {
        decrement(quotient);
        add(middle, s);
        add(middle, s);
    }
    assign(q, quotient);

    // The new remainder is `rest − q²`, and the top limb of q nearly always tells its sign.
    let rest = &mut rest[..=len];
    if !wants_remainder {
        let top = u128::from(q[low_len - 1]);
        let leading = &rest[2 * low_len - 2..];
        let against = |bound: u128| compare(leading, &[bound as u64, (bound >> 64) as u64]);
        if against(top * (top + 2)).is_gt() {
            return Ok(());
        } else if against(top * top).is_lt() {
            decrement(root);
            return Ok(());
        }
    }
    let square = &mut scratch[..2 * low_len];
    mul_into(square, q, q)?;
    if sub(rest, square) {
        add(rest, root);
        decrement(root);
        add(rest, root);
    }
    Ok(())
}

/// As [`extract`], in registers, for the low and the high limb of a root of two.
#[inline]
fn extract_two(rest: &mut [u64]) -> (u64, u64) {
    let s = double_word_sqrt(double_word(&rest[2..]));
    let left = double_word(&rest[2..]) - u128::from(s).pow(2);
    let half = (left << 63 | u128::from(rest[1] >> 1)).min((u128::from(s) << 64) - 1);
    let q = divide_wide((half >> 64) as u64, half as u64, s).0;
    // That leaves under `2s + B` of the top three limbs, so what wraps around cancels.
    let middle =
        (left << 64 | u128::from(rest[1])).wrapping_sub((u128::from(q) * u128::from(s)) << 1);
    let (square_low, square_high) = mul_add(q, q, 0, 0);
    let (mut lowest, borrow) = rest[0].overflowing_sub(square_low);
    let mut upper = middle as i128 - i128::from(square_high) - i128::from(borrow);
    let mut root = u128::from(s) << 64 | u128::from(q);
    if upper < 0 {
        root -= 1;
        let carry;
        (lowest, carry) = lowest.overflowing_add((root << 1 | 1) as u64);
        upper += (root >> 63) as i128 + i128::from(carry);
    }
    rest.copy_from_slice(&[lowest, upper as u64, (upper >> 64) as u64, 0]);
    (root as u64, (root >> 64) as u64)
}
