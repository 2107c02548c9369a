//! [`ModPoly`] as a power series.

use super::any_ring::AnyRing;
use super::modular::ModPoly;
use super::residue::Residue;
use crate::buffer;
#[cfg(doc)]
use crate::error::Error;
use crate::error::Result;

type Function = fn(&AnyRing, &[u64], usize) -> Result<Vec<u64>>;

/// Power series. A result drops its zeros on top: [`to_terms`](Self::to_terms) puts them back.
impl<R: Residue> ModPoly<R> {
    /// `terms` terms of a function of the first `len` terms.
    fn series(&self, len: usize, terms: usize, function: Function) -> Result<Self> {
        let series = self.lend(len, |ring, f| function(ring, f, terms))?;
        self.with_terms(series)
    }

    /// The terms of degree under `terms`. Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 0, 3], 7u32)?.truncated(2).coefficients(), [1]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "truncate")]
    pub fn truncated(&self, terms: usize) -> Self {
        Self::from_reduced(self.first(terms).to_vec(), self.ring.clone())
    }

    /// The product modulo `x^terms`, in O(n·log n).
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli), [`TooLarge`](Error::TooLarge) or
    /// [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![1, 2], 7u32)?, ModPoly::new(vec![3, 5], 7)?);
    /// assert_eq!(a.mul_series(&b, 2)?.coefficients(), [3, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "mullow", alias = "mul_trunc")]
    pub fn mul_series(&self, other: &Self, terms: usize) -> Result<Self> {
        self.lend_low(other, terms, |ring, a, b| ring.low_product(a, b, terms))
    }

    /// The series `f/divisor` modulo `x^terms`, in O(n·log n).
    ///
    /// # Errors
    /// [`NotInvertible`](Error::NotInvertible) for the divisor's constant term, or as
    /// [`mul_series`](Self::mul_series).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (f, divisor) = (ModPoly::new(vec![1, 1], 100u32)?, ModPoly::new(vec![1, 98], 100)?);
    /// assert_eq!(f.div_series(&divisor, 4)?.coefficients(), [1, 3, 6, 12]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn div_series(&self, divisor: &Self, terms: usize) -> Result<Self> {
        self.lend_low(divisor, terms.max(1), |ring, h, f| {
            ring.quotient(h, f, terms)
        })
    }

    /// The product of all `factors` modulo `x^terms`. That of none is 1.
    ///
    /// A factor such as `1 + x^k` costs one shifted sum, and the others go on a product tree.
    ///
    /// # Errors
    /// As [`product`](Self::product).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let factors = vec![ModPoly::new(vec![1, 1], 100u32)?; 10];
    /// assert_eq!(ModPoly::product_series(&factors, 4, 100)?.coefficients(), [1, 10, 45, 20]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn product_series(factors: &[Self], terms: usize, modulus: R) -> Result<Self> {
        let ring = modulus.ring()?;
        let width = ring.modulus().len();
        let limbs = |f: &Self| f.first(terms).len().saturating_mul(width);
        let mut all = buffer::reserved(factors.iter().map(limbs).fold(0, usize::saturating_add))?;
        for factor in factors {
            ring.check_same(&factor.ring)?;
            R::append(factor.first(terms), &ring, &mut all);
        }
        let mut rest = &all[..];
        let take = |f: &Self| rest.split_off(..limbs(f)).unwrap_or_default();
        let product = ring.product(&buffer::collected(factors.iter().map(take))?, terms)?;
        Self::from_flat(product, ring)
    }

    /// The series `1/f` modulo `x^terms`, in O(n·log n).
    ///
    /// # Errors
    /// [`NotInvertible`](Error::NotInvertible) for the constant term,
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![1, 98], 100u32)?; // 1 − 2x
    /// assert_eq!(f.inverse_series(5)?.to_terms(5)?, [1, 2, 4, 8, 16]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse_series(&self, terms: usize) -> Result<Self> {
        let inverse = R::inverse_series(self.coefficients(), terms, &self.ring)?;
        Ok(Self::from_reduced(inverse, self.ring.clone()))
    }

    /// The series `log f` modulo `x^terms`, in O(n·log n). That of 1 is 0 for every modulus.
    ///
    /// # Errors
    /// [`WrongConstantTerm`](Error::WrongConstantTerm) unless that is 1,
    /// [`NotInvertible`](Error::NotInvertible) for the least degree under `terms` that has no
    /// inverse, [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // x − x²/2 + x³/3, modulo 7.
    /// assert_eq!(ModPoly::new(vec![1, 1], 7u32)?.log_series(4)?.to_terms(4)?, [0, 1, 3, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn log_series(&self, terms: usize) -> Result<Self> {
        self.series(terms.max(1), terms, AnyRing::log)
    }

    /// The series `exp f` modulo `x^terms`, in O(n·log n). That of 0 is 1 for every modulus.
    ///
    /// # Errors
    /// [`WrongConstantTerm`](Error::WrongConstantTerm) unless that is 0,
    /// [`NotInvertible`](Error::NotInvertible) for the least degree under `terms` that has no
    /// inverse, [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // 1 + x + x²/2 + x³/6, modulo 7.
    /// assert_eq!(ModPoly::new(vec![0, 1], 7u32)?.exp_series(4)?.to_terms(4)?, [1, 1, 4, 6]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn exp_series(&self, terms: usize) -> Result<Self> {
        self.series(terms.max(1), terms, AnyRing::exp)
    }

    /// The power `f^exponent` modulo `x^terms`. Zero to the 0 is 1.
    ///
    /// It costs O(n·log n) where the lowest coefficient that is not zero has an inverse, and so has
    /// each degree under `terms`. Otherwise it takes up to 2·log₂(exponent) products.
    ///
    /// # Errors
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![1, 1], 1000u32)?;
    /// assert_eq!(f.pow_series(10, 4)?.to_terms(4)?, [1, 10, 45, 120]);
    /// assert_eq!(f.pow_series(2, usize::MAX)?.coefficients(), [1, 2, 1]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn pow_series(&self, exponent: u64, terms: usize) -> Result<Self> {
        let series = self.lend(terms, |ring, f| ring.pow(f, exponent, Some(terms)))?;
        self.with_terms(series)
    }

    /// A series whose square is `f` modulo `x^terms`, in O(n·log n), or `None` if there is none.
    ///
    /// Of the two roots, this is the one whose lowest coefficient that is not zero is less. Where
    /// `f` has a root to every length, these are its first terms.
    ///
    /// That needs a prime. Any odd modulus from 3 up works where the constant term is 1, and gives
    /// the one root that starts with 1.
    ///
    /// # Errors
    /// [`PrimeNeeded`](Error::PrimeNeeded), [`TooLarge`](Error::TooLarge) or
    /// [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // The root of 1 − 4x is 1 − 2x·(1 + x + 2x² + 5x³ + …), of the Catalan numbers.
    /// let root = ModPoly::new(vec![1, 97], 101u32)?.sqrt_series(5)?.unwrap();
    /// assert_eq!((-root).to_terms(5)?, [100, 2, 2, 4, 10]);
    /// assert_eq!(ModPoly::new(vec![0, 1], 101u32)?.sqrt_series(5)?, None);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn sqrt_series(&self, terms: usize) -> Result<Option<Self>> {
        let root = self.lend(terms.saturating_mul(2).max(1), |ring, f| {
            ring.sqrt(f, terms)
        })?;
        (root.map(|terms| self.with_terms(terms))).transpose()
    }

    /// The series `f(inner)` modulo `x^terms`, in O(n·log² n) time and O(n·log n) memory, for any
    /// modulus and any constant term.
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli), [`TooLarge`](Error::TooLarge) or
    /// [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (square, inner) = (ModPoly::new(vec![0, 0, 1], 100u32)?, ModPoly::new(vec![1, 2, 3], 100)?);
    /// assert_eq!(square.compose_series(&inner, 3)?.to_terms(3)?, [1, 4, 10]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "composition", alias = "substitute")]
    pub fn compose_series(&self, inner: &Self, terms: usize) -> Result<Self> {
        let series = self.lend_both(inner, terms, |ring, f, g| ring.compose(f, g, terms))?;
        self.with_terms(series)
    }

    /// The series g with `f(g) = g(f) = x` modulo `x^terms`, in O(n·log² n), for any modulus.
    ///
    /// # Errors
    /// [`WrongConstantTerm`](Error::WrongConstantTerm) unless that is 0,
    /// [`NotInvertible`](Error::NotInvertible) for the coefficient of x,
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![0, 1, 99], 100u32)?; // x − x²
    /// assert_eq!(f.revert_series(6)?.to_terms(6)?, [0, 1, 1, 2, 5, 14]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias("compositional_inverse", "reversion", "lagrange_inversion"))]
    pub fn revert_series(&self, terms: usize) -> Result<Self> {
        self.series(terms.max(2), terms, AnyRing::revert)
    }
}
