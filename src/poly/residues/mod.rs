//! Each algorithm beneath [`ModPoly`](super::ModPoly), once, for any [`Ring`](super::ring::Ring).

mod blocks;
pub mod composition;
pub mod division;
pub mod exponential;
pub mod gcd;
mod graeffe;
pub mod inversion;
pub mod points;
pub mod power;
pub mod product;
pub mod recurrence;
pub mod root;
pub mod shift;
#[cfg(test)]
mod tests;
mod tree;
