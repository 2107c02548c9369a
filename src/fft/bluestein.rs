//! The transform of any length as a convolution (Bluestein).
//!
//! Since `2jk = j² + k² − (k − j)²`, with the chirp `c[k] = e^(−πi·k²/len)` the transform is
//! `X[k] = c[k] · Σ (x[j]·c[j]) · conj(c[k − j])`.

use num_complex::Complex64;

use super::roots::root;
use super::spectrum::{self, Spectrum};
use crate::buffer::{Buffer, cast_mut, checked_len, reserved};
use crate::error::Result;

/// The tables for one length.
pub struct Bluestein {
    chirp: Vec<Complex64>,
    /// Of `conj(c[k])`, for `k` from `1 − len` to `len − 1`.
    kernel: Spectrum,
}

impl Bluestein {
    pub fn new(len: usize) -> Result<Self> {
        let kernel_len = checked_len(2 * len as u128 - 1)?;
        let mut scratch = Buffer::with_rows(2, kernel_len)?;
        let mut chirp = reserved(len)?;
        let order = 2 * len as u64;
        let mut square = 0;
        for k in 0..len as u64 {
            chirp.push(root(square, order));
            square = (square + 2 * k + 1) % order;
        }
        let (re, im) = cast_mut(&mut scratch).split_at_mut(kernel_len);
        for (k, c) in chirp[1..].iter().rev().chain(&chirp).enumerate() {
            (re[k], im[k]) = (c.re, -c.im);
        }
        // The product wraps around, but only onto the first `len − 1` terms, which are not used.
        let size = kernel_len.next_power_of_two().max(spectrum::MIN_LEN);
        let kernel = Spectrum::new(size, [re, im])?;
        Ok(Self { chirp, kernel })
    }

    pub fn forward(&self, values: &mut [Complex64]) -> Result<()> {
        let len = values.len();
        let mut scratch = Buffer::with_rows(6, len)?;
        let (operand, product) = cast_mut(&mut scratch).split_at_mut(2 * len);
        let (re, im) = operand.split_at_mut(len);
        for (k, (x, c)) in values.iter().zip(&self.chirp).enumerate() {
            Complex64 {
                re: re[k],
                im: im[k],
            } = x * c;
        }
        let (product_re, product_im) = product.split_at_mut(2 * len);
        self.kernel.multiply([re, im], [product_re, product_im])?;
        let sums = product_re.iter().zip(&*product_im).skip(len - 1);
        for ((x, c), (&re, &im)) in values.iter_mut().zip(&self.chirp).zip(sums) {
            *x = Complex64::new(re, im) * c;
        }
        Ok(())
    }
}
