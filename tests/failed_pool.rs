//! A host whose own `rayon` pool found no threads. There is one such pool, so this has a process
//! to itself.

mod common;

use std::io::{Error, ErrorKind};

#[test]
fn large_jobs_run_on_the_callers_thread() {
    let no_threads = |_| Err(Error::from(ErrorKind::WouldBlock));
    let pool = rayon::ThreadPoolBuilder::new().spawn_handler(no_threads);
    assert!(pool.build_global().is_err());

    let len = 1 << 17;
    let product = exact_ntt::convolve_mod(&vec![1; len], &vec![1; len], 1_000_000_007u64);
    assert!(product.unwrap().into_iter().eq(common::trapezoid(len, len)));
    common::check_all_ones(len, len);
}
