//! Between limbs and decimal digits, by trees of products.
//!
//! A node of level k stands for `LEAF_DIGITS·2^k` digits. Ten to that power is a power of five,
//! which is 30% shorter, moved up by whole limbs.

mod powers;
mod print;
mod read;
mod sizes;
pub mod text;

pub use print::print;
pub use read::read;
