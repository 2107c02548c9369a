//! The stored form. Every later release must open these samples.

use exact_ntt::Int;
use exact_ntt::num_bigint::BigInt;

use crate::values::borders;

const VALUES: [&str; 5] = [
    "0",
    "1",
    "-4294967296",
    "18446744073709551615",
    "-340282366920938463463374607431768211459",
];
const JSON: &str = "[[0,[]],[1,[1]],[-1,[0,1]],[1,[4294967295,4294967295]],[-1,[3,0,0,0,1]]]";
/// In postcard's format, which states each length before the digits.
const BINARY: [u8; 29] = [
    5, 0, 0, 1, 1, 1, 255, 2, 0, 1, 1, 2, 255, 255, 255, 255, 15, 255, 255, 255, 255, 15, 255, 5,
    3, 0, 0, 0, 1,
];

#[test]
fn the_samples_open_and_are_written_again() {
    let (values, binary) = (
        Vec::from(VALUES.map(|text| text.parse::<Int>().unwrap())),
        &BINARY[..],
    );
    assert_eq!(serde_json::from_str::<Vec<Int>>(JSON).unwrap(), values);
    assert_eq!(serde_json::to_string(&values).unwrap(), JSON);
    assert_eq!(postcard::from_bytes::<Vec<Int>>(binary).unwrap(), values);
    assert_eq!(postcard::to_allocvec(&values).unwrap(), binary);
}

#[test]
fn what_either_type_stored_opens_in_the_other() {
    for theirs in borders() {
        let (ours, bytes) = (Int::from(&theirs), postcard::to_allocvec(&theirs).unwrap());
        assert_eq!(postcard::to_allocvec(&ours).unwrap(), bytes);
        assert_eq!(postcard::from_bytes(&bytes), Ok(ours));
    }
}

#[test]
fn damaged_input_gets_the_answer_of_bigint_or_an_error() {
    let expected =
        |opened: Option<Vec<BigInt>>| opened.map(|all| Vec::from_iter(all.iter().map(Int::from)));
    let cuts = |sample: &[u8]| Vec::from_iter((0..sample.len()).map(|len| sample[..len].to_vec()));
    let changes = |sample: &[u8]| {
        let places = (0..sample.len()).flat_map(|place| (0..=255).map(move |byte| (place, byte)));
        Vec::from_iter(
            places.map(|(place, byte)| [&sample[..place], &[byte], &sample[place + 1..]].concat()),
        )
    };
    for bytes in [cuts(&BINARY), changes(&BINARY)].concat() {
        assert_eq!(
            postcard::from_bytes(&bytes).ok(),
            expected(postcard::from_bytes(&bytes).ok())
        );
    }
    for text in [cuts(JSON.as_bytes()), changes(JSON.as_bytes())].concat() {
        assert_eq!(
            serde_json::from_slice(&text).ok(),
            expected(serde_json::from_slice(&text).ok())
        );
    }
    // A stated length of 2^62 digits.
    assert!(
        postcard::from_bytes::<Int>(&[1, 128, 128, 128, 128, 128, 128, 128, 128, 64, 7]).is_err()
    );
    assert_eq!(
        serde_json::from_str::<Int>("[-1,[0,0,0,0,0,0,0]]").unwrap(),
        Int::ZERO
    );
}
