//! A plan's calls on matrices: they check the shapes.

use super::job::Step;
use super::order::Order;
use super::plan::Plan;
use crate::error::{Error, Result};
use crate::modular::Word;

impl<W: Word> Plan<W> {
    /// As [`forward`](Self::forward), on each column of a row-major matrix of `len` rows and any width.
    ///
    /// # Errors
    /// [`Error::UnevenRows`] unless `len` divides the slice's length, [`Error::NotPowerOfTwo`] for
    /// a bit-reversed order of any other length, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use exact_ntt::ntt::{Order, Plan};
    ///
    /// let mut rows = [[1, 0], [2, 1], [3, 0], [4, 0]];
    /// Plan::cyclic(4, 17u32)?.forward_columns(rows.as_flattened_mut(), Order::Natural)?;
    /// assert_eq!(rows, [[10, 1], [6, 13], [15, 16], [7, 4]]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn forward_columns(&self, rows: &mut [W], order: Order) -> Result<()> {
        self.run(Step::Forward, self.width_of(rows)?, order, None, rows)
    }

    /// Undoes [`forward_columns`](Self::forward_columns) in the same order, the factor 1/len included.
    ///
    /// # Errors
    /// As `forward_columns`.
    ///
    /// ```
    /// use exact_ntt::ntt::{Order, Plan};
    ///
    /// let mut rows = [[10, 1], [15, 16], [6, 13], [7, 4]];
    /// Plan::cyclic(4, 17u32)?.inverse_columns(rows.as_flattened_mut(), Order::BitReversed)?;
    /// assert_eq!(rows, [[1, 0], [2, 1], [3, 0], [4, 0]]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse_columns(&self, rows: &mut [W], order: Order) -> Result<()> {
        self.run(Step::Inverse, self.width_of(rows)?, order, None, rows)
    }

    /// The low-degree extension: from each column's values on a subgroup to those at the plan's points.
    ///
    /// `out` has `len` rows, in the given order. `rows` has `len / k` of the same width: the values at
    /// the powers of ω^k, in natural order and with no shift. Here ω is the ratio of the plan's
    /// points: its root, or that squared for a negacyclic plan.
    ///
    /// # Errors
    /// As [`forward_columns`](Self::forward_columns) for `out`, and [`Error::UnevenExtension`] unless
    /// `rows` has such a shape.
    ///
    /// ```
    /// use exact_ntt::ntt::{Order, Plan};
    ///
    /// // 1 + 2x at 1 and −1, and then at 3, 12, 14 and 5.
    /// let mut out = [0; 4];
    /// Plan::coset(4, 17u32, 4, 3)?.extend_columns(&[3, 16], &mut out, Order::Natural)?;
    /// assert_eq!(out, [7, 8, 12, 11]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn extend_columns(&self, rows: &[W], out: &mut [W], order: Order) -> Result<()> {
        let (len, width, found) = (self.len(), self.width_of(out)?, rows.len());
        let height = found.checked_div(width).unwrap_or(len);
        if height * width != found || !len.is_multiple_of(height) {
            return Err(Error::UnevenExtension {
                rows: len,
                width,
                found,
            });
        }
        self.run(Step::Extend(height), width, order, Some(rows), out)
    }

    /// The width of a matrix of `len` rows.
    fn width_of(&self, matrix: &[W]) -> Result<usize> {
        let (rows, found) = (self.len(), matrix.len());
        match found % rows {
            0 => Ok(found / rows),
            _ => Err(Error::UnevenRows { rows, found }),
        }
    }
}
