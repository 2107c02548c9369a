//! Series modulo primes with few roots or none, and composition and reversion.

use crate::algebra::{add, first, mul, power, units, unreduced, written};
use crate::{P, call, check, show};

/// A term modulo the last is as wide as any.
const PRIMES: [u32; 6] = [2, 3, 257, P, 1_000_000_007, 1_073_741_789];

/// f(g) modulo x^terms, by Horner's rule.
fn composed(f: &[u64], g: &[u64], terms: usize, p: u32) -> Vec<u64> {
    let horner = |sum: Vec<u64>, &c| first(terms, add(mul(&sum, g, p), &[c], p));
    f.iter().rev().fold(vec![0; terms], horner)
}

/// Residues, among which 0 and 1 both occur even modulo 2.
fn residues(seed: u64, len: usize, p: u32) -> Vec<u64> {
    let words = units(seed, len, u32::MAX);
    words.iter().map(|word| word % u64::from(p)).collect()
}

#[test]
fn a_product_is_right_on_both_sides_of_a_primes_reach() {
    let mut cases = Vec::new();
    // 2 has no roots, 3 and 10^9 + 7 reach 16 terms, and 257 reaches 2,048.
    for p in PRIMES {
        for len in [15, 16, 17, 2048, 2049] {
            let largest = vec![u64::from(p) - 1; len];
            for terms in [residues(1, len + 1, p), [&largest[..], &[1]].concat()] {
                let (a, b) = terms.split_at(len / 2);
                let [x, y] = [a, b].map(|f| show(&unreduced(f, p)));
                cases.push((format!("product|{p}|{x};{y};|"), show(&mul(a, b, p))));
            }
        }
    }
    check("reach", cases);
}

#[test]
fn pow_and_sqrt_take_any_prime() {
    let mut cases = written([
        ("sqrt|2|1 1|2", "-1"),
        ("sqrt|2|1 1|1", "1"),
        ("sqrt|2|0 2 3 0 1 1|5", "0 1 1 0 0"),
        ("sqrt|3|2|1", "-1"),
    ]);
    for p in PRIMES {
        for terms in [1, 2, 3, 4, 17, 40] {
            let f = [vec![1], residues(2, terms, p)].concat();
            for exponent in [5, 1 << 40] {
                let expected = power(&f, exponent, p, |g| first(terms, g));
                let call = call("pow", p, &unreduced(&f, p), &[exponent, terms as u64]);
                cases.push((call, show(&expected)));
            }
            let square = unreduced(&mul(&f, &f, p), p);
            cases.push((call("sqrt", p, &square, &[terms]), show(&f[..terms])));
        }
    }
    check("any_prime", cases);
}

#[test]
fn compose_agrees_with_horner() {
    let mut cases = written([("compose|257|1|8388609 1", "panic: too many terms")]);
    for p in PRIMES {
        for terms in [0, 1, 2, 3, 4, 5, 16, 17, 70] {
            for (n, m) in [
                (0, 3),
                (3, 0),
                (1, 1),
                (terms, terms),
                (terms + 9, 2),
                (3, 99),
            ] {
                for constant in [0, p - 1] {
                    let (f, mut g) = (residues(3, n, p), residues(4, m, p));
                    g.iter_mut().take(1).for_each(|x| *x = constant.into());
                    let terms_and_g = [vec![terms as u64], unreduced(&g, p)].concat();
                    let call = call("compose", p, &unreduced(&f, p), &terms_and_g);
                    cases.push((call, show(&composed(&f, &g, terms, p))));
                }
            }
        }
    }
    check("compose", cases);
}

#[test]
fn long_compositions_and_reversions_agree_with_the_library() {
    let mut cases = Vec::new();
    for p in PRIMES {
        for terms in [0, 1, 2, 3, 4, 5, 8, 9, 33, 512, 1100] {
            let f = [vec![0, u64::from(p) - 1], residues(5, terms, p)].concat();
            let series = exact_ntt::poly::ModPoly::new(f.clone(), u64::from(p)).unwrap();
            let [reverted, twice] = [
                series.revert_series(terms),
                series.compose_series(&series, terms),
            ]
            .map(|result| show(&result.unwrap().to_terms(terms).unwrap()));
            let f = unreduced(&f, p);
            cases.push((call("revert", p, &f, &[terms]), reverted));
            let terms_and_f = [&[terms as u64], &f[..]].concat();
            cases.push((call("compose", p, &f, &terms_and_f), twice));
        }
    }
    check("long", cases);
}

#[test]
fn revert_gives_catalans_numbers_and_names_what_it_refuses() {
    let cases = written([
        ("revert|257|0 1 256|7", "0 1 1 2 5 14 42"),
        ("revert|257|257 2|3", "0 129 0"),
        ("revert|257|1 1|4", "panic: the constant term is not 0"),
        ("revert|257|0 257 1|4", "panic: the linear term is 0"),
        ("revert|257||4", "panic: the linear term is 0"),
        ("revert|257|0 1|8388609", "panic: too many terms"),
    ]);
    check("revert", cases);
}
