//! Products of complex polynomials modulo `x^len − i`, with one operand transformed once.

use super::butterflies::{Cell, MAX_LANES, Split, cells, cells_mut};
use super::passes::Passes;
use super::twiddles::{TopModulus, Twiddles};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::simd::{Cpu, F64Vector, Unaligned, Vector, with_cpu};

/// The least length: eight cells on every back end.
pub const MIN_LEN: usize = 8 * MAX_LANES;

/// The transform of one operand.
///
/// A polynomial comes as its real parts and its imaginary parts. Either slice may be short:
/// missing input is zero, and missing output is dropped.
pub struct Spectrum {
    twiddles: Twiddles,
    values: Buffer,
}

impl Spectrum {
    /// `len` is a power of two from [`MIN_LEN`] up.
    pub fn new(len: usize, operand: [&[f64]; 2]) -> Result<Self> {
        with_cpu!(|cpu| Self::new_on(cpu, len, operand))
    }

    /// Overwrites `product` with the product by `operand`.
    pub fn multiply(&self, operand: [&[f64]; 2], product: [&mut [f64]; 2]) -> Result<()> {
        let mut scratch = Buffer::new(self.values.len())?;
        with_cpu!(|cpu| self.multiply_on(cpu, &mut scratch, operand, product));
        Ok(())
    }

    fn new_on<C: Cpu>(cpu: C, len: usize, operand: [&[f64]; 2]) -> Result<Self> {
        let mut values = Buffer::with_rows(2, len)?;
        let data = cells_mut(cpu, &mut values);
        let twiddles = Twiddles::new(TopModulus::RightAngle, data.len())?;
        let passes = Passes {
            cpu,
            twiddles: &twiddles,
        };
        load(passes, data, operand);
        passes.forward(data);
        Ok(Self { twiddles, values })
    }

    fn multiply_on<C: Cpu>(
        &self,
        cpu: C,
        scratch: &mut [u64],
        operand: [&[f64]; 2],
        product: [&mut [f64]; 2],
    ) {
        let passes = Passes {
            cpu,
            twiddles: &self.twiddles,
        };
        let data = cells_mut(cpu, scratch);
        load(passes, data, operand);
        passes.multiply(data, cells(cpu, &self.values));
        unload(passes, data, product);
    }
}

fn load<C: Cpu>(passes: Passes<C>, data: &mut [Cell<C::F64>], [re, im]: [&[f64]; 2]) {
    let cpu = passes.cpu;
    cpu.run(
        #[inline(always)]
        move || {
            let (re, im) = (Padded::new(cpu, re), Padded::new(cpu, im));
            passes.load(
                TopModulus::RightAngle,
                data,
                #[inline(always)]
                |index| Split::new([re.get(cpu, index), im.get(cpu, index)]),
            )
        },
    );
}

fn unload<C: Cpu>(passes: Passes<C>, data: &mut [Cell<C::F64>], [re, im]: [&mut [f64]; 2]) {
    let cpu = passes.cpu;
    cpu.run(
        #[inline(always)]
        move || {
            // A power of two, so that scaling does not round.
            let factor = C::F64::splat(cpu, 1.0 / data.len() as f64);
            let (mut re, mut im) = (Clipped::new(cpu, re), Clipped::new(cpu, im));
            passes.unload(
                data,
                #[inline(always)]
                |index, value| {
                    re.set(index, value.re * factor);
                    im.set(index, value.im * factor);
                },
            );
            re.finish();
            im.finish();
        },
    );
}

/// A slice read as vectors, with zeros past its end.
struct Padded<'a, V> {
    whole: &'a [Unaligned<V>],
    /// The vector that the end falls in.
    ragged: V,
}

impl<'a, V: F64Vector> Padded<'a, V> {
    #[inline(always)]
    fn new(cpu: V::Cpu, values: &'a [f64]) -> Self {
        let rest = values.chunks_exact(V::LANES).remainder();
        let mut lanes = [0.0; MAX_LANES];
        lanes[..rest.len()].copy_from_slice(rest);
        Self {
            whole: V::view_unaligned(cpu, values),
            ragged: V::load(cpu, &lanes),
        }
    }

    #[inline(always)]
    fn get(&self, cpu: V::Cpu, index: usize) -> V {
        match self.whole.get(index) {
            Some(vector) => vector.0,
            None if index == self.whole.len() => self.ragged,
            None => V::splat(cpu, 0.0),
        }
    }
}

/// A slice written as vectors, which drops whatever is past its end.
struct Clipped<'a, V> {
    whole: &'a mut [Unaligned<V>],
    rest: &'a mut [f64],
    /// The vector that the end falls in, until [`finish`](Self::finish) writes it to `rest`.
    ragged: V,
}

impl<'a, V: F64Vector> Clipped<'a, V> {
    #[inline(always)]
    fn new(cpu: V::Cpu, values: &'a mut [f64]) -> Self {
        let (whole, rest) = values.split_at_mut(values.len() / V::LANES * V::LANES);
        Self {
            whole: V::view_unaligned_mut(cpu, whole),
            rest,
            ragged: V::splat(cpu, 0.0),
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, vector: V) {
        if index < self.whole.len() {
            self.whole[index] = Unaligned(vector);
        } else if index == self.whole.len() {
            self.ragged = vector;
        }
    }

    #[inline(always)]
    fn finish(self) {
        self.rest
            .copy_from_slice(&V::lanes(&[self.ragged])[..self.rest.len()]);
    }
}
