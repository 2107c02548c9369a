//! The algebra of integers against `num-bigint`, and that of `Poly` against schoolbook.
#![no_main]

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::{Poly, horner};
use exact_ntt_fuzz::operands::{integer, operand};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Past the turn to the half-gcd, and within reach of a quadratic oracle.
const MAX_LIMBS: usize = 500;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Unstructured::new(bytes);
    let _ = match input.int_in_range(0..=9) {
        Ok(call @ 0..5) => check_integers(&mut input, call),
        Ok(call) => check_polynomials(&mut input, call - 5),
        Err(_) => return,
    };
});

fn check_integers(input: &mut Unstructured, call: u8) -> Result<()> {
    let (a, b) = (integer(input, MAX_LIMBS)?, integer(input, MAX_LIMBS)?);
    let (c, near) = (integer(input, 3)?, input.int_in_range(-1..=1)?);
    match call {
        0 => {
            let dividend = &a * &b + c;
            let expected = (!b.is_zero()).then(|| dividend.div_rem(&b));
            assert_eq!(bigint::div_rem(&dividend, &b).ok(), expected);
        }
        1 => {
            for square in [&a * &a + near, b] {
                let expected = (!square.is_negative()).then(|| square.sqrt());
                assert_eq!(bigint::sqrt(&square).ok(), expected);
            }
        }
        2 => {
            let gcd = a.gcd(&b);
            assert_eq!(bigint::gcd(&(&a * &c), &(&b * &c)), Ok(&gcd * c.abs()));
            match bigint::inverse_mod(&a, &b) {
                Ok(Some(x)) => assert!((&a * &x - 1u8).is_multiple_of(&b) && x == x.mod_floor(&b)),
                Ok(None) => assert!(!gcd.is_one()),
                Err(_) => assert!(b.is_zero()),
            }
        }
        3 => {
            let expected = (!b.is_zero() && !c.is_negative()).then(|| a.modpow(&c, &b));
            assert_eq!(bigint::pow_mod(&a, &c, &b).ok(), expected);
        }
        _ => {
            let n = input.int_in_range(0..=3000)?;
            assert_eq!(
                bigint::factorial(n),
                Ok((1..=n).map(BigInt::from).product::<BigInt>())
            );
            assert_eq!(bigint::pow(&c, n / 8), Ok(c.pow(n as u32 / 8)));
        }
    }
    Ok(())
}

fn polynomial(input: &mut Unstructured, max_len: usize) -> Result<Poly> {
    let (words, scale) = (operand(input, max_len, 2)?, integer(input, 4)? + 1);
    let period = input.int_in_range(1..=8)?;
    let term = |(k, word): (usize, u64)| match k % period {
        0 => &scale * BigInt::from(word as i64),
        _ => BigInt::from(word as i64),
    };
    Ok(Poly::new(words.into_iter().enumerate().map(term)))
}

fn times(f: &Poly, g: &Poly) -> Poly {
    let mut terms = vec![BigInt::ZERO; f.coefficients().len() + g.coefficients().len()];
    for (i, x) in f.coefficients().iter().enumerate() {
        let pairs = terms[i..].iter_mut().zip(g.coefficients());
        pairs.for_each(|(sum, y)| *sum += x * y);
    }
    Poly::new(terms)
}

fn low_terms(f: &Poly, len: usize) -> Poly {
    Poly::new(f.coefficients().iter().take(len).cloned())
}

fn check_polynomials(input: &mut Unstructured, call: u8) -> Result<()> {
    let (f, g) = (polynomial(input, 120)?, polynomial(input, 60)?);
    let count = input.int_in_range(0..=60)?;
    match call {
        0 if !g.is_zero() => {
            let rest = low_terms(&polynomial(input, 60)?, g.coefficients().len() - 1);
            assert_eq!((&times(&f, &g) + &rest).div_rem(&g), Ok((f.clone(), rest)));
            if let Ok((quotient, rest)) = f.div_rem(&g) {
                assert!(&times(&quotient, &g) + &rest == f && rest.degree() < g.degree());
            }
        }
        1 => {
            let (f, g) = (low_terms(&f, 24), low_terms(&g, 6));
            let step = |high: Poly, c: &BigInt| &times(&high, &g) + &Poly::new([c.clone()]);
            assert_eq!(
                f.compose(&g),
                Ok(f.coefficients().iter().rfold(Poly::zero(), step))
            );
        }
        2 => {
            let f = &times(&g, &Poly::new([0, 1])) - &Poly::one();
            let product = times(&f, &f.inverse_series(count).unwrap());
            assert_eq!(low_terms(&product, count), low_terms(&Poly::one(), count));
        }
        3 => {
            let factors = vec![low_terms(&g, 9); count / 4];
            let power = factors.iter().fold(Poly::one(), |f, g| times(&f, g));
            assert_eq!(Poly::product(&factors).as_ref(), Ok(&power));
            assert_eq!(low_terms(&g, 9).pow(count as u64 / 4), Ok(power));
        }
        _ => {
            let mut xs = polynomial(input, 30)?.coefficients().to_vec();
            xs.sort();
            xs.dedup();
            let values = |f: &Poly| Vec::from_iter(xs.iter().map(|x| horner(f.coefficients(), x)));
            assert_eq!(f.evaluate_many(&xs), values(&f));
            let ys = Vec::from_iter((0..xs.len()).map(|k| g.coefficient(k)));
            let (numerator, denominator) = Poly::interpolate(&xs, &ys).unwrap();
            assert!(numerator.coefficients().len() <= xs.len() && denominator.is_positive());
            assert!(ys.iter().map(|y| y * &denominator).eq(values(&numerator)));
        }
    }
    Ok(())
}
