//! The arithmetic operators, on two values, and the way that they and the methods call the library.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::value::{Polynomial, Value, each};
use crate::calls::require_size;
use crate::int::{Answer, ToPython};
use crate::jobs::try_run;

/// Runs a call of the library on one value or two, each in its own type.
macro_rules! call {
    ($py:expr, $each:ident!($value:expr, |$f:ident| $body:expr)) => {
        $each!($value, |$f| try_run($py, $value.size, || $body)?
            .to_python($py))
    };
    ($py:expr, $each:ident!($a:expr, $b:expr, |$f:ident, $g:ident| $body:expr)) => {{
        let other = &$b;
        $each!($a, |$f| {
            let $g = other.beside($f)?;
            try_run($py, $a.size + other.size, || $body)?.to_python($py)
        })
    }};
}
pub(super) use call;

pub fn add<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    require_size(a.size + b.size)?;
    call!(py, each!(a, b, |f, g| f.plus(g)))
}

pub fn subtract<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    require_size(a.size + b.size)?;
    call!(py, each!(a, b, |f, g| f.minus(g)))
}

pub fn multiply<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    call!(py, each!(a, b, |f, g| f.try_mul(g)))
}

pub fn div_rem<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    call!(py, each!(a, b, |f, g| f.div_rem(g)))
}

pub fn quotient<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    call!(py, each!(a, b, |f, g| Ok(f.div_rem(g)?.0)))
}

pub fn remainder<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    call!(py, each!(a, b, |f, g| Ok(f.div_rem(g)?.1)))
}

pub fn exact_quotient<'py>(py: Python<'py>, a: &Value, b: &Value) -> Answer<'py> {
    let both = div_rem(py, a, b)?;
    match both.get_item(1)?.is_truthy()? {
        true => Err(PyValueError::new_err(
            "the division leaves a remainder; // drops it",
        )),
        false => both.get_item(0),
    }
}
