//! Every term by every term, for just the terms that are wanted.

mod kernels;
mod lanes;
mod sums;
mod tiny;

pub use kernels::{few_terms, integers, modulo, sparse_integers, sparse_mod, wrapping};
pub use sums::Sparse;
pub use tiny::{is_tiny, tiny_halves, tiny_integers, tiny_mod, whole_integers, whole_mod};
