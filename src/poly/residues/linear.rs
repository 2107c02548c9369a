//! Sums and multiples, as new lists.

use crate::buffer::copied;
use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// `a ± b`, trimmed.
pub fn sum(ring: &impl Ring, a: &[u64], b: &[u64], subtracts: bool) -> Result<Vec<u64>> {
    if subtracts {
        return ring.difference(a, b);
    }
    let mut sum = copied(a)?;
    ring.accumulate(&mut sum, b).map(|()| sum)
}

/// `f` times the one term of `factor`.
pub fn scaled(ring: &impl Ring, f: &[u64], factor: &[u64]) -> Result<Vec<u64>> {
    let mut multiple = copied(f)?;
    ring.scale(&mut multiple, &ring.get(factor, 0));
    Ok(multiple)
}
