//! Text and digits in every radix.

use exact_ntt::Int;
use exact_ntt::num_bigint::{BigInt, Sign};
use num_traits::Num;
use proptest::prelude::*;

use crate::common::{for_all, on_every_backend, words};
use crate::values::{Plain, borders, same};

#[test]
fn every_radix_and_format_agrees_at_the_borders() {
    for a in borders() {
        same!(a => Plain(format!("{a} {a:?} {a:+} {a:>50} {a:*^50} {a:050} {a:.2} {a:#b} {a:#o} {a:#070x} {a:+#X} {a:x?}")));
        for radix in 2..=36 {
            same!(a => Plain(a.to_str_radix(radix)));
            let text = a.to_str_radix(radix).to_uppercase();
            same!(=> Z::from_str_radix(&text, radix).unwrap());
        }
        for radix in 2..=256 {
            same!(a => Plain((a.to_radix_be(radix), a.to_radix_le(radix))));
            let (sign, digits) = a.to_radix_le(radix);
            same!(=> [Z::from_radix_le(sign, &digits, radix), Z::from_radix_be(sign, &digits, (radix - 1).max(2))]);
        }
    }
    same!(=> [Z::from_radix_be(Sign::Minus, &[], 7), Z::from_radix_be(Sign::NoSign, &[3], 10)]);
}

/// Runs of the lowest and the highest digit put the tree's fractions at the edges of their bounds.
#[test]
fn long_values_agree_on_both_sides_of_each_level() {
    let check = |radix: u32, bits: u32| {
        let len = (f64::from(bits) / f64::from(radix).log2()) as usize;
        let (top, noise) = ((radix - 1) as u8, words(bits.into(), len));
        let kinds: [&dyn Fn(usize) -> u8; 4] = [
            &|_| top,
            &|_| 0,
            &|place| (noise[place] % u64::from(radix)) as u8,
            &|place| top * (noise[place / 97] % 2) as u8,
        ];
        for kind in kinds {
            let digits = Vec::from_iter([1].into_iter().chain((0..len).map(kind)));
            let value = Int::from_radix_be(Sign::Plus, &digits, radix).unwrap();
            assert!(BigInt::from_radix_be(Sign::Plus, &digits, radix) == Some((&value).into()));
            assert!(
                value.to_radix_be(radix).1 == digits,
                "{len} digits of {radix}"
            );
        }
    };
    for radix in 2..=256 {
        [1590, 1610, 2300, 7100, 15_000]
            .into_iter()
            .for_each(|bits| check(radix, bits));
    }
    on_every_backend(|| {
        for radix in [3, 7, 10, 12, 32, 36, 192, 255] {
            [6800, 28_000, 60_000, 240_000]
                .into_iter()
                .for_each(|bits| check(radix, bits));
        }
    });
}

#[test]
fn any_text_gets_the_answer_or_the_error_of_bigint() {
    let check = |text: &str| {
        for radix in [2, 10, 11, 36] {
            same!(=> Plain((Z::from_str_radix(text, radix), Z::parse_bytes(text.as_bytes(), radix))));
        }
        same!(=> Plain(text.parse::<Z>()));
    };
    [
        "", "-", "+", "-0", "+-1", "-+1", "--1", "++1", "_1", "-_1", "1_", "1__0", " 1", "٣", "1e3",
    ]
    .into_iter()
    .for_each(check);
    for_all(500, "[-+_]{0,2}[01_]{0,70}[0-9a-bzZ_é]{0,2}", |text| {
        check(&text)
    });
    same!(=> Plain((Z::parse_bytes(&[255], 0), Z::ZERO.to_radix_le(0))));
    for byte in 0..=255 {
        same!(=> Z::parse_bytes(&[b'1', byte], 36));
    }
    for_all(50, any::<u128>(), |value| check(&value.to_string()));
}
