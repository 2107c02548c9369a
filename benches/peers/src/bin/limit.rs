//! How near a product modulo 998244353 is to the CPU's limit: its time over that of the
//! butterflies of three whole transforms, run in registers on the library's own arithmetic.

// The arithmetic is private, so its files are compiled here once more.
#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    unexpected_cfgs,
    unfulfilled_lint_expectations
)]

#[path = "../../../../src/buffer/mod.rs"]
mod buffer;
#[path = "../../../../src/cache.rs"]
mod cache;
#[path = "../../../../src/error.rs"]
mod error;
#[path = "../../../../src/float_mode.rs"]
mod float_mode;
#[path = "../../../../src/modular/mod.rs"]
mod modular;
#[path = "../../../../src/parallel/mod.rs"]
mod parallel;
#[path = "../../../../src/simd/mod.rs"]
mod simd;

use std::{hint::black_box, time::Instant};

use modular::{Field, Narrow, WordModulus};
use simd::{Cpu, with_cpu};

const PRIME: u32 = 998_244_353;
/// Enough independent butterflies to fill the CPU, and few enough for its registers.
const PAIRS: usize = 4;

fn butterflies<F: Field>(field: F, modulus: &WordModulus, count: usize) {
    field.run(
        #[inline(always)]
        move || {
            let w = field.broadcast(black_box(F::constant(modulus, 123_456_789)));
            let mut pairs = black_box([[field.zero(); 2]; PAIRS]);
            for _ in 0..count / (PAIRS * F::LANES) {
                for [x, y] in &mut pairs {
                    let (tight, product) = (field.tighten(*x), field.mul(*y, w));
                    (*x, *y) = (field.add(tight, product), field.sub(tight, product));
                }
            }
            black_box(pairs);
        },
    );
}

fn seconds(job: impl FnOnce()) -> f64 {
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

fn main() {
    let modulus = WordModulus::nonzero(PRIME.into());
    println!("| Terms a side | Product | Butterflies | Ratio |\n|---|---|---|---|");
    for log in [10, 13, 16, 19, 21] {
        let operand =
            |seed: u32| Vec::from_iter((0..1 << log).map(|k: u32| k.wrapping_mul(seed) % PRIME));
        let (a, b) = (operand(0x9e37_79b9), operand(0x85eb_ca6b));
        let count = 3 * (log + 1) * a.len();
        let (mut product, mut alone) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..(1 << 26) >> log {
            product = product.min(seconds(|| {
                drop(black_box(exact_ntt::convolve_mod(&a, &b, PRIME)))
            }));
            alone = alone.min(seconds(|| {
                with_cpu!(|cpu| butterflies(Narrow::new(cpu, &modulus), &modulus, count))
            }));
        }
        let ratio = product / alone;
        let [product, alone] = [product, alone].map(|seconds| seconds * 1e6);
        println!("| 2^{log} | {product:.1} µs | {alone:.1} µs | {ratio:.2} |");
    }
}
