//! The power-of-two transform, and the product modulo one prime.
//!
//! The transform walks a tree of moduli. Node k holds a polynomial modulo `x^2h − w_k²`, and a
//! row of butterflies splits it into nodes 2k and 2k + 1, modulo `x^h − w_k` and `x^h + w_k`.
//! Node 0 is `x^n − 1` and node 1 is `x^n + 1`. The walk stops at leaves of one vector, which are
//! multiplied term by term, so no value changes lane and nothing is reordered.
//!
//! An [`Engine`] holds the loops for one prime in one field's lanes. `schedule`, `walk`, `truncation`
//! and `transfer` decide which loop runs where; they see only words, so they are compiled once.
//!
//! A caller who wants the values themselves gets them from `matrix`, which walks the same tree down
//! to single rows, in the caller's memory. `reversal` puts them in order.

mod butterflies;
mod context;
mod edges;
mod engine;
mod kernels;
mod leaves;
mod matrix;
mod operand;
mod points;
mod reversal;
mod schedule;
mod shape;
mod short;
#[cfg(test)]
mod tests;
mod top;
mod transfer;
mod truncation;
mod twiddles;
mod walk;
mod within;

pub use engine::{Direction, Engine, LowerDigits, Matrix, Multiplicand, Shift, Steps};
pub use kernels::{engine, lanes, scalar_engine};
pub use operand::{Limbs, Operand};
pub use reversal::reverse_rows;
pub use shape::{ALIGNMENT, MIN_CYCLIC_LEN, MIN_VECTORS, Shape};
pub use short::ShortShape;
pub use twiddles::BLOCK_ROWS;
