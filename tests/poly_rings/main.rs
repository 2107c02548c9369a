//! `ModPoly` on any modulus, `PolyModulus`, roots, factors and factorials, against `num-bigint`.

mod big;
#[path = "../common/mod.rs"]
mod common;
mod euclid;
mod factorials;
mod factors;
mod kept;
mod oracle;
