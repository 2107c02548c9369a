//! Powers, roots, polynomials and recurrences, against schoolbook methods.

use crate::common::{schoolbook_mod, value_at, words};
use crate::{P, answers, call, check, show};

/// Both sides of the schoolbook product, a tree's leaf, a power of two and the small prime.
/// The last primes have no roots.
const SIZES: [(u32, usize); 17] = [
    (P, 0),
    (P, 1),
    (P, 2),
    (P, 7),
    (P, 16),
    (P, 17),
    (P, 33),
    (P, 64),
    (P, 65),
    (P, 300),
    (257, 40),
    (257, 257),
    (1_000_000_007, 7),
    (1_000_000_007, 17),
    (1_000_000_007, 65),
    (1_000_000_007, 300),
    (1_073_741_789, 64),
];

/// Residues other than 0.
pub fn units(seed: u64, len: usize, p: u32) -> Vec<u64> {
    let unit = |word| word % u64::from(p - 1) + 1;
    words(seed, len).into_iter().map(unit).collect()
}

/// The same residues, as high as a `u32` holds them.
pub fn unreduced(f: &[u64], p: u32) -> Vec<u64> {
    let (p, max) = (u64::from(p), u64::from(u32::MAX));
    f.iter().map(|x| x + (max - x) / p * p).collect()
}

pub fn mul(a: &[u64], b: &[u64], p: u32) -> Vec<u64> {
    schoolbook_mod(a, b, p.into())
}

/// Adds `b` to the low terms of `a`.
pub fn add(mut a: Vec<u64>, b: &[u64], p: u32) -> Vec<u64> {
    a.resize(a.len().max(b.len()), 0);
    for (x, y) in a.iter_mut().zip(b) {
        *x = (*x + y) % u64::from(p);
    }
    a
}

pub fn first(terms: usize, mut f: Vec<u64>) -> Vec<u64> {
    f.resize(terms, 0);
    f
}

/// f^exponent, with `reduce` applied to each product.
pub fn power(f: &[u64], exponent: u64, p: u32, reduce: impl Fn(Vec<u64>) -> Vec<u64>) -> Vec<u64> {
    let mut result = reduce(vec![1]);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = reduce(mul(&result, &result, p));
        if exponent >> bit & 1 == 1 {
            result = reduce(mul(&result, f, p));
        }
    }
    result
}

/// A call on two lists of residues, and what it must print.
fn case(name: &str, p: u32, [a, b]: [&[u64]; 2], expected: &[u64]) -> (String, String) {
    let [a, b] = [a, b].map(|list| unreduced(list, p));
    (call(name, p, &a, &b), show(expected))
}

/// Calls as they are written, each with what it must print.
pub fn written<const N: usize>(cases: [(&str, &str); N]) -> Vec<(String, String)> {
    cases
        .map(|(call, answer)| (call.into(), answer.into()))
        .into()
}

#[test]
fn pow_takes_any_series_and_exponent() {
    let mut cases = Vec::new();
    let mut push = |p, f: &[u64], exponent, terms| {
        let expected = power(f, exponent, p, |g| first(terms, g));
        let call = call("pow", p, &unreduced(f, p), &[exponent, terms as u64]);
        cases.push((call, show(&expected)));
    };
    let p = u64::from(P);
    for exponent in [0, 1, 2, 31, 32, 33, p - 1, p, 1 << 63, u64::MAX] {
        for terms in [0, 1, 2, 33, 66] {
            for (zeros, len) in [(0, 0), (3, 0), (0, 1), (0, 70), (1, 5), (2, 70)] {
                push(
                    P,
                    &[vec![0; zeros], units(1, len, P)].concat(),
                    exponent,
                    terms,
                );
            }
        }
    }
    // Past P terms there is no logarithm.
    for terms in [257, 258] {
        push(257, &units(2, 9, 257), 258, terms);
    }
    check("pow", cases);
}

#[test]
fn sqrt_gives_the_lesser_root_or_none() {
    let mut cases = written([
        ("sqrt|257||2", "0 0"),
        ("sqrt|257|3|0", ""),
        ("sqrt|257|257 0 0 1|3", "0 0 0"),
        ("sqrt|257|0 1|2", "-1"),
        ("sqrt|998244353|0 0 3|3", "-1"),
    ]);
    for a in 1..257 {
        let root = (1..257).find(|x| x * x % 257 == a).unwrap_or(-1);
        cases.push((format!("sqrt|257|{a}|1"), root.to_string()));
    }
    for (p, len) in SIZES.into_iter().chain([(257, 300)]) {
        for zeros in [0, 3] {
            let mut g = [vec![0; zeros], units(3, len + 1, p)].concat();
            g[zeros] = g[zeros].min(u64::from(p) - g[zeros]);
            for terms in [2 * zeros + 1 + len / 2, 2 * g.len()] {
                let call = call("sqrt", p, &unreduced(&mul(&g, &g, p), p), &[terms]);
                cases.push((call, show(&first(terms, g.clone()))));
            }
        }
    }
    check("sqrt", cases);
}

#[test]
fn div_rem_undoes_a_product_and_trims() {
    let mut cases = written([
        ("div_rem|257|1 2|", "panic: the divisor is 0"),
        ("div_rem|257|1 2|0 257", "panic: the divisor is 0"),
    ]);
    for (p, n) in SIZES {
        for (m, rest) in [(1, 0), (2, 1), (40, 0), (40, 5), (n + 1, n)] {
            let (q, g, r) = (units(4, n, p), units(5, m, p), units(6, rest, p));
            let f = add(mul(&q, &g, p), &r, p);
            let [f, g] = [f, g].map(|x| [x, vec![0; 2]].concat());
            let expected = [vec![n as u64, rest as u64], q, r].concat();
            cases.push(case("div_rem", p, [&f, &g], &expected));
        }
    }
    check("div_rem", cases);
}

#[test]
fn evaluation_and_interpolation_agree_with_horner() {
    let mut cases = written([
        ("interpolate|257|1 2|1", "panic: the lengths differ"),
        (
            "interpolate|257|1 2 258|1 2 1",
            "panic: a point is repeated",
        ),
    ]);
    for (p, n) in SIZES {
        let modulus = u64::from(p);
        let distinct = Vec::from_iter((0..n as u64).map(|i| i * (modulus - 3) % modulus));
        for len in [0, 1, n / 3, n, 3 * n + 1] {
            let f = units(7, len, p);
            let at = |xs: &[u64]| Vec::from_iter(xs.iter().map(|&x| value_at(&f, x, modulus)));
            for xs in [&distinct, &vec![modulus - 1; n]] {
                cases.push(case("evaluate_many", p, [&f, xs], &at(xs)));
            }
            if len <= n {
                let (ys, expected) = (at(&distinct), first(n, f));
                cases.push(case("interpolate", p, [&distinct, &ys], &expected));
            }
        }
    }
    check("points", cases);
}

#[test]
fn taylor_shift_agrees_with_horner() {
    let too_long = call("taylor_shift", 257, &[1; 258], &[1]);
    let mut cases = written([(&too_long, "panic: more than P terms")]);
    for (p, len) in SIZES {
        for by in [0, 5, u64::from(p) - 1] {
            let f = units(8, len, p);
            let horner = |g: Vec<u64>, &c| add(mul(&g, &[by, 1], p), &[c], p);
            let expected = f.iter().rev().fold(Vec::new(), horner);
            cases.push(case("taylor_shift", p, [&f, &[by]], &expected));
        }
    }
    check("taylor_shift", cases);
}

#[test]
fn product_takes_any_number_of_factors() {
    let mut cases = written([
        ("product|257|1 2;;3;|", ""),
        ("product|257|1 2;0;3 0;|", "0 0 0"),
    ]);
    for (p, count) in SIZES {
        let (mut factors, mut expected) = (String::new(), vec![1]);
        for i in 0..count {
            let factor = units(i as u64, [2, 1, 9, 3][i % 4], p);
            factors += &(show(&unreduced(&factor, p)) + ";");
            expected = mul(&expected, &factor, p);
        }
        cases.push((format!("product|{p}|{factors}|"), show(&expected)));
    }
    check("product", cases);
}

/// The term that the recurrence puts after these.
fn next_term(terms: &[u64], c: &[u64], p: u32) -> u64 {
    let products = terms.iter().rev().zip(c).map(|(a, c)| a * c % u64::from(p));
    products.sum::<u64>() % u64::from(p)
}

#[test]
fn nth_term_agrees_with_a_power_of_x() {
    let mut cases = written([
        ("nth_term|257|1|0 1 1", "panic: too few initial terms"),
        ("nth_term|257|1 2|9 0 0", "0"),
        ("nth_term|257|9 9 0 1|1 1 1", "9"),
        ("nth_term|257|9 9 0 1|12 1 1", "55"),
    ]);
    for (p, d) in SIZES.into_iter().filter(|size| size.1 < 100) {
        let (initial, c) = (units(9, d, p), units(10, d, p));
        let reversed = Vec::from_iter(c.iter().rev().copied());
        // x^d stands for c[0]·x^(d − 1) + … + c[d − 1].
        let reduce = |mut f: Vec<u64>| {
            while let Some(top) = (f.len() > d).then(|| f.pop().unwrap()) {
                let low = f.split_off(f.len() - d);
                f.extend(add(low, &mul(&reversed, &[top], p), p));
            }
            first(d, f)
        };
        for n in [0, d as u64, 2 * d as u64 + 1, 1000, 10u64.pow(18), u64::MAX] {
            let mut weights = power(&[0, 1], n, p, reduce);
            weights.reverse();
            let n_and_c = [vec![n], unreduced(&c, p)].concat();
            let call = call("nth_term", p, &unreduced(&initial, p), &n_and_c);
            cases.push((call, next_term(&initial, &weights, p).to_string()));
        }
    }
    check("nth_term", cases);
}

/// Whether the recurrence gives every term after its first.
pub fn generates(c: &[u64], terms: &[u64], p: u32) -> bool {
    (c.len()..terms.len()).all(|i| next_term(&terms[..i], c, p) == terms[i])
}

#[test]
fn find_recovers_a_recurrence_from_twice_its_order() {
    let case_for = |(p, d)| {
        let (mut terms, c) = (units(11, d, p), units(12, d, p));
        while terms.len() < 2 * d {
            terms.push(next_term(&terms, &c, p));
        }
        case("find", p, [&terms, &[]], &c)
    };
    let sizes = SIZES.into_iter().chain([(4_294_967_291, 50)]);
    check("find", sizes.map(case_for).collect());
}

#[test]
fn find_gives_a_shortest_recurrence_of_every_short_binary_sequence() {
    let lists = |len| (0..1u64 << len).map(move |x| Vec::from_iter((0..len).map(|i| x >> i & 1)));
    let sequences = Vec::from_iter((0..=8).flat_map(lists));
    let calls = Vec::from_iter(sequences.iter().map(|terms| call("find", 2, terms, &[0])));
    for (terms, found) in sequences.iter().zip(answers("shortest", &calls)) {
        let c = Vec::from_iter(found.split_whitespace().map(|x| x.parse().unwrap()));
        let shortest = sequences.iter().find(|c| generates(c, terms, 2)).unwrap();
        assert!(generates(&c, terms, 2), "{terms:?} gave {c:?}");
        assert_eq!(c.len(), shortest.len(), "{terms:?}");
    }
}
