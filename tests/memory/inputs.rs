//! Operands, made without touching any of the library's caches.

use exact_ntt::num_bigint::{BigInt, Sign};
use exact_ntt::poly::ModPoly;

use crate::common::words;

/// A prime with its own transform.
pub const FRIENDLY: u64 = 998_244_353;
/// A prime with none.
pub const WIDE: u64 = (1 << 61) - 1;

/// A positive integer of so many limbs.
pub fn integer(seed: u64, limbs: usize) -> BigInt {
    let bytes = words(seed, limbs).into_iter().flat_map(u64::to_le_bytes);
    BigInt::from_bytes_le(Sign::Plus, &Vec::from_iter(bytes))
}

/// Integers of both signs, of so many limbs each.
pub fn integers(seed: u64, len: usize, limbs: usize) -> Vec<BigInt> {
    let signed = |seed: u64| integer(seed, limbs) * if seed.is_multiple_of(3) { -1 } else { 1 };
    words(seed, len).into_iter().map(signed).collect()
}

/// Words of both signs, of so many bits each.
pub fn signed(seed: u64, len: usize, bits: u32) -> Vec<i64> {
    let shorten = |word| word as i64 >> (64 - bits);
    words(seed, len).into_iter().map(shorten).collect()
}

/// A series with that constant term.
pub fn series(constant: u64, len: usize, modulus: u64) -> ModPoly<u64> {
    let mut terms = words(len as u64, len);
    terms[0] = constant;
    ModPoly::new(terms, modulus).unwrap()
}
