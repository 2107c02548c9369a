//! Decimal text that is hard to carry, and its value.

use exact_ntt::num_bigint::BigUint;

use super::words;

/// The digits in a leaf of the decimal trees. Their nodes have this times a power of two.
pub const LEAF: usize = 704;

/// Exactly `len` digits: random, all nines, a power of ten, or runs of 0s and 9s of three lengths.
pub fn numeral(kind: u8, len: usize, seed: u64) -> String {
    let words = words(seed, len);
    let digit = |index: usize| {
        let run = |run: usize| [0, 9, 0, 9, words[index] % 10][(words[index / run] % 5) as usize];
        let digit = match kind {
            0 => words[index] % 10,
            1 => 9,
            2 => 0,
            3 => run(LEAF / 2),
            4 => run(LEAF),
            _ => run(4 * LEAF + 1),
        };
        char::from(b'0' + digit.max((index == len - 1).into()) as u8)
    };
    (0..len).rev().map(digit).collect()
}

/// Reads by halves, since `num-bigint`'s own parser is quadratic.
pub fn value_of(text: &str) -> BigUint {
    if text.len() < 2000 {
        return text.parse().unwrap();
    }
    let (high, low) = text.split_at(text.len() / 2);
    value_of(high) * BigUint::from(10u8).pow(low.len() as u32) + value_of(low)
}
