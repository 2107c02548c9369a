//! The one grammar, in the library and in the command, and ranges.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{Error, poly::text};
use proptest::prelude::*;

use crate::properties::config;
use crate::{joined, run};

/// Text in full parentheses, with its coefficients by the schoolbook.
fn expressions() -> impl Strategy<Value = (String, Vec<BigInt>)> {
    fn times(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            b.iter()
                .enumerate()
                .for_each(|(j, y)| product[i + j] += x * y);
        }
        product
    }
    let monomial = (any::<u128>(), 0..128u32, 0..12usize).prop_map(|(value, shift, degree)| {
        let mut terms = vec![BigInt::ZERO; degree];
        terms.push((value >> shift).into());
        (format!("{}var^{degree}", value >> shift), terms)
    });
    let factorial =
        (0..30u32).prop_map(|n| (format!("{n}!"), vec![(1..=n).map(BigInt::from).product()]));
    prop_oneof![3 => monomial, 1 => factorial].prop_recursive(4, 12, 2, |inner| {
        (inner.clone(), inner, 0..7usize).prop_map(
            |((f, mut a), (g, b), operator)| match operator {
                0 => (format!("({f})({g})"), times(&a, &b)),
                1..4 => (
                    format!("({f})**{operator}"),
                    (1..operator).fold(a.clone(), |power, _| times(&power, &a)),
                ),
                _ => {
                    let sign = if operator == 4 { -1 } else { 1 };
                    a.resize(a.len().max(b.len()), BigInt::ZERO);
                    a.iter_mut().zip(b).for_each(|(x, y)| *x += y * sign);
                    (format!("{f} + {sign}*({g})"), a)
                }
            },
        )
    })
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn an_expression_has_the_schoolbook_value((text, terms) in expressions(), modulus in 1..u128::MAX, shift in 0..128u32) {
        prop_assert_eq!(text.parse(), Ok(Poly::new(terms.clone())));
        let modulus = BigInt::from((modulus >> shift).max(1));
        let parsed = text::Expression::parse(&text, text::LIMIT).unwrap();
        let mut found = text::expand(&parsed, Some(&modulus)).unwrap();
        let residues = terms.iter().map(|term| (term % &modulus + &modulus) % &modulus);
        found.retain(|term| term.1 != BigInt::ZERO);
        prop_assert!(residues.enumerate().filter(|term| term.1 != BigInt::ZERO).eq(found));
    }
}

#[test]
fn the_library_and_the_command_agree() {
    for (text, value) in [
        ("(1+x)^4", "x^4 + 4x^3 + 6x^2 + 4x + 1"),
        ("(x+1)(x-1) - x x", "-1"),
        ("2^127-1", "170141183460469231731687303715884105727"),
        ("2^3 + 1e5 + 1e+06", "1100008"),
        ("30!", "265252859812191058636308480000000"),
        ("-2^2 + 2^3^2 + 2^3! + 3!^2", "608"),
        ("2^3x * -x²", "-8x^3"),
        ("0^0 + 0! + (-1)^(10^30 + 1) + 0^(10^30)", "1"),
        ("x^{2 + 1} − 1_0e2·x + 0x10", "x^3 - 1000x + 16"),
        (
            "(x^40000000 + 1)(x^60000000 - 1) - x^100000000 - x^60000000 + x^40000000",
            "-1",
        ),
    ] {
        assert_eq!(text.parse::<Poly>().unwrap().to_string(), value);
        assert_eq!(run(&["expand", text]).printed(), value);
    }
    for text in [
        "2^x", "x!", "5!!", "(-1)!", "2^(1-2)", "(x+1", "x+1)", "()", "(x+1)2", "x/2",
    ] {
        assert!(
            matches!(text.parse::<Poly>(), Err(Error::InvalidPolynomial { .. })),
            "{text}"
        );
        run(&["expand", text]).assert_fails(1, &["line 1, column"]);
    }
}

#[test]
fn terms_that_cancel_are_never_spread_out() {
    let text = "x^10000000 - x^10000000";
    let parsed = text::Expression::parse(text, text::LIMIT).unwrap();
    assert_eq!(text::expand(&parsed, None).unwrap(), []);
    assert_eq!(text.parse(), Ok(Poly::zero()));
}

#[test]
fn every_operand_may_be_an_expression() {
    let product: BigInt =
        (BigInt::from(2).pow(521) - 1) * (1..=1000).map(BigInt::from).product::<BigInt>();
    assert_eq!(
        run(&["mul", "2^521-1", "1000!"]).printed(),
        product.to_string()
    );
    for (call, printed) in [
        (&["convolve", "(1+t)^2", "t-1"][..], "t^3 + t^2 - t - 1"),
        (&["convolve", "2theta", "theta"], "2theta^2"),
        (
            &["convolve", "3^(10^18) x", "1", "--mod", "1e9+7"],
            "246336683x",
        ),
        (&["evaluate", "(x+1)^2", "--at", "2^10-1"], "1048576"),
        (
            &["expand", "(1+x)^7", "--mod", "7", "--format", "list"],
            "1 0 0 0 0 0 0 1",
        ),
        (
            &["expand", "7x^2 + x", "--mod", "7", "--format", "json"],
            "[0, 1]",
        ),
        (&["expand", "3^(2^521-2)", "--mod", "2^521-1"], "1"),
        (
            &["expand", "10006! + 999999999999!", "--mod", "10007"],
            "10006",
        ),
        (&["product", "1 2 3 4 5"], "120"),
        (&["product", "[]"], "1"),
    ] {
        assert_eq!(run(call).printed(), printed, "{call:?}");
    }
    run(&["mul", "x+1", "2"]).assert_fails(1, &["expected an integer"]);
}

#[test]
fn each_limit_holds_on_both_sides() {
    let is_too_large = |text: &str, limit| {
        let parsed = text::Expression::parse(text, limit);
        let fault = parsed.and_then(|parsed| text::expand(&parsed, None)).err();
        fault.is_some_and(|fault| {
            matches!(*fault.cause, text::Cause::Refused(Error::TooLarge { .. }))
        })
    };
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    for [within, past] in [
        ["(x^10)^10", "(x^10)^10 x"],
        ["2^20000", "2^20001"],
        ["100!", "101!"],
        ["1e100", "1e101"],
        ["1^2^131072", "1^2^131073"],
        [&nested(20_000), &nested(20_001)],
    ] {
        assert!(
            !is_too_large(within, 100) && is_too_large(past, 100),
            "{past}"
        );
    }
}

#[test]
fn a_range_stands_for_its_integers() {
    for (range, points) in [
        ("0..4", 0..4),
        ("0..=4", 0..5),
        ("-2..2^1", -2..2),
        ("..2", 0..2),
    ] {
        let printed = joined(&Vec::from_iter(points), " ");
        assert_eq!(run(&["evaluate", "x", "--at", range]).printed(), printed);
    }
    let at = |range| run(&["evaluate", "x", "--at", range]);
    assert_eq!(
        at("2^63-1..=2^63").printed(),
        "9223372036854775807 9223372036854775808"
    );
    assert_eq!(at("5..5").printed(), "[]");
    at("5..4").assert_fails(1, &["starts after its end"]);
    at("5..").assert_fails(1, &["no end"]);
    at("0..=10^8").assert_fails(1, &["past the limit of 100000000"]);
    assert_eq!(run(&["product", "1..=5"]).printed(), "120");
}

#[test]
fn a_range_of_a_product_is_those_terms_alone() {
    let ranges = [
        ("1..3", 1..3),
        ("2..=6", 2..7),
        ("..2", 0..2),
        ("3..", 3..4),
        ("9..11", 9..11),
    ];
    for (bits, modulus) in [(3, 0), (40, 0), (70, 0), (70, 30), (70, 60), (70, 100)] {
        let (x, m) = (
            BigInt::from(2).pow(bits),
            BigInt::from(2).pow(modulus) - 1u8,
        );
        let terms: [BigInt; 4] = [&x * &x, &x * -3, &x * 5 + 2, (-10).into()];
        let reduce = |term| {
            if modulus > 0 {
                (term % &m + &m) % &m
            } else {
                term
            }
        };
        let terms = terms.map(reduce);
        let (a, b, m) = (format!("{x} -1 5"), format!("{x} -2"), m.to_string());
        for (text, range) in ranges.clone() {
            let wanted = range.map(|degree| terms.get(degree).cloned().unwrap_or_default());
            let wanted = joined(&Vec::from_iter(wanted), " ");
            for algorithm in ["auto", "karatsuba"] {
                let mut call = vec![
                    "convolve",
                    &a,
                    &b,
                    "--range",
                    text,
                    "--algorithm",
                    algorithm,
                ];
                call.extend(["--mod", &m].iter().filter(|_| modulus > 0));
                assert_eq!(run(&call).printed(), wanted, "{call:?}");
            }
        }
    }
    let part = |range| run(&["convolve", "(1+t)^3", "1+t", "--range", range]);
    assert_eq!(part("1..3").printed(), "6t^2 + 4t");
    part("-1..3").assert_fails(1, &["--range", "from 0 up"]);
    part("3").assert_fails(1, &["--range", "such as 2..5"]);
}

#[test]
fn polynomials_are_padded_as_strings_are() {
    let (f, g) = (Poly::new([-1, 2]), ModPoly::new(vec![6, 2], 7u32).unwrap());
    assert_eq!(
        format!("{f:8}|{f:*^9}|{g:>8}|{g:3.1}"),
        "2x - 1  |*2x - 1**|  2x + 6|2x + 6"
    );
}
