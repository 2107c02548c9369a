//! The check that points differ.

use crate::buffer;
use crate::error::{Error, Result};

/// Refuses the first point that repeats an earlier one.
pub fn check_distinct<T: Ord>(points: &[T]) -> Result<()> {
    let mut sorted = buffer::collected(points.iter().enumerate().map(|(k, x)| (x, k)))?;
    sorted.sort_unstable();
    let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    match repeats.map(|pair| (pair[1].1, pair[0].1)).min() {
        Some((second, first)) => Err(Error::RepeatedPoint { first, second }),
        None => Ok(()),
    }
}
