//! Each call on operands of every kind, at lengths on both sides of each change of method.

use exact_ntt::Int;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{ModPoly, Poly};
use proptest::prelude::*;

use crate::common::{for_all, on_every_backend};
use crate::oracle::{compose, cut, euler, mul, pow, random, shifted, sparse, starting};

/// Dense or sparse, short or long, and narrow, wide, growing or uneven.
fn series(most_terms: usize, most_bits: usize) -> impl Strategy<Value = Poly> {
    let bits = prop::sample::select(vec![1, 4, 20, 28, 29, 31, 32, 62, 63, 64, 130, 700]);
    let len = prop_oneof![0..6usize, 0..most_terms];
    (0..1u64 << 40, len, bits, 0..6, 2..9usize).prop_map(move |(seed, len, bits, kind, step)| {
        let bits = most_bits.min(bits);
        random(seed, len, |k| match kind {
            0 => bits * usize::from(k % step == 0),
            1 => bits * usize::from(k.isqrt().pow(2) == k),
            2 => 1 + (k * step / 4).min(8 * most_bits),
            3 if k != step => 2,
            _ => bits,
        })
    })
}

fn unit() -> impl Strategy<Value = i64> {
    prop_oneof![Just(1), Just(-1)]
}

#[test]
fn products_and_quotients() {
    on_every_backend(|| {
        let strategy = (series(300, 700), series(300, 700), unit(), 0..330usize);
        for_all(120, strategy, |(a, b, unit, terms)| {
            assert!(a.truncated(terms) == cut(&a, terms));
            assert!(a.mul_series(&b, terms) == Ok(mul(&a, &b, terms)));
            assert!(a.mul_series(&a, terms) == Ok(mul(&a, &a, terms)));
            // The quotient stays small, however large the divisor's inverse is.
            let b = starting(&b, unit);
            assert!(mul(&a, &b, terms).div_series(&b, terms) == Ok(cut(&a, terms)));
        });
        let strategy = (series(200, 130), series(200, 64), unit(), 0..200usize);
        for_all(60, strategy, |(a, b, unit, terms)| {
            let b = starting(&b, unit);
            let quotient = a.div_series(&b, terms).unwrap();
            assert!(
                mul(&quotient, &b, terms) == cut(&a, terms) && quotient == cut(&quotient, terms)
            );
        });
    });
}

#[test]
fn powers() {
    let exponent = prop_oneof![0..8u64, 0..40u64];
    for_all(
        150,
        (series(60, 64), exponent, 0..3usize, 0..70usize),
        |(f, exponent, shift, terms)| {
            let f = shifted(&f, shift);
            assert!(f.pow_series(exponent, terms) == Ok(pow(&f, exponent, terms)));
        },
    );
    let exponent = (any::<u64>(), 0..60u32).prop_map(|(word, shift)| word >> shift);
    for_all(
        40,
        (series(20, 64), unit(), exponent, 0..20usize),
        |(f, unit, exponent, terms)| {
            let f = starting(&f, unit);
            assert!(f.pow_series(exponent, terms) == Ok(pow(&f, exponent, terms)));
        },
    );
}

#[test]
fn products_of_many_factors() {
    let binomial =
        (unit(), 1..90usize, -3..4i64, 0..33u32).prop_map(|(unit, degree, weight, shift)| {
            sparse([(0, unit), (degree, weight << (shift * (shift % 2)))])
        });
    let factor =
        prop_oneof![6 => binomial, 1 => series(40, 130).prop_map(|f| f + Poly::new([2, 1]))];
    on_every_backend(|| {
        let factors = prop::collection::vec(factor, 0..70);
        for_all(
            60,
            (factors, 0..3usize, 0..100usize),
            |(mut factors, shift, terms)| {
                factors.push(sparse([(shift, -1)]));
                let expected = (factors.iter()).fold(Poly::new([1]), |all, f| mul(f, &all, terms));
                assert!(Poly::product_series(&factors, terms) == Ok(expected));
            },
        );
    });
}

#[test]
fn compositions_and_reversions() {
    let strategy = (series(50, 130), series(50, 32), 0..3usize, 0..50usize);
    for_all(120, strategy, |(f, g, shift, terms)| {
        let g = shifted(&g, shift);
        assert!(f.compose_series(&g, terms) == Ok(compose(&f, &g, terms)));
    });
    for_all(
        50,
        (series(50, 32), unit(), 0..50usize),
        |(f, unit, terms)| {
            let f = shifted(&starting(&f, unit), 1);
            let g = f.revert_series(terms).unwrap();
            assert!(
                compose(&f, &g, terms) == cut(&Poly::new([0, 1]), terms) && g == cut(&g, terms)
            );
        },
    );
}

#[test]
fn square_roots() {
    for_all(
        100,
        (series(120, 130), 1..4i64, 0..3usize, 0..130usize),
        |(g, first, shift, terms)| {
            let g = shifted(&starting(&g, first), shift);
            let square = mul(&g, &g, terms + 3);
            assert!(square.sqrt_series(terms) == Ok(Some(cut(&g, terms))));
            // One more in a term of the square is 1/(2·first) more in the root.
            for degree in (shift + 1..terms).rev().step_by(41) {
                let wrong = &square + sparse([(degree + shift, 1)]);
                assert_eq!(wrong.sqrt_series(terms), Ok(None));
            }
        },
    );
}

fn reduced(f: &Poly, modulus: &Int) -> ModPoly<Int> {
    ModPoly::new(
        f.coefficients().iter().cloned().map(Int::from).collect(),
        modulus.clone(),
    )
    .unwrap()
}

/// Too long for the schoolbook, and long enough to be cut into pieces.
#[test]
fn long_series_agree_with_the_modular_ones() {
    let modulus = Int::from(u64::MAX - 58);
    let image = |f: &Poly| reduced(f, &modulus);
    let (small, growing) = (
        starting(&random(1, 1500, |_| 3), 1),
        starting(&random(2, 1500, |k| 4 * k), -1),
    );
    let (n, euler) = (1500, euler(1500));
    for (a, b) in [
        (&growing, &growing),
        (&growing, &small),
        (&euler, &growing),
        (&small, &euler),
    ] {
        assert!(image(&a.mul_series(b, n).unwrap()) == image(a).mul_series(&image(b), n).unwrap());
        assert!(image(&a.div_series(b, n).unwrap()) == image(a).div_series(&image(b), n).unwrap());
    }
    for (f, exponent) in [(&growing, 3), (&small, 77), (&euler, 1 << 20)] {
        let n = if exponent > 100 { 400 } else { n };
        assert!(
            image(&f.pow_series(exponent, n).unwrap()) == image(f).pow_series(exponent, n).unwrap()
        );
    }
    let f = starting(&(&small * 4), 1);
    assert!(Some(image(&f.sqrt_series(n).unwrap().unwrap())) == image(&f).sqrt_series(n).unwrap());
    let (n, gaps) = (500, sparse([(0, 5), (1, 1), (90, -1), (300, 2)]));
    let (inner, short) = (shifted(&small, 1), Poly::new([0, -1, 2, 1]));
    for (f, g) in [
        (&small, &inner),
        (&small, &short),
        (&gaps, &inner),
        (&cut(&small, 40), &inner),
        (&cut(&euler, 200), &small),
    ] {
        assert!(
            image(&f.compose_series(g, n).unwrap())
                == image(f).compose_series(&image(g), n).unwrap()
        );
    }
    for f in [&inner, &short] {
        assert!(image(&f.revert_series(n).unwrap()) == image(f).revert_series(n).unwrap());
    }
}

#[test]
fn the_modular_series_agree_with_the_schoolbook() {
    let modulus = prop::sample::select(vec![
        1,
        2,
        12,
        998_244_353,
        u64::MAX.into(),
        u128::MAX - 158,
    ]);
    let binomial = (-2..3, 1..90usize, -2..3)
        .prop_map(|(constant, degree, weight)| sparse([(0, constant), (degree, weight)]));
    let factors = prop::collection::vec(prop_oneof![binomial, series(60, 64)], 0..6);
    for_all(
        150,
        (
            series(90, 130),
            series(90, 64),
            factors,
            modulus,
            0..100usize,
        ),
        |(a, b, factors, modulus, terms)| {
            let (b, modulus) = (starting(&b, -1), Int::from(modulus));
            let image = |f: &Poly| reduced(f, &modulus);
            let product = image(&mul(&a, &b, terms));
            assert_eq!(image(&a).truncated(terms), image(&cut(&a, terms)));
            assert_eq!(
                image(&a).mul_series(&image(&b), terms).as_ref(),
                Ok(&product)
            );
            assert_eq!(
                product.div_series(&image(&b), terms),
                Ok(image(&cut(&a, terms)))
            );
            let all =
                (factors.iter()).fold(cut(&Poly::new([1]), terms), |all, f| mul(f, &all, terms));
            let factors = Vec::from_iter(factors.iter().map(image));
            assert_eq!(
                ModPoly::product_series(&factors, terms, modulus.clone()),
                Ok(image(&all))
            );
        },
    );
    let f = ModPoly::new(vec![1, 1], 7u32).unwrap();
    assert_eq!((&f * &f).div_series(&f, usize::MAX).as_ref(), Ok(&f));
    let other = ModPoly::new(vec![1], 5).unwrap();
    assert!(f.mul_series(&other, 0).is_err() && f.div_series(&other, 3).is_err());
    assert!(ModPoly::product_series(&[other], 0, 7).is_err());
    assert!(
        f.div_series(&ModPoly::new(vec![0, 1], 7).unwrap(), 0)
            .is_err()
    );
    assert_eq!(
        Poly::new([1, 1]).try_mul(&Poly::new([BigInt::from(3)])),
        Ok(Poly::new([3, 3]))
    );
}
