//! A polynomial's terms, as Python reads them: by index, as text, and as a hash.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use exact_ntt::bindings::checkpoint;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text;
use exact_ntt::{Int, bigint};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PySlice;

use super::value::{AnyPoly, Value, each};
use crate::calls::{DECIMAL_MEMORY, exception, listed, require_memory, require_size};
use crate::int::{self, Answer, Integer, Object, ToPython};
use crate::jobs::run;
use crate::terms::Terms;

/// The coefficient of `x^degree`, which is zero past the end.
#[inline]
pub fn at<'py>(py: Python<'py>, value: &Value, degree: usize) -> Answer<'py> {
    each!(value, |f| match f.coefficients().get(degree) {
        Some(term) => term.to_python(py),
        None => 0i64.to_python(py),
    })
}

/// The first `count`, with zeros past the end.
pub fn first<'py>(py: Python<'py>, value: &Value, count: usize) -> Answer<'py> {
    require_memory(8.0 * count as f64)?;
    int::list(py, (0..count).map(|degree| at(py, value, degree)))
}

pub fn indexed<'py>(value: &Value, index: &Object<'py>) -> Answer<'py> {
    let (py, len) = (index.py(), value.len());
    if let Ok(slice) = index.cast::<PySlice>() {
        let taken = slice.indices(len as isize)?;
        let degrees = (0..taken.slicelength).map(|k| taken.start + k as isize * taken.step);
        return int::list(py, degrees.map(|degree| at(py, value, degree as usize)));
    }
    let degree = match index.extract()? {
        Integer::Small(back @ ..0) => (len as u64).checked_add_signed(back),
        index if index.is_negative() => None,
        index => Some(index.word().unwrap_or(u64::MAX)),
    };
    let degree =
        degree.ok_or_else(|| PyIndexError::new_err("the index is before the first term"))?;
    at(py, value, degree.try_into().unwrap_or(usize::MAX))
}

/// A constant equals its `int`, so it has that hash.
pub fn hash(py: Python<'_>, value: &Value) -> PyResult<isize> {
    if value.len() <= 1 {
        return at(py, value, 0)?.hash();
    }
    run(py, value.size, || {
        let mut hasher = DefaultHasher::new();
        value.modulus().hash(&mut hasher);
        each!(value, |f| for run in f.coefficients().chunks(1 << 10) {
            checkpoint(run.len() * (value.size / value.len()));
            run.hash(&mut hasher);
        });
        hasher.finish() as isize
    })
}

/// The polynomial that `text` spells, in the ring of `zero`.
pub fn parse(text: &str, zero: &Value) -> PyResult<Value> {
    let modulus = zero.modulus().map(BigInt::from);
    let f = text::parse(text, modulus.as_ref()).map_err(exception)?;
    let parsed = super::value::Polynomial::into_value(f);
    let (AnyPoly::Integers(f), Some(_)) = (&parsed.poly, modulus) else {
        return Ok(parsed);
    };
    require_size(parsed.size)?;
    zero.sibling(Terms::Big(listed(f.coefficients().iter().map(Int::from))?))
}

/// As in `x^2 - 1`.
pub fn expression(value: &Value) -> PyResult<String> {
    require_text(value)?;
    Ok(each!(value, |f| f.to_string()))
}

/// As in `Poly([-1, 0, 1])`.
pub fn constructor(value: &Value) -> PyResult<String> {
    require_text(value)?;
    let mut text = String::from("Poly([");
    for degree in 0..value.len() {
        checkpoint(16);
        text += if degree > 0 { ", " } else { "" };
        _ = match &value.poly {
            AnyPoly::Integers(f) => text.write_str(&bigint::to_decimal(&f.coefficients()[degree])),
            AnyPoly::Word(f) => write!(text, "{}", f.coefficients()[degree]),
            AnyPoly::Big(f) => write!(text, "{}", f.coefficients()[degree]),
        };
    }
    Ok(match value.modulus() {
        Some(modulus) => text + &format!("], modulus={modulus})"),
        None => text + "])",
    })
}

/// The text doubles as it grows, and the longest term needs room to be converted.
fn require_text(value: &Value) -> PyResult<()> {
    let bits = match &value.poly {
        AnyPoly::Integers(f) => f.coefficients().iter().map(BigInt::bits).max(),
        _ => value.modulus().map(|modulus| modulus.bits()),
    };
    require_memory(64.0 * value.size as f64 + DECIMAL_MEMORY * bits.unwrap_or(0) as f64 / 8.0)
}
