//! The algebra of `ModPoly`, and recurrences, against their quadratic definitions.
#![no_main]

use exact_ntt::Error;
use exact_ntt::poly::{ModPoly, find_recurrence, recurrence_terms};
use exact_ntt_fuzz::operands::{modulus, operand};
use exact_ntt_fuzz::oracles::{reduced, unsigned_schoolbook};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

type Poly = ModPoly<u64>;

const MAX_TERMS: usize = 700;
/// Moduli with which every call must give an answer.
const PRIMES: [u64; 5] = [
    7681,
    998_244_353,
    1_000_000_007,
    (1 << 61) - 1,
    u64::MAX - 58,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured) -> Result<()> {
    let (call, m) = (input.int_in_range(0..=8)?, modulus(input)?);
    let f = poly(operand(input, MAX_TERMS, m)?, m);
    let g = poly(operand(input, MAX_TERMS, m)?, m);
    let terms = input.int_in_range(0..=MAX_TERMS)? >> input.int_in_range(0..=4)?;
    let outcome = match call {
        0 if g.degree().is_some() => check_division(&f, &g),
        1 if g.degree().is_some() => check_gcd(&f, &g, &poly(operand(input, 200, m)?, m)),
        2 => check_series(&f, terms),
        3 => check_powers(&f, input.int_in_range(0..=9)?, terms),
        4 => check_composition(&f, &g, terms / 5),
        5 => check_recurrence(&f, &g, input.int_in_range(0..=3000)?, terms),
        6 => check_factors(&low(&starting_with(&[1], &f), 60), &g),
        _ => check_points(&f, g.coefficients().to_vec()),
    };
    if let Err(error) = outcome {
        let is_fair = matches!(
            error,
            Error::NotInvertible { .. } | Error::PrimeNeeded { .. }
        );
        assert!(is_fair && !PRIMES.contains(&m), "{error}");
    }
    Ok(())
}

fn poly(terms: Vec<u64>, modulus: u64) -> Poly {
    ModPoly::new(terms, modulus).unwrap()
}

fn times(f: &Poly, g: &Poly) -> Poly {
    let exact = unsigned_schoolbook(f.coefficients(), g.coefficients());
    poly(reduced(&exact, f.modulus().into()).unwrap(), f.modulus())
}

fn low(f: &Poly, terms: usize) -> Poly {
    poly(f.to_terms(terms).unwrap(), f.modulus())
}

/// `f` with other first terms.
fn starting_with(start: &[u64], f: &Poly) -> Poly {
    poly([start, f.coefficients()].concat(), f.modulus())
}

fn mul_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64
}

fn check_division(f: &Poly, g: &Poly) -> exact_ntt::Result<()> {
    let (quotient, rest) = f.div_rem(g)?;
    assert!(&times(&quotient, g) + &rest == *f && rest.degree() < g.degree());
    Ok(())
}

/// A common divisor is the greatest if its cofactors have inverses modulo each other.
fn check_gcd(f: &Poly, g: &Poly, shared: &Poly) -> exact_ntt::Result<()> {
    let (f, g) = (times(f, shared), times(g, shared));
    let (gcd, one) = (f.gcd(&g)?, poly(vec![1], f.modulus()));
    if g.degree().is_some() {
        let (a, b) = (f.div_rem(&gcd)?.0, g.div_rem(&gcd)?.0);
        assert!(times(&a, &gcd) == f && times(&b, &gcd) == g);
        assert_eq!(gcd.coefficients().last(), Some(&1));
        assert_eq!(f.inverse_mod(&g)?.is_some(), gcd == one);
        let inverse = a.inverse_mod(&b)?.unwrap();
        assert_eq!((&times(&a, &inverse) - &one).div_rem(&b)?.1.degree(), None);
    }
    Ok(())
}

fn check_factors(f: &Poly, g: &Poly) -> exact_ntt::Result<()> {
    if f.degree().is_none() {
        return Ok(());
    }
    let (gcd, s, t) = f.extended_gcd(g)?;
    assert_eq!(times(&s, f) + times(&t, g), gcd);
    let mut product = poly(vec![f.coefficient(f.coefficients().len() - 1)], f.modulus());
    for (factor, power) in f.factor()? {
        assert!(factor.is_irreducible()?);
        product = (0..power).fold(product, |all, _| times(&all, &factor));
    }
    assert_eq!(&product, f);
    assert!(f.roots()?.into_iter().all(|root| f.evaluate(root) == 0));
    assert!(g.degree().is_none() || (f.resultant(g)? == 0) == (gcd.degree() > Some(0)));
    Ok(())
}

fn check_series(f: &Poly, terms: usize) -> exact_ntt::Result<()> {
    let (f, one) = (starting_with(&[1], f), poly(vec![1], f.modulus()));
    assert_eq!(
        low(&times(&f, &f.inverse_series(terms)?), terms),
        low(&one, terms)
    );
    let (log, fewer) = (f.log_series(terms)?, terms.saturating_sub(1));
    assert_eq!(
        low(&times(&f, &log.derivative()), fewer),
        low(&f.derivative(), fewer)
    );
    assert_eq!(log.exp_series(terms)?, low(&f, terms));
    Ok(())
}

fn check_powers(f: &Poly, exponent: u64, terms: usize) -> exact_ntt::Result<()> {
    let one = low(&poly(vec![1], f.modulus()), terms);
    let power = (0..exponent).fold(one, |power, _| low(&times(&power, f), terms));
    assert_eq!(f.pow_series(exponent, terms)?, power);
    assert_eq!(low(&f.pow(exponent)?, terms), power);
    match power.sqrt_series(terms)? {
        Some(root) => assert_eq!(low(&times(&root, &root), terms), power),
        None => assert_eq!(exponent % 2, 1),
    }
    Ok(())
}

fn check_composition(f: &Poly, g: &Poly, terms: usize) -> exact_ntt::Result<()> {
    let (m, f, g) = (f.modulus(), low(f, 150), low(g, 150));
    let composed = |f: &Poly, g: &Poly| {
        let step = |high: Poly, &c: &u64| low(&(&times(&high, g) + &poly(vec![c], m)), terms);
        f.coefficients().iter().rfold(poly(vec![], m), step)
    };
    assert_eq!(f.compose_series(&g, terms)?, composed(&f, &g));
    let f = starting_with(&[0, m - 1], &f);
    assert_eq!(
        composed(&f, &f.revert_series(terms)?),
        low(&poly(vec![0, 1], m), terms)
    );
    Ok(())
}

fn check_recurrence(c: &Poly, first: &Poly, start: usize, count: usize) -> exact_ntt::Result<()> {
    let (m, c) = (c.modulus(), c.coefficients());
    let next = |c: &[u64], before: &[u64]| {
        let pairs = c.iter().zip(before.iter().rev());
        pairs.fold(0, |sum, (&c, &term)| mul_add(c, term, sum, m))
    };
    let mut all = first.to_terms(c.len())?;
    while all.len() < start + count {
        all.push(next(c, &all));
    }
    let terms = &all[start..start + count];
    assert_eq!(
        recurrence_terms(&all[..c.len()], c, start as u64, count, m)?,
        terms
    );
    let found = find_recurrence(terms, m)?;
    assert!(found.len() <= c.len());
    assert!((found.len()..count).all(|i| terms[i] == next(&found, &terms[..i])));
    Ok(())
}

fn check_points(f: &Poly, mut xs: Vec<u64>) -> exact_ntt::Result<()> {
    let m = f.modulus();
    let at = |f: &Poly, x| {
        f.coefficients()
            .iter()
            .rfold(0, |high, &c| mul_add(high, x, c, m))
    };
    let values = |f: &Poly, xs: &[u64]| Vec::from_iter(xs.iter().map(|&x| at(f, x)));
    assert_eq!(f.evaluate_many(&xs)?, values(f, &xs));
    if let [by, x, ..] = xs[..] {
        assert_eq!(at(&f.taylor_shift(by)?, x), at(f, mul_add(1, x, by, m)));
    }
    xs.sort_unstable();
    xs.dedup();
    let f = low(f, xs.len());
    assert_eq!(ModPoly::interpolate(&xs, &values(&f, &xs), m)?, f);
    Ok(())
}
