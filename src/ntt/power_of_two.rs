//! Plans whose length is a power of two, from 4 up.

use std::sync::{Arc, OnceLock};

use super::domain::Domain;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Constant, Word};
use crate::product::{Bound, Primes, ResidueSystem, Spectrum};
use crate::transform::{self, Engine, MIN_CYCLIC_LEN, Operand, Order, Shape};

/// Reordering moves squares of this many terms a side, so that it uses whole cache lines.
const REORDER_BLOCK: usize = 16;

#[derive(Debug)]
pub struct PowerOfTwo {
    shape: Shape,
    /// For values at the roots.
    engine: Arc<dyn Engine>,
    /// For products, which stop at the leaves.
    system: ResidueSystem,
    one: Constant,
    inverse_len: Constant,
    /// Each way's twiddles within a vector. They are large, and products never need them.
    twiddles: [OnceLock<Buffer>; 2],
}

impl PowerOfTwo {
    pub fn new(domain: &Domain) -> Self {
        let Domain {
            len,
            prime,
            root,
            negacyclic,
        } = *domain;
        let levels = len.ilog2() + u32::from(negacyclic);
        let fastest = transform::engine(prime, root, levels);
        let lanes = fastest.lanes();
        let engine = if len >= lanes * lanes.max(4) {
            fastest.clone()
        } else {
            transform::scalar_engine(prime, root, levels)
        };
        let system = if len >= MIN_CYCLIC_LEN && Primes::is_too_wide(prime.value()) {
            let bound = Bound {
                signed: negacyclic,
                ..Bound::of_sums(len, u64::MAX)
            };
            ResidueSystem::on_primes(Primes::for_words(bound, 2 * len), &prime, negacyclic)
        } else {
            ResidueSystem::on_prime(Primes::single(if len >= 4 * lanes {
                fastest
            } else {
                engine.clone()
            }))
        };
        Self {
            shape: if negacyclic {
                Shape::negacyclic(len)
            } else {
                Shape::cyclic(len)
            },
            one: engine.constant(1),
            inverse_len: engine.constant(domain.inverse_len()),
            engine,
            system,
            twiddles: Default::default(),
        }
    }

    fn twiddles(&self, order: Order) -> Result<&Buffer> {
        let cell = &self.twiddles[order as usize];
        if let Some(twiddles) = cell.get() {
            return Ok(twiddles);
        }
        let twiddles = self.engine.point_twiddles(self.shape, order)?;
        Ok(cell.get_or_init(|| twiddles))
    }

    pub fn multiply<W: Word>(&self, a: &[W], b: &[W], out: &mut [W]) -> Result<()> {
        let mut product = Spectrum::allocate(self.system.primes(), self.shape)?;
        self.system.store(
            product.convolve(Operand::words(a), Operand::words(b))?,
            0,
            out,
        );
        Ok(())
    }

    pub fn multiply_assign<W: Word>(&self, a: &mut [W], b: &[W]) -> Result<()> {
        let mut product = Spectrum::allocate(self.system.primes(), self.shape)?;
        let terms = product.convolve(Operand::words(a), Operand::words(b))?;
        self.system.store(terms, 0, a);
        Ok(())
    }

    pub fn forward_unordered<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let twiddles = self.twiddles(Order::Forward)?;
        let mut data = Buffer::new(self.engine.words(self.shape))?;
        self.engine
            .load(&mut data, self.shape, Operand::words(values));
        self.engine.evaluate(&mut data, self.shape, twiddles);
        self.engine
            .store_scaled(&data, self.one, W::view_mut(values));
        Ok(())
    }

    pub fn inverse_unordered<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let twiddles = self.twiddles(Order::Inverse)?;
        let mut data = Buffer::new(self.engine.words(self.shape))?;
        self.engine
            .interpolate(&mut data, self.shape, twiddles, Operand::words(values));
        self.engine
            .store_scaled(&data, self.inverse_len, W::view_mut(values));
        Ok(())
    }

    pub fn multiply_pointwise<W: Word>(&self, a: &mut [W], b: &[W]) -> Result<()> {
        // Short pieces keep the scratch in cache.
        const PIECE: usize = 1024;
        let mut scratch = Buffer::new(2 * PIECE)?;
        for (a, b) in a.chunks_mut(PIECE).zip(b.chunks(PIECE)) {
            self.engine
                .multiply_termwise(&mut scratch, Operand::words(a), Operand::words(b));
            self.engine.store_scaled(&scratch, self.one, W::view_mut(a));
        }
        Ok(())
    }

    pub fn forward<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let mut scratch = Buffer::new(size_of_val(values) / 8)?;
        let unordered: &mut [W] = buffer::cast_mut(&mut scratch);
        unordered.copy_from_slice(values);
        self.forward_unordered(unordered)?;
        self.for_each_place(|index, place| values[index] = unordered[place]);
        Ok(())
    }

    pub fn inverse<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let mut scratch = Buffer::new(size_of_val(values) / 8)?;
        let unordered: &mut [W] = buffer::cast_mut(&mut scratch);
        self.for_each_place(|index, place| unordered[place] = values[index]);
        self.inverse_unordered(unordered)?;
        values.copy_from_slice(unordered);
        Ok(())
    }

    /// Calls `visit` with each value's natural index and its unordered place.
    #[inline]
    fn for_each_place(&self, mut visit: impl FnMut(usize, usize)) {
        let (len, lanes) = (self.shape.terms(), self.engine.lanes());
        // The tree reverses an index's bits, and a tile swaps rows with lanes.
        let place = |index: usize| {
            let reversed = index.reverse_bits() >> (usize::BITS - len.ilog2());
            let (row, lane) = (
                reversed >> lanes.ilog2() & (lanes - 1),
                reversed & (lanes - 1),
            );
            reversed & !(lanes * lanes - 1) | (lane * lanes + row)
        };
        if len < REORDER_BLOCK * REORDER_BLOCK {
            return (0..len).for_each(|index| visit(index, place(index)));
        }
        // Both only move bits, so the places of an index's parts add up.
        let stride = len / REORDER_BLOCK;
        let low_places: [usize; REORDER_BLOCK] = std::array::from_fn(place);
        let high_places: [usize; REORDER_BLOCK] = std::array::from_fn(|high| place(high * stride));
        for middle in (0..stride).step_by(REORDER_BLOCK) {
            let middle_place = place(middle);
            for (high, high_place) in high_places.iter().enumerate() {
                for (low, low_place) in low_places.iter().enumerate() {
                    visit(
                        high * stride + middle + low,
                        high_place + middle_place + low_place,
                    );
                }
            }
        }
    }
}
