//! Bounds at their edges, huge numbers of terms, and what is refused.

use exact_ntt::Error;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;

use crate::common::on_every_backend;
use crate::oracle::{compose, mul, pow, random, sparse, starting};

fn largest(bits: usize) -> BigInt {
    (BigInt::ONE << bits) - 1
}

/// With every term at its largest and of one sign, each sum is at its largest too.
#[test]
fn sums_of_the_largest_terms() {
    on_every_backend(|| {
        for sign in [1, -1] {
            // Short products in lanes, in a word and in two; and light taps, in runs that are just full.
            for (a_bits, b_bits) in [
                (31, 27),
                (31, 28),
                (32, 26),
                (57, 1),
                (58, 1),
                (61, 61),
                (62, 61),
                (63, 63),
                (28, 64),
                (28, 512),
                (29, 513),
                (27, 1000),
            ] {
                for (len, terms) in [(32, 32), (33, 33), (8, 90), (9, 90), (17, 90)] {
                    let a = Poly::new(vec![largest(a_bits) * sign; len]);
                    let b = Poly::new(vec![largest(b_bits); terms]);
                    assert!(
                        a.mul_series(&b, terms) == Ok(mul(&a, &b, terms)),
                        "{a_bits} {b_bits} {len}"
                    );
                }
            }
            // A divisor's words add up to just under 2^63, or to that; and the terms fill their digits.
            for (tap, len) in [
                ((1i64 << 60) - 1, 9),
                (1 << 60, 9),
                (i64::MAX, 2),
                ((1 << 28) - 1, 18),
                (1, 4),
            ] {
                let b = starting(&Poly::new(vec![tap * sign; len]), -1);
                for bits in [62, 63, 64, 126, 127, 128, 318, 320, 384, 1024] {
                    for term in [largest(bits), -largest(bits) - 1, largest(bits) / 3 * 2] {
                        let q = Poly::new(vec![term; 100]);
                        assert!(
                            mul(&q, &b, 100).div_series(&b, 100) == Ok(q),
                            "{tap} {bits}"
                        );
                    }
                }
            }
            // A sparse factor's norm is just within a batch, or just past it.
            for weight in [(1i64 << 31) - 2, (1 << 31) - 1, 1 << 31, (1 << 15) - 1, 1] {
                let factor = sparse([(0, 1), (20, weight * sign)]);
                let product = Poly::product_series(&vec![factor.clone(); 70], 500);
                assert!(product == Ok(pow(&factor, 70, 500)), "{weight}");
            }
        }
    });
}

/// Terms that grow geometrically leave the wanted ones of a product half as wide as the rest.
#[test]
fn only_the_wanted_terms_need_room() {
    for (terms, step) in [(64, 1), (64, 6), (128, 5), (256, 9)] {
        for sign in [1, -1] {
            let f = Poly::new((1..=terms).map(|k| largest(k * step + 40) * sign));
            let g = Poly::new((1..=terms).map(|k| largest(k * step + 22)));
            assert!(f.mul_series(&g, terms) == Ok(mul(&f, &g, terms)));
        }
    }
}

/// One term outweighs the rest, so the bound is all but met: just under and just over half the
/// product of some primes.
#[test]
fn a_composition_that_meets_its_bound() {
    let (terms, inner) = (70, starting(&Poly::new([1; 70]), 0));
    let rest = Poly::new([1; 70]);
    let composed = compose(&rest, &inner, terms);
    for bits in (147..153).chain(297..303) {
        for sign in [1, -1] {
            for constant in [largest(bits), largest(bits) / 4 * 3] {
                let constant = Poly::new([constant * sign]);
                assert!(
                    (&rest + &constant).compose_series(&inner, terms) == Ok(&composed + constant)
                );
            }
        }
    }
}

#[test]
fn a_result_that_ends_takes_any_number_of_terms() {
    let (f, g, all) = (Poly::new([1, 2, 3]), Poly::new([-1, 5]), usize::MAX);
    assert_eq!(f.truncated(all), f);
    assert_eq!(f.mul_series(&g, all), Ok(&f * &g));
    assert_eq!((&f * &g).div_series(&g, all).as_ref(), Ok(&f));
    assert_eq!(Poly::zero().div_series(&g, all), Ok(Poly::zero()));
    assert_eq!(
        Poly::product_series(&[f.clone(), g.clone()], all),
        Ok(&f * &g)
    );
    assert_eq!(f.pow_series(3, all), f.pow(3));
    assert_eq!(f.compose_series(&g, all), f.compose(&g));
    assert_eq!((&f * &f).sqrt_series(all), Ok(Some(f)));
    assert_eq!(
        Poly::new([0, -1]).revert_series(all),
        Ok(Poly::new([0, -1]))
    );
    assert_eq!(
        Poly::new([0, 5, 1]).pow_series(u64::MAX, 1 << 20),
        Ok(Poly::zero())
    );
}

/// Were every term as wide as the last, each result would take terabytes.
#[test]
fn a_huge_last_term_leaves_the_others_small() {
    let (n, huge) = (100_000, BigInt::ONE << 40_000_000u32);
    let ones = Poly::new(vec![1; n]);
    let top = |times: u8| sparse([(n - 1, &huge * times)]);
    let (f, counting) = (&ones + top(1), Poly::new(1..=n));
    assert!(f.mul_series(&ones, n) == Ok(&counting + top(1)));
    assert!(f.pow_series(2, n) == Ok(&counting + top(2)));
    let triangular = Poly::new((1..=n as u64).map(|k| k * (k + 1) / 2));
    assert!(Poly::product_series(&[f.clone(), f.clone(), f], n) == Ok(triangular + top(3)));
}

#[test]
fn an_outer_series_may_be_far_longer_than_the_result() {
    for len in [256, 257, 3000] {
        let (f, g) = (
            random(1, len, |k| 9 * usize::from(k / 300 != 2)),
            Poly::new([-2, 1, 5]),
        );
        assert!(f.compose_series(&g, 4) == Ok(compose(&f, &g, 4)));
    }
}

#[test]
fn a_result_that_cannot_be_held_is_refused() {
    let (f, catalan) = (Poly::new([1, -4]), Poly::new([0, 1, -1]));
    for terms in [usize::MAX, 1 << 24] {
        let outcomes = [
            f.div_series(&Poly::new([1, -1, -1]), terms),
            f.pow_series(u64::MAX, terms),
            f.sqrt_series(terms).map(Option::unwrap),
            catalan.revert_series(terms),
            Poly::new([2, 1]).pow_series(1 << 50, 3),
            sparse([(1 << 20, 1)])
                .compose_series(&Poly::new([largest(1 << 20), BigInt::ONE]), terms),
        ];
        for outcome in outcomes {
            assert!(matches!(
                outcome,
                Err(Error::TooLarge { .. } | Error::OutOfMemory { .. })
            ));
        }
    }
}

#[test]
fn what_does_not_exist_over_the_integers() {
    for terms in [0, 5] {
        for divisor in [Poly::zero(), Poly::new([0, 1]), Poly::new([2, 2])] {
            let outcome = Poly::new([4, 4]).div_series(&divisor, terms);
            assert!(matches!(outcome, Err(Error::ConstantTermNotUnit { .. })));
        }
        let revert = |f: &[i32]| {
            Poly::new(f.iter().copied())
                .revert_series(terms)
                .unwrap_err()
        };
        assert!(matches!(
            revert(&[3, 1]),
            Error::WrongConstantTerm {
                expected: 0,
                found: 3,
                ..
            }
        ));
        assert!(matches!(
            revert(&[-3, 1]),
            Error::BigWrongConstantTerm { expected: 0, .. }
        ));
        for f in [&[][..], &[0, 2, 1], &[0, 0, 1]] {
            assert!(
                revert(f)
                    .to_string()
                    .contains("coefficient of x must be 1 or -1")
            );
        }
    }
    let root = |f: &[i32], terms| Poly::new(f.iter().copied()).sqrt_series(terms).unwrap();
    for f in [
        &[-1][..],
        &[2],
        &[0, 1],
        &[1, 1],
        &[1, 2],
        &[4, 2],
        &[0, 0, 1, 1],
        &[0, 0, -4],
    ] {
        assert_eq!(root(f, 3), None, "{f:?}");
    }
    assert_eq!(root(&[1, 2], 2), Some(Poly::new([1, 1])));
    assert_eq!(root(&[0, 0, 4, 4, 1], 3), Some(Poly::new([0, 2, 1])));
    assert_eq!(
        (root(&[], 3), root(&[0, 0, 0, 7], 3)),
        (Some(Poly::zero()), Some(Poly::zero()))
    );
}
