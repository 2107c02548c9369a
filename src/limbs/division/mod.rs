//! Division with remainder, by whichever method suits the lengths.

mod barrett;
mod by_word;
mod folding;
mod long_quotient;
mod reciprocal;
mod recursive;
mod residual;
mod schoolbook;
mod two_limbs;

pub use barrett::Divisor;
pub use by_word::{divide_by_word, divide_exactly_by_word, remainder_by_word};
pub use reciprocal::reciprocal;

use super::arithmetic::low_zeros;
use crate::buffer;
use crate::error::Result;
use crate::tuning::limbs::{barrett_pays, block_len};

/// Returns the quotient, and leaves the remainder in `rest`.
///
/// The top limb of `divisor` is not zero, and `rest` is no shorter.
pub fn divide(rest: &mut [u64], divisor: &[u64]) -> Result<Vec<u64>> {
    let mut quotient = buffer::zeroed(rest.len() + 1 - divisor.len())?;
    divide_into(&mut quotient, rest, divisor)?;
    Ok(quotient)
}

/// As [`divide`], where `quotient` has `rest.len() + 1 − divisor.len()` limbs.
pub fn divide_into(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    // The limbs below the divisor's lowest are the remainder's as they stand.
    let zeros = low_zeros(divisor);
    let (rest, divisor) = (&mut rest[zeros..], &divisor[zeros..]);
    if barrett_pays(quotient.len(), divisor.len()) {
        let block = block_len(quotient.len(), divisor.len());
        Divisor::new(divisor, reciprocal(divisor, block + 1)?.into())?.divide_into(quotient, rest)
    } else {
        recursive::divide(quotient, rest, divisor)
    }
}
