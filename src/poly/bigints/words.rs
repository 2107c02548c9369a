//! The quadratic methods on values of a few words, which most short polynomials have.
//! Each gives up where a value outgrows its words, or is a fraction.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::bigint::integer::build_term;
use crate::buffer;
use crate::error::Result;
use crate::int::SignedLimbs;
use crate::product::Target;
use crate::tuning::integer_polynomials::{MOST_DIGITS_IN_WORDS, MOST_TERMS_IN_WORDS};

/// The terms, if they are few and all words.
pub fn narrowed(terms: &[BigInt]) -> Option<Vec<i64>> {
    let mut words =
        (terms.len() <= MOST_TERMS_IN_WORDS).then(|| Vec::with_capacity(terms.len()))?;
    for term in terms {
        words.push(term.to_i64()?);
    }
    Some(words)
}

pub fn widened(terms: &[i128]) -> Result<Vec<BigInt>> {
    let widen = |&term| BigInt::from_i128(term).unwrap_or_default();
    buffer::collected(terms.iter().map(widen))
}

/// `f^exponent` by Miller's recurrence, where `f[0]` is not zero.
pub fn power(f: &[i64], exponent: u32) -> Result<Option<Vec<i128>>> {
    let room = buffer::reserved((f.len() - 1) * exponent as usize + 1)?;
    Ok(power_in(room, f, exponent))
}

fn power_in(mut power: Vec<i128>, f: &[i64], exponent: u32) -> Option<Vec<i128>> {
    power.push(i128::from(f[0]).checked_pow(exponent)?);
    for k in 1..=(f.len() as i64 - 1) * i64::from(exponent) {
        let mut sum = 0i128;
        for ((i, &term), &earlier) in (1..).zip(&f[1..]).zip(power.iter().rev()) {
            let weight = term.checked_mul((i64::from(exponent) + 1) * i - k)?;
            sum = sum.checked_add(earlier.checked_mul(weight.into())?)?;
        }
        power.push(sum.checked_div(i128::from(k) * i128::from(f[0]))?);
    }
    Some(power)
}

/// `outer(inner)` by Horner's rule, where the terms of the result fit. Both have two or more.
pub fn compose(outer: &[i64], inner: &[i64]) -> Result<Vec<i128>> {
    let mut value = buffer::zeroed::<i128>((outer.len() - 1) * (inner.len() - 1) + 1)?;
    if let [constant @ (1 | -1), slope] = *inner {
        // A shift by 1 takes only sums. For the other sign, `f(y − 1)` is `g(1 − y)` with `g(x) = f(−x)`.
        let sign = |k: usize| if k % 2 == 1 { i128::from(constant) } else { 1 };
        (0..outer.len()).for_each(|k| value[k] = i128::from(outer[k]) * sign(k));
        // Each pass is a running sum from the top down, and stops one term higher than the last.
        // Two run side by side.
        for start in (0..outer.len()).step_by(2) {
            let (lowest, higher) = value[start..].split_first_mut().expect("it starts within");
            let [first, _] = higher
                .iter_mut()
                .rfold([0i128; 2], |[first, second], term| {
                    let first = first.wrapping_add(*term);
                    *term = second.wrapping_add(first);
                    [first, *term]
                });
            *lowest = lowest.wrapping_add(first);
        }
        let mut power = 1i128;
        for (k, term) in value.iter_mut().enumerate() {
            (*term, power) = (
                term.wrapping_mul(power).wrapping_mul(sign(k)),
                power.wrapping_mul(slope.into()),
            );
        }
        return Ok(value);
    }
    let (mut next, mut len) = (buffer::zeroed::<i128>(value.len())?, 0);
    for &term in outer.iter().rev() {
        next.fill(0);
        next[0] = term.into();
        for (degree, &x) in inner.iter().enumerate() {
            let (size, pairs) = (
                i128::from(x.unsigned_abs()),
                next[degree..].iter_mut().zip(&value[..len]),
            );
            match x < 0 {
                true => pairs.for_each(|(sum, y)| *sum = sum.wrapping_sub(y.wrapping_mul(size))),
                false => pairs.for_each(|(sum, y)| *sum = sum.wrapping_add(y.wrapping_mul(size))),
            }
        }
        len = if len == 0 { 1 } else { len + inner.len() - 1 };
        std::mem::swap(&mut value, &mut next);
    }
    Ok(value)
}

/// The terms of a quotient of series so far, as digits of `i64` in base 2^64. So a product by a term
/// of the divisor is one instruction for each digit, whatever the signs.
pub struct Quotient<'a> {
    divisor: &'a [i64],
    /// Each digit of all terms, from the lowest.
    planes: Vec<Vec<i64>>,
}

impl<'a> Quotient<'a> {
    pub fn new(divisor: &'a [i64], len: usize) -> Result<Self> {
        let planes = vec![buffer::reserved(len)?];
        Ok(Self { divisor, planes })
    }

    /// `rest`, less the products of the divisor's later terms with one plane.
    #[inline(always)]
    fn less_products(&self, rest: i128, plane: &[i64]) -> Option<i128> {
        let mut pairs = self.divisor[1..].iter().zip(plane.iter().rev());
        pairs.try_fold(rest, |rest, (&x, &y)| {
            rest.checked_sub(i128::from(x) * i128::from(y))
        })
    }

    /// The next term, from that of the dividend, while it and all before it are words.
    #[inline(always)]
    pub fn next_word(&mut self, term: &BigInt) -> Option<i64> {
        let rest = self.less_products(term.to_i128()?, &self.planes[0])?;
        let word = word_quotient(rest, self.divisor[0])?;
        self.planes[0].push(word);
        Some(word)
    }

    /// The terms so far, while they are words.
    pub fn words(&self) -> &[i64] {
        &self.planes[0]
    }

    /// As [`next_word`](Self::next_word), for a term of several digits, which needs a divisor that starts with ±1.
    pub fn next(&mut self, term: &BigInt) -> Result<Option<BigInt>> {
        let (first, mut digits) = (self.divisor[0], [0; MOST_DIGITS_IN_WORDS]);
        let (Some(mut carry), mut len) = (term.to_i128(), 0) else {
            return Ok(None);
        };
        while len < self.planes.len() || carry != 0 {
            let plane = self.planes.get(len).map_or(&[][..], Vec::as_slice);
            let (Some(sum), ..MOST_DIGITS_IN_WORDS) = (self.less_products(carry, plane), len)
            else {
                return Ok(None);
            };
            (digits[len], carry) = (sum as i64, (sum >> 64) + i128::from((sum as i64) < 0));
            len += 1;
        }
        for digit in &mut digits[..len] {
            match exact_quotient(*digit, first).filter(|_| first.unsigned_abs() == 1) {
                Some(quotient) => *digit = quotient,
                None => return Ok(None),
            }
        }
        while self.planes.len() < len {
            let mut plane = buffer::reserved(self.planes[0].capacity())?;
            plane.resize(self.planes[0].len(), 0);
            self.planes.push(plane);
        }
        (self.planes.iter_mut().zip(digits)).for_each(|(plane, digit)| plane.push(digit));
        // The top digit that is not zero has the sign, and each negative one borrows from the next.
        let negative = digits
            .iter()
            .rfind(|&&digit| digit != 0)
            .is_some_and(|&top| top < 0);
        let mut borrow = 0;
        let limbs = digits.map(|digit| {
            let limb = borrow
                + if negative {
                    -i128::from(digit)
                } else {
                    digit.into()
                };
            borrow = limb >> 64;
            limb as u64
        });
        build_term(SignedLimbs::new(negative, &limbs[..len])).map(Some)
    }
}

/// The polynomial through these points by divided differences, if its coefficients are integers.
pub fn interpolate(xs: &[i64], mut terms: Vec<i64>) -> Option<Vec<i64>> {
    for order in 1..xs.len() {
        for k in (order..xs.len()).rev() {
            let gap = xs[k].checked_sub(xs[k - order])?;
            terms[k] = exact_quotient(terms[k].checked_sub(terms[k - 1])?, gap)?;
        }
    }
    for (start, x) in xs.iter().enumerate().rev() {
        for k in start + 1..xs.len() {
            terms[k - 1] = terms[k - 1].checked_sub(x.checked_mul(terms[k])?)?;
        }
    }
    Some(terms)
}

/// The quotient, if it is exact and a word.
#[inline]
fn word_quotient(dividend: i128, divisor: i64) -> Option<i64> {
    if let Ok(word) = dividend.try_into() {
        return exact_quotient(word, divisor);
    }
    let quotient = i64::try_from(dividend.checked_div(divisor.into())?).ok()?;
    (i128::from(quotient) * i128::from(divisor) == dividend).then_some(quotient)
}

#[inline]
fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    if divisor == 1 {
        return Some(dividend);
    }
    (dividend.checked_div(divisor)).filter(|&quotient| quotient * divisor == dividend)
}
