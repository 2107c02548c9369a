//! Roots, gcds, inverses, modular powers and factorials.

use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::{Error, bigint};
use num_integer::Integer;
use proptest::prelude::*;

use super::common::{for_all, on_every_backend};
use super::{KINDS, integer, signed};

#[test]
fn roots_change_exactly_at_squares() {
    on_every_backend(|| {
        for len in (1..40).chain([63, 64, 65, 200, 513, 1500]) {
            for (kind, shift) in (0..KINDS).flat_map(|kind| [0, 1, 31, 33].map(|by| (kind, by))) {
                let root = (integer(kind, len, 1) >> shift as u32).max(1u8.into());
                let square = &root * &root;
                assert!(bigint::sqrt(&(&square - 1u8)).unwrap() == &root - 1u8);
                for excess in [BigUint::ZERO, &root / 3u8, &root * 2u8] {
                    assert!(bigint::sqrt(&(&square + excess)).unwrap() == root);
                }
            }
        }
    });
}

/// The coprime pair on which Euclid's algorithm meets these quotients.
fn with_quotients(quotients: impl IntoIterator<Item = BigUint>) -> (BigUint, BigUint) {
    let start = (BigUint::from(1u8), BigUint::ZERO);
    quotients
        .into_iter()
        .fold(start, |(a, b), q| (q * &a + b, a))
}

fn check_coprime(a: &BigUint, b: &BigUint, factor: &BigUint) {
    let multiples = [a * factor, b * factor];
    assert!(bigint::gcd(&multiples[0], &multiples[1]).unwrap() == *factor);
    assert!(bigint::gcd(&multiples[1], &multiples[0]).unwrap() == *factor);
    assert_eq!(bigint::inverse_mod(&multiples[0], &multiples[1]), Ok(None));
    for (value, modulus) in [(a, b), (b, a)] {
        let inverse = bigint::inverse_mod(value, modulus).unwrap().unwrap();
        assert!(inverse < *modulus && (inverse * value + modulus - 1u8).is_multiple_of(modulus));
    }
}

#[test]
fn fibonacci_neighbours_are_coprime() {
    on_every_backend(|| {
        for count in (1..400).chain([11_000, 23_000, 37_000, 70_000]) {
            let (a, b) = with_quotients(vec![1u8.into(); count]);
            check_coprime(&a, &b, &3u8.into());
        }
    });
}

#[test]
fn one_huge_quotient_may_come_anywhere() {
    on_every_backend(|| {
        for (place, len) in (0..=4).flat_map(|place| [2, 70, 900].map(|len| (place, len))) {
            let quotients = (0..=800).map(|index| match index == 200 * place {
                true => integer(place as u8 % KINDS, len, 1),
                false => (integer(0, 1, index) >> (index % 64)) + 1u8,
            });
            let (a, b) = with_quotients(quotients);
            check_coprime(&a, &b, &2u8.into());
        }
    });
}

#[test]
fn common_factors_may_be_long() {
    on_every_backend(|| {
        for (count, len) in [(1, 900), (3, 1500), (40, 700), (500, 400)] {
            for kind in 0..KINDS {
                let (a, b) = with_quotients((0..count).map(|seed| integer(kind, 1, seed)));
                check_coprime(&a, &b, &integer(kind, len, 2));
            }
        }
        let ones = |bits: u32| (BigUint::from(1u8) << bits) - 1u8;
        assert!(bigint::gcd(&ones(987 * 301), &ones(610 * 301)).unwrap() == ones(301));
    });
}

#[test]
fn long_gcds_come_with_a_proof() {
    for_all(30, (signed(1300), signed(1300)), |(a, b)| {
        let gcd = bigint::gcd(&a, &b).unwrap();
        let ((a, a_rest), (b, b_rest)) = (a.div_rem(&gcd), b.div_rem(&gcd));
        assert_eq!((a_rest.bits(), b_rest.bits()), (0, 0));
        if b.bits() > 0 {
            let inverse = bigint::inverse_mod(&a, &b).unwrap().unwrap();
            assert!((inverse * a - 1u8).is_multiple_of(&b));
        }
    });
}

fn check_against_num_bigint(a: &BigInt, exponent: &BigInt, modulus: &BigInt) {
    assert_eq!(bigint::gcd(a, modulus), Ok(a.gcd(modulus)));
    assert_eq!(bigint::sqrt(a.magnitude()), Ok(a.magnitude().sqrt()));
    if modulus.bits() > 0 {
        let power = a.modpow(exponent, modulus);
        assert_eq!(bigint::pow_mod(a, exponent, modulus), Ok(power));
        // Modulo ±1, `modinv` can give the modulus itself.
        let inverse = a.modinv(modulus).map(|inverse| inverse % modulus);
        assert_eq!(bigint::inverse_mod(a, modulus), Ok(inverse));
    }
}

#[test]
fn values_and_signs_are_those_of_num_bigint() {
    let small = || (-9..=9).map(BigInt::from);
    for (a, modulus) in small().flat_map(|a| small().map(move |m| (a.clone(), m))) {
        for exponent in [0, 1, 2, 3, 1u128 << 64, u128::MAX] {
            check_against_num_bigint(&a, &exponent.into(), &modulus);
        }
    }
    let side = || prop_oneof![signed(4), signed(20)];
    for_all(
        500,
        (side(), signed(3), side()),
        |(a, exponent, modulus)| {
            check_against_num_bigint(&a, &exponent.magnitude().clone().into(), &modulus);
        },
    );
}

#[test]
fn modular_powers_across_reductions_and_windows() {
    on_every_backend(|| {
        for len in (1..130).step_by(11).chain([255, 256, 400]) {
            for kind in 0..KINDS {
                let (modulus, exponent) = (integer(kind, len, 1), BigUint::from(0x25u8));
                for base in [&modulus - 1u8, integer(0, len + 2, 2), 2u8.into()] {
                    let square = |x: &BigUint| x * x % &modulus;
                    let fourth = square(&square(&base));
                    let power = square(&square(&square(&fourth))) * fourth * &base % &modulus;
                    assert!(bigint::pow_mod(&base, &exponent, &modulus).unwrap() == power);
                }
            }
        }
        // A power that is zero modulo an odd number.
        let (three, modulus) = (BigUint::from(3u8), BigUint::from(3u8).pow(100));
        for bits in (1..30u32).chain([80, 81, 240, 241, 672, 673]) {
            let exponent = integer(bits as u8 % KINDS, 11, 3) >> (704 - bits);
            for base in [&three, &(&modulus - 5u8)] {
                let power = base.modpow(&exponent, &modulus);
                assert_eq!(bigint::pow_mod(base, &exponent, &modulus), Ok(power));
            }
        }
    });
}

#[test]
fn factorials_are_running_products() {
    on_every_backend(|| {
        let mut product = BigUint::from(1u8);
        for n in 0..=20_000u64 {
            product *= n.max(1);
            if n < 700 || n % 997 == 0 {
                assert!(bigint::factorial::<BigUint>(n).unwrap() == product, "{n}");
            }
        }
    });
}

#[test]
fn bad_input_is_named() {
    let message = |result: Result<BigInt, Error>| result.unwrap_err().to_string();
    for size in [BigInt::from(5), BigInt::from(5) << 999] {
        let (negative, zero) = (-&size, BigInt::ZERO);
        assert_eq!(message(bigint::sqrt(&negative)), "the radicand is negative");
        let power = bigint::pow_mod(&size, &negative, &size);
        assert_eq!(message(power), "the exponent is negative");
        assert!(message(bigint::pow_mod(&size, &size, &zero)).contains("modulus is 0"));
        let inverse = bigint::inverse_mod(&size, &zero);
        assert!(matches!(inverse, Err(Error::ZeroModulus { .. })));
    }
    for n in [999_999_999_999, u64::MAX] {
        assert!(message(bigint::factorial(n)).contains("past the limit"));
    }
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_older_num_bigint_has_the_same_algebra() {
    use num_bigint_04::{BigInt, BigUint};

    let a = -bigint::factorial::<BigInt>(50).unwrap();
    let modulus = (BigInt::from(1) << 521) - 1;
    assert_eq!(a, -(1..=50).map(BigInt::from).product::<BigInt>());
    assert_eq!(bigint::inverse_mod(&a, &modulus), Ok(a.modinv(&modulus)));
    let power = a.modpow(&modulus, &a);
    assert_eq!(bigint::pow_mod(&a, &modulus, &a), Ok(power));
    let (x, y): (&BigUint, _) = (a.magnitude(), BigUint::from(6u8).pow(99));
    assert_eq!(bigint::gcd(x, &y), Ok(x.gcd(&y)));
    assert_eq!(bigint::sqrt(x), Ok(x.sqrt()));
}
