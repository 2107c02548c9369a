//! Decimal division, against `num-bigint`.

use exact_ntt::num_bigint::BigInt;

use crate::{check, random};

fn case(a: &BigInt, b: &BigInt) -> (String, String) {
    (format!("quotient||{a}|{b}"), format!("{} {}", a / b, a % b))
}

/// Numbers of that many digits whose top groups round the most, the least and in between.
fn numbers(len: usize) -> [BigInt; 4] {
    let least = BigInt::from(10).pow(len as u32 - 1);
    let digits: String = random(len).iter().map(|x| (x % 10).to_string()).collect();
    let mixed = &least + digits.parse::<BigInt>().unwrap() % (9 * &least);
    [&least * 10 - 1, &least * 2 - 1, least, mixed]
}

#[test]
fn div_rem_is_exact_next_to_every_multiple() {
    // Both sides of a group, of the reciprocal that a word holds, of the schoolbook product, and of
    // the most groups that a guess takes for a short divisor.
    let lengths = [1, 9, 10, 18, 19, 28, 36, 37, 162, 163, 400, 2305, 4700];
    let numbers = Vec::from_iter(lengths.into_iter().flat_map(numbers));
    let mut cases = Vec::new();
    for q in &numbers {
        for b in &numbers {
            cases.extend([case(&(q * b), b), case(&(q * b - 1), b), case(q, b)]);
        }
    }
    check("quotient", cases);
}

#[test]
fn div_rem_rounds_toward_zero_and_names_what_it_refuses() {
    let signed = [-7, -6, -2, 2, 6, 7].map(BigInt::from);
    let pairs = signed.iter().map(|a| signed.iter().map(|b| case(a, b)));
    let mut cases = Vec::from_iter(pairs.flatten());
    cases.extend(crate::algebra::written([
        ("quotient||-0|5", "0 0"),
        ("quotient||+0000000000012|-0000000000005", "-2 2"),
        ("quotient||1|-0000000000000", "panic: the divisor is 0"),
        ("quotient||1|", "panic: optional sign and then digits"),
        ("quotient||1.5|2", "panic: optional sign and then digits"),
    ]));
    check("signs", cases);
}
