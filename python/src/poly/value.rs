//! The library's three types of polynomial, as one value with one set of methods.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{self, ModPoly, Residue};
use exact_ntt::{Int, Result};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{PRODUCT_MEMORY, exception, listed, require_memory, require_size};
use crate::int::Integer;
use crate::jobs::try_run;
use crate::terms::{Terms, require_residues};

#[derive(Clone, PartialEq)]
pub enum AnyPoly {
    Integers(poly::Poly),
    Word(ModPoly<u64>),
    /// Its modulus is past a word.
    Big(ModPoly<Int>),
}

/// Evaluates `$body` with `$f` bound to the polynomial in its own type.
macro_rules! each {
    ($value:expr, |$f:ident| $body:expr) => {
        match &$value.poly {
            $crate::poly::value::AnyPoly::Integers($f) => $body,
            $crate::poly::value::AnyPoly::Word($f) => $body,
            $crate::poly::value::AnyPoly::Big($f) => $body,
        }
    };
}
pub(super) use each;

/// As [`each`], for what only a polynomial with a modulus has.
macro_rules! modular {
    ($value:expr, |$f:ident| $body:expr) => {
        match &$value.poly {
            AnyPoly::Integers(_) => Err(PyValueError::new_err(
                "this needs a modulus, which Poly(f, modulus) gives to f",
            )),
            AnyPoly::Word($f) => $body,
            AnyPoly::Big($f) => $body,
        }
    };
}
pub(super) use modular;

#[derive(Clone, PartialEq)]
pub struct Value {
    /// Its terms, and the limbs of those that are no words.
    pub size: usize,
    pub poly: AnyPoly,
}

impl Value {
    /// The zero polynomial, which stands for its ring.
    pub fn zero(py: Python<'_>, modulus: Option<&Integer<'_>>) -> PyResult<Self> {
        let Some(modulus) = modulus else {
            return Ok(poly::Poly::zero().into_value());
        };
        modulus.check_modulus()?;
        let modulus = modulus.to_int()?;
        try_run(py, modulus.limbs().len(), || {
            match u64::try_from(&modulus) {
                Ok(word) => ModPoly::new(Vec::new(), word).map(Polynomial::into_value),
                Err(_) => ModPoly::new(Vec::new(), modulus).map(Polynomial::into_value),
            }
        })
    }

    /// The polynomial with these terms, in the same ring.
    pub fn sibling(&self, terms: Terms) -> PyResult<Self> {
        each!(self, |f| Ok(f.with_terms(f.scalars(terms)?)?.into_value()))
    }

    pub fn len(&self) -> usize {
        each!(self, |f| f.coefficients().len())
    }

    pub fn modulus(&self) -> Option<Int> {
        match &self.poly {
            AnyPoly::Integers(_) => None,
            AnyPoly::Word(f) => Some(f.modulus().into()),
            AnyPoly::Big(f) => Some(f.modulus()),
        }
    }

    /// About the limbs that a point of so many bits adds to the work on its value.
    #[inline]
    pub fn value_size(&self, bits: u64) -> usize {
        match self.poly {
            AnyPoly::Integers(_) => self.len().saturating_mul(bits as usize) / 64,
            _ => bits as usize / 64,
        }
    }

    /// The polynomial, if it has the type of `_like`. The library compares the moduli themselves.
    #[inline]
    pub fn beside<P: Polynomial>(&self, _like: &P) -> PyResult<&P> {
        P::within(&self.poly).ok_or_else(|| {
            PyValueError::new_err(
                "the moduli differ; Poly(f, modulus) moves f to another, or to none",
            )
        })
    }
}

/// What the three types spell differently. All else they have under the same names.
pub trait Polynomial: Clone + Send + Sync {
    type Term;

    fn within(poly: &AnyPoly) -> Option<&Self>;
    fn into_value(self) -> Value;
    /// Any integers, as scalars of this one's ring.
    fn scalars(&self, terms: Terms) -> PyResult<Vec<Self::Term>>;
    fn scalar(&self, x: Int) -> Self::Term;
    fn with_terms(&self, terms: Vec<Self::Term>) -> PyResult<Self>;
    fn plus(&self, other: &Self) -> Result<Self>;
    fn minus(&self, other: &Self) -> Result<Self>;
    fn value_at(&self, x: Self::Term) -> Self::Term;
    fn values_at(&self, xs: &[Self::Term]) -> PyResult<Vec<Self::Term>>;
    fn shifted(&self, by: Self::Term) -> Result<Self>;
    fn composed(&self, inner: &Self) -> Result<Self>;
    /// The product of factors in this one's ring, or its first `terms` terms.
    fn product_of(&self, factors: &[Self], terms: Option<usize>) -> Result<Self>;
}

impl Polynomial for poly::Poly {
    type Term = BigInt;

    #[inline]
    fn within(poly: &AnyPoly) -> Option<&Self> {
        let AnyPoly::Integers(f) = poly else {
            return None;
        };
        Some(f)
    }

    #[inline]
    fn into_value(self) -> Value {
        let units = |term: &BigInt| term.iter_u64_digits().len().max(1);
        let size = self.coefficients().iter().map(units).sum();
        let poly = AnyPoly::Integers(self);
        Value { size, poly }
    }

    fn scalars(&self, terms: Terms) -> PyResult<Vec<BigInt>> {
        require_size(terms.size())?;
        match terms {
            Terms::Signed(terms) => listed(terms.into_iter().map(BigInt::from)),
            Terms::Unsigned(terms) => listed(terms.into_iter().map(BigInt::from)),
            Terms::Big(terms) => listed(terms.into_iter().map(BigInt::from)),
        }
    }

    #[inline]
    fn scalar(&self, x: Int) -> BigInt {
        i64::try_from(&x).map_or_else(|_| x.into(), BigInt::from)
    }

    fn with_terms(&self, terms: Vec<BigInt>) -> PyResult<Self> {
        Ok(Self::new(terms))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        Ok(self + other)
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        Ok(self - other)
    }

    #[inline]
    fn value_at(&self, x: BigInt) -> BigInt {
        self.evaluate(&x)
    }

    fn values_at(&self, xs: &[BigInt]) -> PyResult<Vec<BigInt>> {
        require_values(self, xs)?;
        Ok(self.evaluate_many(xs))
    }

    fn shifted(&self, by: BigInt) -> Result<Self> {
        self.compose(&Self::new([by, 1.into()]))
    }

    fn composed(&self, inner: &Self) -> Result<Self> {
        self.compose(inner)
    }

    fn product_of(&self, factors: &[Self], terms: Option<usize>) -> Result<Self> {
        match terms {
            Some(terms) => Self::product_series(factors, terms),
            None => Self::product(factors),
        }
    }
}

/// The library's evaluation has no error for memory. It keeps each value, and works on the longest.
fn require_values(f: &poly::Poly, xs: &[BigInt]) -> PyResult<()> {
    let degree = f.degree().unwrap_or(0) as f64;
    let widest = f.coefficients().iter().map(BigInt::bits).max().unwrap_or(0);
    let bytes = xs
        .iter()
        .map(|x| (widest as f64 + degree * x.bits() as f64) / 8.0);
    require_memory(bytes.clone().sum::<f64>() + PRODUCT_MEMORY * bytes.fold(0.0, f64::max))
}

/// A term of a polynomial that has a modulus.
pub trait Modular: Residue {
    fn within(poly: &AnyPoly) -> Option<&ModPoly<Self>>;
    fn into_value(f: ModPoly<Self>) -> Value;
    /// Values that are congruent to the terms. The library reduces them.
    fn residues(terms: Terms, modulus: Self) -> PyResult<Vec<Self>>;
    fn residue(x: Int, f: &ModPoly<Self>) -> Self;
}

impl Modular for u64 {
    #[inline]
    fn within(poly: &AnyPoly) -> Option<&ModPoly<u64>> {
        let AnyPoly::Word(f) = poly else { return None };
        Some(f)
    }

    #[inline]
    fn into_value(f: ModPoly<u64>) -> Value {
        let (size, poly) = (f.coefficients().len(), AnyPoly::Word(f));
        Value { size, poly }
    }

    fn residues(terms: Terms, modulus: u64) -> PyResult<Vec<u64>> {
        terms.into_residues(modulus).map_err(exception)
    }

    #[inline]
    fn residue(x: Int, f: &ModPoly<u64>) -> u64 {
        u64::try_from(&x).unwrap_or_else(|_| {
            let rest = i128::try_from(x % f.modulus()).expect("it is under a word");
            rest.rem_euclid(f.modulus().into()) as u64
        })
    }
}

impl Modular for Int {
    fn within(poly: &AnyPoly) -> Option<&ModPoly<Int>> {
        let AnyPoly::Big(f) = poly else { return None };
        Some(f)
    }

    fn into_value(f: ModPoly<Int>) -> Value {
        let size = (f.coefficients().len()).saturating_mul(f.modulus().limbs().len());
        let poly = AnyPoly::Big(f);
        Value { size, poly }
    }

    fn residues(terms: Terms, modulus: Int) -> PyResult<Vec<Int>> {
        let terms = terms.into_ints()?;
        require_residues(&terms, &modulus).map(|()| terms)
    }

    fn residue(x: Int, _: &ModPoly<Int>) -> Int {
        x
    }
}

impl<R: Modular> Polynomial for ModPoly<R> {
    type Term = R;

    #[inline]
    fn within(poly: &AnyPoly) -> Option<&Self> {
        R::within(poly)
    }

    #[inline]
    fn into_value(self) -> Value {
        R::into_value(self)
    }

    fn scalars(&self, terms: Terms) -> PyResult<Vec<R>> {
        R::residues(terms, self.modulus())
    }

    #[inline]
    fn scalar(&self, x: Int) -> R {
        R::residue(x, self)
    }

    fn with_terms(&self, terms: Vec<R>) -> PyResult<Self> {
        Self::new(terms, self.modulus()).map_err(exception)
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        self.try_add(other)
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.try_sub(other)
    }

    #[inline]
    fn value_at(&self, x: R) -> R {
        self.evaluate(x)
    }

    fn values_at(&self, xs: &[R]) -> PyResult<Vec<R>> {
        self.evaluate_many(xs).map_err(exception)
    }

    fn shifted(&self, by: R) -> Result<Self> {
        self.taylor_shift(by)
    }

    fn composed(&self, inner: &Self) -> Result<Self> {
        let [n, m] = [self, inner].map(|f| f.degree().unwrap_or(0));
        self.compose_series(inner, n.saturating_mul(m).saturating_add(1))
    }

    fn product_of(&self, factors: &[Self], terms: Option<usize>) -> Result<Self> {
        match terms {
            Some(terms) => Self::product_series(factors, terms, self.modulus()),
            None => Self::product(factors, self.modulus()),
        }
    }
}
