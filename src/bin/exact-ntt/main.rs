//! The `exact-ntt` command: it reads operands, calls the library, and prints the result.

mod arguments;
mod calls;
mod convolve;
mod digits;
mod failure;
mod fraction;
mod operand;
mod points;
mod print;
mod read;
mod snippet;
mod status;
mod terms;
mod transform;

use std::process::ExitCode;
use std::sync::Arc;
use std::thread;

use rayon::ThreadPoolBuilder;
use signal_hook::consts::SIGABRT;

use failure::{Failure, Result};

fn main() -> ExitCode {
    exit_rather_than_abort();
    let outcome = arguments::parse().and_then(|call| {
        status::watch();
        with_threads(|| calls::run(call))
    });
    status::clear();
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// Turns a failed allocation that nothing can catch, such as `num-bigint`'s, into exit status 1.
///
/// The standard library prints the size that it could not have, and then raises `SIGABRT`.
/// On Windows it ends the process without a signal, so the status there is the system's.
fn exit_rather_than_abort() {
    let always = Arc::new(true.into());
    // Without the handler the command still works.
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, 1, always);
}

/// Runs `job` on this thread, with one more for each other core as far as they can start.
fn with_threads(job: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    let threads = ThreadPoolBuilder::new().use_current_thread();
    let threads = threads.spawn_handler(|worker| {
        // Workers steal their work, so none waits for one that is missing.
        let _ = thread::Builder::new().spawn(|| worker.run());
        Ok(())
    });
    threads.build().map_err(Failure::refused)?.install(job)
}
