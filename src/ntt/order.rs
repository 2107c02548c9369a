//! The orders in which a plan gives its values.

use crate::error::{Error, Result};

/// Where the value at a plan's k-th point goes. Coefficients are always in natural order.
///
/// Both orders are the same on every CPU and in every release, so values in either may be stored.
///
/// ```
/// use exact_ntt::ntt::{Order, Plan};
///
/// let (plan, mut values) = (Plan::cyclic(4, 17u32)?, [1, 2, 3, 4]);
/// plan.forward_columns(&mut values, Order::BitReversed)?;
/// assert_eq!(values, [10, 15, 6, 7]); // in natural order, [10, 6, 15, 7]
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// In row k.
    Natural,
    /// In the row whose number is k with its log₂(len) bits in reverse. It needs a power of two, and
    /// is the faster order.
    BitReversed,
}

impl Order {
    #[inline]
    pub(super) fn check(self, len: usize) -> Result<()> {
        match self == Self::Natural || len.is_power_of_two() {
            true => Ok(()),
            false => Err(Error::NotPowerOfTwo { len }),
        }
    }
}
