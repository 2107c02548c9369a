//! The power-of-two transform, and the product modulo one prime.
//!
//! The transform walks a tree of moduli. Node k holds a polynomial modulo `x^2h − w_k²`, and a
//! row of butterflies splits it into nodes 2k and 2k + 1, modulo `x^h − w_k` and `x^h + w_k`.
//! Node 0 is `x^n − 1` and node 1 is `x^n + 1`. The walk stops at leaves of one vector, which are
//! multiplied term by term, so no value changes lane and nothing is reordered.

mod butterflies;
mod engine;
mod leaves;
mod operand;
mod points;
mod shape;
mod top;
mod truncation;
mod twiddles;
mod walk;

pub use engine::{Engine, LowerDigits, Order, engine, lanes, scalar_engine};
pub use operand::{Limbs, Operand};
pub use shape::{ALIGNMENT, MIN_CYCLIC_LEN, MIN_VECTORS, Shape};
pub use walk::{Multiplicand, Steps};

use crate::modular::{Constant, Field, Modulus};
use twiddles::Twiddles;

/// The transform modulo one prime, in one field's lanes.
#[derive(Debug)]
struct Transform<F: Field> {
    field: F,
    modulus: Modulus,
    /// The base-2 logarithm of the root's order, and so of the most leaves.
    levels: u32,
    forward: Twiddles<F>,
    inverse: Twiddles<F>,
    /// Entry k undoes what a product over 2^k leaves multiplies by.
    scales: Vec<Constant>,
    /// `2^64`.
    limb_radix: Constant,
}
