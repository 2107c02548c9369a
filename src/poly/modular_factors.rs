//! The divisors of a [`ModPoly`]: those that it shares with another, and its own.

use super::lifting;
use super::modular::{ALL, ModPoly};
use super::residue::Residue;
use super::residues::gcd::Combination;
use crate::buffer;
#[cfg(doc)]
use crate::error::Error;
use crate::error::Result;

/// Common divisors. Each takes O(n·log² n), by the half-gcd.
impl<R: Residue> ModPoly<R> {
    /// The monic greatest common divisor. That of two zeros is zero.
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
        self.with_terms(self.lend_both(other, ALL, |ring, a, b| ring.gcd(a, b))?)
    }

    /// The monic gcd g, and the s and t of least degree with `g = s·self + t·other`.
    ///
    /// Where each operand divides the other, s is zero. Two zeros give three.
    ///
    /// # Errors
    /// As [`gcd`](Self::gcd).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (a, b) = (ModPoly::new(vec![6, 0, 1], 7u32)?, ModPoly::new(vec![2, 3, 1], 7)?);
    /// let (g, s, t) = a.extended_gcd(&b)?;
    /// assert_eq!(format!("{g}, {s}, {t}"), "x + 1, 2, 5");
    /// assert_eq!(s * a + t * b, g);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "xgcd", alias = "bezout")]
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        self.with_all(self.lend_both(other, ALL, |ring, a, b| ring.extended_gcd(a, b))?)
    }

    /// As [`extended_gcd`](Self::extended_gcd), for the first of Euclid's remainders whose degree
    /// is under `degree`: the step of a Padé approximant, or of a Reed–Solomon decoder.
    ///
    /// The remainders begin with `self` and `other`. They end with zero, which is under every
    /// degree. Any other is made monic, and its cofactors are scaled with it.
    ///
    /// # Errors
    /// As [`gcd`](Self::gcd).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // The fraction whose series starts with these Fibonacci numbers.
    /// let series = ModPoly::new(vec![0, 1, 1, 2, 3, 5], 101u32)?;
    /// let x6 = ModPoly::new(vec![0, 0, 0, 0, 0, 0, 1], 101)?;
    /// let (numerator, _, denominator) = x6.partial_gcd(&series, 3)?;
    /// assert_eq!(format!("{numerator} over {denominator}"), "x over 100x^2 + 100x + 1");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "pade", alias = "rational_reconstruction")]
    pub fn partial_gcd(&self, other: &Self, degree: usize) -> Result<(Self, Self, Self)> {
        self.with_all(self.lend_both(other, ALL, |ring, a, b| ring.partial_gcd(a, b, degree))?)
    }

    fn with_all(&self, [g, s, t]: Combination) -> Result<(Self, Self, Self)> {
        Ok((
            self.with_terms(g)?,
            self.with_terms(s)?,
            self.with_terms(t)?,
        ))
    }

    /// The determinant of Sylvester's matrix. Modulo a prime it is zero exactly if the two share
    /// a factor. It is 0 if either is zero, and else 1 for two constants.
    ///
    /// # Errors
    /// As [`gcd`](Self::gcd).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // With x − 3, it is the value at 3.
    /// let (line, f) = (ModPoly::new(vec![98, 1], 101u32)?, ModPoly::new(vec![1, 2, 3], 101)?);
    /// assert_eq!(line.resultant(&f)?, 34);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self) -> Result<R> {
        R::from_limbs(&self.lend_both(other, ALL, |ring, a, b| ring.resultant(a, b))?)
    }

    /// The g of lower degree than `modulus` with `f·g = 1` modulo that polynomial, or `None` if
    /// there is none. Modulo a constant, every inverse is zero.
    ///
    /// The integer modulus may be composite, and its primes need not be known.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), [`NotInvertible`](Error::NotInvertible) for the
    /// leading coefficient of `modulus`, [`UnequalModuli`](Error::UnequalModuli),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let (f, circle) = (ModPoly::new(vec![1, 2], 8u32)?, ModPoly::new(vec![1, 0, 1], 8)?);
    /// assert_eq!(f.inverse_mod(&circle)?.unwrap().to_string(), "6x + 5");
    /// assert_eq!(circle.inverse_mod(&circle)?, None);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "invmod", alias = "ntru")]
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Option<Self>> {
        let inverse = self.lend_both(modulus, ALL, lifting::inverse_mod)?;
        inverse.map(|terms| self.with_terms(terms)).transpose()
    }
}

/// Roots and factors, modulo a prime p. The results never depend on chance.
///
/// A modulus past a word counts as prime if it [is probably so](crate::Int::is_probable_prime).
impl<R: Residue> ModPoly<R> {
    /// The distinct roots, from the least up, for the cost of about `(log p + log n)·log n` products.
    ///
    /// # Errors
    /// [`PrimeNeeded`](Error::PrimeNeeded), [`ZeroPolynomial`](Error::ZeroPolynomial),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// assert_eq!(ModPoly::new(vec![0, 0, 1, 0, 1], 101u32)?.roots()?, [0, 10, 91]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "zeros", alias = "solve")]
    pub fn roots(&self) -> Result<Vec<R>> {
        R::from_flat(self.lend(ALL, |ring, f| ring.roots(f))?, &self.ring)
    }

    /// The monic irreducible factors, each with its power. Their product is the polynomial over its
    /// leading coefficient, so a constant has none.
    ///
    /// They are in order of degree, and then of their [`coefficients`](Self::coefficients). It takes
    /// about `n + log p` products and O(n^2.5) steps on terms, with memory for O(n^1.5) terms.
    ///
    /// # Errors
    /// As [`roots`](Self::roots).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let factors = ModPoly::new(vec![1, 0, 0, 0, 0, 0, 1], 2u32)?.factor()?;
    /// let texts = factors.iter().map(|(factor, power)| format!("({factor})^{power}"));
    /// assert_eq!(String::from_iter(texts), "(x + 1)^2(x^2 + x + 1)^2");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias("factorize", "cantor_zassenhaus", "kaltofen_shoup", "berlekamp"))]
    pub fn factor(&self) -> Result<Vec<(Self, usize)>> {
        let factors = self.lend(ALL, |ring, f| ring.factor(f))?.into_iter();
        buffer::try_collected(factors.map(|(terms, power)| Ok((self.with_terms(terms)?, power))))
    }

    /// Whether it is neither a constant nor a product of two of lower degree. It takes the steps of
    /// [`factor`](Self::factor), and stops at the first factor that they find.
    ///
    /// # Errors
    /// As [`roots`](Self::roots).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// // The polynomial of AES's field.
    /// assert!(ModPoly::new(vec![1, 1, 0, 1, 1, 0, 0, 0, 1], 2u32)?.is_irreducible()?);
    /// assert!(!ModPoly::new(vec![1, 0, 1], 2u32)?.is_irreducible()?);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn is_irreducible(&self) -> Result<bool> {
        self.lend(ALL, |ring, f| ring.is_irreducible(f))
    }
}
