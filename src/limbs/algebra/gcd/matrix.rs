//! Products of rows by a 2 × 2 matrix of long integers, each of which is transformed once.

use super::pair::Pair;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{add, lowest};
use crate::limbs::{Transformed, mul_into};
use crate::tuning::integer_algebra::shared_transforms_pay;

/// Turns each of `rows` into `row·matrix`. The matrix is its two rows.
pub fn multiply(rows: &mut [Pair], matrix: &[Pair]) -> Result<()> {
    let longest = |rows: &[Pair]| rows.iter().map(Pair::len).fold(1, usize::max);
    let (row_len, entry_len) = (longest(rows), longest(matrix));
    // A row in k pieces takes 4 + 4k transforms of `entry_len + row_len/k` limbs.
    let piece_len = row_len.div_ceil((row_len / entry_len).isqrt().max(1));
    let matrix = Matrix::new(matrix, [entry_len, piece_len])?;
    for row in rows {
        let mut product = Pair::new(&[], &[])?;
        product.update(row.len() + entry_len + 1, |mut sums| {
            (0..row.len()).step_by(piece_len).try_for_each(|start| {
                let piece = row.padded().map(|value| lowest(&value[start..], piece_len));
                matrix.add_product(sums.each_mut().map(|sum| &mut sum[start..]), piece)
            })
        })?;
        *row = product;
    }
    Ok(())
}

struct Matrix<'a> {
    columns: [[&'a [u64]; 2]; 2],
    transformed: Option<[[Transformed; 2]; 2]>,
    /// The most limbs in an entry, and in a row that it multiplies.
    lens: [usize; 2],
}

impl<'a> Matrix<'a> {
    fn new(rows: &'a [Pair], lens: [usize; 2]) -> Result<Self> {
        let columns = [0, 1].map(|index| [rows[0].padded()[index], rows[1].padded()[index]]);
        let transformed = match shared_transforms_pay(lens[0], lens[1]) {
            true => Some([transform(columns[0], lens)?, transform(columns[1], lens)?]),
            false => None,
        };
        Ok(Self {
            columns,
            transformed,
            lens,
        })
    }

    /// Adds `row·matrix` to `sums`.
    fn add_product(&self, sums: [&mut [u64]; 2], row: [&[u64]; 2]) -> Result<()> {
        let ([entry_len, most], len) = (self.lens, row[0].len());
        let mut term = Buffer::new(entry_len + len + 1)?;
        if let Some(columns) = &self.transformed
            && len > most / 4
        {
            let row = transform(row, self.lens)?;
            for (sum, column) in sums.into_iter().zip(columns) {
                Transformed::dot(&mut term, &row, column)?;
                add(sum, &term);
            }
            return Ok(());
        }
        for (sum, column) in sums.into_iter().zip(self.columns) {
            for (value, entry) in row.into_iter().zip(column) {
                let term = &mut term[..len + entry.len()];
                mul_into(term, value, entry)?;
                add(sum, term);
            }
        }
        Ok(())
    }
}

fn transform([x, y]: [&[u64]; 2], lens: [usize; 2]) -> Result<[Transformed; 2]> {
    let transformed = |entry| Transformed::for_dot(entry, lens);
    Ok([transformed(x)?, transformed(y)?])
}
