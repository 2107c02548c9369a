//! What surrounds a call to the library: its memory, the GIL, signals, and its errors as exceptions.

use std::cell::Cell;
use std::time::{Duration, Instant};

use exact_ntt::Error;
use exact_ntt::bindings::{paced, stoppable};
use pyo3::exceptions::{PyMemoryError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

/// The peak memory of a product or a power, over the size of its result: copies and transforms.
pub const PRODUCT_MEMORY: f64 = 16.0;
/// The same for decimal text, over the size of the integer.
pub const DECIMAL_MEMORY: f64 = 32.0;
/// A job on fewer limbs or terms ends in microseconds, while the GIL can take 5 ms to come back.
const LONG_JOB: usize = 1024;
/// A long job takes the GIL back this often, for Python's signal handlers.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
/// A conversion runs them once in so many values.
const SIGNAL_VALUES: usize = 1 << 12;

/// Runs `job`, until it ends or a signal's handler raises. Other Python threads run meanwhile if
/// it has many limbs or terms.
#[inline]
pub fn run<R: Send>(py: Python<'_>, size: usize, job: impl FnOnce() -> R + Send) -> PyResult<R> {
    if size < LONG_JOB {
        with_signals(job)
    } else {
        py.detach(|| with_signals(job))
    }
}

/// As [`run`], with the library's error as an exception.
#[inline]
pub fn try_run<R: Send>(
    py: Python<'_>,
    size: usize,
    job: impl FnOnce() -> exact_ntt::Result<R> + Send,
) -> PyResult<R> {
    run(py, size, job)?.map_err(exception)
}

#[inline]
fn with_signals<R>(job: impl FnOnce() -> R) -> PyResult<R> {
    let signals = Signals::default();
    let result = stoppable(&|| signals.have_raised(), job);
    result.ok_or_else(|| signals.raised.take().expect("only that stops a job"))
}

#[derive(Default)]
struct Signals {
    next_check: Cell<Option<Instant>>,
    raised: Cell<Option<PyErr>>,
}

impl Signals {
    fn have_raised(&self) -> bool {
        let now = Instant::now();
        match self.next_check.get() {
            Some(next) if now < next => return false,
            Some(_) => {
                if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                    self.raised.set(Some(raised));
                    return true;
                }
            }
            None => {}
        }
        self.next_check.set(Some(now + SIGNAL_INTERVAL));
        false
    }
}

/// Lets Ctrl-C act in a loop over values, which has come to this one.
#[inline]
pub fn pace(py: Python<'_>, index: usize) -> PyResult<()> {
    match index % SIGNAL_VALUES == SIGNAL_VALUES - 1 {
        true => py.check_signals(),
        false => Ok(()),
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
#[inline]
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
