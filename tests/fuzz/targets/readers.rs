//! The command's reader: any bytes give a value or a one-line message.
#![no_main]

#[path = "../../../src/bin/exact-ntt/read/mod.rs"]
#[allow(unused_imports)]
mod read;

use exact_ntt::num_bigint::BigInt;
use read::{Choices, Dialect, Result, Source};

/// Low, so that no short text asks for much work.
const LIMIT: u32 = 300;
/// What the flags may give.
const MARKS: &str = ",.; \t'#|-e(\u{a0}٫𝄞";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let list = integers(bytes);
    if let Some(terms) = &list {
        assert_eq!(integers(format!("{terms:?}").as_bytes()), list);
    }
    if bytes
        .iter()
        .all(|byte| b"\t\n\r".contains(byte) || (b' '..=b'~').contains(byte))
    {
        // Padding brings the fast path for plain words into play, and must change nothing.
        assert_eq!(integers(&[bytes, &[b' '; 40]].concat()), list);
    }
    if let Some(factor) = parse(bytes, read::factor) {
        let factor: BigInt = factor.parse().unwrap();
        if let Some([term]) = list.as_deref() {
            assert_eq!(*term, factor);
        }
    }
    if let Some(modulus) = parse(bytes, read::modulus) {
        assert!(modulus > BigInt::ZERO);
    }
    parse(bytes, read::expression);
    parse(bytes, |text| read::series(text, 5));
    parse(bytes, read::count);
    parse(bytes, read::values);
    parse(bytes, read::points);
    parse(bytes, read::degrees);
    let (text, chosen) = split_choices(bytes);
    for column in [None, Some("2"), Some("x")] {
        let mut choices = chosen.clone();
        choices.column = column.map(String::from);
        parse_with(text, &choices, read::integers);
        parse_with(text, &choices, read::factor);
        parse_with(text, &choices, |text| read::complex(text, false));
        let pair = parse_with(text, &choices, read::points_and_values);
        assert!(pair.is_none_or(|(points, values)| points.words.len() == values.words.len()));
    }
    for expects_pairs in [false, true] {
        let values = parse(bytes, |text| read::complex(text, expects_pairs));
        assert!(values.iter().flatten().all(|value| value.is_finite()));
    }
});

/// The text, and the flags that follow a NUL at its end, if there is one.
fn split_choices(bytes: &[u8]) -> (&[u8], Choices) {
    let [text @ .., 0, delimiter, decimal, thousands, others] = bytes else {
        return (bytes, Choices::default());
    };
    let mark = |byte: &u8| MARKS.chars().nth(usize::from(byte % 24));
    let dialect = Dialect {
        delimiter: mark(delimiter),
        decimal: mark(decimal),
        thousands: mark(thousands).filter(|_| mark(thousands) != mark(decimal)),
        has_header: others & 0x80 != 0,
        comment: (others & 0x40 != 0).then(|| mark(others)),
    };
    let choices = Choices {
        dialect,
        modulus: Some(7.into()),
        ..Choices::default()
    };
    (text, choices)
}

fn parse<T>(bytes: &[u8], reader: impl FnOnce(&mut Source) -> Result<T>) -> Option<T> {
    parse_with(bytes, &Choices::default(), reader)
}

fn parse_with<T>(
    bytes: &[u8],
    choices: &Choices,
    reader: impl FnOnce(&mut Source) -> Result<T>,
) -> Option<T> {
    let (value, messages) = match read::parse_with(bytes, LIMIT, choices, reader) {
        Ok((value, notes)) => (Some(value), notes),
        Err(refusal) => (None, vec![refusal.to_string()]),
    };
    for message in messages {
        assert!(!message.is_empty() && !message.contains(char::is_control));
    }
    value
}

fn integers(bytes: &[u8]) -> Option<Vec<BigInt>> {
    let list = parse(bytes, read::integers)?;
    let mut terms: Vec<BigInt> = list.words.into_iter().map(BigInt::from).collect();
    for (index, value) in list.wide {
        terms[index] = value;
    }
    Some(terms)
}
