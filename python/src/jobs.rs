//! A call to the library as a job: it lets other threads have the GIL, and stops at a signal.

use std::cell::Cell;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use exact_ntt::bindings::stoppable;
use pyo3::ffi;
use pyo3::prelude::*;

use crate::calls::exception;

/// A pass over fewer limbs or terms ends in microseconds, while the GIL can take 5 ms to come back.
const LONG_JOB: usize = 1024;
/// A job on fewer releases the GIL too, once it has run for so long.
const SHORT_TIME: Duration = Duration::from_micros(100);
/// It then takes the GIL back this often, for Python's signal handlers.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// Runs `job` on so many limbs or terms, until it ends or a signal's handler raises.
///
/// The job may lose the GIL. It is `Send`, so it has no token, and it must not attach or own a `Py`.
#[inline]
pub fn run<R: Send>(py: Python<'_>, size: usize, job: impl FnOnce() -> R + Send) -> PyResult<R> {
    let caller = Caller {
        py,
        state: Cell::new(null_mut()),
        since: Cell::new(None),
        raised: Cell::new(None),
    };
    if size >= LONG_JOB {
        caller.release();
    }
    let result = stoppable(&|| caller.must_stop(), job);
    result.ok_or_else(|| caller.raised.take().expect("only that stops a job"))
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

/// The thread that waits for a job. `Python::detach` could not begin in the middle of one.
struct Caller<'py> {
    py: Python<'py>,
    /// Null while it has the GIL.
    state: Cell<*mut ffi::PyThreadState>,
    /// The job's first checkpoint, or the last that ran the handlers.
    since: Cell<Option<Instant>>,
    raised: Cell<Option<PyErr>>,
}

impl Caller<'_> {
    fn must_stop(&self) -> bool {
        let Some(waited) = self.since.get().map(|since| since.elapsed()) else {
            self.since.set(Some(Instant::now()));
            return false;
        };
        if waited >= SIGNAL_INTERVAL {
            self.reclaim();
            let raised = self.py.check_signals().err();
            self.release();
            self.since.set(Some(Instant::now()));
            return raised.map(|raised| self.raised.set(Some(raised))).is_some();
        } else if waited >= SHORT_TIME {
            self.release();
        }
        false
    }

    fn release(&self) {
        if self.state.get().is_null() {
            // SAFETY: the thread has the GIL. Only the job runs until `reclaim`, which `drop` calls.
            self.state.set(unsafe { ffi::PyEval_SaveThread() });
        }
    }

    #[inline]
    fn reclaim(&self) {
        if !self.state.get().is_null() {
            // SAFETY: `release` took this state from this thread.
            unsafe { ffi::PyEval_RestoreThread(self.state.replace(null_mut())) };
        }
    }
}

impl Drop for Caller<'_> {
    #[inline]
    fn drop(&mut self) {
        self.reclaim();
    }
}
