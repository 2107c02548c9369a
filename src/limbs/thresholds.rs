//! Where division, decimal conversion and `num-bigint`'s own operators hand over. Sizes are in
//! limbs unless a name says otherwise.

/// The shorter operand from which a factor is transformed ahead of its products.
pub const KEPT_TRANSFORM: usize = 80;
/// From this ratio of lengths, a product in windows beats one transform of the whole.
pub const LOPSIDED: usize = 5;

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

/// The shorter operand from which a product repays copying out of `num-bigint` and back.
const OWN_PRODUCT: usize = 24;
/// The divisor and the quotient from which a division does.
const OWN_DIVISION: usize = 40;
/// The bits of a power from which it does.
pub const OWN_POWER_BITS: u64 = 64 * 64;
/// Up to this many bits, factors are multiplied one after another.
pub const PRODUCT_TREE_BITS: u64 = 32 * 64;

/// The groups of digits in the shorter operand from which decimal text is transformed.
pub const DECIMAL_TRANSFORM_GROUPS: usize = 80;

#[inline]
pub fn own_product_pays(a: usize, b: usize) -> bool {
    a.min(b) >= OWN_PRODUCT
}

#[inline]
pub fn own_division_pays(dividend: usize, divisor: usize) -> bool {
    divisor >= OWN_DIVISION && dividend >= divisor + OWN_DIVISION
}

/// The quotient limbs to find at a time.
///
/// In transformed limbs, c blocks cost `12·quotient/c` for the reciprocal and `2c·divisor` for the
/// remainders, and the rest does not depend on c.
pub fn block_len(quotient: usize, divisor: usize) -> usize {
    let cheapest = (6 * quotient as u64 / divisor as u64).isqrt() as usize;
    quotient.div_ceil(cheapest.max(quotient / divisor).max(1))
}
