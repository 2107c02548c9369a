//! `bigint` and `decimal` against `num-bigint`.

#[path = "bigint/algebra.rs"]
mod algebra;
mod common;
#[path = "bigint/pi.rs"]
mod pi;
#[path = "bigint/short.rs"]
mod short;

use common::numerals::{LEAF, numeral, value_of};
use common::{for_all, on_every_backend, words};
use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::{Error, bigint, decimal};
use proptest::prelude::*;

const KINDS: u8 = 6;

/// Exactly `len` limbs: random, all ones, a single bit, zeros below, a top limb of 1, or long runs.
fn integer(kind: u8, len: usize, seed: u64) -> BigUint {
    let limb = |(index, word): (usize, u64)| {
        let is_top = index == len - 1;
        let limb = match kind {
            0 => word,
            1 => u64::MAX,
            2 => u64::from(is_top) << (seed % 64),
            3 => word * u64::from(index >= len / 2),
            4 => u64::from(!is_top) * u64::MAX,
            _ => [0, u64::MAX, u64::MAX, 1 << (word % 64)][(word >> 62) as usize],
        };
        limb.max(is_top.into()).to_le_bytes()
    };
    let limbs = words(seed, len).into_iter().enumerate();
    BigUint::from_bytes_le(&limbs.flat_map(limb).collect::<Vec<u8>>())
}

fn signed(max_len: usize) -> impl Strategy<Value = BigInt> {
    (0..KINDS, 0..max_len, any::<u64>(), any::<bool>()).prop_map(|(kind, len, seed, negative)| {
        BigInt::from(integer(kind, len, seed)) * if negative { -1 } else { 1 }
    })
}

#[test]
fn products_and_squares_across_the_hand_over() {
    on_every_backend(|| {
        for len in 0..100 {
            for kind in 0..KINDS {
                let a = integer(kind, len, 1);
                assert_eq!(bigint::square(&a), &a * &a);
                for b in [len, len + 1, 47, 48, 191, 192].map(|len| integer(kind, len, 2)) {
                    assert_eq!(bigint::mul(&a, &b), &a * &b);
                }
            }
        }
        for (len, nonzero) in [(599, 8), (599, 9), (600, 8)] {
            let sparse: BigUint = (0..nonzero)
                .map(|step| integer(1, 1, 0) << (64 * ((len - 1) * step / (nonzero - 1))))
                .sum();
            let dense = integer(0, 700, 3);
            assert_eq!(bigint::mul(&sparse, &dense), sparse * dense);
        }
        let power = BigUint::from(1u8) << 6400u32;
        let ones = &power - 1u8;
        assert_eq!(bigint::mul(&power, &ones), ones << 6400u32);
    });
}

#[test]
fn signs_follow_the_operators() {
    let side = || prop_oneof![signed(4), signed(120), signed(1500)];
    for_all(400, (side(), side()), |(a, b)| {
        assert_eq!(bigint::mul(&a, &b), &a * &b);
        assert_eq!(bigint::mul(&a, &-&a), -(&a * &a));
        match bigint::div_rem(&a, &b) {
            Ok(answer) => assert_eq!(answer, (&a / &b, &a % &b)),
            Err(error) => assert!(b.bits() == 0 && matches!(error, Error::DivisionByZero { .. })),
        }
        let text = a.to_string();
        assert_eq!(bigint::to_decimal(&a), text);
        assert_eq!(bigint::from_decimal::<BigInt>(&text).unwrap(), a);
        assert_eq!(
            decimal::mul(&text, &b.to_string()).unwrap(),
            (a * b).to_string()
        );
    });
}

#[test]
fn lucas_lehmer_tells_a_mersenne_prime() {
    let is_prime = |exponent: u32| {
        let mersenne = (BigUint::from(1u8) << exponent) - 1u8;
        let minus_two = &mersenne - 2u8;
        let fold = |value: BigUint| (&value >> exponent) + (value & &mersenne);
        let next = |term, _| fold(fold(bigint::square(&term) + &minus_two));
        let last = (2..exponent).fold(BigUint::from(4u8), next);
        (last % &mersenne).bits() == 0
    };
    assert!(is_prime(44_497));
    assert!(!is_prime(44_501));
}

/// Divides `q·d + r` for the least and the greatest remainder, and one between.
fn check_division(q: &BigUint, d: &BigUint) {
    let multiple = q * d;
    for r in [BigUint::ZERO, d - 1u8, d / 3u8] {
        let (quotient, remainder) = bigint::div_rem(&(&multiple + &r), d).unwrap();
        assert!(
            quotient == *q && remainder == r,
            "{} bits over {}",
            q.bits(),
            d.bits()
        );
    }
}

#[test]
fn division_of_every_length_across_every_threshold() {
    on_every_backend(|| {
        for len in (1..340).chain(505..520).chain((520..1100).step_by(23)) {
            let kind = |step: usize| (len / step % usize::from(KINDS)) as u8;
            for q_len in [len, len / 3, len % 50] {
                check_division(&integer(0, q_len, 1), &integer(0, len, 2));
                check_division(&integer(kind(1), q_len, 3), &integer(kind(6), len, 4));
            }
        }
    });
}

#[test]
fn division_of_every_two_kinds_and_lopsided() {
    on_every_backend(|| {
        for (q_len, len) in [(70, 60), (256, 256), (600, 590), (3000, 130), (200, 2500)] {
            for kinds in 0..KINDS * KINDS {
                check_division(
                    &integer(kinds % KINDS, q_len, 5),
                    &integer(kinds / KINDS, len, 6),
                );
            }
        }
        for q_len in (10..15).chain(46..51).chain(126..131) {
            for len in [31, 32, 127, 128, 1400] {
                check_division(&integer(1, q_len, 0), &integer(4, len, 0));
            }
        }
        for len in [63, 64, 65, 126, 127, 128, 129, 3000] {
            for q_len in [0, 1, 2, 15, 16, 17, 18, 64, 519, 520, 521] {
                for kind in 0..KINDS {
                    check_division(&integer(kind, q_len, 9), &integer(kind, len, 10));
                }
            }
        }
        for (q_len, len) in [(17_000, 16_384), (9000, 15_000), (40_000, 900), (2, 40_000)] {
            check_division(&integer(0, q_len, 7), &integer(5, len, 8));
        }
    });
}

fn check_text(text: &str) {
    let value = value_of(text);
    assert!(
        bigint::from_decimal::<BigUint>(text).unwrap() == value,
        "reading {}",
        text.len()
    );
    assert!(
        bigint::to_decimal(&value) == text,
        "printing {}",
        text.len()
    );
}

#[test]
fn text_of_every_short_length() {
    on_every_backend(|| {
        for len in (1..100).chain((100..2400).step_by(7)) {
            (0..3).for_each(|kind| check_text(&numeral(kind, len, 1)));
        }
        for len in 1..200 {
            for value in (0..KINDS).map(|kind| integer(kind, len, 0)) {
                assert_eq!(bigint::to_decimal(&value), value.to_string());
            }
        }
    });
}

#[test]
fn text_around_every_shape_of_tree() {
    on_every_backend(|| {
        for leaves in [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 41, 48] {
            for len in [-17, -2, -1, 0, 1, 20].map(|past| (leaves * LEAF).wrapping_add_signed(past))
            {
                (0..KINDS).for_each(|kind| check_text(&numeral(kind, len, len as u64)));
            }
        }
        check_text(&numeral(0, 300_000, 1));
        check_text(&numeral(5, 200_000, 2));
    });
}

#[test]
fn text_past_the_powers_that_are_kept() {
    const PRIME: u64 = (1 << 55) - 55;
    let text = numeral(5, 3 * (LEAF << 12) + 1, 1);
    let horner = |rest: u64, digit: u8| (10 * rest + u64::from(digit - b'0')) % PRIME;
    let value: BigUint = bigint::from_decimal(&text).unwrap();
    assert_eq!(&value % PRIME, text.bytes().fold(0, horner).into());
    assert!(bigint::to_decimal(&value) == text);
}

#[test]
fn one_digit_among_runs_of_zeros_or_nines() {
    on_every_backend(|| {
        let len = 40 * LEAF;
        let ten_to = |exponent: usize| BigUint::from(10u8).pow(exponent as u32);
        let top = ten_to(len);
        for place in (1..40).flat_map(|leaves| [leaves * LEAF - 1, leaves * LEAF]) {
            let step = ten_to(place);
            let run = |digit: &str, len: usize| digit.repeat(len);
            let above = format!("1{}1{}", run("0", len - place - 1), run("0", place));
            let below = format!("{}8{}", run("9", len - place - 1), run("9", place));
            assert!(bigint::to_decimal(&(&top + &step)) == above, "at {place}");
            assert!(
                bigint::to_decimal(&(&top - step - 1u8)) == below,
                "at {place}"
            );
        }
    });
}

#[test]
fn signs_and_leading_zeros_are_read() {
    for (text, value) in [("0", 0), ("-0", 0), ("+000", 0), ("+7", 7), ("-007", -7)] {
        assert_eq!(bigint::from_decimal(text), Ok(BigInt::from(value)));
        assert_eq!(decimal::mul(text, "-01").unwrap(), (-value).to_string());
    }
    assert_eq!(bigint::from_decimal("-00"), Ok(BigUint::ZERO));
    assert_eq!(
        bigint::from_decimal(&("0".repeat(5000) + "12")),
        Ok(BigUint::from(12u8))
    );
    for text in ["-1".to_owned(), format!("-{}", numeral(0, 5000, 1))] {
        assert!(matches!(
            bigint::from_decimal::<BigUint>(&text),
            Err(Error::Negative { .. })
        ));
    }
}

#[test]
fn faulty_text_is_refused_with_its_position() {
    let errors = |text: &str| {
        let read = bigint::from_decimal::<BigInt>(text).unwrap_err();
        [
            read,
            decimal::mul(text, "0").unwrap_err(),
            decimal::mul("0", text).unwrap_err(),
        ]
    };
    for error in ["", "+", "-"].into_iter().flat_map(errors) {
        assert!(matches!(error, Error::NoDigits { .. }));
    }
    let long = "1".repeat(9999) + ":x";
    let faults = [
        (" 1", 0, ' '),
        ("+-1", 1, '-'),
        ("1_0", 1, '_'),
        ("-1/", 2, '/'),
        ("−1", 0, '−'),
        ("12٣", 2, '٣'),
        (&long, 9999, ':'),
    ];
    for (text, place, fault) in faults {
        for error in errors(text) {
            let Error::InvalidDigit {
                position,
                character,
                ..
            } = error
            else {
                panic!("{error}");
            };
            assert_eq!((position, character), (place, fault));
        }
    }
}

#[test]
fn powers_agree() {
    let base = || prop_oneof![(-20..20).prop_map(BigInt::from), signed(4), signed(90)];
    for_all(300, (base(), 0..60_000u64), |(base, bits)| {
        for exponent in [
            0,
            1,
            2,
            3,
            bits / 16 / base.bits().max(1),
            bits / base.bits().max(1),
        ] {
            assert_eq!(
                bigint::pow(&base, exponent).unwrap(),
                base.pow(exponent as u32)
            );
        }
    });
}

#[test]
fn huge_exponents_are_computed_or_refused_at_once() {
    let pow = |base: i32, exponent: u64| bigint::pow(&BigInt::from(base), exponent);
    for base in [0, 1, -1] {
        assert_eq!(pow(base, u64::MAX), Ok(base.into()));
        assert_eq!(pow(base, u64::MAX - 1), Ok((base * base).into()));
    }
    for (base, exponent) in [(2, u64::MAX), (-3, u64::MAX), (4, 1 << 63), (10, 1 << 40)] {
        assert!(matches!(pow(base, exponent), Err(Error::TooLarge { .. })));
    }
    assert!(bigint::pow(&integer(0, 1000, 1), u64::MAX).is_err());
    assert_eq!(pow(-2, 100_000_001), Ok(BigInt::from(-1) << 100_000_001));
}

#[test]
fn products_of_many_factors() {
    let factor = prop_oneof![30 => signed(3), 3 => signed(40), 1 => signed(900)];
    for_all(60, prop::collection::vec(factor, 0..150), |mut factors| {
        assert_eq!(bigint::product(&factors), factors.iter().product());
        factors.retain(|factor| factor.bits() > 0);
        assert_eq!(bigint::product(&factors), factors.iter().product());
    });
    assert_eq!(bigint::product::<BigUint>(&[]), BigUint::from(1u8));
    assert_eq!(
        bigint::product(&vec![BigInt::from(-1); 100_001]),
        BigInt::from(-1)
    );
    assert_eq!(
        bigint::product(&vec![BigInt::from(255); 100_000]),
        BigInt::from(255).pow(100_000)
    );
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_types_of_num_bigint_04_work_too() {
    use num_bigint_04::{BigInt, BigUint};

    let text = format!("-{}", numeral(0, 9000, 1));
    let a: BigInt = bigint::from_decimal(&text).unwrap();
    assert_eq!((&a, bigint::to_decimal(&a)), (&text.parse().unwrap(), text));
    let cube = bigint::product(&[a.clone(), a.clone(), a.clone()]);
    assert_eq!(bigint::pow(&a, 3).unwrap(), a.pow(3));
    assert_eq!(
        bigint::div_rem(&(cube - 1), &a),
        Ok((&a * &a, BigInt::from(-1)))
    );
    let size: &BigUint = a.magnitude();
    assert_eq!(bigint::square(size), size * size);
}
