//! From three or more mixed-radix digits to limbs, by Horner's rule.

use super::garner::Digits;
use super::primes::MAX_PRIMES;

/// The limbs that hold a product of this many primes under 2^50.
pub const fn limbs_for(primes: usize) -> usize {
    (50 * primes).div_ceil(64)
}

/// Writes the size of each coefficient to `out`, and returns the limbs in each. A top digit past
/// `sign_limit` marks a negative one.
pub fn magnitudes(sign_limit: u64, digits: Digits<'_>, out: &mut [u64]) -> usize {
    // With a constant count, the loops unroll and the limbs stay in registers.
    macro_rules! for_counts {
        ($($count:literal)*) => {
            match digits.count() {
                $($count => horner::<$count>(sign_limit, digits, out),)*
                _ => horner::<MAX_PRIMES>(sign_limit, digits, out),
            }
        };
    }
    for_counts!(3 4 5 6 7 8 9 10 11 12 13 14 15);
    limbs_for(digits.count())
}

/// For a negative x, the digits of `−1 − x` are the complements `p − 1 − d`.
#[inline(never)]
fn horner<const COUNT: usize>(sign_limit: u64, digits: Digits<'_>, out: &mut [u64]) {
    let (mut radices, mut rows) = ([0; COUNT], [&[][..]; COUNT]);
    for place in 0..COUNT {
        (radices[place], rows[place]) = (digits.radix(place), digits.row(place));
    }
    for (index, out) in (0..digits.len()).zip(out.chunks_exact_mut(limbs_for(COUNT))) {
        let negative = rows[COUNT - 1][index] > sign_limit;
        let mut limbs = [0; MAX_PRIMES];
        for step in 0..COUNT {
            let place = COUNT - 1 - step;
            let (radix, digit) = (radices[place], rows[place][index]);
            let complement = radix - digit - u64::from(place > 0);
            let mut carry = std::hint::select_unpredictable(negative, complement, digit);
            for limb in &mut limbs[..limbs_for(step)] {
                let wide = u128::from(*limb) * u128::from(radix) + u128::from(carry);
                (*limb, carry) = (wide as u64, (wide >> 64) as u64);
            }
            limbs[limbs_for(step)] = carry;
        }
        out.copy_from_slice(&limbs[..limbs_for(COUNT)]);
    }
}
