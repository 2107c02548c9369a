//! Products of decimal text, which never pass through binary.
//!
//! Groups of digits are the coefficients of a polynomial, and the product's coefficients are carried
//! in a power of ten. For one product, that is several times faster than converting both ways.

use crate::error::{Error, Result};
use crate::limbs::arithmetic::trimmed;
use crate::limbs::carry::{Radix, Spill, with_carries};
use crate::limbs::radix::text::{self, GROUP, Numeral, WORD_DIGITS};
use crate::modular::WordModulus;
use crate::product::{Bound, Digits, Plan, Prices, Request};
use crate::simd::Column;
use crate::transform::Operand;
use crate::tuning::products::costs;
use crate::{buffer, parallel, simd};

/// The digits in a coefficient of the product, one for each prime.
const PRIMES: usize = 3;

/// The product of two integers of the form `[+-]?[0-9]+`, in O(n·log n) for n digits.
///
/// It has no leading zero, and a sign only if it is negative.
///
/// # Errors
/// [`Error::InvalidDigit`] with its position or [`Error::NoDigits`], for the first operand that is
/// at fault; [`Error::TooLarge`] or [`Error::OutOfMemory`].
///
/// ```
/// assert_eq!(exact_ntt::decimal::mul("-4321", "+08765")?, "-37873565");
/// assert_eq!(exact_ntt::decimal::mul("-4321", "0")?, "0");
/// # Ok::<(), exact_ntt::Error>(())
/// ```
pub fn mul(a: &str, b: &str) -> Result<String> {
    let (a, b) = (Numeral::parse(a)?, Numeral::parse(b)?);
    let short = a.digits.len().min(b.digits.len());
    if short == 0 {
        return Ok("0".to_owned());
    }
    let negative = a.negative != b.negative;
    multiply(negative, a.digits, b.digits, choose_width(short))
}

/// The most digits in a group whose sums the primes hold, where the shorter operand has `short`
/// digits. That is 19 up to 270 million digits.
fn choose_width(short: usize) -> usize {
    let is_exact = |&width: &usize| {
        let max = (10u64.pow(width as u32) - 1) as f64;
        Bound::of_sums(short.div_ceil(width), max).fits_digits(PRIMES)
    };
    // Groups of 16 digits are exact up to 2^43 of them, far past the longest operand.
    (GROUP + 1..=WORD_DIGITS).rfind(is_exact).unwrap_or(GROUP)
}

/// The text of a product that is not zero, from groups of `width` digits.
fn multiply(negative: bool, a: &[u8], b: &[u8], width: usize) -> Result<String> {
    let (a_len, b_len) = (a.len().div_ceil(width), b.len().div_ceil(width));
    let len = buffer::checked_len(a_len as u128 + b_len as u128)?;
    let bytes = len as u128 * width as u128 + 1;
    let mut text = buffer::zeroed(bytes.try_into().map_err(|_| Error::OutOfMemory { bytes })?)?;
    let mut product = buffer::zeroed(len)?;

    // Until it is written, the text is scratch for the operands' groups, and twice as long as they need.
    let unaligned = <*const u8>::addr(text.as_ptr()).wrapping_neg() % size_of::<u64>();
    let operands = &mut buffer::cast_mut::<u8, u64>(&mut text[unaligned..])[..len];
    let (first, second) = operands.split_at_mut(a_len);
    split(first, a, width);
    let second = if a == b {
        &*first
    } else {
        split(second, b, width);
        &*second
    };
    let base = WordModulus::nonzero(10u64.pow(width as u32));
    let request = Request::whole(a_len, b_len);
    if schoolbook_pays(&request) {
        schoolbook(&mut product, first, second, &base);
    } else {
        let plan = Plan::in_digits(&request, PRIMES);
        let operands = [Operand::words(first), Operand::words(second)];
        with_carries(&mut product, &base, &mut |terms| plan.run(operands, terms))?;
    }
    Ok(into_text(text, negative, trimmed(&product), width))
}

/// Both ways then divide each term by the base, at about the same cost.
fn schoolbook_pays(request: &Request) -> bool {
    let cost = costs().dots[2].cost(request.terms() as f64, request.products());
    cost < PRIMES as f64 * costs().start_on_primes
        || cost < Prices::in_digits(PRIMES).product(request)
}

/// Overwrites `text`, which is long enough, with groups whose top one is not zero.
fn into_text(mut text: Vec<u8>, negative: bool, groups: &[u64], width: usize) -> String {
    let (&top, groups) = groups.split_last().expect("the product is not zero");
    let head_len = usize::from(negative) + top.ilog10() as usize + 1;
    text.truncate(head_len + groups.len() * width);
    let (head, rest) = text.split_at_mut(head_len);
    text::write_word(head, top);
    if negative {
        head[0] = b'-';
    }
    write(rest, groups, width);
    String::from_utf8(text).expect("digits are ASCII")
}

/// Fills `groups` from the last digits on.
fn split(groups: &mut [u64], digits: &[u8], width: usize) {
    parallel::for_each_piece(groups, &|start, groups| {
        text::read_words(groups, &digits[..digits.len() - start * width], width);
    });
}

/// Undoes [`split`]. `out` has `width` digits for each group.
fn write(out: &mut [u8], groups: &[u64], width: usize) {
    if parallel::pays(out.len()) {
        let (low, high) = groups.split_at(groups.len() / 2);
        let bytes = out.len();
        let (high_out, low_out) = out.split_at_mut(high.len() * width);
        let high = || write(high_out, high, width);
        parallel::join(bytes, high, || write(low_out, low, width));
        return;
    }
    text::write_words(out, groups, width);
}

/// Sums each column in three words, and divides only then. An operand has under `base` groups.
fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64], base: &WordModulus) {
    simd::vectorised(
        #[inline(always)]
        || {
            let mut carried: u128 = 0;
            for (column, out) in out.iter_mut().enumerate() {
                let mut sum = Column::from_words([carried as u64, (carried >> 64) as u64, 0]);
                let a = &a[(column + 1).saturating_sub(b.len())..];
                let pairs = a.iter().zip(b[..b.len().min(column + 1)].iter().rev());
                pairs.for_each(|(&x, &y)| sum.add_product(x, y));
                let [bottom, middle, top] = [sum.pop(), sum.pop(), sum.pop()];
                let (high, rest) = base.div_step(top, middle);
                let (low, rest) = base.div_step(rest, bottom);
                (*out, carried) = (rest, u128::from(high) << 64 | u128::from(low));
            }
        },
    );
}

/// A power of ten, over 2^53. What is spilled is under 2^98.
impl Radix for WordModulus {
    fn words(&self, terms: usize) -> usize {
        terms
    }

    /// A coefficient is `d₀ + d₁·p₀ + d₂·p₀p₁`, with each factor under 2^50. With `p₀p₁` written in
    /// the base, it takes one division, and none waits for the one before.
    fn carry(&self, digits: Digits<'_>, spill: &mut Spill, out: &mut [u64]) {
        let (base, p0) = (*self, u128::from(digits.radix(0)));
        let (p01_high, p01_low) = base.div_rem(p0 * u128::from(digits.radix(1)));
        simd::vectorised(
            #[inline(always)]
            move || {
                let (mut large, mut small) = (u128::from(spill[1]) << 64 | u128::from(spill[0]), 0);
                let terms = digits.row(0).iter().zip(digits.row(1)).zip(digits.row(2));
                for (group, ((&d0, &d1), &d2)) in out.iter_mut().zip(terms) {
                    let [d0, d1, d2] = [d0, d1, d2].map(u128::from);
                    // Under 2^101 + 2^50·base, so the quotient is under 2^51.
                    let sum = d0 + d1 * p0 + d2 * u128::from(p01_low) + large;
                    let (quotient, rest) = base.div_rem(sum);
                    let (less_base, fits) = (rest + small).overflowing_sub(base.value());
                    *group = std::hint::select_unpredictable(fits, rest + small, less_base);
                    (large, small) = (d2 * u128::from(p01_high), quotient + u64::from(!fits));
                }
                large += u128::from(small);
                *spill = [large as u64, (large >> 64) as u64, 0, 0];
            },
        );
    }

    fn add(&self, out: &mut [u64], spill: Spill) -> Spill {
        let mut carried = u128::from(spill[1]) << 64 | u128::from(spill[0]);
        for group in out {
            if carried == 0 {
                break;
            }
            let (quotient, rest) = self.div_rem(carried + u128::from(*group));
            (*group, carried) = (rest, quotient.into());
        }
        [carried as u64, (carried >> 64) as u64, 0, 0]
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn every_width_of_group_agrees_with_num_bigint() {
        for (n, m) in [(1, 1), (40, 19), (3000, 2900), (30_000, 2000)] {
            for pattern in ["9", "8302754"] {
                let [a, b] = [n, m].map(|len| pattern.repeat(len)[..len].to_owned());
                let expected = a.parse::<BigUint>().unwrap() * b.parse::<BigUint>().unwrap();
                for width in GROUP..=WORD_DIGITS {
                    let text = multiply(false, a.as_bytes(), b.as_bytes(), width).unwrap();
                    assert!(text == expected.to_string(), "{n} by {m} in {width}");
                }
            }
        }
    }

    #[test]
    fn groups_narrow_just_before_their_primes_overflow() {
        let capacity = crate::product::capacity(PRIMES);
        let most_groups = |width: usize| {
            let largest = BigUint::from(10u64.pow(width as u32) - 1).pow(2);
            u64::try_from((&capacity - 1u8) / largest).unwrap()
        };
        for width in GROUP + 1..=WORD_DIGITS {
            if let Ok(edge) = usize::try_from(most_groups(width) * width as u64) {
                assert_eq!(
                    (choose_width(edge - width), choose_width(edge + 1)),
                    (width, width - 1)
                );
            }
        }
        assert!(most_groups(GROUP) > buffer::MAX_TERMS as u64);
    }
}
