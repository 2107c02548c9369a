//! Quotients, series, towers and fractions in expressions, and moduli past a word.

use exact_ntt::Error;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{Poly, text};
use num_integer::Integer;
use proptest::prelude::*;

use crate::properties::config;
use crate::{file, joined, run};

/// Runs a call whose arguments are parted by `|`.
#[track_caller]
fn check(call: &str, printed: &str) {
    assert_eq!(
        run(&Vec::from_iter(call.split('|'))).printed(),
        printed,
        "{call}"
    );
}

#[track_caller]
fn refused(call: &str, cause: &str) {
    run(&Vec::from_iter(call.split('|'))).assert_fails(1, &[cause]);
}

#[test]
fn division_is_exact() {
    for (text, value) in [
        ("(x^3-1)/(x-1)", "x^2 + x + 1"),
        ("100!/(50!*50!)", "100891344545564193334812497256"),
        ("-24/-2/3*2^2/2", "8"),
        ("2^(6/3) + 1/1", "5"),
        ("(4x^7 - 4x^3)/(2x^3 + 2x)", "2x^4 - 2x^2"),
        ("0/x + (x + 0x^5)/(0 + x)", "1"),
    ] {
        assert_eq!(text.parse::<Poly>().unwrap().to_string(), value);
        check(&format!("expand|{text}"), value);
    }
    for text in [
        "7/2",
        "7/2*2",
        "1/x",
        "(x^3+1)/(x-1)",
        "(x+1)/(2x+2)",
        "2^(7/2)",
        "(x^1000000+1000)/(x-1000)",
        "(998244353x+998244353)/(998244353x+2*998244353)",
    ] {
        assert!(
            text.parse::<Poly>()
                .unwrap_err()
                .to_string()
                .contains("remainder")
        );
        refused(&format!("expand|{text}"), "remainder");
    }
    for text in ["6/2(1+2)", "x^2/2x", "6/(2)(3)", "6/-2^1x"] {
        refused(&format!("expand|{text}"), "doubtful");
    }
    for text in ["1/0", "x/(x-x)", "2^(1/0)"] {
        assert!(matches!(
            text.parse::<Poly>(),
            Err(Error::DivisionByZero { .. })
        ));
    }
    check("expand|1/3|--mod|7", "5");
    check("expand|(x^2+6)/(2x+2)|--mod|7", "4x + 3");
    check(
        "convolve|x/2|1|--mod|2^127-1",
        &format!("{}x", 1u128 << 126),
    );
    check("convolve|5|1|--mod|2^3/4", "1");
    refused("expand|1/6|--mod|9", "no inverse");
    refused("expand|(x^2+1)/(x+1)|--mod|7", "remainder");
    refused("convolve|5 -2/3|1|--mod|7", "list of fractions");
    // A header with a slash stays a header.
    check(
        &format!("convolve|{}|1", file("slash.txt", "t/10\n-1\n-2\n")),
        "-1 -2",
    );
    check(
        &format!("convolve|{}|1", file("slashes.txt", "x^2/x\n+ 4/2\n")),
        "x + 2",
    );
}

#[test]
fn the_first_terms() {
    for (text, terms) in [
        ("1/(1-x-x^2)", "1 1 2 3 5 8"),
        ("(1+x)^1000000", "1 1000000 499999500000"),
        ("(1+x)^(2^64+1)", "1 18446744073709551617"),
        ("(2+2x)/(2-2x) + x^(10^30)", "1 2 2 2"),
        ("5", "5 0 0"),
        // These divisors bring down terms from past the last that is wanted.
        ("((1+x)^5-1)/x", "5 10 10"),
        ("(1/(1-x)-1-x-x^2)/x/x/x", "1 1"),
        ("x^5*x^5/(x^4*x^6+x^11)", "1 -1 1 -1"),
        ("x^1000000/x^999999", "0 1 0"),
    ] {
        check(
            &format!("expand|{text}|--terms|{}", terms.split(' ').count()),
            terms,
        );
    }
    check("expand|1/(1-t)|--terms|3|--format|poly", "t^2 + t + 1");
    check("expand|1/(2-x)|--terms|3|--mod|7", "4 2 1");
    check(
        "expand|(1+x)^(7^30)/(1-x)|--terms|1e1|--mod|7",
        "1 1 1 1 1 1 1 1 1 1",
    );
    check("expand|1/(1-x)|--terms|0", "[]");
    refused("expand|1/(2-x)|--terms|3", "remainder");
    refused("expand|1/x|--terms|3", "remainder");
    refused("expand|1/(1/(1-x)-1/(1-x))|--terms|3", "not zero");
    refused("expand|x|--terms|-1", "from 0 up");
    refused("expand|1/(1-x-x^2)|--terms|10^7", "limit");
}

const PIECES: &[&str] = &[
    "x", "x", "0", "2", "(1-x)", "(x^2+x)", "/", "/", "/x", "*", "^2", "^", "!", "+", "-", "(", ")",
];

fn polynomial() -> impl Strategy<Value = Poly> {
    let term = prop_oneof![Just(0), -3..4i64, any::<i64>()];
    prop::collection::vec(term, 0..7).prop_map(Poly::new)
}

fn listed(terms: Vec<(usize, BigInt)>) -> Poly {
    let mut all = vec![BigInt::ZERO; terms.last().map_or(0, |top| top.0 + 1)];
    terms
        .into_iter()
        .for_each(|(degree, term)| all[degree] = term);
    Poly::new(all)
}

/// `tower[0]^tower[1]^…` modulo `m`, by the cycle that the powers of its base run into.
fn tower_by_cycles(tower: &[u64], m: u64) -> u64 {
    let exact = |tower: &[u64]| {
        let step = |exponent: Option<u64>, &base: &u64| match (base, exponent) {
            (1, _) | (_, Some(0)) => Some(1),
            (0, _) => Some(0),
            _ => base.checked_pow(exponent?.try_into().ok()?),
        };
        tower.iter().rfold(Some(1), step)
    };
    if let Some(value) = exact(tower) {
        return value % m;
    }
    let (mut powers, mut power) = (Vec::new(), 1 % m);
    while !powers.contains(&power) {
        powers.push(power);
        power = power * tower[0] % m;
    }
    let start = powers.iter().position(|&earlier| earlier == power).unwrap() as u64;
    let period = powers.len() as u64 - start;
    let index = match exact(&tower[1..]) {
        Some(exponent) if exponent < start => exponent,
        _ => start + (tower_by_cycles(&tower[1..], period) + start * period - start) % period,
    };
    powers[index as usize]
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn a_series_is_the_start_of_the_whole(a in polynomial(), b in polynomial(), c in polynomial(), terms in 0..9usize) {
        prop_assume!(b != Poly::zero());
        let text = format!("(({a})^3 ({b})^2 + ({c})({b}))/({b}) * ({c})");
        let whole = (&a * &a * &a * &b + &c) * &c;
        prop_assert_eq!(text.parse(), Ok(whole.clone()));
        let parsed = text::Expression::parse(&text, text::LIMIT).unwrap();
        prop_assert_eq!(listed(text::expand_series(&parsed, None, terms).unwrap()), whole.truncated(terms));
        let prime = BigInt::from(u128::MAX >> 1);
        let residues = Poly::new(whole.coefficients().iter().map(|term| term.mod_floor(&prime)));
        prop_assert_eq!(listed(text::expand_series(&parsed, Some(&prime), terms).unwrap()), residues.truncated(terms));
        prop_assert_eq!(listed(text::expand(&parsed, Some(&prime)).unwrap()), residues);
    }

    #[test]
    fn any_text_is_refused_or_agrees_with_its_series(pieces in prop::collection::vec(prop::sample::select(PIECES), 1..9)) {
        let text = pieces.concat();
        let Ok(parsed) = text::Expression::parse(&text, 300) else {
            return Ok(());
        };
        let (series, fractions) = (text::expand_series(&parsed, None, 3), text::expand_fractions(&parsed));
        if let Ok(whole) = text::expand(&parsed, None).map(listed) {
            prop_assert_eq!(listed(series.unwrap()), whole.truncated(3));
            let (numerators, denominator) = fractions.unwrap();
            prop_assert_eq!(listed(numerators), whole * denominator);
        }
    }

    #[test]
    fn a_tower_has_the_value_that_its_cycles_give(tower in prop::collection::vec(0..13u64, 1..8), m in prop_oneof![1..2000u64, (0..11u32).prop_map(|k| 1 << k)]) {
        let text = joined(&tower, "^");
        let parsed = text::Expression::parse(&text, text::LIMIT).unwrap();
        let value = listed(text::expand(&parsed, Some(&m.into())).unwrap());
        prop_assert_eq!(value, Poly::new([tower_by_cycles(&tower, m)]));
    }
}

#[test]
fn towers_and_factorials_are_reduced_as_they_go() {
    check("expand|2^3^100000|--mod|1000", "752");
    check("expand|2^3^4^5^6|--mod|1000", "352");
    check("expand|1000000006!|--mod|1e9+7", "1000000006");
    check("expand|200000000!|--mod|1e9+7", "933245637");
    check("expand|(9^9^9^9)! + 1|--mod|2^64-59", "1");
    // The last digits of Graham's number.
    check(
        &format!("expand|{}3|--mod|10^10", "3^".repeat(10_000)),
        "2464195387",
    );
    let (big, factorial) = (
        BigInt::from(3).pow(100_000),
        (1..=20_000).map(BigInt::from).product::<BigInt>(),
    );
    for (text, exponent) in [
        ("3^100000 - 5", &big - 5),
        ("-5 + 3^100000 * 7 + (-3)^100000", &big * 8 - 5),
        ("20000! + 0 * 3^100000 + (-1)^3^100000", factorial - 1),
        ("1e50000", BigInt::from(10).pow(50_000)),
    ] {
        for modulus in [1 << 63, u64::MAX, u64::MAX - 58, 12u64.pow(17)] {
            let power = BigInt::from(-6).modpow(&exponent, &modulus.into());
            check(
                &format!("expand|(-6)^({text})|--mod|{modulus}"),
                &power.to_string(),
            );
        }
    }
    for text in [
        "(1+x)^3^100000",
        "2^(3^100000 - 3^100000)",
        "2^(3^100000/3)",
        "2^(-3)^100001",
        "2^(2^131073 - 2^131072 - 2^131072)",
    ] {
        refused(&format!("expand|{text}|--mod|7"), "bits in an exponent");
    }
    refused("expand|2^3^100000|--mod|2^127-1", "bits in an exponent");
}

#[test]
fn depth_takes_no_stack() {
    let depth = 10_000;
    let parse = move || {
        let horner = format!("{}1{}", "(".repeat(depth / 5), ")x+1".repeat(depth / 5));
        assert_eq!(horner.parse(), Ok(Poly::new(vec![1; depth / 5 + 1])));
        for [open, close] in [
            ["-(", ")"],
            ["1^", ""],
            ["1^{", "}"],
            ["(", ")!"],
            ["1/(", ")"],
            ["1^(", ")"],
        ] {
            let nested = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(nested.parse(), Ok(Poly::new([1])), "{open}");
        }
    };
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    thread.spawn(parse).unwrap().join().unwrap();
}

#[test]
fn evaluate_takes_what_interpolate_prints() {
    check("evaluate|0 1/2 1/2|--at|10", "55");
    let (points, values) = ("-3 0 1 2 7", "5 -1 0 0 100000000000000000000");
    for format in ["list", "lines", "json", "poly"] {
        let printed = run(&["interpolate", points, values, "--format", format]).stdout;
        assert!(printed.contains('/'));
        for text in [printed.clone(), printed.replace('\n', "\r\n")] {
            check(
                &format!("evaluate|{}|--at|{points}", file("fractions.txt", text)),
                values,
            );
        }
        check(
            &format!("evaluate|{printed}|--at|{points}|--mod|11"),
            "5 10 0 0 1",
        );
    }
    check("evaluate|5 -2/3|--at|0..4", "5 13/3 11/3 3");
    check(
        "evaluate|5 - 2/3|--at|0..2|--format|json",
        r#"["13/3", "13/3"]"#,
    );
    check(
        "evaluate|(x/2 + 1/3)^2/(3x+2)*6|--at|0 1/2 -2/3",
        "1/3 7/12 0",
    );
    check("evaluate|x^1000000 - x^999999 + 1|--at|2/2 0/7", "1 1");
    check("evaluate|2^999999 x^1000000|--at|1/2", "1/2");
    check("interpolate|0 1 2|0 1/2 3", "0 -1/2 1");
    refused("evaluate|1/0 2|--at|1", "zero");
    refused("evaluate|1/2,,3|--at|1", "line 1");
    refused("evaluate|1/x|--at|1", "remainder");
    refused("evaluate|1/2 1|--at|1|--mod|4", "no inverse");
}

#[test]
fn every_call_takes_a_modulus_past_a_word() {
    let prime = (BigInt::from(3) << 66u8) + 1u8;
    check(
        &format!("evaluate|x^2 - 10|--at|2 4|--mod|{prime}"),
        &format!("{} 6", &prime - 6),
    );
    check(
        &format!("interpolate|0 1 2|0 1 3|--mod|{prime}"),
        &format!("0 {0} {0}", (&prime + 1) / 2),
    );
    let values = run(&["transform", "1 2 3 -4", "--mod", &prime.to_string()]);
    check(
        &format!("transform|{}|--mod|{prime}|--inverse", values.printed()),
        &format!("1 2 3 {}", &prime - 4),
    );
    // The transform of x lists the root's powers.
    let powers = run(&["transform", "0 1 0 0", "--mod", &prime.to_string()]);
    let [_, root, minus_one, inverse] = Vec::from_iter(powers.printed().split(' '))[..] else {
        panic!("{powers:?}");
    };
    check(
        &format!("transform|0 1 0 0|--mod|{prime}|--root|-{root}"),
        &format!("1 {inverse} {minus_one} {root}"),
    );
    refused(&format!("transform|1 2 3|--mod|{prime}"), "power of two");
    refused(
        &format!("transform|1 2 3 4|--mod|{prime}|--root|-1"),
        "order is not 4",
    );
}

#[test]
fn a_transform_takes_a_root_and_a_bare_imaginary_unit() {
    check("transform|1 2 3 4|--mod|17|--root|4", "10 7 15 6");
    check(
        "transform|10 7 15 6|--mod|17|--root|2^2|--inverse",
        "1 2 3 4",
    );
    refused("transform|1 2 3 4|--mod|17|--root|3", "order is not 4");
    run(&["transform", "1 2", "--root", "3"]).assert_fails(2, &["--mod"]);
    for (bare, full) in [
        ("[1, -i]", "[1, -1j]"),
        ("[i, 1]", "[1j, 1]"),
        ("1, i, -1, -i", "1, 1j, -1, -1j"),
        ("[1+i, (2 - j), +i]", "[1+1j, 2-1j, 1j]"),
        ("z\n1+i\n-i\ni", "1+1j\n-1j\n1j"),
        ("1 i\n2 j\n3 i", "1 2 3"),
    ] {
        check(
            &format!("transform|{bare}"),
            run(&["transform", full]).printed(),
        );
    }
    refused("transform|[1, inf]", "inf");
}
