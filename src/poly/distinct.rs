//! The order of points, and the check that they differ.

use std::cmp::Ordering;

use crate::buffer;
use crate::error::{Error, Result};

/// The indices of `len` points, from the least point up. Refuses the first that repeats an earlier one.
pub fn sort_distinct(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Result<Vec<usize>> {
    let mut sorted = buffer::collected(0..len)?;
    sorted.sort_unstable_by(|&i, &j| compare(i, j).then(i.cmp(&j)));
    let repeats = sorted.windows(2).filter(|k| compare(k[0], k[1]).is_eq());
    match repeats.map(|pair| (pair[1], pair[0])).min() {
        Some((second, first)) => Err(Error::RepeatedPoint { first, second }),
        None => Ok(sorted),
    }
}
