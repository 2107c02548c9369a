//! The Karatsuba square root (Zimmermann, 1999). Here B is 2^64.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, compare, decrement, shift_down, shift_up, sub};
use crate::limbs::division::divide_into;
use crate::limbs::mul_into;

/// `⌊√a⌋`, where the top limb of `a` is not zero.
pub fn sqrt(a: &[u64]) -> Result<Vec<u64>> {
    // Scaling by a power of 4 makes the length even, and sets one of the top two bits.
    let (padding, half_shift) = (a.len() % 2, a[a.len() - 1].leading_zeros() / 2);
    let len = a.len() + padding;
    let mut limbs = Buffer::new(len + len / 2 + 2)?;
    let (rest, scratch) = limbs.split_at_mut(len);
    rest[0] = 0;
    rest[padding..].copy_from_slice(a);
    shift_up(rest, 2 * half_shift);

    let mut root = buffer::zeroed(len / 2)?;
    extract(&mut root, rest, scratch, false)?;
    shift_down(&mut root, 32 * padding as u32 + half_shift);
    Ok(root)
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
    if let [low, high] = *rest {
        let value = u128::from(high) << 64 | u128::from(low);
        root[0] = value.isqrt() as u64;
        let remainder = value - u128::from(root[0]).pow(2);
        rest.copy_from_slice(&[remainder as u64, (remainder >> 64) as u64]);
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
