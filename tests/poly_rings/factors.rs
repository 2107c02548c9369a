//! Roots, factors and the test of irreducibility.

use std::collections::BTreeMap;

use exact_ntt::poly::ModPoly;
use exact_ntt::{Error, Int, Result};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{for_all, on_every_backend};
use crate::oracle::*;

/// Checks all three calls on a multiple of a product of irreducible polynomials.
fn check(ring: &Ring, factors: &[(Terms, usize)]) {
    let mut expected = BTreeMap::new();
    for (factor, power) in factors {
        *expected.entry((factor.len(), factor.clone())).or_insert(0) += power;
    }
    let powers = factors
        .iter()
        .map(|(factor, power)| ring.poly(factor).pow(*power as u64).unwrap());
    let f = -ModPoly::product(&Vec::from_iter(powers), ring.int()).unwrap();
    let found = f
        .factor()
        .unwrap()
        .into_iter()
        .map(|(factor, power)| (terms(&factor), power));
    let listed = expected
        .iter()
        .map(|((_, factor), power)| (factor.clone(), *power));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(listed), "{ring:?}");

    let lines = expected.keys().filter(|(len, _)| *len == 2);
    let mut roots = Terms::from_iter(lines.map(|(_, line)| (&ring.0 - &line[0]) % &ring.0));
    roots.sort();
    assert_eq!(big(&f.roots().unwrap()), roots, "{ring:?}");
    assert_eq!(
        f.is_irreducible(),
        Ok(expected.values().sum::<usize>() == 1)
    );
}

fn irreducible(ring: &Ring, seed: u64, degree: usize) -> Terms {
    let mut candidates = (seed * 1000..).map(|seed| ring.monic(seed, degree));
    candidates.find(|f| ring.is_irreducible(f)).unwrap()
}

#[test]
fn every_short_polynomial_modulo_a_tiny_prime_is_factored() -> Result<()> {
    for (prime, degree) in [(2u64, 11), (3, 7), (5, 5)] {
        let ring = word(prime);
        for index in 1..prime.pow(degree) {
            let f = ring.reduced((0..degree).map(|k| index / prime.pow(k)));
            let (ours, mut product) = (ring.poly(&f), vec![f[f.len() - 1].clone()]);
            let factors = ours.factor()?;
            for (factor, power) in &factors {
                assert!(ring.is_irreducible(&terms(factor)), "{ours}");
                product = (0..*power).fold(product, |all, _| ring.mul(&all, &terms(factor)));
            }
            assert!(
                product == f
                    && factors.is_sorted_by(
                        |(a, _), (b, _)| (a.degree(), terms(a)) < (b.degree(), terms(b))
                    )
            );
            assert_eq!(ours.is_irreducible()?, ring.is_irreducible(&f), "{ours}");
            let roots = (0..prime)
                .map(BigInt::from)
                .filter(|x| ring.value(&f, x) == BigInt::ZERO);
            assert_eq!(big(&ours.roots()?), Terms::from_iter(roots));
        }
    }
    Ok(())
}

#[test]
fn products_of_known_factors_give_them_back() {
    let primes = select([word_primes(), big_primes()[..1].to_vec()].concat());
    let shapes = prop::collection::vec(
        (
            0..3u64,
            1..5usize,
            select(&[1, 1, 1, 2, 3, 4, 7, 9, 14][..]),
        ),
        0..7,
    );
    for_all(40, (primes, shapes), |(ring, shapes)| {
        let factor = |&(seed, degree, power): &_| (irreducible(&ring, seed, degree), power);
        check(&ring, &Vec::from_iter(shapes.iter().map(factor)));
    });
}

#[test]
fn many_roots_are_parted() {
    on_every_backend(|| {
        for ring in [word_primes(), big_primes()].concat() {
            let count =
                [300, 40, 6][(ring.0.bits() > 64) as usize + (ring.0.bits() > 256) as usize];
            let constants = [ring.random(1, count), vec![BigInt::ZERO]].concat();
            check(
                &ring,
                &Vec::from_iter(constants.into_iter().map(|c| (vec![c, 1.into()], 1))),
            );
        }
    });
}

/// The roots of `x^n − 1` agree in every power that the first split takes.
#[test]
fn roots_of_unity_are_parted() -> Result<()> {
    for (prime, order) in [
        (998_244_353u64, 119),
        (998_244_353, 256),
        ((1 << 61) - 1, 450),
        (257, 256),
    ] {
        let f = ModPoly::new(
            [vec![prime - 1], vec![0; order - 1], vec![1]].concat(),
            prime,
        )?;
        let roots = f.roots()?;
        assert!(roots.len() == order && roots.is_sorted_by(|a, b| a < b));
        let power = |&root: &u64| BigInt::from(root).modpow(&order.into(), &prime.into());
        assert!(roots.iter().all(|root| power(root) == 1.into()));
    }
    Ok(())
}

/// `x^n − a` is irreducible if a generates the residues, each prime of n divides p − 1, and 4 does
/// where it divides n. So are its shifts, which are dense.
#[test]
fn long_factors_are_found_by_giant_steps() {
    let cases: [(u64, i32, &[usize]); 4] = [
        (998_244_353, 3, &[2, 7, 14, 16, 16, 17, 28, 49, 49, 56, 119]),
        (998_244_353, 3, &[392]),
        ((1 << 61) - 1, 37, &[5, 5, 6, 9, 41, 45, 45, 45]),
        (7, 3, &[3, 6, 6, 27, 54, 81, 81, 162]),
    ];
    on_every_backend(|| {
        for (prime, generator, degrees) in cases {
            let ring = word(prime);
            let shifted = |(index, &degree): (usize, &usize)| {
                let binomial =
                    ring.reduced([vec![-generator], vec![0; degree - 1], vec![1]].concat());
                (
                    terms(
                        &ring
                            .poly(&binomial)
                            .taylor_shift(Int::from(index + 1))
                            .unwrap(),
                    ),
                    1,
                )
            };
            check(
                &ring,
                &Vec::from_iter(degrees.iter().enumerate().map(shifted)),
            );
        }
    });
}

/// `x^(p^n) − x` is the product of all irreducible polynomials whose degree divides n.
#[test]
fn a_whole_field_is_factored() -> Result<()> {
    for (prime, degree, counts) in [
        (2u32, 10, [(1, 2), (2, 1), (5, 6), (10, 99)]),
        (3, 6, [(1, 3), (2, 3), (3, 8), (6, 116)]),
    ] {
        let mut terms = vec![0; prime.pow(degree) as usize + 1];
        (terms[1], terms[prime.pow(degree) as usize]) = (prime - 1, 1);
        let f = ModPoly::new(terms, prime)?;
        let factors = Vec::from_iter(f.factor()?.into_iter().map(|(factor, _)| factor));
        let runs = factors.chunk_by(|a, b| a.degree() == b.degree());
        assert!(
            runs.map(|run| (run[0].degree().unwrap(), run.len()))
                .eq(counts)
        );
        assert_eq!(ModPoly::product(&factors, prime)?, f);
    }
    // Trinomials from the Mersenne exponents 521 and 607, and one that Swan's theorem refuses.
    for (degree, middle, expected) in [(521, 32, true), (607, 105, true), (520, 33, false)] {
        let terms = (0..=degree).map(|k| u32::from([0, middle, degree].contains(&k)));
        assert_eq!(
            ModPoly::new(terms.collect(), 2)?.is_irreducible()?,
            expected
        );
    }
    Ok(())
}

#[test]
fn high_powers_are_counted() {
    for (ring, power) in [
        (word(2), 3000),
        (word(257), 257 * 3 + 200),
        (near(255, -19), 300),
    ] {
        check(
            &ring,
            &[(ring.reduced([-1, 1]), power), (ring.reduced([0, 1]), 2)],
        );
    }
}

#[test]
fn a_composite_modulus_and_zero_are_refused() -> Result<()> {
    // The last is a strong pseudoprime to the first twelve primes.
    let composites = [
        "1",
        "4",
        "561",
        "3825123056546413051",
        "318665857834031151167461",
    ];
    for modulus in composites.map(|text| text.parse::<Int>().unwrap()) {
        let f = ModPoly::new(vec![Int::NEG_ONE, Int::ZERO, Int::ONE], modulus)?;
        for error in [f.roots().err(), f.factor().err(), f.is_irreducible().err()] {
            assert!(matches!(
                error,
                Some(Error::PrimeNeeded { .. } | Error::BigPrimeNeeded { .. })
            ));
        }
    }
    let zero = ModPoly::new(vec![7, 14], 7u32)?;
    for error in [
        zero.roots().err(),
        zero.factor().err(),
        zero.is_irreducible().err(),
    ] {
        assert!(matches!(error, Some(Error::ZeroPolynomial { .. })));
    }
    Ok(())
}
