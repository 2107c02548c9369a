//! The depth-first walk of a whole node: down, multiply, and back up while it is in cache.

use super::butterflies::{self, Direction, Forward, Inverse};
use super::twiddles::{CHUNK_TWIDDLES, Subtree, Twiddles};
use super::{Transform, leaves};
use crate::modular::Field;
use crate::parallel;
use crate::simd::Cpu;

/// Two chunks of this size fit the first cache.
const CHUNK_BYTES: usize = 16 << 10;

/// What the data is multiplied by at the leaves.
#[derive(Debug)]
pub enum Multiplicand<'a, T> {
    Nothing,
    Itself,
    /// Data that has been through the forward transform.
    Transformed(&'a [T]),
    /// Data that has only been loaded. It goes down the tree beside the other.
    Loaded(&'a mut [T]),
    /// None: the product of two transformed factors replaces the data, or is added to that product.
    Others {
        factors: [&'a [T]; 2],
        accumulate: bool,
    },
}

/// Which transforms the data goes through, before and after the leaves.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    pub forward: bool,
    pub inverse: bool,
}

impl Steps {
    pub const NONE: Self = Self {
        forward: false,
        inverse: false,
    };
    pub const FORWARD: Self = Self {
        forward: true,
        inverse: false,
    };
    pub const INVERSE: Self = Self {
        forward: false,
        inverse: true,
    };
    pub const BOTH: Self = Self {
        forward: true,
        inverse: true,
    };
}

impl<T> Multiplicand<'_, T> {
    #[inline]
    pub(super) fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::Nothing => (Self::Nothing, Self::Nothing),
            Self::Itself => (Self::Itself, Self::Itself),
            Self::Transformed(data) => {
                let (left, right) = data.split_at(middle);
                (Self::Transformed(left), Self::Transformed(right))
            }
            Self::Loaded(data) => {
                let (left, right) = data.split_at_mut(middle);
                (Self::Loaded(left), Self::Loaded(right))
            }
            Self::Others {
                factors,
                accumulate,
            } => {
                let others = |factors| Self::Others {
                    factors,
                    accumulate,
                };
                let [a, b] = factors.map(|factor| factor.split_at(middle));
                (others([a.0, b.0]), others([a.1, b.1]))
            }
        }
    }
}

impl<F: Field> Transform<F> {
    /// Whether a node of `len` vectors is walked level by level, with no pass above it.
    pub(super) fn is_chunk(len: usize) -> bool {
        len <= (CHUNK_BYTES / size_of::<F::Vector>()).min(CHUNK_TWIDDLES)
    }

    /// Takes `data`, a power of two of vectors at `node`, through `steps` and its product.
    pub(super) fn walk(
        &self,
        data: &mut [F::Vector],
        mut multiplicand: Multiplicand<'_, F::Vector>,
        node: usize,
        steps: Steps,
    ) {
        if Self::is_chunk(data.len()) {
            return self.walk_chunk(data, multiplicand, node, steps);
        }
        if steps.forward {
            self.pass::<Forward>(data, &self.forward, node);
        }
        if let Multiplicand::Loaded(other) = &mut multiplicand {
            self.pass::<Forward>(other, &self.forward, node);
        }
        self.walk_quarters(data, multiplicand, node, steps);
        if steps.inverse {
            self.pass::<Inverse>(data, &self.inverse, node);
        }
    }

    /// As [`walk`](Self::walk), below the node's own pass.
    pub(super) fn walk_quarters(
        &self,
        data: &mut [F::Vector],
        multiplicand: Multiplicand<'_, F::Vector>,
        node: usize,
        steps: Steps,
    ) {
        let (bytes, quarter) = (size_of_val(data), data.len() / 4);
        let both_quarters =
            |half: &mut [F::Vector], multiplicand: Multiplicand<'_, F::Vector>, first: usize| {
                let ((left, right), multiplicands) =
                    (half.split_at_mut(quarter), multiplicand.split_at(quarter));
                parallel::join(
                    bytes,
                    || self.walk(left, multiplicands.0, first, steps),
                    || self.walk(right, multiplicands.1, first + 1, steps),
                );
            };
        let ((left, right), multiplicands) = (
            data.split_at_mut(2 * quarter),
            multiplicand.split_at(2 * quarter),
        );
        parallel::join(
            bytes,
            || both_quarters(left, multiplicands.0, 4 * node),
            || both_quarters(right, multiplicands.1, 4 * node + 2),
        );
    }

    /// The top two levels of one node.
    pub(super) fn pass<D: Direction>(
        &self,
        data: &mut [F::Vector],
        twiddles: &Twiddles<F>,
        node: usize,
    ) {
        let (field, family) = (self.field, twiddles.family(node));
        parallel::for_each_band(butterflies::rows(data), &|rows| {
            field.cpu().run(
                #[inline(always)]
                move || butterflies::quads::<F, D>(field, rows, butterflies::splat(field, family)),
            );
        });
    }

    #[inline(never)]
    fn walk_chunk(
        &self,
        data: &mut [F::Vector],
        multiplicand: Multiplicand<'_, F::Vector>,
        node: usize,
        steps: Steps,
    ) {
        let mut spare = None;
        if steps.forward || !matches!(multiplicand, Multiplicand::Nothing) {
            let twiddles = self.forward.subtree(node, data.len(), &mut spare);
            if steps.forward {
                self.forward_chunk(data, twiddles);
            }
            let mut multiply =
                |factors, accumulate| self.multiply_leaves(data, factors, accumulate, twiddles);
            match multiplicand {
                Multiplicand::Nothing => {}
                Multiplicand::Itself => multiply([None, None], false),
                Multiplicand::Transformed(other) => multiply([None, Some(other)], false),
                Multiplicand::Loaded(other) => {
                    self.forward_chunk(other, twiddles);
                    multiply([None, Some(other)], false);
                }
                Multiplicand::Others {
                    factors,
                    accumulate,
                } => multiply(factors.map(Some), accumulate),
            }
        }
        if steps.inverse {
            let (field, twiddles) = (
                self.field,
                self.inverse.subtree(node, data.len(), &mut spare),
            );
            field.cpu().run(
                #[inline(always)]
                move || butterflies::inverse_chunk(field, data, twiddles),
            );
        }
    }

    fn forward_chunk(&self, data: &mut [F::Vector], twiddles: Subtree<'_, F::Lane>) {
        let field = self.field;
        field.cpu().run(
            #[inline(always)]
            move || butterflies::forward_chunk(field, data, twiddles),
        );
    }

    fn multiply_leaves(
        &self,
        data: &mut [F::Vector],
        factors: [Option<&[F::Vector]>; 2],
        accumulate: bool,
        twiddles: Subtree<'_, F::Lane>,
    ) {
        let field = self.field;
        field.cpu().run(
            #[inline(always)]
            move || leaves::multiply(field, data, factors, accumulate, twiddles),
        );
    }
}
