//! Products over the integers, against schoolbook on `num-bigint`.

mod common;

use common::{for_all, on_every_backend, trapezoid, words};
use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::{Algorithm, Coefficient, Error, convolve, convolve_wide, convolve_with};
use proptest::prelude::*;

const ALGORITHMS: [Algorithm; 5] = [
    Algorithm::Auto,
    Algorithm::Schoolbook,
    Algorithm::Karatsuba,
    Algorithm::Ntt,
    Algorithm::Fft,
];

fn schoolbook(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let len = if a.is_empty() || b.is_empty() {
        0
    } else {
        a.len() + b.len() - 1
    };
    let mut product = vec![BigInt::ZERO; len];
    for (i, x) in a.iter().enumerate() {
        product
            .iter_mut()
            .skip(i)
            .zip(b)
            .for_each(|(sum, y)| *sum += x * y);
    }
    product
}

fn power_of_two(bits: u32) -> BigInt {
    BigInt::from(1) << bits
}

/// Terms of up to `bits` bits: signed, unsigned, extreme, sparse, or of very unequal sizes.
fn terms(kind: u8, len: usize, bits: u32, seed: u64) -> Vec<BigInt> {
    let term = |word: u64| {
        let bytes: Vec<u8> = words(word, bits as usize / 64 + 1)
            .iter()
            .flat_map(|limb| limb.to_le_bytes())
            .collect();
        let size = BigInt::from(BigUint::from_bytes_le(&bytes)) % power_of_two(bits);
        let sign = 1 - 2 * (word >> 63) as i32;
        match kind {
            0 => size * sign,
            1 => size,
            2 => (power_of_two(bits) - 1) * sign,
            3 => -power_of_two(bits),
            4 => size * sign * i32::from(word.is_multiple_of(7)),
            _ => {
                (size
                    >> if word.is_multiple_of(29) {
                        0
                    } else {
                        bits - bits.min(20)
                    })
                    * sign
            }
        }
    };
    words(seed, len).into_iter().map(term).collect()
}

fn operand(max_len: usize, max_bits: u32) -> impl Strategy<Value = Vec<BigInt>> {
    (0..6u8, 0..max_len, 0..=max_bits, any::<u64>())
        .prop_map(|(kind, len, bits, seed)| terms(kind, len, bits, seed))
}

/// Checks every algorithm in `T`, if the operands fit it: the product, or its first overflow.
fn check_in<T: Coefficient + TryFrom<BigInt>>(a: &[BigInt], b: &[BigInt], product: &[BigInt]) {
    let fit = |terms: &[BigInt]| -> Result<Vec<T>, usize> {
        terms
            .iter()
            .enumerate()
            .map(|(index, term)| T::try_from(term.clone()).map_err(|_| index))
            .collect()
    };
    let index_of = |error| match error {
        Error::Overflow { index, .. } => index,
        other => panic!("{other}"),
    };
    assert_eq!(
        convolve_wide::<BigInt, T>(a, b).map_err(index_of),
        fit(product)
    );
    if let (Ok(a), Ok(b)) = (fit(a), fit(b)) {
        assert_eq!(convolve_wide::<T, BigInt>(&a, &b).unwrap(), product);
        for algorithm in ALGORITHMS {
            assert_eq!(
                convolve_with(algorithm, &a, &b).map_err(index_of),
                fit(product),
                "{algorithm:?}"
            );
        }
    }
}

#[test]
fn every_type_and_algorithm_agrees_with_schoolbook() {
    let side = || {
        prop_oneof![
            operand(150, 16),
            operand(100, 33),
            operand(100, 66),
            operand(20, 129)
        ]
    };
    for_all(300, (side(), side()), |(a, b)| {
        let product = schoolbook(&a, &b);
        check_in::<i32>(&a, &b, &product);
        check_in::<u32>(&a, &b, &product);
        check_in::<i64>(&a, &b, &product);
        check_in::<u64>(&a, &b, &product);
        check_in::<i128>(&a, &b, &product);
        check_in::<u128>(&a, &b, &product);
        check_in::<BigUint>(&a, &b, &product);
    });
}

#[test]
fn wide_terms_agree_with_schoolbook() {
    let side = || prop_oneof![operand(200, 450), operand(40, 5000), operand(4, 30_000)];
    for_all(120, (side(), side()), |(a, b)| {
        check_in::<BigInt>(&a, &b, &schoolbook(&a, &b));
        assert_eq!(convolve(&a, &a).unwrap(), schoolbook(&a, &a));
    });
}

#[test]
fn extreme_terms_of_every_width_give_the_trapezoid() {
    on_every_backend(|| {
        for bits in 0..520 {
            let (low, high) = (-power_of_two(bits), power_of_two(bits + bits % 2) - 1);
            for (x, y, n, m) in [
                (&low, &high, 64, 70),
                (&high, &high, 128, 128),
                (&low, &low, 33, 32),
            ] {
                let expected: Vec<BigInt> = trapezoid(n, m).map(|count| x * y * count).collect();
                let (a, b) = (vec![x.clone(); n], vec![y.clone(); m]);
                assert_eq!(
                    convolve_with(Algorithm::Ntt, &a, &b).unwrap(),
                    expected,
                    "{bits} bits"
                );
            }
        }
    });
}

#[test]
fn terms_that_reach_the_norms_bound_at_a_primes_edge() {
    on_every_backend(|| {
        // A palindrome times its negative reaches −‖a‖², which the simple bound puts 4 times higher.
        for capacity in [998_244_353 / 2, 16380i64 << 35] {
            let edge = (capacity / 64).isqrt();
            for term in edge - 2..edge + 3 {
                let a: Vec<i64> = (0..253)
                    .map(|index| if index % 4 == 0 { term } else { 0 })
                    .collect();
                let negated: Vec<i64> = a.iter().map(|term| -term).collect();
                let expected = convolve_with(Algorithm::Schoolbook, &a, &negated).unwrap();
                assert_eq!(expected[252], -64 * term * term);
                assert_eq!(
                    convolve_with(Algorithm::Ntt, &a, &negated).unwrap(),
                    expected
                );
            }
        }
    });
}

#[test]
fn overflow_is_an_error_exactly_when_a_true_coefficient_does_not_fit() {
    on_every_backend(|| {
        let message = convolve(&[1i64 << 62], &[2]).unwrap_err().to_string();
        assert!(message.contains("coefficient 0") && message.contains("convolve_wide"));
        assert_eq!(convolve_wide(&[1i64 << 62], &[2]), Ok(vec![1i128 << 63]));
        for algorithm in ALGORITHMS {
            assert_eq!(
                convolve_with(algorithm, &[1i64 << 62], &[-2]),
                Ok(vec![i64::MIN])
            );
            assert_eq!(
                convolve_with(algorithm, &[i128::MIN], &[1]),
                Ok(vec![i128::MIN])
            );
            // The middle term's two products are each past i32, and cancel.
            let product = convolve_with(algorithm, &[1, 1 << 30, 1], &[1, -2, 1]).unwrap();
            assert_eq!(product, [1, (1 << 30) - 2, i32::MIN + 2, (1 << 30) - 2, 1]);
        }
        let mut long = vec![1i64; 300_000];
        (long[170_000], long[290_000]) = (1 << 62, 1 << 62);
        assert!(matches!(
            convolve(&long, &vec![2; 100_000]),
            Err(Error::Overflow { index: 170_000, .. })
        ));
    });
}

#[test]
fn low_bits_survive_within_a_long_operand() {
    on_every_backend(|| {
        let mut a = vec![0i64; 5000];
        a[1234] = (1 << 27) + 1;
        for algorithm in ALGORITHMS {
            assert_eq!(
                convolve_with(algorithm, &a, &a).unwrap()[2468],
                18_014_398_777_917_441
            );
        }
    });
}

#[test]
fn one_huge_term_among_a_million_costs_only_its_own_row() {
    // Laid out at the widest term's size, this would take 250 GB.
    let (mut a, huge) = (vec![BigInt::from(3); 1_000_000], power_of_two(2_000_000));
    a[500_000] = -&huge;
    let product = convolve(&a, &vec![BigInt::from(1); 40]).unwrap();
    for (index, (term, count)) in product.iter().zip(trapezoid(1_000_000, 40)).enumerate() {
        let reached = (500_000..500_040).contains(&index);
        assert!(
            *term
                == if reached {
                    3 * 39 - &huge
                } else {
                    BigInt::from(3 * count)
                }
        );
    }
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_older_num_bigint_works_too() {
    let old = |terms: &[BigInt]| -> Vec<num_bigint_04::BigInt> {
        terms
            .iter()
            .map(|term| term.to_string().parse().unwrap())
            .collect()
    };
    for bits in [10, 200, 2000] {
        let (a, b) = (terms(0, 50, bits, 1), terms(5, 60, bits, 2));
        assert_eq!(
            convolve(&old(&a), &old(&b)).unwrap(),
            old(&schoolbook(&a, &b))
        );
    }
}

#[test]
fn zeros_by_a_huge_term_are_zeros() {
    let zeros = vec![BigInt::ZERO; 1_000_000];
    assert!(convolve(&zeros, &[power_of_two(6_400_000)]).unwrap() == zeros);
}

#[test]
fn tiny_products_of_words_hold_at_the_edges_of_their_sums() {
    let lens = [1, 2, 3, 4, 6, 7, 8, 9, 16, 17, 32, 33, 64, 65];
    let sizes = [29, 30, 31]
        .into_iter()
        .flat_map(|bits| [(1i64 << bits) - 1, 1 << bits]);
    on_every_backend(|| {
        for (n, m) in lens.into_iter().flat_map(|n| lens.map(|m| (n, m))) {
            for (size, sign) in sizes.clone().flat_map(|size| [(size, 1), (size, -1)]) {
                let list = |len: usize, term: i64| {
                    Vec::from_iter((0..len).map(|k| term - term.signum() * i64::from(k == 1)))
                };
                let (a, b) = (list(n, size), list(m, sign * size));
                let [x, y] = [&a, &b].map(|f| Vec::from_iter(f.iter().copied().map(BigInt::from)));
                let expected = schoolbook(&x, &y);
                let words: Option<Vec<i64>> =
                    expected.iter().map(|term| term.try_into().ok()).collect();
                assert_eq!(convolve(&a, &b).ok(), words, "{n} by {m} of {size}");
                assert_eq!(convolve(&x, &y), Ok(expected), "{n} by {m} of {size}");
            }
        }
    });
}
