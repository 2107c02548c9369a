//! Our own times, to compare one commit with another. `peers/` races other libraries.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use exact_ntt::num_bigint::BigUint;
use exact_ntt::poly::ModPoly;
use exact_ntt::{bigint, convolve, convolve_mod, fft, limbs, ntt};

#[path = "../tests/common/mod.rs"]
mod common;

const PRIME: u64 = 998_244_353;
/// Below the transform, in cache, just past a power of two, and out of cache.
const LENGTHS: [usize; 4] = [48, 1 << 10, (1 << 15) + 9, 1 << 19];

/// Times the job that `prepare` makes from two lists of words, at each length.
fn time<R, J: FnMut() -> R>(
    criterion: &mut Criterion,
    name: &str,
    prepare: impl Fn(Vec<u64>, Vec<u64>) -> J,
) {
    let mut group = criterion.benchmark_group(name);
    for len in LENGTHS {
        group.bench_function(BenchmarkId::from_parameter(len), |bencher| {
            bencher.iter(prepare(common::words(1, len), common::words(2, len)));
        });
    }
    group.finish();
}

fn each<T>(lists: [Vec<u64>; 2], convert: impl Fn(u64) -> T) -> [Vec<T>; 2] {
    lists.map(|words| words.into_iter().map(&convert).collect())
}

fn polynomials(criterion: &mut Criterion) {
    for modulus in [PRIME, 1_000_000_007, (1 << 61) - 1] {
        time(criterion, &format!("convolve_mod {modulus}"), |a, b| {
            let [a, b] = each([a, b], |word| word % modulus);
            move || convolve_mod(&a, &b, black_box(modulus))
        });
    }
    time(criterion, "convolve i64", |a, b| {
        let [a, b] = each([a, b], |word| word as i64 >> 48);
        move || convolve(&a, &b)
    });
    time(criterion, "fft::convolve", |a, b| {
        let [a, b] = each([a, b], |word| word as f64);
        move || fft::convolve(&a, &b)
    });
    time(criterion, "ntt::Plan::multiply", |a, b| {
        let len = 1 << a.len().ilog2();
        let plan = ntt::Plan::negacyclic(len, PRIME).unwrap();
        move || plan.multiply(&a[..len], &b[..len])
    });
    time(criterion, "exp_series", |mut a, _| {
        a[0] = 0;
        let (terms, series) = (a.len(), ModPoly::new(a, PRIME).unwrap());
        move || series.exp_series(terms)
    });
}

fn integers(criterion: &mut Criterion) {
    time(criterion, "limbs::mul", |a, b| {
        let mut product = vec![0; a.len() + b.len()];
        move || limbs::mul(&mut product, &a, &b)
    });
    time(criterion, "to_decimal", |a, _| {
        let value = BigUint::new(a.into_iter().map(|word| word as u32).collect());
        move || bigint::to_decimal(&value)
    });
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    polynomials(&mut criterion);
    integers(&mut criterion);
    criterion.final_summary();
}
