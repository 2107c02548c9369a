//! Products modulo a word, against schoolbook and closed forms.

mod common;

use common::{for_all, on_every_backend, schoolbook_mod, trapezoid, value_at, words};
use exact_ntt::ntt::find_prime;
use exact_ntt::{Error, Prepared, convolve_mod, convolve_wrapping};
use proptest::prelude::*;

/// Friendly primes at both ends of each kind of lane, and moduli that are no such thing.
fn moduli() -> Vec<u64> {
    let widest = [29, 30, 31, 32, 33, 49, 50, 51, 61, 62, 63, 64]
        .map(|bits| find_prime(bits, 1 << 12).unwrap());
    let friendly = [
        193,
        7681,
        65537,
        998_244_353,
        2_013_265_921,
        2_147_295_233,
        4_293_918_721,
        0xffff_ffff_0000_0001,
    ];
    let plain = [
        1,
        2,
        3,
        10,
        65,
        4097,
        1_000_000_007,
        1 << 32,
        (1 << 50) - 1,
        1 << 50,
        (1 << 61) - 1,
    ];
    let full = [u64::MAX - (1 << 32) + 2, u64::MAX - 58, u64::MAX];
    [&widest[..], &friendly, &plain, &full].concat()
}

fn narrow(words: &[u64]) -> Vec<u32> {
    words.iter().map(|&word| word as u32).collect()
}

fn widen(words: &[u32]) -> Vec<u64> {
    words.iter().map(|&word| word.into()).collect()
}

/// Words of any size, with runs of the extremes.
fn operand(max_len: usize) -> impl Strategy<Value = Vec<u64>> {
    (0..max_len, any::<u64>(), 0..80u32).prop_map(|(len, seed, shift)| match shift {
        0..64 => words(seed, len).iter().map(|word| word >> shift).collect(),
        64..72 => words(seed, len),
        _ => vec![u64::MAX; len],
    })
}

#[test]
fn agrees_with_schoolbook() {
    let modulus = prop_oneof![3 => prop::sample::select(moduli()), 1 => 1..=u64::MAX];
    for_all(
        500,
        (operand(700), operand(160), modulus),
        |(a, b, modulus)| {
            let expected = schoolbook_mod(&a, &b, modulus.into());
            assert_eq!(convolve_mod(&a, &b, modulus).unwrap(), expected);
            assert_eq!(
                convolve_mod(&b, &b, modulus).unwrap(),
                schoolbook_mod(&b, &b, modulus.into())
            );
            let (a, b, modulus) = (narrow(&a), narrow(&b), (modulus as u32).max(1));
            let expected = schoolbook_mod(&widen(&a), &widen(&b), modulus.into());
            assert_eq!(widen(&convolve_mod(&b, &a, modulus).unwrap()), expected);
        },
    );
}

#[test]
fn nearly_full_transforms_agree_with_schoolbook_whole_or_truncated() {
    let moduli = [998_244_353, 0xffff_ffff_0000_0001];
    for (len, modulus) in [512, 1024, 4096]
        .into_iter()
        .flat_map(|len| moduli.map(|m| (len, m)))
    {
        for terms in [len - 256, len - 255, len] {
            let (a, b) = (words(1, terms / 2), words(2, terms + 1 - terms / 2));
            let expected = schoolbook_mod(&a, &b, modulus.into());
            on_every_backend(|| assert!(convolve_mod(&a, &b, modulus).unwrap() == expected));
        }
    }
}

#[test]
fn wrapping_agrees_with_schoolbook() {
    for_all(200, (operand(700), operand(300)), |(a, b)| {
        let expected = schoolbook_mod(&a, &b, 1 << 64);
        assert_eq!(convolve_wrapping(&a, &b).unwrap(), expected);
        assert_eq!(
            convolve_wrapping(&narrow(&a), &narrow(&b)).unwrap(),
            narrow(&expected)
        );
    });
}

#[test]
fn prepared_agrees_with_schoolbook_at_any_length() {
    let input = (
        operand(300),
        operand(900),
        0..500usize,
        prop::sample::select(moduli()),
    );
    for_all(400, input, |(a, b, other_len, modulus)| {
        let prepared = Prepared::new(&a, other_len, modulus).unwrap();
        for b in [&b[..], &b[..b.len().min(other_len)]] {
            assert_eq!(
                prepared.clone().convolve(b).unwrap(),
                schoolbook_mod(&a, b, modulus.into())
            );
        }
    });
}

fn assert_trapezoid(n: usize, m: usize, term: u64, modulus: u64) {
    let product = convolve_mod(&vec![term; n], &vec![term; m], modulus).unwrap();
    let square = u128::from(term).pow(2) % u128::from(modulus);
    let expected =
        trapezoid(n, m).map(|count| (square * u128::from(count) % u128::from(modulus)) as u64);
    assert!(
        product.into_iter().eq(expected),
        "{n} by {m} of {term} modulo {modulus}"
    );
}

#[test]
fn the_largest_terms_give_the_trapezoid() {
    on_every_backend(|| {
        for modulus in moduli() {
            for (n, m) in [
                (1, 1),
                (17, 9),
                (60, 60),
                (61, 61),
                (256, 257),
                (300, 300),
                (3, 5000),
                (21, 4200),
                (2100, 2100),
            ] {
                for term in [1, modulus - 1, modulus / 2, u64::MAX] {
                    assert_trapezoid(n, m, term, modulus);
                }
            }
        }
    });
}

#[test]
fn every_short_length_and_every_truncation_works() {
    on_every_backend(|| {
        let medium = find_prime(50, 1 << 20).unwrap();
        for modulus in [998_244_353, 1_000_000_007, medium, (1 << 61) - 1] {
            let short = (1..70).flat_map(|n| (1..=n).map(move |m| (n, m)));
            let truncated = (70..2200).step_by(7).map(|n| (n, n - n % 61));
            for (n, m) in short.chain(truncated) {
                assert_at_a_point(n, m, modulus);
            }
        }
    });
}

/// A wrong product has the right value at few points of a large prime.
fn assert_at_a_point(n: usize, m: usize, prime: u64) {
    let (a, b) = (words(1, n), words(2, m));
    let product = convolve_mod(&a, &b, prime).unwrap();
    assert_eq!(product.len(), n + m - 1);
    assert!(product.iter().all(|&term| term < prime));
    let x = words(n as u64, 1)[0];
    let expected = schoolbook_mod(
        &[value_at(&a, x, prime)],
        &[value_at(&b, x, prime)],
        prime.into(),
    );
    assert_eq!(
        value_at(&product, x, prime),
        expected[0],
        "{n} by {m} modulo {prime}"
    );
}

#[test]
fn long_products_pass_the_stored_twiddles_and_the_threads() {
    on_every_backend(|| {
        for modulus in [
            998_244_353,
            (1 << 61) - 1,
            find_prime(62, 1 << 20).unwrap(),
            u64::MAX - (1 << 32) + 2,
        ] {
            for (n, m) in [
                (1 << 18, 1 << 18),
                (150_001, 190_000),
                (400_000, 777),
                (300_000, 40_000),
            ] {
                assert_at_a_point(n, m, modulus);
            }
        }
    });
}

#[test]
fn products_pass_a_primes_longest_transform() {
    on_every_backend(|| {
        // 2^14 is the largest power of two that divides this prime less one.
        let prime = 1_073_692_673;
        for n in [
            1 << 13,
            1 << 14,
            1 << 15,
            1 << 16,
            1 << 17,
            3 << 16,
            1 << 19,
        ] {
            assert_at_a_point(n + 1, n + 1, prime);
            assert_at_a_point(3 * n / 2, n - 5, prime);
        }
    });
}

#[test]
fn all_maximal_terms_on_both_sides_of_each_set_of_primes() {
    on_every_backend(|| {
        let (narrow, medium) = (
            [998_244_353.0, 897_581_057.0],
            [16380.0, 16378.0].map(|c: f64| c * 2f64.powi(36) + 1.0),
        );
        let two = medium[0] * medium[1];
        for capacity in [
            narrow[0],
            medium[0],
            narrow[0] * narrow[1],
            narrow[0] * medium[0],
            two,
            narrow[0] * two,
        ] {
            let edge = (capacity / 512.0).sqrt() as u64;
            for term in [
                edge - 1,
                edge,
                edge + 1,
                edge - (edge >> 40),
                edge + (edge >> 40),
            ] {
                assert_trapezoid(512, 600, term, u64::MAX);
                assert_trapezoid(512, 600, term, term + 1);
            }
        }
    });
}

#[test]
fn a_reduction_is_not_off_by_one_multiple() {
    on_every_backend(|| {
        let prime = 2_147_295_233u32;
        let mut a = vec![0; 200];
        a[0] = prime - 2488;
        assert_eq!(
            convolve_mod(&a, &[prime - 2488; 200], prime).unwrap()[..200],
            [6_190_144; 200]
        );
    });
}

#[test]
fn nothing_at_all() {
    assert!(matches!(
        convolve_mod(&[1], &[1], 0u32),
        Err(Error::ZeroModulus { .. })
    ));
    assert!(matches!(
        convolve_mod(&[], &[], 0u64),
        Err(Error::ZeroModulus { .. })
    ));
    assert_eq!(convolve_mod(&[], &[1, 2], 7u32), Ok(vec![]));
    assert_eq!(convolve_mod(&[5], &[1, 2], 1u32), Ok(vec![0, 0]));
    assert!(matches!(
        Prepared::new(&[1], usize::MAX, 7u32),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn many_moduli_in_turn_outlast_the_cache() {
    for _ in 0..2 {
        for bits in 20..40 {
            assert_at_a_point(100, 100, find_prime(bits, 256).unwrap());
        }
    }
}

#[test]
fn tiny_products_hold_at_the_edges_of_their_sums() {
    let lens = [1, 2, 3, 4, 6, 7, 8, 9, 16, 17, 32, 33];
    let moduli = [
        2,
        251,
        (1 << 30) - 1,
        (1 << 31) - 1,
        1 << 31,
        1_000_000_000_000,
        1 << 62,
        u64::MAX,
    ];
    on_every_backend(|| {
        for (n, m) in lens.into_iter().flat_map(|n| lens.map(|m| (n, m))) {
            for (modulus, bits) in moduli
                .into_iter()
                .flat_map(|m| [29, 30, 31, 32, 41, 64].map(|bits| (m, bits)))
            {
                // All but one term of each are the largest, so that a shifted window shows.
                let [a, b] = [n, m].map(|len| {
                    Vec::from_iter((0..len).map(|k| (u64::MAX >> (64 - bits)) - u64::from(k == 1)))
                });
                let expected = schoolbook_mod(&a, &b, modulus.into());
                assert_eq!(
                    convolve_mod(&a, &b, modulus).unwrap(),
                    expected,
                    "{n} by {m}"
                );
                if let (Ok(modulus), ..=32) = (u32::try_from(modulus), bits) {
                    let product = convolve_mod(&narrow(&a), &narrow(&b), modulus).unwrap();
                    assert_eq!(widen(&product), expected, "{n} by {m}");
                }
            }
        }
    });
}

#[test]
fn a_prepared_operand_of_small_terms_takes_terms_of_any_size() {
    on_every_backend(|| {
        for modulus in [998_244_353, 1_000_000_007, (1 << 61) - 1] {
            for (n, term) in [(2000, 700), (2000, 255), (300, 1)] {
                let prepared = Prepared::new(&vec![term; n], 2000, modulus).unwrap();
                for other in [0, 255, 256, 1023, 1024, 4095, modulus - 1, u64::MAX] {
                    for m in [0, 40, 2000, 5000] {
                        let product = u128::from(term) * u128::from(other);
                        let sums = trapezoid(n, m).filter(|_| m > 0);
                        let sums = sums.map(|count| {
                            (product * u128::from(count) % u128::from(modulus)) as u64
                        });
                        let found = prepared.convolve(&vec![other; m]).unwrap();
                        assert!(
                            found.into_iter().eq(sums),
                            "{n} of {term} by {m} of {other}"
                        );
                    }
                }
            }
        }
    });
}
