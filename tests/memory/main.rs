//! A call that returns `Result` survives the failure of any large allocation of our own.
//!
//! The library runs only in forked children. So this process's caches stay cold, and each child
//! meets the allocations of a first call.
#![cfg(unix)]

mod allocator;
mod caps;
mod child;
#[path = "../common/mod.rs"]
mod common;
mod inputs;
mod integers;
mod plans;
mod polynomials;
mod products;
mod series;
mod trials;
