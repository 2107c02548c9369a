//! What each call prints.

use exact_ntt::num_bigint::BigInt;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::{file, joined, run, run_on};

#[rustfmt::skip]
const CALLS: [&str; 7] = [
    "convolve", "mul", "evaluate", "interpolate", "transform", "cross-check", "snippet",
];

/// Splits a line as a shell would, at spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let split = |(i, part): (usize, _)| match i % 2 {
        0 => str::split_whitespace(part).collect(),
        _ => vec![part],
    };
    line.split('"').enumerate().flat_map(split).collect()
}

/// Runs each `$ exact-ntt` line of a text that shows its result, and returns how many there were.
fn run_examples(text: &str) -> usize {
    let mut count = 0;
    for example in text.split("$ exact-ntt ").skip(1) {
        let mut lines = example.lines().map(str::trim);
        let call = lines.next().unwrap();
        let shown: Vec<&str> = lines
            .take_while(|line| !["", "```"].contains(line))
            .collect();
        if !shown.is_empty() {
            assert_eq!(run(&words(call)).printed(), shown.join("\n"), "{call}");
            count += 1;
        }
    }
    count
}

#[test]
fn the_examples_in_the_help_and_the_manual_are_true() {
    assert_eq!(run_examples(run(&["--help"]).printed()), 1);
    // The figures of `cross-check` depend on the back end, and a snippet is long.
    for call in &CALLS[..5] {
        assert!(run_examples(run(&[call, "--help"]).printed()) > 0);
    }
    assert!(run_examples(include_str!("../../docs/command.md")) > 5);
}

#[test]
fn each_format_prints_the_product() {
    for (call, printed) in [
        (r#"convolve "1 -1" "1 1" --format lines"#, "1\n0\n-1"),
        (r#"convolve "1 -1" "1 1" --format json"#, "[1, 0, -1]"),
        (r#"convolve "1 -1" "1 1" --format poly"#, "-x^2 + 1"),
        (r#"convolve "t - 1" "0 1""#, "t^2 - t"),
        (r#"convolve "2x" "2x" --mod 4"#, "0"),
        (
            r#"interpolate "0 1 2" "0 -1 -3" --format poly"#,
            "-(1/2)x^2 - (1/2)x",
        ),
        (r#"interpolate "0 2" "1 2" --format json"#, r#"[1, "1/2"]"#),
        (r#"interpolate "0 1 2" "0 1 3" --mod 7"#, "0 4 4"),
        (r#"interpolate "1 2" "0 0""#, "0"),
        (
            r#"evaluate "x^2 - 12x + 35" --at "5 7 5 0 -1" --mod 11"#,
            "0 0 0 2 4",
        ),
        (
            r#"evaluate "x^30" --at 10"#,
            "1000000000000000000000000000000",
        ),
        ("mul 2 3 5 7 -11", "-2310"),
        ("mul -0 5", "0"),
    ] {
        assert_eq!(run(&words(call)).printed(), printed, "{call}");
    }
}

#[test]
fn each_algorithm_is_exact_on_both_sides_of_each_width() {
    for bits in [31, 32, 62, 63, 64, 127, 128, 3000] {
        let edge: BigInt = BigInt::from(1) << bits;
        let (x, y): (BigInt, BigInt) = (-&edge, &edge - 1);
        let exact = [&x * &x, &x * &x * 2, &x * (&x + &y), &x * &y];
        let (a, b) = (format!("{x} {x} {y}"), format!("{x} {x}"));
        for algorithm in ["auto", "schoolbook", "karatsuba", "ntt", "fft"] {
            let call = ["convolve", &a, &b, "--algorithm", algorithm];
            assert_eq!(run(&call).printed(), joined(&exact, " "));
        }
        for modulus in [
            u32::MAX.into(),
            1 << 32,
            u64::MAX.into(),
            (1u128 << 100) - 1,
        ] {
            let reduced = exact
                .clone()
                .map(|term| (term % modulus + modulus) % modulus);
            for algorithm in ["auto", "karatsuba"] {
                let call = [
                    "convolve",
                    &a,
                    &b,
                    "--algorithm",
                    algorithm,
                    "--mod",
                    &modulus.to_string(),
                ];
                assert_eq!(run(&call).printed(), joined(&reduced, " "));
            }
        }
    }
}

#[test]
fn every_format_reads_back() {
    // Long enough to be printed in several batches.
    let list = &["-1 200 300 0 -9223372036854775809 1"; 6000].join(" ");
    for format in ["list", "lines", "json", "poly"] {
        let printed = run_on(&["convolve", "-", "1", "--format", format], list);
        let again = run_on(&["convolve", "-", "1", "--format", "list"], printed.stdout);
        assert!(
            again.printed() == list && again.stderr.is_empty(),
            "{format}"
        );
    }
}

#[test]
fn fractions_are_in_their_lowest_terms() {
    for (points, values, printed) in [
        ("0 1 2 3 4", "0 0 0 0 1", "0 -1/4 11/24 -1/4 1/24"),
        ("0 1 2 3", "0 1 5 14", "0 1/6 1/2 1/3"),
        ("0 6", "5 1", "5 -2/3"),
        ("-2 0 2", "1 0 1", "0 0 1/4"),
    ] {
        assert_eq!(run(&["interpolate", points, values]).printed(), printed);
    }
}

#[test]
fn a_transform_reads_back() {
    for values in [
        &[5.0, 2.0, 6.0, 3.0, 7.0, 8.0, 0.0, 0.0][..],
        &[1.125, -2.5, 1e-7],
        &[3e200],
    ] {
        let forward = run(&["transform", &joined(values, " ")]);
        let back = run_on(&["transform", "-", "--inverse"], &forward.stdout);
        assert_eq!(back.printed().lines().count(), values.len());
        for (line, value) in back.printed().lines().zip(values) {
            let parts: Vec<f64> = line.split(' ').map(|x| x.parse().unwrap()).collect();
            assert!(
                (parts[0] - value).abs() < 1e-14 && parts[1].abs() < 1e-14,
                "{line}"
            );
        }
    }
    assert_eq!(
        run(&["transform", "0 1 0 0"]).printed(),
        "1 0\n0 -1\n-1 0\n0 1"
    );
    assert_eq!(run(&["transform", "1 2\n3 4"]).printed(), "4 6\n-2 -2");
    assert_eq!(
        run(&["transform", "[4 2]", "--inverse"]).printed(),
        "3 0\n1 0"
    );
    assert_eq!(run(&["transform", "2x + 1"]).printed(), "3 0\n-1 0");
}

#[test]
fn cross_check_tells_safe_rounding_from_unsafe() {
    for (list, is_safe) in [("1 2 3 4", true), ("134217729 1 2", false)] {
        let report = run(&["cross-check", list, list]);
        let figure = |line: &str| line.rsplit(' ').next().unwrap().parse().unwrap();
        let figures: Vec<f64> = report.printed().lines().map(figure).collect();
        assert!(figures[0] <= figures[1]);
        assert_eq!((figures[1] < 0.5, figures[2] == 0.0), (is_safe, is_safe));
    }
}

#[test]
fn the_command_describes_itself() {
    assert!(run(&["--version"]).printed().contains(exact_ntt::backend()));
    for call in CALLS {
        let example = format!("$ exact-ntt {call} ");
        assert!(run(&[call, "--help"]).printed().contains(&example));
    }
    assert_eq!(run(&["snippet"]).printed().lines().count(), 8);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = run(&["completions", shell]);
        for call in CALLS {
            assert!(script.printed().contains(call), "{shell}: {call}");
        }
    }
}

#[test]
fn a_million_terms_by_a_million_check_out_at_random_points() {
    // A wrong product passes at one point with a chance of 2·10^6 in 2^61.
    const PRIME: i128 = (1 << 61) - 1;
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut operand = || -> Vec<i128> {
        (0..1_000_000)
            .map(|_| (rng.next_u32() as i32).into())
            .collect()
    };
    let (a, b) = (operand(), operand());
    let files = [
        file("million-a.txt", joined(&a, " ")),
        file("million-b.txt", joined(&b, "\n")),
    ];
    let outcome = run(&["convolve", &files[0], &files[1]]);
    let c: Vec<i128> = outcome
        .printed()
        .split(' ')
        .map(|term| term.parse().unwrap())
        .collect();
    assert_eq!(c.len(), 1_999_999);
    for _ in 0..3 {
        let x = i128::from(rng.next_u64() >> 3);
        let at = |f: &[i128]| {
            f.iter()
                .rfold(0, |sum, term| (sum * x + term).rem_euclid(PRIME))
        };
        assert_eq!(at(&c), at(&a) * at(&b) % PRIME);
    }
}

#[test]
fn a_carry_runs_the_whole_way() {
    let nines = file("nines.txt", "9".repeat(200_000));
    let square = format!("{}8{}1", "9".repeat(199_999), "0".repeat(199_999));
    assert!(run(&["mul", &nines, &nines]).printed() == square);
}
