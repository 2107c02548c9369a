//! Schoolbook in a field's lanes: each vector of the product is one sum of shifted windows.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Constant, Field, Modulus, Narrow, RUN, Word, Words, WordsMut};
use crate::simd::{Cpu, Vector};
use crate::transform::ALIGNMENT;

/// Terms of the product that are found at a time, so that their factors stay in cache.
const BLOCK: usize = 2048;

type VectorOf<S> = <<S as Sums>::Field as Field>::Vector;
type LaneOf<S> = <<S as Sums>::Field as Field>::Lane;

/// A way to add up any number of products in one field.
pub trait Sums: Copy {
    type Field: Field;
    /// Weights come in multiples of this, which divides [`ALIGNMENT`].
    const RUN: usize;

    fn field(self) -> Self::Field;
    /// Readies a loose value for the window of `sum`.
    fn term(self, x: VectorOf<Self>) -> VectorOf<Self>;
    /// Readies a loose value for the weights of `sum`.
    fn weight(self, x: VectorOf<Self>) -> VectorOf<Self>;
    /// Lane j gets `Σ weights[i]·window[weights.len() + j − i]`, tightened.
    fn sum(self, window: &[LaneOf<Self>], weights: &[LaneOf<Self>]) -> VectorOf<Self>;
}

impl<C: Cpu> Sums for Narrow<C> {
    type Field = Self;
    const RUN: usize = RUN;

    #[inline(always)]
    fn field(self) -> Self {
        self
    }
    #[inline(always)]
    fn term(self, x: C::U32) -> C::U32 {
        self.weights(x)
    }
    #[inline(always)]
    fn weight(self, x: C::U32) -> C::U32 {
        self.weights(x)
    }
    #[inline(always)]
    fn sum(self, window: &[u32], weights: &[u32]) -> C::U32 {
        self.long_dot(window, weights)
    }
}

/// Sums of what the transform's leaves take: one [`Field::dot`] for each vector of weights.
#[derive(Clone, Copy)]
pub struct Leaves<F> {
    field: F,
    /// What `dot` divides by.
    scale: Constant,
}

impl<F: Field> Leaves<F> {
    /// The modulus is the field's, and odd.
    #[inline]
    pub fn new(field: F, modulus: &Modulus) -> Self {
        let scale = F::constant(modulus, modulus.power_of_two(F::DOT_SHIFT));
        Self { field, scale }
    }
}

impl<F: Field> Sums for Leaves<F> {
    type Field = F;
    const RUN: usize = F::LANES;

    #[inline(always)]
    fn field(self) -> F {
        self.field
    }
    #[inline(always)]
    fn term(self, x: F::Vector) -> F::Vector {
        self.field.window(self.field.tighten(x))
    }
    #[inline(always)]
    fn weight(self, x: F::Vector) -> F::Vector {
        let field = self.field;
        field.weights(field.mul(x, field.broadcast(self.scale)))
    }
    #[inline(always)]
    fn sum(self, window: &[F::Lane], weights: &[F::Lane]) -> F::Vector {
        let (field, mut sum) = (self.field, self.field.zero());
        for (index, run) in weights.rchunks_exact(F::LANES).enumerate() {
            let dot = field.dot(&window[index * F::LANES..][..2 * F::LANES], run);
            sum = field.tighten(field.add(sum, dot));
        }
        sum
    }
}

/// Fills `out` with `long·short`. Neither is empty.
#[inline]
pub fn in_lanes<S: Sums, W: Word>(sums: S, operands: [&[W]; 2], out: &mut [W]) -> Result<()> {
    let reach = operands[1].len().next_multiple_of(ALIGNMENT);
    // The weights, a block, its reach back, and zeros on both sides.
    let lanes = 2 * reach + out.len().min(BLOCK) + 4 * ALIGNMENT;
    let mut scratch = Buffer::new(lanes / (8 / size_of::<LaneOf<S>>()))?;
    let (weights, window) = buffer::cast_mut::<u64, LaneOf<S>>(&mut scratch).split_at_mut(reach);
    sums.field().cpu().run(
        #[inline(always)]
        move || multiply(sums, operands, weights, window, out),
    );
    Ok(())
}

#[inline(always)]
fn multiply<S: Sums, W: Word>(
    sums: S,
    [long, short]: [&[W]; 2],
    weights: &mut [LaneOf<S>],
    window: &mut [LaneOf<S>],
    out: &mut [W],
) {
    let (field, zero) = (sums.field(), LaneOf::<S>::default());
    let (lanes, reach) = (S::Field::LANES, short.len().next_multiple_of(S::RUN));
    weights[reach - S::RUN..reach].fill(zero);
    for (words, place) in short.chunks(lanes).zip(weights.chunks_exact_mut(lanes)) {
        sums.weight(load(field, words)).store(place);
    }
    window[..ALIGNMENT].fill(zero);
    for (block, out) in out.chunks_mut(BLOCK).enumerate() {
        let start = block * BLOCK;
        let first = start.saturating_sub(reach);
        let terms = &long[first..long.len().min(start + BLOCK)];
        window[ALIGNMENT + terms.len()..][..2 * ALIGNMENT].fill(zero);
        let places = window[ALIGNMENT..].chunks_exact_mut(lanes);
        for (words, place) in terms.chunks(lanes).zip(places) {
            sums.term(load(field, words)).store(place);
        }
        for (index, out) in out.chunks_mut(lanes).enumerate() {
            // Only the runs of weights that meet a term.
            let place = start - first + index * lanes;
            let low = (place + 1).saturating_sub(terms.len()) / S::RUN * S::RUN;
            let high = reach.min((place + lanes).next_multiple_of(S::RUN));
            let centre = ALIGNMENT + place;
            let shifts = &window[centre - high..centre - low + lanes];
            store(field, sums.sum(shifts, &weights[low..high]), out);
        }
    }
}

/// At most a vector of words, loose, with zeros after them.
#[inline(always)]
fn load<F: Field, W: Word>(field: F, words: &[W]) -> F::Vector {
    let mut padded = [W::default(); ALIGNMENT];
    let whole = if words.len() == F::LANES {
        words
    } else {
        padded[..words.len()].copy_from_slice(words);
        &padded
    };
    match W::view(whole) {
        Words::U32(words) => field.load_u32(words),
        Words::U64(words) => field.load_u64(words),
    }
}

/// Fills `out`, which is at most a vector long, from a tightened vector.
#[inline(always)]
fn store<F: Field, W: Word>(field: F, sum: F::Vector, out: &mut [W]) {
    let mut padded = [W::default(); ALIGNMENT];
    let is_whole = out.len() == F::LANES;
    match W::view_mut(if is_whole { out } else { &mut padded }) {
        WordsMut::U32(words) => field.store_u32(sum, words),
        WordsMut::U64(words) => field.store_u64(sum, words),
    }
    if !is_whole {
        out.copy_from_slice(&padded[..out.len()]);
    }
}
