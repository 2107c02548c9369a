//! A signed integer that changes in place, for loops in which `num-bigint` would allocate at each step.

use num_bigint::{BigInt, Sign};

use super::integer::build_term;
use super::short_dot::{MAX_WIDTH, short_dot};
use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{
    add, add_multiple, mul_add, negate, scale, shift_down, sub, sub_multiple, trimmed,
};
use crate::limbs::division::divide_into;
use crate::limbs::mul_into;
use crate::limbs::scratch::Scratch;
use crate::modular::WordModulus;
use crate::tuning::integer_polynomials::{HENSEL_LIMBS, padding_pays};

/// A borrowed integer.
#[derive(Clone, Copy, Debug)]
pub struct SignedLimbs<'a> {
    pub negative: bool,
    /// The last limb is not zero.
    pub magnitude: &'a [u64],
}

impl<'a> SignedLimbs<'a> {
    /// The limbs may have zeros on top.
    #[inline]
    pub fn new(negative: bool, limbs: &'a [u64]) -> Self {
        let magnitude = trimmed(limbs);
        Self {
            negative,
            magnitude,
        }
    }

    pub fn to_bigint(self) -> Result<BigInt> {
        build_term(self.negative, self.magnitude)
    }
}

impl std::ops::Neg for SignedLimbs<'_> {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        self.negative = !self.negative;
        self
    }
}

/// An integer that keeps its memory from one value to the next. An error loses its value.
#[derive(Clone, Debug, Default)]
pub struct Accumulator {
    negative: bool,
    /// It may have zeros on top.
    limbs: Vec<u64>,
}

impl Accumulator {
    pub fn new(value: &BigInt) -> Result<Self> {
        let mut copy = Self::default();
        copy.assign(value)?;
        Ok(copy)
    }

    pub fn with_capacity(limbs: usize) -> Result<Self> {
        Ok(Self {
            negative: false,
            limbs: buffer::reserved(limbs)?,
        })
    }

    #[inline]
    pub fn get(&self) -> SignedLimbs<'_> {
        SignedLimbs::new(self.negative, &self.limbs)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.limbs.clear();
    }

    pub fn assign(&mut self, value: &BigInt) -> Result<()> {
        self.negative = value.sign() == Sign::Minus;
        self.clear();
        buffer::extend(&mut self.limbs, value.iter_u64_digits())
    }

    pub fn add(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        if self.limbs.is_empty() {
            self.negative = term.negative;
            return buffer::extend(&mut self.limbs, term.magnitude.iter().copied());
        }
        buffer::pad(&mut self.limbs, term.magnitude.len())?;
        self.add_at(0, term.negative, term.magnitude)
    }

    pub fn add_i128(&mut self, term: i128) -> Result<()> {
        let size = term.unsigned_abs();
        let limbs = [size as u64, (size >> 64) as u64];
        self.add(SignedLimbs::new(term < 0, &limbs))
    }

    /// Adds `x·factor`.
    pub fn add_multiple(&mut self, x: SignedLimbs<'_>, factor: i64) -> Result<()> {
        let negative = x.negative != (factor < 0);
        self.add_row(negative, x.magnitude, factor.unsigned_abs())
    }

    /// Adds `x·y`.
    #[inline]
    pub fn add_product(&mut self, x: SignedLimbs<'_>, y: SignedLimbs<'_>) -> Result<()> {
        let (negative, x, y) = (x.negative != y.negative, x.magnitude, y.magnitude);
        match (x, y) {
            ([], _) | (_, []) => Ok(()),
            (magnitude, [1]) | ([1], magnitude) => self.add(SignedLimbs {
                negative,
                magnitude,
            }),
            (long, &[factor]) | (&[factor], long) => self.add_row(negative, long, factor),
            _ => self.add_long_product(negative, x, y),
        }
    }

    /// Adds `Σ x·y`, where the two factors have at most these `widths` in limbs.
    #[inline]
    pub fn add_dot<'a>(
        &mut self,
        mut pairs: impl Iterator<Item = (SignedLimbs<'a>, SignedLimbs<'a>)>,
        widths: [usize; 2],
    ) -> Result<()> {
        let width = widths[0].max(widths[1]);
        if width > MAX_WIDTH || !padding_pays(widths) {
            return pairs.try_for_each(|(x, y)| self.add_product(x, y));
        }
        let pairs = pairs.map(|(x, y)| [(x.negative, x.magnitude), (y.negative, y.magnitude)]);
        let (negative, limbs) = match width {
            ..=1 => short_dot::<1>(pairs),
            2 => short_dot::<2>(pairs),
            3 => short_dot::<3>(pairs),
            _ => short_dot::<MAX_WIDTH>(pairs),
        };
        self.add(SignedLimbs::new(negative, &limbs[..2 * width + 1]))
    }

    fn add_long_product(&mut self, negative: bool, x: &[u64], y: &[u64]) -> Result<()> {
        if self.limbs.is_empty() {
            self.negative = negative;
            buffer::pad(&mut self.limbs, x.len() + y.len())?;
            return mul_into(&mut self.limbs, x, y);
        }
        let mut scratch = Scratch::new();
        let product = scratch.limbs(x.len() + y.len())?;
        mul_into(product, x, y)?;
        self.add(SignedLimbs::new(negative, product))
    }

    fn add_row(&mut self, negative: bool, long: &[u64], factor: u64) -> Result<()> {
        if self.limbs.is_empty() {
            self.negative = negative;
        }
        buffer::pad(&mut self.limbs, long.len() + 1)?;
        let carry = match negative == self.negative {
            true => add_multiple(&mut self.limbs, long, factor),
            false => sub_multiple(&mut self.limbs, long, factor),
        };
        self.add_at(long.len(), negative, &[carry])
    }

    /// Adds a term that starts at limb `place`, and ends within the limbs.
    #[inline(always)]
    fn add_at(&mut self, place: usize, negative: bool, term: &[u64]) -> Result<()> {
        if negative == self.negative {
            if add(&mut self.limbs[place..], term) {
                buffer::push(&mut self.limbs, 1)?;
            }
        } else if sub(&mut self.limbs[place..], term) {
            negate(&mut self.limbs);
            self.negative = negative;
        }
        Ok(())
    }

    pub fn scale(&mut self, factor: i64) -> Result<()> {
        self.negative ^= factor < 0;
        match scale(&mut self.limbs, factor.unsigned_abs(), 0) {
            0 => Ok(()),
            top => buffer::push(&mut self.limbs, top),
        }
    }

    pub fn multiply(&mut self, factor: SignedLimbs<'_>) -> Result<()> {
        let earlier = std::mem::take(self);
        self.add_product(earlier.get(), factor)
    }

    /// Divides by a value that is not zero. Returns whether that is exact: if not, the value is lost.
    pub fn divide_exactly(&mut self, divisor: SignedLimbs<'_>) -> Result<bool> {
        self.negative ^= divisor.negative;
        let divisor = divisor.magnitude;
        match *divisor {
            [1] => return Ok(true),
            [limb] if self.limbs.len() <= HENSEL_LIMBS => {
                return Ok(hensel_divide(&mut self.limbs, limb));
            }
            _ => {}
        }
        buffer::pad(&mut self.limbs, divisor.len())?;
        let mut scratch = Scratch::new();
        let quotient = scratch.limbs(self.limbs.len() + 1 - divisor.len())?;
        divide_into(quotient, &mut self.limbs, divisor)?;
        let is_exact = trimmed(&self.limbs[..divisor.len()]).is_empty();
        self.clear();
        // It is no longer than the dividend was.
        self.limbs.extend_from_slice(trimmed(quotient));
        Ok(is_exact)
    }
}

/// Divides by a limb from the bottom up (Jebelean, "An algorithm for exact division", 1993).
///
/// This finds the q of as many limbs for which `q·divisor` has the dividend as its low limbs. The
/// division is exact if and only if that product has no more.
fn hensel_divide(limbs: &mut [u64], divisor: u64) -> bool {
    let twos = divisor.trailing_zeros();
    if limbs.first().is_some_and(|low| low.trailing_zeros() < twos) {
        return false;
    }
    shift_down(limbs, twos);
    let (odd, mut above) = (divisor >> twos, 0);
    let inverse = WordModulus::nonzero(odd).inverse_mod_word();
    for limb in limbs {
        let (rest, borrow) = limb.overflowing_sub(above);
        *limb = rest.wrapping_mul(inverse);
        above = mul_add(*limb, odd, 0, 0).1 + u64::from(borrow);
    }
    above == 0
}
