//! The depth-first walk of a whole node: down, multiply, and back up while it is in cache.

use super::butterflies::rows;
use super::engine::{Engine, Multiplicand, Order, Steps};
use crate::parallel;

impl dyn Engine {
    /// Takes `data`, a power of two of vectors at `node`, through `steps` and its product.
    pub(super) fn walk(
        &self,
        data: &mut [u64],
        mut multiplicand: Multiplicand<'_>,
        node: usize,
        steps: Steps,
    ) {
        if self.geometry().is_chunk(data.len()) {
            return self.chunk(data, multiplicand, node, steps);
        }
        if steps.forward {
            self.pass(Order::Forward, data, node);
        }
        if let Multiplicand::Loaded(other) = &mut multiplicand {
            self.pass(Order::Forward, other, node);
        }
        self.walk_quarters(data, multiplicand, node, steps);
        if steps.inverse {
            self.pass(Order::Inverse, data, node);
        }
    }

    /// As [`walk`](Self::walk), below the node's own pass.
    pub(super) fn walk_quarters(
        &self,
        data: &mut [u64],
        multiplicand: Multiplicand<'_>,
        node: usize,
        steps: Steps,
    ) {
        let (bytes, quarter) = (size_of_val(data), data.len() / 4);
        let both_quarters = |half: &mut [u64], multiplicand: Multiplicand<'_>, first: usize| {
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
    pub(super) fn pass(&self, order: Order, data: &mut [u64], node: usize) {
        parallel::for_each_band(rows(data), &|rows| self.quads(order, rows, node));
    }
}
