//! A polynomial transformed modulo each prime, kept for several products.

use std::ops::{Deref, DerefMut, Range};

use super::garner::Residues;
use super::primes::Primes;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::transform::{Engine, Multiplicand, Operand, Shape, Steps};

/// A transformed polynomial, or a sum of products of two.
///
/// Products are not multiplied again: each goes back through exactly one scaling.
#[derive(Debug)]
pub struct Spectrum<D = Buffer> {
    primes: Primes,
    shape: Shape,
    stride: usize,
    data: D,
}

impl Spectrum {
    /// Memory for one transform of `shape`, with no meaning yet.
    #[inline]
    pub fn allocate(primes: &Primes, shape: Shape) -> Result<Self> {
        let stride = primes.stride(shape);
        Ok(Self {
            primes: primes.clone(),
            shape,
            stride,
            data: Buffer::with_rows(primes.len(), stride)?,
        })
    }

    /// Transforms an operand of at most the shape's terms.
    pub fn new(primes: &Primes, shape: Shape, operand: Operand<'_>) -> Result<Self> {
        let mut spectrum = Self::allocate(primes, shape)?;
        spectrum.set(operand);
        Ok(spectrum)
    }
}

impl<D: Deref<Target = [u64]>> Spectrum<D> {
    /// The transform in `data`: aligned scratch of [`Primes::stride`] words for each prime.
    #[inline]
    pub fn within(primes: &Primes, shape: Shape, data: D) -> Self {
        Self {
            primes: primes.clone(),
            shape,
            stride: data.len() / primes.len(),
            data,
        }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Memory for another transform like this one.
    pub fn allocate_alike(&self) -> Result<Spectrum> {
        Spectrum::allocate(&self.primes, self.shape)
    }

    #[inline]
    fn finished(&self) -> Residues<'_> {
        Residues {
            primes: &self.primes,
            shape: self.shape,
            stride: self.stride,
            data: &self.data,
            start: 0,
            len: self.shape.terms(),
        }
    }
}

impl<D: DerefMut<Target = [u64]>> Spectrum<D> {
    #[inline]
    fn for_each_prime(&mut self, mut job: impl FnMut(&dyn Engine, &mut [u64], Range<usize>)) {
        for (place, prime) in self.primes.iter().enumerate() {
            let row = place * self.stride..(place + 1) * self.stride;
            job(&*prime.engine, &mut self.data[row.clone()], row);
        }
    }

    /// Becomes the transform of `operand`.
    pub fn set(&mut self, operand: Operand<'_>) {
        let shape = self.shape;
        self.for_each_prime(|engine, data, _| {
            engine.load(data, shape, operand);
            engine.run(data, shape, Multiplicand::Nothing, Steps::FORWARD);
        });
    }

    /// Becomes the transformed product of two transforms of this shape.
    pub fn set_product(
        &mut self,
        a: &Spectrum<impl Deref<Target = [u64]>>,
        b: &Spectrum<impl Deref<Target = [u64]>>,
    ) {
        self.combine([&a.data, &b.data], false);
    }

    /// Adds the transformed product of two transforms of this shape to this product.
    pub fn add_product(
        &mut self,
        a: &Spectrum<impl Deref<Target = [u64]>>,
        b: &Spectrum<impl Deref<Target = [u64]>>,
    ) {
        self.combine([&a.data, &b.data], true);
    }

    fn combine(&mut self, [a, b]: [&[u64]; 2], accumulate: bool) {
        let shape = self.shape;
        self.for_each_prime(|engine, data, row| {
            let factors = [&a[row.clone()], &b[row]];
            engine.run(
                data,
                shape,
                Multiplicand::Others {
                    factors,
                    accumulate,
                },
                Steps::NONE,
            );
        });
    }

    /// Becomes the transformed product of itself and a transform of the same shape.
    pub fn multiply(&mut self, other: &Spectrum<impl Deref<Target = [u64]>>) {
        self.multiply_then(other, Steps::NONE);
    }

    fn multiply_then(&mut self, other: &Spectrum<impl Deref<Target = [u64]>>, steps: Steps) {
        let shape = self.shape;
        assert_eq!(shape, other.shape);
        self.for_each_prime(|engine, data, row| {
            engine.run(
                data,
                shape,
                Multiplicand::Transformed(&other.data[row]),
                steps,
            );
        });
    }

    /// Adds a transformed product to this one.
    pub fn add(&mut self, other: &Spectrum<impl Deref<Target = [u64]>>) {
        let shape = self.shape;
        self.for_each_prime(|engine, data, row| engine.add(data, shape, &other.data[row]));
    }

    /// Takes a transformed product back to its coefficients.
    pub fn finish(&mut self) -> Residues<'_> {
        let shape = self.shape;
        self.for_each_prime(|engine, data, _| {
            engine.run(data, shape, Multiplicand::Nothing, Steps::INVERSE)
        });
        self.finished()
    }

    /// [`multiply`](Self::multiply) and [`finish`](Self::finish), in one walk.
    pub fn finish_times(&mut self, other: &Spectrum<impl Deref<Target = [u64]>>) -> Residues<'_> {
        self.multiply_then(other, Steps::INVERSE);
        self.finished()
    }

    /// [`set`](Self::set) and [`finish_times`](Self::finish_times), in one walk.
    pub fn convolve_with(
        &mut self,
        operand: Operand<'_>,
        other: &Spectrum<impl Deref<Target = [u64]>>,
    ) -> Residues<'_> {
        let shape = self.shape;
        assert_eq!(shape, other.shape);
        self.for_each_prime(|engine, data, row| {
            engine.load(data, shape, operand);
            engine.run(
                data,
                shape,
                Multiplicand::Transformed(&other.data[row]),
                Steps::BOTH,
            );
        });
        self.finished()
    }
}
