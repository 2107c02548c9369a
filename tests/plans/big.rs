//! `ntt::BigPlan` against Horner's rule in `num-bigint`.

use exact_ntt::ntt::{BigPlan, Order};
use exact_ntt::num_bigint::BigUint;
use exact_ntt::{Error, Int};

use crate::common::{on_every_backend, words};

const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

/// The nearest prime to `2^bits`, above it or below, that is 1 modulo 2^24.
fn prime_near(bits: u32, is_above: bool) -> BigUint {
    let (base, step) = (
        (BigUint::from(1u8) << bits) + 1u8,
        BigUint::from(1u32 << 24),
    );
    let mut candidates = (1u32..).map(|k| {
        if is_above {
            &base + &step * k
        } else {
            &base - &step * k
        }
    });
    candidates
        .find(|n| Int::from(n.clone()).is_probable_prime())
        .unwrap()
}

fn integers(limbs: &[u64], width: usize) -> impl DoubleEndedIterator<Item = BigUint> {
    let bytes = |limbs: &[u64]| Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
    limbs
        .chunks(width)
        .map(move |limbs| BigUint::from_bytes_le(&bytes(limbs)))
}

/// Checks some values, and that the way back gives every term.
fn check(prime: &BigUint, len: usize, shift: &BigUint, order: Order, terms: &[u64]) {
    let (width, root) = (
        terms.len() / len,
        BigPlan::cyclic(len, prime).unwrap().root().clone(),
    );
    let (plan, mut values) = (
        BigPlan::coset(len, prime, &root, shift).unwrap(),
        terms.to_vec(),
    );
    plan.forward(&mut values, order).unwrap();
    assert!(integers(&values, width).all(|value| value < *prime));
    let step = if len > 1 << 12 { len } else { len / 3 + 1 };
    for row in (0..len).rev().step_by(step).map(|row| row - row / 7) {
        let k = match order {
            Order::BitReversed if len > 1 => row.reverse_bits() >> (usize::BITS - len.ilog2()),
            _ => row,
        };
        let point = shift * root.modpow(&k.into(), prime) % prime;
        let expected = integers(terms, width)
            .rev()
            .fold(BigUint::ZERO, |sum, term| (sum * &point + term) % prime);
        let found = integers(&values[row * width..], width).next();
        assert_eq!(found, Some(expected), "row {row} of {len} modulo {prime}");
    }
    plan.inverse(&mut values, order).unwrap();
    let reduced = integers(terms, width).map(|term| term % prime);
    assert!(reduced.eq(integers(&values, width)), "{len} modulo {prime}");
}

#[test]
fn each_width_at_its_ends() {
    on_every_backend(|| {
        let edges = [
            (30, false),
            (64, false),
            (64, true),
            (192, false),
            (192, true),
            (255, true),
            (256, false),
            (256, true),
            (512, false),
        ];
        for (turn, (bits, is_above)) in edges.into_iter().enumerate() {
            let prime = prime_near(bits, is_above);
            for levels in 0..9 {
                let (len, turn) = (1 << levels, turn + levels);
                let size = len * prime.iter_u64_digits().len();
                let shift = [1u8.into(), &prime * 3u8 - 5u8][turn % 2].clone();
                let order = [Order::Natural, Order::BitReversed][turn / 2 % 2];
                check(&prime, len, &shift, order, &words(turn as u64, size));
                check(&prime, len, &shift, order, &vec![u64::MAX; size]);
            }
        }
    });
}

/// Values grow for ten levels in a sweep, and threads share the longer lengths.
#[test]
fn long_transforms() {
    on_every_backend(|| {
        let (prime, narrow) = (BN254.parse().unwrap(), prime_near(62, false));
        check(
            &prime,
            1 << 13,
            &5u8.into(),
            Order::Natural,
            &words(1, 4 << 13),
        );
        for len in [1 << 10, 1 << 11] {
            check(
                &narrow,
                len,
                &5u8.into(),
                Order::BitReversed,
                &words(1, len),
            );
        }
    });
}

/// Three sweeps. The values of x are the points, and those of a constant are itself.
#[test]
fn the_longest_transforms_take_three_sweeps() {
    let (prime, len) = (BN254.parse().unwrap(), 1 << 21);
    let root = BigPlan::cyclic(len, &prime).unwrap().root().clone();
    let (plan, degree) = (
        BigPlan::coset(len, &prime, &root, &5u8.into()).unwrap(),
        1_234_567,
    );
    let mut values = vec![0; 4 * len];
    values[4 * degree] = 1;
    plan.forward(&mut values, Order::Natural).unwrap();
    for k in (0..len).step_by(99_991) {
        let expected = (root.modpow(&k.into(), &prime) * 5u8).modpow(&degree.into(), &prime);
        assert_eq!(integers(&values[4 * k..], 4).next(), Some(expected));
    }
    plan.inverse(&mut values, Order::Natural).unwrap();
    assert!(
        values
            .iter()
            .enumerate()
            .all(|(k, &limb)| limb == u64::from(k == 4 * degree))
    );
}

#[test]
fn the_root_is_a_power_of_the_least_non_residue() {
    for (prime, least, len) in [
        (BN254, 5u8, 1 << 10),
        ("7681", 13, 512),
        ("3", 2, 2),
        ("3", 2, 1),
        ("2", 1, 1),
    ] {
        let prime: BigUint = prime.parse().unwrap();
        let plan = BigPlan::cyclic(len, &prime).unwrap();
        let expected = BigUint::from(least).modpow(&((&prime - 1u8) / len), &prime);
        assert_eq!((plan.len(), plan.root()), (len, &expected));
        check(
            &prime,
            len,
            &1u8.into(),
            Order::Natural,
            &words(1, len * prime.iter_u64_digits().len()),
        );
    }
}

#[test]
fn montgomerys_form_passes_through() {
    let prime: BigUint = BN254.parse().unwrap();
    let (plan, mut plain) = (BigPlan::cyclic(64, &prime).unwrap(), words(1, 256));
    let in_form = |limbs: &[u64]| {
        let padded = |x: BigUint| {
            ((x << 256u32) % &prime)
                .to_u64_digits()
                .into_iter()
                .chain([0; 4])
                .take(4)
        };
        Vec::from_iter(integers(limbs, 4).flat_map(padded))
    };
    let mut formed = in_form(&plain);
    plan.forward(&mut plain, Order::Natural).unwrap();
    plan.forward(&mut formed, Order::Natural).unwrap();
    assert_eq!(formed, in_form(&plain));
}

#[test]
fn bad_plans_name_their_cause() {
    let (prime, one): (BigUint, _) = (BN254.parse().unwrap(), BigUint::from(1u8));
    let refused = |len, modulus: &BigUint| BigPlan::cyclic(len, modulus).unwrap_err().to_string();
    assert!(refused(4, &BigUint::ZERO).contains("modulus is 0"));
    assert!(refused(0, &prime).contains("length is 0"));
    assert!(refused(3, &prime).contains("3 is not a power of two"));
    assert!(refused(1, &one).contains("1 is not prime"));
    assert!(refused(4, &(&prime * &prime)).contains("508 bits is not prime"));
    assert!(
        refused(4, &prime_near(512, true)).contains("513 bits in a prime, past the limit of 512")
    );
    assert!(refused(1 << 29, &prime).contains("up to 268435456"));
    assert!(refused(32, &17u8.into()).contains("32 does not divide 17 - 1"));

    let plan = BigPlan::cyclic(4, &prime).unwrap();
    let coset = |len, root, shift| BigPlan::coset(len, &prime, root, shift).unwrap_err();
    assert!(matches!(
        coset(4, plan.root(), &prime),
        Error::ZeroShift { .. }
    ));
    for len in [1, 2, 8] {
        assert!(matches!(
            coset(len, plan.root(), &one),
            Error::BigWrongRootOrder { .. }
        ));
    }
    let mut values = [u64::MAX; 15];
    assert!(matches!(
        plan.forward(&mut values, Order::Natural),
        Err(Error::WrongLength { expected: 16, .. })
    ));
    assert!(plan.inverse(&mut values, Order::BitReversed).is_err() && values == [u64::MAX; 15]);
}
