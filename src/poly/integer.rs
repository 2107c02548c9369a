//! Polynomials over the integers.

use num_bigint::BigInt;
use num_traits::Zero;

use super::bigints;
use crate::buffer;
use crate::convolution::convolve;
use crate::error::{Result, abort};
use crate::parallel::paced;

/// A polynomial whose coefficients are integers of any size.
///
/// It has `+`, `−` and `×`, borrowed, owned and assigning, and `×` by any integer. A product is
/// quasi-linear in its size, and panics where [`Poly::try_mul`] returns an error. It is read from text by
/// [`FromStr`](#impl-FromStr-for-Poly), and printed from the highest degree down.
///
/// ```
/// use exact_ntt::poly::Poly;
///
/// let (a, b): (Poly, Poly) = ("1 + 2x".parse()?, "x^2 - 3".parse()?);
/// assert_eq!((&a * &b).to_string(), "2x^3 + x^2 - 6x - 3");
/// assert_eq!(&a - &b, Poly::new([4, 2, -1]));
/// assert_eq!([a * 3, b].iter().sum::<Poly>(), Poly::new([0, 6, 1]));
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
        Self::trimmed(paced(coefficients, 8).map(Into::into).collect())
    }

    pub(super) fn trimmed(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        if coefficients.len() < coefficients.capacity() / 2 {
            buffer::shrink(&mut coefficients);
        }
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

    /// The coefficient of `x^degree`, which is zero past the end.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let f = Poly::new([5, 7]);
    /// assert_eq!((f.coefficient(1), f.coefficient(9)), (7.into(), 0.into()));
    /// ```
    #[doc(alias = "coeff")]
    pub fn coefficient(&self, degree: usize) -> BigInt {
        self.coefficients.get(degree).cloned().unwrap_or_default()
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

    /// The derivative.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([9, 1, 1, 1]).derivative(), Poly::new([1, 2, 3]));
    /// ```
    #[doc(alias = "diff")]
    pub fn derivative(&self) -> Poly {
        let terms = self.coefficients.iter().enumerate().skip(1);
        Self::new(terms.map(|(degree, term)| term * degree))
    }

    /// The value at `x`, in time quasi-linear in the sizes of the polynomial and of `x^degree`.
    /// Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 2, 3, 4]).evaluate(&5.into()), 586.into());
    /// ```
    pub fn evaluate(&self, x: &BigInt) -> BigInt {
        bigints::evaluate(&self.coefficients, x).unwrap_or_else(|error| abort(error))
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
        bigints::evaluate_many(&self.coefficients, xs).unwrap_or_else(|error| abort(error))
    }

    /// The polynomial of degree under `xs.len()` that is `ys[i]` at each `xs[i]`, as a numerator
    /// over its least positive denominator.
    ///
    /// For evenly spaced points the time is quasi-linear in n²·log n bits, the size of a typical
    /// answer, plus the size of the values. Other points add n² products of words, and a common
    /// denominator that may be n times longer. An answer with short coefficients and a short
    /// denominator costs about as much as its [`evaluate_many`](Self::evaluate_many).
    ///
    /// # Errors
    /// [`WrongLength`](crate::Error::WrongLength) for lists of unequal length,
    /// [`RepeatedPoint`](crate::Error::RepeatedPoint), [`TooLarge`](crate::Error::TooLarge) or
    /// [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::{num_bigint::BigInt, poly::Poly};
    /// let (xs, ys) = ([0, 1, 2].map(BigInt::from), [0, 1, 3].map(BigInt::from));
    /// assert_eq!(Poly::interpolate(&xs, &ys)?, ("x + x^2".parse()?, 2.into()));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn interpolate(xs: &[BigInt], ys: &[BigInt]) -> Result<(Poly, BigInt)> {
        let (numerator, denominator) = bigints::interpolate(xs, ys)?;
        Ok((Self::trimmed(numerator), denominator))
    }

    /// The product, as `*` gives it, with an error in place of a panic.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 1]).try_mul(&Poly::new([1, -1]))?, Poly::new([1, 0, -1]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Poly) -> Result<Poly> {
        convolve(&self.coefficients, &other.coefficients).map(Self::trimmed)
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
        bigints::power(&self.coefficients, exponent, None).map(Self::trimmed)
    }

    /// The product of all `factors`, or 1 if there are none, in time quasi-linear in its size.
    ///
    /// # Errors
    /// As [`pow`](Self::pow).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let factors = [1, 2, 3].map(|root| Poly::new([-root, 1]));
    /// assert_eq!(Poly::product(&factors)?.to_string(), "x^3 - 6x^2 + 11x - 6");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "from_roots")]
    pub fn product(factors: &[Poly]) -> Result<Poly> {
        let factors = buffer::collected(factors.iter().map(Self::coefficients))?;
        bigints::product(&factors).map(Self::trimmed)
    }

    /// The quotient and the remainder, whose degree is under the divisor's. The time is
    /// quasi-linear in the size of the quotient's product with the divisor.
    ///
    /// # Errors
    /// [`DivisionByZero`](crate::Error::DivisionByZero),
    /// [`FractionInQuotient`](crate::Error::FractionInQuotient) where the quotient over the
    /// rationals has a coefficient that is no integer, or the errors of size of
    /// [`inverse_series`](Self::inverse_series).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let (a, b): (Poly, Poly) = ("4x^2 + 2".parse()?, "2x + 1".parse()?);
    /// assert_eq!(a.div_rem(&b)?, ("2x - 1".parse()?, "3".parse()?));
    /// assert!(a.div_rem(&"3x".parse()?).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "divmod", alias = "divrem", alias = "divexact")]
    pub fn div_rem(&self, divisor: &Poly) -> Result<(Poly, Poly)> {
        let [quotient, remainder] = bigints::div_rem(&self.coefficients, &divisor.coefficients)?;
        Ok((Self::trimmed(quotient), Self::trimmed(remainder)))
    }

    /// `self(inner(x))`, in time quasi-linear in the result's size.
    ///
    /// # Errors
    /// As [`pow`](Self::pow).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let f: Poly = "x^2 - 1".parse()?;
    /// assert_eq!(f.compose(&"x + 1".parse()?)?.to_string(), "x^2 + 2x");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "substitute", alias = "taylor_shift")]
    pub fn compose(&self, inner: &Poly) -> Result<Poly> {
        bigints::compose(&self.coefficients, &inner.coefficients).map(Self::trimmed)
    }
}

/// From the coefficients, lowest degree first.
impl<T: Into<BigInt>> FromIterator<T> for Poly {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        Self::new(coefficients)
    }
}
