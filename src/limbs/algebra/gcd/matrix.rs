//! Products of rows by a 2 × 2 matrix of long integers.

use super::pair::Pair;
use crate::error::Result;
use crate::limbs::arithmetic::{add, assign, trimmed};
use crate::limbs::product;

/// Turns each of `rows` into `row·matrix`. The matrix is its two rows.
pub fn multiply(rows: &mut [Pair], matrix: &[Pair]) -> Result<()> {
    let [upper, lower] = [matrix[0].values(), matrix[1].values()];
    let entry_len = matrix[0].len().max(matrix[1].len());
    for row in rows {
        row.update(row.len() + entry_len + 1, |[u, v]| {
            let (x, y) = (trimmed(u), trimmed(v));
            let left = [product(x, upper[0])?, product(y, lower[0])?];
            let right = [product(x, upper[1])?, product(y, lower[1])?];
            for (out, terms) in [(u, left), (v, right)] {
                assign(out, &terms[0]);
                add(out, &terms[1]);
            }
            Ok(())
        })?;
    }
    Ok(())
}
