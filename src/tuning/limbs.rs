//! Where division, decimal conversion and `num-bigint`'s own operators hand over. Sizes are in
//! limbs unless a name says otherwise.

use crate::simd::Backend;

/// The shorter operand from which a factor is transformed ahead of its products.
const KEPT_TRANSFORM: usize = 80;
/// From this ratio of lengths, a product in windows beats a kept transform of the whole.
const KEPT_TRANSFORM_RATIO: usize = 5;

/// Without vectors our products gain less, so each of them takes over at this many times the length.
const PORTABLE_DELAY: usize = 4;

/// The precision from which a reciprocal is found by Newton's method. At least 3.
pub const NEWTON: usize = 24;

/// The digits in a leaf of the decimal trees.
///
/// As a multiple of 64, it makes the factor `2^digits` of each power of ten whole limbs. With 11
/// times that, the products of every level fill 97% of a power of two.
pub const LEAF_DIGITS: usize = 11 * 64;
/// Up to this many digits are read by Horner's rule alone.
pub const READ_TREE_DIGITS: usize = 3 * LEAF_DIGITS;
/// Up to this many digits are printed by short divisions alone. At least a leaf.
pub const PRINT_TREE_DIGITS: usize = 900;
/// The most pieces that the top of a tree is cut into. More would cost more than the next power.
pub const TOP_PIECES: usize = 3;
/// The levels whose powers and reciprocals are kept for the process. They take under 4 MiB.
pub const KEPT_LEVELS: usize = 13;

/// The shorter operand, and the product of both lengths, from which a product repays copying out
/// of `num-bigint` and back.
pub const OWN_PRODUCT: usize = 12;
const OWN_PRODUCT_AREA: usize = 24 * 24;
/// The shorter operand from which it does even if one has at most [`FEW_LIMBS`] that are not zero.
pub const SPARSE_PRODUCT: usize = 600;
pub const FEW_LIMBS: usize = 8;
/// The divisor, the quotient and the product of their lengths from which a division does.
const OWN_DIVISOR: usize = 32;
const OWN_QUOTIENT: usize = 12;
const OWN_DIVISION_AREA: usize = 64 * 64;
/// No shorter dividend does.
pub const OWN_DIVIDEND: usize = 128;
/// Past this divisor `num-bigint` recurses on operands padded to one length. That loses on every
/// back end where the divisor and the quotient differ in length by this ratio.
const PADDED_DIVISOR: usize = 64;
const PADDED_RATIO: usize = 8;
/// The bits of a power from which it repays the copies.
pub const OWN_POWER_BITS: u64 = 64 * 64;
/// Up to this many limbs in all, factors are multiplied one after another.
pub const PRODUCT_TREE_LIMBS: usize = 100;

/// The groups of digits in the shorter operand from which decimal text is transformed.
pub const DECIMAL_TRANSFORM_GROUPS: usize = 80;

/// Whether `pays` holds for two lengths on this back end. Short ones do not ask which that is.
#[inline(always)]
fn on_this_backend(a: usize, b: usize, pays: impl Fn(usize, usize) -> bool) -> bool {
    pays(a, b)
        && (!matches!(Backend::current(), Backend::Portable(_))
            || pays(a / PORTABLE_DELAY, b / PORTABLE_DELAY))
}

pub fn kept_transform_pays(a: usize, b: usize) -> bool {
    on_this_backend(a, b, |a, b| a.min(b) >= KEPT_TRANSFORM)
        && a.max(b) / KEPT_TRANSFORM_RATIO < a.min(b)
}

#[inline]
pub fn own_product_pays(a: usize, b: usize) -> bool {
    on_this_backend(a, b, |a, b| {
        a >= OWN_PRODUCT && b >= OWN_PRODUCT && a.saturating_mul(b) >= OWN_PRODUCT_AREA
    })
}

#[inline]
pub fn own_division_pays(dividend: usize, divisor: usize) -> bool {
    let Some(quotient) = dividend.checked_sub(divisor) else {
        return false;
    };
    let is_padded = dividend > OWN_DIVIDEND && divisor > PADDED_DIVISOR;
    (is_padded && divisor.max(quotient) / PADDED_RATIO >= divisor.min(quotient))
        || on_this_backend(divisor, quotient, |divisor, quotient| {
            divisor >= OWN_DIVISOR
                && quotient >= OWN_QUOTIENT
                && divisor.saturating_mul(quotient) >= OWN_DIVISION_AREA
        })
}

/// The quotient limbs to find at a time.
///
/// In transformed limbs, c blocks cost `12·quotient/c` for the reciprocal and `2c·divisor` for the
/// remainders, and the rest does not depend on c. One block more is worth it where the reciprocal's
/// last step, which is a few limbs longer than a block, then wraps at a lower power of two.
pub fn block_len(quotient: usize, divisor: usize) -> usize {
    let cheapest = (6 * quotient as u64 / divisor as u64).isqrt() as usize;
    let count = cheapest.max(quotient / divisor).max(1);
    let wrapped = |count: usize| (quotient.div_ceil(count) + 4).next_power_of_two();
    let one_more = count > 1 && wrapped(count + 1) < wrapped(count);
    quotient.div_ceil(count + usize::from(one_more))
}
