//! [`Poly`] as a power series.

use num_bigint::BigInt;

use super::bigints;
use super::integer::Poly;
use crate::buffer;
use crate::error::Result;

/// Power series. Each call computes the first `terms` terms and no more, and its result drops its
/// zeros on top. Its peak memory is at most about eight times its operands and its result, and a few MiB.
impl Poly {
    /// The terms of degree under `terms`. Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, 0, 3, 4]).truncated(2), Poly::new([1]));
    /// ```
    #[doc(alias = "truncate")]
    pub fn truncated(&self, terms: usize) -> Poly {
        Self::new(self.coefficients.iter().take(terms).cloned())
    }

    /// The product modulo `x^terms`, in time quasi-linear in its size and the operands'.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let (a, b) = (Poly::new([1, 2, 3, 4]), Poly::new([5, 6, 7, 8]));
    /// assert_eq!(a.mul_series(&b, 3)?, Poly::new([5, 16, 34]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "mullow", alias = "mul_trunc")]
    pub fn mul_series(&self, other: &Poly, terms: usize) -> Result<Poly> {
        bigints::low_product(&self.coefficients, &other.coefficients, terms).map(Self::trimmed)
    }

    /// The series `1/self` modulo `x^terms`, in time quasi-linear in its size and the operand's.
    ///
    /// # Errors
    /// [`ConstantTermNotUnit`](crate::Error::ConstantTermNotUnit) unless the constant term is 1 or
    /// −1. [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory), as
    /// soon as the first terms show that the rest cannot fit.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let fibonacci = Poly::new([1, -1, -1]).inverse_series(100)?;
    /// assert_eq!(fibonacci.coefficient(99).to_string(), "354224848179261915075");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "reciprocal", alias = "inv_series")]
    pub fn inverse_series(&self, terms: usize) -> Result<Poly> {
        bigints::div_series(&[BigInt::ONE], &self.coefficients, terms).map(Self::trimmed)
    }

    /// The series `self/divisor` modulo `x^terms`, in time quasi-linear in its size and the
    /// operands'. The divisor's inverse is never formed, so it may be far larger.
    ///
    /// # Errors
    /// As [`inverse_series`](Self::inverse_series) of the divisor.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let lucas = Poly::new([2, -1]).div_series(&Poly::new([1, -1, -1]), 6)?;
    /// assert_eq!(lucas, Poly::new([2, 1, 3, 4, 7, 11]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn div_series(&self, divisor: &Poly, terms: usize) -> Result<Poly> {
        bigints::div_series(&self.coefficients, &divisor.coefficients, terms).map(Self::trimmed)
    }

    /// The product of all `factors` modulo `x^terms`. That of none is 1.
    ///
    /// A factor such as `1 + x^k` costs one shifted sum, and the others go on a product tree.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// // The partitions of each number into distinct parts.
    /// let factors: Vec<Poly> = (1..8).map(|k| format!("1 + x^{k}").parse()).collect::<Result<_, _>>()?;
    /// assert_eq!(Poly::product_series(&factors, 8)?, Poly::new([1, 1, 1, 2, 2, 3, 4, 5]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn product_series(factors: &[Poly], terms: usize) -> Result<Poly> {
        let factors = buffer::collected(factors.iter().map(Self::coefficients))?;
        bigints::product_series(factors, terms).map(Self::trimmed)
    }

    /// The power modulo `x^terms`. Zero to the 0 is 1.
    ///
    /// It takes up to 2·log₂(exponent) products, or for a sparse series a few sums for each term.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge) or [`OutOfMemory`](crate::Error::OutOfMemory), before
    /// any work is done.
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let power = Poly::new([1, 1]).pow_series(1_000_000, 3)?;
    /// assert_eq!(power, Poly::new([1, 1_000_000, 499_999_500_000u64]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "pow_trunc")]
    pub fn pow_series(&self, exponent: u64, terms: usize) -> Result<Poly> {
        bigints::power(&self.coefficients, exponent, Some(terms)).map(Self::trimmed)
    }

    /// The series `self(inner)` modulo `x^terms`, for any constant term.
    ///
    /// Its time follows the size that the result would have if no terms cancelled: a composition
    /// modulo a prime for each 50 bits of its largest term.
    ///
    /// # Errors
    /// As [`pow_series`](Self::pow_series).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// // 1/(1 − y) at y = x + x².
    /// let fibonacci = Poly::new([1; 7]).compose_series(&Poly::new([0, 1, 1]), 7)?;
    /// assert_eq!(fibonacci, Poly::new([1, 1, 2, 3, 5, 8, 13]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn compose_series(&self, inner: &Poly, terms: usize) -> Result<Poly> {
        bigints::compose_series(&self.coefficients, &inner.coefficients, terms).map(Self::trimmed)
    }

    /// The series g with `self(g) = g(self) = x` modulo `x^terms`, where `self` is `±x + …`. It
    /// costs about as much as that [composition](Self::compose_series).
    ///
    /// # Errors
    /// [`WrongConstantTerm`](crate::Error::WrongConstantTerm) or its
    /// [`Big`](crate::Error::BigWrongConstantTerm) form unless that is 0,
    /// [`LinearTermNotUnit`](crate::Error::LinearTermNotUnit), or the errors of size of
    /// [`inverse_series`](Self::inverse_series).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// let catalan = Poly::new([0, 1, -1]).revert_series(7)?;
    /// assert_eq!(catalan, Poly::new([0, 1, 1, 2, 5, 14, 42]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias("compositional_inverse", "reversion", "lagrange_inversion"))]
    pub fn revert_series(&self, terms: usize) -> Result<Poly> {
        bigints::revert_series(&self.coefficients, terms).map(Self::trimmed)
    }

    /// The first `terms` terms of the square root whose lowest term is positive, or `None` if there
    /// is no root, or one of those terms is no integer. It costs about as much as a quotient.
    ///
    /// A series that is zero modulo `x^terms` has the root zero, unless its lowest term has a root.
    ///
    /// # Errors
    /// The errors of size of [`inverse_series`](Self::inverse_series).
    ///
    /// ```
    /// # use exact_ntt::poly::Poly;
    /// assert_eq!(Poly::new([1, -4]).sqrt_series(5)?, Some(Poly::new([1, -2, -2, -4, -10])));
    /// assert_eq!(Poly::new([1, 1]).sqrt_series(5)?, None);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn sqrt_series(&self, terms: usize) -> Result<Option<Poly>> {
        Ok(bigints::sqrt_series(&self.coefficients, terms)?.map(Self::trimmed))
    }
}
