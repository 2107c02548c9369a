//! The depth-first walk of a whole node: down, multiply, and back up while it is in cache.

use super::engine::{Direction, Engine, Multiplicand, Steps};
use crate::parallel;

impl dyn Engine {
    /// Takes `data`, a power of two of vectors at `node`, through `steps` and its product.
    pub(super) fn walk(&self, data: &mut [u64], mut by: Multiplicand, node: usize, steps: Steps) {
        if self.geometry().is_chunk(data.len()) {
            return self.chunk(data, by, node, steps);
        }
        if steps.has(Direction::Forward) {
            self.pass(Direction::Forward, data, node);
        }
        if let Multiplicand::Loaded(other) = &mut by {
            self.pass(Direction::Forward, other, node);
        }
        self.walk_quarters(data, by, node, steps);
        if steps.has(Direction::Inverse) {
            self.pass(Direction::Inverse, data, node);
        }
    }

    /// As [`walk`](Self::walk), below the node's own pass.
    pub(super) fn walk_quarters(
        &self,
        data: &mut [u64],
        by: Multiplicand,
        node: usize,
        steps: Steps,
    ) {
        let (bytes, quarter) = (size_of_val(data), data.len() / 4);
        let both_quarters = |half: &mut [u64], by: Multiplicand, node: usize| {
            let (left, right) = half.split_at_mut(quarter);
            let (by_left, by_right) = by.split_at(quarter);
            let later = || self.walk(right, by_right, node + 1, steps);
            parallel::join(bytes, || self.walk(left, by_left, node, steps), later);
        };
        let (left, right) = data.split_at_mut(2 * quarter);
        let (by_left, by_right) = by.split_at(2 * quarter);
        let later = || both_quarters(right, by_right, 4 * node + 2);
        parallel::join(bytes, || both_quarters(left, by_left, 4 * node), later);
    }

    /// The top two levels of one node.
    pub(super) fn pass(&self, direction: Direction, data: &mut [u64], node: usize) {
        let rows = parallel::rows(data);
        parallel::for_each_band(rows, &|rows| self.quads(direction, rows, node));
    }
}
