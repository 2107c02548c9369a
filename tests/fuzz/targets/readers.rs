//! The command's reader: any bytes give a value or a one-line message.
#![no_main]

#[path = "../../../src/bin/exact-ntt/read/mod.rs"]
#[allow(unused_imports)]
mod read;

use exact_ntt::num_bigint::BigInt;

/// Low, so that no short text asks for much work.
const LIMIT: u32 = 300;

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
    parse(bytes, read::points);
    parse(bytes, read::degrees);
    for column in [None, Some("2"), Some("x")] {
        let pair = parse(bytes, |source| {
            source.choices.column = column.map(String::from);
            let _ = column.map(|_| read::integers(source));
            read::points_and_values(source)
        });
        assert!(pair.is_none_or(|(points, values)| points.words.len() == values.words.len()));
    }
    for expects_pairs in [false, true] {
        let values = parse(bytes, |text| read::complex(text, expects_pairs));
        assert!(values.iter().flatten().all(|value| value.is_finite()));
    }
});

fn parse<T>(bytes: &[u8], reader: impl FnOnce(&mut read::Source) -> read::Result<T>) -> Option<T> {
    let (value, messages) = match read::parse(bytes, LIMIT, reader) {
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
