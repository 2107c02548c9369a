//! Cofactors, resultants, and inverses modulo a composite.

use exact_ntt::poly::ModPoly;
use exact_ntt::{Error, Int, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{for_all, on_every_backend, words};
use crate::oracle::*;

fn all_terms((g, s, t): (Poly, Poly, Poly)) -> [Terms; 3] {
    [g, s, t].each_ref().map(terms)
}

fn check_against_euclid(
    ring: &Ring,
    a: &[BigInt],
    b: &[BigInt],
    degrees: impl Iterator<Item = usize>,
) {
    let (rows, ours) = (ring.remainders(a, b), [a, b].map(|f| ring.poly(f)));
    let monic = |row: &[Terms; 3]| {
        let unit = row[0]
            .last()
            .map_or(1.into(), |top| top.modinv(&ring.0).unwrap());
        row.each_ref().map(|f| ring.add(&[], unit.clone(), f))
    };
    let gcd = rows
        .iter()
        .rfind(|row| !row[0].is_empty())
        .map(monic)
        .unwrap_or_default();
    assert_eq!(terms(&ours[0].gcd(&ours[1]).unwrap()), gcd[0]);
    assert_eq!(all_terms(ours[0].extended_gcd(&ours[1]).unwrap()), gcd);
    for degree in degrees {
        let first = rows.iter().find(|row| row[0].len() <= degree).unwrap();
        assert_eq!(
            all_terms(ours[0].partial_gcd(&ours[1], degree).unwrap()),
            monic(first),
            "under {degree}"
        );
    }
}

#[test]
fn short_operands_agree_with_euclid_and_sylvester() {
    let primes = select([word_primes(), big_primes()[..2].to_vec()].concat());
    for_all(
        200,
        (primes, any::<u64>(), [0..12usize, 0..12usize], 0..6usize),
        |(ring, seed, lens, common)| {
            let common = ring.monic(seed, common.saturating_sub(3));
            let [a, b] =
                [0, 1].map(|k| ring.mul(&ring.random(seed / 2 + k as u64, lens[k]), &common));
            check_against_euclid(&ring, &a, &b, (0..15).chain([usize::MAX]));
            let resultant = ring.poly(&a).resultant(&ring.poly(&b)).unwrap();
            assert_eq!(BigInt::from(resultant), ring.resultant(&a, &b));
        },
    );
}

#[test]
fn the_half_gcd_agrees_with_euclid() {
    let cases = [
        (word(2), 700),
        (word(7), 40),
        (word(998_244_353), 310),
        (word((1 << 31) - 1), 60),
        (word(!0 - 58), 140),
        (near(64, 13), 90),
    ];
    for (ring, len) in cases {
        for (other, common) in [(len, 0), (len + 9, 5), (len / 3, 0)] {
            let common = ring.monic(1, common);
            let [a, b] =
                [(2, len), (3, other)].map(|(seed, len)| ring.mul(&ring.monic(seed, len), &common));
            check_against_euclid(
                &ring,
                &a,
                &b,
                [0, 1, 5, 6, len / 4, len / 2, len].into_iter(),
            );
        }
    }
}

/// The resultant with `c·Π (x − root)` is `c^degree` times the product of the values at the roots.
#[test]
fn long_resultants_are_products_of_values() {
    on_every_backend(|| {
        for (ring, count) in [
            (word(7), 1500),
            (word(998_244_353), 901),
            (word((1 << 61) - 1), 901),
            (near(127, -1), 101),
            (near(127, -1), 201),
        ] {
            // Modulo 7, these roots are not those of f.
            let roots = Vec::from_iter(
                words(1, count)
                    .into_iter()
                    .map(|x| BigInt::from(x / 8 * 7 + x % 2)),
            );
            let lines = Vec::from_iter(roots.iter().map(|root| ring.poly(&[-root, 1.into()])));
            let g = ModPoly::product(&lines, ring.int()).unwrap() * Int::from(3);
            for degree in [count + 2, count - 1] {
                let mut candidates = (0..).map(|seed| ring.poly(&ring.monic(seed, degree)));
                let f = candidates
                    .find(|f| [0, 1].iter().all(|&x| f.evaluate(x.into()) != Int::ZERO))
                    .unwrap();
                let values = f.evaluate_many(&ints(&roots)).unwrap().into_iter();
                let expected = values.fold(Int::from(3).pow(degree as u32), |all, y| {
                    all * y % ring.int()
                });
                assert_eq!(g.resultant(&f).as_ref(), Ok(&expected));
                let sign = if count * degree % 2 == 1 { -1 } else { 1 };
                assert_eq!(
                    f.resultant(&g),
                    Ok((expected * sign).mod_floor(&ring.int()))
                );
            }
        }
    });
}

/// Modulo a composite, each call is right or names a term with no inverse.
#[test]
fn a_composite_modulus_gives_no_wrong_resultant_or_cofactor() {
    let (integers, mut answers) = (near(127, -1), 0);
    for seed in 0..400 {
        let ring = word([6, 35, 64, 77][seed as usize % 4]);
        let [a, b] =
            [0, 1].map(|k| ring.reduced(ring.random(2 * seed + k, (seed / (4 + k)) as usize % 5)));
        let (f, g) = (ring.poly(&a), ring.poly(&b));
        // The resultant over the integers is under 2^60 in size.
        let exact = (integers.resultant(&a, &b) + (1u64 << 60)) % &integers.0 - (1u64 << 60);
        match f.resultant(&g) {
            Ok(resultant) => assert_eq!(BigInt::from(resultant), exact.mod_floor(&ring.0)),
            Err(error) => assert!(matches!(error, Error::NotInvertible { .. })),
        }
        if let Ok((gcd, s, t)) = f.extended_gcd(&g) {
            assert_eq!(s * &f + t * &g, gcd);
            assert!(
                gcd.degree().is_none() || (f % &gcd).degree().or((g % &gcd).degree()).is_none()
            );
            answers += 1;
        }
    }
    assert!(answers > 100);
}

#[test]
fn every_inverse_modulo_a_small_composite_is_found() -> Result<()> {
    for (m, divisor) in [
        (8u32, [1, 0, 1]),
        (12, [5, 3, 7]),
        (30, [0, 1, 1]),
        (27, [3, 0, 2]),
    ] {
        let poly = |k: u32| ModPoly::new(vec![k % m, k / m], m).unwrap();
        let (ring, modulus) = (u128::from(m), ModPoly::new(divisor.to_vec(), m)?);
        let is_inverse = |a: u32, b: u32| {
            let digits = |k: u32| [k % m, k / m].map(u64::from);
            let mut product = crate::common::schoolbook_mod(&digits(a), &digits(b), ring);
            while product[2] != 0 {
                (0..3)
                    .for_each(|k| product[k] = (product[k] + u64::from(divisor[k])) % u64::from(m));
            }
            product == [1, 0, 0]
        };
        for a in 0..m * m {
            let expected = (0..m * m).find(|&b| is_inverse(a, b)).map(poly);
            assert_eq!(poly(a).inverse_mod(&modulus)?, expected, "{a} modulo {m}");
        }
    }
    Ok(())
}

/// An inverse exists exactly if one does modulo each prime.
#[test]
fn inverses_are_lifted_to_any_powers_of_primes() -> Result<()> {
    let mersenne = near(89, -1).0;
    let moduli: [&[(BigInt, u32)]; 4] = [
        &[(2.into(), 13)],
        &[(2.into(), 700)],
        &[(2.into(), 3), (3.into(), 50), (5.into(), 1), (7.into(), 2)],
        &[(mersenne, 2), (3.into(), 1)],
    ];
    for powers in moduli {
        let ring = Ring(
            powers
                .iter()
                .map(|(prime, power)| prime.pow(*power))
                .product(),
        );
        let mut outcomes = [0; 2];
        for seed in 0..24 {
            // As an NTRU key's: modulo x^n − 1, with a leading term that shares each prime in turn.
            let len = [3, 11, 37][seed as usize % 3];
            let mut divisor = vec![BigInt::ZERO; len + 1];
            (divisor[0], divisor[len]) = (&ring.0 - 1, 1.into());
            let mut f = ring.random(seed, len);
            f[len - 1] = powers[seed as usize % powers.len()]
                .0
                .pow(seed as u32 * 29 % 800);
            let exists = powers.iter().all(|(prime, _)| {
                let field = Ring(prime.clone());
                let rows =
                    field.remainders(&field.reduced(divisor.clone()), &field.reduced(f.clone()));
                rows[rows.len() - 2][0].len() == 1
            });
            let inverse = ring.poly(&f).inverse_mod(&ring.poly(&divisor))?;
            let product = inverse.map(|g| {
                (
                    g.degree() < Some(len),
                    ring.mul_mod(&terms(&g), &f, &divisor),
                )
            });
            assert_eq!(
                product,
                exists.then(|| (true, vec![1.into()])),
                "{ring:?}, {seed}"
            );
            outcomes[usize::from(exists)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0, "{ring:?}");
    }
    Ok(())
}

/// Quotients of up to 9 terms, on each way to take a step. Monic ones keep every remainder monic.
#[test]
fn short_quotients_of_any_length_are_cancelled() {
    on_every_backend(|| {
        for modulus in [
            2,
            10,
            1 << 63,
            7,
            (1 << 30) - 1,
            (1 << 31) - 1,
            (1 << 50) - 1,
            (1 << 62) - 1,
            !0,
        ] {
            let ring = word(modulus);
            let step = |(a, b): (Terms, Terms), k| {
                (
                    ring.add(&ring.mul(&ring.monic(k, 1 + k as usize % 9), &a), 1, &b),
                    a,
                )
            };
            let (a, b) = (0..14).fold((ring.monic(0, 2), Vec::new()), step);
            check_against_euclid(&ring, &a, &b, [0, 9, 30].into_iter());
        }
    });
}

/// Long operands have the modulus tested, and a composite one must still have each divisor checked.
#[test]
fn a_big_composite_is_not_taken_for_a_prime() {
    let ring = Ring(near(89, -1).0 * 3);
    let (a, mut b) = (ring.monic(1, 30), ring.monic(2, 29));
    b[29] = 3.into();
    for _ in 0..2 {
        let outcome = ring.poly(&a).gcd(&ring.poly(&b));
        assert!(matches!(
            outcome,
            Err(Error::BigNotInvertible { bits: 91, .. })
        ));
    }
}
