//! Every measured cost and threshold. Costs are in nanoseconds, and thresholds in sizes.

pub mod floating;
pub mod integer_algebra;
pub mod integer_polynomials;
pub mod limbs;
pub mod modular_polynomials;
pub mod products;
pub mod transform;
