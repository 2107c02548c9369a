//! One `join`, which is `rayon`'s or two plain calls.

#[cfg(feature = "parallel")]
use super::stop::{Flag, checkpoint};
use crate::error::Result;
#[cfg(feature = "parallel")]
use crate::{cache, float_mode::in_default};

/// The least data, in bytes, whose pass pays for waking another thread.
const MIN_BYTES: usize = 256 << 10;

/// Whether a pass over this many bytes should be cut up for [`join`]: to share it between threads,
/// or because it would take milliseconds between two checkpoints.
#[inline(always)]
pub fn pays(bytes: usize) -> bool {
    #[cfg(feature = "parallel")]
    if bytes >= 64 * MIN_BYTES && Flag::lend(|flag| flag.is_watched()) {
        return true;
    }
    bytes >= MIN_BYTES && threads() > 1
}

/// The number of threads in the caller's pool, or 1 where that pool has no living threads.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    if rayon::current_thread_index().is_some() || (!cache::is_forked() && has_global_pool()) {
        return rayon::current_num_threads();
    }
    1
}

/// Starts `rayon`'s global pool, which would panic if it found no threads on its own first use.
#[cfg(feature = "parallel")]
fn has_global_pool() -> bool {
    static STARTED: cache::Once<bool> = cache::Once::new();
    let start = || match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) if std::error::Error::source(&error).is_some() => false,
        // The host has tried already. Only a panic tells that it failed.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    };
    // WebAssembly has a fallback, which only that first use takes. New threads inherit the mode.
    cfg!(target_family = "wasm") || *STARTED.get_or_make(|| in_default(start))
}

/// Runs both jobs: side by side if `bytes` of data [`pays`] for it, else in turn.
#[inline]
pub fn join<A: Send, B: Send>(
    bytes: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if bytes >= MIN_BYTES && may_share(bytes) {
        let (mut jobs, mut results) = ((Some(first), Some(second)), (None, None));
        side_by_side(
            &mut || results.0 = jobs.0.take().map(|job| job()),
            &mut || results.1 = jobs.1.take().map(|job| job()),
        );
        return results.0.zip(results.1).expect("each job ran once");
    }
    let _ = bytes;
    (first(), second())
}

#[cfg(feature = "parallel")]
fn may_share(bytes: usize) -> bool {
    checkpoint(bytes);
    threads() > 1
}

/// Not generic, so that `rayon` is compiled once. Its threads may be in any floating mode and amid
/// any other job, so each part takes its guard and its flag along.
#[cfg(feature = "parallel")]
fn side_by_side(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    Flag::lend(|flag| {
        let run = |part: &mut dyn FnMut()| flag.carry(|| in_default(part));
        let mut both = || _ = rayon::join(|| run(first), || run(second));
        match flag.is_watched() && rayon::current_thread_index().is_none() {
            true => watch_pool(&mut both),
            false => both(),
        }
    });
}

/// Hands `job` to the pool, and passes checkpoints while it waits: only this thread can learn that
/// the job must stop. The scope then waits for the pool to see the flag.
#[cfg(feature = "parallel")]
fn watch_pool(job: &mut (dyn FnMut() + Send)) {
    use std::sync::mpsc::{RecvTimeoutError::Timeout, channel};
    let (running, ended) = channel::<()>();
    rayon::in_place_scope(|scope| {
        scope.spawn(move |_| {
            job();
            drop(running);
        });
        while ended.recv_timeout(std::time::Duration::from_millis(10)) == Err(Timeout) {
            checkpoint(usize::MAX);
        }
    });
}

/// As [`join`], with the first job's error before the second's.
#[inline]
pub fn try_join<R: Send>(
    bytes: usize,
    first: impl FnOnce() -> Result<R> + Send,
    second: impl FnOnce() -> Result<R> + Send,
) -> Result<[R; 2]> {
    let (first, second) = join(bytes, first, second);
    Ok([first?, second?])
}
