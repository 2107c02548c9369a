//! Lehmer's step (1938) on double words: about a limb's worth of Euclid's quotients at once.

use crate::simd;
use crate::tuning::integer_algebra::MIN_DISPATCHED_LIMBS;

/// A matrix of determinant 1 whose rows each sum to under 2^63.
#[derive(Clone, Copy)]
pub struct WordMatrix([[u64; 2]; 2]);

impl WordMatrix {
    const IDENTITY: [[u64; 2]; 2] = [[1, 0], [0, 1]];

    /// The steps that keep both values at 2^65 or more, if there are any.
    ///
    /// Where these are only the top bits of two integers, the bits below change each result by under
    /// an entry, so by under 2^63: it stays over 2^64 in the same unit.
    pub fn reducing([a, b]: [u128; 2]) -> Option<Self> {
        let mut matrix = Self(Self::IDENTITY);
        matrix.extend([a, b]);
        let [[m00, m01], [m10, m11]] = matrix.0.map(|row| row.map(u128::from));
        matrix.extend([
            m11.wrapping_mul(a).wrapping_sub(m01.wrapping_mul(b)),
            m00.wrapping_mul(b).wrapping_sub(m10.wrapping_mul(a)),
        ]);
        (matrix.0 != Self::IDENTITY).then_some(matrix)
    }

    /// All the steps from two values in `[1, 2^63)` to their gcd twice, if there are any.
    pub fn finishing([mut a, mut b]: [u64; 2]) -> Option<Self> {
        let [[mut m00, mut m01], [mut m10, mut m11]] = Self::IDENTITY;
        // Remainders are from 1 up.
        while a != b {
            let times = (a - 1) / b;
            (a, m01, m11) = ((a - 1) % b + 1, m01 + times * m00, m11 + times * m10);
            let times = (b - 1) / a;
            (b, m00, m10) = ((b - 1) % a + 1, m00 + times * m01, m10 + times * m11);
        }
        (m01 | m10 != 0).then_some(Self([[m00, m01], [m10, m11]]))
    }

    /// Appends the steps that the top word of `[a, b]` shows.
    ///
    /// Words that stay at `floor` or more have a matrix with entries under 2^32. So the whole values
    /// stay over `(floor − 2^32)·2^shift`, which is 2^65.
    #[inline]
    fn extend(&mut self, [a, b]: [u128; 2]) {
        let shift = 64u32.saturating_sub((a | b).leading_zeros()).max(2);
        let floor = (1 << 32) + (1 << (65 - shift));
        let (mut x, mut y) = ((a >> shift) as u64, (b >> shift) as u64);
        if x.min(y) < floor {
            return;
        }
        let [[m00, m01], [m10, m11]] = &mut self.0;
        while x % y >= floor {
            *m01 += x / y * *m00;
            *m11 += x / y * *m10;
            x %= y;
            if y % x < floor {
                break;
            }
            *m00 += y / x * *m01;
            *m10 += y / x * *m11;
            y %= x;
        }
    }

    /// Turns the column `(a, b)` into `M⁻¹·(a, b)`, which is not negative.
    pub fn reduce(self, values: [&mut [u64]; 2]) {
        let [[m00, m01], [m10, m11]] = self.0;
        combine::<true>(values, [[m11, m01], [m00, m10]]);
    }

    /// Turns the row `(u, v)` into `(u, v)·M`. Both have a zero limb on top.
    pub fn multiply(self, values: [&mut [u64]; 2]) {
        let [[m00, m01], [m10, m11]] = self.0;
        combine::<false>(values, [[m00, m10], [m11, m01]]);
    }
}

/// Turns each value into its first factor times itself, plus or minus its second times the other.
///
/// To subtract is to add the complement and 1. The factors are under 2^63, so two limbs hold each sum.
#[inline]
fn combine<const SUBTRACTS: bool>([a, b]: [&mut [u64]; 2], factors: [[u64; 2]; 2]) {
    let step = |own: u64, other: u64, [first, second]: [u64; 2], carry: u64| {
        let other = if SUBTRACTS { !other } else { other };
        let sum = u128::from(own) * u128::from(first)
            + u128::from(other) * u128::from(second)
            + u128::from(carry);
        (sum as u64, (sum >> 64) as u64)
    };
    let is_short = a.len() < MIN_DISPATCHED_LIMBS;
    let mut carries = factors.map(|[_, second]| u64::from(SUBTRACTS) * second);
    let mut pass = {
        #[inline(always)]
        move || {
            for (x, y) in a.iter_mut().zip(&mut *b) {
                ((*x, carries[0]), (*y, carries[1])) = (
                    step(*x, *y, factors[0], carries[0]),
                    step(*y, *x, factors[1], carries[1]),
                );
            }
        }
    };
    if is_short {
        pass()
    } else {
        simd::vectorised(pass)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;

    /// The low bits are worst for one result where they are all ones in the other value.
    #[test]
    fn the_steps_hold_whatever_the_low_bits_are() {
        let golden = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c834u128;
        let multiples = (1..300).map(|index| golden.wrapping_mul(index));
        let powers =
            (64..128).flat_map(|bits| [(1 << bits) - 1, 1 << bits, golden >> (127 - bits)]);
        let values: Vec<u128> = multiples.chain(powers).chain([u128::MAX]).collect();
        let mut largest_sum = 0;
        for (&a, &b) in values
            .iter()
            .flat_map(|a| values.iter().step_by(7).map(move |b| (a, b)))
        {
            let Some(WordMatrix([[m00, m01], [m10, m11]])) = WordMatrix::reducing([a, b]) else {
                continue;
            };
            let least = |own, own_entry, other, other_entry| {
                BigInt::from(own) * own_entry - (BigInt::from(other) + 1u8) * other_entry
            };
            assert!(least(a, m11, b, m01).min(least(b, m00, a, m10)) > BigInt::from(1u128 << 64));
            largest_sum = largest_sum.max(m00 + m01).max(m10 + m11);
        }
        assert!((1 << 61..1 << 63).contains(&largest_sum));
    }
}
