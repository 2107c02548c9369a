//! A polynomial modulus, kept for many calls.

use std::fmt;
use std::sync::Arc;

use super::modular::{ALL, ModPoly};
use super::residue::Residue;
use super::residues::divisor::Divisor;
use crate::error::{Error, Result};
use crate::int::Int;

/// A polynomial to take remainders by, with its inverse and their transforms prepared once.
///
/// Operands may have any degree, and results have a lower one than the modulus. With an irreducible
/// polynomial of degree n modulo a prime p, this is the field of p^n elements. A clone shares the tables.
///
/// ```
/// use exact_ntt::Int;
/// use exact_ntt::poly::{ModPoly, PolyModulus};
///
/// let field = PolyModulus::new(&ModPoly::new(vec![1, 0, 1], 7u32)?)?;
/// let f = ModPoly::new(vec![2, 1], 7)?;
/// assert_eq!(field.mul(&f, &f)?.to_string(), "4x + 3");
/// assert_eq!(field.pow(&f, &(Int::ONE << 70u32))?.to_string(), "4");
/// # Ok::<(), exact_ntt::Error>(())
/// ```
///
/// # Errors
/// Each call can give [`UnequalModuli`](Error::UnequalModuli), [`TooLarge`](Error::TooLarge) or
/// [`OutOfMemory`](Error::OutOfMemory).
#[derive(Clone)]
#[doc(alias("quotient_ring", "extension_field", "preinv"))]
pub struct PolyModulus<R: Residue>(Arc<(ModPoly<R>, Divisor)>);

impl<R: Residue> PolyModulus<R> {
    /// Prepares a modulus, for the cost of a few products.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), or [`NotInvertible`](Error::NotInvertible) for its
    /// leading coefficient.
    pub fn new(modulus: &ModPoly<R>) -> Result<Self> {
        let divisor = modulus.lend(ALL, |ring, f| ring.divisor(f))?;
        let copy = modulus.to_terms(modulus.coefficients().len())?;
        let copy = ModPoly::from_reduced(copy, modulus.ring.clone());
        Ok(Self(Arc::new((copy, divisor))))
    }

    /// The divisor, for operands on the same integer modulus as `f`.
    fn divisor_for(&self, f: &ModPoly<R>) -> Result<&Divisor> {
        let (modulus, divisor) = &*self.0;
        modulus.ring.check_same(&f.ring).map(|()| divisor)
    }

    /// The remainder of `f`.
    pub fn reduce(&self, f: &ModPoly<R>) -> Result<ModPoly<R>> {
        let divisor = self.divisor_for(f)?;
        f.with_terms(f.lend(ALL, |ring, f| ring.reduce(divisor, f))?)
    }

    /// The remainder of `f·g`, for the cost of about two products.
    #[doc(alias = "mulmod")]
    pub fn mul(&self, f: &ModPoly<R>, g: &ModPoly<R>) -> Result<ModPoly<R>> {
        let divisor = self.divisor_for(f)?;
        f.with_terms(f.lend_both(g, ALL, |ring, f, g| ring.mul_mod(divisor, f, g))?)
    }

    /// The remainder of `f^exponent`. Zero to the 0 is 1.
    ///
    /// # Errors
    /// [`NegativeOperand`](Error::NegativeOperand) for a negative exponent, where
    /// [`inverse_mod`](ModPoly::inverse_mod) of the power by its magnitude is the answer.
    #[doc(alias = "powmod")]
    pub fn pow(&self, f: &ModPoly<R>, exponent: &Int) -> Result<ModPoly<R>> {
        let divisor = self.divisor_for(f)?;
        if exponent.is_minus() {
            return Err(Error::NegativeOperand { name: "exponent" });
        }
        f.with_terms(f.lend(ALL, |ring, f| ring.pow_mod(divisor, f, exponent.limbs()))?)
    }

    /// The remainder of `f(inner)`. For k terms in `f` and a modulus of degree n, it takes 2·√k
    /// products, k·n steps on terms, and memory for 2·n·√k terms.
    ///
    /// ```
    /// # use exact_ntt::poly::{ModPoly, PolyModulus};
    /// let circle = PolyModulus::new(&ModPoly::new(vec![1, 0, 1], 7u32)?)?;
    /// let (cube, inner) = (ModPoly::new(vec![0, 0, 0, 1], 7)?, ModPoly::new(vec![1, 1], 7)?);
    /// assert_eq!(circle.compose(&cube, &inner)?.to_string(), "2x + 5");
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[doc(alias = "compose_mod", alias = "brent_kung")]
    pub fn compose(&self, f: &ModPoly<R>, inner: &ModPoly<R>) -> Result<ModPoly<R>> {
        let divisor = self.divisor_for(f)?;
        f.with_terms(f.lend_both(inner, ALL, |ring, f, g| ring.compose_mod(divisor, f, g))?)
    }
}

impl<R: Residue> fmt::Debug for PolyModulus<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyModulus").field(&self.0.0).finish()
    }
}
