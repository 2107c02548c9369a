//! Products with a fixed table, point by point, for the algorithms that convolve.

use num_complex::Complex64;

use super::dft::Dft;
use crate::buffer::{cast_mut, with_scratch};
use crate::error::Result;
use crate::simd::{ComplexVector, Cpu, Matrix, Portable, Single, Slot, WidestComplex};

/// The sign by which [`Table::multiply`] first multiplies its imaginary parts.
#[derive(Clone, Copy)]
pub enum Input {
    Plain = 1,
    Conjugated = -1,
}

/// Fixed factors.
pub struct Table {
    cpu: Option<<WidestComplex as ComplexVector>::Cpu>,
    /// With [`PADDING`].
    factors: Vec<Complex64>,
}

/// The zeros after a table, which a product with its last factor may read.
pub const PADDING: usize = 2;

impl Table {
    /// `factors` has capacity for [`PADDING`].
    pub fn new(mut factors: Vec<Complex64>) -> Self {
        factors.extend([Complex64::ZERO; PADDING]);
        let cpu = WidestComplex::cpu();
        Self { cpu, factors }
    }

    /// The transform of `kernel`, divided by its length for the transform back.
    pub fn spectrum(mut kernel: Vec<Complex64>, dft: &dyn Dft) -> Result<Self> {
        with_scratch(2 * dft.scratch_len(), |scratch| {
            dft.forward(&mut kernel, cast_mut(scratch))
        })?;
        let len = kernel.len() as f64;
        kernel.iter_mut().for_each(|value| *value /= len);
        Ok(Self::new(kernel))
    }

    pub fn len(&self) -> usize {
        self.factors.len() - PADDING
    }

    /// Writes the product of each factor with its term of `source` to `target`, which may be `source`.
    pub fn multiply(&self, source: &[Slot], input: Input, target: &[Slot]) {
        match self.cpu {
            Some(cpu) => self.multiply_on::<WidestComplex>(cpu, source, input, target),
            None => self.multiply_on::<Single>(Portable, source, input, target),
        }
    }

    fn multiply_on<V: ComplexVector>(
        &self,
        cpu: V::Cpu,
        source: &[Slot],
        input: Input,
        target: &[Slot],
    ) {
        cpu.run(
            #[inline(always)]
            move || {
                let (len, signs) = (self.len(), V::splat(cpu, 1.0, f64::from(input as i32)));
                let (source, target) = (Matrix::new(source, len), Matrix::new(target, len));
                let (factors, mut column) = (&self.factors[..], 0);
                while column < len {
                    let [x]: [V; 1] = source.load(cpu, column);
                    target.store(column, [(x * signs).complex_mul(&factors[column..])]);
                    column += V::POINTS;
                }
            },
        );
    }
}
