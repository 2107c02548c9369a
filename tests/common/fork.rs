//! A test in a forked child.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_uint};
use std::panic::{UnwindSafe, catch_unwind};

unsafe extern "C" {
    fn fork() -> c_int;
    fn waitpid(child: c_int, status: &mut c_int, options: c_int) -> c_int;
    safe fn alarm(seconds: c_uint) -> c_uint;
    safe fn _exit(status: c_int) -> !;
}

/// Fails if `test` panics in a forked child, or hangs there until an alarm ends it.
pub fn in_child(test: impl FnOnce() + UnwindSafe) {
    // SAFETY: the child runs only `test`, and never returns into the test runner.
    let child = unsafe { fork() };
    if child == 0 {
        alarm(120);
        _exit(catch_unwind(test).is_err().into());
    }
    assert!(child > 0, "no child was forked");
    let mut status = 0;
    // SAFETY: `status` is valid for the write.
    assert_eq!(unsafe { waitpid(child, &mut status, 0) }, child);
    assert_eq!(status, 0, "the child panicked (256) or hung (14)");
}
