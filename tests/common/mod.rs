//! What the test binaries share.
#![allow(dead_code)]

#[cfg(unix)]
pub mod fork;
pub mod numerals;

use std::ffi::OsStr;
use std::process::Command;

use proptest::test_runner::{Config, RngSeed};

/// The emulator that Cargo runs this test under, with its arguments, if there is one.
pub fn runner() -> Option<String> {
    let arch = std::env::consts::ARCH.to_uppercase();
    let prefix = format!(
        "CARGO_TARGET_{}_",
        if arch == "X86" { "I686" } else { &arch }
    );
    let is_ours = |name: &str| name.starts_with(&prefix) && name.ends_with("_RUNNER");
    let (_, runner) = std::env::vars_os().find(|(name, _)| is_ours(&name.to_string_lossy()))?;
    runner.into_string().ok()
}

/// Starts a program that was built for the same CPU as this test.
pub fn start(program: impl AsRef<OsStr>) -> Command {
    let Some(runner) = runner() else {
        return Command::new(program);
    };
    let mut words = runner.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.args(words).arg(program);
    command
}

/// Runs `test` on the fastest back end, then again on each slower one.
///
/// A process keeps its back end, so the calling test is started anew for each. Where
/// `EXACT_NTT_BACKEND` is set already, only that back end is tested.
pub fn on_every_backend(test: impl FnOnce()) {
    test();
    if std::env::var_os("EXACT_NTT_BACKEND").is_some() {
        return;
    }
    let slower: &[&str] = match exact_ntt::backend() {
        "avx512" => &["avx2", "portable"],
        "portable" => &[],
        _ => &["portable"],
    };
    let thread = std::thread::current();
    for backend in slower {
        let output = start(std::env::current_exe().unwrap())
            .args([thread.name().unwrap(), "--exact", "--include-ignored"])
            .env("EXACT_NTT_BACKEND", backend)
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "on {backend}:\n{report}");
    }
}

/// Checks a property on `cases` seeded values of `strategy`, on every back end.
pub fn for_all<S: proptest::strategy::Strategy>(
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value),
) {
    on_every_backend(|| {
        let config = Config {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            max_shrink_iters: 200,
            ..Config::with_cases(cases)
        };
        let outcome = proptest::test_runner::TestRunner::new(config).run(&strategy, |value| {
            property(value);
            Ok(())
        });
        if let Err(failure) = outcome {
            panic!("{failure}");
        }
    });
}

/// `len` well-mixed words, the same for each seed (the SplitMix64 sequence).
pub fn words(seed: u64, len: usize) -> Vec<u64> {
    let mut state = seed.wrapping_mul(0xd134_2543_de82_ef95);
    let next = |_| {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    };
    (0..len).map(next).collect()
}

/// The product of `n` ones by `m` ones: 1, 2, 3, …, 3, 2, 1.
pub fn trapezoid(n: usize, m: usize) -> impl Iterator<Item = u64> {
    (1..n + m).map(move |k| k.min(n).min(m).min(n + m - k) as u64)
}

/// The product modulo `modulus`, term by term.
pub fn schoolbook_mod(a: &[u64], b: &[u64], modulus: u128) -> Vec<u64> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum = ((u128::from(*sum) + u128::from(x) * u128::from(y)) % modulus) as u64;
        }
    }
    product
}

/// The polynomial's value at `x`, modulo `modulus`.
pub fn value_at<W: Copy + Into<u64>>(coefficients: &[W], x: u64, modulus: u64) -> u64 {
    coefficients.iter().rev().fold(0, |sum, &c| {
        ((u128::from(sum) * u128::from(x) + u128::from(c.into())) % u128::from(modulus)) as u64
    })
}

/// `(B^n − 1)·(B^m − 1)` is `B^(n+m) − B^n − B^m + 1`, for m ≤ n.
pub fn check_all_ones(n: usize, m: usize) {
    let ones = vec![u64::MAX; n];
    let expected = |index: usize| match index {
        0 => 1,
        _ if index < m => 0,
        _ => u64::MAX - u64::from(index == n),
    };
    let mut product = vec![1; n + m];
    exact_ntt::limbs::mul(&mut product, &ones, &ones[..m]).unwrap();
    assert!(
        product.into_iter().eq((0..n + m).map(expected)),
        "{n} by {m} limbs"
    );
}
