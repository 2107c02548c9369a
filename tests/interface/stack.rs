//! The stack that `docs/limits.md` promises is enough.

use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::num_complex::Complex64;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{Algorithm, Int, Result, bigint, convolve_mod, convolve_with, decimal, fft, ntt};

use crate::common::{on_every_backend, trapezoid, value_at, words};

/// What any build needs, unless `.ci/run` names the smaller need of an optimised one.
fn stack_bytes() -> usize {
    std::env::var("TEST_STACK_KIB").map_or(512, |kib| kib.parse().unwrap()) << 10
}

fn products(len: usize) -> Result<()> {
    let (ones, expected) = (vec![1; len], Vec::from_iter(trapezoid(len, len)));
    for algorithm in [Algorithm::Auto, Algorithm::Ntt, Algorithm::Fft] {
        assert!(convolve_with(algorithm, &ones, &ones)? == expected);
    }
    for modulus in [3329, 998_244_353, 1_000_000_007, 1 << 50, u64::MAX] {
        let terms = vec![modulus - 1; len];
        assert!(convolve_mod(&terms, &terms, modulus)? == expected);
    }
    Ok(())
}

fn plans(len: usize) -> Result<()> {
    for bits in [30, 31, 50, 62, 64] {
        let plan = ntt::Plan::cyclic(len, ntt::find_prime(bits, len)?)?;
        let mut values = vec![1; len];
        assert!(plan.multiply(&values, &values)? == vec![len as u64; len]);
        plan.forward(&mut values)?;
        plan.inverse(&mut values)?;
        assert!(values == vec![1; len]);
    }
    let mut values = vec![Complex64::ONE; len];
    let plan = fft::Plan::new(len)?;
    plan.forward(&mut values)?;
    plan.inverse(&mut values)?;
    assert!(values.iter().all(|value| (value - 1.0).norm() < 1e-9));
    Ok(())
}

fn columns(len: usize) -> Result<()> {
    for (bits, width) in [(30, 19), (31, 3), (50, 19), (62, 1), (64, 19)] {
        let prime = ntt::find_prime(bits, len)?;
        let plan = ntt::Plan::coset(len, prime, ntt::Plan::cyclic(len, prime)?.root(), 5)?;
        let mut out = vec![0; len * width];
        plan.extend_columns(&vec![1; len / 2 * width], &mut out, ntt::Order::Natural)?;
        assert!(out == vec![1; len * width]);
    }
    let (prime, mut values) = (
        (BigUint::from(0x1000_003bu32) << 220) + 1u8,
        vec![0; 4 * len],
    );
    values[0] = 7;
    ntt::BigPlan::cyclic(len, &prime)?.forward(&mut values, ntt::Order::Natural)?;
    assert!(values == [7, 0, 0, 0].repeat(len));
    Ok(())
}

fn integers(len: usize) -> Result<()> {
    let a = bigint::pow(&BigUint::from(3u8), 40 * len as u64)?;
    let square = bigint::square(&a);
    assert!(bigint::div_rem(&square, &a)?.0 == a && bigint::sqrt(&square)? == a);
    assert!(bigint::gcd(&a, &((BigUint::from(1u8) << (64 * len)) - 4u8))? == 3u8.into());
    let text = bigint::to_decimal(&a);
    assert!(bigint::from_decimal::<BigUint>(&decimal::mul(&text, &text)?)? == square);
    Ok(())
}

fn own_integers(len: u32) {
    let (root, modulus) = (Int::from(3).pow(40 * len), Int::from(6).pow(100));
    assert!(root.pow(3).cbrt() == root);
    assert!(Int::parse_bytes(root.to_str_radix(7).as_bytes(), 7) == Some(root));
    assert!(Int::from(7).modpow(&modulus, &modulus) == Int::ONE);
    assert!(((Int::ONE << 607u32) - 1u8).is_probable_prime());
}

fn polynomials(len: usize) -> Result<()> {
    for prime in [998_244_353, (1 << 61) - 1] {
        let f = ModPoly::new([vec![1], words(1, len - 1)].concat(), prime)?;
        assert!(f.log_series(len)?.exp_series(len)? == f);
        let xs = Vec::from_iter(0..len as u64);
        let ys = f.evaluate_many(&xs)?;
        assert!(ys[2] == value_at(f.coefficients(), 2, prime));
        assert!(ModPoly::interpolate(&xs, &ys, prime)? == f);
    }
    for prime in [
        Int::from(998_244_353),
        (Int::ONE << 521u32) - 1u8,
        (Int::ONE << 607u32) - 1u8,
    ] {
        let xs = Vec::from_iter((0..len / 4).map(Int::from));
        let f = ModPoly::new(xs.clone(), prime.clone())?;
        assert!(ModPoly::interpolate(&xs, &f.evaluate_many(&xs)?, prime.clone())? == f);
        let square = ModPoly::new(xs[..4].to_vec(), prime)?.pow(2)?;
        assert!(square.factor()?.iter().all(|(_, power)| *power == 2));
    }
    let power = "x + 1".parse::<Poly>()?.pow(len as u64 / 4)?;
    assert!((&power * &power).evaluate(&1.into()) == BigInt::from(1) << (len / 4 * 2));
    Ok(())
}

#[test]
fn every_kind_of_job_fits_a_small_stack() {
    let jobs = || -> Result<()> {
        [4, 100, 1500].into_iter().try_for_each(products)?;
        [16, 64, 360, 1009, 4096].into_iter().try_for_each(plans)?;
        [8, 2048].into_iter().try_for_each(columns)?;
        [4, 100, 3000].into_iter().try_for_each(integers)?;
        [4, 100, 3000].into_iter().for_each(own_integers);
        [20, 600].into_iter().try_for_each(polynomials)
    };
    on_every_backend(|| {
        let thread = std::thread::Builder::new()
            .stack_size(stack_bytes())
            .spawn(jobs);
        thread.unwrap().join().unwrap().unwrap();
    });
}
