//! Divide-and-conquer division (Burnikel and Ziegler, 1998). Here B is 2^64.
//!
//! Nothing is shifted above the base case: a guard limb stands in for normalising the divisor.

use super::{long_quotient, schoolbook};
use crate::error::Result;
use crate::limbs::arithmetic::{add, compare, decrement, sub, sub_multiple, trimmed};
use crate::limbs::multiply::mul_into;
use crate::limbs::scratch::Scratch;
use crate::tuning::limbs::{
    LONG_QUOTIENT, QUOTIENT_BY_ROWS, RECURSIVE_DIVISOR, RECURSIVE_QUOTIENT_ALONE,
    top_limbs_pay_from,
};

/// Writes the quotient, of `rest.len() + 1 − divisor.len()` limbs, and leaves the remainder in
/// `rest` if it is wanted. The top limb of `divisor` is not zero.
pub fn divide(
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
    wants_remainder: bool,
) -> Result<()> {
    let len = divisor.len();
    if len >= top_limbs_pay_from(quotient.len(), wants_remainder) {
        divide_by_top(quotient, rest, divisor, wants_remainder)
    } else if len
        < if wants_remainder {
            RECURSIVE_DIVISOR
        } else {
            RECURSIVE_QUOTIENT_ALONE
        }
    {
        match len > 2 && quotient.len() >= LONG_QUOTIENT {
            true => long_quotient::divide(quotient, rest, divisor),
            false => schoolbook::divide(quotient, rest, divisor),
        }
    } else {
        let half = quotient.len() / 2;
        divide(&mut quotient[half..], &mut rest[half..], divisor, true)?;
        // The halves share a limb, of which the low half's part is zero.
        let shared = quotient[half];
        let rest = &mut rest[..half + divisor.len()];
        divide(&mut quotient[..=half], rest, divisor, wants_remainder)?;
        quotient[half] = shared;
        Ok(())
    }
}

/// Finds a quotient of m limbs from the top `m + 1` limbs of the divisor.
///
/// That estimate is never too small. It is under `B^m`, and the top limbs are at least `B^m`, so its
/// product by the limbs that were left out is under the divisor: it is too large by 1 at most.
/// It is right if the top limbs leave at least as much as it is.
fn divide_by_top(
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
    wants_remainder: bool,
) -> Result<()> {
    let (low, top) = divisor.split_at(divisor.len() - quotient.len() - 1);
    divide(quotient, &mut rest[low.len()..], top, true)?;
    if !wants_remainder && compare(&rest[low.len()..], quotient).is_ge() {
        return Ok(());
    }
    let remainder = &mut rest[..divisor.len()];
    if sub_product(remainder, low, trimmed(quotient))? {
        add(remainder, divisor);
        decrement(quotient);
    }
    Ok(())
}

/// Subtracts `a·b` from `rest`, which is longer than both together. Returns the borrow.
fn sub_product(rest: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool> {
    if b.len() > QUOTIENT_BY_ROWS {
        let mut scratch = Scratch::new();
        let product = scratch.limbs(a.len() + b.len())?;
        mul_into(product, a, b)?;
        return Ok(sub(rest, product));
    }
    let mut borrow = false;
    for (row, &factor) in b.iter().enumerate() {
        let above = sub_multiple(&mut rest[row..], a, factor);
        borrow |= sub(&mut rest[row + a.len()..], &[above]);
    }
    Ok(borrow)
}
