//! The front door: choose an algorithm from lengths and sizes, and run it.

mod choice;
mod classical;
mod prepared;
mod words;

pub use prepared::Prepared;
pub(crate) use words::convolve_into;
pub use words::{convolve_mod, convolve_wrapping};

use crate::buffer;
use crate::error::Result;

/// The length of a product: none if an operand is empty.
#[inline]
fn product_len(a: usize, b: usize) -> Result<usize> {
    if a == 0 || b == 0 {
        return Ok(0);
    }
    buffer::checked_len(a as u128 + b as u128 - 1)
}
