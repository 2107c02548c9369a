//! What surrounds a call to the library: its memory, long conversions, and its errors as exceptions.

use exact_ntt::Error;
use exact_ntt::bindings::paced;
use pyo3::exceptions::{PyMemoryError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

/// The peak memory of a product or a power, over the size of its result: copies and transforms.
pub const PRODUCT_MEMORY: f64 = 16.0;
/// The same for decimal text, over the size of the integer.
pub const DECIMAL_MEMORY: f64 = 32.0;
/// A term's place in a list, or a limb with its share of an allocation, takes at most so many bytes.
const BYTES_PER_UNIT: f64 = 32.0;
/// A conversion runs Python's signal handlers once in so many values.
const SIGNAL_VALUES: usize = 1 << 12;

/// Lets Ctrl-C act in a loop over values, which has come to this one.
#[inline]
pub fn pace(py: Python<'_>, index: usize) -> PyResult<()> {
    match index % SIGNAL_VALUES == SIGNAL_VALUES - 1 {
        true => py.check_signals(),
        false => Ok(()),
    }
}

pub fn exception(error: Error) -> PyErr {
    let mut message = error.to_string();
    // Advice that names Rust's functions is of no use here.
    if let Some(name) = message
        .find('`')
        .filter(|_| !matches!(error, Error::InvalidPolynomial { .. }))
    {
        message.truncate(message[..name].rfind("; ").unwrap_or(usize::MAX));
    }
    match error {
        Error::DivisionByZero { .. } => PyZeroDivisionError::new_err(message),
        Error::TooLarge { .. } | Error::OutOfMemory { .. } => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Raises MemoryError unless this many bytes can be had at once.
///
/// It comes before allocations that would abort, and before those that the system would grant one
/// by one and then kill the process for.
#[inline]
pub fn require_memory(bytes: f64) -> PyResult<()> {
    if bytes >= f64::from(1 << 17) {
        let probe = reserved::<u8>(bytes as usize).map_err(|_| out_of_memory(bytes))?;
        // Otherwise the compiler may drop an allocation that nothing uses.
        std::hint::black_box(probe);
    }
    Ok(())
}

/// As [`require_memory`], for so many terms and limbs in all.
#[inline]
pub fn require_size(size: usize) -> PyResult<()> {
    require_memory(BYTES_PER_UNIT * size as f64)
}

/// An empty vector with space for `len` values.
pub fn reserved<T>(len: usize) -> PyResult<Vec<T>> {
    let mut values = Vec::new();
    match values.try_reserve_exact(len) {
        Ok(()) => Ok(values),
        Err(_) => Err(out_of_memory(len as f64 * size_of::<T>() as f64)),
    }
}

/// As [`Vec::push`].
#[inline]
pub fn push<T>(values: &mut Vec<T>, value: T) -> PyResult<()> {
    let len = values.len() as f64;
    (values.try_reserve(1)).map_err(|_| out_of_memory(2.0 * len * size_of::<T>() as f64))?;
    values.push(value);
    Ok(())
}

/// The values of an iterator, or its first error.
pub fn collected<T>(py: Python<'_>, source: impl Iterator<Item = PyResult<T>>) -> PyResult<Vec<T>> {
    let mut values = reserved(source.size_hint().0)?;
    for value in source {
        pace(py, values.len())?;
        push(&mut values, value?)?;
    }
    Ok(values)
}

/// As [`collected`], within a job.
pub fn listed<T>(source: impl ExactSizeIterator<Item = T>) -> PyResult<Vec<T>> {
    let mut values = reserved(source.len())?;
    values.extend(paced(source, 4));
    Ok(values)
}

fn out_of_memory(bytes: f64) -> PyErr {
    PyMemoryError::new_err(format!(
        "out of memory: this needs {bytes:.1e} bytes or more"
    ))
}

/// Return the vector back end in use: "avx512", "avx2", "neon" or "portable".
///
/// It is the fastest that the CPU has. The environment variable EXACT_NTT_BACKEND,
/// set before the import, caps it.
///
/// >>> backend() in ("avx512", "avx2", "neon", "portable")
/// True
#[pyfunction]
pub fn backend() -> &'static str {
    exact_ntt::backend()
}
