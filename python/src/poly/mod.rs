//! `Poly`. Doc comments on it and on its methods are docstrings.
//!
//! `value` makes one type of the library's three, and `operands` converts arguments and results.

mod operands;
mod operators;
mod powers;
mod terms;
mod value;

use exact_ntt::poly::{self, ModPoly};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::calls::{PRODUCT_MEMORY, exception, require_memory, require_size};
use crate::int::{Answer, Integer, Object, ToPython};
use crate::jobs::{run, try_run};
use crate::operand::read_flat;
use crate::terms::Terms;
use operands::{Count, Given};
use operators::{add, call, div_rem, exact_quotient, multiply, quotient, remainder, subtract};
use value::{AnyPoly, Polynomial, Value, each, modular};

/// An immutable polynomial in one variable: over the integers, or modulo any positive int.
///
/// The coefficients are integers from the lowest degree up, or text such as "(x + 1)^3". They stay
/// on the Rust side, so a chain of operations converts nothing.
///
/// It has +, -, *, //, %, divmod, / for exact quotients, ** and pow(f, e, g), with an int on either
/// side. f[k] is the coefficient of x^k. f(x) is the value at an int, or the composition with a Poly.
///
/// >>> x = Poly("x")
/// >>> f = (x + 1) ** 3 - 1
/// >>> print(f, f[2], f(10), f // x, sep="; ")
/// x^3 + 3x^2 + 3x; 3; 1330; x^2 + 3x + 3
/// >>> Poly([1, -1, -1]).inverse_series(8)
/// Poly([1, 1, 2, 3, 5, 8, 13, 21])
/// >>> Poly("x^2 + 1", 13).roots()
/// [5, 8]
#[pyclass(frozen, sequence, module = "exact_ntt")]
pub struct Poly(Value);

#[pymethods]
impl Poly {
    #[new]
    #[pyo3(signature = (coefficients=Given(None), modulus=None), text_signature = "(coefficients=(), modulus=None)")]
    fn new(
        py: Python<'_>,
        coefficients: Given<'_>,
        modulus: Option<Integer<'_>>,
    ) -> PyResult<Self> {
        let zero = Value::zero(py, modulus.as_ref())?;
        let Given(Some(coefficients)) = coefficients else {
            return Ok(Self(zero));
        };
        if let Ok(text) = coefficients.cast::<PyString>() {
            let text = text.to_str()?;
            return run(py, text.len(), || terms::parse(text, &zero))?.map(Self);
        }
        let terms = read_flat(&coefficients)?;
        run(py, terms.size(), || zero.sibling(terms))?.map(Self)
    }

    /// A new list, from the lowest degree to the highest whose coefficient is not zero.
    #[getter]
    fn coefficients<'py>(&self, py: Python<'py>) -> Answer<'py> {
        terms::first(py, &self.0, self.0.len())
    }

    /// The modulus, or None over the integers.
    #[getter]
    fn modulus<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.0.modulus().to_python(py)
    }

    /// Return the degree, or None for zero.
    fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Return the coefficient of x^degree, which is 0 past the end.
    fn coefficient<'py>(&self, py: Python<'py>, degree: Count) -> Answer<'py> {
        terms::at(py, &self.0, degree.0)
    }

    /// Return a list of exactly so many coefficients: cut, or padded with zeros.
    fn to_terms<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        terms::first(py, &self.0, terms.0)
    }

    /// Return the derivative.
    fn derivative<'py>(&self, py: Python<'py>) -> Answer<'py> {
        require_size(self.0.size)?;
        call!(py, each!(self.0, |f| Ok(f.derivative())))
    }

    /// Return the value at the integer x.
    fn evaluate<'py>(&self, py: Python<'py>, x: Integer<'py>) -> Answer<'py> {
        // The library's evaluation has no error for memory.
        let added = self.0.value_size(x.bits());
        require_memory(8.0 * (self.0.size as f64 + PRODUCT_MEMORY * added as f64))?;
        let (size, x) = (self.0.size.saturating_add(added), x.to_int()?);
        each!(self.0, |f| run(py, size, || f.value_at(f.scalar(x)))?
            .to_python(py))
    }

    /// Return a list of the values at the integers xs.
    fn evaluate_many<'py>(&self, xs: &Object<'py>) -> Answer<'py> {
        let (py, xs) = (xs.py(), read_flat(xs)?);
        let size = self.0.size + xs.size();
        each!(self.0, |f| run(py, size, || f.values_at(&f.scalars(xs)?))??
            .to_python(py))
    }

    /// Return the polynomial of degree under len(xs) that is ys[i] at each xs[i].
    ///
    /// With no modulus, return a pair: a Poly and its least positive denominator.
    #[staticmethod]
    #[pyo3(signature = (xs, ys, modulus=None))]
    fn interpolate<'py>(
        xs: &Object<'py>,
        ys: &Object<'py>,
        modulus: Option<Integer<'py>>,
    ) -> Answer<'py> {
        let (py, zero) = (xs.py(), Value::zero(xs.py(), modulus.as_ref())?);
        let (xs, ys) = (read_flat(xs)?, read_flat(ys)?);
        let size = xs.size() + ys.size();
        macro_rules! on_points {
            ($f:ident, |$xs:ident, $ys:ident| $body:expr) => {{
                let job = || {
                    let ($xs, $ys) = (&$f.scalars(xs)?, &$f.scalars(ys)?);
                    $body.map_err(exception)
                };
                run(py, size, job)??.to_python(py)
            }};
        }
        match &zero.poly {
            AnyPoly::Integers(f) => on_points!(f, |xs, ys| poly::Poly::interpolate(xs, ys)),
            _ => modular!(zero, |f| on_points!(f, |xs, ys| ModPoly::interpolate(
                xs,
                ys,
                f.modulus()
            ))),
        }
    }

    /// Return the product of an iterable of Poly or int, on a balanced tree. That of none is 1.
    ///
    /// The modulus is by default that of the factors.
    #[staticmethod]
    #[pyo3(signature = (factors, modulus=None))]
    fn product(factors: &Object<'_>, modulus: Option<Integer<'_>>) -> PyResult<Self> {
        operands::product(factors, None, modulus).map(Self)
    }

    /// Return self ** exponent.
    fn pow(&self, py: Python<'_>, exponent: Integer<'_>) -> PyResult<Self> {
        powers::whole(py, &self.0, &exponent.to_int()?).map(Self)
    }

    /// Return divmod(self, divisor): the quotient, and the remainder of lower degree.
    ///
    /// Over the integers, a fraction in the quotient is a ValueError.
    fn div_rem<'py>(&self, divisor: &Object<'py>) -> Answer<'py> {
        div_rem(divisor.py(), &self.0, &*self.0.operand(divisor)?)
    }

    /// Return self(inner(x)).
    fn compose<'py>(&self, py: Python<'py>, inner: &Object<'py>) -> Answer<'py> {
        let inner = self.0.operand(inner)?;
        call!(py, each!(self.0, inner, |f, g| f.composed(g)))
    }

    /// Return self(x + by).
    fn taylor_shift<'py>(&self, py: Python<'py>, by: Integer<'py>) -> Answer<'py> {
        require_size(by.len())?;
        let by = by.to_int()?;
        call!(py, each!(self.0, |f| f.shifted(f.scalar(by))))
    }

    /// Return the terms of degree under `terms`.
    fn truncated<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        require_size(self.0.size)?;
        call!(py, each!(self.0, |f| Ok(f.truncated(terms.0))))
    }

    /// Return self * other modulo x^terms.
    fn mul_series<'py>(&self, py: Python<'py>, other: &Object<'py>, terms: Count) -> Answer<'py> {
        let other = self.0.operand(other)?;
        call!(py, each!(self.0, other, |f, g| f.mul_series(g, terms.0)))
    }

    /// Return the series self / divisor modulo x^terms. The divisor's constant term is a unit.
    fn div_series<'py>(&self, py: Python<'py>, divisor: &Object<'py>, terms: Count) -> Answer<'py> {
        let divisor = self.0.operand(divisor)?;
        call!(py, each!(self.0, divisor, |f, g| f.div_series(g, terms.0)))
    }

    /// Return the series 1 / self modulo x^terms. The constant term is a unit.
    fn inverse_series<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        call!(py, each!(self.0, |f| f.inverse_series(terms.0)))
    }

    /// Return Poly.product(factors, modulus) modulo x^terms.
    #[staticmethod]
    #[pyo3(signature = (factors, terms, modulus=None))]
    fn product_series(
        factors: &Object<'_>,
        terms: Count,
        modulus: Option<Integer<'_>>,
    ) -> PyResult<Self> {
        operands::product(factors, Some(terms.0), modulus).map(Self)
    }

    /// Return self ** exponent modulo x^terms. For a negative exponent the constant term is a unit.
    fn pow_series(&self, py: Python<'_>, exponent: Integer<'_>, terms: Count) -> PyResult<Self> {
        powers::of_series(py, &self.0, &exponent.to_int()?, terms.0).map(Self)
    }

    /// Return a square root modulo x^terms, or None if there is none.
    fn sqrt_series<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        call!(py, each!(self.0, |f| f.sqrt_series(terms.0)))
    }

    /// Return the series log(self) modulo x^terms. It needs a modulus, and the constant term 1.
    fn log_series<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        call!(py, modular!(self.0, |f| f.log_series(terms.0)))
    }

    /// Return the series exp(self) modulo x^terms. It needs a modulus, and the constant term 0.
    fn exp_series<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        call!(py, modular!(self.0, |f| f.exp_series(terms.0)))
    }

    /// Return the series self(inner) modulo x^terms.
    fn compose_series<'py>(
        &self,
        py: Python<'py>,
        inner: &Object<'py>,
        terms: Count,
    ) -> Answer<'py> {
        let inner = self.0.operand(inner)?;
        call!(
            py,
            each!(self.0, inner, |f, g| f.compose_series(g, terms.0))
        )
    }

    /// Return the series g with self(g) = x modulo x^terms. self is a unit times x, plus higher terms.
    fn revert_series<'py>(&self, py: Python<'py>, terms: Count) -> Answer<'py> {
        call!(py, each!(self.0, |f| f.revert_series(terms.0)))
    }

    /// Return the monic greatest common divisor. It needs a modulus.
    fn gcd<'py>(&self, py: Python<'py>, other: &Object<'py>) -> Answer<'py> {
        call!(
            py,
            modular!(self.0, self.0.operand(other)?, |f, g| f.gcd(g))
        )
    }

    /// Return the monic gcd g, and the least s and t with g = s * self + t * other. It needs a modulus.
    fn extended_gcd<'py>(&self, py: Python<'py>, other: &Object<'py>) -> Answer<'py> {
        call!(
            py,
            modular!(self.0, self.0.operand(other)?, |f, g| f.extended_gcd(g))
        )
    }

    /// As extended_gcd, for the first remainder whose degree is under `degree`.
    fn partial_gcd<'py>(&self, py: Python<'py>, other: &Object<'py>, degree: Count) -> Answer<'py> {
        let other = self.0.operand(other)?;
        call!(
            py,
            modular!(self.0, other, |f, g| f.partial_gcd(g, degree.0))
        )
    }

    /// Return the resultant. It needs a modulus.
    fn resultant<'py>(&self, py: Python<'py>, other: &Object<'py>) -> Answer<'py> {
        call!(
            py,
            modular!(self.0, self.0.operand(other)?, |f, g| f.resultant(g))
        )
    }

    /// Return the inverse modulo a Poly, or None if there is none. It needs a modulus.
    fn inverse_mod<'py>(&self, py: Python<'py>, modulus: &Object<'py>) -> Answer<'py> {
        call!(
            py,
            modular!(self.0, self.0.operand(modulus)?, |f, g| f.inverse_mod(g))
        )
    }

    /// Return the distinct roots, from the least up. It needs a prime modulus.
    fn roots<'py>(&self, py: Python<'py>) -> Answer<'py> {
        call!(py, modular!(self.0, |f| f.roots()))
    }

    /// Return the monic irreducible factors, each with its power. It needs a prime modulus.
    fn factor<'py>(&self, py: Python<'py>) -> Answer<'py> {
        call!(py, modular!(self.0, |f| f.factor()))
    }

    /// Return whether it is irreducible. It needs a prime modulus.
    fn is_irreducible<'py>(&self, py: Python<'py>) -> Answer<'py> {
        call!(py, modular!(self.0, |f| f.is_irreducible()))
    }

    fn __call__<'py>(&self, py: Python<'py>, x: &Object<'py>) -> Answer<'py> {
        match x.is_exact_instance_of::<Self>() {
            true => self.compose(py, x),
            false => self.evaluate(py, x.extract()?),
        }
    }

    fn __add__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, add)
    }

    fn __radd__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, add)
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, subtract)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, |py, b, a| subtract(py, a, b))
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, multiply)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, multiply)
    }

    fn __divmod__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, div_rem)
    }

    fn __rdivmod__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, |py, b, a| div_rem(py, a, b))
    }

    fn __floordiv__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, quotient)
    }

    fn __rfloordiv__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, |py, b, a| quotient(py, a, b))
    }

    fn __mod__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, remainder)
    }

    fn __rmod__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, |py, b, a| remainder(py, a, b))
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, exact_quotient)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> Answer<'py> {
        self.0.operator(other, |py, b, a| exact_quotient(py, a, b))
    }

    fn __pow__(
        &self,
        py: Python<'_>,
        exponent: Integer<'_>,
        modulus: Option<&Object<'_>>,
    ) -> PyResult<Self> {
        let Some(modulus) = modulus else {
            return self.pow(py, exponent);
        };
        powers::modulo(py, &self.0, &exponent.to_int()?, &*self.0.operand(modulus)?).map(Self)
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        subtract(py, &self.0.sibling(Terms::Signed(Vec::new()))?, &self.0)
    }

    fn __pos__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    /// Only the reduced `int` equals a constant, since equal values must have equal hashes.
    fn __eq__<'py>(&self, py: Python<'py>, other: &Object<'py>) -> Answer<'py> {
        if let Ok(other) = other.cast_exact::<Self>() {
            return (self.0 == other.get().0).to_python(py);
        }
        let Ok(other) = other.extract::<Integer>() else {
            return Ok(py.NotImplemented().into_bound(py));
        };
        (self.0.len() <= 1 && terms::at(py, &self.0, 0)?.eq(other.to_object(py)?)?).to_python(py)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        terms::hash(py, &self.0)
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __getitem__<'py>(&self, index: &Object<'py>) -> Answer<'py> {
        terms::indexed(&self.0, index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(self.coefficients(py)?.try_iter()?.into_any())
    }

    fn __str__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        run(py, self.0.size, || terms::expression(&self.0))??.to_python(py)
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        run(py, self.0.size, || terms::constructor(&self.0))??.to_python(py)
    }

    /// A pickle holds the call `exact_ntt.Poly(coefficients, modulus)`.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, Object<'py>)> {
        let arguments = (self.coefficients(py)?, self.modulus(py)?);
        Ok((py.get_type::<Self>(), arguments.to_python(py)?))
    }

    /// So NumPy leaves an operator between its scalar and a Poly to us.
    #[classattr]
    fn __array_ufunc__() -> Option<bool> {
        None
    }
}
