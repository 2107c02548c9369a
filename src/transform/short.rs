//! Transforms that are one chunk, with no schedule: working one out would take as long as they do.

use super::engine::{Engine, Input, Multiplicand, Steps};
use super::shape::Shape;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Constant, Word, Words, WordsMut};

/// A cyclic or negacyclic shape that fits the first cache, on one engine.
#[derive(Clone, Copy, Debug)]
pub struct ShortShape {
    root: usize,
    words: usize,
    /// Undoes what a product multiplies by.
    scale: Constant,
}

impl ShortShape {
    /// `shape` is a power of two of at least four vectors.
    pub fn new(engine: &dyn Engine, shape: Shape) -> Option<Self> {
        let (geometry, tree) = (engine.geometry(), shape.tree(engine.geometry()));
        geometry.is_chunk(tree.len).then(|| Self {
            root: tree.root,
            words: tree.len,
            scale: engine.scale(shape.levels(geometry)),
        })
    }

    /// Fills `out` with `a·b`, which both fill the shape. Without `a`, `out` stands for it; without
    /// `b`, `a` does.
    #[inline]
    pub fn multiply(
        &self,
        engine: &dyn Engine,
        [a, b]: [Option<Words>; 2],
        out: WordsMut,
    ) -> Result<()> {
        buffer::with_scratch(2 * self.words, |data| {
            let (data, other) = data.split_at_mut(self.words);
            engine.read(Input::Words(a.unwrap_or(out.as_words())), data);
            let multiplicand = b.map_or(Multiplicand::Itself, |b| {
                engine.read(Input::Words(b), other);
                Multiplicand::Loaded(other)
            });
            engine.chunk(data, multiplicand, self.root, Steps::Both);
            engine.write(data, self.scale, out);
        })
    }

    /// Fills `out` with the terms of `a·b` from `start` on. The operands need not fill the shape.
    #[inline]
    pub fn product<W: Word>(
        &self,
        engine: &dyn Engine,
        [a, b]: [&[W]; 2],
        start: usize,
        out: &mut [W],
    ) -> Result<()> {
        buffer::with_scratch(2 * self.words, |data| {
            let (data, other) = data.split_at_mut(self.words);
            engine.read_padded(a, data);
            let mut multiplicand = Multiplicand::Itself;
            if !std::ptr::eq(a, b) {
                engine.read_padded(b, other);
                multiplicand = Multiplicand::Loaded(other);
            }
            engine.chunk(data, multiplicand, self.root, Steps::Both);
            engine.write_terms(data, start, self.scale, W::view_mut(out));
        })
    }
}
