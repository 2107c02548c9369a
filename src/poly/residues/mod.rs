//! The algorithms beneath [`ModPoly`](super::ModPoly), on slices of reduced `u64`.
//!
//! None is generic over the word, so each is compiled once and in this crate, whatever the caller's
//! profile. A caller's `u32` are widened on the way in. Only linear work reads them as they are.

mod blocks;
pub mod composition;
pub mod degrees;
pub mod division;
mod dots;
mod euclid;
pub mod exponential;
pub mod gcd;
mod graeffe;
mod inversion;
mod lanes;
mod leaves;
pub mod points;
pub mod power;
pub mod product;
pub mod recurrence;
pub mod root;
pub mod shift;
pub mod slices;
pub mod termwise;
mod transformer;
mod tree;
