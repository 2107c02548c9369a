//! The transform of any length as a longer convolution: the chirp z-transform (Bluestein, 1970).
//!
//! Since `2jk = j² + k² − (k − j)²`, with the chirp `c[k] = e^(−πi·k²/len)` the transform is
//! `X[k] = c[k] · Σ (x[j]·c[j]) · conj(c[k − j])`.

use num_complex::Complex64;

use super::dft::{Dft, split, whole_lines};
use super::pointwise::{Input, PADDING, Table};
use super::roots::root;
use crate::buffer::{reserved, zeroed};
use crate::error::Result;
use crate::simd::slots;

/// The tables for one length.
pub struct Bluestein {
    inner: Box<dyn Dft>,
    chirp: Table,
    /// Of `c[k]` for `|k| < len`. As that is even, this is the conjugate of the spectrum of `conj(c)`.
    spectrum: Table,
}

impl Bluestein {
    /// `inner` has the length `inner_len ≥ 2·len − 2`: at that, only `c[1 − len]` and `c[len − 1]`
    /// share a place, and they are equal.
    pub fn new(len: usize, inner: Box<dyn Dft>, inner_len: usize) -> Result<Self> {
        let (mut kernel, mut chirp) = (zeroed(inner_len + PADDING)?, reserved(len + PADDING)?);
        kernel.truncate(inner_len);
        let (order, mut square) = (2 * len as u64, 0);
        for k in 0..len {
            chirp.push(root(square, order));
            (kernel[k], kernel[(inner_len - k) % inner_len]) = (chirp[k], chirp[k]);
            square = (square + 2 * k as u64 + 1) % order;
        }
        Ok(Self {
            chirp: Table::new(chirp),
            spectrum: Table::spectrum(kernel, &*inner)?,
            inner,
        })
    }
}

impl Dft for Bluestein {
    fn scratch_len(&self) -> usize {
        whole_lines(self.spectrum.len()) + self.inner.scratch_len()
    }

    fn forward(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let (data, scratch) = split(scratch, self.spectrum.len());
        let values = slots(values);
        self.chirp.multiply(values, Input::Plain, slots(data));
        data[values.len()..].fill(Complex64::ZERO);
        self.inner.forward(data, scratch);
        // Between two conjugations, the forward transform is the inverse.
        let product = slots(data);
        self.spectrum.multiply(product, Input::Conjugated, product);
        self.inner.forward(data, scratch);
        self.chirp.multiply(slots(data), Input::Conjugated, values);
    }
}
