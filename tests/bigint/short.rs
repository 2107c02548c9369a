//! Short operands, whose limbs are the extremes that carries and quotient estimates turn on.

use exact_ntt::bigint;
use exact_ntt::num_bigint::{BigInt, BigUint};

use crate::check_division;
use crate::common::{on_every_backend, words};

/// Exactly `len` limbs, most of them extreme.
fn extreme(len: usize, seed: u64) -> BigUint {
    let limb = |(index, word): (usize, u64)| {
        let half = 1 << 63;
        let choices = [0, 1, half - 1, half, half + 1, !1, !0, word];
        let limb = choices[(word >> 61) as usize];
        limb.max((index == len - 1).into()).to_le_bytes()
    };
    let limbs = words(seed, len).into_iter().enumerate();
    BigUint::from_bytes_le(&limbs.flat_map(limb).collect::<Vec<u8>>())
}

#[test]
fn every_short_quotient_by_every_short_divisor() {
    on_every_backend(|| {
        let mut seed = 0;
        for len in 1..24 {
            for q_len in (0..20).chain([38, 39, 40, 41]) {
                for _ in 0..if len < 5 { 120 } else { 12 } {
                    seed += 2;
                    check_division(&extreme(q_len, seed), &extreme(len, seed + 1));
                }
            }
        }
    });
}

#[test]
fn extreme_dividends_by_short_divisors() {
    on_every_backend(|| {
        for (len, seed) in (1..42).flat_map(|len| (0..30).map(move |seed| (len, seed))) {
            let ones = (BigUint::from(1u8) << (64 * (len + 60))) - 1u8;
            let d = extreme(len, seed);
            for a in [
                &ones - extreme(len + 58, seed),
                extreme(len + 60, !seed),
                ones,
            ] {
                assert_eq!(bigint::div_rem(&a, &d).unwrap(), (&a / &d, &a % &d));
            }
        }
    });
}

#[test]
fn divisors_with_zero_limbs_below() {
    for (len, zeros) in [(1, 1), (1, 397), (2, 30), (3, 5), (60, 200)] {
        for q_len in [0, 1, 9, 100] {
            check_division(&extreme(q_len, 1), &(extreme(len, 2) << (64 * zeros)));
        }
    }
}

#[test]
fn every_two_short_lengths_multiply() {
    on_every_backend(|| {
        for (n, m) in (1..40).flat_map(|n| (1..=n).map(move |m| (n, m))) {
            let seed = (40 * n + m) as u64;
            let (a, b) = (extreme(n, seed), extreme(m, !seed));
            assert_eq!(bigint::mul(&a, &b), &a * &b);
            assert_eq!(bigint::square(&a), &a * &a);
        }
    });
}

#[test]
fn powers_of_odd_and_even_bases() {
    on_every_backend(|| {
        for odd in [
            1,
            -1,
            3,
            -5,
            255,
            (1 << 32) + 1,
            (1 << 64) - 1,
            (1i128 << 64) + 1,
        ] {
            for base in [0, 1, 63, 64, 130].map(|twos| BigInt::from(odd) << twos) {
                let mut power = BigInt::from(1);
                for exponent in 0..140 {
                    assert_eq!(bigint::pow(&base, exponent).unwrap(), power);
                    power *= &base;
                }
            }
        }
    });
}

#[test]
fn products_of_every_count_of_short_factors() {
    on_every_backend(|| {
        for bits in [2, 21, 32, 33, 64, 65, 200] {
            let largest: BigUint = (BigUint::from(1u8) << bits) - 1u8;
            let factors: Vec<_> = (0..110u8).map(|index| &largest - index % 3).collect();
            for factors in (0..factors.len()).map(|count| &factors[..count]) {
                assert_eq!(bigint::product(factors), factors.iter().product());
            }
        }
    });
}
