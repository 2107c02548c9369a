//! To and from primitives, floats, bytes, digits and `num-bigint`'s types.

use exact_ntt::Int;
use exact_ntt::num_bigint::{BigInt, BigUint, Sign, ToBigInt, ToBigUint};
use num_traits::{ConstOne, ConstZero, FromBytes, FromPrimitive, ToBytes, ToPrimitive};

use crate::values::{Plain, borders, same, two_to};

fn values() -> impl Iterator<Item = BigInt> {
    let powers = [7, 8, 15, 16, 31].map(two_to).into_iter();
    let around = powers.flat_map(|power| [&power - 1, -&power, -&power - 1, power]);
    around.chain(borders())
}

#[test]
fn primitives_fit_as_in_bigint() {
    for a in values() {
        macro_rules! each {
            ($($type:ty),*) => {$(
                same!(a => Plain(<$type>::try_from(a).ok()));
                same!(a => <$type>::try_from(a.clone()).map_or_else(|error| error.into_original(), Z::from));
            )*};
        }
        each!(
            i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigUint
        );
        same!(a => Plain((a.to_i8(), a.to_u32(), a.to_i64(), a.to_u64(), a.to_i128(), a.to_u128())));
        same!(a => Plain((a.to_bigint(), ToBigUint::to_biguint(a), a.to_biguint(), a.clone().into_biguint())));
        same!(a => Plain((a.sign(), a.clone().into_parts())));
    }
    same!(=> [Z::from(true), Z::default(), Z::NEG_ONE, ConstZero::ZERO, ConstOne::ONE, const { Z::new_const(i32::MIN) }]);
    same!(=> [Z::from_i128(i128::MIN), Z::from_u128(u128::MAX), Z::from_i8(-1)]);
    assert!(
        u8::try_from(Int::NEG_ONE)
            .unwrap_err()
            .to_string()
            .contains("range")
    );
}

#[test]
fn floats_round_to_nearest() {
    // Ties, and values a last bit past them, at the end of each float's digits and of its range.
    let ties = [24, 53].into_iter().flat_map(|digits| {
        let tops = [
            two_to(digits) + 1,
            two_to(digits) + 3,
            two_to(digits + 1) - 1,
        ];
        tops.into_iter().flat_map(move |top: BigInt| {
            [60, 64, 65, 127, 128, 500, 1023, 1024, 5000].map(|bits| &top << (bits - digits))
        })
    });
    for a in ties
        .flat_map(|tie: BigInt| [&tie - 1, -&tie, tie + 1])
        .chain(values())
    {
        let text = a.to_string();
        let found = (Int::from(&a).to_f32(), Int::from(&a).to_f64());
        assert_eq!(found, (text.parse().ok(), text.parse().ok()), "{a:x}");
    }
    for x in [
        0.0,
        -0.9,
        2.5,
        -1e19,
        1e300,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ] {
        same!(=> [Z::from_f64(x), Z::from_f32(x as f32)]);
    }
}

#[test]
fn bytes_and_digits_agree() {
    for a in values() {
        same!(a => Plain((a.to_bytes_be(), a.to_bytes_le(), a.to_signed_bytes_be(), a.to_signed_bytes_le())));
        same!(a => Plain((a.to_u32_digits(), a.to_u64_digits(), a.to_be_bytes(), a.to_le_bytes())));
        same!(a => Plain((a.iter_u32_digits().len(), a.iter_u32_digits().last(), a.iter_u64_digits().nth(1))));
        same!(a => Plain((Vec::from_iter(a.iter_u32_digits().rev()), Vec::from_iter(a.iter_u64_digits().rev()))));
        let (bytes, mut digits) = (a.to_signed_bytes_le(), a.to_u32_digits().1);
        digits.extend([0; 3]);
        for bytes in [&bytes[..], &bytes[1..]] {
            same!(=> [Z::from_signed_bytes_be(bytes), Z::from_signed_bytes_le(bytes), Z::from_be_bytes(bytes), Z::from_le_bytes(bytes)]);
        }
        for sign in [Sign::Minus, Sign::NoSign, Sign::Plus] {
            same!(=> [Z::from_bytes_be(sign, &bytes), Z::from_bytes_le(sign, &bytes), Z::new(sign, digits.clone())]);
            same!(=> [Z::from_biguint(sign, a.magnitude().clone()), { let mut x = Z::ONE; x.assign_from_slice(sign, &digits); x }]);
        }
        let padded = [a.to_u64_digits().1, vec![0; 40]].concat();
        assert_eq!(Int::from_limbs(padded), Int::from(a.magnitude().clone()));
    }
}

#[test]
fn references_to_its_constants_live_for_ever() {
    same!(=> {
        let constants: [&'static Z; 3] = [&Z::ZERO, &Z::ONE, &Z::NEG_ONE];
        constants.map(Z::clone)
    });
    assert!(size_of::<Option<Int>>() <= 32);
}
