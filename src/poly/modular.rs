//! Polynomials modulo a word.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::words::conversion::{narrowed, residues, widened};
use super::words::{self, points, termwise};
use crate::buffer::{self, resized};
use crate::convolution::convolve_by;
use crate::error::{Error, Result};
use crate::limbs::scratch::Scratch;
use crate::modular::{Word, WordModulus, reduce};

/// A polynomial modulo any word from 1 up, prime or not.
///
/// An operation that must divide by something the modulus cannot invert returns an error that names
/// it. All others work for every modulus. A prime that is 1 modulo a large power of two, such as
/// 998244353, is several times faster than other moduli.
///
/// The operators `+`, `-` and `*` panic on unequal moduli, where the `try_` forms return an error.
///
/// ```
/// # use exact_ntt::poly::ModPoly;
/// // The Fibonacci numbers are the series of 1/(1 − x − x²).
/// let p = 998_244_353u32;
/// let fibonacci = ModPoly::new(vec![1, p - 1, p - 1], p)?.inverse_series(8)?;
/// assert_eq!(fibonacci.to_terms(8)?, [1, 1, 2, 3, 5, 8, 13, 21]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ModPoly<W: Word> {
    /// Reduced, and the last is not zero.
    coefficients: Vec<W>,
    pub(super) modulus: WordModulus,
}

/// No limit on a number of terms.
const ALL: usize = usize::MAX;

pub(super) fn check_moduli(first: &WordModulus, second: &WordModulus) -> Result<()> {
    match (first.value(), second.value()) {
        (first, second) if first != second => Err(Error::UnequalModuli { first, second }),
        _ => Ok(()),
    }
}

impl<W: Word> ModPoly<W> {
    /// The polynomial with these coefficients, lowest degree first. They need not be reduced.
    ///
    /// # Errors
    /// [`ZeroModulus`](Error::ZeroModulus).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![8, 2, 14], 7u32)?.to_string(), "2x + 1");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn new(mut coefficients: Vec<W>, modulus: W) -> Result<Self> {
        let modulus = WordModulus::new(modulus.into())?;
        reduce(&mut coefficients, &modulus);
        Ok(Self::from_reduced(coefficients, modulus))
    }

    pub(super) fn from_reduced(mut coefficients: Vec<W>, modulus: WordModulus) -> Self {
        while coefficients.pop_if(|top| *top == W::default()).is_some() {}
        Self {
            coefficients,
            modulus,
        }
    }

    /// An algorithm's result, in the caller's word.
    pub(super) fn from_terms(terms: Vec<u64>, modulus: WordModulus) -> Result<Self> {
        Ok(Self::from_reduced(narrowed(terms)?, modulus))
    }

    /// Lends an algorithm the ring, and at most `len` coefficients as it takes them.
    pub(super) fn lend<T>(
        &self,
        len: usize,
        job: impl FnOnce(&WordModulus, &[u64]) -> Result<T>,
    ) -> Result<T> {
        let words = W::view(&self.coefficients[..len.min(self.coefficients.len())]);
        job(&self.modulus, widened(words, &mut Scratch::new())?)
    }

    /// As [`lend`](Self::lend), with all of this polynomial and then `len` terms of another.
    pub(super) fn lend_both<T>(
        &self,
        other: &Self,
        len: usize,
        job: impl FnOnce(&WordModulus, &[u64], &[u64]) -> Result<T>,
    ) -> Result<T> {
        check_moduli(&self.modulus, &other.modulus)?;
        self.lend(ALL, |_, a| other.lend(len, |ring, b| job(ring, a, b)))
    }

    /// The reduced coefficients, from the lowest degree to the highest that is not zero.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![0, 9, 7], 7u32)?.coefficients(), [0, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    /// The coefficient of `x^degree`, which is zero past the end.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let f = ModPoly::new(vec![1, 2], 7u32)?;
    /// assert_eq!([f.coefficient(1), f.coefficient(100)], [2, 0]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coefficient(&self, degree: usize) -> W {
        self.coefficients.get(degree).copied().unwrap_or_default()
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
    pub fn to_terms(&self, terms: usize) -> Result<Vec<W>> {
        resized(&self.coefficients, buffer::checked_len(terms as u128)?)
    }

    /// The modulus.
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2], 7u32)?.modulus(), 7);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn modulus(&self) -> W {
        W::truncate(self.modulus.value())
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
        self.termwise(other, termwise::add)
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
        self.termwise(other, termwise::subtract)
    }

    fn termwise(&self, other: &Self, step: termwise::Step<W>) -> Result<Self> {
        check_moduli(&self.modulus, &other.modulus)?;
        let len = self.coefficients.len().max(other.coefficients.len());
        let mut terms = resized(&self.coefficients, len)?;
        step(&mut terms, &other.coefficients, &self.modulus);
        Ok(Self::from_reduced(terms, self.modulus))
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
        check_moduli(&self.modulus, &other.modulus)?;
        let product = convolve_by(&self.coefficients, &other.coefficients, &self.modulus)?;
        Ok(Self::from_reduced(product, self.modulus))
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
        let power = self.lend(ALL, |ring, f| words::pow(ring, f, exponent, None))?;
        Self::from_terms(power, self.modulus)
    }

    /// The derivative, in O(n).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2, 3, 4], 7u32)?.derivative().coefficients(), [2, 6, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        let terms = terms.map(|(&term, k)| W::truncate(self.modulus.mul(term.into(), k)));
        Self::from_reduced(terms.collect(), self.modulus)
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
        check_moduli(&self.modulus, &divisor.modulus)?;
        let [q, r] = words::div_rem(&self.modulus, &self.coefficients, &divisor.coefficients)?;
        let polynomial = |terms| Self::from_reduced(terms, self.modulus);
        Ok((polynomial(q), polynomial(r)))
    }

    /// The monic greatest common divisor, in O(n·log² n). That of two zeros is zero.
    ///
    /// # Errors
    /// [`NotInvertible`](Error::NotInvertible) for the leading coefficient of a remainder, which
    /// only a composite modulus can cause, [`UnequalModuli`](Error::UnequalModuli),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![6, 0, 1], 7u32)?, ModPoly::new(vec![3, 3], 7)?);
    /// assert_eq!(a.gcd(&b)?.to_string(), "x + 1");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "half_gcd", alias = "hgcd")]
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Self::from_terms(self.lend_both(other, ALL, words::gcd)?, self.modulus)
    }

    /// The g of lower degree than `modulus` with `f·g = 1` modulo that polynomial, in O(n·log² n).
    /// `None` where the two share a factor. Modulo a constant, every inverse is zero.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), and the errors of [`gcd`](Self::gcd).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (x, circle) = (ModPoly::new(vec![0, 1], 7u32)?, ModPoly::new(vec![1, 0, 1], 7)?);
    /// assert_eq!(x.inverse_mod(&circle)?, Some(-&x));
    /// assert_eq!(circle.inverse_mod(&circle)?, None);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "invmod", alias = "xgcd")]
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Option<Self>> {
        let inverse = self.lend_both(modulus, ALL, words::inverse_mod)?;
        (inverse.map(|terms| Self::from_terms(terms, self.modulus))).transpose()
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
    pub fn product(factors: &[Self], modulus: W) -> Result<Self> {
        let modulus = WordModulus::new(modulus.into())?;
        let mut terms = buffer::reserved(factors.iter().map(|f| f.coefficients.len()).sum())?;
        for factor in factors {
            check_moduli(&modulus, &factor.modulus)?;
            terms.extend(factor.coefficients.iter().map(|&term| term.into()));
        }
        let mut rest = &terms[..];
        let take = |f: &Self| rest.split_off(..f.coefficients.len()).unwrap_or_default();
        let factors = buffer::collected(factors.iter().map(take))?;
        Self::from_terms(words::product(&modulus, &factors)?, modulus)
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
    pub fn taylor_shift(&self, by: W) -> Result<Self> {
        let by = self.modulus.reduce(by.into());
        let shifted = self.lend(ALL, |ring, f| words::taylor_shift(ring, f, &by))?;
        Self::from_terms(shifted, self.modulus)
    }

    /// The value at `x`, in O(n).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![1, 2, 3, 4], 1000u32)?.evaluate(5), 586);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn evaluate(&self, x: W) -> W {
        let (f, x) = (W::view(&self.coefficients), self.modulus.reduce(x.into()));
        W::truncate(points::evaluate(f, x, &self.modulus))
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
    pub fn evaluate_many(&self, xs: &[W]) -> Result<Vec<W>> {
        let xs = residues(xs, &self.modulus)?;
        narrowed(self.lend(ALL, |ring, f| words::evaluate_many(ring, f, xs))?)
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
    pub fn interpolate(xs: &[W], ys: &[W], modulus: W) -> Result<Self> {
        let modulus = WordModulus::new(modulus.into())?;
        let (xs, ys) = (residues(xs, &modulus)?, residues(ys, &modulus)?);
        Self::from_terms(words::interpolate(&modulus, &xs, ys)?, modulus)
    }
}

impl<W: Word> fmt::Debug for ModPoly<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModPoly")
            .field("coefficients", &self.coefficients)
            .field("modulus", &self.modulus())
            .finish()
    }
}

impl<W: Word> Hash for ModPoly<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.coefficients, self.modulus()).hash(state);
    }
}
