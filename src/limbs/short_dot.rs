//! Dot products of integers of a few limbs, in registers and with no branch on a sign.

use crate::limbs::arithmetic::mul_add;
use crate::simd::add_with_carry;

/// The most limbs in a factor.
pub const MAX_WIDTH: usize = 4;

/// A factor's sign and magnitude.
type Signed<'a> = (bool, &'a [u64]);

/// The sign and the magnitude of `Σ x·y`, where no factor has over `N` limbs.
///
/// The sum is kept in two's complement in `2N + 1` limbs, which hold 2^63 products.
#[inline]
pub fn short_dot<'a, const N: usize>(
    pairs: impl Iterator<Item = [Signed<'a>; 2]>,
) -> (bool, [u64; 2 * MAX_WIDTH + 1]) {
    let mut sum = [0; 2 * MAX_WIDTH + 1];
    pairs.for_each(
        #[inline(always)]
        |[(x_negative, x), (y_negative, y)]| {
            let (x, y) = (padded::<N>(x), padded::<N>(y));
            let mut product = [0; 2 * MAX_WIDTH + 1];
            for i in 0..N {
                let mut carry = 0;
                for j in 0..N {
                    (product[i + j], carry) = mul_add(x[i], y[j], product[i + j], carry);
                }
                product[i + N] = carry;
            }
            add_signed::<N>(&mut sum, x_negative != y_negative, product);
        },
    );
    let (negative, mut magnitude) = (sum[2 * N] >> 63 == 1, [0; 2 * MAX_WIDTH + 1]);
    add_signed::<N>(&mut magnitude, negative, sum);
    (negative, magnitude)
}

#[inline(always)]
fn padded<const N: usize>(limbs: &[u64]) -> [u64; N] {
    let mut all = [0; N];
    for (place, limb) in all.iter_mut().enumerate() {
        *limb = *limbs.get(place).unwrap_or(&0);
    }
    all
}

/// Adds or subtracts, in `2N + 1` limbs. To subtract is to add the complement and 1.
#[inline(always)]
fn add_signed<const N: usize>(
    sum: &mut [u64; 2 * MAX_WIDTH + 1],
    negative: bool,
    term: [u64; 2 * MAX_WIDTH + 1],
) {
    let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
    for place in 0..2 * N + 1 {
        (sum[place], carry) = add_with_carry(sum[place], term[place] ^ flip, carry);
    }
}
