//! Products and quotients of huge decimal integers, text to text.
//!
//! Requires an optional sign and then digits, at most 300 million in the two together, and a
//! divisor other than 0, or it panics. Results have no leading zero and no `-0`.
//! Costs O(n log n): three NTT products on groups of nine digits; to divide, a few more.
//!
//! `big_decimal::mul("-4321", "8765")` is `"-37873565"`.
#![allow(dead_code)]

/// A magnitude is a list of groups below this, the least first, with no 0 on top.
const BASE: u32 = 1_000_000_000;
const WIDE: u64 = BASE as u64;

pub fn mul(a: &str, b: &str) -> String {
    let [(x, x_minus), (y, y_minus)] = parse(a, b);
    text(&product(&x, &y), x_minus != y_minus)
}

/// The quotient, rounded toward zero, and the remainder, which has the sign of a.
pub fn div_rem(a: &str, b: &str) -> (String, String) {
    let [(x, x_minus), (y, y_minus)] = parse(a, b);
    assert!(!y.is_empty(), "div_rem: the divisor is 0");
    let (q, r) = divide(x, &y);
    (text(&q, x_minus != y_minus), text(&r, x_minus))
}

fn product(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (len, mut carry) = (a.len() + b.len(), 0);
    let mut group = |(low, high): (u64, u64)| {
        let sum = carry + low + high * (crt::AB % WIDE);
        carry = sum / WIDE + high * (crt::AB / WIDE);
        (sum % WIDE) as u32
    };
    // A sum above is under 2^62 from the transform, and under 18 BASE^2 + 2^35 from schoolbook.
    let mut c = if a.len().min(b.len()) <= 18 {
        let term = |k: usize| {
            let indices = (k + 1).saturating_sub(a.len())..b.len().min(k + 1);
            indices.map(|i| a[k - i] as u64 * b[i] as u64).sum()
        };
        (0..len).map(|k| group((term(k), 0))).collect()
    } else {
        let terms = crt::terms(crt::products(a, b));
        terms.chain([(0, 0)]).map(group).collect()
    };
    trim(&mut c);
    c
}

/// Long division, about h groups at a time. No guess is too high, and each leaves at most
/// 4 / BASE^h of the remainder, or under 4b.
fn divide(mut r: Vec<u32>, b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let n = b.len();
    let h = (r.len().saturating_sub(n) / 2).clamp(1, n.max(256));
    // The inverse is just under BASE^(n + h) / b, from the top h + 1 groups of b, rounded up.
    let mut top = [&vec![0; h + 1], b].concat().split_off(n);
    let inverse = if h == 1 {
        let x = (WIDE as u128).pow(3) / (top[1] as u128 * WIDE as u128 + top[0] as u128 + 1);
        vec![(x as u64 % WIDE) as u32, (x as u64 / WIDE) as u32]
    } else {
        add::<1>(&mut top, &[1], 0);
        divide([vec![0; 2 * h + 1], vec![1]].concat(), &top).0
    };
    let mut q = Vec::new();
    while r.len() > n || r.len() == n && r.iter().rev().ge(b.iter().rev()) {
        let shift = r.len().saturating_sub(n + h + 1);
        let scaled = product(&r[shift + n - 1..], &inverse);
        // As r is at least b, a guess of 0 may be 1.
        let guess = scaled
            .get(h + 1..)
            .filter(|x| !x.is_empty())
            .unwrap_or(&[1]);
        add::<1>(&mut q, guess, shift);
        add::<-1>(&mut r, &product(guess, b), shift);
    }
    (q, r)
}

/// Adds SIGN b BASE^shift to a, which must not go below 0.
fn add<const SIGN: i32>(a: &mut Vec<u32>, b: &[u32], shift: usize) {
    a.resize(a.len().max(shift + b.len()) + 1, 0);
    let (mut i, mut carry) = (0, 0);
    while i < b.len() || carry != 0 {
        let sum = a[shift + i] as i32 + SIGN * *b.get(i).unwrap_or(&0) as i32 + carry;
        carry = (sum >= BASE as i32) as i32 - (sum < 0) as i32;
        a[shift + i] = (sum - carry * BASE as i32) as u32;
        i += 1;
    }
    trim(a);
}

fn trim(a: &mut Vec<u32>) {
    while a.last() == Some(&0) {
        a.pop();
    }
}

/// Each magnitude, and whether it has a minus.
fn parse(a: &str, b: &str) -> [(Vec<u32>, bool); 2] {
    assert!(
        a.len() + b.len() <= 300_000_002,
        "the operands are too long"
    );
    [a, b].map(|text| {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes();
        let valid = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        assert!(valid, "an operand is not an optional sign and then digits");
        let value = |group: &[u8]| group.iter().fold(0, |x, d| 10 * x + (d - b'0') as u32);
        let mut groups = digits.rchunks(9).map(value).collect();
        trim(&mut groups);
        (groups, text.starts_with('-'))
    })
}

fn text(groups: &[u32], minus: bool) -> String {
    let Some((top, rest)) = groups.split_last() else {
        return "0".to_string();
    };
    let mut text = format!("{}{top}", if minus { "-" } else { "" }).into_bytes();
    for group in rest.iter().rev() {
        text.extend([8, 7, 6, 5, 4, 3, 2, 1, 0].map(|i| b'0' + (group / 10u32.pow(i) % 10) as u8));
    }
    String::from_utf8(text).expect("digits are ASCII")
}

#[path = "crt.rs"]
pub(super) mod crt;
#[path = "transform.rs"]
pub(super) mod transform;
