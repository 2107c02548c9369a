//! `crt::Basis` and `crt::solve` against `num-bigint` and against search.

mod common;

use common::{for_all, on_every_backend, words};
use exact_ntt::Error;
use exact_ntt::crt::{Basis, solve};
use exact_ntt::num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use proptest::prelude::*;

/// The first `count` primes, of which there are 82,025 under 2^20.
fn primes(count: usize) -> Vec<u64> {
    let mut is_prime = vec![true; 1 << 20];
    for factor in 2..1 << 10 {
        let multiples = is_prime[factor * factor..].iter_mut().step_by(factor);
        multiples.for_each(|is_prime| *is_prime = false);
    }
    (2..)
        .filter(|&n| is_prime[n as usize])
        .take(count)
        .collect()
}

/// The largest power that fits `bits` bits, or else the prime itself.
fn largest_power(prime: u64, bits: u32) -> u64 {
    prime.pow((u64::MAX >> (64 - bits)).ilog(prime).max(1))
}

fn residue(value: &BigInt, modulus: u64) -> u64 {
    value.mod_floor(&modulus.into()).try_into().unwrap()
}

#[test]
fn every_shape_of_tree_splits_and_combines() {
    on_every_backend(|| {
        let primes = primes(600);
        for count in (0..70).chain([129, 600]) {
            for bits in [1, 33, 64] {
                let mut moduli: Vec<u64> = primes[..count]
                    .iter()
                    .map(|&p| largest_power(p, bits))
                    .collect();
                moduli.iter_mut().skip(5).step_by(11).for_each(|m| *m = 1);
                let basis = Basis::new(&moduli).unwrap();
                assert_eq!(basis.moduli(), moduli);
                let product: BigInt = moduli.iter().product();
                let half: BigInt = &product / 2;
                for value in [
                    0.into(),
                    (-1).into(),
                    half.clone(),
                    &half + 1,
                    half.pow(3) / -7,
                ] {
                    let residues: Vec<u64> = moduli.iter().map(|&m| residue(&value, m)).collect();
                    assert_eq!(basis.residues(&value), residues);
                    let least = value.mod_floor(&product);
                    assert_eq!(BigInt::from(basis.combine(&residues).unwrap()), least);
                    let signed = &least - &product * u8::from(least > half);
                    assert_eq!(basis.combine_signed(&residues).unwrap(), signed);
                }
                let unreduced = basis.combine(&vec![u64::MAX; count]).unwrap();
                assert_eq!(BigInt::from(unreduced), u64::MAX % product);
            }
        }
    });
}

#[test]
fn eighty_thousand_moduli() {
    let moduli = primes(80_000);
    let residues: Vec<u64> = words(1, moduli.len())
        .iter()
        .zip(&moduli)
        .map(|(word, m)| word % m)
        .collect();
    let basis = Basis::new(&moduli).unwrap();
    let value = basis.combine_signed(&residues).unwrap();
    for (&modulus, &expected) in moduli.iter().zip(&residues).step_by(997) {
        assert_eq!(residue(&value, modulus), expected);
    }
    assert!(basis.residues(&value) == residues);
}

#[test]
fn a_shared_factor_is_named_wherever_it_lies() {
    for (earlier, later) in [(0, 1), (0, 99), (49, 50), (98, 99)] {
        let mut moduli = primes(100);
        moduli[later] *= moduli[earlier];
        let Err(Error::NotCoprime { first, second, .. }) = Basis::new(&moduli) else {
            panic!("{earlier} and {later} share a factor");
        };
        assert_eq!((first, second), (moduli[earlier], moduli[later]));
    }
}

#[test]
fn moduli_that_share_factors() {
    let found = |least: u8, period: u8| Ok(Some((least.into(), period.into())));
    assert_eq!(solve(&[7, 1, 2], &[12, 18, 5]), found(127, 180));
    assert_eq!(solve(&[7, 2, 2], &[12, 18, 5]), Ok(None));
    assert_eq!(solve(&[], &[]), found(0, 1));
    assert!(matches!(
        solve(&[1], &[2, 3]),
        Err(Error::WrongLength { .. })
    ));
    assert!(matches!(
        solve(&[0, 1, 1], &[2, 2, 0]),
        Err(Error::ZeroModulus { .. })
    ));
}

#[test]
fn small_systems_agree_with_search() {
    for_all(
        300,
        prop::collection::vec((any::<u64>(), 1..13u64), 0..4),
        |system| {
            let (residues, moduli): (Vec<u64>, Vec<u64>) = system.iter().copied().unzip();
            let period = moduli.iter().fold(1, |period, m| m.lcm(&period));
            let least = (0..period).find(|x| system.iter().all(|(r, m)| x % m == r % m));
            let expected = least.map(|least| (least.into(), period.into()));
            assert_eq!(solve(&residues, &moduli).unwrap(), expected);
        },
    );
}

#[test]
fn long_systems_are_solved_until_one_residue_is_spoiled() {
    let modulus = prop_oneof![
        1..60u64,
        1..u64::MAX,
        (0..64).prop_map(|bits| 1u64 << bits),
        Just(u64::MAX)
    ];
    for_all(25, prop::collection::vec(modulus, 1..300), |mut moduli| {
        let lcm =
            |period: BigUint, &m: &u64| &period * (m / m.gcd(&(&period % m).try_into().unwrap()));
        let period = moduli.iter().fold(1u8.into(), lcm);
        let least = &period * 5u8 / 7u8;
        let mut residues: Vec<u64> = moduli
            .iter()
            .map(|&m| (&least % m).try_into().unwrap())
            .collect();
        assert_eq!(solve(&residues, &moduli).unwrap(), Some((least, period)));

        let middle = moduli.len() / 2;
        residues.push(residues[middle] + 1);
        moduli.push(moduli[middle]);
        assert_eq!(
            solve(&residues, &moduli).unwrap().is_some(),
            moduli[middle] == 1
        );
    });
}
