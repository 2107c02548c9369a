//! Stopping a long job from outside, for the bindings.
//!
//! Every long loop passes a [`checkpoint`]. One that finds its job stopped unwinds the stack, as a
//! panic does but with no message. So the job's memory is freed, and no call needs an error for it.
#![allow(unsafe_code)]

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::cache::{on_this_thread, per_thread};

/// The steps between two looks at a watch: some microseconds, which hide the cost of one.
const STEPS_PER_LOOK: usize = 1 << 14;

/// Until it is set, a checkpoint is one test.
static IS_EVER_WATCHED: AtomicBool = AtomicBool::new(false);

per_thread!(static WATCH: Watch<'static> = Watch::NONE);
per_thread!(static STEPS: usize = 0);

/// What the stack unwinds with.
struct Stopped;

/// What a thread knows of the job that it works on.
#[derive(Clone, Copy)]
struct Watch<'a> {
    flag: Flag<'a>,
    /// Only the caller's own thread has it.
    must_stop: Option<&'a dyn Fn() -> bool>,
}

/// Tells other threads that a job is stopped. It is none if the job is not watched.
#[derive(Clone, Copy)]
pub struct Flag<'a>(Option<&'a AtomicBool>);

/// Runs `job`, and gives none if it was stopped.
///
/// `must_stop` is asked often, and only on this thread, which is in no pool. It may use the library
/// itself. Whatever `job` was changing is left half done.
pub fn stoppable<R>(must_stop: &dyn Fn() -> bool, job: impl FnOnce() -> R) -> Option<R> {
    if !IS_EVER_WATCHED.load(Relaxed) {
        IS_EVER_WATCHED.store(true, Relaxed);
    }
    let watch = Watch {
        flag: Flag(Some(&AtomicBool::new(false))),
        must_stop: Some(must_stop),
    };
    match catch_unwind(AssertUnwindSafe(|| watch.over(job))) {
        Ok(result) => Some(result),
        Err(payload) if payload.is::<Stopped>() => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Counts about so many steps on words, and unwinds if the job is stopped.
#[inline(always)]
pub fn checkpoint(steps: usize) {
    if IS_EVER_WATCHED.load(Relaxed) {
        count(steps);
    }
}

#[cold]
#[inline(never)]
fn count(steps: usize) {
    let is_due = |counted: &mut usize| {
        *counted = counted.saturating_add(steps);
        (*counted >= STEPS_PER_LOOK).then(|| *counted = 0)
    };
    if on_this_thread(&STEPS, is_due).flatten().is_some() {
        Watch::lend(Watch::look);
    }
}

impl Watch<'_> {
    const NONE: Self = Self {
        flag: Flag(None),
        must_stop: None,
    };

    /// Makes it this thread's watch for as long as `job` runs.
    fn over<R>(self, job: impl FnOnce() -> R) -> R {
        struct Outer(Option<Watch<'static>>);
        impl Drop for Outer {
            fn drop(&mut self) {
                on_this_thread(&WATCH, |watch| self.0.map(|outer| *watch = outer));
            }
        }
        // SAFETY: only the lifetime changes. `Outer` takes the watch away again before this call
        // ends in any way, and `lend` lends it for no longer than a call within this one.
        let inner = unsafe { std::mem::transmute::<Watch<'_>, Watch<'static>>(self) };
        let _outer = Outer(on_this_thread(&WATCH, |watch| {
            std::mem::replace(watch, inner)
        }));
        job()
    }

    fn lend<R>(job: impl FnOnce(&Watch<'_>) -> R) -> R {
        job(&on_this_thread(&WATCH, |watch| *watch).unwrap_or(Watch::NONE))
    }

    fn look(watch: &Watch<'_>) {
        let Flag(Some(is_stopped)) = watch.flag else {
            return;
        };
        if is_stopped.load(Relaxed) || watch.must_stop.is_some_and(|ask| Watch::NONE.over(ask)) {
            is_stopped.store(true, Relaxed);
            resume_unwind(Box::new(Stopped));
        }
    }
}

impl Flag<'_> {
    /// Lends that of this thread's job.
    pub fn lend<R>(job: impl FnOnce(Flag<'_>) -> R) -> R {
        Watch::lend(|watch| job(watch.flag))
    }

    pub fn is_watched(self) -> bool {
        self.0.is_some()
    }

    /// Runs a part of its job, on a thread that may have left another job for it.
    pub fn carry(self, part: impl FnOnce()) {
        let (flag, must_stop) = (self, None);
        Watch { flag, must_stop }.over(part);
    }
}
