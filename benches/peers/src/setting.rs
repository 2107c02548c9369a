//! What a run's times depend on.

use std::fs;

use crate::{flint, gmp};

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
    let crates = PEER_CRATES.map(|name| format!("{name} {}", crate_version(name)));
    let (flint, gmp) = (flint::version(), gmp::version());
    format!("FLINT {flint}, GMP {gmp}, {}", crates.join(", "))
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

/// The CPU's name. A virtual machine may give only the brand, so the family and model go with it.
pub fn cpu() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map_or("unknown", |(_, value)| value.trim())
    };
    let [name, family, model] = ["model name", "cpu family", "model"].map(field);
    format!("{name} (family {family}, model {model})")
}

fn crate_version(name: &str) -> &'static str {
    let entry = format!("name = \"{name}\"\nversion = \"");
    let (_, rest) = include_str!("../Cargo.lock")
        .rsplit_once(&entry)
        .expect("a dependency");
    rest.split('"').next().unwrap_or_default()
}
