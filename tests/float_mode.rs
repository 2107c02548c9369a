//! Results under a host that has changed the rounding mode, or that flushes tiny values to zero.
#![cfg(all(
    target_os = "linux",
    any(
        target_arch = "x86_64",
        target_arch = "x86",
        target_arch = "aarch64",
        target_arch = "arm"
    )
))]

mod common;
#[path = "float_mode/host.rs"]
mod host;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{Read, Write, pipe};
use std::panic::UnwindSafe;

use common::{fork, on_every_backend, schoolbook_mod, value_at, words};
use exact_ntt::num_bigint::{BigInt, BigUint};
use exact_ntt::num_complex::Complex64;
use exact_ntt::poly::{ModPoly, Poly};
use exact_ntt::{
    Algorithm, Prepared, bigint, convolve, convolve_mod, convolve_with, decimal, fft, limbs, ntt,
};
use host::Mode;

/// The largest prime that runs in doubles, where a rounding has the least room.
const PRIME: u64 = (16380 << 36) + 1;
const MODULI: [u64; 4] = [PRIME, (1 << 50) - 2, 1_000_000_007, u64::MAX];
/// The least positive double.
const TINIEST: f64 = f64::from_bits(1);

fn integer(seed: u64, limbs: usize) -> BigUint {
    let bytes = words(seed, limbs).into_iter().flat_map(u64::to_le_bytes);
    BigUint::from_bytes_le(&Vec::from_iter(bytes))
}

fn signed(seed: u64, len: usize, bits: u32) -> Vec<i64> {
    let words = words(seed, len).into_iter();
    Vec::from_iter(words.map(|word| word as i64 >> (64 - bits)))
}

fn schoolbook(a: &[i64], b: &[i64]) -> Vec<i128> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum += i128::from(x) * i128::from(y);
        }
    }
    product
}

fn check_integers() {
    let power = |base: u8| BigUint::from(base).pow(2000);
    assert!(bigint::mul(&power(3), &power(7)) == power(21));
    for len in [32, 100, 200, 399, 1500] {
        let (a, b) = (integer(1, len), integer(2, len));
        let (product, text) = (&a * &b, a.to_string());
        assert!(bigint::mul(&a, &b) == product && bigint::square(&a) == &a * &a);
        assert!(bigint::div_rem(&(&product + 1u8), &a).unwrap() == (b.clone(), 1u8.into()));
        assert!(bigint::sqrt(&(&a * &a - 1u8)).unwrap() == &a - 1u8);
        assert!(bigint::to_decimal(&a) == text && bigint::from_decimal(&text) == Ok(a));
        assert!(decimal::mul(&text, &b.to_string()).unwrap() == product.to_string());
    }
    assert!(bigint::pow(&BigUint::from(3u8), 100_000).unwrap() == BigUint::from(3u8).pow(100_000));
}

fn check_words() {
    for (modulus, [n, m]) in MODULI
        .iter()
        .flat_map(|&it| [(it, [40, 30]), (it, [900, 700])])
    {
        let [a, b] = [n, m].map(|len| Vec::from_iter(words(3, len).iter().map(|x| x % modulus)));
        let product = schoolbook_mod(&a, &b, modulus.into());
        assert!(convolve_mod(&a, &b, modulus).unwrap() == product);
        assert!(Prepared::new(&a, m, modulus).unwrap().convolve(&b).unwrap() == product);
    }
    let terms = Vec::from_iter(words(4, 1024).iter().map(|x| x % PRIME));
    let (plan, mut values) = (ntt::Plan::cyclic(1024, PRIME).unwrap(), terms.clone());
    plan.forward(&mut values).unwrap();
    let mut point = 1;
    for &value in &values {
        assert_eq!(value, value_at(&terms, point, PRIME));
        point = value_at(&[0, plan.root()], point, PRIME);
    }
    plan.inverse(&mut values).unwrap();
    assert!(values == terms);

    let series = ModPoly::new(terms.clone(), PRIME).unwrap();
    let inverse = series.inverse_series(1024).unwrap();
    let one = schoolbook_mod(&terms, inverse.coefficients(), PRIME.into());
    assert!(one[0] == 1 && one[1..1024] == [0; 1023]);
}

fn check_polynomials() {
    for bits in [8, 20, 26] {
        let (a, b) = (signed(5, 700, bits), signed(6, 600, bits));
        let product = Vec::from_iter(schoolbook(&a, &b).iter().map(|&term| term as i64));
        assert!(convolve(&a, &b).unwrap() == product);
        assert!(fft::convolve_exact(&a, &b).unwrap() == product);
        let [a, b] =
            [a, b].map(|terms| Vec::from_iter(terms.iter().map(|&x| BigInt::from(x) << 90)));
        let product = Vec::from_iter(product.iter().map(|&x| BigInt::from(x) << 180));
        for algorithm in [Algorithm::Ntt, Algorithm::Fft] {
            assert!(convolve_with(algorithm, &a, &b).unwrap() == product);
        }
    }
    let power: Poly = "(3x^2 - 5x + 7)^200".parse().unwrap();
    assert!(power.evaluate(&2.into()) == BigInt::from(9).pow(200));
}

/// The bits of floating results, which no mode may change. The operands are made without rounding.
fn floating_bits(len: usize) -> Vec<u64> {
    let (a, b) = (signed(7, len, 30), signed(8, len, 30));
    let [x, y] = [&a, &b].map(|terms| Vec::from_iter(terms.iter().map(|&term| term as f64)));
    let subnormal = Vec::from_iter(a.iter().map(|term| f64::from_bits(term.unsigned_abs())));
    let report = fft::cross_check(&signed(9, 300, 62), &b[..300]).unwrap();
    let mut results = vec![report.bound, report.max_error];
    for x in [&x, &subnormal] {
        results.push(fft::error_bound(x, &y));
        results.extend(fft::convolve(x, &y).unwrap());
    }
    for len in [12, 64, 360, 1009, 2 * 1013, len, len / 4 * 3] {
        let mut values = Vec::from_iter(x[..len].iter().map(Complex64::from));
        let plan = fft::Plan::new(len).unwrap();
        for transform in [fft::Plan::forward, fft::Plan::inverse] {
            transform(&plan, &mut values).unwrap();
            results.extend(values.iter().flat_map(|value| [value.re, value.im]));
        }
    }
    Vec::from_iter(results.into_iter().map(f64::to_bits))
}

/// Checks the exact results, and gives a digest of the floating ones.
fn everything() -> u64 {
    check_integers();
    check_words();
    check_polynomials();
    digest(floating_bits(4096))
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Runs `job` in a child process, which leaves this one's caches as they are.
fn forked(job: impl FnOnce() + UnwindSafe) {
    // Else another test could be choosing the back end, and the child would wait for that.
    exact_ntt::backend();
    fork::in_child(job);
}

/// What `job` gives in a child process.
fn in_child(job: impl FnOnce() -> u64 + UnwindSafe) -> u64 {
    let ((mut reader, mut writer), mut bytes) = (pipe().unwrap(), [0; 8]);
    forked(move || writer.write_all(&job().to_le_bytes()).unwrap());
    reader.read_exact(&mut bytes).unwrap();
    u64::from_le_bytes(bytes)
}

/// No test calls the library outside a child, so each child fills the caches in its own mode.
#[test]
fn no_mode_changes_a_result_or_spoils_a_cache() {
    on_every_backend(|| {
        let expected = in_child(everything);
        for mode in Mode::CHANGED {
            let floating = in_child(|| {
                let first = mode.during(everything);
                assert_eq!(everything(), first, "after {mode:?}");
                first
            });
            assert_eq!(floating, expected, "in {mode:?}");
        }
    });
}

#[test]
fn the_bound_holds_on_subnormal_terms() {
    let (a, b) = (signed(1, 500, 40), signed(2, 300, 10));
    let x = Vec::from_iter(a.iter().map(|&term| term as f64 * TINIEST));
    let y = Vec::from_iter(b.iter().map(|&term| term as f64));
    let check = |mode: Mode| {
        let (product, bound) = mode.during(|| (fft::convolve(&x, &y), fft::error_bound(&x, &y)));
        for (term, exact) in product.unwrap().into_iter().zip(schoolbook(&a, &b)) {
            assert!((term / TINIEST - exact as f64).abs() <= bound / TINIEST);
        }
        assert!(bound / TINIEST < 1e5);
    };
    on_every_backend(|| forked(|| Mode::CHANGED.into_iter().for_each(check)));
}

#[test]
fn an_error_leaves_the_mode_as_it_was() {
    forked(|| {
        for mode in Mode::CHANGED {
            assert!(mode.during(|| fft::convolve(&[f64::NAN], &[1.0])).is_err());
            assert!(mode.during(|| limbs::mul(&mut [0], &[1], &[1])).is_err());
        }
    });
}

#[test]
#[cfg(feature = "parallel")]
fn the_pools_threads_may_be_in_any_mode() {
    /// Long enough for threads to share it.
    fn large_jobs() -> u64 {
        let len = 1 << 16;
        let (a, b) = (words(1, len), words(2, len));
        let product = convolve_mod(&a, &b, PRIME).unwrap();
        let [x, y, z] = [&a, &b, &product].map(|terms| value_at(terms, 12_345, PRIME));
        assert_eq!(z, value_at(&[0, x], y, PRIME));
        common::check_all_ones(len, len);
        digest(floating_bits(2 * len))
    }
    fn on_pool(mode: Mode) -> u64 {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3);
        let pool = pool.start_handler(move |_| mode.set()).build().unwrap();
        let floating = pool.install(large_jobs);
        assert_eq!(pool.broadcast(|_| Mode::observed()), [mode; 3]);
        floating
    }
    on_every_backend(|| {
        let expected = in_child(|| on_pool(Mode::DEFAULT));
        for mode in [Mode::CHANGED[0], Mode::CHANGED[4]] {
            assert_eq!(in_child(|| on_pool(mode)), expected, "in {mode:?}");
        }
        // A pool that we start does not inherit the caller's mode.
        forked(|| {
            assert_eq!(Mode::CHANGED[0].during(large_jobs), expected);
            let modes = rayon::broadcast(|_| Mode::observed());
            assert!(modes.iter().all(|&mode| mode == Mode::DEFAULT));
        });
    });
}
