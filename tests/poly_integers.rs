//! `Poly` and `horner`, against term-by-term arithmetic in `num-bigint`.

mod common;

use common::{for_all, words};
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{Poly, horner};
use exact_ntt::{Error, bigint};
use num_integer::Integer;
use num_traits::{One, Zero};
use proptest::prelude::*;

/// Of either sign and up to `limbs` limbs, and often tiny.
fn integer(limbs: usize) -> impl Strategy<Value = BigInt> {
    let wide = (any::<u64>(), 1..=limbs).prop_map(|(seed, len)| {
        let bytes = words(seed, len).into_iter().flat_map(u64::to_le_bytes);
        BigInt::from_signed_bytes_le(&bytes.collect::<Vec<_>>())
    });
    prop_oneof![(-2..3).prop_map(BigInt::from), wide]
}

fn polynomial(terms: usize, limbs: usize) -> impl Strategy<Value = Poly> {
    prop::collection::vec(integer(limbs), 0..terms).prop_map(Poly::new)
}

fn integers(values: impl IntoIterator<Item = i64>) -> Vec<BigInt> {
    values.into_iter().map(BigInt::from).collect()
}

#[test]
fn the_worked_examples() {
    let (a, b) = (Poly::new([1, 2, 3, 4]), Poly::new([5, 6, 7, 8]));
    assert_eq!((horner(&[1, 2, 3, 4], &5), horner(&[], &0.5)), (586, 0.0));
    assert_eq!(a.evaluate(&5.into()), 586.into());
    assert_eq!(a * b, Poly::new([5, 16, 34, 60, 61, 52, 32]));
    let (f, xs) = (Poly::new(0..4), integers(5..9));
    let ys = integers([430, 726, 1134, 1672]);
    assert_eq!(f.evaluate_many(&xs), ys);
    assert_eq!(Poly::interpolate(&xs, &ys), Ok((f, 1.into())));
    let triangular = Poly::interpolate(&integers(0..3), &integers([0, 1, 3]));
    assert_eq!(triangular, Ok((Poly::new([0, 1, 1]), 2.into())));
}

#[test]
fn ring_laws_hold_and_evaluation_respects_them() {
    let three = [(); 3].map(|()| polynomial(40, 4));
    for_all(60, (three, integer(2)), |([a, b, c], x)| {
        let at = |f: &Poly| horner(f.coefficients(), &x);
        assert_eq!(at(&(&a * &b - &c)), at(&a) * at(&b) - at(&c));
        assert_eq!(&a * (&b + &c), &b * &a + &c * &a);
        assert_eq!((&a * &b) * &c, &a * (&b * &c));
        assert_eq!(&a + -&a, Poly::zero());
        assert_eq!(a.clone() - b.clone(), -(b - &a));
    });
}

#[test]
fn evaluation_by_halves_agrees_with_horners_rule() {
    let long = (polynomial(2500, 2), integer(1));
    let wide = (polynomial(40, 50), integer(70));
    for_all(30, prop_oneof![long, wide], |(f, x)| {
        let xs = [-&x, x, 1.into(), 0.into()];
        let expected = xs.each_ref().map(|x| horner(f.coefficients(), x));
        assert_eq!(f.evaluate_many(&xs), expected);
    });
}

#[test]
fn interpolation_meets_each_point_in_lowest_terms() {
    let point = prop_oneof![(-30..30).prop_map(BigInt::from), integer(2)];
    let pairs = prop::collection::btree_map(point, integer(2), 0..26);
    for_all(60, pairs, |pairs| {
        let (xs, ys): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        let (f, denominator) = Poly::interpolate(&xs, &ys).unwrap();
        assert!(f.coefficients().len() <= xs.len() && denominator > BigInt::ZERO);
        for (x, y) in xs.iter().zip(ys) {
            assert_eq!(horner(f.coefficients(), x), y * &denominator);
        }
        let common = f.coefficients().iter().fold(denominator, |a, b| a.gcd(b));
        assert_eq!(common, 1.into());
    });
}

#[test]
fn interpolation_recovers_a_long_polynomial() {
    let f = Poly::new(words(1, 200));
    let extremes = integers([i64::MIN, i64::MAX]);
    for xs in [integers(-100..100), [integers(0..200), extremes].concat()] {
        let found = Poly::interpolate(&xs, &f.evaluate_many(&xs));
        assert!(found == Ok((f.clone(), 1.into())));
    }
}

#[test]
fn interpolation_names_what_it_refuses() {
    let repeated = Poly::interpolate(&integers([4, 5, 5, 4]), &integers(0..4));
    assert!(matches!(
        repeated,
        Err(Error::RepeatedPoint {
            first: 1,
            second: 2,
            ..
        })
    ));
    let unequal = Poly::interpolate(&integers(0..3), &integers(0..2));
    assert!(matches!(
        unequal,
        Err(Error::WrongLength {
            expected: 3,
            found: 2,
            ..
        })
    ));
}

#[test]
fn powers_agree_with_repeated_products() {
    for_all(
        80,
        (polynomial(6, 2), 0..3usize, 1..4usize, 0..12u64),
        |(f, lowest, step, exponent)| {
            let mut terms = vec![BigInt::ZERO; 20];
            for (k, term) in f.coefficients().iter().enumerate() {
                terms[lowest + k * step] = term.clone();
            }
            let f = Poly::new(terms);
            let expected = (0..exponent).fold(Poly::new([1]), |power, _| power * &f);
            assert_eq!(f.pow(exponent), Ok(expected));
        },
    );
}

#[test]
fn huge_powers_are_refused_unless_they_are_small() {
    for constant in [-1, 0, 1] {
        assert_eq!(
            Poly::new([constant]).pow(u64::MAX),
            Ok(Poly::new([constant]))
        );
    }
    for (terms, exponent) in [
        (&[2][..], u64::MAX),
        (&[0, 1], u64::MAX),
        (&[1, 1], 1 << 25),
    ] {
        let outcome = Poly::new(terms.iter().copied()).pow(exponent);
        assert!(matches!(
            outcome,
            Err(Error::TooLarge { .. } | Error::OutOfMemory { .. })
        ));
    }
}

#[test]
fn text_is_read_in_every_form_and_printed_in_one() {
    let cases = [
        ("3000x^2 - 2x + 1", "3000x^2 - 2x + 1"),
        ("1 - 2*t + 3000*t**2", "3000x^2 - 2x + 1"),
        ("1 − 2X + 3000X²", "3000x^2 - 2x + 1"),
        (" -x ^ 3+x¹⁰ + -1\n", "x^10 - x^3 - 1"),
        ("x + x - 3x + 007x^0", "-x + 7"),
        ("x - x", "0"),
        ("2e - 3 + e+1 + 2*e-1", "5x - 3"),
        ("λ² + 2λ", "x^2 + 2x"),
        ("0x^100000000 + 1", "1"),
    ];
    for (text, printed) in cases {
        assert_eq!(text.parse::<Poly>().unwrap().to_string(), printed);
    }
    for_all(100, polynomial(12, 3), |f| {
        assert_eq!(f.to_string().parse(), Ok(f))
    });
}

#[test]
fn bad_text_is_refused_where_it_goes_wrong() {
    let cases = [
        ("", 0),
        ("x + y", 4),
        ("x^-1", 2),
        ("1 2", 2),
        ("x +", 3),
        ("2*", 2),
        ("1.5x", 1),
        ("x^1 0", 4),
        ("2e-3", 1),
        ("e + 12E−3", 6),
        ("2ⁿ", 1),
        ("3ˣ + 1", 1),
        ("ᵏ", 0),
        ("2ₙ", 1),
        ("2Ⅳ", 1),
        ("x^99999999 + ?", 13),
    ];
    for (text, at) in cases {
        let error = text.parse::<Poly>().unwrap_err();
        let is_there = matches!(error, Error::InvalidPolynomial { position, .. } if position == at);
        assert!(is_there, "{text:?}: {error}");
    }
    for text in ["x^100000001".to_owned(), format!("x^{}", "9".repeat(60))] {
        let error = text.parse::<Poly>().unwrap_err();
        assert!(matches!(
            error,
            Error::TooLarge {
                limit: 100_000_000,
                ..
            }
        ));
    }
}

#[test]
fn any_text_is_refused_or_survives_printing() {
    let characters = prop::sample::select("012xy+-−*^² é".chars().collect::<Vec<_>>());
    for_all(3000, prop::collection::vec(characters, 0..7), |text| {
        if let Ok(f) = text.iter().collect::<String>().parse::<Poly>() {
            assert_eq!(f.to_string().parse(), Ok(f));
        }
    });
}

#[test]
fn a_long_sum_may_swing_about_a_power_of_two() {
    let power = BigInt::from(1) << 3_200_000;
    let text = exact_ntt::bigint::to_decimal(&power) + &"-1+1".repeat(250_000);
    assert!(text.parse() == Ok(Poly::new([power])));
}

#[test]
fn a_sparse_power_with_a_wide_term_is_small() {
    let (n, wide) = (1_000_000, BigInt::from(1) << 1_000_000u32);
    let sparse = |terms: &[(usize, BigInt)]| {
        let mut all = vec![BigInt::ZERO; 2 * n + 1];
        terms.iter().for_each(|(k, term)| all[*k] = term.clone());
        Poly::new(all)
    };
    let f = sparse(&[(0, wide.clone()), (1, 1.into()), (n, 1.into())]);
    let square = sparse(&[
        (0, &wide << 1_000_000u32),
        (1, &wide * 2),
        (2, 1.into()),
        (n, &wide * 2),
        (n + 1, 2.into()),
        (2 * n, 1.into()),
    ]);
    assert!(f.pow(2) == Ok(square));
    assert!(f.pow(1) == Ok(f));
}

#[test]
fn a_small_answer_is_found_at_many_points() {
    let scattered = integers(words(1, 1000).into_iter().map(|word| word as i64 >> 1));
    for xs in [scattered, integers(-50_000..50_000)] {
        assert!(Poly::interpolate(&xs, &xs) == Ok((Poly::new([0, 1]), 1.into())));
        let triangular: Vec<BigInt> = xs.iter().map(|x| x * (x + 1) / 2).collect();
        assert!(Poly::interpolate(&xs, &triangular) == Ok((Poly::new([0, 1, 1]), 2.into())));
    }
}

#[test]
fn interpolation_recovers_every_degree_whatever_the_spacing() {
    let scattered = integers(words(2, 40).into_iter().map(|word| word as i64));
    for xs in [scattered, integers(-20..20)] {
        for terms in 0..=xs.len() {
            let f = Poly::new(words(3, terms));
            assert!(Poly::interpolate(&xs, &f.evaluate_many(&xs)) == Ok((f, 1.into())));
        }
        // One value among zeros: a product of linear factors, over its value at that point.
        for (index, x) in xs.iter().enumerate().step_by(13) {
            let others = xs.iter().filter(|&other| other != x);
            let f = others.fold(Poly::new([1]), |f, other| f * Poly::new([-other, 1.into()]));
            let (value, mut ys) = (horner(f.coefficients(), x), integers([0; 40]));
            ys[index] = if value < BigInt::ZERO { -1 } else { 1 }.into();
            assert!(Poly::interpolate(&xs, &ys) == Ok((f, value * &ys[index])));
        }
    }
}

/// The product, term by term.
fn schoolbook(a: &Poly, b: &Poly) -> Poly {
    let (a, b) = (a.coefficients(), b.coefficients());
    let mut product = vec![BigInt::ZERO; a.len() + b.len()];
    for (i, x) in a.iter().enumerate() {
        (product[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
    }
    Poly::new(product)
}

fn is_too_large<T>(outcome: Result<T, Error>) -> bool {
    matches!(
        outcome,
        Err(Error::TooLarge { .. } | Error::OutOfMemory { .. })
    )
}

#[test]
fn a_polynomial_is_a_number() {
    let (f, g): (Poly, Poly) = ((1..4).collect(), Poly::new([0, -1]));
    let mut h = Poly::one();
    h += &f;
    h -= g.clone();
    h *= &g;
    h *= -2;
    assert_eq!(h, Poly::new([0, 4, 6, 6]));
    assert_eq!(h.derivative(), Poly::new([4, 12, 18]));
    assert_eq!([3, 4].map(|k| h.coefficient(k)), [6.into(), 0.into()]);
    assert_eq!(3u8 * &f, &f * &BigInt::from(3));
    assert_eq!(&f - g.clone(), Poly::new([1, 3, 3]));
    assert!((&f * BigInt::ZERO).is_zero() && Poly::one().derivative().is_zero());
    assert_eq!([&f, &g].into_iter().sum::<Poly>(), &f + &g);
    assert_eq!([f.clone(), g.clone()].into_iter().product::<Poly>(), f * g);
    assert!(Poly::product(&[]).unwrap().is_one());
}

#[test]
fn many_factors_multiply_as_they_do_in_turn() {
    let factors = prop::collection::vec(
        prop_oneof![9 => polynomial(5, 2), 1 => polynomial(30, 6)],
        0..24,
    );
    for_all(40, factors, |mut factors| {
        for _ in 0..2 {
            let expected = factors.iter().fold(Poly::one(), |a, b| schoolbook(&a, b));
            assert_eq!(Poly::product(&factors), Ok(expected));
            factors.retain(|factor| !factor.is_zero());
        }
    });
}

#[test]
fn division_undoes_a_product_and_names_a_fraction() {
    let operand = || prop_oneof![polynomial(5, 40), polynomial(20, 7), polynomial(150, 2)];
    let operands = (operand(), operand(), operand(), any::<usize>());
    for_all(60, operands, |(q, b, r, place)| {
        let Some(degree) = b.degree() else {
            return assert!(matches!(q.div_rem(&b), Err(Error::DivisionByZero { .. })));
        };
        let r: Poly = r.coefficients().iter().take(degree).cloned().collect();
        let a = schoolbook(&q, &b) + &r;
        assert_eq!(a.div_rem(&b), Ok((q.clone(), r)));

        // The quotient of `2a + x^place·b` by `2b` is `q + x^place/2`.
        let place = place % (q.coefficients().len() + 1);
        let a = a * 2 + &b * Poly::new([0, 1]).pow(place as u64).unwrap();
        let error = a.div_rem(&(b * 2)).unwrap_err();
        assert!(matches!(error, Error::FractionInQuotient { degree, .. } if degree == place));
    });
}

#[test]
fn a_series_times_its_inverse_is_one() {
    let tail = prop_oneof![polynomial(4, 6), polynomial(120, 1)];
    for_all(
        30,
        (tail, any::<bool>(), 0..130usize),
        |(tail, negative, terms)| {
            let f = tail * Poly::new([0, 1]) + Poly::new([if negative { -1 } else { 1 }]);
            let inverse = f.inverse_series(terms).unwrap();
            let rest = schoolbook(&f, &inverse) - Poly::one();
            assert!(inverse.coefficients().len() <= terms);
            assert!(rest.coefficients().iter().take(terms).all(Zero::is_zero));
            // The same terms, as the quotient of a power of x by the reversed polynomial.
            let reversed: Poly = f.coefficients().iter().rev().cloned().collect();
            let power = Poly::new([0, 1])
                .pow((f.degree().unwrap() + terms) as u64)
                .unwrap();
            let (quotient, remainder) = power.div_rem(&reversed).unwrap();
            assert!((0..terms).all(|k| quotient.coefficient(terms - k) == inverse.coefficient(k)));
            assert_eq!(quotient * reversed + remainder, power);
        },
    );
    for f in [Poly::zero(), Poly::new([0, 1]), Poly::new([2, 1])] {
        let error = f.inverse_series(3).unwrap_err();
        assert!(matches!(error, Error::ConstantTermNotUnit { .. }));
    }
}

#[test]
fn composition_agrees_with_horners_rule() {
    let operands = prop_oneof![
        (polynomial(90, 3), polynomial(3, 1)),
        (polynomial(12, 2), polynomial(9, 3))
    ];
    for_all(60, (operands, 1..4usize), |((outer, inner), step)| {
        let spaced = 0..inner.coefficients().len() * step;
        let inner: Poly = spaced
            .map(|k| inner.coefficient(k / step) * u8::from(k % step == 0))
            .collect();
        let step = |sum, term: &BigInt| schoolbook(&sum, &inner) + Poly::new([term.clone()]);
        let expected = outer.coefficients().iter().rfold(Poly::zero(), step);
        assert_eq!(outer.compose(&inner), Ok(expected));
    });
}

#[test]
fn huge_results_are_refused_unless_they_are_small() {
    let power = |degree| Poly::new([0, 1]).pow(degree).unwrap();
    let (long, doubling) = (power(1 << 18), Poly::new([1, -(1i64 << 62)]));
    assert!(is_too_large(long.compose(&long)));
    assert!(is_too_large(long.compose(&doubling)));
    assert!(is_too_large(long.div_rem(&Poly::new([1i64 << 62, 1]))));
    assert!(is_too_large(Poly::product(&vec![doubling; 1 << 18])));
    assert!(is_too_large(Poly::new([1, -2]).inverse_series(1 << 25)));
    assert!(is_too_large(Poly::new([1, 1]).inverse_series(usize::MAX)));
    let minus_one = Poly::new([-1]);
    assert_eq!(minus_one.inverse_series(usize::MAX), Ok(minus_one));
    let doubled = long.compose(&Poly::new([0, 2])).unwrap();
    assert!(doubled == &long * BigInt::from(2).pow(1 << 18));
    let ones = Poly::new([1, -1]).inverse_series(1 << 18).unwrap();
    assert!(ones == Poly::new(vec![1; 1 << 18]));
}

/// Whether the answer meets every `stride`-th point, and is in lowest terms.
fn interpolates(xs: &[BigInt], ys: &[BigInt], stride: usize) -> bool {
    let (f, denominator) = Poly::interpolate(xs, ys).unwrap();
    let meets = |(x, y)| horner(f.coefficients(), x) == y * &denominator;
    let divide = |common: BigInt, term: &BigInt| common.gcd(&(term % &common));
    let terms = f.coefficients().iter().rev();
    xs.iter().zip(ys).step_by(stride).all(meets)
        && terms.len() <= xs.len()
        && denominator > BigInt::ZERO
        && terms.fold(denominator.clone(), divide).is_one()
}

#[test]
fn every_method_of_interpolation_agrees_with_the_points() {
    for len in [24, 25, 160, 161] {
        let falling = integers((0..len).map(|k| 40 - 3 * k));
        let uneven = integers((0..len).map(|k| k + k / 7 * 2 - 9));
        // The first two points meet modulo the largest prime c·2^20 + 1 under 2^50.
        let unlucky = integers([-PRIME].into_iter().chain(0..len - 1));
        const PRIME: i64 = (1 << 50) - 39 * (1 << 20) + 1;
        for xs in [falling, uneven, unlucky] {
            let random = integers(words(4, xs.len()).into_iter().map(|word| word as i64));
            assert!(interpolates(&xs, &random, 9));
            for bits in [0, 150, 4000] {
                // Its values are all even, and its coefficients are not.
                let f = Poly::new(random.clone()) * BigInt::from(2).pow(bits + 1)
                    + Poly::new([0, 1, 1]);
                let mut ys = Vec::from_iter(f.evaluate_many(&xs).iter().map(|y| y / 2));
                assert!(Poly::interpolate(&xs, &ys) == Ok((f, 2.into())));
                ys[xs.len() - 2] += 1;
                assert!(bits > 0 || interpolates(&xs, &ys, xs.len() - 2));
            }
        }
    }
}

#[test]
fn four_thousand_points_are_interpolated() {
    let ys = Vec::from_iter(words(5, 4000).into_iter().map(BigInt::from));
    assert!(interpolates(&integers(0..4000), &ys, 1333));
}

#[test]
fn two_points_with_huge_coordinates_are_interpolated() {
    let huge = |seed| {
        let bytes = words(seed, 16_000).into_iter().flat_map(u64::to_le_bytes);
        BigInt::from_signed_bytes_le(&bytes.collect::<Vec<_>>())
    };
    // Two numbers `k·c + 1` and `(k + 1)·c + 1` are coprime, and so are their powers.
    let base = BigInt::one() << 1024u32;
    let [rise, run] = [&base + 1u8, &base * 2 + 1u8].map(|x| bigint::pow(&x, 1000).unwrap());
    let (x, y) = (huge(6), huge(7));
    let constant = bigint::mul(&y, &run) - bigint::mul(&x, &rise);
    let (xs, ys) = ([&x + &run * 6, x], [&y + &rise * 6, y]);
    assert!(Poly::interpolate(&xs, &ys) == Ok((Poly::new([constant, rise]), run)));
}

#[test]
fn words_are_evaluated_at_the_edge_of_their_sums() {
    let edges = [1, 2, 3, 1 << 21, (1 << 31) + 1, 3_037_000_499, i64::MAX];
    for x in integers(edges.into_iter().flat_map(|x| [x, -x, -x - 1])) {
        for signs in [[1, 1], [-1, -1], [1, -1]] {
            let f: Poly = (0..70)
                .map(|k| BigInt::from(u64::MAX) * signs[k % 2])
                .collect();
            assert_eq!(f.evaluate(&x), horner(f.coefficients(), &x));
        }
    }
}

#[test]
fn products_and_compositions_reach_their_norms() {
    for bits in (20..24).chain(61..66) {
        for sign in [1, -1] {
            let constant = Poly::new([((BigInt::one() << bits) - 1) * sign]);
            let term = &constant * Poly::new([0, 1]);
            let cube = schoolbook(&schoolbook(&term, &constant), &term);
            assert_eq!(
                Poly::product(&[term.clone(), constant, term.clone()]),
                Ok(cube)
            );
            let inner = term + Poly::one();
            let cube = schoolbook(&schoolbook(&inner, &inner), &inner);
            assert_eq!(Poly::new([0, 0, 0, -1]).compose(&inner), Ok(-cube));
        }
    }
}

#[test]
fn the_inverse_of_eulers_product_counts_partitions() {
    let mut euler = vec![0; 10_001];
    for k in -100i64..100 {
        if let Some(term) = euler.get_mut((k * (3 * k - 1) / 2) as usize) {
            *term = 1 - 2 * (k & 1);
        }
    }
    let partitions = Poly::new(euler).inverse_series(10_001).unwrap();
    assert_eq!(partitions.coefficient(200), 3_972_999_029_388u64.into());
    let last = partitions.coefficient(10_000).to_string();
    assert!(last.len() == 107 && last.starts_with("36167251325") && last.ends_with("916435144"));
    // Ramanujan's congruence.
    assert!(
        (6..10_000)
            .step_by(11)
            .all(|n| (partitions.coefficient(n) % 11u8).is_zero())
    );
}

#[test]
fn short_jobs_carry_on_where_their_values_outgrow_words() {
    let edges = [1, -1, 2, -3, 1 << 31, (1 << 62) + 1, i64::MAX, i64::MIN];
    for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
        let f = Poly::new(integers([a, b]));
        let mut power = f.clone();
        for exponent in 2..if a.unsigned_abs().max(b.unsigned_abs()) < 4 {
            135
        } else {
            8
        } {
            let next = schoolbook(&power, &f);
            assert_eq!(f.pow(exponent).unwrap(), next);
            assert_eq!(next.div_rem(&f).unwrap(), (power, Poly::default()));
            power = next;
        }
        let f = Poly::new(integers([-1, a, 0, b]));
        let one = schoolbook(&f, &f.inverse_series(150).unwrap());
        assert!((0..150).all(|k| one.coefficient(k) == u8::from(k == 0).into()));
        let (xs, ys) = (integers([0, a, -2]), integers([b, a, b]));
        assert!(interpolates(&xs, &ys, 1));
    }
}

/// The top term of `c·x^degree` at `±1 ± s·x` passes 2^125 and then 2^127.
#[test]
fn compositions_in_two_words_end_before_they_overflow() {
    for inner in [[1, 1 << 20], [-1, -(1 << 20)], [3, 1 << 20], [i64::MIN, 1]] {
        for (degree, bits) in (1..7).flat_map(|degree| (0..64).map(move |bits| (degree, bits))) {
            let (term, inner) = (i64::MIN >> bits, Poly::new(inner));
            let step = |sum: Poly, _| schoolbook(&sum, &inner) + Poly::new([term]);
            let expected = (0..=degree).fold(Poly::zero(), step);
            assert_eq!(
                Poly::new(vec![term; degree + 1]).compose(&inner),
                Ok(expected)
            );
        }
    }
}

/// The terms pass each number of digits, and the sums of the widest pass two words.
#[test]
fn inverses_in_digits_carry_on_past_them() {
    let (least, most) = (i64::MIN, i64::MAX);
    for later in [
        &[-2][..],
        &[2],
        &[least],
        &[most, least],
        &[least; 5],
        &[-3, 7, 0, -1],
        &[-1; 63],
        &[-1; 64],
    ] {
        for first in [1, -1] {
            let (f, len) = (
                Poly::new([&[first], later].concat()),
                600 / later[0].unsigned_abs().ilog2().max(1) as usize,
            );
            let product = schoolbook(&f, &f.inverse_series(len).unwrap());
            assert_eq!(
                Poly::new(product.coefficients()[..len].to_vec()),
                Poly::one()
            );
        }
    }
}

#[test]
fn a_line_through_zero_scales_each_term_by_its_power() {
    let terms =
        [5, -3, 0, 0, 0, i64::MIN, 7, 2, 1].map(|term| BigInt::from(term) << (99 * (term & 1)));
    for slope in [-1, 1, -2, 12_345, i64::MAX].map(BigInt::from) {
        let expected = (0..).zip(&terms).map(|(k, term)| term * slope.pow(k));
        let inner = Poly::new([BigInt::ZERO, slope.clone()]);
        assert_eq!(
            Poly::new(terms.clone()).compose(&inner),
            Ok(Poly::new(expected))
        );
    }
}
