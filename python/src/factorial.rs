//! `factorial`. Its doc comment is its docstring.

use exact_ntt::bindings::{try_mul, try_product};
use exact_ntt::poly::ModPoly;
use exact_ntt::{Int, bigint};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;

use crate::calls::{PRODUCT_MEMORY, exception, listed, require_memory};
use crate::int::{Answer, Integer, ToPython};
use crate::jobs::{run, try_run};

/// Return n!, as math.factorial does, in quasi-linear time; or n! % mod, in about sqrt(n) steps.
///
/// >>> factorial(20)
/// 2432902008176640000
/// >>> factorial(200_000_000, 10**9 + 7)
/// 933245637
#[pyfunction]
#[pyo3(signature = (n, r#mod=None))]
pub fn factorial<'py>(
    py: Python<'py>,
    n: Integer<'py>,
    r#mod: Option<Integer<'py>>,
) -> Answer<'py> {
    if n.is_negative() {
        return Err(PyValueError::new_err("a negative number has no factorial"));
    }
    let Some(signed) = r#mod else {
        let count = n.word().ok_or_else(too_large)?;
        require_memory(PRODUCT_MEMORY * count as f64 * n.bits() as f64 / 8.0)?;
        return try_run(py, 1, || bigint::factorial::<Int>(count))?.to_python(py);
    };
    let modulus = signed.to_int()?;
    let modulus = if signed.is_negative() {
        -modulus
    } else {
        modulus
    };
    let residue = match (n.word(), u64::try_from(&modulus)) {
        (_, Ok(0)) => {
            return Err(PyValueError::new_err(
                "the modulus is 0, which leaves no remainder",
            ));
        }
        _ if n.to_int()? >= modulus => Int::ZERO,
        (Some(n), Ok(word)) => try_run(py, 1, || bigint::factorial_mod(n, word))?.into(),
        (n, _) => run(py, signed.len(), || modulo_big(n, &modulus))??,
    };
    residue.to_python(py)?.rem(signed.to_object(py)?)
}

fn too_large() -> PyErr {
    PyOverflowError::new_err("n must be under 2**64")
}

/// The first factors are multiplied out, which often gives 0. The others go in blocks of d = √n,
/// whose products are the values of (x + 1)…(x + d) (Strassen, 1976).
fn modulo_big(n: Option<u64>, modulus: &Int) -> PyResult<Int> {
    let reduce = |x: Int| Ok(bigint::div_rem(&x, modulus)?.1);
    // Up to here the whole factorial takes about as much memory as the blocks would.
    let head = (n.unwrap_or(u64::MAX)).min(modulus.bits().saturating_pow(2));
    let mut product = Int::ONE;
    // A modulus with only small primes divides a far shorter one.
    for shift in (0..head.max(1).ilog2() + 1).step_by(3).rev() {
        product = (bigint::factorial(head >> shift).and_then(reduce)).map_err(exception)?;
        if product == Int::ZERO || n == Some(head >> shift) {
            return Ok(product);
        }
    }
    let n = n.ok_or_else(too_large)?;
    let d = (n - head).isqrt();
    require_memory(PRODUCT_MEMORY * d as f64 * modulus.bits() as f64)?;
    let line = |k: usize| ModPoly::new(vec![Int::from(k + 1), Int::ONE], modulus.clone());
    let lines = listed((0..d as usize).map(line))?;
    let starts = listed((0..d as usize).map(|k| Int::from(head + k as u64 * d)))?;
    let tail = listed((0..(n - head - d * d) as usize).map(|k| Int::from(n - k as u64)))?;
    let multiply = || {
        let lines = lines.into_iter().collect::<exact_ntt::Result<Vec<_>>>()?;
        let blocks = ModPoly::product(&lines, modulus.clone())?.evaluate_many(&starts)?;
        for factors in blocks.chunks(4).chain(tail.chunks(16)) {
            product = reduce(try_mul(&product, &try_product(factors)?)?)?;
        }
        Ok(product)
    };
    multiply().map_err(exception)
}
