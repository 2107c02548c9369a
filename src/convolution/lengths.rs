//! The lengths of results, checked before anything is allocated.

use std::ops::Range;

use crate::buffer;
use crate::error::{Error, Result};

/// The length of a product: none if an operand is empty.
#[inline]
pub fn product_len(a: usize, b: usize) -> Result<usize> {
    if a == 0 || b == 0 {
        return Ok(0);
    }
    buffer::checked_len(a as u128 + b as u128 - 1)
}

#[inline]
pub fn range_len(&Range { start, end }: &Range<usize>) -> Result<usize> {
    let reversed = Error::ReversedRange { start, end };
    buffer::checked_len(end.checked_sub(start).ok_or(reversed)? as u128)
}
