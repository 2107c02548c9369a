//! Polynomial products modulo any `u32`, and exact ones on `i64`.
//!
//! Requires a modulus from 1 up, and a product of at most 2^26 terms whose `i64` terms fit, or
//! it panics. Costs O(n log n): three NTT products, or six where `i64` terms could pass 2^88.
//!
//! `any_mod::convolve(&[1, 2, 3], &[4, 5], 10)` is `[4, 3, 2, 5]`.
#![allow(dead_code)]

use transform::{multiply, over, times};

const A: u32 = 880_803_841;
const B: u32 = 897_581_057;
const C: u32 = 998_244_353;
/// Over 2^89, which no sum of 2^25 products of two `u32` reaches.
const ABC: i128 = A as i128 * B as i128 * C as i128;

/// The product, lowest degree first. Inputs need not be reduced; the result is.
pub fn convolve(a: &[u32], b: &[u32], modulus: u32) -> Vec<u32> {
    assert!(modulus > 0, "the modulus is 0");
    let m = modulus as u64;
    let ab = A as u64 * B as u64 % m;
    let reduce = |(low, high)| ((low + high * ab) % m) as u32;
    recombine(a, b).map(reduce).collect()
}

/// The exact product, lowest degree first.
pub fn convolve_i64(a: &[i64], b: &[i64]) -> Vec<i64> {
    const OVERFLOW: &str = "a term of the product does not fit i64";
    let centre = |(low, high): (u64, u64)| {
        let x = low as i128 + high as i128 * A as i128 * B as i128;
        i64::try_from(if x > ABC / 2 { x - ABC } else { x }).expect(OVERFLOW)
    };
    let c: Vec<i64> = recombine(a, b).map(centre).collect();
    // A true term is at most 2^151. It equals ours if they agree modulo primes whose product
    // passes their difference: three do up to 2^88, and six (over 2^177) always.
    let max = |x: &[i64]| x.iter().map(|x| x.unsigned_abs()).max().unwrap_or(0) as u128;
    if (max(a) * max(b)).saturating_mul(a.len().min(b.len()) as u128) > 1 << 88 {
        let exact = modulo::<595_591_169, _>(a, b) == residues::<595_591_169, _>(&c)
            && modulo::<645_922_817, _>(a, b) == residues::<645_922_817, _>(&c)
            && modulo::<754_974_721, _>(a, b) == residues::<754_974_721, _>(&c);
        assert!(exact, "{}", OVERFLOW);
    }
    c
}

fn residues<const P: u32, T: Copy + Into<i64>>(values: &[T]) -> Vec<u32> {
    let residue = |&x: &T| x.into().rem_euclid(P as i64) as u32;
    values.iter().map(residue).collect()
}

fn modulo<const P: u32, T: Copy + Into<i64>>(a: &[T], b: &[T]) -> Vec<u32> {
    multiply::<P>(&residues::<P, T>(a), &residues::<P, T>(b))
}

/// Garner's method: each term modulo ABC as `low + high * AB`, with `low < AB` and `high < C`.
fn recombine<T: Copy + Into<i64>>(a: &[T], b: &[T]) -> impl Iterator<Item = (u64, u64)> {
    const OVER_A: u64 = over::<B>(A) as u64;
    const OVER_AB: u64 = over::<C>(times::<C>(A, B)) as u64;
    assert!(
        a.len() + b.len() <= (1 << 26) + 1,
        "the product is too long"
    );
    let terms = modulo::<A, T>(a, b).into_iter().zip(modulo::<B, T>(a, b));
    terms.zip(modulo::<C, T>(a, b)).map(|((x, y), z)| {
        let low = x as u64 + (y + B - x) as u64 * OVER_A % B as u64 * A as u64;
        (low, ((z + C) as u64 - low % C as u64) * OVER_AB % C as u64)
    })
}

#[path = "transform.rs"]
pub(super) mod transform;
