//! Polynomials modulo an integer.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::any_ring::AnyRing;
use super::residue::Residue;
use crate::buffer;
#[cfg(doc)]
use crate::error::Error;
use crate::error::{Result, or_abort};

/// A polynomial modulo any integer from 1 up, prime or not: a `u32`, a `u64` or an [`Int`](crate::Int).
///
/// An operation that must divide by something the modulus cannot invert returns an error that names
/// it. All others work for every modulus. A prime that is 1 modulo a large power of two, such as
/// 998244353, is several times faster than other moduli.
///
/// Past a word, an error that would hold the modulus takes its `Big` form, such as
/// [`BigNotInvertible`](Error::BigNotInvertible), which holds only its size. Each call that takes an
/// `Int` as the modulus refuses a negative one with [`NegativeOperand`](Error::NegativeOperand).
/// Nothing runs in constant time.
///
/// The operators `+`, `-`, `*`, `/` and `%` panic where the `try_` forms and
/// [`div_rem`](Self::div_rem) return an error. `*` also takes a residue, on either side.
///
/// ```
/// # use exact_ntt::poly::ModPoly;
/// // The Fibonacci numbers are the series of 1/(1 − x − x²).
/// let p = 998_244_353u32;
/// let fibonacci = ModPoly::new(vec![1, p - 1, p - 1], p)?.inverse_series(8)?;
/// assert_eq!(fibonacci.to_terms(8)?, [1, 1, 2, 3, 5, 8, 13, 21]);
///
/// // The same modulo 2^255 − 19.
/// let p = (exact_ntt::Int::ONE << 255u32) - 19u8;
/// let f = ModPoly::new([1, -1, -1].map(Into::into).to_vec(), p)?;
/// assert_eq!(f.inverse_series(101)?.coefficient(100).to_string(), "573147844013817084101");
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ModPoly<R: Residue> {
    /// Reduced, and the last is not zero.
    coefficients: Vec<R>,
    pub(super) ring: AnyRing,
}

/// No limit on a number of terms.
pub(super) const ALL: usize = usize::MAX;

impl<R: Residue> ModPoly<R> {
    /// The polynomial with these coefficients, lowest degree first. They need not be reduced.
    ///
    /// # Errors
    /// [`ZeroModulus`](Error::ZeroModulus), and on `Int` [`NegativeOperand`](Error::NegativeOperand)
    /// for the modulus or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![8, 2, 14], 7u32)?.to_string(), "2x + 1");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn new(mut coefficients: Vec<R>, modulus: R) -> Result<Self> {
        let ring = modulus.ring()?;
        R::reduce(&mut coefficients, &ring)?;
        Ok(Self::from_reduced(coefficients, ring))
    }

    pub(super) fn from_reduced(mut coefficients: Vec<R>, ring: AnyRing) -> Self {
        while coefficients.pop_if(|top| *top == R::default()).is_some() {}
        Self { coefficients, ring }
    }

    /// An algorithm's result, in the caller's type.
    pub(super) fn from_flat(terms: Vec<u64>, ring: AnyRing) -> Result<Self> {
        Ok(Self::from_reduced(R::from_flat(terms, &ring)?, ring))
    }

    /// The same, with this polynomial's modulus.
    pub(super) fn with_terms(&self, terms: Vec<u64>) -> Result<Self> {
        Self::from_flat(terms, self.ring.clone())
    }

    pub(super) fn first(&self, len: usize) -> &[R] {
        &self.coefficients[..len.min(self.coefficients.len())]
    }

    /// Lends an algorithm the ring, and at most `len` coefficients as it takes them.
    pub(super) fn lend<T>(
        &self,
        len: usize,
        job: impl FnOnce(&AnyRing, &[u64]) -> Result<T>,
    ) -> Result<T> {
        R::lend(self.first(len), &self.ring, |f| job(&self.ring, f))
    }

    /// As [`lend`](Self::lend), with all of this polynomial and then `len` terms of another.
    pub(super) fn lend_both<T>(
        &self,
        other: &Self,
        len: usize,
        job: impl FnOnce(&AnyRing, &[u64], &[u64]) -> Result<T>,
    ) -> Result<T> {
        R::lend_both(self.and(other, len)?, &self.ring, |a, b| {
            job(&self.ring, a, b)
        })
    }

    /// As [`lend`](Self::lend), with `len` terms of this polynomial and of another.
    pub(super) fn lend_low(
        &self,
        other: &Self,
        len: usize,
        job: impl FnOnce(&AnyRing, &[u64], &[u64]) -> Result<Vec<u64>>,
    ) -> Result<Self> {
        let operands = [self.first(len), self.and(other, len)?[1]];
        self.with_terms(R::lend_both(operands, &self.ring, |a, b| {
            job(&self.ring, a, b)
        })?)
    }

    /// These coefficients, and `len` of another's with the same modulus.
    fn and<'a>(&'a self, other: &'a Self, len: usize) -> Result<[&'a [R]; 2]> {
        self.ring.check_same(&other.ring)?;
        Ok([&self.coefficients, other.first(len)])
    }

    /// The product with a scalar.
    pub(super) fn scaled(&self, factor: &R) -> Result<Self> {
        let factor = R::flattened(std::slice::from_ref(factor), &self.ring)?;
        self.with_terms(self.lend(ALL, |ring, f| ring.scaled(f, &factor))?)
    }

    /// The reduced coefficients, from the lowest degree to the highest that is not zero.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![0, 9, 7], 7u32)?.coefficients(), [0, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coefficients(&self) -> &[R] {
        &self.coefficients
    }

    /// The same coefficients, with no copy.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![0, 9, 7], 7u32)?.into_coefficients(), [0, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn into_coefficients(self) -> Vec<R> {
        self.coefficients
    }

    /// The coefficient of `x^degree`, which is zero past the end.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![1, 2], 7u32)?;
    /// assert_eq!([f.coefficient(1), f.coefficient(100)], [2, 0]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coefficient(&self, degree: usize) -> R {
        self.coefficients.get(degree).cloned().unwrap_or_default()
    }

    /// Exactly `terms` coefficients: cut, or padded with zeros.
    ///
    /// # Errors
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![1, 2], 7u32)?;
    /// assert_eq!((f.to_terms(1)?, f.to_terms(3)?), (vec![1], vec![1, 2, 0]));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn to_terms(&self, terms: usize) -> Result<Vec<R>> {
        R::resized(&self.coefficients, buffer::checked_len(terms as u128)?)
    }

    /// The modulus.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2], 7u32)?.modulus(), 7);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn modulus(&self) -> R {
        or_abort(R::from_limbs(self.ring.modulus()))
    }

    /// The degree, or `None` for zero.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2, 7], 7u32)?.degree(), Some(1));
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The sum, in O(n).
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![1, 2], 7u32)?, ModPoly::new(vec![3, 5], 7)?);
    /// assert_eq!(a.try_add(&b)?.coefficients(), [4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.sum(other, false)
    }

    /// The difference, in O(n).
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![1, 2], 7u32)?, ModPoly::new(vec![3, 5], 7)?);
    /// assert_eq!(a.try_sub(&b)?.coefficients(), [5, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.sum(other, true)
    }

    fn sum(&self, other: &Self, subtracts: bool) -> Result<Self> {
        let sum = R::sum(self.and(other, ALL)?, subtracts, &self.ring)?;
        Ok(Self::from_reduced(sum, self.ring.clone()))
    }

    /// The product, in O(n·log n).
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![1, 2], 7u32)?, ModPoly::new(vec![3, 5], 7)?);
    /// assert_eq!(a.try_mul(&b)?.coefficients(), [3, 4, 3]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let product = R::product(self.and(other, ALL)?, &self.ring)?;
        Ok(Self::from_reduced(product, self.ring.clone()))
    }

    /// The whole power `f^exponent`, in O(n·log n) for n terms. Zero to the 0 is 1.
    ///
    /// # Errors
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 1], 7u32)?.pow(7)?.to_string(), "x^7 + 1");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.with_terms(self.lend(ALL, |ring, f| ring.pow(f, exponent, None))?)
    }

    /// The derivative, in O(n).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2, 3, 4], 7u32)?.derivative().coefficients(), [2, 6, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        Self::from_reduced(
            R::derivative(&self.coefficients, &self.ring),
            self.ring.clone(),
        )
    }

    /// The quotient, and the remainder of lower degree than `divisor`, in O(n·log n).
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), [`NotInvertible`](Error::NotInvertible) for the
    /// divisor's leading coefficient, [`UnequalModuli`](Error::UnequalModuli),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![3, 0, 1], 7u32)?;
    /// let (quotient, remainder) = f.div_rem(&ModPoly::new(vec![1, 1], 7)?)?;
    /// assert_eq!(format!("{quotient}, {remainder}"), "x + 6, 4");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.divided(divisor, [true; 2])
    }

    /// The quotient and the remainder, as far as they are `wanted`.
    pub(super) fn divided(&self, divisor: &Self, wanted: [bool; 2]) -> Result<(Self, Self)> {
        let [q, r] = R::quotient_and_remainder(self.and(divisor, ALL)?, wanted, &self.ring)?;
        let polynomial = |terms| Self::from_reduced(terms, self.ring.clone());
        Ok((polynomial(q), polynomial(r)))
    }

    /// The product of factors of any degrees, in O(n·log² n) for n terms in all. That of none is 1.
    ///
    /// # Errors
    /// [`ZeroModulus`](Error::ZeroModulus), [`UnequalModuli`](Error::UnequalModuli),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let factors = vec![ModPoly::new(vec![1, 1], 100u32)?; 4];
    /// assert_eq!(ModPoly::product(&factors, 100)?.coefficients(), [1, 4, 6, 4, 1]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn product(factors: &[Self], modulus: R) -> Result<Self> {
        Self::product_series(factors, ALL, modulus)
    }

    /// The polynomial `f(x + by)`.
    ///
    /// It costs O(n·log n) where the modulus has no prime factor up to the degree, else O(n·log² n).
    ///
    /// # Errors
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let cube = ModPoly::new(vec![0, 0, 0, 1], 100u32)?;
    /// assert_eq!(cube.taylor_shift(2)?.coefficients(), [8, 12, 6, 1]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn taylor_shift(&self, by: R) -> Result<Self> {
        let by = R::flattened(&[by], &self.ring)?;
        self.with_terms(self.lend(ALL, |ring, f| ring.taylor_shift(f, &by))?)
    }

    /// The value at `x`, in O(n).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2, 3, 4], 1000u32)?.evaluate(5), 586);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn evaluate(&self, x: R) -> R {
        R::value(&self.coefficients, x, &self.ring)
    }

    /// The value at each point, in O(n·log² n) time and O(n·log n) memory. Points may repeat.
    ///
    /// # Errors
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![0, 1, 2, 3], 998_244_353u32)?;
    /// assert_eq!(f.evaluate_many(&[5, 6, 7, 8])?, [430, 726, 1134, 1672]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "multipoint_evaluation")]
    pub fn evaluate_many(&self, xs: &[R]) -> Result<Vec<R>> {
        let xs = R::flattened(xs, &self.ring)?;
        R::from_flat(
            self.lend(ALL, |ring, f| ring.evaluate_many(f, xs))?,
            &self.ring,
        )
    }

    /// The polynomial of degree under `xs.len()` that is `ys[i]` at each `xs[i]`.
    ///
    /// It takes O(n·log² n) time and O(n·log n) memory.
    ///
    /// # Errors
    /// [`WrongLength`](Error::WrongLength) for lists of unequal length,
    /// [`RepeatedPoint`](Error::RepeatedPoint), [`NotInvertible`](Error::NotInvertible) for a difference
    /// of two points, [`ZeroModulus`](Error::ZeroModulus),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::interpolate(&[5, 6, 7, 8], &[430, 726, 1134, 1672], 998_244_353u32)?;
    /// assert_eq!(f.coefficients(), [0, 1, 2, 3]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn interpolate(xs: &[R], ys: &[R], modulus: R) -> Result<Self> {
        let ring = modulus.ring()?;
        let (xs, ys) = (R::flattened(xs, &ring)?, R::flattened(ys, &ring)?);
        Self::from_flat(ring.interpolate(&xs, ys)?, ring)
    }
}

impl<R: Residue> fmt::Debug for ModPoly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModPoly")
            .field("coefficients", &self.coefficients)
            .field("modulus", &self.modulus())
            .finish()
    }
}

impl<R: Residue> Hash for ModPoly<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.coefficients, self.modulus()).hash(state);
    }
}
