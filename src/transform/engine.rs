//! The transform behind one interface, so that its callers are compiled once for all CPUs.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::shape::{ALIGNMENT, MIN_VECTORS};
use super::twiddles::Twiddles;
use super::{Multiplicand, Operand, Shape, Steps, Transform};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::modular::{
    Constant, Field, Fields, Full, GOLDILOCKS, MEDIUM_LIMIT, Modulus, NARROW_LIMIT, Narrow,
    WIDE_LIMIT, Words, WordsMut,
};
use crate::parallel;
use crate::simd::{Cpu, Vector, with_cpu};

/// Which way the levels within a vector run.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    Forward,
    Inverse,
}

/// The transform modulo one prime. Its `data` is aligned scratch of [`words`](Self::words) words.
///
/// A product is [`load`](Self::load), [`run`](Self::run) with one multiplicand, and then
/// [`store`](Self::store) or [`digits`](Self::digits).
pub trait Engine: Debug + Send + Sync + RefUnwindSafe {
    fn modulus(&self) -> &Modulus;
    fn lanes(&self) -> usize;
    /// The most terms in a cyclic shape; a negacyclic one may have half.
    fn max_terms(&self) -> u64;
    /// Scratch that `shape` takes, in whole runs of [`ALIGNMENT`] terms.
    fn words(&self, shape: Shape) -> usize;
    /// Prepares a reduced `w` as a multiplier.
    fn constant(&self, w: u64) -> Constant;

    /// Reads an operand of at most the shape's terms, ready for the forward step.
    fn load(&self, data: &mut [u64], shape: Shape, operand: Operand<'_>);
    /// Transforms `data` and multiplies it. Only a product may go back.
    fn run(
        &self,
        data: &mut [u64],
        shape: Shape,
        multiplicand: Multiplicand<'_, u64>,
        steps: Steps,
    );
    /// Adds one transformed product to another.
    fn add(&self, data: &mut [u64], shape: Shape, other: &[u64]);
    /// Fills `out` with a finished product's terms from `start` on.
    fn store(&self, data: &[u64], shape: Shape, start: usize, out: WordsMut<'_>);

    /// One step of Garner's algorithm, for the terms from `start` on that fill `out`.
    /// Both `start` and `out.len()` are multiples of [`ALIGNMENT`].
    fn digits(
        &self,
        data: &[u64],
        shape: Shape,
        start: usize,
        lower: LowerDigits<'_>,
        out: &mut [u64],
    );

    /// The twiddles for the levels within a vector. `shape` has at least four vectors.
    fn point_twiddles(&self, shape: Shape, order: Order) -> Result<Buffer>;
    /// Replaces coefficients by their values at the roots, unordered.
    fn evaluate(&self, data: &mut [u64], shape: Shape, twiddles: &[u64], words: WordsMut<'_>);
    /// Undoes [`evaluate`](Self::evaluate), times `scale` and the shape's terms.
    fn interpolate(
        &self,
        data: &mut [u64],
        shape: Shape,
        twiddles: &[u64],
        scale: Constant,
        words: WordsMut<'_>,
    );
    /// Multiplies each word of `a` by that of `b`. They fill whole vectors.
    fn multiply_pointwise(&self, a: WordsMut<'_>, b: Words<'_>);
}

/// The digits that [`Engine::digits`] builds on.
#[derive(Clone, Copy, Debug)]
pub struct LowerDigits<'a> {
    /// A row for each smaller prime, each as long as the new row.
    pub digits: &'a [u64],
    /// Those primes' inverses.
    pub inverses: &'a [Constant],
}

/// The fastest engine for an odd prime and a root of order `2^levels`, with `levels ≥ 2`.
pub fn engine(modulus: Modulus, root: u64, levels: u32) -> Arc<dyn Engine> {
    with_cpu!(|cpu| match modulus.value() {
        ..NARROW_LIMIT => Transform::shared(Narrow::new(cpu, &modulus), modulus, root, levels),
        NARROW_LIMIT..MEDIUM_LIMIT =>
            Transform::shared(cpu.medium(&modulus), modulus, root, levels),
        MEDIUM_LIMIT..WIDE_LIMIT => Transform::shared(cpu.wide(&modulus), modulus, root, levels),
        GOLDILOCKS => Transform::shared(cpu.goldilocks(), modulus, root, levels),
        WIDE_LIMIT.. => scalar_engine(modulus, root, levels),
    })
}

/// The lanes that [`engine`] gives a prime.
#[inline]
pub fn lanes(prime: u64) -> usize {
    fn of<C, F: Field>(_: C, _: fn(C, &Modulus) -> F) -> usize {
        F::LANES
    }
    with_cpu!(|cpu| match prime {
        ..NARROW_LIMIT => of(cpu, Narrow::new),
        NARROW_LIMIT..MEDIUM_LIMIT => of(cpu, Fields::medium),
        MEDIUM_LIMIT..WIDE_LIMIT => of(cpu, Fields::wide),
        GOLDILOCKS => of(cpu, |cpu, _| cpu.goldilocks()),
        WIDE_LIMIT.. => 1,
    })
}

/// As [`engine`], on one lane, for transforms that are shorter than four vectors.
pub fn scalar_engine(modulus: Modulus, root: u64, levels: u32) -> Arc<dyn Engine> {
    Transform::shared(Full::new(&modulus), modulus, root, levels)
}

impl<F: Field> Transform<F> {
    fn shared(field: F, modulus: Modulus, root: u64, levels: u32) -> Arc<dyn Engine> {
        let half = modulus.value().div_ceil(2);
        let halvings = std::iter::successors(Some(modulus.power_of_two(F::DOT_SHIFT)), |&scale| {
            Some(modulus.mul(scale, half))
        });
        let inverse_root = modulus.pow(root, (1 << levels) - 1);
        Arc::new(Self {
            field,
            modulus,
            levels,
            forward: Twiddles::new(field, modulus, root, levels),
            inverse: Twiddles::new(field, modulus, inverse_root, levels),
            scales: halvings
                .take(levels as usize + 1)
                .map(|scale| F::constant(&modulus, scale))
                .collect(),
            limb_radix: F::constant(&modulus, modulus.power_of_two(64)),
        })
    }

    #[inline]
    fn vectors<'a>(&self, data: &'a [u64]) -> &'a [F::Vector] {
        F::Vector::view(self.field.cpu(), data)
    }

    #[inline]
    fn vectors_mut<'a>(&self, data: &'a mut [u64]) -> &'a mut [F::Vector] {
        F::Vector::view_mut(self.field.cpu(), data)
    }

    #[inline]
    fn scale(&self, shape: Shape) -> Constant {
        self.scales[shape.tree(F::LANES).len.trailing_zeros() as usize]
    }

    /// Replaces each vector of `data` by `step` of it and of the same vector of `other`.
    fn combine(
        &self,
        data: &mut [F::Vector],
        other: &[F::Vector],
        step: impl Fn(F, F::Vector, F::Vector) -> F::Vector + Sync,
    ) {
        let (field, step) = (self.field, &step);
        parallel::for_each_piece(data, &|start, piece| {
            field.cpu().run(
                #[inline(always)]
                move || {
                    for (x, &y) in piece.iter_mut().zip(&other[start..]) {
                        *x = step(field, *x, y);
                    }
                },
            );
        });
    }
}

impl<F: Field> Engine for Transform<F> {
    fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    fn lanes(&self) -> usize {
        F::LANES
    }

    fn max_terms(&self) -> u64 {
        (1u64 << self.levels).saturating_mul(F::LANES as u64)
    }

    fn words(&self, shape: Shape) -> usize {
        (shape.tree(F::LANES).vectors() * (size_of::<F::Vector>() / 8)).next_multiple_of(ALIGNMENT)
    }

    fn constant(&self, w: u64) -> Constant {
        F::constant(&self.modulus, w)
    }

    fn load(&self, data: &mut [u64], shape: Shape, operand: Operand<'_>) {
        let tree = shape.tree(F::LANES);
        let data = &mut self.vectors_mut(data)[..tree.vectors()];
        let filled = self.read(operand, data);
        if Self::has_top(tree) {
            self.split_top(data, tree, filled);
        } else {
            self.split_root(data, tree, filled);
        }
    }

    fn run(
        &self,
        data: &mut [u64],
        shape: Shape,
        multiplicand: Multiplicand<'_, u64>,
        steps: Steps,
    ) {
        let tree = shape.tree(F::LANES);
        let data = &mut self.vectors_mut(data)[..tree.vectors()];
        let multiplicand = match multiplicand {
            Multiplicand::Nothing => Multiplicand::Nothing,
            Multiplicand::Itself => Multiplicand::Itself,
            Multiplicand::Transformed(other) => Multiplicand::Transformed(self.vectors(other)),
            Multiplicand::Loaded(other) => Multiplicand::Loaded(self.vectors_mut(other)),
            Multiplicand::Others {
                factors,
                accumulate,
            } => Multiplicand::Others {
                factors: factors.map(|factor| self.vectors(factor)),
                accumulate,
            },
        };
        self.walk_kept(data, multiplicand, tree, steps);
        if steps.inverse && Self::has_top(tree) {
            self.merge_top(data);
        } else if steps.inverse {
            self.merge(data, tree);
        }
    }

    fn add(&self, data: &mut [u64], shape: Shape, other: &[u64]) {
        let data = &mut self.vectors_mut(data)[..shape.tree(F::LANES).kept];
        self.combine(
            data,
            self.vectors(other),
            #[inline(always)]
            |field, x, y| field.tighten(field.add(x, y)),
        );
    }

    fn store(&self, data: &[u64], shape: Shape, start: usize, out: WordsMut<'_>) {
        self.write(self.vectors(data), start, self.scale(shape), out);
    }

    fn digits(
        &self,
        data: &[u64],
        shape: Shape,
        start: usize,
        lower: LowerDigits<'_>,
        out: &mut [u64],
    ) {
        let (field, scale) = (self.field, self.scale(shape));
        let residues = &self.vectors(data)[start / F::LANES..];
        field.cpu().run(
            #[inline(always)]
            move || {
                // A digit is a long chain of products, so several vectors run side by side.
                let group = (ALIGNMENT / F::LANES).min(MIN_VECTORS);
                let (scale, len, terms) = (field.broadcast(scale), out.len(), group * F::LANES);
                for (index, (out, residues)) in out
                    .chunks_exact_mut(terms)
                    .zip(residues.chunks_exact(group))
                    .enumerate()
                {
                    let mut digits = [field.zero(); MIN_VECTORS];
                    for i in 0..group {
                        digits[i] = field.mul(residues[i], scale);
                    }
                    for (row, &inverse) in lower.inverses.iter().enumerate() {
                        let row = &lower.digits[row * len + index * terms..][..terms];
                        for i in 0..group {
                            let difference =
                                field.sub(digits[i], field.load_small(&row[i * F::LANES..]));
                            digits[i] = field.mul(difference, field.broadcast(inverse));
                        }
                    }
                    for i in 0..group {
                        field.store_u64(digits[i], &mut out[i * F::LANES..]);
                    }
                }
            },
        );
    }

    fn point_twiddles(&self, shape: Shape, order: Order) -> Result<Buffer> {
        match order {
            Order::Forward => self.lane_twiddles(&self.forward, shape),
            Order::Inverse => self.lane_twiddles(&self.inverse, shape),
        }
    }

    fn evaluate(&self, data: &mut [u64], shape: Shape, twiddles: &[u64], words: WordsMut<'_>) {
        self.load(data, shape, Operand::from(words.as_words()));
        self.run(data, shape, Multiplicand::Nothing, Steps::FORWARD);
        self.leaves_to_points(self.vectors(data), twiddles, words);
    }

    fn interpolate(
        &self,
        data: &mut [u64],
        shape: Shape,
        twiddles: &[u64],
        scale: Constant,
        words: WordsMut<'_>,
    ) {
        let leaves = &mut self.vectors_mut(data)[..shape.terms() / F::LANES];
        self.points_to_leaves(words.as_words(), twiddles, leaves);
        self.run(data, shape, Multiplicand::Nothing, Steps::INVERSE);
        self.write(self.vectors(data), 0, scale, words);
    }

    fn multiply_pointwise(&self, a: WordsMut<'_>, b: Words<'_>) {
        self.multiply_points(a, b);
    }
}
