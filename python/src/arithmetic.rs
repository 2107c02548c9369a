//! The functions on integers, with Python's conventions for signs. Doc comments are docstrings.

use exact_ntt::num_bigint::{BigInt, Sign};
use exact_ntt::{bigint, limbs};
use pyo3::exceptions::{PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::calls::{collected, exception, require_memory, reserved, run};
use crate::int::{self, Int, Object};

/// The peak memory of a product or a power, over the size of its result: copies and transforms.
const PRODUCT_MEMORY: f64 = 16.0;
/// The same for decimal text, over the size of the integer.
const DECIMAL_MEMORY: f64 = 32.0;

/// Return a * b, in quasi-linear time.
///
/// >>> mul(-4321, 8765)
/// -37873565
#[pyfunction]
pub fn mul<'py>(a: &Object<'py>, b: &Object<'py>) -> PyResult<Object<'py>> {
    let (py, is_square) = (a.py(), a.is(b));
    let (a, b): (Int, Int) = (a.extract()?, b.extract()?);
    let first = a.to_limbs()?;
    let second = if is_square { &first } else { &b.to_limbs()? };
    let len = first.len() + second.len();
    let mut product = reserved(len)?;
    product.resize(len, 0);
    run(py, len, || limbs::mul(&mut product, &first, second)).map_err(exception)?;
    int::from_limbs(py, a.is_negative() != b.is_negative(), product.into_iter())
}

/// Return the product of an iterable of integers, as math.prod does, in a balanced tree.
///
/// >>> prod(range(1, 21))
/// 2432902008176640000
#[pyfunction]
pub fn prod<'py>(factors: &Object<'py>) -> PyResult<Object<'py>> {
    let py = factors.py();
    let factors = py.get_type::<PyTuple>().call1((factors,))?;
    let factors: Vec<Int> = collected(factors.cast::<PyTuple>()?.iter().map(|x| x.extract()))?;
    if factors.iter().any(|factor| factor.bits() == 0) {
        return int::from_word(py, 0);
    }
    let bits: f64 = factors.iter().map(|factor| factor.bits() as f64).sum();
    require_memory(PRODUCT_MEMORY * bits / 8.0)?;
    let factors = collected(factors.iter().map(Int::to_bigint))?;
    let product = run(py, bits as usize / 64, || bigint::product(&factors));
    int::from_bigint(py, &product)
}

/// Return (a // b, a % b), as the built-in divmod does, in quasi-linear time.
///
/// >>> divmod(-17, 5)
/// (-4, 3)
#[pyfunction]
pub fn divmod<'py>(py: Python<'py>, a: Int, b: Int) -> PyResult<(Object<'py>, Object<'py>)> {
    let (len, a, b) = (a.len(), a.to_bigint()?, b.to_bigint()?);
    let (mut quotient, mut rest) = run(py, len, || bigint::div_rem(&a, &b)).map_err(exception)?;
    // The library rounds towards zero, and Python rounds down.
    if rest.sign() == -b.sign() {
        quotient -= 1;
        rest += b;
    }
    Ok((
        int::from_bigint(py, &quotient)?,
        int::from_bigint(py, &rest)?,
    ))
}

/// Return base ** exp, or that modulo mod, as the built-in pow does.
///
/// A negative exponent needs a modulus, since the built-in's answer would be a float.
/// The time depends on the exponent's bits, so this is not for secrets.
///
/// >>> pow(-3, 5)
/// -243
/// >>> pow(38, -1, 97)
/// 23
#[pyfunction]
#[pyo3(signature = (base, exp, r#mod=None))]
pub fn pow<'py>(py: Python<'py>, base: Int, exp: Int, r#mod: Option<Int>) -> PyResult<Object<'py>> {
    let power = match r#mod {
        Some(modulus) => modular_power(py, &base, &exp, &modulus)?,
        None => power(py, &base, &exp)?,
    };
    int::from_bigint(py, &power)
}

fn power(py: Python<'_>, base: &Int, exponent: &Int) -> PyResult<BigInt> {
    if exponent.is_negative() {
        return Err(match base.bits() {
            0 => PyZeroDivisionError::new_err("0 cannot be raised to a negative power"),
            _ => PyValueError::new_err("the exponent is negative, which needs a modulus"),
        });
    }
    // Past a word only the powers of 0, 1 and −1 fit in memory, and they follow the parity.
    let exponent = match exponent.to_limbs()?[..] {
        [word] => word,
        ref limbs => (u64::MAX - 1) | limbs[0],
    };
    let least_bits = base.bits().saturating_sub(1) as f64 * exponent as f64;
    require_memory(PRODUCT_MEMORY * least_bits / 8.0)?;
    let base = base.to_bigint()?;
    run(py, least_bits as usize / 64, || {
        bigint::pow(&base, exponent)
    })
    .map_err(exception)
}

fn modular_power(py: Python<'_>, base: &Int, exponent: &Int, modulus: &Int) -> PyResult<BigInt> {
    let size = base
        .len()
        .max(modulus.len().saturating_mul(1 + exponent.bits() as usize));
    let (base, modulus) = (base.to_bigint()?, modulus.to_bigint()?);
    let (sign, exponent) = exponent.to_bigint()?.into_parts();
    let power = run(py, size, || {
        let base = match sign {
            Sign::Minus => bigint::inverse_mod(&base, &modulus)?,
            _ => Some(base),
        };
        base.map(|base| bigint::pow_mod(&base, &exponent.into(), &modulus))
            .transpose()
    });
    power
        .map_err(exception)?
        .ok_or_else(|| PyValueError::new_err("base is not invertible for the given modulus"))
}

/// Return the square root of a, rounded down, as math.isqrt does, in quasi-linear time.
///
/// >>> isqrt(2 * 10**40)
/// 141421356237309504880
#[pyfunction]
pub fn isqrt<'py>(py: Python<'py>, a: Int) -> PyResult<Object<'py>> {
    let (len, a) = (a.len(), a.to_bigint()?);
    int::from_bigint(py, &run(py, len, || bigint::sqrt(&a)).map_err(exception)?)
}

/// Return the greatest common divisor, as math.gcd does, in quasi-linear time.
///
/// >>> gcd(-84, 120)
/// 12
#[pyfunction]
pub fn gcd<'py>(py: Python<'py>, a: Int, b: Int) -> PyResult<Object<'py>> {
    let (len, a, b) = (a.len() + b.len(), a.to_bigint()?, b.to_bigint()?);
    int::from_bigint(
        py,
        &run(py, len, || bigint::gcd(&a, &b)).map_err(exception)?,
    )
}

/// Return str(a), in quasi-linear time and with no limit on the digits.
///
/// >>> len(to_decimal(pow(2, 756839) - 1))
/// 227832
#[pyfunction]
pub fn to_decimal<'py>(py: Python<'py>, a: Int) -> PyResult<Bound<'py, PyString>> {
    require_memory(DECIMAL_MEMORY * 8.0 * a.len() as f64)?;
    let (len, a) = (a.len(), a.to_bigint()?);
    PyString::from_bytes(py, run(py, len, || bigint::to_decimal(&a)).as_bytes())
}

/// Return the integer that text spells, in quasi-linear time and with no limit on the digits.
///
/// The text is an optional sign and then ASCII digits, without spaces or underscores.
///
/// >>> from_decimal("-0042")
/// -42
#[pyfunction]
pub fn from_decimal<'py>(py: Python<'py>, text: &str) -> PyResult<Object<'py>> {
    const DIGITS_IN_A_LIMB: usize = 19;
    let value = run(py, text.len() / DIGITS_IN_A_LIMB, || {
        bigint::from_decimal(text)
    });
    int::from_bigint(py, &value.map_err(exception)?)
}
