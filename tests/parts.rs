//! Ranges, rings, grids, big moduli and narrow types, against schoolbook.

mod common;

use std::ops::Range;

use common::{for_all, on_every_backend, schoolbook_mod, words};
use exact_ntt::ntt::Plan;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::{
    Coefficient, Error, convolve, convolve_cyclic, convolve_mod_big, convolve_mod_nd,
    convolve_mod_range, convolve_nd, convolve_negacyclic, convolve_range, convolve_wide, residues,
};
use num_integer::Integer;
use proptest::prelude::*;
use proptest::sample::select;

fn moduli() -> impl Strategy<Value = u64> {
    select(vec![
        1,
        2,
        3329,
        8192,
        998_244_353,
        1_000_000_000_000,
        1 << 62,
        u64::MAX - 58,
    ])
}

/// Terms of up to `bits` bits, of both signs.
fn integers(seed: u64, len: usize, bits: usize) -> Vec<BigInt> {
    let term = |seed: u64| {
        let bytes = Vec::from_iter(
            words(seed, bits / 64 + 1)
                .into_iter()
                .flat_map(u64::to_le_bytes),
        );
        BigInt::from_signed_bytes_le(&bytes) >> (63 - bits % 64)
    };
    words(seed, len).into_iter().map(term).collect()
}

fn schoolbook(a: &[BigInt], b: &[BigInt], range: Range<usize>) -> Vec<BigInt> {
    let term = |k: usize| {
        (0..a.len().min(k + 1))
            .filter_map(|i| Some(&a[i] * b.get(k - i)?))
            .sum()
    };
    range.map(term).collect()
}

#[test]
fn a_range_is_that_part_of_the_product() {
    let len = || prop_oneof![0..6usize, 0..700usize];
    let width = prop_oneof![0..4usize, 0..1500usize];
    for_all(
        120,
        (len(), len(), 0..900usize, width, moduli()),
        |(n, m, start, width, modulus)| {
            let (a, b) = (words(1, n), words(2, m));
            let mut expected = schoolbook_mod(&a, &b, modulus.into());
            expected.resize(start + width, 0);
            assert_eq!(
                convolve_mod_range(&a, &b, start..start + width, modulus).unwrap(),
                expected[start..]
            );
        },
    );
}

#[test]
fn a_range_over_the_integers_is_exact_for_every_size_of_term() {
    let bits = || select(vec![5, 30, 63, 64, 200, 900]);
    let width = prop_oneof![0..4usize, 0..200usize];
    for_all(
        100,
        (0..90usize, 0..90usize, 0..120usize, width, bits(), bits()),
        |(n, m, start, width, x, y)| {
            let (a, b, range) = (integers(1, n, x), integers(2, m, y), start..start + width);
            assert_eq!(
                convolve_range::<_, BigInt>(&a, &b, range.clone()).unwrap(),
                schoolbook(&a, &b, range)
            );
        },
    );
}

#[test]
fn only_terms_in_the_range_overflow() {
    let (a, b) = ([100i8, 1, 1, 100], [2i8]);
    assert_eq!(convolve_range::<_, i8>(&a, &b, 1..3).unwrap(), [2, 2]);
    let error = convolve_range::<_, i8>(&a, &b, 1..4).unwrap_err();
    assert!(matches!(
        error,
        Error::Overflow {
            index: 3,
            type_name: "i8",
            ..
        }
    ));
}

#[test]
fn bad_ranges_lengths_and_moduli_name_their_cause() {
    let range = |range| convolve_mod_range(&[1], &[1], range, 7u32);
    assert!(matches!(
        range(Range { start: 5, end: 2 }),
        Err(Error::ReversedRange {
            start: 5,
            end: 2,
            ..
        })
    ));
    assert!(matches!(range(0..usize::MAX), Err(Error::TooLarge { .. })));
    assert_eq!(range(usize::MAX - 2..usize::MAX).unwrap(), [0, 0]);
    assert!(matches!(
        convolve_range::<u8, u8>(&[1], &[1], 1..usize::MAX),
        Err(Error::TooLarge { .. })
    ));
    let unequal = convolve_cyclic(&[1, 2], &[1], 7u32);
    assert!(matches!(
        unequal,
        Err(Error::WrongLength {
            expected: 2,
            found: 1,
            ..
        })
    ));
    assert!(convolve_negacyclic(&[], &[], 7u32).unwrap().is_empty());
    assert!(matches!(
        convolve_negacyclic(&[1], &[1], 0u32),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        residues(&[1], 0u32),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        convolve_mod_big(&[], &[], &0.into()),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        convolve_mod_big(&[], &[], &(-7).into()),
        Err(Error::NegativeOperand { .. })
    ));
}

#[test]
fn rings_need_no_root_of_unity() {
    let monomial = |degree: usize| Vec::from_iter((0..256).map(|k| u32::from(k == degree)));
    for modulus in [3329, 8192] {
        let product = convolve_negacyclic(&monomial(255), &monomial(1), modulus).unwrap();
        assert_eq!((product[0], &product[1..]), (modulus - 1, &[0; 255][..]));
    }
    let refusal = Plan::negacyclic(256, 3329u32).unwrap_err().to_string();
    assert!(refusal.contains("convolve_negacyclic"));
    for_all(
        40,
        (select(vec![1, 7, 64, 256, 509, 1024]), moduli()),
        |(n, modulus)| {
            let (a, b) = (words(1, n), words(2, n));
            let mut linear = schoolbook_mod(&a, &b, modulus.into());
            linear.push(0);
            let wrapped = |sign: i128| {
                let term = |k: usize| {
                    (i128::from(linear[k]) + sign * i128::from(linear[n + k]))
                        .rem_euclid(modulus.into()) as u64
                };
                Vec::from_iter((0..n).map(term))
            };
            assert_eq!(convolve_cyclic(&a, &b, modulus).unwrap(), wrapped(1));
            assert_eq!(convolve_negacyclic(&a, &b, modulus).unwrap(), wrapped(-1));
        },
    );
}

#[test]
fn a_plan_takes_a_standards_own_root() {
    let plan = Plan::negacyclic_with_root(256, 7681u32, 62).unwrap();
    assert_eq!((plan.len(), plan.modulus()), (256, 7681));
    let mut x = Vec::from_iter((0..256).map(|k| u32::from(k == 1)));
    plan.forward(&mut x).unwrap();
    assert_eq!(x[..2], [62, 217]);
    let wrong = Plan::negacyclic_with_root(256, 7681u32, 62 * 62);
    assert!(matches!(wrong, Err(Error::WrongRootOrder { len: 512, .. })));
    for len in [15, 256] {
        let (plan, mut a, b) = (
            Plan::negacyclic(len, 7681).unwrap(),
            words(1, len),
            words(2, len),
        );
        let expected = convolve_negacyclic(&a, &b, 7681).unwrap();
        plan.multiply_assign(&mut a, &b).unwrap();
        assert_eq!(a, expected);
    }
}

/// Every cell by every cell.
fn schoolbook_nd(a: &[BigInt], a_shape: &[usize], b: &[BigInt], b_shape: &[usize]) -> Vec<BigInt> {
    let sides = Vec::from_iter(a_shape.iter().zip(b_shape).map(|(a, b)| a + b - 1));
    let place = |mut index: usize, shape: &[usize]| {
        let (mut place, mut stride) = (0, 1);
        for (own, side) in shape.iter().zip(&sides).rev() {
            (place, stride, index) = (place + index % own * stride, stride * side, index / own);
        }
        place
    };
    let mut product = vec![BigInt::ZERO; sides.iter().product()];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[place(i, a_shape) + place(j, b_shape)] += x * y;
        }
    }
    product
}

#[test]
fn grids_of_any_rank_multiply_cell_by_cell() {
    let small = proptest::collection::vec((1..6usize, 1..4usize), 0..4);
    let sides = prop_oneof![9 => small, 1 => Just(vec![(14, 17), (19, 15)]), 1 => Just(vec![(30, 3), (40, 3)])];
    for_all(
        70,
        (sides, select(vec![7, 31, 55, 63, 130]), moduli()),
        |(sides, bits, modulus)| {
            let (x, y): (Vec<usize>, Vec<usize>) = sides.into_iter().unzip();
            let (a, b) = (
                integers(1, x.iter().product(), bits),
                integers(2, y.iter().product(), bits),
            );
            let expected = schoolbook_nd(&a, &x, &b, &y);
            assert_eq!(convolve_nd::<_, BigInt>(&a, &x, &b, &y).unwrap(), expected);
            let [a, b, expected] = [a, b, expected].map(|terms| residues(&terms, modulus).unwrap());
            assert_eq!(convolve_mod_nd(&b, &y, &a, &x, modulus).unwrap(), expected);
        },
    );
}

#[test]
fn a_shape_must_fit_its_slice() {
    let grids = |a: &[u32], x: &[usize], y: &[usize]| convolve_mod_nd(a, x, &[1], y, 7);
    assert!(matches!(
        grids(&[1], &[1], &[1, 1]),
        Err(Error::UnequalRanks {
            first: 1,
            second: 2,
            ..
        })
    ));
    assert!(matches!(
        grids(&[1], &[2], &[1]),
        Err(Error::WrongShape {
            size: 2,
            found: 1,
            ..
        })
    ));
    let half = 1 << (usize::BITS - 1);
    assert!(matches!(
        grids(&[], &[half, 2], &[1, 1]),
        Err(Error::WrongShape { .. })
    ));
    assert!(
        grids(&[], &[half, half, half, 0], &[1; 4])
            .unwrap()
            .is_empty()
    );
    let line = vec![0u8; 1 << 20];
    let outer = convolve_nd::<_, u8>(&line, &[1, line.len()], &line, &[line.len(), 1]);
    assert!(matches!(outer, Err(Error::TooLarge { .. })));
}

#[test]
fn a_modulus_may_have_several_words() {
    let p: BigInt = (BigInt::from(1) << 255) - 19;
    let a = [BigInt::from(-1), BigInt::from(2)];
    assert_eq!(
        convolve_mod_big(&a, &a, &p).unwrap(),
        [1.into(), &p - 4, 4.into()]
    );
    let bits = || select(vec![1usize, 63, 64, 65, 128, 521, 1100]);
    for_all(
        60,
        (1..70usize, 1..70usize, bits(), bits(), -1..2),
        |(n, m, bits, size, offset)| {
            let (a, b, modulus) = (
                integers(1, n, bits),
                integers(2, m, bits),
                (BigInt::from(1) << size) + offset,
            );
            let expected = schoolbook(&a, &b, 0..n + m - 1);
            let expected = Vec::from_iter(expected.iter().map(|term| term.mod_floor(&modulus)));
            assert_eq!(convolve_mod_big(&a, &b, &modulus).unwrap(), expected);
        },
    );
}

#[test]
fn residues_that_no_memory_holds_are_refused_at_once() {
    let (ones, modulus) = (vec![BigInt::ONE; 1 << 21], BigInt::ONE << (1u32 << 30));
    let product = convolve_mod_big(&ones, &[BigInt::from(-1)], &modulus);
    assert!(matches!(product, Err(Error::OutOfMemory { .. })));
}

fn check_type<T: Coefficient + Copy + TryFrom<u8> + Into<BigInt>>(least: T, most: T) {
    let [one, two] = [1, 2].map(|value| T::try_from(value).ok().unwrap());
    assert_eq!(convolve(&[least, most], &[one]).unwrap(), [least, most]);
    assert!(matches!(
        convolve(&[one, most], &[two]),
        Err(Error::Overflow { index: 1, .. })
    ));
    let terms = [least, most].repeat(150);
    let big = Vec::from_iter(terms.iter().map(|&term| term.into()));
    assert_eq!(
        convolve_wide::<_, BigInt>(&terms, &terms).unwrap(),
        schoolbook(&big, &big, 0..599)
    );
    let expected = big
        .iter()
        .map(|term| u64::try_from(term.mod_floor(&97.into())).unwrap());
    assert_eq!(residues(&terms, 97).unwrap(), Vec::from_iter(expected));
}

#[test]
fn every_primitive_integer_is_a_coefficient() {
    macro_rules! check {
        ($($type:ty),*) => { $(check_type(<$type>::MIN, <$type>::MAX);)* };
    }
    check!(
        i8, u8, i16, u16, i32, u32, i64, u64, isize, usize, i128, u128
    );
}

#[test]
fn tiny_products_and_few_terms_take_words_that_are_not_reduced() {
    on_every_backend(|| {
        let tiny = (1..14).flat_map(|n| (1..=n).map(move |m| (n, m)));
        for (n, m) in tiny.chain([(64, 2), (65, 2), (31, 31), (32, 32), (200, 90)]) {
            for word in [u32::MAX.into(), 1 << 32, u64::MAX] {
                let (a, b) = (vec![word; n], vec![word - 1; m]);
                for modulus in [
                    2,
                    251,
                    (1 << 32) - 5,
                    1 << 32,
                    (1 << 63) - 25,
                    u64::MAX - 58,
                ] {
                    let expected = schoolbook_mod(&a, &b, modulus.into());
                    for len in [1, 2, 3, 8, 9, n + m] {
                        let start = (m - 1).saturating_sub(len / 2);
                        let range = start..expected.len().min(start + len);
                        let found = convolve_mod_range(&a, &b, range.clone(), modulus);
                        assert_eq!(found.unwrap(), expected[range], "{n} x {m}, {modulus}");
                    }
                }
            }
        }
    });
}

#[test]
fn tiny_integer_products_fill_sums_of_each_width() {
    for (len, bits) in (1..13).flat_map(|len| (28..34).chain(60..64).map(move |bits| (len, bits))) {
        for term in [-1i64 << bits, !(-1 << bits)] {
            let (terms, big) = (vec![term; len], vec![BigInt::from(term); len]);
            let found: Vec<BigInt> = convolve_range(&terms, &terms, 0..2 * len - 1).unwrap();
            assert_eq!(found, schoolbook(&big, &big, 0..2 * len - 1));
        }
    }
}
