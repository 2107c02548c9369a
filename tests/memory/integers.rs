//! The calls in `bigint`, `limbs`, `decimal` and `crt`.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{Int, Result, bigint, convolve, crt, decimal, limbs};

use crate::allocator::{in_use, spared};
use crate::child::report;
use crate::common::words;
use crate::inputs::integer;
use crate::trials::{run, try_call};

fn product(a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    let mut out = spared(|| vec![1; a.len() + b.len()]);
    limbs::mul(&mut out, a, b).map(|()| out)
}

/// The first odd primes.
fn primes(count: usize) -> Vec<u64> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|k| !n.is_multiple_of(k));
    (3..).filter(is_prime).take(count).collect()
}

#[test]
fn products_of_limbs_and_digits() {
    run(|trials| {
        for (n, m) in [(300, 300), (700, 700), (5000, 200), (5000, 5000)] {
            trials.operands = format!("on {n} by {m}");
            let (a, b) = (words(1, n), words(2, m));
            try_call!(trials, product(&a, &b));
            let (a, b) = ("1234567".repeat(3 * n), "7654321".repeat(m / 2));
            try_call!(trials, decimal::mul(&a, &b));
        }
    });
}

#[test]
fn integers_with_short_results() {
    run(|trials| {
        let (a, b) = (integer(1, 1500), integer(2, 1400));
        try_call!(trials, bigint::gcd(&a, &b));
        let (even, modulus) = (&a * 2, &b * 2);
        try_call!(trials, bigint::inverse_mod(&even, &modulus));
        let (a, b) = (integer(1, 900), integer(2, 450));
        try_call!(trials, bigint::div_rem(&a, &b));
        try_call!(trials, bigint::sqrt(&a));
        for modulus in [integer(3, 60) | BigInt::from(1), integer(3, 250) * 2] {
            try_call!(trials, bigint::pow_mod(&a, &1000.into(), &modulus));
        }
        try_call!(trials, bigint::pow(&BigInt::from(3), 20_000));
        try_call!(trials, bigint::factorial::<BigInt>(3000));
        let digits = "1234567".repeat(1300);
        try_call!(trials, bigint::from_decimal::<BigInt>(&digits));
    });
}

#[test]
fn integers_with_long_results() {
    run(|trials| {
        trials.foreign_bytes = 20_000;
        let (a, b) = (integer(1, 2400), integer(2, 1100));
        try_call!(trials, bigint::div_rem(&a, &b));
        try_call!(trials, bigint::div_rem(&a, &10.into()));
        try_call!(trials, bigint::sqrt(&a));
        try_call!(trials, bigint::pow(&b, 2));
        try_call!(trials, bigint::pow(&BigInt::from(6), 30_000));
        try_call!(trials, bigint::factorial::<BigInt>(6000));
        let (negative, modulus) = (-&b, BigInt::from(3).pow(25_000));
        try_call!(trials, bigint::pow_mod(&negative, &11.into(), &modulus));
        let unit = &negative * 3 + 1;
        try_call!(trials, bigint::inverse_mod(&unit, &modulus));
        let digits = "1234567".repeat(4000);
        try_call!(trials, bigint::from_decimal::<BigInt>(&digits));
    });
}

#[test]
fn calls_on_int() {
    run(|trials| {
        let [a, b, short] = [integer(1, 4500), integer(2, 2100), integer(3, 600)].map(Int::from);
        try_call!(trials, bigint::div_rem(&a, &b));
        let (even, base) = (&short << 70u8, &b | 1u8);
        try_call!(trials, bigint::pow(&even, 3));
        try_call!(trials, bigint::pow(&even, 1));
        try_call!(trials, a.try_shl(100));
        try_call!(trials, a.try_nth_root(3));
        try_call!(trials, b.try_to_str_radix(36));
        try_call!(trials, b.try_to_radix_be(200));
        let digits = "1234567".repeat(3000);
        try_call!(trials, Int::try_parse_bytes(digits.as_bytes(), 30));
        let terms = [short.clone(), b.clone()];
        try_call!(trials, convolve(&terms, &terms[..1]));
        let (odd, exponent) = (short.pow(2) | 1u8, Int::from(1000));
        for modulus in [odd.clone(), odd << 40_000u32, (Int::ONE << 70_000u32) - 1u8] {
            try_call!(
                trials,
                bigint::Modulus::new(&modulus).and_then(|it| it.pow(&base, &exponent))
            );
        }
    });
}

/// A block that was taken would stay in the thread's pool, and so in use.
#[test]
fn values_of_two_limbs_take_no_memory() {
    let taken = report(1, || {
        let before = in_use();
        let (a, b) = (Int::from(u128::MAX / 3), Int::from(-1_000_003));
        let mut x = (&a + &a - &b) / &b * &b % &a + (&a >> 9u8 << 9u8) - (&b >> 1u8);
        x ^= (&a & &b) - b.pow(5) + a.sqrt();
        std::hint::black_box(x.clone());
        (in_use() - before).to_string()
    });
    assert_eq!(taken, "0");
}

#[test]
fn a_thread_keeps_at_most_a_mebibyte_of_blocks_and_frees_them_as_it_ends() {
    let outcome = report(1, || {
        // It is made before the pool, and so dropped after it.
        thread_local!(static LATE: std::cell::Cell<Int> = const { std::cell::Cell::new(Int::ZERO) });
        let job = || {
            let before = in_use();
            LATE.set(Int::ONE << 50_000u32);
            drop(Vec::from_iter((0..20_000u32).map(|bits| Int::ONE << bits)));
            in_use() - before
        };
        let before = in_use();
        let kept = std::thread::spawn(job).join().unwrap();
        ((10_000..(1 << 20) + 10_000).contains(&kept) && in_use() < before + 4096).to_string()
    });
    assert_eq!(outcome, "true");
}

#[test]
fn chinese_remainders() {
    run(|trials| {
        let (moduli, residues) = (primes(1500), words(1, 1500));
        let basis = || crt::Basis::new(&moduli);
        try_call!(trials, basis().and_then(|it| it.combine(&residues)));
        try_call!(trials, basis().and_then(|it| it.combine_signed(&residues)));
        try_call!(trials, crt::solve(&residues[..600], &moduli[..600]));
    });
}

#[test]
#[cfg(feature = "parallel")]
fn integers_on_threads() {
    run(|trials| {
        trials.threads = 3;
        let (a, b) = (words(1, 20_000), words(2, 20_000));
        try_call!(trials, product(&a, &b));
        // The threads leave over a hundred carries to add.
        let long = words(1, 1_100_000);
        try_call!(trials, product(&long, &long));
        let digits = "1234567".repeat(40_000);
        try_call!(trials, decimal::mul(&digits, &digits));
        let moduli = primes(4200);
        try_call!(trials, crt::Basis::new(&moduli).map(drop));
        trials.foreign_bytes = 40_000;
        try_call!(trials, bigint::from_decimal::<BigInt>(&digits[..50_000]));
    });
}
