//! `ModPoly` and `PointValues`, against term-by-term arithmetic.

mod common;

use common::{for_all, on_every_backend, schoolbook_mod, value_at, words};
use exact_ntt::poly::{ModPoly, PointValues};
use exact_ntt::{Error, Result, ntt};
use proptest::prelude::*;

const PRIME: u64 = 998_244_353;
/// With long transforms, with short ones, and with none, in each width of lane.
const PRIMES: [u64; 8] = [
    PRIME,
    7681,
    1_000_000_007,
    (1 << 32) - 5,
    (16380 << 36) + 1,
    (1 << 61) - 1,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];
const OTHERS: [u64; 10] = [
    1,
    2,
    3,
    4,
    30,
    193,
    (1 << 30) - 1,
    1 << 32,
    1 << 63,
    u64::MAX,
];
/// Around a leaf, the shortest blocks, their tails, and the change from Horner's rule to the tree.
const LENGTHS: [usize; 18] = [
    0, 1, 2, 16, 17, 32, 33, 63, 64, 65, 72, 96, 97, 256, 281, 320, 321, 545,
];

type Poly = ModPoly<u64>;

fn poly(coefficients: &[u64], modulus: u64) -> Poly {
    ModPoly::new(coefficients.to_vec(), modulus).unwrap()
}

/// Random terms after `constant`, or for an odd seed the largest residues.
fn series(seed: u64, constant: u64, len: usize, modulus: u64) -> Poly {
    let mut terms = words(seed, len.max(1));
    if seed % 2 == 1 {
        terms.fill(modulus - 1);
    }
    terms[0] = constant;
    poly(&terms, modulus)
}

fn truncated(f: &Poly, terms: usize) -> Poly {
    let all = f.coefficients();
    poly(&all[..terms.min(all.len())], f.modulus())
}

fn slow_mul(a: &Poly, b: &Poly) -> Poly {
    let product = schoolbook_mod(a.coefficients(), b.coefficients(), a.modulus().into());
    poly(&product, a.modulus())
}

/// `x·f′`.
fn slope(f: &Poly) -> Poly {
    let times = |(&term, k): (&u64, u128)| (u128::from(term) * k % u128::from(f.modulus())) as u64;
    let terms = f.coefficients().iter().zip(0u128..).map(times);
    poly(&terms.collect::<Vec<_>>(), f.modulus())
}

fn any_modulus() -> impl Strategy<Value = u64> {
    prop_oneof![
        prop::sample::select(&PRIMES[..]),
        prop::sample::select(&OTHERS[..]),
        (1..=u64::MAX, 0..64u32).prop_map(|(word, shift)| (word >> shift).max(1)),
    ]
}

fn any_len() -> impl Strategy<Value = usize> {
    prop_oneof![prop::sample::select(&LENGTHS[..]), 0..500usize]
}

fn message<T: std::fmt::Debug>(outcome: Result<T>) -> String {
    outcome.unwrap_err().to_string()
}

#[test]
fn a_product_goes_through_seven_points_and_not_four() -> Result<()> {
    let (a, b) = (poly(&[1, 2, 3, 4], PRIME), poly(&[5, 6, 7, 8], PRIME));
    let through = |xs: &[u64]| a.at_points(xs)?.try_mul(&b.at_points(xs)?)?.interpolate();
    assert_eq!(a.evaluate(5), 586);
    assert_eq!(a.try_mul(&b)?.coefficients(), [5, 16, 34, 60, 61, 52, 32]);
    assert_eq!(through(&[9, 1, 2, 3, 4, 5, 6])?, a.try_mul(&b)?);
    for few in [&[0, 1, 2, 3][..], &[0, 1, 2, 3, 4, 5]] {
        assert!(matches!(
            through(few),
            Err(Error::TooFewPoints { degree: 6, .. })
        ));
    }
    let (f, xs, ys) = (
        poly(&[0, 1, 2, 3], PRIME),
        [5, 6, 7, 8],
        [430, 726, 1134, 1672],
    );
    assert_eq!(f.evaluate_many(&xs)?, ys);
    assert_eq!(ModPoly::interpolate(&xs, &ys, PRIME)?, f);
    assert_eq!(f.to_string(), "3x^3 + 2x^2 + x");
    Ok(())
}

#[test]
fn a_transform_is_the_values_at_the_powers_of_its_root() -> Result<()> {
    let (plan, mut terms) = (ntt::Plan::cyclic(8, PRIME)?, [5, 2, 6, 3, 7, 8, 0, 0]);
    let powers = std::iter::successors(Some(1), |x| Some(x * plan.root() % PRIME));
    let values = poly(&terms, PRIME).evaluate_many(&powers.take(8).collect::<Vec<_>>())?;
    plan.forward(&mut terms)?;
    assert_eq!(values, terms);
    Ok(())
}

#[test]
fn ring_laws_hold_and_division_undoes_a_product() {
    let cases = (
        any_modulus(),
        any::<u64>(),
        [any_len(), any_len(), any_len()],
    );
    for_all(120, cases, |(modulus, seed, lens)| {
        let [a, b, c] = [0, 1, 2].map(|k| poly(&words(seed ^ k as u64, lens[k]), modulus));
        let mul = |a: &Poly, b: &Poly| a.try_mul(b).unwrap();
        let add = |a: &Poly, b: &Poly| a.try_add(b).unwrap();
        assert_eq!(mul(&a, &b), slow_mul(&b, &a));
        assert_eq!(mul(&a, &add(&b, &c)), add(&mul(&a, &b), &mul(&a, &c)));
        assert_eq!(add(&a, &b).try_sub(&b).unwrap(), a);
        let all = ModPoly::product(&[a.clone(), b.clone(), c.clone()], modulus).unwrap();
        assert_eq!(all, mul(&a, &mul(&b, &c)));
        if modulus > 1 {
            let divisor = poly(&[b.coefficients(), &[modulus - 1]].concat(), modulus);
            let rest = truncated(&c, divisor.degree().unwrap());
            assert_eq!(
                add(&mul(&a, &divisor), &rest).div_rem(&divisor),
                Ok((a, rest))
            );
        }
    });
}

#[test]
fn many_points_agree_with_horners_rule() {
    let cases = (any_modulus(), any::<u64>(), any_len(), any_len(), 1..4usize);
    for_all(150, cases, |(modulus, seed, terms, points, times)| {
        let (f, mut xs) = (
            series(seed, seed, terms, modulus),
            words(!seed, points * times),
        );
        if seed % 3 == 0 {
            xs.fill(modulus - 1);
        }
        let expected = xs.iter().map(|&x| value_at(f.coefficients(), x, modulus));
        let expected: Vec<u64> = expected.collect();
        assert_eq!(f.evaluate_many(&xs).unwrap(), expected);
        assert!(xs.iter().zip(expected).all(|(&x, y)| f.evaluate(x) == y));
    });
}

#[test]
fn interpolation_undoes_evaluation() {
    on_every_backend(|| {
        // The last is composite, with no factor as small as a difference of the points.
        for modulus in PRIMES.into_iter().chain([10_007 * 10_009]) {
            for (seed, len) in (0..).zip(LENGTHS) {
                let f = truncated(&series(seed, 7, len, modulus), len);
                let xs: Vec<u64> = (0..len as u64).map(|k| modulus - 3 * k).collect();
                let at = |&x: &u64| value_at(f.coefficients(), x, modulus);
                let ys: Vec<u64> = xs.iter().map(at).collect();
                assert_eq!(ModPoly::interpolate(&xs, &ys, modulus), Ok(f));
            }
        }
        let everywhere: Vec<u64> = (0..193).collect();
        let f = poly(&words(1, 193), 193);
        assert_eq!(f.at_points(&everywhere).unwrap().interpolate(), Ok(f));
        assert_eq!(ModPoly::interpolate(&[5], &[3], 1), Ok(poly(&[], 1)));
    });
}

/// Checks each series by the equation that defines it.
fn check_series(modulus: u64, seed: u64, len: usize, terms: usize, mul: fn(&Poly, &Poly) -> Poly) {
    let same = |a: &Poly, b: &Poly| truncated(a, terms) == truncated(b, terms);
    let label = format!("{len} to {terms} terms modulo {modulus}");
    let f = series(seed, modulus - 1, len, modulus);
    let inverse = f.inverse_series(terms).unwrap();
    assert!(same(&mul(&f, &inverse), &poly(&[1], modulus)), "{label}");
    assert!(inverse.coefficients().len() <= terms);
    if PRIMES.contains(&modulus) && terms as u64 <= modulus {
        let (f, h) = (series(seed, 1, len, modulus), series(seed, 0, len, modulus));
        let (log, exp) = (f.log_series(terms).unwrap(), h.exp_series(terms).unwrap());
        assert!(same(&mul(&slope(&log), &f), &slope(&f)), "{label}");
        assert!(same(&mul(&slope(&h), &exp), &slope(&exp)), "{label}");
        assert_eq!(
            (log.evaluate(0), exp.evaluate(0)),
            (0, u64::from(terms > 0))
        );
        assert!(log.coefficients().len().max(exp.coefficients().len()) <= terms);
    }
}

#[test]
fn series_satisfy_their_equations() {
    let cases = (any_modulus(), any::<u64>(), any_len(), any_len());
    for_all(200, cases, |(modulus, seed, len, terms)| {
        check_series(modulus, seed, len, terms, slow_mul);
    });
}

/// Past the longest transform of 7681 too, and with factors far shorter than the series.
#[test]
fn long_series_satisfy_their_equations() {
    on_every_backend(|| {
        let mul = |a: &Poly, b: &Poly| a.try_mul(b).unwrap();
        for modulus in [PRIME, 7681, 1_000_000_007, u64::MAX - 58, 1 << 63] {
            let sizes = [1024, 1041, 1057, 4097, 7681, 20_001].map(|len| (len, len));
            let lopsided = [(2, 5000), (65, 5000), (700, 7000), (9000, 3000)];
            for (seed, (len, terms)) in (0..).zip(sizes.into_iter().chain(lopsided)) {
                check_series(modulus, seed, len, terms, mul);
            }
        }
        check_series(PRIME, 0, 140_000, 140_000, mul);
    });
}

/// Long enough for threads, and for a root past the longest transform of 7681.
#[test]
fn long_trees_agree_with_horners_rule_in_either_word() {
    on_every_backend(|| {
        for (modulus, len) in [(PRIME, 33_000), (7681, 9000), ((1 << 32) - 5, 4097)] {
            let narrow = |words: Vec<u64>| words.iter().map(|&x| x as u32).collect::<Vec<_>>();
            let f = ModPoly::new(narrow(words(2, len)), modulus as u32).unwrap();
            let xs = narrow((0..len as u64).map(|k| k * 123_457 % modulus).collect());
            let ys = f.evaluate_many(&xs).unwrap();
            for k in (0..len).rev().step_by(211) {
                assert_eq!(
                    u64::from(ys[k]),
                    value_at(f.coefficients(), xs[k].into(), modulus)
                );
            }
            if len as u64 <= modulus {
                assert!(ModPoly::interpolate(&xs, &ys, modulus as u32).unwrap() == f);
            }
        }
    });
}

#[test]
fn powers_agree_with_repeated_squaring() {
    let exponents = prop_oneof![0..70u64, any::<u64>(), Just(u64::MAX), Just(PRIME)];
    let cases = (
        any_modulus(),
        any::<u64>(),
        0..90usize,
        0..130usize,
        0..3usize,
        exponents,
    );
    for_all(
        150,
        cases,
        |(modulus, seed, len, terms, zeros, exponent)| {
            let f = poly(&[vec![0; zeros / 2], words(seed, len)].concat(), modulus);
            let (mut expected, mut square) = (truncated(&poly(&[1], modulus), terms), f.clone());
            for bit in 0..u64::BITS - exponent.leading_zeros() {
                if exponent >> bit & 1 == 1 {
                    expected = truncated(&expected.try_mul(&square).unwrap(), terms);
                }
                square = truncated(&square.try_mul(&square).unwrap(), terms);
            }
            assert_eq!(f.pow_series(exponent, terms), Ok(expected));
        },
    );
}

#[test]
fn a_shift_is_a_composition() {
    for_all(
        100,
        (any_modulus(), any::<u64>(), any_len()),
        |(modulus, seed, len)| {
            let (f, line) = (series(seed, 1, len, modulus), poly(&[seed, 1], modulus));
            let step = |sum, &term| {
                slow_mul(&sum, &line)
                    .try_add(&poly(&[term], modulus))
                    .unwrap()
            };
            let expected = f.coefficients().iter().rfold(poly(&[], modulus), step);
            assert_eq!(f.taylor_shift(seed), Ok(expected));
        },
    );
}

#[test]
fn factors_of_any_degrees_multiply() {
    let lens = prop::collection::vec(prop_oneof![9 => 1..4usize, 1 => 1..60usize], 0..60);
    for_all(60, (any_modulus(), lens), |(modulus, lens)| {
        let factor = |(seed, &len)| series(seed, 1, len, modulus);
        let factors: Vec<Poly> = (0..).zip(&lens).map(factor).collect();
        let expected = factors
            .iter()
            .fold(poly(&[1], modulus), |a, b| slow_mul(&a, b));
        assert_eq!(ModPoly::product(&factors, modulus), Ok(expected));
    });
}

#[test]
fn huge_requests_are_refused_unless_the_result_is_small() {
    let (all, huge) = (usize::MAX, u64::MAX);
    let [zero, one, x, line] = [&[][..], &[1], &[0, 1], &[1, 1]].map(|terms| poly(terms, PRIME));
    let refused = [
        line.inverse_series(all),
        line.log_series(all),
        x.exp_series(all),
        line.pow_series(huge, all),
        line.pow_series(1 << 40, all),
    ];
    for outcome in refused {
        assert!(
            matches!(outcome, Err(Error::TooLarge { .. })),
            "{outcome:?}"
        );
    }
    assert_eq!(one.inverse_series(all).as_ref(), Ok(&one));
    assert_eq!(one.log_series(all).as_ref(), Ok(&zero));
    assert_eq!(zero.exp_series(all).as_ref(), Ok(&one));
    assert_eq!(zero.pow_series(0, all).as_ref(), Ok(&one));
    assert_eq!(x.pow_series(huge, all).as_ref(), Ok(&zero));
    assert_eq!(line.pow_series(2, all), line.try_mul(&line));
    let minus_one = poly(&[PRIME - 1], PRIME);
    assert_eq!(minus_one.pow_series(huge, all).as_ref(), Ok(&minus_one));
    // Modulo 4, the square of 1 + 2x is 1, and that of 2 + 2x is 0.
    assert_eq!(poly(&[1, 2], 4).pow_series(huge, all), Ok(poly(&[1, 2], 4)));
    assert_eq!(poly(&[2, 2], 4).pow_series(huge, all), Ok(poly(&[], 4)));
    // All of the power, or all but its constant term, lies past the terms asked for.
    let many = all >> 8;
    assert_eq!(poly(&[2, 1], 4).pow_series(huge, many), Ok(poly(&[], 4)));
    assert_eq!(poly(&[3, 2], 6).pow_series(huge, many), Ok(poly(&[3], 6)));
    let sparse = poly(&[&[1], &vec![0; 9_999_999][..], &[2]].concat(), 4);
    assert!(sparse.pow_series(huge, all) == Ok(sparse));
}

#[test]
fn powers_of_zero_divisors_agree_with_repeated_products() {
    let moduli = prop::sample::select(&[4, 6, 8, 12, 27, 36, 64, 360, 1 << 63][..]);
    let terms = prop::collection::vec(prop_oneof![Just(0), 0..13u64], 0..6);
    let cases = (
        moduli,
        terms,
        1..12u64,
        prop_oneof![0..30usize, Just(usize::MAX)],
    );
    for_all(3000, cases, |(modulus, f, exponent, terms)| {
        let f = poly(&f, modulus);
        let power = (1..exponent).fold(f.clone(), |power, _| slow_mul(&power, &f));
        assert_eq!(f.pow_series(exponent, terms), Ok(truncated(&power, terms)));
    });
}

#[test]
fn a_degree_with_no_inverse_is_named_at_any_length() {
    let longest = 1 << if usize::BITS < 64 { 26 } else { 34 };
    for (modulus, least) in [
        (7, 7),
        (101 * 103, 101),
        (1 << 63, 2),
        (16_381 * PRIME, 16_381),
    ] {
        for terms in [1 << 14, (1 << 14) + 1, 1 << 20, (1 << 20) + 1, longest] {
            let log = poly(&[1, 1], modulus).log_series(terms);
            for outcome in [log, poly(&[0, 1], modulus).exp_series(terms)] {
                assert!(
                    matches!(outcome, Err(Error::NotInvertible { value, .. }) if value == least)
                );
            }
        }
    }
    let (prime, line) = (65_537, poly(&[1, 1], 65_537));
    assert_eq!(line.log_series(prime).unwrap().degree(), Some(prime - 1));
    assert!(line.log_series(prime + 1).is_err());
}

#[test]
fn each_refusal_names_its_cause() {
    let (f, other, zero) = (poly(&[2, 4], 10), poly(&[1], 11), poly(&[], 10));
    let through = |xs: &[u64], modulus| ModPoly::interpolate(xs, &vec![1; xs.len()], modulus);
    let at = |xs: &[u64]| other.at_points(xs).unwrap();
    let pairs = |ys: &[u64], degree| PointValues::new(vec![0, 1, 2], ys.to_vec(), degree, 7);
    let long: Vec<u64> = (0..500).chain([77]).collect();
    let cases = [
        (message(ModPoly::new(vec![1u32], 0)), "modulus is 0"),
        (message(f.try_add(&other)), "moduli 10 and 11"),
        (message(f.try_sub(&other)), "moduli 10 and 11"),
        (message(f.try_mul(&other)), "moduli 10 and 11"),
        (message(f.div_rem(&other)), "moduli 10 and 11"),
        (
            message(ModPoly::product(&[zero.clone(), other.clone()], 10)),
            "moduli 10 and 11",
        ),
        (message(f.div_rem(&zero)), "divisor is zero"),
        (message(zero.div_rem(&f)), "divide by 4,"),
        (message(f.inverse_series(3)), "divide by 2,"),
        (message(zero.inverse_series(3)), "divide by 0,"),
        (
            message(f.log_series(3)),
            "constant term 2, and this operation needs 1",
        ),
        (
            message(f.exp_series(3)),
            "constant term 2, and this operation needs 0",
        ),
        (message(poly(&[1, 1], 7).log_series(8)), "divide by 7,"),
        (
            message(poly(&[0, 1], 101 * 103).exp_series(900)),
            "divide by 101,",
        ),
        (
            message(through(&[1, 2, 8], 7)),
            "index 2 repeats the one at index 0",
        ),
        (
            message(through(&[0, 1], 1)),
            "index 1 repeats the one at index 0",
        ),
        (
            message(through(&long, PRIME)),
            "index 500 repeats the one at index 77",
        ),
        (message(through(&[1, 2, 8], 15)), "divide by 6,"),
        (
            message(ModPoly::interpolate(&[1, 2], &[1], 7u32)),
            "1 terms where 2",
        ),
        (message(f.at_points(&[1, 11])), "index 1 repeats"),
        (message(f.at_points(&[1])), "degree 1; it takes 2"),
        (
            message(at(&[1, 2]).try_add(&at(&[1, 3]))),
            "differ at index 1",
        ),
        (
            message(at(&[1, 2]).try_mul(&at(&[1, 2, 3]))),
            "differ at index 2",
        ),
        (
            message(at(&[1, 2]).try_add(&f.at_points(&[1, 2]).unwrap())),
            "moduli 11 and 10",
        ),
        (message(pairs(&[1, 2], 1)), "2 terms where 3"),
        (message(pairs(&[1, 2, 3], usize::MAX)), "3 points cannot"),
        (message(pairs(&[1, 2, 4], 1)), "up to index 2"),
    ];
    for (message, part) in cases {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

#[test]
fn one_value_of_the_largest_terms_agrees_with_horners_rule() {
    for modulus in [
        1 << 32,
        (1 << 32) + 1,
        (1 << 62) - 1,
        1 << 62,
        (1 << 62) + 1,
    ] {
        for len in (0..40).chain([300, 301, 1000]) {
            let terms = vec![modulus - 1; len];
            for x in [modulus - 1, modulus - 2, modulus / 3] {
                assert_eq!(
                    poly(&terms, modulus).evaluate(x),
                    value_at(&terms, x, modulus)
                );
            }
        }
    }
}

#[test]
fn a_series_is_the_same_whatever_came_before_it() {
    let exp = |modulus, terms| poly(&[0, 1, 5], modulus).exp_series(terms);
    let long = [131, 1009].map(|modulus| exp(modulus, 131).unwrap());
    for terms in [5, 128, 20, 129] {
        for (modulus, long) in [131, 1009].into_iter().zip(&long) {
            assert_eq!(exp(modulus, terms).unwrap(), truncated(long, terms));
            assert!(exp(3, terms).is_err());
            assert_eq!(exp(modulus, 4).unwrap(), truncated(long, 4));
            assert_eq!(exp(modulus, terms).unwrap(), truncated(long, terms));
        }
    }
}

/// Each kind of modulus has its own costs, and so its own length from which a tree pays.
#[test]
fn trees_of_every_kind_of_modulus_agree_with_horners_rule() {
    on_every_backend(|| {
        for modulus in PRIMES.into_iter().chain(OTHERS) {
            let (f, xs) = (series(1, 5, 2100, modulus), words(2, 2500));
            let ys = f.evaluate_many(&xs).unwrap();
            let is_right = |k: usize| ys[k] == value_at(f.coefficients(), xs[k], modulus);
            assert!(
                (0..xs.len()).rev().step_by(37).all(is_right),
                "modulo {modulus}"
            );
        }
    });
}
