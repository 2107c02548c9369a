//! `ntt::Plan` against its definition, and `crt::Basis` against `num-bigint`.

#[path = "plans/big.rs"]
mod big;
#[path = "plans/columns.rs"]
mod columns;
mod common;

use common::{for_all, on_every_backend, schoolbook_mod, value_at, words};
use exact_ntt::Error;
use exact_ntt::crt::Basis;
use exact_ntt::ntt::{Plan, find_prime};
use exact_ntt::num_bigint::{BigInt, BigUint};
use proptest::prelude::*;

fn power(base: u64, exponent: usize, prime: u64) -> u64 {
    BigUint::from(base)
        .modpow(&exponent.into(), &prime.into())
        .try_into()
        .unwrap()
}

fn reduced(values: &[u64], prime: u64) -> Vec<u64> {
    values.iter().map(|value| value % prime).collect()
}

/// Checks some of the values by Horner's rule, and the product through them.
fn check(plan: &Plan<u64>, prime: u64, negacyclic: bool, a: &[u64], b: &[u64]) {
    let len = a.len();
    let mut values = a.to_vec();
    plan.forward(&mut values).unwrap();
    for k in (0..len).step_by(len / 23 + 1).chain([len - 1]) {
        let point = power(plan.root(), if negacyclic { 2 * k + 1 } else { k }, prime);
        assert_eq!(
            values[k],
            value_at(a, point, prime),
            "value {k} of {len} modulo {prime}"
        );
    }
    let (mut unordered, mut other) = (a.to_vec(), b.to_vec());
    plan.forward_unordered(&mut unordered).unwrap();
    let mut sorted = [values.clone(), unordered.clone()];
    sorted.iter_mut().for_each(|values| values.sort_unstable());
    assert_eq!(sorted[0], sorted[1]);
    plan.inverse(&mut values).unwrap();
    assert_eq!(values, reduced(a, prime));

    let product = plan.multiply(a, b).unwrap();
    plan.forward_unordered(&mut other).unwrap();
    plan.multiply_pointwise(&mut unordered, &other).unwrap();
    plan.inverse_unordered(&mut unordered).unwrap();
    assert_eq!(unordered, product, "{len} terms modulo {prime}");
    if len <= 300 {
        let whole = schoolbook_mod(a, b, prime.into());
        let sign = if negacyclic { prime - 1 } else { 1 };
        let wrapped =
            |k: usize| value_at(&[whole[k], *whole.get(k + len).unwrap_or(&0)], sign, prime);
        assert_eq!(product, (0..len).map(wrapped).collect::<Vec<_>>());
    }
}

fn check_both_kinds(len: usize, prime: u64, a: &[u64], b: &[u64]) {
    check(&Plan::cyclic(len, prime).unwrap(), prime, false, a, b);
    check(&Plan::negacyclic(len, prime).unwrap(), prime, true, a, b);
}

#[test]
fn powers_of_two_in_each_kind_of_lane() {
    on_every_backend(|| {
        for len in (0..13).chain([17]).map(|log| 1 << log) {
            let primes =
                [24, 30, 31, 50, 51, 62, 63, 64].map(|bits| find_prime(bits, len).unwrap());
            for prime in primes.into_iter().chain([0xffff_ffff_0000_0001]) {
                check_both_kinds(len, prime, &words(1, len), &words(2, len));
                if len < 5000 {
                    check_both_kinds(len, prime, &vec![prime - 1; len], &vec![u64::MAX; len]);
                }
            }
        }
    });
}

#[test]
fn any_length_that_divides() {
    for_all(
        150,
        (1..300usize, 14..=64u32, any::<u64>()),
        |(len, bits, seed)| {
            check_both_kinds(
                len,
                find_prime(bits, len).unwrap(),
                &words(seed, len),
                &words(!seed, len),
            );
        },
    );
}

#[test]
fn tiny_primes_and_their_longest_lengths() {
    on_every_backend(|| {
        for (len, prime) in [
            (1, 2),
            (2, 3),
            (4, 5),
            (6, 7),
            (16, 17),
            (96, 97),
            (256, 257),
            (512, 7681),
            (65536, 65537),
        ] {
            check(
                &Plan::cyclic(len, prime).unwrap(),
                prime,
                false,
                &words(3, len),
                &words(4, len),
            );
        }
    });
}

#[test]
fn both_words_agree() {
    on_every_backend(|| {
        for prime in [7681u32, 998_244_353, 2_147_295_233, 4_293_918_721] {
            let mut short: Vec<u32> = words(5, 256).iter().map(|&word| word as u32).collect();
            let mut long: Vec<u64> = short.iter().map(|&word| word.into()).collect();
            let plan = Plan::negacyclic(256, prime).unwrap();
            plan.forward(&mut short).unwrap();
            Plan::negacyclic(256, prime.into())
                .unwrap()
                .forward(&mut long)
                .unwrap();
            assert!(short.iter().map(|&word| u64::from(word)).eq(long));

            let mut lanes = [prime - 2488; 256];
            plan.multiply_pointwise(&mut lanes, &[prime - 2488; 256])
                .unwrap();
            assert_eq!(lanes, [6_190_144 % prime; 256]);
        }
    });
}

#[test]
fn the_root_is_the_least_generators_or_the_callers() {
    on_every_backend(|| {
        for (prime, generator) in [(998_244_353, 3), (7681, 17), (u64::MAX - (1 << 32) + 2, 7)] {
            let root = Plan::cyclic(512, prime).unwrap().root();
            let exponent = BigUint::from((prime - 1) / 512);
            assert_eq!(
                BigUint::from(generator as u64).modpow(&exponent, &prime.into()),
                root.into()
            );
            let plan = Plan::with_root(512, prime, power(root, 77, prime)).unwrap();
            check(&plan, prime, false, &words(6, 512), &words(7, 512));
        }
    });
}

#[test]
fn bad_plans_name_their_cause() {
    let refused = |plan: Result<Plan<u64>, Error>| plan.unwrap_err().to_string();
    assert!(refused(Plan::cyclic(0, 17)).contains("length is 0"));
    assert!(refused(Plan::cyclic(4, 0)).contains("modulus is 0"));
    // The last two fool Fermat's test, and Miller's to the first nine primes.
    for composite in [1, 4, 65, 561, 3_825_123_056_546_413_051] {
        assert!(
            refused(Plan::cyclic(1, composite)).starts_with(&format!("{composite} is not prime"))
        );
    }
    assert!(refused(Plan::negacyclic(16, 17)).starts_with("32 does not divide 17 - 1"));
    assert!(refused(Plan::negacyclic(usize::MAX, 17)).contains("does not divide"));
    assert!(refused(Plan::with_root(8, 17, 4)).starts_with("4 does not have order 8"));
    assert!(refused(Plan::with_root(1, 17, 0)).starts_with("0 does not have order 1"));
    let plan = Plan::cyclic(4, 17u32).unwrap();
    let wrong = |result: Result<(), Error>| {
        matches!(
            result,
            Err(Error::WrongLength {
                expected: 4,
                found: 3,
                ..
            })
        )
    };
    assert!(wrong(plan.forward(&mut [0; 3])) && wrong(plan.inverse_unordered(&mut [0; 3])));
    assert!(wrong(plan.multiply_pointwise(&mut [0; 4], &[0; 3])));
    assert!(wrong(plan.multiply(&[0; 3], &[0; 4]).map(drop)));
}

#[test]
fn find_prime_takes_the_largest() {
    let is_prime = |n: u64| {
        n > 1
            && (2..n)
                .take_while(|d| d * d <= n)
                .all(|d| !n.is_multiple_of(d))
    };
    for (bits, len) in (0..14).flat_map(|bits| (1..40).map(move |len| (bits, len))) {
        let expected = (0..1 << bits)
            .rev()
            .find(|&p| p % (2 * len as u64) == 1 && is_prime(p));
        assert_eq!(find_prime(bits, len).ok(), expected);
    }
    assert_eq!(find_prime(64, 1), Ok(u64::MAX - 58));
    assert!(find_prime(65, 1).is_err() && find_prime(u32::MAX, 1).is_err());
    assert!(find_prime(30, usize::MAX).is_err() && find_prime(30, 0).is_err());
}

#[test]
fn a_basis_round_trips() {
    let moduli = [u64::MAX, 1 << 63, 1, u64::MAX - 58, 49];
    let basis = Basis::new(&moduli).unwrap();
    let product: BigInt = moduli.iter().product();
    for value in [
        0.into(),
        (-1).into(),
        &product / 2,
        1 - &product / 2,
        &product / -7,
    ] {
        let residues = basis.residues(&value);
        let expected = moduli
            .iter()
            .map(|&m| ((&value % m + m) % m).try_into().unwrap());
        assert_eq!(residues, expected.collect::<Vec<u64>>());
        assert_eq!(basis.combine_signed(&residues).unwrap(), value);
        assert_eq!(
            BigInt::from(basis.combine(&residues).unwrap()),
            (value + &product) % &product
        );
    }
    assert!(matches!(
        Basis::new(&[5, 6, 7, 9]),
        Err(Error::NotCoprime {
            first: 6,
            second: 9,
            ..
        })
    ));
    assert!(matches!(
        Basis::new(&[5, 0]),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        basis.combine(&[1]),
        Err(Error::WrongLength { .. })
    ));
}
