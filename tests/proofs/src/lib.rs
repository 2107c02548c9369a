//! The library's lane arithmetic, compiled once more, with a way in for each claim.
//!
//! No CPU runs this. The prover reads the compiler's output, and follows it on unknown values.
#![allow(
    dead_code,
    unused_imports,
    unexpected_cfgs,
    unfulfilled_lint_expectations
)]

#[path = "../../../src/buffer/mod.rs"]
mod buffer;
#[path = "../../../src/cache.rs"]
mod cache;
#[path = "../../../src/error.rs"]
mod error;
#[path = "../../../src/float_mode.rs"]
mod float_mode;
#[path = "../../../src/modular/mod.rs"]
mod modular;
#[path = "../../../src/parallel/mod.rs"]
mod parallel;
#[path = "../../../src/simd/mod.rs"]
mod simd;
#[path = "../../../src/limbs"]
mod limbs {
    pub mod column_carries;
    pub mod digit_products;
    #[cfg(target_arch = "x86_64")]
    #[path = "modulus/lanes.rs"]
    pub mod lanes;
}
#[path = "../../../src/transform"]
mod transform {
    pub mod butterflies;
    pub mod context;
    pub mod edges;
    pub mod engine;
    pub mod kernels;
    pub mod leaves;
    pub mod matrix;
    pub mod points;
    pub mod shape;
    pub mod top;
    pub mod twiddles;
    pub mod within;
}
#[path = "../../../src/tuning"]
mod tuning {
    pub mod transform;
}

#[cfg(target_arch = "x86_64")]
mod big;
mod by_contract;
mod digits;
mod kernels;
mod operations;
mod prover;

use modular::{WordModulus, with_field};
use prover::{give, take, take_text};
use simd::{Backend, with_cpu};

/// Takes the number of a back end, what to call on it, and the arguments of that.
// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
pub extern "C" fn enter() {
    let Some(backend) = Backend::available().nth(take()) else {
        return;
    };
    let (job, call) = (take_text(), take_text());
    let modulus = &prover::with_unknown_value(WordModulus::nonzero);
    macro_rules! on_field {
        ($job:ident, $run:path) => {
            with_cpu!(backend, |cpu| {
                with_field!($job, cpu, modulus.value(), |new| $run(new(modulus), modulus, call), else ())
            })
        };
    }
    match job {
        "name" => give(backend.name()),
        "transform" => on_field!(transform, operations::run),
        "short" => on_field!(short, operations::run),
        "dots" => on_field!(dots, operations::run),
        "digits" => on_field!(digits, operations::run),
        "pointwise" => on_field!(pointwise, operations::run),
        "transform kernels" => on_field!(transform, kernels::run),
        "short kernels" => on_field!(short, kernels::run),
        "narrow" => with_cpu!(backend, |cpu| operations::run_narrow(cpu, modulus, call)),
        "limbs" => digits::run(backend, call),
        #[cfg(target_arch = "x86_64")]
        "big" => big::run(backend, call),
        #[cfg(not(target_arch = "x86_64"))]
        "big" => {}
        _ => unreachable!(),
    }
}
