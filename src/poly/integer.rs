//! Polynomials over the integers.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

use super::interpolation;
use super::squaring::{power_by_squaring, spacing};
use crate::convolution::convolve;
use crate::error::Result;
use crate::{bigint, buffer, parallel};

/// Horner's rule takes runs of terms over which the value grows by about this many bits.
const HORNER_BITS: u64 = 2048;

/// A polynomial whose coefficients are integers of any size.
///
/// It has `+`, `−` and `×`, borrowed and owned. A product is quasi-linear in its size, and panics
/// where [`convolve`] returns [`TooLarge`](crate::Error::TooLarge) or
/// [`OutOfMemory`](crate::Error::OutOfMemory). It is read from text by
/// [`FromStr`](#impl-FromStr-for-Poly), and printed from the highest degree down.
///
/// ```
/// use exact_ntt::poly::Poly;
///
/// let (a, b): (Poly, Poly) = ("1 + 2x".parse()?, "x^2 - 3".parse()?);
/// assert_eq!((&a * &b).to_string(), "2x^3 + x^2 - 6x - 3");
/// assert_eq!(a - b, Poly::new([4, 2, -1]));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly {
    /// The last is not zero.
    pub(super) coefficients: Vec<BigInt>,
}

impl Poly {
    /// The polynomial with these coefficients, lowest degree first.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 0, -3, 0]).to_string(), "-3x^2 + 1");
    /// ```
    pub fn new(coefficients: impl IntoIterator<Item: Into<BigInt>>) -> Self {
        Self::trimmed(coefficients.into_iter().map(Into::into).collect())
    }

    pub(super) fn trimmed(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Self { coefficients }
    }

    /// The zero polynomial, which has no coefficients.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::zero(), Poly::new([0, 0]));
    /// ```
    pub fn zero() -> Self {
        Self::default()
    }

    /// The coefficients, from the lowest degree to the highest that is not zero.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([0, 7, 0]).coefficients(), [0.into(), 7.into()]);
    /// ```
    pub fn coefficients(&self) -> &[BigInt] {
        &self.coefficients
    }

    /// The degree, or `None` for zero.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!((Poly::new([1, 2]).degree(), Poly::zero().degree()), (Some(1), None));
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The value at `x`, in time quasi-linear in the sizes of the polynomial and of `x^degree`.
    /// Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 2, 3, 4]).evaluate(&5.into()), 586.into());
    /// ```
    pub fn evaluate(&self, x: &BigInt) -> BigInt {
        if x.is_zero() {
            return self.coefficients.first().cloned().unwrap_or_default();
        }
        let run = (HORNER_BITS / x.bits()).max(1) as usize;
        let by_horner = |terms: &[BigInt]| {
            let step = |sum: BigInt, term| sum * x + term;
            terms.iter().rfold(BigInt::ZERO, step)
        };
        if self.coefficients.len() <= run {
            return by_horner(&self.coefficients);
        }
        // These are the coefficients of a polynomial in `power`. Each round halves their number.
        let mut values: Vec<BigInt> = self.coefficients.chunks(run).map(by_horner).collect();
        let mut power = x.pow(run as u32);
        loop {
            let pair = |pair: &mut [BigInt]| match pair {
                [low, high] => bigint::mul(high, &power) + &*low,
                _ => std::mem::take(&mut pair[0]),
            };
            values = values.chunks_mut(2).map(pair).collect();
            if values.len() == 1 {
                return values.swap_remove(0);
            }
            power = bigint::square(&power);
        }
    }

    /// The value at each point. Each costs one [`evaluate`](Self::evaluate): over the integers
    /// the values are about as long as that work. Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::{num_bigint::BigInt, poly::Poly};
    /// let values = Poly::new([0, 1, 2, 3]).evaluate_many(&[5, 6, 7, 8].map(BigInt::from));
    /// assert_eq!(values, [430, 726, 1134, 1672].map(BigInt::from));
    /// ```
    pub fn evaluate_many(&self, xs: &[BigInt]) -> Vec<BigInt> {
        let bytes = size_of_val(self.coefficients()).saturating_mul(xs.len());
        if xs.len() < 2 || !parallel::pays(bytes) {
            return xs.iter().map(|x| self.evaluate(x)).collect();
        }
        let (left, right) = xs.split_at(xs.len() / 2);
        let (mut values, rest) = parallel::join(
            bytes,
            || self.evaluate_many(left),
            || self.evaluate_many(right),
        );
        values.extend(rest);
        values
    }

    /// The polynomial of degree under `xs.len()` that is `ys[i]` at each `xs[i]`, as a numerator
    /// over its least positive denominator.
    ///
    /// It takes n² differences of points, and a product tree of n coefficients as long as the
    /// common denominator. For evenly spaced points that is O(n²·log n) bits. An answer of degree
    /// d with a short denominator takes O(n·d) short divisions instead, where d is under 2√n or the
    /// points are scattered.
    ///
    /// # Errors
    /// [`WrongLength`](crate::Error::WrongLength) for lists of unequal length,
    /// [`RepeatedPoint`](crate::Error::RepeatedPoint) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::{num_bigint::BigInt, poly::Poly};
    /// let (xs, ys) = ([0, 1, 2].map(BigInt::from), [0, 1, 3].map(BigInt::from));
    /// assert_eq!(Poly::interpolate(&xs, &ys)?, ("x + x^2".parse()?, 2.into()));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn interpolate(xs: &[BigInt], ys: &[BigInt]) -> Result<(Poly, BigInt)> {
        let (numerator, denominator) = interpolation::interpolate(xs, ys)?;
        Ok((Self::trimmed(numerator), denominator))
    }

    /// The polynomial to a power, in time quasi-linear in the result's size. Zero to the 0 is 1.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory), before
    /// any work is done.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 1]).pow(4)?, Poly::new([1, 4, 6, 4, 1]));
    /// assert_eq!(Poly::new([-1]).pow(u64::MAX)?, Poly::new([-1]));
    /// assert!(Poly::new([1, 1]).pow(u64::MAX).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Poly> {
        if exponent == 0 {
            return Ok(Self::new([1]));
        }
        let terms = &self.coefficients;
        if exponent == 1 || terms.is_empty() {
            let bits: u128 = terms.iter().map(|term| u128::from(term.bits())).sum();
            buffer::check_available(size_of_val(&terms[..]) as u128 + bits / 8)?;
            return Ok(self.clone());
        }
        let len = buffer::checked_len((terms.len() as u128 - 1) * u128::from(exponent) + 1)?;
        let mut spread = buffer::reserved(len)?;
        // This is `x^lowest` times a polynomial in `x^step`, which has fewer terms.
        let (lowest, step) = spacing(terms.iter().map(|term| !term.is_zero()));
        let base = buffer::collected(terms[lowest..].iter().step_by(step).cloned())?;
        let power = if let [only] = &base[..] {
            vec![bigint::pow(only, exponent)?]
        } else {
            check_power_fits(&base, exponent)?;
            power_by_squaring(&base, exponent, convolve)?
        };
        spread.resize(len, BigInt::ZERO);
        let places = spread.iter_mut().rev().step_by(step);
        places
            .zip(power.into_iter().rev())
            .for_each(|(place, term)| *place = term);
        Ok(Self::trimmed(spread))
    }
}

/// No coefficient of the power is past that power of the sum of the coefficients' sizes.
fn check_power_fits(base: &[BigInt], exponent: u64) -> Result<()> {
    /// The last product holds its operands, its result and their transforms.
    const COPIES: f64 = 4.0;
    let norm: BigUint = base.iter().map(BigInt::magnitude).sum();
    let bits = norm
        .to_u64()
        .map_or(norm.bits() as f64, |norm| (norm as f64).log2());
    let (exponent, degree) = (exponent as f64, (base.len() - 1) as f64);
    // Each term comes from a choice of `exponent` terms of the base, in no order.
    let nonzero = base.iter().filter(|term| !term.is_zero()).count();
    let choices: f64 = (1..nonzero).map(|k| 1.0 + exponent / k as f64).product();
    let terms = choices.min(degree * exponent + 1.0);
    buffer::check_available((COPIES * terms * bits * exponent / 8.0) as u128)
}
