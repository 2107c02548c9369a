//! Plans whose length is a power of two, from 4 up.

use std::sync::{Arc, OnceLock};

use super::domain::Domain;
use crate::buffer::{self, Buffer, with_scratch};
use crate::error::Result;
use crate::modular::{Constant, Word, Words, WordsMut};
use crate::product::{Bound, Primes, Product, ResidueSystem};
use crate::transform::{self, Engine, MIN_CYCLIC_LEN, MIN_VECTORS, Order, Shape, ShortShape};

/// Reordering moves squares of this many terms a side, so that it uses whole cache lines.
const REORDER_BLOCK: usize = 16;

#[derive(Debug)]
pub struct PowerOfTwo {
    shape: Shape,
    /// Where the shape is short, and products run on the prime itself.
    short: Option<ShortShape>,
    scratch_words: usize,
    /// For values at the roots.
    engine: Arc<dyn Engine>,
    /// For products, which stop at the leaves.
    system: ResidueSystem,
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
        let engine = if len >= MIN_VECTORS * transform::lanes(prime.value()) {
            transform::engine(prime, root, levels)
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
            ResidueSystem::on_prime(Primes::single(engine.clone()))
        };
        let shape = if negacyclic {
            Shape::negacyclic(len)
        } else {
            Shape::cyclic(len)
        };
        Self {
            shape,
            short: ShortShape::new(&*engine, shape).filter(|_| system.is_direct()),
            scratch_words: engine.words(shape),
            inverse_len: engine.constant(domain.inverse_len()),
            engine,
            system,
            twiddles: Default::default(),
        }
    }

    #[inline]
    fn twiddles(&self, order: Order) -> Result<&Buffer> {
        match self.twiddles[order as usize].get() {
            Some(twiddles) => Ok(twiddles),
            None => self.build_twiddles(order),
        }
    }

    #[cold]
    fn build_twiddles(&self, order: Order) -> Result<&Buffer> {
        let twiddles = self.engine.point_twiddles(self.shape, order)?;
        Ok(self.twiddles[order as usize].get_or_init(|| twiddles))
    }

    /// Fills `out` with `a·b`. Without `a`, `out` stands for it; without `b`, `a` does.
    pub fn multiply(
        &self,
        a: Option<Words<'_>>,
        b: Option<Words<'_>>,
        out: WordsMut<'_>,
    ) -> Result<()> {
        let Some(short) = &self.short else {
            return self.multiply_long(a, b, out);
        };
        with_scratch(2 * short.words(), |data| {
            short.convolve(&*self.engine, data, a.unwrap_or(out.as_words()), b);
            short.store(&*self.engine, data, out);
        })
    }

    fn multiply_long(
        &self,
        a: Option<Words<'_>>,
        b: Option<Words<'_>>,
        out: WordsMut<'_>,
    ) -> Result<()> {
        let a = a.unwrap_or(out.as_words());
        let (primes, b) = (self.system.primes(), b.unwrap_or(a));
        let product = Product::new(primes, self.shape, a.into(), b.into())?;
        match out {
            WordsMut::U32(out) => self.system.store(product.residues(), 0, out),
            WordsMut::U64(out) => self.system.store(product.residues(), 0, out),
        }
        Ok(())
    }

    pub fn forward_unordered(&self, values: WordsMut<'_>) -> Result<()> {
        let (engine, twiddles) = (&*self.engine, self.twiddles(Order::Forward)?);
        match &self.short {
            Some(short) => with_scratch(short.words(), |data| {
                short.evaluate(engine, data, twiddles, values);
            }),
            None => with_scratch(self.scratch_words, |data| {
                engine.evaluate(data, self.shape, twiddles, values);
            }),
        }
    }

    pub fn inverse_unordered(&self, values: WordsMut<'_>) -> Result<()> {
        let (engine, twiddles) = (&*self.engine, self.twiddles(Order::Inverse)?);
        match &self.short {
            Some(short) => with_scratch(short.words(), |data| {
                short.interpolate(engine, data, twiddles, self.inverse_len, values);
            }),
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
                    visit(
                        high * stride + middle + low,
                        high_place + middle_place + low_place,
                    );
                }
            }
        }
    }
}
