//! Sequences whose terms are known.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;

use crate::oracle::{euler, shifted, sparse};

/// The terms from 1, each `ratio(k)` times the one before.
fn by_ratios(terms: usize, ratio: impl Fn(i128) -> (i128, i128)) -> Poly {
    let step = |term: &mut BigInt, k| {
        let (up, down) = ratio(k);
        let next = &*term * up / down;
        Some(std::mem::replace(term, next))
    };
    (1..).scan(BigInt::ONE, step).take(terms).collect()
}

#[test]
fn catalan_numbers() {
    let n = 700;
    let catalan = shifted(&by_ratios(n - 1, |k| (4 * k - 2, k + 1)), 1);
    assert!(Poly::new([0, 1, -1]).revert_series(n).as_ref() == Ok(&catalan));
    assert!(catalan.revert_series(n) == Ok(Poly::new([0, 1, -1])));
    assert!(Poly::new([1, -4]).sqrt_series(n) == Ok(Some(Poly::new([1]) - catalan * 2)));
}

#[test]
fn binomial_coefficients() {
    for exponent in [700, 1_000_000, u64::MAX] {
        let row = by_ratios(300, |k| (i128::from(exponent) + 1 - k, k));
        assert!(Poly::new([1, 1]).pow_series(exponent, 300) == Ok(row));
    }
    let row = by_ratios(300, |k| (2001 - k, k));
    assert!(Poly::product_series(&vec![Poly::new([1, 1]); 2000], 300).as_ref() == Ok(&row));
    assert!(sparse([(2000, 1)]).compose_series(&Poly::new([1, 1]), 300) == Ok(row));
}

/// The values are from OEIS A000041, A000009 and A000594.
#[test]
fn partitions_and_ramanujans_tau() {
    let value = |f: Poly, degree| f.coefficient(degree).to_string();
    let factors = |sign| Vec::from_iter((1..=1000).map(|k| sparse([(0, 1), (k, sign)])));
    assert!(Poly::product_series(&factors(-1), 1001) == Ok(euler(1001)));
    let distinct = Poly::product_series(&factors(1), 1001).unwrap();
    assert_eq!(value(distinct, 1000), "8635565795744155161506");
    let partitions = euler(10_001).inverse_series(10_001).unwrap();
    assert_eq!(
        value(partitions.clone(), 1000),
        "24061467864032622473692149727991"
    );
    assert!(
        (4..10_001)
            .step_by(5)
            .all(|n| partitions.coefficient(n) % 5 == BigInt::ZERO)
    );
    assert!(partitions.inverse_series(2000) == Ok(euler(2000)));
    assert_eq!(
        value(euler(100).pow_series(24, 100).unwrap(), 99),
        "37534859200"
    );
}

/// The bound grows geometrically, and the terms stay ±1.
#[test]
fn terms_that_cancel() {
    let n = 400;
    let (f, g) = (
        Poly::new((0..n).map(|k| k.min(1))),
        Poly::new((0..n).map(|k| k.min(1) * (2 * (k % 2) - 1))),
    );
    assert!(f.revert_series(n as usize).as_ref() == Ok(&g));
    assert_eq!(f.compose_series(&g, n as usize), Ok(Poly::new([0, 1])));
}
