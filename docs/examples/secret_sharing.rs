//! Shamir's secret sharing modulo 2^255 − 19: `cargo run --release --example secret_sharing`.
//!
//! The secret is the constant term of a random polynomial of k terms, and each share is one of its
//! values. Any k shares give the secret back, and fewer say nothing of it.
//!
//! **Nothing here runs in constant time**, and no memory is wiped. Do not use it on real secrets
//! where anyone can watch the time that it takes.

use std::hash::{BuildHasher, RandomState};

use exact_ntt::poly::ModPoly;
use exact_ntt::{Int, Result};

/// A stand-in, so that the example needs no other crate. Real shares need the system's own
/// randomness, as from the crate `getrandom`.
fn random() -> Int {
    let state = RandomState::new();
    Int::from_limbs((0..6).map(|k| state.hash_one(k)).collect())
}

fn main() -> Result<()> {
    let prime = (Int::ONE << 255u32) - 19u8;
    let secret = Int::from(3).pow(160);
    let (needed, holders) = (600, 1000);

    let terms = std::iter::once(secret.clone()).chain((1..needed).map(|_| random()));
    let points = Vec::from_iter((1..=holders).map(Int::from));
    let shares = ModPoly::new(terms.collect(), prime.clone())?.evaluate_many(&points)?;

    let recover = |first: usize| {
        let f = ModPoly::interpolate(&points[first..], &shares[first..], prime.clone())?;
        Result::Ok(f.coefficient(0))
    };
    assert_eq!(recover(holders - needed)?, secret);
    println!("{needed} of {holders} shares give {secret}");
    assert_ne!(recover(holders - needed + 1)?, secret);
    println!("one fewer gives noise");
    Ok(())
}
