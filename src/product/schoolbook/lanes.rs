//! Schoolbook in a field's lanes: each vector of the product is one sum of shifted windows.

use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{
    Class, Constant, Field, Narrow, RUN, WordModulus, Words, WordsMut, with_field,
};
use crate::product::choice::{Kernel, pairs_fit};
use crate::simd::{Cpu, U32Vector, Vector, with_cpu};
use crate::transform::ALIGNMENT;

/// Terms of the product that are found at a time, so that their factors stay in cache.
const BLOCK: usize = 2048;
/// The zeros on each side of a block: a vector and a run reach that far past it.
const PADDING: usize = 2 * ALIGNMENT;

type VectorOf<S> = <<S as Sums>::Field as Field>::Vector;
type LaneOf<S> = <<S as Sums>::Field as Field>::Lane;

/// A way to add up any number of products in one field.
trait Sums: Copy {
    type Field: Field;
    /// Weights come in multiples of this, which divides [`ALIGNMENT`].
    const RUN: usize;

    fn field(self) -> Self::Field;
    /// Readies a loose value for the window of `sum`.
    fn term(self, x: VectorOf<Self>) -> VectorOf<Self>;
    /// Readies a loose value for the weights of `sum`.
    fn weight(self, x: VectorOf<Self>) -> VectorOf<Self>;
    /// Readies a whole window of terms, or all the weights, for `sum`.
    #[inline(always)]
    fn arrange(self, _lanes: &mut [LaneOf<Self>], _are_weights: bool) {}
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

/// Sums that fit 32 bits, of residues under 2^15: each lane holds two, and multiplies both at once.
#[derive(Clone, Copy)]
struct Pairs<C>(Narrow<C>);

impl<C: Cpu> Sums for Pairs<C> {
    type Field = Narrow<C>;
    const RUN: usize = RUN;

    #[inline(always)]
    fn field(self) -> Narrow<C> {
        self.0
    }
    #[inline(always)]
    fn term(self, x: C::U32) -> C::U32 {
        self.0.weights(x)
    }
    #[inline(always)]
    fn weight(self, x: C::U32) -> C::U32 {
        self.0.weights(x)
    }
    /// Each lane takes in the next: above its own value in the window, and below it in the weights.
    #[inline(always)]
    fn arrange(self, lanes: &mut [u32], are_weights: bool) {
        for index in 1..lanes.len() {
            let pair = lanes[index - 1] | lanes[index] << 16;
            lanes[index - 1] = pair.rotate_left(16 * u32::from(are_weights));
        }
    }
    #[inline(always)]
    fn sum(self, window: &[u32], weights: &[u32]) -> C::U32 {
        let (cpu, mut sum) = (self.0.cpu(), self.0.zero());
        let mut window = &window[..weights.len() + C::U32::LANES];
        for run in weights.as_chunks::<RUN>().0.iter().rev() {
            let shifts = &window[..RUN + C::U32::LANES];
            for i in (0..RUN).step_by(2) {
                let shifted = C::U32::load(cpu, &shifts[RUN - 1 - i..]);
                sum = sum + shifted.dot_halves(C::U32::splat(cpu, run[i]));
            }
            window = &window[RUN..];
        }
        self.0.tighten(self.0.loosen(sum))
    }
}

/// Sums of what the transform's leaves take: one [`Field::dot`] for each vector of weights.
#[derive(Clone, Copy)]
struct Leaves<F> {
    field: F,
    /// What `dot` divides by.
    scale: Constant,
}

impl<F: Field> Leaves<F> {
    /// The modulus is the field's. It is odd, unless `dot` divides by nothing.
    #[inline]
    fn new(field: F, modulus: &WordModulus) -> Self {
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

/// Fills `out` with the terms of `long·short` from `start` on, which all exist.
/// Returns false, and does nothing, where the back end has no such kernel for the modulus.
pub fn multiply(
    kernel: Kernel,
    operands: [Words<'_>; 2],
    modulus: &WordModulus,
    start: usize,
    out: WordsMut<'_>,
) -> Result<bool> {
    let job = Job {
        operands,
        start,
        out,
    };
    with_cpu!(|cpu| match modulus.value() {
        value if Class::of(value) != Class::Narrow => with_field!(
            dots,
            cpu,
            value,
            |new| job.run_on_leaves(new(modulus), modulus),
            else Ok(false)
        ),
        value if kernel == Kernel::Pairs && pairs_fit(operands[1].len(), value) => {
            job.run(Pairs(Narrow::new(cpu, modulus)))
        }
        _ => job.run(Narrow::new(cpu, modulus)),
    })
}

struct Job<'a> {
    operands: [Words<'a>; 2],
    start: usize,
    out: WordsMut<'a>,
}

impl Job<'_> {
    #[inline]
    fn run_on_leaves<F: Field>(self, field: F, modulus: &WordModulus) -> Result<bool> {
        // Montgomery's reduction needs an odd modulus.
        if F::DOT_SHIFT > 0 && modulus.value().is_multiple_of(2) {
            return Ok(false);
        }
        self.run(Leaves::new(field, modulus))
    }

    #[inline]
    fn run<S: Sums>(self, sums: S) -> Result<bool> {
        // A register of one word gains nothing on scalar code, so its kernels are not compiled.
        if const { size_of::<VectorOf<S>>() <= 8 } {
            return Ok(false);
        }
        let reach = self.operands[1].len().next_multiple_of(ALIGNMENT);
        // The weights, a block, its reach back, and zeros on both sides.
        let lanes = 2 * reach + self.out.len().min(BLOCK) + 3 * PADDING;
        let mut scratch = Buffer::new(lanes / (8 / size_of::<LaneOf<S>>()))?;
        let (weights, window) =
            buffer::cast_mut::<u64, LaneOf<S>>(&mut scratch).split_at_mut(reach);
        sums.field().run(
            #[inline(always)]
            move || self.add_up(sums, weights, window),
        );
        Ok(true)
    }

    #[inline(always)]
    fn add_up<S: Sums>(mut self, sums: S, weights: &mut [LaneOf<S>], window: &mut [LaneOf<S>]) {
        let ([long, short], field, zero) = (self.operands, sums.field(), LaneOf::<S>::default());
        let (lanes, reach) = (S::Field::LANES, short.len().next_multiple_of(S::RUN));
        weights[reach - S::RUN..reach].fill(zero);
        for at in (0..short.len()).step_by(lanes) {
            let at = at.min(short.len().saturating_sub(lanes));
            sums.weight(short.load(field, at)).store(&mut weights[at..]);
        }
        sums.arrange(&mut weights[..reach], true);
        for done in (0..self.out.len()).step_by(BLOCK) {
            let (start, len) = (self.start + done, BLOCK.min(self.out.len() - done));
            let first = start.saturating_sub(reach);
            let terms = long.len().min(start + len) - first;
            window[..PADDING].fill(zero);
            window[PADDING + terms..][..PADDING].fill(zero);
            for at in (0..terms.saturating_sub(lanes)).step_by(lanes) {
                sums.term(long.load(field, first + at))
                    .store(&mut window[PADDING + at..]);
            }
            // The last vector overlaps the one before, since a partial one takes a copy and a wait for it.
            let last = terms.saturating_sub(lanes);
            sums.term(long.load(field, first + last))
                .store(&mut window[PADDING + last..]);
            sums.arrange(
                &mut window[PADDING - 1..][..=(terms + 1).next_multiple_of(lanes)],
                false,
            );
            for at in (0..len).step_by(lanes) {
                // Only the runs of weights that meet a term.
                let place = start - first + at;
                let low = (place + 1).saturating_sub(terms) / S::RUN * S::RUN;
                let high = reach.min((place + lanes).next_multiple_of(S::RUN));
                let shifts = &window[PADDING + place - high..PADDING + place - low + lanes];
                self.out
                    .store(field, done + at, sums.sum(shifts, &weights[low..high]));
            }
        }
    }
}
