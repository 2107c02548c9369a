//! A whole transform on one prime. Its `data` is aligned scratch, as long as `kept_and_all_words` says.
//!
//! A product is `convolve`, or `load` and `run` with one multiplicand; and then `store` or `digits`.

use super::engine::{Direction, Engine, LowerDigits, Multiplicand, Steps};
use super::operand::Operand;
use super::shape::{ALIGNMENT, Shape, Tree};
use crate::modular::{Constant, WordsMut};
use crate::parallel;

impl dyn Engine {
    pub fn lanes(&self) -> usize {
        self.geometry().lanes()
    }

    pub fn lane_bytes(&self) -> usize {
        self.geometry().lane_bytes()
    }

    /// The words that hold a transform or a finished product, and all the scratch that `shape` takes,
    /// in whole runs of [`ALIGNMENT`] terms. The rest is in use only on the way down from the root,
    /// and on the way back.
    pub fn kept_and_all_words(&self, shape: Shape) -> (usize, usize) {
        let tree = shape.tree(self.geometry());
        let [kept, all] = [tree.kept, tree.words()].map(|words| words.next_multiple_of(ALIGNMENT));
        (kept, all)
    }

    /// Finishes `a·b`, or the square of `a`. `b` is transformed in scratch of its own, which follows
    /// the kept words of `data`.
    pub fn convolve(&self, data: &mut [u64], shape: Shape, a: Operand<'_>, b: Option<Operand<'_>>) {
        let tree = shape.tree(self.geometry());
        self.descend(data, tree, a);
        let (kept, after) = data.split_at_mut(tree.kept);
        let multiplicand = b.map_or(Multiplicand::Itself, |b| {
            self.descend(after, tree, b);
            Multiplicand::Loaded(after)
        });
        self.walk_kept(kept, multiplicand, tree, Steps::Both);
        self.ascend(data, tree);
    }

    /// Reads an operand of at most the shape's terms, ready for the forward step.
    pub fn load(&self, data: &mut [u64], shape: Shape, operand: Operand<'_>) {
        self.descend(data, shape.tree(self.geometry()), operand);
    }

    /// From an operand down to the nodes that are walked whole.
    fn descend(&self, data: &mut [u64], tree: Tree, operand: Operand<'_>) {
        let (data, half) = (&mut data[..tree.words()], tree.len / 2);
        let filled = self.read_operand(operand, data);
        if tree.has_top && filled <= half {
            self.split_child(&mut data[..half], 0, filled, half);
            return self.top_pass(Direction::Forward, data);
        }
        self.split_root(data, tree, filled);
        if tree.has_top {
            for (node, data) in data.chunks_exact_mut(half).enumerate() {
                self.pass(Direction::Forward, data, node);
            }
        }
    }

    /// Transforms `data` and multiplies it. Only a product may go back.
    pub fn run(&self, data: &mut [u64], shape: Shape, multiplicand: Multiplicand, steps: Steps) {
        let tree = shape.tree(self.geometry());
        self.walk_kept(data, multiplicand, tree, steps);
        if steps.has(Direction::Inverse) {
            self.ascend(data, tree);
        }
    }

    /// From the nodes that are walked whole back to the root.
    fn ascend(&self, data: &mut [u64], tree: Tree) {
        let data = &mut data[..tree.words()];
        if tree.has_top {
            self.top_pass(Direction::Inverse, data);
        } else {
            self.merge(data, tree);
        }
    }

    fn top_pass(&self, direction: Direction, data: &mut [u64]) {
        parallel::for_each_band(parallel::rows(data), &|rows| self.top(direction, rows));
    }

    /// Walks each whole node that `load` leaves.
    fn walk_kept(&self, mut data: &mut [u64], mut by: Multiplicand, tree: Tree, steps: Steps) {
        let mut start = 0;
        while start < tree.kept {
            let level = (tree.kept - start).min(tree.len / 2).ilog2();
            let (whole, beside);
            (whole, data) = data.split_at_mut(1 << level);
            (beside, by) = by.split_at(1 << level);
            let node = (tree.root * tree.len + start) >> level;
            match tree.has_top {
                true => self.walk_quarters(whole, beside, node, steps),
                false => self.walk(whole, beside, node, steps),
            }
            start += 1 << level;
        }
    }

    /// Adds one transformed product to another.
    pub fn add(&self, data: &mut [u64], shape: Shape, other: &[u64]) {
        let data = &mut data[..shape.tree(self.geometry()).kept];
        parallel::for_each_piece(data, &|start, piece| {
            self.add_vectors(piece, &other[start..])
        });
    }

    fn scale_for(&self, shape: Shape) -> Constant {
        self.scale(shape.levels(self.geometry()))
    }

    /// Fills `out` with a finished product's terms from `start` on.
    pub fn store(&self, data: &[u64], shape: Shape, start: usize, out: WordsMut<'_>) {
        self.write_terms(data, start, self.scale_for(shape), out);
    }

    /// One step of Garner's algorithm, for a finished product's terms from `start` on that fill
    /// `out`. Both `start` and `out.len()` are multiples of [`ALIGNMENT`].
    pub fn digits(
        &self,
        data: &[u64],
        shape: Shape,
        start: usize,
        lower: LowerDigits<'_>,
        out: &mut [u64],
    ) {
        let data = &data[self.geometry().words(start)..];
        self.garner_step(data, self.scale_for(shape), lower, out);
    }
}
