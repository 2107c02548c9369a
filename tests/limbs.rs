//! `limbs::mul` against `num-bigint`.

mod common;

use common::{check_all_ones, for_all, on_every_backend, words};
use exact_ntt::num_bigint::BigUint;
use exact_ntt::{Error, limbs};
use proptest::prelude::*;

fn integer(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(
        &limbs
            .iter()
            .flat_map(|limb| limb.to_le_bytes())
            .collect::<Vec<_>>(),
    )
}

fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0xdead_beef; a.len() + b.len()];
    limbs::mul(&mut out, a, b).unwrap();
    out
}

fn check(a: &[u64], b: &[u64]) {
    assert!(
        integer(&product(a, b)) == integer(a) * integer(b),
        "{} by {} limbs",
        a.len(),
        b.len()
    );
}

/// Random, all ones, a single bit, zero on top, or runs of ones and zeros.
fn operand(kind: u8, len: usize, seed: u64) -> Vec<u64> {
    let limb = |(index, word): (usize, u64)| match kind {
        0 => word,
        1 => u64::MAX,
        2 => u64::from(index == len - 1) << (seed % 64),
        3 => word * u64::from(index < len / 2),
        _ => [0, u64::MAX, u64::MAX, 1 << (word % 64)][(word >> 62) as usize],
    };
    words(seed, len).into_iter().enumerate().map(limb).collect()
}

#[test]
fn every_length_across_every_threshold() {
    on_every_backend(|| {
        for len in 0..640 {
            for kind in [0, 1] {
                let a = operand(kind, len, 1);
                check(&a, &a);
                check(&a, &operand(kind, len, 2));
                check(
                    &a,
                    &operand(kind, [3 * len, 2 * len + 1, 630 - len % 9][len % 3], 3),
                );
            }
        }
    });
}

#[test]
fn every_two_short_lengths_of_all_ones() {
    on_every_backend(|| {
        for (n, m) in (1..70).flat_map(|n| (1..=n).map(move |m| (n, m))) {
            check(&[!0; 70][..n], &vec![!0; m]);
        }
    });
}

#[test]
fn every_way_to_split_in_halves_and_thirds() {
    on_every_backend(|| {
        for n in [61, 62, 150, 223, 224, 225] {
            for m in n / 3..=n {
                check(&operand(4, n, m as u64), &operand(4, m, n as u64));
                check(&operand(1, n, 0), &operand(1, m, 0));
            }
        }
    });
}

#[test]
fn any_two_kinds_of_operand() {
    let side = |max: usize| {
        (0..5u8, 0..max, any::<u64>()).prop_map(|(kind, len, seed)| operand(kind, len, seed))
    };
    for_all(
        600,
        (
            prop_oneof![side(60), side(3000)],
            prop_oneof![side(60), side(400)],
        ),
        |(a, b)| check(&a, &b),
    );
}

#[test]
fn long_operands() {
    on_every_backend(|| {
        for (n, m, kind) in [
            (40_000, 40_000, 0),
            (33_000, 32_600, 4),
            (200_000, 900, 0),
            (150_000, 17_000, 4),
        ] {
            check(&operand(kind, n, 4), &operand(kind, m, 5));
        }
    });
}

#[test]
fn all_ones_on_both_sides_of_what_three_primes_hold() {
    // 16380·16378·16375·2^(108 − 128) is 4,189,441.8.
    check_all_ones(4_189_441, 4_189_441);
    check_all_ones(4_189_443, 4_189_442);
}

#[test]
fn zero_limbs_inside_and_on_top() {
    on_every_backend(|| {
        let power = [vec![0; 100], vec![1, 0, 0]].concat();
        check(&power, &[u64::MAX; 100]);
        check(&[0; 500], &power);
    });
}

#[test]
fn out_must_have_the_limbs_of_both() {
    let error = limbs::mul(&mut [0; 4], &[1, 2], &[3]).unwrap_err();
    assert!(matches!(
        error,
        Error::WrongLength {
            expected: 3,
            found: 4,
            ..
        }
    ));
}
