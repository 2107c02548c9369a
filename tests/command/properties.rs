//! The reader and the printer themselves, on more texts than there is time to start a process for.

use exact_ntt::num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::{digits, joined, read};

const MAX_EXPONENT: u32 = 1000;

#[rustfmt::skip]
const PIECES: [&str; 48] = [
    "0", "1", "23", "000", "456", "99999999999999999999", " ", " ", "\t", "\n", "\r", ",", ",", ";",
    "-", "+", "−", ".", "...", "e", "E", "x", "x", "0x", "f", "^", "*", "²", "⁻", "_", "\\\n", "[",
    "]", "(", ")", "{", "}", "\"", "“", "#", "#N/A", "ab", "array([", "\u{a0}", "\u{feff}", "\0", "é",
    "                                ",
];

/// Any bytes, and runs of the pieces that the grammars are made of.
fn texts() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        30 => select(&PIECES[..]).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => vec(any::<u8>(), 1..3),
    ];
    prop_oneof![1 => vec(any::<u8>(), 0..40), 9 => vec(piece, 0..10).prop_map(|p| p.concat())]
}

/// Integers of every length up to 39 digits.
fn integers() -> impl Strategy<Value = Vec<BigInt>> {
    vec(
        (any::<i128>(), 0..128).prop_map(|(x, shift)| BigInt::from(x >> shift)),
        1..12,
    )
}

#[rustfmt::skip]
const TITLES: [&str; 8] = [
    "", "", "Coefficients\n", "# 1, 2\n", "Run 7 of 2024\n\n", "order: 3\nSaved on Monday\n",
    "Größe\nDate: 2024-01-15\n", "// terms of (1+x)^2\n",
];
const LABELS: [&str; 7] = ["", "", "a = ", "coeffs: ", "Out[3]= ", "%1 = ", "p(x) := "];

/// The terms in each form that may follow a label.
fn lists(terms: &[BigInt]) -> [String; 11] {
    let each = |spell: &dyn Fn(usize, &BigInt) -> String, separator| {
        let spelled = terms.iter().enumerate().map(|(k, term)| spell(k, term));
        joined(&Vec::from_iter(spelled), separator)
    };
    let horner = each(&|_, term| format!("{term} + t("), "") + "0" + &")".repeat(terms.len());
    [
        joined(terms, " "),
        joined(terms, "\t"),
        joined(terms, ", "),
        format!("[{}];", joined(terms, ",\n ")),
        format!("vec!{terms:?}"),
        format!("array([{}], dtype=object)", joined(terms, ", ")),
        format!("[{}]", each(&|_, term| format!("np.int64({term})"), ", ")),
        format!("{{{}}}", each(&|_, term| format!("\"{term}.0\""), ", ")),
        each(&|k, term| format!("{term}*theta**{k}"), "\n + "),
        format!(
            "Poly({}, x, domain='ZZ')",
            each(&|k, term| format!("{term}x^{k}"), " + ")
        ),
        horner.replace("+ t(0)", ""),
    ]
}

/// The terms as a column, below a header and beside others.
fn columns(terms: &[BigInt]) -> [String; 7] {
    let table = |header: &str, row: fn(usize, &BigInt) -> String| {
        let rows = terms.iter().enumerate().map(|(k, term)| row(k, term));
        format!("{header}\n{}", joined(&Vec::from_iter(rows), "\n"))
    };
    [
        table("x", |_, term| term.to_string()),
        table("value\n(mV)", |_, term| term.to_string()),
        table(",0", |k, term| format!("{k},{term}")),
        table(r#""","x""#, |k, term| format!(r#""{}",{term}"#, k + 1)),
        table("value;status", |_, term| format!("{term};ok")),
        table("name,value", |_, term| format!(r#""Lee, A",{term}"#)),
        table("day\tc0\tnote", |_, term| {
            format!("2024-01-15\t{term}\tas planned")
        }),
    ]
}

fn read_integers(text: &[u8]) -> read::Result<Vec<BigInt>> {
    let (list, _): (read::Integers, _) = read::parse(text, MAX_EXPONENT, read::integers)?;
    let mut terms: Vec<BigInt> = list.words.into_iter().map(BigInt::from).collect();
    for (index, value) in list.wide {
        terms[index] = value;
    }
    Ok(terms)
}

pub fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config(60_000))]

    #[test]
    fn any_bytes_give_a_value_or_a_one_line_message(text in texts()) {
        let refusals = [
            read_integers(&text).err(),
            read::parse(&text, MAX_EXPONENT, read::factor).err(),
            read::parse(&text, MAX_EXPONENT, read::expression).err(),
            read::parse(&text, MAX_EXPONENT, |text| read::series(text, 5)).err(),
            read::parse(&text, MAX_EXPONENT, read::count).err(),
            read::parse(&text, MAX_EXPONENT, read::values).err(),
            read::parse(&text, MAX_EXPONENT, read::points).err(),
            read::parse(&text, MAX_EXPONENT, read::degrees).err(),
            read::parse(&text, MAX_EXPONENT, read::points_and_values).err(),
            read::parse(&text, MAX_EXPONENT, read::modulus).err(),
            read::parse(&text, MAX_EXPONENT, |text| read::complex(text, true)).err(),
        ];
        for message in refusals.iter().flatten().map(ToString::to_string) {
            prop_assert!(!message.is_empty() && !message.contains(char::is_control));
        }
    }

    /// Padding brings the fast path for plain words into play, and must change nothing.
    #[test]
    fn the_fast_path_reads_as_the_general_one(pieces in vec(select(&PIECES[..18]), 1..8)) {
        let text = pieces.concat();
        let padded = format!("{text}{:40}", "");
        prop_assert_eq!(read_integers(text.as_bytes()).ok(), read_integers(padded.as_bytes()).ok());
    }
}

proptest! {
    #![proptest_config(config(2_000))]

    #[test]
    fn lists_and_polynomials_read_as_written(terms in integers()) {
        let monomials = terms.iter().enumerate().map(|(degree, term)| format!("{term}*x^{degree}"));
        let polynomial = joined(&monomials.collect::<Vec<_>>(), " + ");
        for text in [joined(&terms, " "), joined(&terms, "\r\n"), format!("{terms:?}"), polynomial] {
            prop_assert_eq!(&read_integers(text.as_bytes()).unwrap(), &terms);
        }
    }

    #[test]
    fn a_list_reads_back_from_every_form(
        terms in integers(),
        title in select(&TITLES[..]),
        label in select(&LABELS[..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
    ) {
        let lists = lists(&terms).map(|list| format!("{label}{list}"));
        for form in lists.into_iter().chain(columns(&terms)) {
            let text = format!("{title}{form}\n").replace('\n', line_end);
            let read = read_integers(text.as_bytes()).map_err(|refusal| refusal.to_string());
            prop_assert_eq!(read.as_ref(), Ok(&terms), "{:?}", text);
        }
    }

    #[test]
    fn a_point_may_stand_anywhere(value: u128, zeros in 0..30u32, point in 0..40usize) {
        let digits = value.to_string();
        let (whole, fraction) = digits.split_at(point.min(digits.len()));
        let text = format!("-{whole}.{fraction}0e{}", fraction.len() + zeros as usize);
        let expected = -BigInt::from(value) * BigInt::from(10).pow(zeros);
        prop_assert_eq!(read_integers(text.as_bytes()).unwrap(), [expected]);
    }
}

#[test]
fn digits_are_printed_as_std_prints_them() {
    // Every field of four digits in both halves of a group, and both sides of each length.
    let fields = (0..10_000).flat_map(|x| [x, x * 10_000 + 9_999, x * 100_010_001]);
    let edges = (0..39).map(|n| 10i128.pow(n)).chain([1 << 64, i128::MAX]);
    let values = fields.chain(edges.flat_map(|edge| [edge - 1, edge]));
    for value in values.flat_map(|value| [value, !value]) {
        let mut text = Vec::new();
        digits::Integer::append_to(&value, &mut text);
        assert_eq!(text, value.to_string().as_bytes());
    }
}
