//! The bitwise convolutions, against their definitions.

use crate::{P, call, check, random, show};

/// The index that a pair of indices adds to, if any.
type Rule = fn(usize, usize) -> Option<usize>;

const RULES: [(&str, Rule); 4] = [
    ("xor", |i, j| Some(i ^ j)),
    ("and", |i, j| Some(i & j)),
    ("or", |i, j| Some(i | j)),
    ("subset", |i, j| (i & j == 0).then_some(i | j)),
];

fn schoolbook(rule: Rule, a: &[u32], b: &[u32], modulus: u32) -> Vec<u128> {
    let mut c = vec![0; a.len()];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            if let Some(index) = rule(i, j) {
                c[index] += u128::from(x) * u128::from(y);
            }
        }
    }
    c.iter().map(|sum| sum % u128::from(modulus)).collect()
}

#[test]
fn each_agrees_with_its_definition() {
    let mut cases = Vec::new();
    for (name, rule) in RULES {
        // The largest moduli are where a sum comes closest to overflow.
        let largest = (1 << 31) - u32::from(name == "xor");
        for modulus in [1, 15, P, largest] {
            for len in [1, 2, 4, 8, 32, 512] {
                let mixed = random(2 * len);
                for terms in [mixed, vec![modulus - 1; 2 * len], vec![u32::MAX; 2 * len]] {
                    let (a, b) = terms.split_at(len);
                    let expected = show(&schoolbook(rule, a, b, modulus));
                    cases.push((call(name, modulus, a, b), expected));
                }
            }
        }
        for (lists, cause) in [
            ("1 2|1", "the lengths differ"),
            ("1 2 3|1 2 3", "no power of two"),
            ("|", "no power of two"),
        ] {
            cases.push((format!("{name}|15|{lists}"), format!("panic: {cause}")));
        }
    }
    check("bitwise", cases);
}
