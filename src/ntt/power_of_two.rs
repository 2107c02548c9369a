//! Plans whose length is a power of two, from 4 up.

use std::sync::Arc;

use super::domain::Domain;
use crate::buffer::{self, Buffer, with_scratch};
use crate::cache::Once;
use crate::error::Result;
use crate::modular::{Constant, Word, Words, WordsMut};
use crate::product::Plan;
use crate::transform::{self, Direction, Engine, MIN_VECTORS, Shape, ShortShape};

/// Reordering moves squares of this many terms a side, so that it uses whole cache lines.
const REORDER_BLOCK: usize = 16;

pub struct PowerOfTwo {
    shape: Shape,
    /// Where the shape is short, and products run on the prime itself.
    short: Option<ShortShape>,
    scratch_words: usize,
    /// For values at the roots.
    engine: Arc<dyn Engine>,
    /// For products, which stop at the leaves.
    products: Plan,
    inverse_len: Constant,
    /// Each way's twiddles within a vector. They are large, and products never need them.
    twiddles: [Once<Buffer>; 2],
}

impl PowerOfTwo {
    pub fn new(domain: &Domain) -> Self {
        let Domain { len, prime, .. } = *domain;
        let levels = len.ilog2() + u32::from(domain.negacyclic);
        let engine = match len >= MIN_VECTORS * transform::lanes(prime.value()) {
            true => transform::engine(prime, domain.root, levels),
            false => transform::scalar_engine(prime, domain.root, levels),
        };
        let products = Plan::on_engine(engine.clone(), domain.wrap(), len);
        let shape = products.shape();
        Self {
            shape,
            short: ShortShape::new(&*engine, shape).filter(|_| products.is_direct()),
            scratch_words: engine.words(shape),
            inverse_len: engine.constant(domain.inverse_len()),
            engine,
            products,
            twiddles: [Once::new(), Once::new()],
        }
    }

    #[inline]
    fn twiddles(&self, direction: Direction) -> Result<&Buffer> {
        let make = || self.engine.point_twiddles(self.shape, direction);
        self.twiddles[direction as usize].get_or_try(make)
    }

    /// Fills `out` with `a·b`. Without `a`, `out` stands for it; without `b`, `a` does.
    pub fn multiply(&self, [a, b]: [Option<Words>; 2], out: WordsMut) -> Result<()> {
        if let Some(short) = &self.short {
            return short.multiply(&*self.engine, [a, b], out);
        }
        let (plan, a, memory) = (&self.products, a.unwrap_or(out.as_words()), &mut None);
        let product = plan.convolve(memory, a.into(), b.unwrap_or(a).into())?;
        match out {
            WordsMut::U32(out) => plan.store(product, 0, out),
            WordsMut::U64(out) => plan.store(product, 0, out),
        }
        Ok(())
    }

    pub fn forward_unordered(&self, values: WordsMut<'_>) -> Result<()> {
        let (engine, twiddles) = (&*self.engine, self.twiddles(Direction::Forward)?);
        match &self.short {
            Some(short) => short.evaluate(engine, twiddles, values),
            None => with_scratch(self.scratch_words, |data| {
                engine.evaluate(data, self.shape, twiddles, values);
            }),
        }
    }

    pub fn inverse_unordered(&self, values: WordsMut<'_>) -> Result<()> {
        let (engine, twiddles) = (&*self.engine, self.twiddles(Direction::Inverse)?);
        match &self.short {
            Some(short) => short.interpolate(engine, twiddles, self.inverse_len, values),
            None => with_scratch(self.scratch_words, |data| {
                engine.interpolate(data, self.shape, twiddles, self.inverse_len, values);
            }),
        }
    }

    pub fn multiply_pointwise(&self, a: WordsMut<'_>, b: Words<'_>) {
        self.engine.multiply_pointwise(a, b);
    }

    pub fn forward<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let mut scratch = Buffer::new(size_of_val(values) / 8)?;
        let unordered: &mut [W] = buffer::cast_mut(&mut scratch);
        unordered.copy_from_slice(values);
        self.forward_unordered(W::view_mut(unordered))?;
        self.for_each_place(|index, place| values[index] = unordered[place]);
        Ok(())
    }

    pub fn inverse<W: Word>(&self, values: &mut [W]) -> Result<()> {
        let mut scratch = Buffer::new(size_of_val(values) / 8)?;
        let unordered: &mut [W] = buffer::cast_mut(&mut scratch);
        self.for_each_place(|index, place| unordered[place] = values[index]);
        self.inverse_unordered(W::view_mut(unordered))?;
        values.copy_from_slice(unordered);
        Ok(())
    }

    /// Calls `visit` with each value's natural index and its unordered place.
    #[inline]
    fn for_each_place(&self, mut visit: impl FnMut(usize, usize)) {
        let (len, lanes) = (self.shape.terms(), self.engine.lanes());
        // The tree reverses an index's bits, and each pair of vectors has its even values first.
        let place = |index: usize| {
            let reversed = index.reverse_bits() >> (usize::BITS - len.ilog2());
            let in_pair = reversed & (2 * lanes - 1);
            reversed - in_pair + in_pair / 2 + in_pair % 2 * lanes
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
                    let place = high_place + middle_place + low_place;
                    visit(high * stride + middle + low, place);
                }
            }
        }
    }
}
