//! Products, powers and quotients. Copies out of `num-bigint` and back must repay their cost.

use super::integer::{Integer, build, build_shifted, copy_limbs, try_clone, word};
use crate::error::{Error, Result, abort};
use crate::int::Int;
use crate::limbs::arithmetic::trimmed;
use crate::limbs::division::divide_into;
use crate::limbs::power::power;
use crate::limbs::scratch::Scratch;
use crate::limbs::word_product::multiply_words;
use crate::limbs::{mul_into, mul_nonzero};
use crate::parallel::paced;
use crate::tuning::limbs::{
    PRODUCT_TREE_LIMBS, TREE_WORK_PER_LIMB, division_repays_copies, most_sparse_limbs,
    product_repays_copies,
};
use crate::{buffer, parallel};

/// `a·b`, in O(n·log n). Aborts if memory runs out.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let product = bigint::mul(&BigInt::from(-4321), &BigInt::from(8765));
/// assert_eq!(product, BigInt::from(-37_873_565));
/// ```
#[inline]
pub fn mul<T: Integer>(a: &T, b: &T) -> T {
    // A product of single limbs takes nanoseconds, so only this much is decided inline.
    if a.as_int().is_none() && product_repays_copies(a.limbs().len(), b.limbs().len()) {
        mul_or_abort(a, b)
    } else {
        a.plain_mul(b)
    }
}

#[inline(never)]
fn mul_or_abort<T: Integer>(a: &T, b: &T) -> T {
    long_mul(a, b).unwrap_or_else(|error| abort(error))
}

/// As [`mul`], with an error where memory runs out.
#[inline]
pub fn try_mul<T: Integer>(a: &T, b: &T) -> Result<T> {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
        T::from_int(a.try_mul(b)?)
    } else if product_repays_copies(a.limbs().len(), b.limbs().len()) {
        // Its callers keep many products.
        buffer::check_headroom(a.heap_bytes() + b.heap_bytes())?;
        long_mul(a, b)
    } else {
        checked_plain_mul(a, b)
    }
}

#[inline]
fn checked_plain_mul<T: Integer>(a: &T, b: &T) -> Result<T> {
    // A product by one limb copies the other operand, and may then double its capacity.
    buffer::check_headroom(2 * (a.heap_bytes() + b.heap_bytes()))?;
    Ok(a.plain_mul(b))
}

#[inline]
fn long_mul<T: Integer>(a: &T, b: &T) -> Result<T> {
    if (may_be_sparse(a) || may_be_sparse(b)) && skipping_zeros_wins(a, b) {
        return checked_plain_mul(a, b);
    }
    let mut scratch = Scratch::new();
    let (a_len, b_len) = (a.limbs().len(), b.limbs().len());
    let limbs = scratch.limbs(2 * (a_len + b_len))?;
    let (product, operands) = limbs.split_at_mut(a_len + b_len);
    let (first, second) = operands.split_at_mut(a_len);
    copy_limbs(first, a);
    let second = if std::ptr::eq(a, b) {
        &*first
    } else {
        copy_limbs(second, b);
        &*second
    };
    mul_nonzero(product, first, second)?;
    build(a.is_negative() != b.is_negative(), product)
}

/// A look at two limbs, which spares most operands a count.
#[inline]
fn may_be_sparse<T: Integer>(x: &T) -> bool {
    x.limbs().next() == Some(0) || x.limbs().nth(x.limbs().len() / 2) == Some(0)
}

/// Whether `num-bigint`, which skips zero limbs, is the faster.
#[cold]
fn skipping_zeros_wins<T: Integer>(a: &T, b: &T) -> bool {
    let [a_len, b_len] =
        [a, b].map(|x| x.limbs().len() - x.limbs().take_while(|&limb| limb == 0).count());
    let most = most_sparse_limbs(a_len.min(b_len));
    let is_sparse = |x: &T| x.limbs().filter(|&limb| limb != 0).nth(most).is_none();
    !product_repays_copies(a_len, b_len) || is_sparse(a) || is_sparse(b)
}

/// `a²`, in about two thirds of the time of a product. Aborts if memory runs out.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::square(&BigInt::from(-111)), BigInt::from(12_321));
/// ```
#[inline]
pub fn square<T: Integer>(a: &T) -> T {
    mul(a, a)
}

/// The product of all `factors`, or 1 if there are none. Aborts if memory runs out.
///
/// The cost is O(n·log² n): factors are multiplied in a tree that is balanced by their sizes.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigUint};
///
/// let factors: Vec<BigUint> = (1..=1000u32).map(BigUint::from).collect();
/// assert_eq!(bigint::to_decimal(&bigint::product(&factors)).len(), 2568);
/// ```
#[inline]
pub fn product<T: Integer>(factors: &[T]) -> T {
    match factors {
        [a, b] => mul(a, b),
        _ => try_product(factors).unwrap_or_else(|error| abort(error)),
    }
}

/// As [`product`], with an error where memory runs out.
#[inline]
pub fn try_product<T: Integer>(factors: &[T]) -> Result<T> {
    let mut len = 0;
    for factor in factors {
        match factor
            .as_int()
            .map_or_else(|| factor.limbs().len(), Int::len)
        {
            0 => return Ok(factor.clone()),
            more => len += more,
        }
    }
    product_tree(factors, len)
}

/// `len` is the sum of the factors' limbs, of which each has some.
fn product_tree<T: Integer>(factors: &[T], len: usize) -> Result<T> {
    match factors {
        [only] => return try_clone(only),
        [a, b] => return try_mul(a, b),
        [] => return Ok(T::from_magnitude(false, &[1])),
        _ if len == factors.len() => return product_of_words(factors),
        _ if len <= PRODUCT_TREE_LIMBS => return product_in_turn(factors, len),
        _ => {}
    }
    let bytes = len.saturating_mul(TREE_WORK_PER_LIMB);
    let [left, right] = parallel::halves(factors, len, |x| x.limbs().len(), bytes, &product_tree)?;
    try_mul(&left, &right)
}

/// The product of factors of one limb each.
fn product_of_words<T: Integer>(factors: &[T]) -> Result<T> {
    let mut scratch = Scratch::new();
    let words = scratch.limbs(factors.len())?;
    let mut negative = false;
    for (place, factor) in paced(words.iter_mut().zip(factors), 4) {
        *place = word(factor).unwrap_or(0);
        negative ^= factor.is_negative();
    }
    build(negative, multiply_words(words)?)
}

/// The product of factors with `len` limbs in all, one after another.
fn product_in_turn<T: Integer>(factors: &[T], len: usize) -> Result<T> {
    let mut scratch = Scratch::new();
    let (copy, products) = scratch.limbs(3 * len)?.split_at_mut(len);
    let (mut product, mut next) = products.split_at_mut(len);
    copy_limbs(product, &factors[0]);
    let (mut len, mut negative) = (factors[0].limbs().len(), factors[0].is_negative());
    for factor in &factors[1..] {
        let copy = &mut copy[..factor.limbs().len()];
        copy_limbs(copy, factor);
        let out = &mut next[..len + copy.len()];
        mul_into(out, &product[..len], copy)?;
        (len, negative) = (trimmed(out).len(), negative != factor.is_negative());
        std::mem::swap(&mut product, &mut next);
    }
    Ok(T::from_magnitude(negative, &product[..len]))
}

/// `base^exponent`, in O(n·log n). 0^0 is 1.
///
/// # Errors
/// [`Error::TooLarge`] for a power past 2^34 limbs (2^26 on 32-bit targets), or
/// [`Error::OutOfMemory`]. Both are checked before any work.
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// assert_eq!(bigint::pow(&BigInt::from(-3), 5)?, BigInt::from(-243));
/// assert_eq!(bigint::pow(&BigInt::from(-1), u64::MAX)?, BigInt::from(-1));
/// assert!(bigint::pow(&BigInt::from(2), u64::MAX).is_err());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[inline]
pub fn pow<T: Integer>(base: &T, exponent: u64) -> Result<T> {
    let bits = base.bit_len();
    match exponent {
        1 => try_clone(base),
        2 if base.limbs().len() <= PRODUCT_TREE_LIMBS => try_mul(base, base),
        _ if bits <= 1 || bits.saturating_mul(exponent) <= 128 => {
            T::from_int(base.to_int()?.try_pow(exponent)?)
        }
        _ => {
            let (int, mut scratch) = (base.to_int()?, Scratch::new());
            let (odd, twos) = power(&mut scratch, int.limbs(), exponent)?;
            build_shifted(int.is_minus() && exponent % 2 == 1, odd, twos)
        }
    }
}

/// `(a / b, a % b)`: the quotient rounds towards zero, and the remainder has the sign of `a`.
///
/// The cost is O(n·log m), where m is the shorter of the divisor and the quotient.
///
/// # Errors
/// [`Error::DivisionByZero`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::{bigint, num_bigint::BigInt};
///
/// let (quotient, remainder) = bigint::div_rem(&BigInt::from(-17), &BigInt::from(5))?;
/// assert_eq!((quotient, remainder), (BigInt::from(-3), BigInt::from(-2)));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[inline]
pub fn div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T)> {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
        let [quotient, rest] = a.try_div_rem(b)?;
        return Ok((T::from_int(quotient)?, T::from_int(rest)?));
    }
    match b.limbs().len() {
        0 => Err(Error::DivisionByZero),
        len if division_repays_copies(a.limbs().len(), len)
            && b.bit_len() > 1
            && !a.is_smaller(b) =>
        {
            long_div_rem(a, b)
        }
        _ => {
            buffer::check_headroom(a.heap_bytes())?;
            Ok(a.plain_div_rem(b))
        }
    }
}

/// `a` has at least the limbs of `b`.
#[inline(never)]
fn long_div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T)> {
    let a_len = buffer::checked_len(a.limbs().len() as u128)?;
    let b_len = b.limbs().len();
    let mut scratch = Scratch::new();
    let (rest, others) = scratch.limbs(2 * a_len + 1)?.split_at_mut(a_len);
    let (divisor, quotient) = others.split_at_mut(b_len);
    copy_limbs(rest, a);
    copy_limbs(divisor, b);
    divide_into(quotient, rest, divisor)?;
    let quotient = build(a.is_negative() != b.is_negative(), quotient)?;
    Ok((quotient, build(a.is_negative(), &rest[..b_len])?))
}
