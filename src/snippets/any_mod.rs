//! Polynomial products modulo any `u32`, and exact ones on `i64`.
//!
//! Requires a modulus from 1 up, and a product of at most 2^26 terms whose `i64` terms fit, or
//! it panics. Costs O(n log n): three NTT products, or six where `i64` terms could pass 2^88.
//!
//! `any_mod::convolve(&[1, 2, 3], &[4, 5], 10)` is `[4, 3, 2, 5]`.
#![allow(dead_code)]

use self::crt::{AB, ABC, PRIMES};
use self::transform::Prime;

/// The product, lowest degree first. Inputs need not be reduced; the result is.
pub fn convolve(a: &[u32], b: &[u32], modulus: u32) -> Vec<u32> {
    assert!(modulus > 0, "the modulus is 0");
    crt::reduced(crt::products(a, b), modulus)
}

/// The exact product, lowest degree first.
pub fn convolve_i64(a: &[i64], b: &[i64]) -> Vec<i64> {
    const OVERFLOW: &str = "a term of the product does not fit i64";
    const WITNESSES: [&Prime; 3] = [
        &Prime::new(595_591_169),
        &Prime::new(645_922_817),
        &Prime::new(754_974_721),
    ];
    crt::check_lengths(a, b);
    let modulo = |prime: &'static Prime| prime.multiply(&residues(a, prime), &residues(b, prime));
    let centre = |(low, high): (u64, u64)| {
        let x = low as i128 + high as i128 * AB as i128;
        let x = if x > ABC / 2 { x - ABC } else { x };
        assert!(x as i64 as i128 == x, "{}", OVERFLOW);
        x as i64
    };
    let c: Vec<i64> = crt::terms(PRIMES.map(modulo)).map(centre).collect();
    // A true term is at most 2^151. It equals ours if they agree modulo primes whose product
    // passes their difference: three do up to 2^88, and six (over 2^177) always.
    let max = |x: &[i64]| x.iter().map(|x| x.unsigned_abs()).max().unwrap_or(0) as u128;
    if (max(a) * max(b)).saturating_mul(a.len().min(b.len()) as u128) > 1 << 88 {
        let agrees = |&prime| modulo(prime) == residues(&c, prime);
        assert!(WITNESSES.iter().all(agrees), "{}", OVERFLOW);
    }
    c
}

fn residues(values: &[i64], prime: &Prime) -> Vec<u32> {
    let residue = |&x: &i64| match prime.div_rem(x.unsigned_abs()).1 {
        r if x < 0 && r > 0 => prime.p - r,
        r => r,
    };
    values.iter().map(residue).collect()
}

#[path = "crt.rs"]
pub(super) mod crt;
#[path = "transform.rs"]
pub(super) mod transform;
