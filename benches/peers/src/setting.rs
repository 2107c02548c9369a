//! What a run's times depend on.

use crate::{flint, gmp, meeting::crate_versions};

const PEER_CRATES: [&str; 8] = [
    "tfhe-ntt",
    "ac-library-rs",
    "rug",
    "malachite",
    "dashu-int",
    "num-bigint",
    "rustfft",
    "realfft",
];

pub fn peer_versions() -> String {
    let crates = crate_versions(include_str!("../Cargo.lock"), &PEER_CRATES);
    let (flint, gmp) = (flint::version(), gmp::version());
    format!("FLINT {flint}, GMP {gmp}, {crates}")
}

/// Refuses a build in which tfhe-ntt would have narrower vectors than ours, or wider ones.
pub fn require_equal_vectors() -> Result<(), &'static str> {
    let is_theirs = cfg!(feature = "avx512-peers") && is_x86_feature_detected!("avx512ifma");
    match (exact_ntt::backend(), is_theirs) {
        ("avx512", false) => Err("the peers are held to AVX2: add the feature `avx512-peers`"),
        ("avx2", true) => Err("the peers have AVX-512: add `--no-default-features -F races`"),
        _ => Ok(()),
    }
}
