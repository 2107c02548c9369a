//! `bigint::Modulus` and modular powers, on each form of modulus and both sides of each threshold.

use exact_ntt::bigint::Modulus;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Error, Int};
use num_integer::Integer;
use num_traits::Zero;

use crate::common::on_every_backend;
use crate::values::{borders, pairs, random, rough, same, two_to};

/// Odd and even, with the most and the least in the top limb, and at or next to a power of two.
fn moduli(bits: u64) -> [BigInt; 9] {
    let (odd, power) = (random(bits, bits) | BigInt::ONE, two_to(bits));
    let half_twos = (&odd >> (bits / 2) | BigInt::ONE) << (bits / 2);
    [
        &odd + 1,
        half_twos,
        odd,
        &power - 1,
        &power + 1,
        &power + 3,
        &power * 3,
        &power * 2 - 3,
        power,
    ]
}

#[test]
fn remainders_and_products_agree() {
    on_every_backend(|| {
        let long = [199, 200, 201, 801].map(|len| 64 * len - 1);
        for bits in [
            1, 2, 63, 64, 65, 127, 128, 129, 191, 192, 193, 521, 640, 641, 1280,
        ]
        .into_iter()
        .chain(long)
        {
            for m in moduli(bits) {
                let kept = Modulus::new(&Int::from(&m)).unwrap().clone();
                let len = bits as usize / 64;
                let ones = two_to(9 * bits.min(2000)) - 1;
                let values = [
                    BigInt::ZERO,
                    &m - 1,
                    m.clone(),
                    -&m,
                    &m * &m - 1,
                    ones,
                    -rough(bits, 3 * len + 2),
                    random(1, bits),
                ];
                for (a, b) in values.iter().zip(values.iter().cycle().skip(6)) {
                    let (x, y) = (Int::from(a), Int::from(b));
                    let found = [kept.reduce(&x), kept.mul(&x, &y), kept.mul(&x, &x)];
                    let expected =
                        [a.clone(), a * b, a * a].map(|value| Int::from(value.mod_floor(&m)));
                    assert!(found == expected, "{a:x} and {b:x} modulo {m:x}");
                }
            }
        }
    });
}

#[test]
fn powers_agree_on_each_form_of_modulus() {
    on_every_backend(|| {
        let lens = (1..=18).chain([24, 25, 149, 150, 200]);
        for bits in [1, 5, 17, 65, 129, 521]
            .into_iter()
            .chain(lens.map(|len| 64 * len))
        {
            for m in moduli(bits) {
                let kept = Modulus::new(&Int::from(&m)).unwrap();
                let longest = if bits < 700 {
                    bits + 70
                } else if bits < 2000 {
                    100
                } else {
                    10
                };
                let exponents = [
                    BigInt::ZERO,
                    1.into(),
                    5.into(),
                    random(2, 9),
                    random(3, longest),
                    two_to(longest) - 1,
                ];
                let bases = [
                    &m - 1,
                    -random(4, bits + 70),
                    random(5, bits) | BigInt::ONE,
                    6.into(),
                ];
                for (a, e) in bases
                    .iter()
                    .flat_map(|a| exponents.iter().map(move |e| (a, e)))
                {
                    let (x, y, expected) = (Int::from(a), Int::from(e), Int::from(a.modpow(e, &m)));
                    let found = [kept.pow(&x, &y).unwrap(), x.modpow(&y, &Int::from(&m))];
                    assert!(
                        found.iter().all(|power| *power == expected),
                        "{a:x}^{e:x} modulo {m:x}"
                    );
                }
            }
        }
    });
}

/// The series needs its spare bits most where they just pass a limb.
#[test]
fn powers_agree_modulo_each_power_of_two() {
    for bits in 1..330 {
        let m = two_to(bits);
        for a in [
            3.into(),
            2.into(),
            24.into(),
            random(bits, bits) | BigInt::ONE,
        ] {
            for e in [bits / 3, bits - 1, bits]
                .map(BigInt::from)
                .into_iter()
                .chain([random(1, bits + 3), two_to(bits / 2)])
            {
                same!(a, e, m => a.modpow(e, m));
            }
        }
    }
}

#[test]
fn signs_follow_the_modulus() {
    let exponents = borders()
        .into_iter()
        .filter(|e| *e >= BigInt::ZERO && e.bits() < 130);
    for ((a, m), e) in pairs().filter(|(_, m)| !m.is_zero()).zip(exponents.cycle()) {
        same!(a, e, m => a.modpow(e, m));
    }
}

#[test]
fn bad_input_is_refused() {
    fn is_shared<T: Send + Sync + std::panic::RefUnwindSafe>(_: &T) {}
    assert!(matches!(
        Modulus::new(&Int::ZERO),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        Modulus::new(&Int::NEG_ONE),
        Err(Error::NegativeOperand {
            name: "modulus",
            ..
        })
    ));
    let seven = Modulus::new(&7.into()).unwrap();
    assert!(matches!(
        seven.pow(&Int::ONE, &Int::NEG_ONE),
        Err(Error::NegativeOperand {
            name: "exponent",
            ..
        })
    ));
    assert_eq!(format!("{seven:?}"), "Modulus(7)");
    is_shared(&(seven, Int::ONE));
}
