//! Products with a fixed table, point by point, for the algorithms that convolve.

use num_complex::Complex64;

use super::dft::Dft;
use crate::buffer::{Buffer, cast_mut};
use crate::error::Result;
use crate::simd::{ComplexVector, Cpu, Portable, Single, Slot, WidestComplex};

/// The sign by which [`Table::multiply`] first multiplies its imaginary parts.
#[derive(Clone, Copy)]
pub enum Input {
    Plain = 1,
    Conjugated = -1,
}

/// Fixed factors.
pub struct Table {
    cpu: Option<<WidestComplex as ComplexVector>::Cpu>,
    factors: Vec<Complex64>,
}

impl Table {
    pub fn new(factors: Vec<Complex64>) -> Self {
        let cpu = WidestComplex::cpu();
        Self { cpu, factors }
    }

    /// The transform of `kernel`, divided by its length for the transform back.
    pub fn spectrum(mut kernel: Vec<Complex64>, dft: &dyn Dft) -> Result<Self> {
        let mut scratch = Buffer::with_rows(2, dft.scratch_len())?;
        dft.forward(&mut kernel, cast_mut(&mut scratch));
        let len = kernel.len() as f64;
        kernel.iter_mut().for_each(|value| *value /= len);
        Ok(Self::new(kernel))
    }

    pub fn len(&self) -> usize {
        self.factors.len()
    }

    /// Writes the product of each factor with its term of `source` to `target`, which may be `source`.
    pub fn multiply(&self, source: &[Slot], input: Input, target: &[Slot]) {
        let (sign, mut done) = (f64::from(input as i32), 0);
        if let Some(cpu) = self.cpu {
            done = self.len() - self.len() % WidestComplex::POINTS;
            multiply::<WidestComplex>(cpu, &self.factors, source, sign, target);
        }
        let (source, target) = (&source[done..], &target[done..]);
        multiply::<Single>(Portable, &self.factors[done..], source, sign, target);
    }
}

/// Takes as many factors as fill whole vectors.
fn multiply<V: ComplexVector>(
    cpu: V::Cpu,
    factors: &[Complex64],
    source: &[Slot],
    sign: f64,
    target: &[Slot],
) {
    cpu.run(
        #[inline(always)]
        move || {
            let signs = V::splat(cpu, 1.0, sign);
            let places = (source.chunks_exact(V::POINTS)).zip(target.chunks_exact(V::POINTS));
            for (factor, (source, target)) in factors.chunks_exact(V::POINTS).zip(places) {
                let mut x = [signs];
                V::load_column(cpu, &mut x, source, 0);
                let product = (x[0] * signs).complex_mul(V::load(cpu, factor));
                V::store_column(&[product], target, 0);
            }
        },
    );
}
