//! The means to keep anything past a call: the crate's only thread-locals, locks and once-cells.
//!
//! Whatever is kept only saves time, so each caller also works where nothing can be kept. Each
//! states its own cap.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::LocalKey;

use crate::error::Result;

/// A value that is made on first use, and never changes.
///
/// It is made outside any lock. So a fork, a panic or another job on the same thread finds none
/// held, and two threads may both make it.
pub struct Once<T>(OnceLock<T>);

impl<T> Once<T> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    #[inline(always)]
    pub fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.keep(make()))
    }

    #[inline(always)]
    pub fn get_or_try(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        self.get().map_or_else(|| Ok(self.keep(make()?)), Ok)
    }

    #[cold]
    fn keep(&self, value: T) -> &T {
        self.0.get_or_init(|| value)
    }
}

/// A value that all threads share.
pub struct Shared<T>(Mutex<T>);

impl<T> Shared<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// Lends the value to `job`, unless its holder may have been left behind by a fork.
    pub fn with<R>(&self, job: impl FnOnce(&mut T) -> R) -> Option<R> {
        let mut value = match is_forked() {
            false => self.0.lock().unwrap_or_else(PoisonError::into_inner),
            true => self.0.try_lock().ok()?,
        };
        Some(job(&mut value))
    }
}

/// Declares a value of which each thread has its own, for [`on_this_thread`].
macro_rules! per_thread {
    (static $name:ident: $type:ty = $first:expr) => {
        thread_local!(static $name: std::cell::RefCell<$type> = const { std::cell::RefCell::new($first) });
    };
}
pub(crate) use per_thread;

/// Lends this thread's value to `job`, unless the thread is ending or has lent it already.
#[inline(always)]
pub fn on_this_thread<T, R>(
    value: &'static LocalKey<RefCell<T>>,
    job: impl FnOnce(&mut T) -> R,
) -> Option<R> {
    let lend = |value: &RefCell<T>| Some(job(&mut *value.try_borrow_mut().ok()?));
    value.try_with(lend).ok()?
}

/// Whether this process descends by `fork` from one that had asked already.
///
/// A child has only the thread that forked. So it must wait for no other: neither for a worker of
/// the parent's pool, nor for one that held a lock. Ask before either can come about.
pub fn is_forked() -> bool {
    static FORKED: AtomicBool = AtomicBool::new(false);
    #[cfg(unix)]
    {
        type Handler = Option<extern "C" fn()>;
        unsafe extern "C" {
            fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> std::ffi::c_int;
        }
        extern "C" fn in_child() {
            FORKED.store(true, Ordering::Relaxed);
        }
        // Not a `Once`, which is a lock itself. Two threads may both register, which is harmless.
        static WATCHING: AtomicBool = AtomicBool::new(false);
        if !WATCHING.load(Ordering::Acquire) {
            // SAFETY: the handler only stores to an atomic, which a child may do at once.
            let status = unsafe { pthread_atfork(None, None, Some(in_child)) };
            WATCHING.store(status == 0, Ordering::Release);
        }
    }
    FORKED.load(Ordering::Relaxed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_lent_to_one_job_at_a_time() {
        per_thread!(static COUNT: u8 = 1);
        let nested = on_this_thread(&COUNT, |count| {
            *count += 1;
            on_this_thread(&COUNT, |count| *count)
        });
        assert_eq!(nested, Some(None));
        assert_eq!(on_this_thread(&COUNT, |count| *count), Some(2));
    }

    #[test]
    fn a_failure_is_not_kept_and_the_first_value_is() {
        let once = Once::new();
        assert!(once.get_or_try(|| Err(crate::Error::ZeroLength)).is_err());
        assert_eq!(*once.get_or_make(|| *once.get_or_make(|| 1) + 1), 1);
    }
}
