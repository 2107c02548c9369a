//! Every term by every term, for just the terms that are wanted.

mod kernels;
mod lanes;
mod sums;

pub use kernels::{dots_mod, few_terms, integers, modulo, sparse_integers, sparse_mod, wrapping};
pub use sums::Sparse;
