//! Products over the integers, from those modulo three primes.

use super::transform::{Prime, power};

const A: u32 = 880_803_841;
const B: u32 = 897_581_057;
const C: u32 = 998_244_353;
pub const PRIMES: [&Prime; 3] = [&Prime::new(A), &Prime::new(B), &Prime::new(C)];
pub const AB: u64 = A as u64 * B as u64;
/// Over 2^89, which no sum of 2^25 products of two `u32` reaches.
pub const ABC: i128 = AB as i128 * C as i128;
/// The longest product that the primes have the roots for.
pub const MOST: usize = 1 << 26;

pub fn check_lengths<T>(a: &[T], b: &[T]) {
    assert!(a.len() + b.len() <= MOST + 1, "the product is too long");
}

/// The product modulo each prime.
pub fn products(a: &[u32], b: &[u32]) -> [Vec<u32>; 3] {
    check_lengths(a, b);
    PRIMES.map(|prime| prime.multiply(a, b))
}

/// Garner's method: each term as `low + high * AB`, with `low < AB` and `high < C`.
pub fn terms([x, y, z]: [Vec<u32>; 3]) -> impl Iterator<Item = (u64, u64)> {
    const OVER_A: u64 = power(A, B as u64 - 2, B) as u64;
    const OVER_AB: u64 = power((AB % C as u64) as u32, C as u64 - 2, C) as u64;
    x.into_iter().zip(y).zip(z).map(|((x, y), z)| {
        let low = x as u64 + (y + B - x) as u64 * OVER_A % B as u64 * A as u64;
        (low, ((z + C) as u64 - low % C as u64) * OVER_AB % C as u64)
    })
}

#[inline]
pub fn reduced(products: [Vec<u32>; 3], modulus: u32) -> Vec<u32> {
    let (m, ab) = (modulus as u64, AB % modulus as u64);
    let reduce = |(low, high)| ((low + high * ab) % m) as u32;
    terms(products).map(reduce).collect()
}
