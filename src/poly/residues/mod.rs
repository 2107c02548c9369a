//! Each algorithm beneath [`ModPoly`](super::ModPoly), once, for any [`Ring`](super::ring::Ring).

mod blocks;
pub mod composition;
pub mod division;
pub mod divisor;
pub mod exponential;
pub mod factoring;
pub mod gcd;
mod graeffe;
mod half_gcd;
pub mod inversion;
pub mod linear;
pub mod points;
pub mod power;
pub mod product;
pub mod recurrence;
mod residue_root;
pub mod reversion;
pub mod root;
mod rows;
pub mod shift;
pub mod substitution;
mod tree;
