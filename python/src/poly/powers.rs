//! Powers by any `int`: whole, of a series, and modulo a polynomial.

use exact_ntt::bindings::checkpoint;
use exact_ntt::num_bigint::Sign;
use exact_ntt::poly::{self, ModPoly, PolyModulus, Residue};
use exact_ntt::{Int, Result};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::value::{AnyPoly, Polynomial, Value, each};
use crate::calls::exception;
use crate::jobs::{run, try_run};

fn is_negative(exponent: &Int) -> bool {
    exponent.sign() == Sign::Minus
}

fn negative_exponent() -> PyErr {
    PyValueError::new_err(
        "the exponent is negative, which only pow_series takes, or pow(f, e, g) where f has a modulus",
    )
}

pub fn whole(py: Python<'_>, base: &Value, exponent: &Int) -> PyResult<Value> {
    if is_negative(exponent) {
        return Err(negative_exponent());
    }
    try_run(py, base.size, || {
        each!(base, |f| by_limbs(
            f,
            exponent,
            |f, e| f.pow(e),
            |f, g| f.try_mul(g)
        ))
    })
}

pub fn of_series(py: Python<'_>, base: &Value, exponent: &Int, terms: usize) -> PyResult<Value> {
    try_run(py, base.size, || {
        each!(base, |f| {
            let inverse = is_negative(exponent).then(|| f.inverse_series(terms));
            by_limbs(
                inverse.transpose()?.as_ref().unwrap_or(f),
                exponent,
                |f, e| f.pow_series(e, terms),
                |f, g| f.mul_series(g, terms),
            )
        })
    })
}

/// The library's exponents are words. This is Horner's rule on the limbs of a magnitude.
fn by_limbs<P: Polynomial>(
    f: &P,
    exponent: &Int,
    pow: impl Fn(&P, u64) -> Result<P>,
    mul: impl Fn(&P, &P) -> Result<P>,
) -> Result<Value> {
    let mut limbs = exponent.limbs().iter().rev().copied();
    let mut power = pow(f, limbs.next().unwrap_or(0))?;
    for limb in limbs {
        checkpoint(64);
        power = mul(&pow(&pow(&power, 1 << 63)?, 2)?, &pow(f, limb)?)?;
    }
    Ok(power.into_value())
}

pub fn modulo(py: Python<'_>, base: &Value, exponent: &Int, modulus: &Value) -> PyResult<Value> {
    run(py, base.size + modulus.size, || match &base.poly {
        AnyPoly::Integers(_) if is_negative(exponent) => Err(negative_exponent()),
        AnyPoly::Integers(f) => over_integers(f, exponent, modulus.beside(f)?).map_err(exception),
        AnyPoly::Word(f) => Ok(in_ring(f, exponent, modulus.beside(f)?)?.into_value()),
        AnyPoly::Big(f) => Ok(in_ring(f, exponent, modulus.beside(f)?)?.into_value()),
    })?
}

fn in_ring<R: Residue>(f: &ModPoly<R>, exponent: &Int, g: &ModPoly<R>) -> PyResult<ModPoly<R>> {
    let power = || {
        let ring = PolyModulus::new(g)?;
        match is_negative(exponent) {
            true => ring.pow(f, &-exponent)?.inverse_mod(g),
            false => ring.pow(f, exponent).map(Some),
        }
    };
    let power = power().map_err(exception)?;
    power.ok_or_else(|| PyValueError::new_err("base is not invertible for the given modulus"))
}

fn over_integers(f: &poly::Poly, exponent: &Int, g: &poly::Poly) -> Result<Value> {
    let reduce = |f: &poly::Poly| f.div_rem(g).map(|(_, remainder)| remainder);
    if *exponent == Int::ZERO {
        return Ok(reduce(&poly::Poly::new([1]))?.into_value());
    }
    let base = reduce(f)?;
    // A copy, with an error where `clone` would abort.
    let mut power = base.pow(1)?;
    for bit in (0..exponent.bits() - 1).rev() {
        checkpoint(64);
        power = reduce(&power.try_mul(&power)?)?;
        if exponent.bit(bit) {
            power = reduce(&power.try_mul(&base)?)?;
        }
    }
    Ok(power.into_value())
}
