//! What surrounds a call to the library: its memory, the GIL, and its errors as exceptions.

use exact_ntt::Error;
use pyo3::exceptions::{PyMemoryError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

/// A job on fewer limbs or terms ends in microseconds, while the GIL can take 5 ms to come back.
const LONG_JOB: usize = 512;

/// Runs `job`, and lets other Python threads run meanwhile if it has many limbs or terms.
pub fn run<R: Send>(py: Python<'_>, size: usize, job: impl FnOnce() -> R + Send) -> R {
    if size < LONG_JOB {
        job()
    } else {
        py.detach(job)
    }
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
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
#[pyfunction]
pub fn require_memory(bytes: f64) -> PyResult<()> {
    if bytes >= f64::from(1 << 17) {
        let probe = reserved::<u8>(bytes as usize).map_err(|_| out_of_memory(bytes))?;
        // Otherwise the compiler may drop an allocation that nothing uses.
        std::hint::black_box(probe);
    }
    Ok(())
}

/// An empty vector with space for `len` values.
pub fn reserved<T>(len: usize) -> PyResult<Vec<T>> {
    let mut values = Vec::new();
    match values.try_reserve_exact(len) {
        Ok(()) => Ok(values),
        Err(_) => Err(out_of_memory(len as f64 * size_of::<T>() as f64)),
    }
}

/// The values of an iterator that knows its length, or its first error.
pub fn collected<T>(source: impl ExactSizeIterator<Item = PyResult<T>>) -> PyResult<Vec<T>> {
    let mut values = reserved(source.len())?;
    for value in source {
        values.push(value?);
    }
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
