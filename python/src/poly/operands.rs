//! The class's arguments and results, on their way from Python and back.

use std::borrow::Cow;

use exact_ntt::Int;
use exact_ntt::bindings::checkpoint;
use exact_ntt::poly::{self, ModPoly};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::Poly;
use super::value::{Polynomial, Value, each};
use crate::calls::{collected, exception, require_size};
use crate::int::{Answer, Integer, Object, ToPython};
use crate::jobs::run;
use crate::terms::Terms;

/// A number of terms, or a degree. One past a word is as good as the largest.
#[derive(Clone, Copy)]
pub struct Count(pub usize);

impl FromPyObject<'_, '_> for Count {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let count: Integer = object.extract()?;
        if count.is_negative() {
            return Err(PyValueError::new_err(
                "a number of terms or a degree is negative",
            ));
        }
        let count = count.word().and_then(|word| word.try_into().ok());
        Ok(Self(count.unwrap_or(usize::MAX)))
    }
}

/// An argument that may be left out, but not be `None`.
pub struct Given<'py>(pub Option<Object<'py>>);

impl<'py> FromPyObject<'_, 'py> for Given<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(Some(object.to_owned())))
    }
}

impl Value {
    /// A `Poly`, or an integer as a constant of this one's ring.
    #[inline]
    pub fn operand<'a>(&self, other: &'a Object<'_>) -> PyResult<Cow<'a, Self>> {
        match other.cast_exact::<Poly>() {
            Ok(other) => Ok(Cow::Borrowed(&other.get().0)),
            Err(_) => self.constant(other).map(Cow::Owned),
        }
    }

    fn constant(&self, integer: &Object<'_>) -> PyResult<Self> {
        let term = Terms::of_one(&integer.extract()?)?;
        run(integer.py(), term.size(), || self.sibling(term))?
    }

    /// An operator's result, or `NotImplemented` for an operand of some other type.
    #[inline]
    pub fn operator<'py>(
        &self,
        other: &Object<'py>,
        job: impl FnOnce(Python<'py>, &Self, &Self) -> Answer<'py>,
    ) -> Answer<'py> {
        let py = other.py();
        match self.operand(other) {
            Ok(other) => job(py, self, &other),
            Err(error) if error.is_instance_of::<PyTypeError>(py) => {
                Ok(py.NotImplemented().into_bound(py))
            }
            Err(error) => Err(error),
        }
    }
}

/// The product of an iterable's items, or its first `terms` terms.
pub fn product(
    factors: &Object<'_>,
    terms: Option<usize>,
    modulus: Option<Integer<'_>>,
) -> PyResult<Value> {
    let (py, zero) = (factors.py(), Value::zero(factors.py(), modulus.as_ref())?);
    let items = collected(py, factors.try_iter()?)?;
    let first = items.iter().find_map(|item| item.cast_exact::<Poly>().ok());
    let ring = match (first, modulus) {
        (Some(first), None) => &first.get().0,
        _ => &zero,
    };
    let factors = collected(py, items.iter().map(|item| ring.operand(item)))?;
    let size = (factors.iter()).fold(0, |size: usize, factor| size.saturating_add(factor.size));
    // The library takes copies, each with a list of its own.
    require_size(size.saturating_add(4 * factors.len()))?;
    run(py, size, || {
        each!(ring, |f| {
            let copy = |factor: &Cow<'_, Value>| {
                checkpoint(factor.size + 1);
                factor.beside(f).cloned()
            };
            let copies = factors.iter().map(copy).collect::<PyResult<Vec<_>>>()?;
            let product = f.product_of(&copies, terms);
            product.map(Polynomial::into_value).map_err(exception)
        })
    })?
}

impl ToPython for Value {
    #[inline]
    fn to_python(self, py: Python<'_>) -> Answer<'_> {
        Bound::new(py, Poly(self)).map(Bound::into_any)
    }
}

macro_rules! polynomials {
    ($($type:ty),*) => {$(
        impl ToPython for $type {
            #[inline]
            fn to_python(self, py: Python<'_>) -> Answer<'_> {
                self.into_value().to_python(py)
            }
        }
    )*};
}
polynomials!(poly::Poly, ModPoly<u64>, ModPoly<Int>);
