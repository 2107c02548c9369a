//! The public transform: its checks, and the choice of a method for its length.

use std::fmt;
use std::sync::Arc;

use num_complex::Complex64;

use super::bluestein::Bluestein;
use super::natural::{self, Natural};
use super::roots::root;
use super::strategy::DEFINITION_MAX_LEN;
use crate::buffer::checked_len;
use crate::error::{Error, Result};

/// The discrete Fourier transform of one length, on complex `f64`.
///
/// Every length takes O(len·log len) time. Powers of two are the fastest, by several times.
/// Clones share their tables. A NaN or an infinity among the values spreads to the results.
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
pub struct Plan {
    len: usize,
    method: Arc<Method>,
}

enum Method {
    /// Sums term by term, with these powers of the root.
    Definition(Vec<Complex64>),
    Natural(Natural),
    Bluestein(Bluestein),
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
        let method = match checked_len(len as u128)? {
            0 => return Err(Error::ZeroLength),
            natural::MIN_LEN.. if len.is_power_of_two() => Method::Natural(Natural::new(len)?),
            1..=DEFINITION_MAX_LEN => {
                Method::Definition((0..len as u64).map(|k| root(k, len as u64)).collect())
            }
            _ => Method::Bluestein(Bluestein::new(len)?),
        };
        let method = Arc::new(method);
        Ok(Self { len, method })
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
        Error::check_len(self.len, values.len())?;
        match &*self.method {
            Method::Definition(roots) => by_definition(roots, values),
            Method::Natural(natural) => natural.transform::<false>(values)?,
            Method::Bluestein(bluestein) => bluestein.forward(values)?,
        }
        Ok(())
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
        Error::check_len(self.len, values.len())?;
        if let Method::Natural(natural) = &*self.method {
            return natural.transform::<true>(values);
        }
        self.forward(values)?;
        values[1..].reverse();
        values
            .iter_mut()
            .for_each(|value| *value /= self.len as f64);
        Ok(())
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("len", &self.len)
            .finish_non_exhaustive()
    }
}

fn by_definition(roots: &[Complex64], values: &mut [Complex64]) {
    let len = values.len();
    let mut sums = [Complex64::ZERO; DEFINITION_MAX_LEN];
    for (k, sum) in sums[..len].iter_mut().enumerate() {
        // Even and odd terms are summed apart, which rounds less.
        let (mut halves, mut power) = ([Complex64::ZERO; 2], 0);
        for (j, value) in values.iter().enumerate() {
            halves[j % 2] += value * roots[power];
            power += k;
            power -= if power < len { 0 } else { len };
        }
        *sum = halves[0] + halves[1];
    }
    values.copy_from_slice(&sums[..len]);
}
