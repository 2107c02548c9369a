//! The transform of a prime length as a cyclic convolution of one point less (Rader, 1968).
//!
//! With a generator `g` and the root `w`, `X[g^−m] = x[0] + Σ x[g^q]·w^(g^(q − m))`.

use num_complex::Complex64;

use super::dft::{Dft, split, whole_lines};
use super::pointwise::{Input, PADDING, Table};
use super::roots::root;
use crate::buffer::reserved;
use crate::error::Result;
use crate::modular::{WordModulus, primitive_root};
use crate::simd::slots;

/// The tables for one length.
pub struct Rader {
    inner: Box<dyn Dft>,
    /// `g^q`.
    powers: Vec<usize>,
    /// Of `w^(g^−q)`.
    spectrum: Table,
}

impl Rader {
    /// `inner` has the length `prime − 1`.
    pub fn new(prime: usize, inner: Box<dyn Dft>) -> Result<Self> {
        let (mut kernel, mut powers) = (reserved(prime - 1 + PADDING)?, reserved(prime - 1)?);
        let modulus = WordModulus::nonzero(prime as u64);
        let (generator, mut power) = (primitive_root(&modulus), 1);
        for _ in 1..prime {
            powers.push(power as usize);
            power = modulus.mul(power, generator);
            kernel.push(root(power, prime as u64));
        }
        kernel.reverse();
        Ok(Self {
            spectrum: Table::spectrum(kernel, &*inner)?,
            inner,
            powers,
        })
    }
}

impl Dft for Rader {
    fn scratch_len(&self) -> usize {
        whole_lines(self.powers.len()) + self.inner.scratch_len()
    }

    fn forward(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let (data, scratch) = split(scratch, self.powers.len());
        for (term, &power) in data.iter_mut().zip(&self.powers) {
            *term = values[power];
        }
        self.inner.forward(data, scratch);
        let first = values[0];
        values[0] += data[0];
        let product = slots(data);
        self.spectrum.multiply(product, Input::Plain, product);
        // At frequency zero, it reaches every term of the convolution.
        data[0] += first;
        // A forward transform in place of the inverse negates `m`, so the same powers serve.
        self.inner.forward(data, scratch);
        for (&term, &power) in data.iter().zip(&self.powers) {
            values[power] = term;
        }
    }
}
