//! A job in a forked child, which may abort.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::io::{Read, Write, pipe};
use std::os::fd::AsRawFd;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::common::fork::in_child;

const STDERR: c_int = 2;
const SIGABRT: c_int = 6;

unsafe extern "C" {
    fn dup2(from: c_int, to: c_int) -> c_int;
    fn signal(number: c_int, handler: extern "C" fn(c_int)) -> usize;
    fn unsetenv(name: *const c_char) -> c_int;
    safe fn _exit(status: c_int) -> !;
}

/// Spares an abort its core dump.
extern "C" fn leave(_: c_int) {
    _exit(0)
}

/// What `job` returns on a pool of so many `threads`, or else the last words of its process.
pub fn report(threads: usize, job: impl FnOnce() -> String + Send) -> String {
    // Another test's thread must not be amid this when the process forks.
    exact_ntt::backend();
    let (mut reader, mut writer) = pipe().unwrap();
    in_child(AssertUnwindSafe(|| {
        // SAFETY: the child has one thread, the name ends in 0, and the handler only exits.
        unsafe {
            dup2(writer.as_raw_fd(), STDERR);
            signal(SIGABRT, leave);
            // A backtrace takes longer than a hundred trials.
            unsetenv(c"RUST_BACKTRACE".as_ptr());
        }
        let report = catch_unwind(AssertUnwindSafe(|| on_pool(threads, job)));
        let report = report.unwrap_or_else(|panic| match panic.downcast::<String>() {
            Ok(message) => format!("a panic: {message}"),
            Err(_) => "a panic".into(),
        });
        writer.write_all(report.as_bytes()).unwrap();
    }));
    // Other tests' children hold the pipe open too, so its end is marked.
    writer.write_all(b"\n").unwrap();
    let mut bytes = [0; 4096];
    let len = reader.read(&mut bytes).unwrap();
    let text = String::from_utf8_lossy(&bytes[..len]);
    text.lines().next().unwrap_or_default().into()
}

/// The pool starts before the job, since `rayon`'s own allocations abort.
#[cfg(feature = "parallel")]
fn on_pool(threads: usize, job: impl FnOnce() -> String + Send) -> String {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    builder.use_current_thread().build().unwrap().install(job)
}

#[cfg(not(feature = "parallel"))]
fn on_pool(_: usize, job: impl FnOnce() -> String + Send) -> String {
    job()
}
