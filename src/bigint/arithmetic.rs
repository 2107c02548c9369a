//! Products, powers and quotients of `num-bigint` values.

use super::integer::{Integer, abort, build, copy_top};
use crate::error::{Error, Result};
use crate::limbs::division::divide_into;
use crate::limbs::mul_into;
use crate::limbs::power::with_power;
use crate::limbs::scratch::with_scratch;
use crate::limbs::word_product::multiply_words;
use crate::tuning::limbs::{
    MIN_POWER_BITS, MIN_WORD_FACTORS, PRODUCT_TREE_LIMBS, TREE_WORK_PER_LIMB,
    division_repays_copies, most_sparse_limbs, product_repays_copies,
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
    if product_repays_copies(a.limbs().len(), b.limbs().len()) {
        mul_or_abort(a, b)
    } else {
        a.plain_mul(b)
    }
}

#[inline(never)]
fn mul_or_abort<T: Integer>(a: &T, b: &T) -> T {
    let [a_zeros, b_zeros] = [a, b].map(|x| x.limbs().take_while(|&limb| limb == 0).count());
    let (a_len, b_len) = (a.limbs().len() - a_zeros, b.limbs().len() - b_zeros);
    let most = most_sparse_limbs(a_len.min(b_len));
    let is_sparse = |x: &T| x.limbs().filter(|&limb| limb != 0).nth(most).is_none();
    if !product_repays_copies(a_len, b_len) || is_sparse(a) || is_sparse(b) {
        return a.plain_mul(b);
    }
    mul_top_limbs(a, a_len, b, b_len).unwrap_or_else(|error| abort(error))
}

/// `a·b`, where all limbs but the top `a_len` and `b_len` are zero.
#[inline]
fn mul_top_limbs<T: Integer>(a: &T, a_len: usize, b: &T, b_len: usize) -> Result<T> {
    let len = buffer::checked_len(a.limbs().len() as u128 + b.limbs().len() as u128)?;
    let is_square = a_len == b_len && (std::ptr::eq(a, b) || a == b);
    with_scratch(len + a_len + if is_square { 0 } else { b_len }, |scratch| {
        let (product, operands) = scratch.split_at_mut(len);
        let (first, second) = operands.split_at_mut(a_len);
        copy_top(first, a);
        let second = if is_square {
            &*first
        } else {
            copy_top(second, b);
            &*second
        };
        let (zeros, out) = product.split_at_mut(len - a_len - b_len);
        if !zeros.is_empty() {
            zeros.fill(0);
        }
        mul_into(out, first, second)?;
        build(a.is_negative() != b.is_negative(), product)
    })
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
    let mut len = 0;
    for factor in factors {
        match factor.limbs().len() {
            0 => return factor.clone(),
            more => len += more,
        }
    }
    product_tree(factors, len)
}

/// `len` is the sum of the factors' limbs, of which each has some.
fn product_tree<T: Integer>(factors: &[T], len: usize) -> T {
    match factors {
        [only] => return only.clone(),
        [a, b] => return mul(a, b),
        _ if len == factors.len() && len >= MIN_WORD_FACTORS => {
            return product_of_words(factors).unwrap_or_else(|error| abort(error));
        }
        _ if len <= PRODUCT_TREE_LIMBS => return T::plain_product(factors),
        _ => {}
    }
    // A factor goes to the side that its middle is on.
    let len_of = |index: usize| factors[index].limbs().len();
    let (mut count, mut left_len) = (1, len_of(0));
    while 2 * left_len + len_of(count) < len {
        left_len += len_of(count);
        count += 1;
    }
    let (left, right) = parallel::join(
        len.saturating_mul(TREE_WORK_PER_LIMB),
        || product_tree(&factors[..count], left_len),
        || product_tree(&factors[count..], len - left_len),
    );
    mul(&left, &right)
}

/// The product of factors of one limb each.
fn product_of_words<T: Integer>(factors: &[T]) -> Result<T> {
    with_scratch(factors.len(), |words| {
        let mut negative = false;
        for (word, factor) in words.iter_mut().zip(factors) {
            *word = factor.limbs().next().unwrap_or(0);
            negative ^= factor.is_negative();
        }
        build(negative, multiply_words(words)?)
    })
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
    let least_bits = base.bit_len().saturating_sub(1).saturating_mul(exponent);
    if least_bits < MIN_POWER_BITS {
        Ok(base.plain_pow(exponent))
    } else {
        long_pow(base, exponent)
    }
}

#[inline(never)]
fn long_pow<T: Integer>(base: &T, exponent: u64) -> Result<T> {
    let len = base.limbs().len();
    match exponent {
        1 => buffer::check_available(8 * len as u128).map(|()| base.clone()),
        2 if len <= PRODUCT_TREE_LIMBS => Ok(square(base)),
        _ => with_scratch(len, |limbs| {
            copy_top(limbs, base);
            with_power(limbs, exponent, |odd, twos| {
                let power: T = build(base.is_negative() && exponent % 2 == 1, odd)?;
                Ok(power.plain_shl(twos))
            })
        }),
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
    match b.limbs().len() {
        0 => Err(Error::DivisionByZero),
        len if division_repays_copies(a.limbs().len(), len) => long_div_rem(a, b),
        _ => {
            buffer::check_available(8 * a.limbs().len() as u128)?;
            Ok(a.plain_div_rem(b))
        }
    }
}

/// `a` has at least the limbs of `b`.
#[inline(never)]
fn long_div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T)> {
    let a_len = buffer::checked_len(a.limbs().len() as u128)?;
    let b_len = b.limbs().len();
    with_scratch(2 * a_len + 1, |scratch| {
        let (rest, others) = scratch.split_at_mut(a_len);
        let (divisor, quotient) = others.split_at_mut(b_len);
        copy_top(rest, a);
        copy_top(divisor, b);
        divide_into(quotient, rest, divisor)?;
        Ok((
            build(a.is_negative() != b.is_negative(), quotient)?,
            build(a.is_negative(), &rest[..b_len])?,
        ))
    })
}
