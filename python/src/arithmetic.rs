//! The functions on integers, with Python's conventions for signs. Doc comments are docstrings.

use exact_ntt::bindings::{try_mul, try_product};
use exact_ntt::num_bigint::Sign;
use exact_ntt::{Int, bigint};
use pyo3::exceptions::{PyTypeError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::calls::{DECIMAL_MEMORY, PRODUCT_MEMORY, pace, push, require_memory};
use crate::int::{self, Answer, Integer, Object, ToPython};
use crate::jobs::{run, try_run};
use crate::operand::integers;

/// Python's own operators take a pass for each 30 bits of the shorter factor, of the quotient or of
/// the divisor. Up to so many bits, those take less than our copies in and out.
const BUILT_IN_BITS: u64 = 240;

/// Return a * b, in quasi-linear time.
///
/// >>> mul(-4321, 8765)
/// -37873565
#[pyfunction]
pub fn mul<'py>(a: &Object<'py>, b: &Object<'py>) -> Answer<'py> {
    let (py, is_square) = (a.py(), a.is(b));
    let (a, b): (Integer, Integer) = (a.extract()?, b.extract()?);
    if a.bits().min(b.bits()) <= BUILT_IN_BITS {
        return a.to_object(py)?.mul(b.to_object(py)?);
    }
    let (len, first) = (a.len() + b.len(), a.to_int()?);
    let second = if is_square { &first } else { &b.to_int()? };
    try_run(py, len, || try_mul(&first, second))?.to_python(py)
}

/// Return start times the product of an iterable of integers, as math.prod does, in a balanced tree.
///
/// >>> prod(range(1, 21))
/// 2432902008176640000
#[pyfunction]
#[pyo3(signature = (factors, *, start=Integer::Small(1)), text_signature = "(factors, *, start=1)")]
pub fn prod<'py>(factors: &Object<'py>, start: Integer<'py>) -> Answer<'py> {
    let (py, mut factors) = (factors.py(), integers(factors)?);
    if !matches!(start, Integer::Small(1)) {
        push(&mut factors, start)?;
    }
    if factors.iter().any(|factor| factor.bits() == 0) {
        return 0i64.to_python(py);
    }
    let bits: f64 = factors.iter().map(|factor| factor.bits() as f64).sum();
    require_memory(PRODUCT_MEMORY * bits / 8.0)?;
    let factors = int::copies(py, &factors, Integer::to_int)?;
    try_run(py, bits as usize / 64, || try_product(&factors))?.to_python(py)
}

/// Return (a // b, a % b), as the built-in divmod does, in quasi-linear time.
///
/// >>> divmod(-17, 5)
/// (-4, 3)
#[pyfunction]
pub fn divmod<'py>(py: Python<'py>, a: Integer<'py>, b: Integer<'py>) -> Answer<'py> {
    if b.bits().min(a.bits().saturating_sub(b.bits())) <= BUILT_IN_BITS {
        return a.to_object(py)?.divmod(b.to_object(py)?);
    }
    let (len, a, b) = (a.len(), a.to_int()?, b.to_int()?);
    let (mut quotient, mut rest) = try_run(py, len, || bigint::div_rem(&a, &b))?;
    // The library rounds towards zero, and Python rounds down.
    if rest.sign() == -b.sign() {
        require_memory(16.0 * len as f64)?;
        quotient -= 1;
        rest += b;
    }
    (quotient, rest).to_python(py)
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
pub fn pow<'py>(
    py: Python<'py>,
    base: Integer,
    exp: Integer,
    r#mod: Option<Integer>,
) -> Answer<'py> {
    let modulus = r#mod.as_ref().map(Integer::to_int).transpose()?;
    power(py, base.to_int()?, exp.to_int()?, modulus)?.to_python(py)
}

fn power(py: Python<'_>, base: Int, exponent: Int, modulus: Option<Int>) -> PyResult<Int> {
    if let Some(modulus) = modulus {
        return modular_power(py, base, exponent, modulus);
    } else if exponent.sign() == Sign::Minus {
        return Err(match base.bits() {
            0 => PyZeroDivisionError::new_err("0 cannot be raised to a negative power"),
            _ => PyValueError::new_err("the exponent is negative, which needs a modulus"),
        });
    }
    // Past a word only the powers of 0, 1 and −1 fit in memory, and they follow the parity.
    let exponent =
        u64::try_from(&exponent).unwrap_or_else(|_| (u64::MAX - 1) | exponent.limbs()[0]);
    let least_bits = base.bits().saturating_sub(1) as f64 * exponent as f64;
    require_memory(PRODUCT_MEMORY * least_bits / 8.0)?;
    try_run(py, least_bits as usize / 64, || {
        bigint::pow(&base, exponent)
    })
}

fn modular_power(py: Python<'_>, base: Int, exponent: Int, modulus: Int) -> PyResult<Int> {
    let power = try_run(py, base.limbs().len() + modulus.limbs().len(), || {
        let (base, exponent) = match exponent.sign() {
            Sign::Minus => (bigint::inverse_mod(&base, &modulus)?, -exponent),
            _ => (Some(base), exponent),
        };
        (base.map(|base| bigint::pow_mod(&base, &exponent, &modulus))).transpose()
    });
    power?.ok_or_else(|| PyValueError::new_err("base is not invertible for the given modulus"))
}

/// Return the square root of a, rounded down, as math.isqrt does, in quasi-linear time.
///
/// >>> isqrt(2 * 10**40)
/// 141421356237309504880
#[pyfunction]
pub fn isqrt<'py>(py: Python<'py>, a: Integer) -> Answer<'py> {
    let (len, a) = (a.len(), a.to_int()?);
    try_run(py, len, || bigint::sqrt(&a))?.to_python(py)
}

/// Return the greatest common divisor of any integers, as math.gcd does, in quasi-linear time.
///
/// Two may also be given as a= and b=.
///
/// >>> gcd(-84, 120, 18)
/// 6
#[pyfunction]
#[pyo3(signature = (*integers, **named))]
pub fn gcd<'py>(integers: &Bound<'py, PyTuple>, named: Option<&Bound<'py, PyDict>>) -> Answer<'py> {
    let (py, mut all) = (integers.py(), self::integers(integers)?);
    for (name, value) in named.into_iter().flatten() {
        // Each name stands for a place.
        if !(name.eq("a")? && integers.is_empty() || name.eq("b")? && integers.len() < 2) {
            let message = format!("gcd() got an unexpected keyword argument '{name}'");
            return Err(PyTypeError::new_err(message));
        }
        all.push(value.extract()?);
    }
    let mut divisor = Int::ZERO;
    for (index, integer) in all.iter().enumerate() {
        pace(py, index)?;
        if divisor != Int::ONE {
            let (len, integer) = (divisor.limbs().len() + integer.len(), integer.to_int()?);
            divisor = try_run(py, len, || bigint::gcd(&divisor, &integer))?;
        }
    }
    divisor.to_python(py)
}

/// Return str(a), in quasi-linear time and with no limit on the digits.
///
/// >>> len(to_decimal(pow(2, 756839) - 1))
/// 227832
#[pyfunction]
pub fn to_decimal<'py>(py: Python<'py>, a: Integer) -> Answer<'py> {
    require_memory(DECIMAL_MEMORY * 8.0 * a.len() as f64)?;
    let (len, a) = (a.len(), a.to_int()?);
    run(py, len, || bigint::to_decimal(&a))?.to_python(py)
}

/// Return the integer that text spells, in quasi-linear time and with no limit on the digits.
///
/// The text is an optional sign and then ASCII digits, without spaces or underscores.
///
/// >>> from_decimal("-0042")
/// -42
#[pyfunction]
pub fn from_decimal<'py>(py: Python<'py>, text: &str) -> Answer<'py> {
    const DIGITS_IN_A_LIMB: usize = 19;
    let len = text.len() / DIGITS_IN_A_LIMB;
    try_run(py, len, || bigint::from_decimal::<Int>(text))?.to_python(py)
}
