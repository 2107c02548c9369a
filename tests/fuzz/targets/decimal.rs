//! `from_decimal`, `to_decimal` and `decimal::mul` against `num-bigint`, on two lines of text.
#![no_main]

use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::{bigint, decimal};

/// Enough to pass every threshold, and few enough for a quadratic oracle.
const MAX_DIGITS: usize = 40_000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [a_repeats, b_repeats, text @ ..] = bytes else {
        return;
    };
    let text = String::from_utf8_lossy(text);
    let (a, b) = text.split_once('\n').unwrap_or((&text, &text));
    let (a, b) = (lengthened(a, *a_repeats), lengthened(b, *b_repeats));
    let product = read(&a).zip(read(&b)).map(|(a, b)| (a * b).to_string());
    assert_eq!(decimal::mul(&a, &b).ok(), product);
});

/// Repeats all but the first character, which may be a sign.
fn lengthened(text: &str, repeats: u8) -> String {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    let repeats = usize::from(repeats.saturating_sub(128)).pow(2);
    first.to_owned() + &rest.repeat(1 + repeats.min(MAX_DIGITS / text.len().max(1)))
}

fn read(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_decimal = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let expected: Option<BigInt> = is_decimal.then(|| text.parse().unwrap());
    assert_eq!(bigint::from_decimal(text).ok(), expected);
    let unsigned = expected.as_ref().and_then(BigInt::to_biguint);
    assert_eq!(bigint::from_decimal::<BigUint>(text).ok(), unsigned);
    expected.inspect(|value| assert_eq!(bigint::to_decimal(value), value.to_string()))
}
