//! Between limbs and digits in any radix, by trees of products.
//!
//! A node of level k stands for 2^k leaves' digits. The radix to that power is kept without its zero
//! limbs, so that a power of ten is one of five, which is 30% shorter.

mod base;
mod bits;
mod powers;
mod print;
mod read;
pub mod text;

pub use base::Radix;
pub use print::print;
pub use read::read;
