//! The command's four grammars: any bytes give a value or a one-line message.
#![no_main]

#[path = "../../../src/bin/exact-ntt/read/mod.rs"]
#[allow(unused_imports)]
mod read;

use exact_ntt::num_bigint::BigInt;

/// Low, so that no short text asks for much work.
const MAX_EXPONENT: u32 = 300;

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
    for expects_pairs in [false, true] {
        let values = parse(bytes, |text| read::complex(text, expects_pairs));
        assert!(values.iter().flatten().all(|value| value.is_finite()));
    }
});

fn parse<T>(bytes: &[u8], grammar: impl FnOnce(&mut read::Cursor) -> read::Result<T>) -> Option<T> {
    let (value, messages) = match read::parse(bytes, MAX_EXPONENT, grammar) {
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
