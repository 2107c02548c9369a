//! Polynomial products modulo an NTT prime, on AVX2 where the CPU has it.
//!
//! Requires a prime `P = c * 2^k + 1` below 2^30 with `k >= 4`, or it fails to compile. Takes
//! products of up to `8 * 2^k` terms (2^26 for 998244353); where one is too long, it panics.
//! Costs O(n log n).
//!
//! `ntt::convolve::<998244353>(&[1, 2, 3], &[4, 5])` is `[4, 13, 22, 15]`.
#![allow(dead_code)]

use self::transform::{Prime, is_prime};

/// The product, lowest degree first. Inputs need not be reduced; the result is.
pub fn convolve<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    Checked::<P>::PRIME.multiply(a, b)
}

struct Checked<const P: u32>;

impl<const P: u32> Checked<P> {
    const PRIME: Prime = {
        let valid = P % 16 == 1 && P < 1 << 30 && is_prime(P);
        assert!(valid, "P must be an NTT prime below 2^30");
        Prime::new(P)
    };
}

#[path = "transform.rs"]
pub(super) mod transform;
