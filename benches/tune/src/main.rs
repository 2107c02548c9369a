//! Measures this CPU, and prints the tables of the back end in use for `src/tuning/`.
//!
//! The library's lower layers are private, so their files are compiled here once more. They read
//! their tables from [`tuning`], where a trial table forces the method that is being timed.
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
#[path = "../../../src/limbs/mod.rs"]
mod limbs;
#[path = "../../../src/modular/mod.rs"]
mod modular;
#[path = "../../../src/parallel/mod.rs"]
mod parallel;
#[path = "../../../src/product/mod.rs"]
mod product;
#[path = "../../../src/simd/mod.rs"]
mod simd;
#[path = "../../../src/transform/mod.rs"]
mod transform;

mod costs;
mod crossovers;
mod measure;
mod tuning;

fn main() {
    let name = simd::backend().to_uppercase();
    println!("// For src/tuning/products.rs");
    println!("const {name}: Costs = {};", costs::print(&costs::measure()));
    println!("\n// For src/tuning/limbs.rs");
    let thresholds = crossovers::print(&crossovers::measure());
    println!("const {name}: ProductThresholds = {thresholds};");
}
