//! Prints each snippet, compiles that text with `rustc`, and checks it against the library.
//!
//! `SNIPPET_RUSTC` names another compiler for that text, such as the oldest that it supports.

#[path = "snippets/algebra.rs"]
mod algebra;
#[path = "snippets/any_prime.rs"]
mod any_prime;
#[path = "snippets/bitwise.rs"]
mod bitwise;
mod common;
#[path = "snippets/division.rs"]
mod division;
#[path = "snippets/library_checker.rs"]
mod library_checker;

use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{convolve, convolve_mod};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// The files as modules, so that `cargo fmt` and `cargo clippy` see them.
#[allow(unsafe_code, clippy::duplicate_mod)]
#[clippy::msrv = "1.75"]
#[path = "../src/snippets"]
mod sources {
    mod any_mod;
    mod big_decimal;
    mod bitwise;
    mod fft;
    mod ntt;
    mod poly;
    mod recurrence;
    mod series;
}

const ALL: &str = "ntt any_mod series poly recurrence bitwise big_decimal fft";
const P: u32 = 998_244_353;

/// Both sides of a row, a block, a power of two, the reach of the wrap, the lopsided cut, and
/// three quarters of a transform.
#[rustfmt::skip]
const LENGTHS: [(usize, usize); 28] = [
    (0, 0), (0, 3), (1, 1), (1, 16), (8, 9), (9, 9), (17, 16), (33, 32), (61, 61), (1, 512),
    (1, 513), (256, 257), (257, 257), (512, 513), (513, 513), (640, 641), (641, 641), (3, 5000),
    (256, 770), (257, 770), (257, 1024), (2048, 2049), (4000, 3000), (8, 8), (768, 769),
    (769, 769), (1536, 1537), (1537, 1537),
];

/// Stands in for the standard macro, so that one program runs with AVX2 and without.
const AVX2_SWITCH: &str = r#"
#[allow(unused_macros)]
macro_rules! is_x86_feature_detected {
    ($feature:tt) => { std::is_x86_feature_detected!($feature) && std::env::args().len() == 1 };
}
"#;

static DRIVER: LazyLock<PathBuf> = LazyLock::new(|| {
    let source = [
        AVX2_SWITCH,
        &printed(ALL),
        include_str!("snippets/driver.rs"),
    ];
    let flags = ["-O", "--edition=2021", "-Coverflow-checks"];
    assert_silent(&rustc("driver", &source.concat(), &flags));
    scratch("driver").with_extension(std::env::consts::EXE_EXTENSION)
});

fn printed(names: &str) -> String {
    let mut command = common::start(env!("CARGO_BIN_EXE_exact-ntt"));
    let output = command.arg("snippet").args(names.split(' ')).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("snippets");
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

fn rustc(name: &str, source: &str, flags: &[&str]) -> Output {
    let path = scratch(name).with_extension("rs");
    fs::write(&path, source).unwrap();
    let named = std::env::var_os("SNIPPET_RUSTC").or(std::env::var_os("RUSTC"));
    Command::new(named.unwrap_or("rustc".into()))
        .arg(path)
        .args(flags)
        .arg("--out-dir")
        .arg(scratch(""))
        .output()
        .unwrap()
}

/// Why the calls fail to compile, with a failed assertion as `panicked: CAUSE` on any compiler.
fn compile_errors(name: &str, snippets: &str, calls: &str) -> String {
    let source = format!("{}fn main() {{ {calls} }}", printed(snippets));
    let output = rustc(name, &source, &["--edition=2021", "--emit=obj"]);
    assert!(!output.status.success(), "{calls} compiles");
    String::from_utf8_lossy(&output.stderr).replace("panicked at '", "panicked: ")
}

fn assert_silent(output: &Output) {
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.status.success());
}

fn show<T: Debug>(terms: &[T]) -> String {
    let terms: Vec<String> = terms.iter().map(|term| format!("{term:?}")).collect();
    terms.join(" ")
}

fn call<T: Debug, U: Debug>(name: &str, parameter: u32, a: &[T], b: &[U]) -> String {
    format!("{name}|{parameter}|{}|{}", show(a), show(b))
}

/// The driver's answers, which must be the same with AVX2 and without.
fn answers(test: &str, calls: &[String]) -> Vec<String> {
    fs::write(scratch(test), calls.join("\n")).unwrap();
    let [detected, portable] = [None, Some("portable")].map(|switch| {
        let input = fs::File::open(scratch(test)).unwrap();
        let output = Command::new(&*DRIVER)
            .args(switch)
            .stdin(input)
            .output()
            .unwrap();
        assert_silent(&output);
        String::from_utf8(output.stdout).unwrap()
    });
    assert!(detected == portable, "the back ends disagree");
    assert_eq!(detected.lines().count(), calls.len());
    detected.lines().map(String::from).collect()
}

/// Checks each call's answer. One that is expected as `panic: CAUSE` need only name that cause.
fn check(test: &str, cases: Vec<(String, String)>) {
    let (calls, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for ((call, expected), found) in calls.iter().zip(expected).zip(answers(test, &calls)) {
        let is_right = match expected.strip_prefix("panic: ") {
            Some(cause) => found.starts_with("panic: ") && found.contains(cause),
            None => found == expected,
        };
        assert!(is_right, "{call:.80} gave {found:.200}, not {expected:.80}");
    }
}

fn random(len: usize) -> Vec<u32> {
    let mut seed = [7; 32];
    seed[..8].copy_from_slice(&(len as u64).to_le_bytes());
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
    (0..len).map(|_| rng.next_u32()).collect()
}

/// Random operands, and the largest ones, reduced and not.
fn operands(modulus: u32) -> impl Iterator<Item = (Vec<u32>, Vec<u32>)> {
    LENGTHS.into_iter().flat_map(move |(n, m)| {
        let constant = |value| (vec![value; n], vec![value; m]);
        [
            (random(n), random(m + 1)[1..].to_vec()),
            constant(modulus - 1),
            constant(u32::MAX),
        ]
    })
}

fn modular_case(name: &str, modulus: u32, a: &[u32], b: &[u32]) -> (String, String) {
    (
        call(name, modulus, a, b),
        show(&convolve_mod(a, b, modulus).unwrap()),
    )
}

#[test]
fn each_is_one_short_module_with_a_header() {
    for name in ALL.split(' ') {
        let text = printed(name);
        assert!(text.len() < 32_000, "{name} has {} bytes", text.len());
        assert!(text.starts_with(&format!("mod {name} {{\n    //! ")) && text.ends_with("\n}\n"));
        assert!(text.lines().all(|line| line.len() <= 100));
        for part in ["Requires", "Costs", &format!("`{name}::")] {
            assert!(text.contains(part), "{name} lacks {part}");
        }
    }
}

#[test]
fn several_share_one_transform() {
    let text = printed(ALL);
    assert!(text.len() < 56_000, "all have {} bytes", text.len());
    assert_eq!(text.matches("mod transform").count(), 1);
    assert!(printed("poly ntt poly") == printed("ntt poly"));
}

#[test]
fn a_shared_module_keeps_the_indentation_of_its_source() {
    let text = printed("ntt").replace('\t', "    ");
    for line in include_str!("../src/snippets/transform.rs").lines() {
        assert!(line.is_empty() || text.contains(&format!("\n        {line}\n")));
    }
}

#[test]
fn any_set_compiles_unused_without_a_warning_side_by_side() {
    let singles: String = ALL.split(' ').map(printed).collect();
    let sets = printed("poly recurrence series") + &printed("fft big_decimal any_mod");
    // A shared module is written in one snippet, and what it needs in another.
    let pairs = printed("any_mod poly") + &printed("ntt recurrence");
    let source =
        format!("{singles} mod nested {{ {sets} }} mod pairs {{ {pairs} }} fn main() {{}}");
    // Edition 2024 came with Rust 1.85.
    let editions = [2015, 2018, 2021, 2024].map(|year| format!("--edition={year}"));
    let probe = rustc("probe", "fn main() {}", &[&editions[3], "--emit=metadata"]);
    for edition in &editions[..3 + usize::from(probe.status.success())] {
        assert_silent(&rustc("unused", &source, &[edition, "--emit=metadata"]));
    }
}

#[test]
fn a_modulus_that_is_no_ntt_prime_fails_to_compile() {
    // Too few roots, composite twice over, too wide, and too small.
    let moduli = [
        1_000_000_007,
        7681 * 12289,
        32_609 * 32_609,
        2_013_265_921,
        1,
        0,
    ];
    let calls = moduli.map(|p: u32| format!("ntt::convolve::<{p}>(&[1], &[1]);"));
    let calls = calls.concat() + "recurrence::find::<1_000_000_000>(&[1]);";
    let errors = compile_errors("composite", "ntt recurrence", &calls);
    let causes = errors.matches("panicked: P must be an NTT prime below 2^30");
    assert!(causes.count() >= moduli.len(), "{errors}");
    assert!(errors.contains("panicked: P must be a prime"), "{errors}");
}

#[test]
fn each_function_fails_to_compile_for_a_modulus_that_it_cannot_take() {
    let on_primes = [
        "series::inverse(&[1], 1)",
        "series::log(&[1], 1)",
        "series::exp(&[0], 1)",
        "series::pow(&[1], 1, 1)",
        "series::sqrt(&[1], 1)",
        "series::compose(&[1], &[1], 1)",
        "series::revert(&[0, 1], 1)",
        "poly::div_rem(&[1], &[1])",
        "poly::evaluate_many(&[1], &[1])",
        "poly::interpolate(&[1], &[1])",
        "poly::taylor_shift(&[1], 1)",
        "poly::product(&[])",
        "recurrence::nth_term(&[1], &[1], 1)",
    ];
    // Each has its own modulus, and so its own error. The third is the first prime past 2^30.
    let moduli = [0, 1, 1_073_741_827, 32_749 * 32_749]
        .into_iter()
        .chain((4..).step_by(2));
    let calls = on_primes.iter().zip(moduli);
    let calls = calls.map(|(call, p)| call.replacen('(', &format!("::<{p}>("), 1) + ";");
    let on_sets = [
        "xor::<2>",
        "and::<0>",
        "or::<2147483649>",
        "subset::<4294967295>",
    ];
    let calls = calls.chain(on_sets.map(|name| format!("bitwise::{name}(&[1], &[1]);")));
    let errors = compile_errors("unfit", ALL, &String::from_iter(calls));
    for (cause, count) in [
        ("a prime below 2^30", on_primes.len()),
        ("odd", 1),
        ("from 1 to 2^31", 3),
    ] {
        let cause = format!("panicked: P must be {cause}");
        assert_eq!(errors.matches(&cause).count(), count, "{errors}");
    }
}

#[test]
fn ntt_agrees_with_the_library() {
    let mut cases = Vec::new();
    // The second is just below 2^30, where lazy sums are closest to overflow.
    for p in [P, 1_073_738_753] {
        cases.extend(operands(p).map(|(a, b)| modular_case("ntt", p, &a, &b)));
    }
    cases.push(modular_case("ntt", P, &random(70_000), &random(65_000)));
    cases.push(modular_case("ntt", 257, &random(1024), &random(1025)));
    cases.push((
        call("ntt", 257, &[1; 2000], &[1; 2000]),
        "panic: too long for the prime".into(),
    ));
    check("ntt", cases);
}

#[test]
fn any_mod_agrees_with_the_library() {
    let mut cases = vec![(
        call("any_mod", 0, &[1], &[1]),
        "panic: the modulus is 0".into(),
    )];
    for m in [1, 1_000_000_007, u32::MAX] {
        cases.extend(operands(m).map(|(a, b)| modular_case("any_mod", m, &a, &b)));
    }
    check("any_mod", cases);
}

#[test]
#[ignore = "takes 2 GB"]
fn three_primes_hold_the_widest_term_of_the_longest_product() {
    let (half, m) = (1u128 << 25, 1_000_000_007);
    let widest = half * u128::from(u32::MAX).pow(2) % m;
    let case = |more, answer: &str| (format!("widest|{m}|{half}|{}", half + more), answer.into());
    let cases = vec![case(1, &widest.to_string()), case(2, "panic: too long")];
    check("widest", cases);
}

#[test]
fn convolve_i64_is_exact_or_panics() {
    let signed = |len| {
        random(len)
            .iter()
            .map(|&x| i64::from(x as i32 >> 6))
            .collect()
    };
    // (1 + x)^60 (1 - x)^60 has terms of 57 bits, from products of 114 that cancel.
    let power = |sign| (0..60).fold(vec![1], |p, _| convolve(&p, &[1i64, sign]).unwrap());
    let pairs: [(Vec<i64>, Vec<i64>); 10] = [
        (vec![], vec![1]),
        (signed(700), signed(900)),
        (power(1), power(-1)),
        (vec![i64::MIN, i64::MAX], vec![1]),
        (vec![-1 << 62], vec![2]),
        (vec![1 << 62], vec![2]),
        (vec![i64::MIN], vec![-1]),
        (vec![i64::MIN; 100], vec![i64::MIN; 100]),
        // Products that are 0 modulo the first three primes, and modulo four.
        (vec![880_803_841 * 897_581_057], vec![998_244_353]),
        (
            vec![880_803_841 * 897_581_057],
            vec![998_244_353 * 595_591_169],
        ),
    ];
    let case = |(a, b): (Vec<i64>, Vec<i64>)| {
        let expected = convolve(&a, &b).map_or("panic: does not fit i64".into(), |c| show(&c));
        (call("i64", 0, &a, &b), expected)
    };
    check("i64", pairs.map(case).into());
}

#[test]
fn series_agree_with_the_library() {
    let mut cases = Vec::new();
    let sizes = [0, 1, 2, 3, 8, 9, 16, 17, 100, 1024, 1025, 3000].map(|terms| (P, terms));
    let rootless = [2, 16, 17, 1025].map(|terms| (1_000_000_007, terms));
    let others = [(257, 257), (2, 2), (3, 3), (1_073_741_789, 700)];
    for (p, terms) in sizes.into_iter().chain(rootless).chain(others) {
        for len in [1, terms / 2 + 1, terms + 5] {
            for (name, constant) in [("inverse", 5), ("log", p + 1), ("exp", p)] {
                let f = [&[constant], &random(len)[1..]].concat();
                let polynomial = exact_ntt::poly::ModPoly::new(f.clone(), p).unwrap();
                let series = match name {
                    "inverse" => polynomial.inverse_series(terms),
                    "log" => polynomial.log_series(terms),
                    _ => polynomial.exp_series(terms),
                };
                let mut expected = series.unwrap().coefficients().to_vec();
                expected.resize(terms, 0);
                cases.push((call(name, p, &f, &[terms]), show(&expected)));
            }
        }
    }
    // Past the prime's roots.
    cases.push(("inverse|257|1 256|5000".into(), show(&[1; 5000])));
    let refusals = [
        ("inverse|257|257 1|4", "the constant term is 0"),
        ("inverse|257||4", "the constant term is 0"),
        ("log|257|2|4", "the constant term is not 1"),
        ("exp|257|1|4", "the constant term is not 0"),
        ("log|257|1 1|258", "more than P terms"),
        ("exp|257|0 1|258", "more than P terms"),
    ];
    cases.extend(refusals.map(|(call, cause)| (call.into(), format!("panic: {cause}"))));
    check("series", cases);
}

#[test]
fn big_decimal_agrees_with_num_bigint() {
    let digits = |len| random(len).iter().map(|x| (x % 10).to_string()).collect();
    let mut factors = ["0", "-0", "+7", "-00012", "99999", "100000"]
        .map(String::from)
        .to_vec();
    factors.extend(["9".repeat(5000), digits(2571), digits(12_001)]);
    // The widest sums that schoolbook takes, and the first that it does not.
    factors.extend([162, 171].map(|len| "9".repeat(len)));
    let mut cases = Vec::new();
    for (a, b) in factors
        .iter()
        .flat_map(|a| factors.iter().map(move |b| (a, b)))
    {
        let product = a.parse::<BigInt>().unwrap() * b.parse::<BigInt>().unwrap();
        cases.push((format!("big_decimal||{a}|{b}"), product.to_string()));
    }
    let refused = |a| {
        (
            format!("big_decimal||{a}|1"),
            "panic: optional sign and then digits".into(),
        )
    };
    cases.extend(["", "-", "1x", "--1", " 1"].map(refused));
    check("big_decimal", cases);
}

#[test]
fn fft_keeps_to_the_error_in_its_header_at_any_scale() {
    for (scale, (a, b)) in [1.0, 2f64.powi(500)]
        .into_iter()
        .cycle()
        .zip(operands(1 << 16))
    {
        let [a, b] = [a, b].map(|x| x.iter().map(|x| i64::from(x >> 12)).collect::<Vec<_>>());
        let scaled = |x: &[i64], by: f64| x.iter().map(|&x| x as f64 * by).collect::<Vec<_>>();
        let found = answers(
            "fft",
            &[call("fft", 0, &scaled(&a, scale), &scaled(&b, 1.0 / scale))],
        );
        let found: Vec<f64> = found[0]
            .split_whitespace()
            .map(|x| x.parse().unwrap())
            .collect();
        let exact = convolve(&a, &b).unwrap();
        assert_eq!(found.len(), exact.len());
        let norm = |x: &[i64]| x.iter().map(|&x| (x * x) as f64).sum::<f64>().sqrt();
        let allowed = 1e-16 * (exact.len() as f64).log2() * norm(&a) * norm(&b);
        for (found, exact) in found.into_iter().zip(exact) {
            assert!(
                (found - exact as f64).abs() <= allowed,
                "{found} is not {exact}"
            );
        }
    }
    let refused = |a| (format!("fft||{a}|1e200 1"), "panic: not finite".into());
    check("fft", ["NaN", "1 inf", "1e200"].map(refused).into());
}
