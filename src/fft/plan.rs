//! The public transform: its checks, and the building of the recipe for its length.

use std::fmt;
use std::sync::Arc;

use num_complex::Complex64;

use super::bluestein::Bluestein;
use super::dft::Dft;
use super::mixed_radix::MixedRadix;
use super::power_of_two::PowerOfTwo;
use super::rader::Rader;
use super::recipe::Recipe;
use crate::buffer::{cast_mut, check_available, checked_len, with_scratch};
use crate::error::{Error, Result};
use crate::float_mode::{in_default, to_nearest};

/// Addresses that are this many bytes apart share a set of the first cache.
const PAGE: usize = 4096;
/// How far into a page scratch starts, past the values. Rows of both that are a power of two apart
/// then take different sets, and no load is mistaken for one of the latest stores.
const SCRATCH_LEAD: usize = PAGE / 3;

/// The discrete Fourier transform of one length, on complex `f64`.
///
/// Every length takes O(len·log len) time. Those whose prime factors are small are the fastest:
/// a large one costs two to five times as much. Clones share their tables.
/// A NaN or an infinity among the values spreads to the results. Its error has no proven bound.
/// It rounds to nearest whatever the thread's mode; if that flushes values under 2^−1022 to zero,
/// they may be flushed here too.
///
/// ```
/// use exact_ntt::{fft::Plan, num_complex::Complex64};
///
/// let plan = Plan::new(4)?;
/// let mut values = [1.0, 2.0, 3.0, 4.0].map(Complex64::from);
/// plan.forward(&mut values)?;
/// assert_eq!(values[1], Complex64::new(-2.0, 2.0));
/// plan.inverse(&mut values)?;
/// assert_eq!(values, [1.0, 2.0, 3.0, 4.0].map(Complex64::from));
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias = "fft", alias = "ifft", alias = "dft", alias = "FftPlanner")]
pub struct Plan {
    len: usize,
    scratch_len: usize,
    dft: Arc<dyn Dft>,
}

impl Plan {
    /// A plan for `len` values. It costs about as much as a few transforms, and holds O(len) memory.
    ///
    /// # Errors
    /// [`Error::ZeroLength`]; [`Error::TooLarge`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// assert!(exact_ntt::fft::Plan::new(1009).is_ok());
    /// assert!(exact_ntt::fft::Plan::new(0).is_err());
    /// ```
    pub fn new(len: usize) -> Result<Self> {
        if checked_len(len as u128)? == 0 {
            return Err(Error::ZeroLength);
        }
        let dft = in_default(|| build(&Recipe::choose(len)))?;
        Ok(Self {
            len,
            scratch_len: dft.scratch_len(),
            dft: dft.into(),
        })
    }

    /// The number of values that it transforms, which is never zero.
    ///
    /// ```
    /// assert_eq!(exact_ntt::fft::Plan::new(360)?.len(), 360);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "no plan is empty")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Replaces `values[k]` by `Σ values[j]·e^(−2πi·jk/len)`, in natural order and unscaled.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `len` values; [`Error::OutOfMemory`].
    /// The values are then unchanged.
    ///
    /// ```
    /// use exact_ntt::{fft::Plan, num_complex::Complex64};
    ///
    /// let mut values = [Complex64::ONE; 100];
    /// Plan::new(100)?.forward(&mut values)?;
    /// assert!((values[0] - 100.0).norm() < 1e-12 && values[1].norm() < 1e-12);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn forward(&self, values: &mut [Complex64]) -> Result<()> {
        self.run(values, |dft, values, scratch| dft.forward(values, scratch))
    }

    /// Undoes [`forward`](Self::forward), the division by `len` included.
    ///
    /// # Errors
    /// As [`forward`](Self::forward).
    ///
    /// ```
    /// use exact_ntt::{fft::Plan, num_complex::Complex64};
    ///
    /// let mut values = [6.0, 0.0, 0.0].map(Complex64::from);
    /// Plan::new(3)?.inverse(&mut values)?;
    /// assert_eq!(values, [Complex64::from(2.0); 3]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse(&self, values: &mut [Complex64]) -> Result<()> {
        self.run(values, |dft, values, scratch| dft.inverse(values, scratch))
    }

    #[inline]
    fn run(
        &self,
        values: &mut [Complex64],
        transform: fn(&dyn Dft, &mut [Complex64], &mut [Complex64]),
    ) -> Result<()> {
        Error::check_len(self.len, values.len())?;
        to_nearest(|| {
            if self.scratch_len == 0 {
                transform(&*self.dft, values, &mut []);
                return Ok(());
            }
            let slack = if size_of_val(values) < PAGE { 0 } else { PAGE };
            with_scratch(2 * self.scratch_len + slack / 8, |scratch| {
                let gap =
                    (values.as_ptr().addr() + SCRATCH_LEAD).wrapping_sub(scratch.as_ptr().addr());
                let start = gap & slack.saturating_sub(1) & !63;
                transform(&*self.dft, values, cast_mut(&mut scratch[start / 8..]));
            })
        })
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("len", &self.len)
            .finish_non_exhaustive()
    }
}

fn build(recipe: &Recipe) -> Result<Box<dyn Dft>> {
    // Twiddles and scratch take this much at least. So a hopeless length fails before any work.
    check_available(2 * size_of::<Complex64>() as u128 * recipe.len() as u128)?;
    Ok(match recipe {
        Recipe::PowerOfTwo { len } => Box::new(PowerOfTwo::new(*len)?),
        Recipe::Smooth { radices } => Box::new(MixedRadix::new(radices)?),
        Recipe::Nested { leaf, radices } => {
            Box::new(MixedRadix::nested(build(leaf)?, leaf.len(), radices)?)
        }
        Recipe::Rader { inner } => Box::new(Rader::new(recipe.len(), build(inner)?)?),
        Recipe::Bluestein { len, inner } => {
            Box::new(Bluestein::new(*len, build(inner)?, inner.len())?)
        }
    })
}
