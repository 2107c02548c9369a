//! Products of huge decimal integers, text to text.
//!
//! Requires an optional sign and then digits, at most 300 million in the two together, or it
//! panics. Costs O(n log n): two NTT products on groups of five digits.
//!
//! `big_decimal::mul("-4321", "8765")` is `"-37873565"`.
#![allow(dead_code)]

use transform::{multiply, over};

const DIGITS: usize = 5;
const BASE: u64 = 10u64.pow(DIGITS as u32);
// AB > 2^59, which no sum of 2^25 products of two groups reaches.
const A: u32 = 897_581_057;
const B: u32 = 998_244_353;
const OVER_A: u64 = over::<B>(A) as u64;

/// The product, with no leading zero and no `-0`.
pub fn mul(a: &str, b: &str) -> String {
    assert!(a.len() + b.len() <= 300_000_002, "the product is too long");
    let (x, y) = (groups(a), groups(b));
    let (mut digits, mut carry) = (Vec::with_capacity(a.len() + b.len() + 16), 0);
    let terms = multiply::<A>(&x, &y).into_iter().zip(multiply::<B>(&x, &y));
    // The product has one group more than there are terms.
    for (u, v) in terms.chain([(0, 0)]) {
        carry += u as u64 + (v + B - u) as u64 * OVER_A % B as u64 * A as u64;
        let mut group = (carry % BASE) as u32;
        carry /= BASE;
        for _ in 0..DIGITS {
            digits.push(b'0' + (group % 10) as u8);
            group /= 10;
        }
    }
    let Some(top) = digits.iter().rposition(|&digit| digit != b'0') else {
        return "0".to_string();
    };
    digits.truncate(top + 1);
    if a.starts_with('-') != b.starts_with('-') {
        digits.push(b'-');
    }
    digits.reverse();
    String::from_utf8(digits).expect("digits are ASCII")
}

/// The magnitude in base `BASE`, least significant first.
fn groups(text: &str) -> Vec<u32> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes();
    let valid = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
    assert!(valid, "a factor is not an optional sign and then digits");
    let value = |group: &[u8]| group.iter().fold(0, |x, d| 10 * x + (d - b'0') as u32);
    digits.rchunks(DIGITS).map(value).collect()
}

#[path = "transform.rs"]
pub(super) mod transform;
