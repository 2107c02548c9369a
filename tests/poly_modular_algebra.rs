//! `ModPoly`'s roots, composition, gcds and recurrences, against term-by-term arithmetic.

mod common;

use std::collections::HashSet;

use common::{for_all, on_every_backend, schoolbook_mod, words};
use exact_ntt::poly::{ModPoly, find_recurrence, recurrence_terms};
use exact_ntt::{Error, Result};
use proptest::prelude::*;
use proptest::sample::select;

const PRIME: u64 = 998_244_353;
/// Small primes give quotients of every degree. The others are on both sides of each width of lane.
const PRIMES: [u64; 9] = [
    2,
    3,
    7,
    7681,
    PRIME,
    (1 << 30) - 35,
    (1 << 32) - 5,
    (1 << 61) - 1,
    u64::MAX - 58,
];
const COMPOSITES: [u64; 6] = [1, 4, 1000, (1 << 30) - 1, 1 << 32, u64::MAX];

type Poly = ModPoly<u64>;

fn poly(coefficients: &[u64], modulus: u64) -> Poly {
    ModPoly::new(coefficients.to_vec(), modulus).unwrap()
}

/// `first`, then random terms, or for one seed in four the largest residues.
fn series(seed: u64, first: &[u64], len: usize, modulus: u64) -> Poly {
    let mut terms = words(seed, len);
    if seed % 4 == 3 {
        terms.fill(modulus - 1);
    }
    poly(&[first, &terms].concat(), modulus)
}

fn cut(f: &Poly, terms: usize) -> Poly {
    poly(&f.to_terms(terms).unwrap(), f.modulus())
}

fn slow_mul(a: &Poly, b: &Poly) -> Poly {
    let product = schoolbook_mod(a.coefficients(), b.coefficients(), a.modulus().into());
    poly(&product, a.modulus())
}

fn any_modulus() -> impl Strategy<Value = u64> {
    select([&PRIMES[..], &COMPOSITES].concat())
}

fn any_len(most: usize) -> impl Strategy<Value = usize> {
    prop_oneof![0..5usize, 0..70usize, 0..most]
}

/// `a + b·c`.
fn mul_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) + u128::from(b) * u128::from(c)) % u128::from(modulus)) as u64
}

fn inverse(x: u64, prime: u64) -> u64 {
    (0..64).rfold(1, |power, bit| {
        let factor = if (prime - 2) >> bit & 1 == 1 { x } else { 1 };
        mul_add(0, mul_add(0, power, power, prime), factor, prime)
    })
}

/// `a −= factor·x^shift·b`.
fn subtract_multiple(a: &mut Vec<u64>, b: &[u64], factor: u64, shift: usize, prime: u64) {
    a.resize(a.len().max(b.len() + shift), 0);
    for (x, &y) in a[shift..].iter_mut().zip(b) {
        *x = mul_add(*x, prime - factor, y, prime);
    }
}

fn slow_gcd(a: &Poly, b: &Poly) -> Poly {
    let prime = a.modulus();
    let [mut a, mut b] = [a, b].map(|f| f.coefficients().to_vec());
    while let Some(&leading) = b.last() {
        let unit = inverse(leading, prime);
        while a.len() >= b.len() {
            let (factor, shift) = (mul_add(0, a[a.len() - 1], unit, prime), a.len() - b.len());
            subtract_multiple(&mut a, &b, factor, shift, prime);
            a = poly(&a, prime).coefficients().to_vec();
        }
        (a, b) = (b, a);
    }
    let unit = a.last().map_or(0, |&leading| inverse(leading, prime));
    slow_mul(&poly(&a, prime), &poly(&[unit], prime))
}

/// The length of the shortest recurrence, by Berlekamp and Massey's algorithm.
fn linear_complexity(terms: &[u64], prime: u64) -> usize {
    let (mut current, mut earlier) = (vec![1], vec![1]);
    let (mut len, mut shift, mut unit) = (0, 0, 1);
    for i in 0..terms.len() {
        shift += 1;
        let pairs = current.iter().zip(terms[..=i].iter().rev());
        let miss = pairs.fold(0, |sum, (&c, &term)| mul_add(sum, c, term, prime));
        let before = current.clone();
        subtract_multiple(
            &mut current,
            &earlier,
            mul_add(0, miss, unit, prime),
            shift,
            prime,
        );
        if miss != 0 && 2 * len <= i {
            (earlier, len, shift, unit) = (before, i + 1 - len, 0, inverse(miss, prime));
        }
    }
    len
}

/// The first `len` terms of a recurrence.
fn unrolled(initial: &[u64], c: &[u64], len: usize, modulus: u64) -> Vec<u64> {
    let mut terms = Vec::from_iter(initial.iter().map(|term| term % modulus));
    while terms.len() < len {
        let pairs = c.iter().zip(terms.iter().rev());
        terms.push(pairs.fold(0, |sum, (&c, &term)| mul_add(sum, c, term, modulus)));
    }
    terms[..len].to_vec()
}

#[test]
fn polynomials_feel_like_numbers() -> Result<()> {
    let (a, b) = (
        ModPoly::new(vec![1, 2], 7u32)?,
        ModPoly::new(vec![3, 5], 7)?,
    );
    assert_eq!(
        [&a + &b, &a - b.clone(), a.clone() * &b],
        [a.try_add(&b)?, a.try_sub(&b)?, a.try_mul(&b)?]
    );
    let mut c = -&a;
    assert_eq!(c.to_terms(3)?, [6, 5, 0]);
    c *= &b;
    c += &a * &b;
    c -= b.clone();
    assert_eq!(c, -b);
    assert_eq!(
        [0, 1, 2, usize::MAX].map(|k| a.coefficient(k)),
        [1, 2, 0, 0]
    );
    assert_eq!(a.pow(3)?.derivative().coefficients(), [6, 3, 3]);
    assert_eq!(a.pow(7)?.derivative().degree(), None);
    let other_modulus = ModPoly::new(vec![1, 2], 11)?;
    assert_eq!(
        HashSet::from([a.clone(), a.pow(1)?, other_modulus]).len(),
        2
    );
    Ok(())
}

#[test]
#[should_panic = "moduli 7 and 11 differ"]
fn an_operator_names_unequal_moduli() {
    let _ = poly(&[1], 7) + poly(&[1], 11);
}

#[test]
fn whole_powers_agree_with_repeated_products() {
    let cases = (any_modulus(), any::<u64>(), 0..7usize, 0..90u64);
    for_all(100, cases, |(modulus, seed, len, exponent)| {
        let f = series(seed, &[seed % 3], len, modulus);
        let expected = (0..exponent).fold(poly(&[1], modulus), |power, _| slow_mul(&power, &f));
        assert_eq!(f.pow(exponent), Ok(expected));
    });
}

#[test]
fn the_root_of_a_square_is_the_lesser_one() {
    let cases = (
        select(&PRIMES[..]),
        any::<u64>(),
        0..3usize,
        any_len(600),
        any_len(600),
    );
    for_all(120, cases, |(prime, seed, zeros, len, terms)| {
        let g = series(seed, &vec![0; zeros], len, prime);
        let first = g.coefficients().iter().find(|&&term| term != 0);
        let is_greater = first.is_some_and(|&first| first > prime / 2);
        let expected = cut(&if is_greater { -&g } else { g.clone() }, terms);
        assert_eq!(slow_mul(&g, &g).sqrt_series(terms), Ok(Some(expected)));
        if prime > 2 {
            let f = series(seed, &[1], len, prime);
            let root = f.sqrt_series(terms).unwrap().unwrap();
            assert_eq!(cut(&slow_mul(&root, &root), terms), cut(&f, terms));
        }
    });
}

#[test]
fn a_root_is_missing_only_where_no_series_has_that_square() {
    for (prime, terms) in [(2u64, 5), (3, 4), (17, 2), (257, 1)] {
        let digits = |n: u64| Vec::from_iter((0..terms).map(|k| n / prime.pow(k) % prime));
        let all = (0..prime.pow(terms)).map(|n| poly(&digits(n), prime));
        let square = |g: Poly| cut(&slow_mul(&g, &g), terms as usize);
        let squares = HashSet::<_>::from_iter(all.clone().map(square));
        for f in all {
            let root = f.sqrt_series(terms as usize).unwrap();
            assert_eq!(root.map(square).as_ref(), squares.get(&f));
        }
    }
}

#[test]
fn composition_agrees_with_horners_rule() {
    let cases = (
        any_modulus(),
        any::<u64>(),
        [any_len(700), any_len(400), any_len(400)],
    );
    let check = |(modulus, seed, [outer, inner, terms]): (u64, u64, [usize; 3])| {
        let f = series(seed, &[], outer, modulus);
        let g = series(!seed, &[seed % 3 / 2 * seed], inner, modulus);
        let step = |sum: Poly, &term| cut(&(sum * &g + poly(&[term], modulus)), terms);
        let expected = f.coefficients().iter().rfold(poly(&[], modulus), step);
        assert_eq!(f.compose_series(&g, terms), Ok(expected));
    };
    for_all(60, cases, check);
    // Past the baby steps, with fewer rows than the width and with as many.
    for (seed, modulus) in (0..).zip([PRIME, 2, 1 << 32, u64::MAX - 58]) {
        for lens in [
            [512, 512, 512],
            [513, 3, 513],
            [300, 1100, 1100],
            [700, 600, 600],
        ] {
            check((modulus, seed, lens));
        }
    }
}

#[test]
fn reversion_undoes_composition() {
    let cases = (any_modulus(), any::<u64>(), any_len(900), any_len(900));
    for_all(60, cases, |(modulus, seed, len, terms)| {
        let f = series(seed, &[0, modulus - 1], len, modulus);
        let (g, x) = (
            f.revert_series(terms).unwrap(),
            cut(&poly(&[0, 1], modulus), terms),
        );
        assert_eq!(g, cut(&g, terms));
        assert_eq!(f.compose_series(&g, terms).as_ref(), Ok(&x));
        assert_eq!(g.compose_series(&f, terms), Ok(x));
    });
}

fn check_gcd(a: &Poly, b: &Poly, expected: &Poly) {
    assert_eq!(a.gcd(b).as_ref(), Ok(expected));
    let Some(degree) = b.degree() else {
        return assert!(matches!(
            a.inverse_mod(b),
            Err(Error::DivisionByZero { .. })
        ));
    };
    let inverse = a.inverse_mod(b).unwrap();
    assert_eq!(inverse.is_some(), expected.degree() == Some(0));
    if let Some(inverse) = inverse {
        assert!(inverse.coefficients().len() <= degree);
        let (_, rest) = (a * inverse - expected).div_rem(b).unwrap();
        assert_eq!(rest.degree(), None);
    }
}

#[test]
fn gcds_and_inverses_agree_with_euclid() {
    let cases = (
        select(&PRIMES[..]),
        any::<u64>(),
        [any_len(400), any_len(400)],
        0..3usize,
    );
    for_all(100, cases, |(prime, seed, lens, common)| {
        let common = series(seed, &[1], common / 2 * lens[1] / 2, prime);
        let [a, b] = [0, 1].map(|k| series(seed / 2 + k as u64, &[], lens[k], prime) * &common);
        check_gcd(&a, &b, &slow_gcd(&a, &b));
    });
}

/// Monic quotients make every remainder monic, so composite moduli work too.
#[test]
fn long_remainder_sequences_end_in_their_gcd() {
    type DegreeAtStep = fn(usize) -> usize;
    on_every_backend(|| {
        let quotients: [(usize, DegreeAtStep); 3] = [
            (1100, |_| 1),
            (200, |k| 1 + k * k % 13),
            (400, |k| if k % 150 == 99 { 700 } else { 1 }),
        ];
        for modulus in [2, PRIME, 1_000_000_007, 1 << 32, u64::MAX] {
            let monic = |seed, degree| poly(&[words(seed, degree), vec![1]].concat(), modulus);
            for (index, (count, degree)) in quotients.into_iter().enumerate() {
                let common = monic(0, [0, 1200][index % 2]);
                let step = |(a, b), k| (monic(k as u64, degree(k)) * &a + b, a);
                let (a, b) = (0..count).fold((common.clone(), poly(&[], modulus)), step);
                check_gcd(&b, &a, &common);
            }
        }
    });
}

#[test]
fn the_recurrence_found_is_the_shortest() {
    let cases = (
        select(&PRIMES[..]),
        any::<u64>(),
        any_len(200),
        any_len(600),
        0..4usize,
    );
    for_all(120, cases, |(prime, seed, order, len, kind)| {
        let mut terms = unrolled(&words(seed, order), &words(!seed, order), len, prime);
        match kind {
            0 => terms[..len / 2].fill(0),
            1 => terms[len / 3..].fill(0),
            _ => {}
        }
        let c = find_recurrence(&terms, prime).unwrap();
        assert_eq!(c.len(), linear_complexity(&terms, prime));
        assert_eq!(unrolled(&terms[..c.len()], &c, len, prime), terms);
    });
}

#[test]
fn far_terms_agree_with_the_recurrence() {
    let cases = (
        any_modulus(),
        any::<u64>(),
        any_len(150),
        any_len(3000),
        any_len(300),
    );
    for_all(100, cases, |(modulus, seed, order, start, count)| {
        let (initial, mut c) = (words(seed, order), words(!seed, order));
        c[order - order * (seed % 3) as usize / 4..].fill(0);
        let terms = recurrence_terms(&initial, &c, start as u64, count, modulus);
        assert_eq!(
            terms.unwrap(),
            unrolled(&initial, &c, start + count, modulus)[start..]
        );
    });
}

#[test]
fn recurrences_reach_past_the_last_index_on_any_modulus() -> Result<()> {
    // Modulo 10, the Fibonacci numbers repeat after 60.
    let expected = unrolled(&[0, 1], &[1, 1], 70, 10);
    let first = (u64::MAX % 60) as usize;
    assert_eq!(
        recurrence_terms(&[0, 1], &[1, 1], u64::MAX, 9, 10u64)?,
        expected[first..][..9]
    );
    assert_eq!(find_recurrence(&expected, 10)?, [1, 1]);
    assert_eq!(find_recurrence(&[5, 6, 7], 1u32)?, []);
    Ok(())
}

#[test]
fn huge_requests_are_refused_unless_the_result_is_small() {
    let all = usize::MAX;
    let [zero, four, x, curve] = [&[][..], &[4], &[0, 1], &[0, 1, 1]].map(|f| poly(f, PRIME));
    let refused = [
        x.pow(u64::MAX).map(drop),
        (&x * &x).pow(1 << 63).map(drop),
        x.to_terms(all).map(drop),
        (&x + &four).sqrt_series(all).map(drop),
        curve.revert_series(all).map(drop),
        recurrence_terms(&[1], &[1], 0, all, PRIME).map(drop),
    ];
    for outcome in refused {
        assert!(
            matches!(outcome, Err(Error::TooLarge { .. })),
            "{outcome:?}"
        );
    }
    assert_eq!(zero.pow(u64::MAX).as_ref(), Ok(&zero));
    assert_eq!(poly(&[1, 2], 4).pow(u64::MAX), Ok(poly(&[1, 2], 4)));
    assert_eq!(four.sqrt_series(all), Ok(Some(poly(&[2], PRIME))));
    assert_eq!(zero.sqrt_series(all), Ok(Some(zero)));
    assert_eq!(x.revert_series(all).as_ref(), Ok(&x));
    assert_eq!(
        curve.compose_series(&curve, all),
        Ok(poly(&[0, 1, 2, 2, 1], PRIME))
    );
}

#[test]
fn each_refusal_names_its_cause() {
    let (f, cubic, other) = (poly(&[0, 4], 10), poly(&[1, 0, 0, 1], 10), poly(&[1], 11));
    let cases = [
        (
            f.sqrt_series(3).err(),
            "needs a prime modulus, and 10 is not",
        ),
        (poly(&[], 1).sqrt_series(3).err(), "and 1 is not"),
        (f.compose_series(&other, 3).err(), "moduli 10 and 11"),
        (f.gcd(&other).err(), "moduli 10 and 11"),
        (f.inverse_mod(&other).err(), "moduli 10 and 11"),
        (f.revert_series(3).err(), "divide by 4,"),
        (poly(&[0, 0, 1], 7).revert_series(3).err(), "divide by 0,"),
        (
            cubic.revert_series(3).err(),
            "constant term 1, and this operation needs 0",
        ),
        (cubic.gcd(&f).err(), "divide by 4,"),
        (cubic.gcd(&poly(&[1, 1, 5], 10)).err(), "divide by 5,"),
        (cubic.inverse_mod(&f).err(), "divide by 4,"),
        (find_recurrence(&[2, 1, 1, 1], 10u32).err(), "divide by 2,"),
        (find_recurrence(&[1], 0u32).err(), "modulus is 0"),
        (
            recurrence_terms(&[1], &[1], 0, 1, 0u32).err(),
            "modulus is 0",
        ),
        (
            recurrence_terms(&[1], &[1, 1], 0, 1, 7u32).err(),
            "1 terms where 2",
        ),
    ];
    for (error, part) in cases {
        let message = error.expect(part).to_string();
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

/// Past Lagrange's baby steps, the last degree is odd and even at each halving.
#[test]
fn long_reversions_undo_composition() {
    for (seed, modulus) in (0..).zip([PRIME, 1_000_000_007, 521, u64::MAX - 58]) {
        for terms in [200, 201, 351, 512, 513, 521, 522, 683] {
            let f = series(seed, &[0, 3], [terms, 2][terms % 2], modulus);
            let g = f.revert_series(terms).unwrap();
            assert_eq!(
                f.compose_series(&g, terms),
                Ok(poly(&[0, 1], modulus)),
                "{terms}"
            );
        }
    }
}

/// Short factors are multiplied by sums of products, in runs of four from 16 terms up.
#[test]
fn sums_of_products_hold_the_largest_residues() {
    for modulus in [
        (1 << 31) - 1,
        1 << 31,
        (1 << 31) + 1,
        (1 << 32) - 1,
        u64::MAX,
    ] {
        for len in [15, 16, 19] {
            let f = poly(&vec![modulus - 1; len], modulus);
            assert_eq!(
                ModPoly::product(&[f.clone(), f.clone()], modulus),
                Ok(slow_mul(&f, &f))
            );
        }
    }
}

#[test]
fn inner_series_with_few_terms_agree_with_horners_rule() {
    let gaps = (0..3u64, 1..4usize, 1..4usize, 0..4usize);
    let cases = (
        any_modulus(),
        any::<u64>(),
        any_len(150),
        any_len(150),
        gaps,
    );
    for_all(
        150,
        cases,
        |(modulus, seed, len, terms, (constant, lowest, step, count))| {
            let mut inner = vec![0; lowest * step + count * step + 1];
            let values = words(seed, count)
                .into_iter()
                .map(|word| [word, 1, modulus - 1][word as usize % 3]);
            (inner[lowest * step..].iter_mut().step_by(step).zip(values))
                .for_each(|(term, value)| *term = value);
            inner[0] = constant;
            let (f, g) = (series(seed, &[], len, modulus), poly(&inner, modulus));
            let step =
                |sum: Poly, &term: &u64| cut(&(slow_mul(&sum, &g) + poly(&[term], modulus)), terms);
            let expected = f.coefficients().iter().rfold(poly(&[], modulus), step);
            assert_eq!(f.compose_series(&g, terms), Ok(expected));
        },
    );
}

#[test]
fn short_divisions_hold_the_largest_rows() {
    for modulus in [
        7,
        PRIME,
        (1 << 32) - 5,
        (1 << 61) - 1,
        1 << 61,
        (1 << 63) - 25,
        u64::MAX - 58,
    ] {
        for (quotient_len, divisor_len) in (1..20).flat_map(|n| [2, 3, 16, 17, 32].map(|m| (n, m)))
        {
            // The rows are of negated terms, so ones make them largest.
            let quotient = poly(&vec![1; quotient_len], modulus);
            let [divisor, rest] = [0, 1].map(|less| series(3, &[], divisor_len - less, modulus));
            let dividend = slow_mul(&quotient, &divisor) + &rest;
            assert_eq!(dividend.div_rem(&divisor), Ok((quotient, rest)));
        }
    }
}

/// Past the order up to which Euclid's steps are taken one by one.
#[test]
fn long_recurrences_are_found_by_halves() {
    for prime in [PRIME, (1 << 30) - 35, (1 << 61) - 1, u64::MAX - 58] {
        let c = Vec::from_iter(words(1, 620).iter().map(|word| word % prime));
        for len in [1240, 1241, 1500] {
            let terms = unrolled(&words(2, 620), &c, len, prime);
            assert!(find_recurrence(&terms, prime).unwrap() == c);
        }
    }
}
