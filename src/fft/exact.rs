//! Exact products of integers on the floating transform alone.
//!
//! Each coefficient is split into signed digits, narrow enough for the error bound to be under ½.
//! It gets a slot with room for the digits of a product, so one convolution serves for them all.

use num_bigint::{BigInt, Sign};

use super::bound::relative_error;
use super::real::multiply;
use super::strategy::Strategy;
use crate::buffer::{check_headroom, checked_len, reserved, zeroed};
use crate::error::{Error, Result};
use crate::float_mode::in_default;

/// A digit is an exact `f64` with room to spare.
const MAX_DIGIT_BITS: u32 = 48;

/// The exact convolution of integers, by the floating transform and never by the NTT.
///
/// It splits the coefficients until the proven error is under ½, so it is right for every input.
/// That makes it an independent witness for [`convolve`](crate::convolve), which is faster.
/// With `d` digits a coefficient it costs one floating convolution, `2d − 1` times as long.
///
/// # Errors
/// [`Error::Overflow`] exactly when a true coefficient does not fit `i64`;
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// let x = (1 << 27) + 1; // Its square is no `f64`.
/// assert_eq!(exact_ntt::fft::convolve_exact(&[x, 1], &[x])?, [x * x, x]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn convolve_exact(a: &[i64], b: &[i64]) -> Result<Vec<i64>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    in_default(|| product(a, b))
}

/// As [`convolve_exact`], for coefficients of any size. Neither operand is empty.
pub fn exact_product(a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    in_default(|| product(a, b))
}

fn product<T: Splittable>(a: &[T], b: &[T]) -> Result<Vec<T>> {
    let splitting = Splitting::choose([a, b].map(|operand| Extent {
        len: operand.len(),
        bits: operand.iter().map(T::bits).max().unwrap_or(0),
    }))?;
    let mut product = reserved(a.len() + b.len() - 1)?;
    let (a, b) = (splitting.split(a, 0)?, splitting.split(b, 1)?);
    let sums = multiply(&a, &b, Strategy::by_transform)?;
    for (index, slot) in sums.chunks(splitting.slot()).enumerate() {
        let digits = slot.iter().map(|&sum| nearest(sum));
        let type_name = "i64";
        let coefficient = T::recombine(digits, splitting.digit_bits)?;
        product.push(coefficient.ok_or(Error::Overflow { index, type_name })?);
    }
    Ok(product)
}

/// The integer within ½ of `sum`, for `|sum| < 2^51`: adding 1.5·2^52 rounds to a whole number.
fn nearest(sum: f64) -> i64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (sum + SHIFT).to_bits() as i64 - SHIFT.to_bits() as i64
}

/// An operand's length, and the bits of its largest magnitude.
#[derive(Clone, Copy)]
struct Extent {
    len: usize,
    bits: u64,
}

/// How the operands are split.
struct Splitting {
    digit_bits: u32,
    /// The digits in a coefficient of each operand.
    digits: [usize; 2],
}

impl Splitting {
    /// The widest digits that are safe for all operands of these extents.
    fn choose(extents: [Extent; 2]) -> Result<Self> {
        let unsplit = extents[0].bits.max(extents[1].bits) + 1;
        let mut digit_bits = unsplit.min(MAX_DIGIT_BITS.into()) as u32;
        // Digits of one bit are safe at every allowed length, so this ends.
        loop {
            // The top digit keeps one bit clear, so that it lends nothing.
            let count =
                |extent: Extent| checked_len((extent.bits / u64::from(digit_bits) + 1).into());
            let digits = [count(extents[0])?, count(extents[1])?];
            let splitting = Self { digit_bits, digits };
            if splitting.error_bound(extents)? < 0.5 {
                return Ok(splitting);
            }
            digit_bits -= 1;
        }
    }

    fn error_bound(&self, extents: [Extent; 2]) -> Result<f64> {
        checked_len((extents[0].len as u128 + extents[1].len as u128 - 1) * self.slot() as u128)?;
        let [a_norm, b_norm] = [0, 1].map(|side| {
            let largest = 1u64 << extents[side].bits.min((self.digit_bits - 1).into());
            largest as f64 * ((extents[side].len * self.digits[side]) as f64).sqrt()
        });
        let [a, b] = [0, 1].map(|side| self.split_len(extents[side].len, side));
        let (long, short) = (a.max(b), a.min(b));
        Ok(relative_error(Strategy::by_transform(long, short), long, short) * a_norm * b_norm)
    }

    /// The digits in a coefficient of the product.
    fn slot(&self) -> usize {
        self.digits[0] + self.digits[1] - 1
    }

    fn split_len(&self, len: usize, side: usize) -> usize {
        (len - 1) * self.slot() + self.digits[side]
    }

    /// Digits of magnitude at most `2^(digit_bits − 1)`: one whose top bit is set lends it upwards.
    fn split<T: Splittable>(&self, operand: &[T], side: usize) -> Result<Vec<f64>> {
        let bits = self.digit_bits;
        let mut digits = zeroed(self.split_len(operand.len(), side))?;
        for (slot, coefficient) in digits.chunks_mut(self.slot()).zip(operand) {
            let (sign, mut words) = coefficient.sign_and_magnitude();
            let (mut pending, mut pending_bits, mut carry) = (0u128, 0, 0);
            for digit in &mut slot[..self.digits[side]] {
                if pending_bits < bits {
                    pending |= u128::from(words.next().unwrap_or(0)) << pending_bits;
                    pending_bits += 64;
                }
                let field = pending as i64 & ((1 << bits) - 1);
                (pending, pending_bits) = (pending >> bits, pending_bits - bits);
                let lent = field >> (bits - 1);
                *digit = (sign * (field + carry - (lent << bits))) as f64;
                carry = lent;
            }
        }
        Ok(digits)
    }
}

/// An integer that can be taken apart into digits and put together again.
trait Splittable: Sized {
    /// The bits in the magnitude.
    fn bits(&self) -> u64;
    /// ±1, and the words of the magnitude from the lowest up.
    fn sign_and_magnitude(&self) -> (i64, impl Iterator<Item = u64>);
    /// `Σ digits[k]·2^(k·bits)` if it fits, for digits under 2^51 in magnitude.
    fn recombine(
        digits: impl DoubleEndedIterator<Item = i64> + ExactSizeIterator,
        bits: u32,
    ) -> Result<Option<Self>>;
}

impl Splittable for i64 {
    fn bits(&self) -> u64 {
        (64 - self.unsigned_abs().leading_zeros()).into()
    }

    fn sign_and_magnitude(&self) -> (i64, impl Iterator<Item = u64>) {
        (self.signum(), [self.unsigned_abs()].into_iter())
    }

    fn recombine(
        digits: impl DoubleEndedIterator<Item = i64> + ExactSizeIterator,
        bits: u32,
    ) -> Result<Option<Self>> {
        // Once the sum has left `i64`, doubling it gains more than any digit takes back.
        Ok(digits.rev().try_fold(0, |sum, digit| {
            Self::try_from((i128::from(sum) << bits) + i128::from(digit)).ok()
        }))
    }
}

impl Splittable for BigInt {
    fn bits(&self) -> u64 {
        self.magnitude().bits()
    }

    fn sign_and_magnitude(&self) -> (i64, impl Iterator<Item = u64>) {
        let sign = if self.sign() == Sign::Minus { -1 } else { 1 };
        (sign, self.iter_u64_digits())
    }

    fn recombine(
        digits: impl DoubleEndedIterator<Item = i64> + ExactSizeIterator,
        bits: u32,
    ) -> Result<Option<Self>> {
        let mut bytes = reserved(digits.len().div_ceil(8) * bits as usize + size_of::<i128>())?;
        let (mut pending, mut pending_bits) = (0i128, 0);
        for digit in digits {
            pending += i128::from(digit) << pending_bits;
            pending_bits += bits;
            if pending_bits >= 64 {
                bytes.extend((pending as u64).to_le_bytes());
                (pending, pending_bits) = (pending >> 64, pending_bits - 64);
            }
        }
        bytes.extend(pending.to_le_bytes());
        // A negative value's bytes are copied on the way.
        check_headroom(2 * bytes.len() as u128)?;
        Ok(Some(Self::from_signed_bytes_le(&bytes)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::MAX_TERMS;

    #[test]
    fn every_shape_gets_safe_digits_or_an_error() {
        let choose = |len, bits| Splitting::choose([Extent { len, bits }; 2]);
        assert!(choose(MAX_TERMS / 2, 1).is_ok());
        assert!(choose(1, MAX_TERMS as u64).is_ok());
        for (len, bits) in [(usize::MAX, 1), (1, u64::MAX - 1), (MAX_TERMS / 2, 64)] {
            assert!(matches!(choose(len, bits), Err(Error::TooLarge { .. })));
        }
        let (digit_bits, digits) = (1, [1, 1]);
        let longest = [Extent {
            len: MAX_TERMS / 2,
            bits: 0,
        }; 2];
        assert!(
            Splitting { digit_bits, digits }
                .error_bound(longest)
                .unwrap()
                < 0.01
        );
    }

    #[test]
    fn the_largest_digits_still_round_correctly() {
        for (len, bits) in [(1, 3000), (40, 200), (1000, 64), (4100, 100)] {
            let splitting = Splitting::choose([Extent { len, bits }; 2]).unwrap();
            // Every digit is 0111…1, as large as it can be without lending.
            let mut value = BigInt::ZERO;
            for bit in 0..bits {
                value.set_bit(
                    bit,
                    (bit + 1) % u64::from(splitting.digit_bits) != 0 || bit + 1 == bits,
                );
            }
            let operand = vec![value.clone(); len];
            let expected = (1..2 * len).map(|k| k.min(2 * len - k) * &value * &value);
            assert!(
                expected.eq(exact_product(&operand, &operand).unwrap()),
                "{len} terms"
            );
        }
    }

    #[test]
    fn wide_coefficients_agree_with_num_bigint() {
        for bits in [0, 1, 47, 48, 63, 64, 65, 128, 1000, 40_000] {
            let power = BigInt::from(1) << bits;
            let a: [BigInt; 4] = [-&power, &power - 1, BigInt::ZERO, &power / 3];
            for b in [&a[..], &a[1..2], &[BigInt::from(-7), BigInt::from(1)]] {
                let mut expected = vec![BigInt::ZERO; a.len() + b.len() - 1];
                for (i, x) in a.iter().enumerate() {
                    expected[i..]
                        .iter_mut()
                        .zip(b)
                        .for_each(|(sum, y)| *sum += x * y);
                }
                assert_eq!(exact_product(&a, b).unwrap(), expected, "{bits} bits");
            }
        }
    }
}
