//! A signed integer that changes in place, for loops in which `num-bigint` would allocate at each step.

use num_bigint::{BigInt, Sign};

use crate::error::Result;
use crate::limbs;
use crate::limbs::arithmetic::{add, add_multiple, negate, scale, sub, sub_multiple, trimmed};
use crate::modular::Modulus;
use crate::product::Target;
use crate::tuning::integer_polynomials::ACCUMULATED_ROWS;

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

    pub fn to_bigint(self) -> BigInt {
        BigInt::from_limbs(self.negative, self.magnitude).unwrap_or_default()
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

/// An integer that keeps its memory from one value to the next.
#[derive(Clone, Debug, Default)]
pub struct Accumulator {
    negative: bool,
    /// The last limb is not zero.
    magnitude: Vec<u64>,
}

impl From<&BigInt> for Accumulator {
    fn from(value: &BigInt) -> Self {
        let mut copy = Self::default();
        copy.assign(value);
        copy
    }
}

impl Accumulator {
    #[inline]
    pub fn get(&self) -> SignedLimbs<'_> {
        SignedLimbs {
            negative: self.negative,
            magnitude: &self.magnitude,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.magnitude.is_empty()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.magnitude.clear();
    }

    pub fn assign(&mut self, value: &BigInt) {
        self.negative = value.sign() == Sign::Minus;
        self.clear();
        self.magnitude.extend(value.iter_u64_digits());
    }

    pub fn add(&mut self, term: SignedLimbs<'_>) {
        let adds = self.prepare(term.negative, term.magnitude.len());
        let step = if adds { add } else { sub };
        let wrapped = step(&mut self.magnitude, term.magnitude);
        self.settle(wrapped);
    }

    pub fn add_i128(&mut self, term: i128) {
        let size = term.unsigned_abs();
        let limbs = [size as u64, (size >> 64) as u64];
        self.add(SignedLimbs::new(term < 0, &limbs));
    }

    /// Adds `x·factor`.
    pub fn add_multiple(&mut self, x: SignedLimbs<'_>, factor: i64) {
        let negative = x.negative != (factor < 0);
        self.add_rows(negative, x.magnitude, &[factor.unsigned_abs()]);
    }

    /// Adds `x·y`.
    #[inline]
    pub fn add_product(&mut self, x: SignedLimbs<'_>, y: SignedLimbs<'_>) -> Result<()> {
        let (negative, x, y) = (x.negative != y.negative, x.magnitude, y.magnitude);
        let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
        match short {
            [] => {}
            [1] => self.add(SignedLimbs::new(negative, long)),
            _ if short.len() <= ACCUMULATED_ROWS => self.add_rows(negative, long, short),
            _ => self.add(SignedLimbs::new(negative, &limbs::product(long, short)?)),
        }
        Ok(())
    }

    fn add_rows(&mut self, negative: bool, long: &[u64], short: &[u64]) {
        let adds = self.prepare(negative, long.len() + short.len());
        let mut wrapped = false;
        for (row, &factor) in short.iter().enumerate() {
            let (low, high) = self.magnitude[row..].split_at_mut(long.len());
            wrapped |= match adds {
                true => add(high, &[add_multiple(low, long, factor)]),
                false => sub(high, &[sub_multiple(low, long, factor)]),
            };
        }
        self.settle(wrapped);
    }

    pub fn scale(&mut self, factor: i64) {
        self.negative ^= factor < 0;
        let top = scale(&mut self.magnitude, factor.unsigned_abs(), 0);
        self.magnitude.push(top);
        self.settle(false);
    }

    pub fn multiply(&mut self, factor: SignedLimbs<'_>) -> Result<()> {
        let product = limbs::product(&self.magnitude, factor.magnitude)?;
        self.negative ^= factor.negative;
        self.clear();
        self.magnitude.extend_from_slice(trimmed(&product));
        Ok(())
    }

    /// Divides by a value that is not zero, towards zero. Returns whether nothing was left over.
    pub fn divide(&mut self, divisor: SignedLimbs<'_>) -> Result<bool> {
        self.negative ^= divisor.negative;
        let is_exact = match *divisor.magnitude {
            [1] => true,
            _ if self.magnitude.len() < divisor.magnitude.len() => {
                let is_exact = self.is_zero();
                self.clear();
                is_exact
            }
            [word] => {
                let (modulus, mut rest) = (Modulus::nonzero(word), 0);
                for limb in self.magnitude.iter_mut().rev() {
                    (*limb, rest) = modulus.div_rem(u128::from(rest) << 64 | u128::from(*limb));
                }
                rest == 0
            }
            _ => {
                let quotient = limbs::division::divide(&mut self.magnitude, divisor.magnitude)?;
                let is_exact = trimmed(&self.magnitude[..divisor.magnitude.len()]).is_empty();
                self.clear();
                self.magnitude.extend_from_slice(&quotient);
                is_exact
            }
        };
        self.settle(false);
        Ok(is_exact)
    }

    /// Makes room for the sum with a term of `len` limbs. Returns whether their signs agree.
    #[inline]
    fn prepare(&mut self, negative: bool, len: usize) -> bool {
        if self.is_zero() {
            self.negative = negative;
        }
        if self.magnitude.len() < len {
            self.magnitude.reserve(len + 1 - self.magnitude.len());
            self.magnitude.resize(len, 0);
        }
        self.magnitude.push(0);
        self.negative == negative
    }

    /// Restores the form, after a step that may have `wrapped` below zero.
    #[inline]
    fn settle(&mut self, wrapped: bool) {
        if wrapped {
            negate(&mut self.magnitude);
            self.negative = !self.negative;
        }
        self.magnitude.truncate(trimmed(&self.magnitude).len());
    }
}
