//! The loops of an [`Engine`], written once for every field, and the choice of field for a prime.

use std::sync::Arc;

use super::butterflies::{Forward, Inverse, sum_and_difference};
use super::context::Transform;
use super::engine::ColumnStep::{self, *};
use super::engine::{Direction, Engine, Input, LowerDigits, Matrix, Multiplicand, Steps};
use super::matrix::{self, Edge, RowKernels};
use super::shape::{ALIGNMENT, Geometry, MIN_VECTORS};
use super::{leaves, top};
use crate::buffer::cast_mut;
use crate::error::Result;
use crate::modular::{Constant, Field, WordModulus, Words, WordsMut, with_field};
use crate::simd::{Portable, Vector, with_cpu};

/// The fastest engine for an odd prime and a root of order `2^levels`, with `levels ≥ 2`.
/// Each way stores at most `room` bytes of twiddles beyond its first.
pub fn engine(modulus: WordModulus, root: u64, levels: u32, room: usize) -> Arc<dyn Engine> {
    with_cpu!(|cpu| with_field!(transform, cpu, modulus.value(), |new| {
        Arc::new(Transform::new(new(&modulus), modulus, root, levels, room))
    }))
}

/// The lanes that [`engine`] gives a prime.
#[inline]
pub fn lanes(prime: u64) -> usize {
    fn of<F: Field>(_: impl Fn(&WordModulus) -> F) -> usize {
        F::LANES
    }
    with_cpu!(|cpu| with_field!(transform, cpu, prime, |new| of(new)))
}

/// As [`engine`], on one lane, for transforms that are shorter than four vectors.
pub fn scalar_engine(modulus: WordModulus, root: u64, levels: u32) -> Arc<dyn Engine> {
    with_field!(short, Portable, modulus.value(), |new| {
        Arc::new(Transform::new(new(&modulus), modulus, root, levels, 0))
    })
}

impl<F: Field> Engine for Transform<F> {
    fn modulus(&self) -> &WordModulus {
        &self.modulus
    }

    fn geometry(&self) -> Geometry {
        Geometry::of::<F::Vector>()
    }

    fn constant(&self, w: u64) -> Constant {
        F::constant(&self.modulus, w)
    }

    fn scale(&self, levels: u32) -> Constant {
        self.scales[levels as usize]
    }

    fn twiddle(&self, direction: Direction, node: usize) -> Constant {
        self.twiddles(direction).get(node).bits()
    }

    fn read(&self, terms: Input<'_>, out: &mut [u64]) {
        let (field, out) = (self.field, self.vectors_mut(out));
        let terms = &terms;
        field.run(
            #[inline(always)]
            move || match *terms {
                Input::Words(Words::U32(words)) => {
                    for (x, words) in out.iter_mut().zip(words.chunks_exact(F::LANES)) {
                        *x = field.load_u32(words);
                    }
                }
                Input::Words(Words::U64(words)) => {
                    for (x, words) in out.iter_mut().zip(words.chunks_exact(F::LANES)) {
                        *x = field.load_u64(words);
                    }
                }
                Input::Small(words) => {
                    for (x, words) in out.iter_mut().zip(words.chunks_exact(F::LANES)) {
                        *x = field.load_small(words);
                    }
                }
                Input::Biased(words) => {
                    let bias = field.tighten(field.load_u64(&[1 << 63; ALIGNMENT]));
                    for (x, words) in out.iter_mut().zip(words.chunks_exact(F::LANES)) {
                        *x = field.sub(field.tighten(field.load_u64(words)), bias);
                    }
                }
                Input::NextLimb(words) => {
                    let radix = field.broadcast(self.limb_radix);
                    for (x, words) in out.iter_mut().zip(words.chunks_exact(F::LANES)) {
                        *x = field.add(field.mul(*x, radix), field.tighten(field.load_u64(words)));
                    }
                }
            },
        );
    }

    fn write(&self, data: &[u64], scale: Constant, out: WordsMut<'_>) {
        let (field, data) = (self.field, self.vectors(data));
        field.run(
            #[inline(always)]
            move || match (out, field.broadcast(scale)) {
                (WordsMut::U32(out), scale) => {
                    for (&x, words) in data.iter().zip(out.chunks_exact_mut(F::LANES)) {
                        field.store_u32(field.mul(x, scale), words);
                    }
                }
                (WordsMut::U64(out), scale) => {
                    for (&x, words) in data.iter().zip(out.chunks_exact_mut(F::LANES)) {
                        field.store_u64(field.mul(x, scale), words);
                    }
                }
            },
        );
    }

    fn garner_step(&self, data: &[u64], scale: Constant, lower: LowerDigits<'_>, out: &mut [u64]) {
        let (field, residues) = (self.field, self.vectors(data));
        field.run(
            #[inline(always)]
            move || {
                // A digit is a long chain of products, so several vectors run side by side.
                let group = (ALIGNMENT / F::LANES).min(MIN_VECTORS);
                let (scale, len, terms) = (field.broadcast(scale), out.len(), group * F::LANES);
                let groups = out
                    .chunks_exact_mut(terms)
                    .zip(residues.chunks_exact(group));
                for (index, (out, residues)) in groups.enumerate() {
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

    fn columns(&self, step: ColumnStep, [xs, ys]: [&mut [u64]; 2], w: Constant) {
        let (field, xs, ys) = (self.field, self.vectors_mut(xs), self.vectors_mut(ys));
        field.run(
            #[inline(always)]
            move || {
                let (w, columns) = (field.broadcast(w), xs.iter_mut().zip(ys));
                macro_rules! each {
                    (|$x:pat_param, $y:ident| $step:expr) => {
                        for (x, y) in columns {
                            let ($x, $y) = (*x, *y);
                            [*x, *y] = $step;
                        }
                    };
                }
                match step {
                    ForwardAtRoot => {
                        each!(|x, y| sum_and_difference(field, field.tighten(x), field.tighten(y)))
                    }
                    ForwardBoth => each!(|x, y| Forward::pair(field, [x, y], w)),
                    ForwardLeft => each!(|x, y| [Forward::pair(field, [x, y], w)[0], y]),
                    InverseAtRoot => {
                        each!(|x, y| [tight_sum(field, x, y), tight_difference(field, x, y)])
                    }
                    InverseBoth => each!(|x, y| Inverse::pair(field, [x, y], w)),
                    AddMultiple => each!(|x, y| [tight_sum(field, x, field.mul(y, w)), y]),
                    SubMultiple => each!(|x, y| [tight_difference(field, x, field.mul(y, w)), y]),
                    AddMultipleAndDouble => {
                        each!(|x, y| [tight_sum(field, x, field.mul(y, w)), tight_sum(field, y, y)])
                    }
                    SubMultipleAndDouble => {
                        each!(|x, y| [
                            tight_difference(field, x, field.mul(y, w)),
                            tight_sum(field, y, y)
                        ])
                    }
                    CopyAndDouble => each!(|_, y| [y, tight_sum(field, y, y)]),
                    Sibling => each!(|x, y| {
                        let sibling = tight_difference(field, x, field.mul(y, w));
                        [tight_sum(field, x, sibling), sibling]
                    }),
                    Scale => each!(|x, y| [field.mul(x, w), field.mul(y, w)]),
                }
            },
        );
    }

    fn add_vectors(&self, data: &mut [u64], other: &[u64]) {
        let (field, data, other) = (self.field, self.vectors_mut(data), self.vectors(other));
        field.run(
            #[inline(always)]
            move || {
                for (x, &y) in data.iter_mut().zip(other) {
                    *x = tight_sum(field, *x, y);
                }
            },
        );
    }

    fn quads(&self, direction: Direction, rows: [&mut [u64]; 4], node: usize) {
        let family = self.twiddles(direction).family(node, None);
        RowKernels::quads(
            self,
            &Edge::Inner(direction),
            &mut rows.map(cast_mut),
            &family,
        );
    }

    fn top(&self, direction: Direction, rows: [&mut [u64]; 8]) {
        let (field, family) = (self.field, self.twiddles(direction).family(1, None));
        field.run(
            #[inline(always)]
            move || top::pass(field, direction, rows, family),
        );
    }

    fn chunk(&self, data: &mut [u64], multiplicand: Multiplicand<'_>, node: usize, steps: Steps) {
        let (field, data, mut spare) = (self.field, self.vectors_mut(data), None);
        let leaves = data.len();
        if steps.has(Direction::Forward) || !matches!(multiplicand, Multiplicand::Nothing) {
            let twiddles = self.forward.subtree(node, data.len(), None, &mut spare);
            if steps.has(Direction::Forward) {
                self.levels(
                    Direction::Forward,
                    Vector::lanes_mut(data),
                    1..leaves,
                    &twiddles,
                );
            }
            let factor = |words| Some(self.vectors(words));
            let product = match multiplicand {
                Multiplicand::Nothing => None,
                Multiplicand::Itself => Some(([None, None], false)),
                Multiplicand::Transformed(other) => Some(([None, factor(other)], false)),
                Multiplicand::Loaded(other) => {
                    self.levels(Direction::Forward, cast_mut(other), 1..leaves, &twiddles);
                    Some(([None, factor(other)], false))
                }
                Multiplicand::Others([a, b], adds) => Some(([factor(a), factor(b)], adds)),
            };
            if let Some((factors, accumulate)) = product {
                let (twiddles, data) = (twiddles.level(data.len() / 2), &mut *data);
                field.run(
                    #[inline(always)]
                    move || leaves::multiply(field, data, factors, accumulate, twiddles),
                );
            }
        }
        if steps.has(Direction::Inverse) {
            let twiddles = self.inverse.subtree(node, data.len(), None, &mut spare);
            self.levels(
                Direction::Inverse,
                Vector::lanes_mut(data),
                1..leaves,
                &twiddles,
            );
        }
    }

    fn prepare_twists(&self, direction: Direction) -> Result<()> {
        self.twiddles(direction).prepare_twists()
    }

    fn transform(&self, matrix: &Matrix<'_>, words: WordsMut<'_>) {
        let data = match words {
            WordsMut::U32(words) => cast_mut(words),
            WordsMut::U64(words) => cast_mut(words),
        };
        matrix::transform(self, self.twiddles(matrix.direction), matrix, data);
    }

    fn multiply_pointwise(&self, out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>) {
        self.multiply_points(out, a, b);
    }
}

#[inline(always)]
fn tight_sum<F: Field>(field: F, x: F::Vector, y: F::Vector) -> F::Vector {
    field.tighten(field.add(x, y))
}

#[inline(always)]
fn tight_difference<F: Field>(field: F, x: F::Vector, y: F::Vector) -> F::Vector {
    field.tighten(field.sub(x, y))
}
