//! The transform of each column of a row-major matrix, in its place, to values in bit-reversed order.
//!
//! A node is a run of rows, so its butterflies run along memory with one twiddle, whatever the
//! width. That holds while half a node is whole vectors. Below that:
//!
//! - Rows of a power of two of lanes, under a vector, finish within the vectors.
//! - Other rows finish one by one, as far as they have whole vectors. The columns that are left are
//!   copied out, padded to such a power. A matrix of a few rows is copied out in strips altogether.
//!
//! The levels within vectors have a twiddle for nearly every row. One short table serves them all:
//! a leaf modulo `x^h − (r·s)^h` becomes one modulo `x^h − r^h` once its row i is multiplied by
//! `s^i`. That *twist* takes each block of [`BLOCK_ROWS`] rows to the first block.

use std::ops::Range;

use super::butterflies::Family;
use super::engine::{Direction, Matrix};
use super::shape::{MAX_CHUNK_VECTORS, MIN_CYCLIC_LEN};
use super::twiddles::{BLOCK_ROWS, Subtree, Twiddles};
use crate::modular::Factor;
use crate::simd::{self, Lane};
use crate::tuning::transform::{CHUNK_BYTES, UNCACHED_BYTES};
use crate::{buffer, parallel};

/// The bytes of scratch for a strip: the longest vector's lanes, times four vectors.
const STRIP_BYTES: usize = 4096;

/// The loops on whole vectors at any address. *Words* are integers as wide as the lanes.
///
/// Large arguments go by reference, since a copy of what has just been written waits for it.
pub trait RowKernels<T>: Sync {
    /// From any words to tight values.
    fn read_in_place(&self, data: &mut [T]);
    /// From loose values to reduced words, times `scale`.
    fn write_in_place(&self, data: &mut [T], scale: Option<Factor<T>>);
    /// Two levels, down the columns of a node's quarters.
    fn quads(&self, edge: &Edge<T>, rows: &mut [&mut [T]; 4], family: &Family<T>);
    /// The levels between two of a node's: those that cut it into so many parts, and into more.
    fn levels(
        &self,
        direction: Direction,
        data: &mut [T],
        widths: Range<usize>,
        twiddles: &Subtree<T>,
    );
    /// Two levels of each of some nodes, on the whole vectors of each row. Single rows are words:
    /// reduced ones forward, and any back.
    fn row_quads(&self, direction: Direction, data: &mut [T], at: Quarters, twiddles: Subtree<T>);
    /// The levels within runs of eight vectors, or of [`MIN_CYCLIC_LEN`] lanes: from loose leaves to
    /// reduced words, or from any words to tight leaves.
    fn within_vectors(&self, direction: Direction, data: &mut [T], at: &Leaves<T>);
}

/// What a pass of two levels takes and gives.
#[derive(Clone, Copy)]
pub enum Edge<T> {
    Inner(Direction),
    /// Forward, from any words.
    FromWords,
    /// The same, where the twiddles of the node and its left child are 1.
    FromWordsAtRoot,
    /// Back, to reduced words times this scale. The node's twiddle has the scale in it too.
    ToWords(Factor<T>),
}

impl<T: Lane> Edge<T> {
    /// The pass over all rows, whose twiddles are `family`.
    #[inline(always)]
    fn of_whole(matrix: &Matrix<'_>, family: &mut Family<T>) -> Self {
        match matrix.direction {
            Direction::Forward if matrix.node == 0 && matrix.shift.is_none() => {
                Self::FromWordsAtRoot
            }
            Direction::Forward => Self::FromWords,
            Direction::Inverse => {
                family[0] = matrix.scales[1].lanes();
                Self::ToWords(matrix.scales[0].lanes())
            }
        }
    }
}

/// So many nodes, whose quarters have `rows` rows of `width` lanes.
#[derive(Clone, Copy)]
pub struct Quarters {
    pub nodes: usize,
    pub rows: usize,
    pub width: usize,
}

/// Where some leaves of one block lie.
pub struct Leaves<'a, T> {
    /// The first one's place in the block.
    pub first: usize,
    /// The levels within each.
    pub depths: usize,
    /// The twiddles of the first block.
    pub twiddles: Factor<&'a [T]>,
    pub twist: Option<Twist<'a>>,
}

/// A reduced multiplier for each row of a leaf, or two.
#[derive(Clone, Copy)]
pub struct Twist<'a> {
    pub powers: &'a [u64],
    pub times: Option<&'a [u64]>,
}

/// The rows of a node, with its number in the tree.
struct Node<'a, T> {
    data: &'a mut [T],
    rows: usize,
    index: usize,
}

impl<T> Node<'_, T> {
    fn reborrow(&mut self) -> Node<'_, T> {
        Node {
            data: self.data,
            ..*self
        }
    }
}

struct Walk<'a, T> {
    kernels: &'a dyn RowKernels<T>,
    twiddles: &'a Twiddles<T>,
    matrix: &'a Matrix<'a>,
    lanes: usize,
    /// The rows of a small node that is whole vectors. It is all rows, if they are under four such.
    part_rows: usize,
    /// The rows of the least node that a twiddle for whole vectors splits off.
    leaf_rows: usize,
}

/// Takes `data` from any words to reduced ones. Back, it is multiplied by its rows and the scale.
#[inline(always)]
pub fn transform<T: Lane>(
    kernels: &impl RowKernels<T>,
    twiddles: &Twiddles<T>,
    matrix: &Matrix<'_>,
    data: &mut [T],
) {
    let Matrix {
        direction,
        node,
        rows,
        ..
    } = *matrix;
    let is_short = rows >= MIN_CYCLIC_LEN && (node + 1) * rows <= BLOCK_ROWS;
    if !is_short || matrix.width > 1 || matrix.shift.is_some() || twiddles.lanes() == 1 {
        return walk(kernels, twiddles, matrix, data);
    }
    // One short column is three kernels, and finding that out by a walk would take a third longer.
    let (subtree, depths) = (
        twiddles.root_subtree().part(1, node),
        twiddles.lanes().ilog2() as usize,
    );
    let (mut family, leaves) = (subtree.family(), rows >> depths);
    let (edge, first) = (Edge::of_whole(matrix, &mut family), node * leaves);
    let at = Leaves {
        first,
        depths,
        twiddles: twiddles.of_first_block(),
        twist: None,
    };
    match direction {
        Direction::Forward => kernels.quads(&edge, &mut parallel::rows(data), &family),
        Direction::Inverse => kernels.within_vectors(direction, data, &at),
    }
    if leaves > 4 {
        kernels.levels(direction, data, 4..leaves, &subtree);
    }
    match direction {
        Direction::Forward => kernels.within_vectors(direction, data, &at),
        Direction::Inverse => kernels.quads(&edge, &mut parallel::rows(data), &family),
    }
}

#[inline(never)]
fn walk<T: Lane>(
    kernels: &dyn RowKernels<T>,
    twiddles: &Twiddles<T>,
    matrix: &Matrix<'_>,
    data: &mut [T],
) {
    let (lanes, Matrix { rows, width, .. }) = (twiddles.lanes(), *matrix);
    let levels = lanes.ilog2().saturating_sub(width.trailing_zeros());
    // Row by row, levels go two at a time.
    let whole_rows = 1
        << if width > lanes {
            levels.next_multiple_of(2)
        } else {
            levels
        };
    let mut walk = Walk {
        kernels,
        twiddles,
        matrix,
        lanes,
        part_rows: if rows < 4 * whole_rows {
            rows
        } else {
            whole_rows
        },
        leaf_rows: 1,
    };
    if width < lanes {
        walk.leaf_rows = lanes >> walk.padded(width, rows).ilog2();
    }
    let index = matrix.node;
    walk.node(Node { data, rows, index }, None);
}

impl<T: Lane> Walk<'_, T> {
    fn is_forward(&self) -> bool {
        matches!(self.matrix.direction, Direction::Forward)
    }

    /// Whether a row is whole vectors, or a vector is whole rows, so that nothing is copied.
    fn is_flat(&self) -> bool {
        let width = self.matrix.width;
        self.whole_columns() == width || width * self.leaf_rows == self.lanes
    }

    fn whole_columns(&self) -> usize {
        self.matrix.width & !(self.lanes - 1)
    }

    /// The shift's part in the twiddle that splits off nodes of `rows` rows.
    fn shift(&self, rows: usize) -> Option<u64> {
        Some(self.matrix.shift?.squares[rows.ilog2() as usize])
    }

    /// The width in which a strip of `columns` is transformed: whole vectors, or a power of two
    /// that makes `rows` rows enough vectors.
    fn padded(&self, columns: usize, rows: usize) -> usize {
        let least = MIN_CYCLIC_LEN.min(8 * self.lanes) >> rows.ilog2();
        columns.max(columns.max(least).next_power_of_two().min(self.lanes))
    }

    /// Walks a node depth first. It finds its twiddles in `subtree`, from where one table holds them.
    fn node(&self, mut node: Node<'_, T>, subtree: Option<Subtree<'_, T>>) {
        let leaves = node.rows >> self.leaf_rows.ilog2();
        if subtree.is_none() && leaves <= MAX_CHUNK_VECTORS {
            return self.with_subtree(node, leaves);
        }
        let is_chunk = size_of_val(node.data) <= CHUNK_BYTES;
        if let Some(subtree) = subtree
            && (node.rows < 4 * self.part_rows || (is_chunk && node.rows < self.matrix.rows))
        {
            return self.chunk(node, 1, subtree);
        }
        if subtree.is_none() && size_of_val(node.data) >= UNCACHED_BYTES && parallel::threads() > 1
        {
            return self.uncached(node);
        }
        if self.is_forward() {
            self.pass(&mut node, subtree);
        }
        match subtree {
            Some(subtree) if is_chunk => self.chunk(node.reborrow(), 4, subtree),
            _ => self.descendants(node.reborrow(), subtree, 2),
        }
        if !self.is_forward() {
            self.pass(&mut node, subtree);
        }
    }

    /// Apart, so that only one frame of the recursion has room for a table. The columns past the last
    /// whole vector end here, where they have enough rows to fill some.
    #[inline(never)]
    fn with_subtree(&self, mut node: Node<'_, T>, leaves: usize) {
        let (mut spare, shift) = (None, self.shift(self.leaf_rows));
        let subtree = match leaves {
            1 => self.twiddles.root_subtree(),
            _ => self.twiddles.subtree(node.index, leaves, shift, &mut spare),
        };
        let rest = self.whole_columns()..self.matrix.width;
        let has_rest = !self.is_flat() && !rest.is_empty();
        if has_rest && !self.is_forward() {
            self.in_strips(node.reborrow(), rest.clone(), subtree);
        }
        self.node(node.reborrow(), Some(subtree));
        if has_rest && self.is_forward() {
            self.in_strips(node, rest, subtree);
        }
    }

    /// Walks the nodes that lie `depth` levels down.
    fn descendants(&self, node: Node<'_, T>, subtree: Option<Subtree<'_, T>>, depth: u32) {
        if depth == 0 {
            return self.node(node, subtree);
        }
        let (bytes, rows) = (size_of_val(node.data), node.rows / 2);
        let (left, right) = node.data.split_at_mut(node.data.len() / 2);
        let child = |data: &mut [T], side: usize| {
            let (index, subtree) = (2 * node.index + side, subtree.map(|it| it.part(2, side)));
            self.descendants(Node { data, rows, index }, subtree, depth - 1);
        };
        parallel::join(bytes, || child(left, 0), || child(right, 1));
    }

    /// What the pass on the top two levels of a node needs.
    fn top_of(
        &self,
        rows: usize,
        index: usize,
        subtree: Option<Subtree<'_, T>>,
    ) -> (Edge<T>, Family<T>) {
        let mut family = match subtree {
            Some(subtree) => subtree.family(),
            None => self.twiddles.family(index, self.shift(rows / 4)),
        };
        let edge = match rows < self.matrix.rows {
            true => Edge::Inner(self.matrix.direction),
            false => Edge::of_whole(self.matrix, &mut family),
        };
        (edge, family)
    }

    /// The top two levels of a node.
    fn pass(&self, node: &mut Node<'_, T>, subtree: Option<Subtree<'_, T>>) {
        let (edge, family) = self.top_of(node.rows, node.index, subtree);
        let quads = |mut rows: [&mut [T]; 4]| self.kernels.quads(&edge, &mut rows, &family);
        parallel::for_each_band(parallel::rows(node.data), &quads);
    }

    /// A node that no cache holds takes four levels at a time, on a piece of each sixteenth. That
    /// halves the traffic to memory, which threads share; one alone gains nothing.
    #[inline(never)]
    fn uncached(&self, mut node: Node<'_, T>) {
        let (edge, family) = self.top_of(node.rows, node.index, None);
        let below = [0, 1, 2, 3].map(|k| self.top_of(node.rows / 4, 4 * node.index + k, None));
        let lower = |quarters: &mut [[&mut [T]; 4]]| {
            for (rows, (edge, family)) in quarters.iter_mut().zip(&below) {
                self.kernels.quads(edge, rows, family);
            }
        };
        let pieces = |mut rows: [&mut [T]; 16]| {
            while let len @ 1.. = rows[0].len().min(CHUNK_BYTES / size_of::<T>()) {
                let mut pieces = rows
                    .each_mut()
                    .map(|row| row.split_off_mut(..len).unwrap_or_default());
                let quarters = pieces.as_chunks_mut::<4>().0;
                if !self.is_forward() {
                    lower(quarters);
                }
                for k in 0..4 {
                    let mut rows = quarters.iter_mut().map(|quarter| &mut *quarter[k]);
                    let mut rows = std::array::from_fn(|_| rows.next().unwrap_or_default());
                    self.kernels.quads(&edge, &mut rows, &family);
                }
                if self.is_forward() {
                    lower(quarters);
                }
            }
        };
        if self.is_forward() {
            parallel::for_each_band(parallel::rows(node.data), &pieces);
        }
        self.descendants(node.reborrow(), None, 4);
        if !self.is_forward() {
            parallel::for_each_band(parallel::rows(node.data), &pieces);
        }
    }

    /// The levels of a node from where it has `parts` parts.
    fn chunk(&self, node: Node<'_, T>, parts: usize, twiddles: Subtree<'_, T>) {
        if self.is_flat() {
            return self.finish(node, self.matrix.width, parts, twiddles);
        }
        if self.part_rows == self.matrix.rows {
            return self.in_strips(node, 0..self.whole_columns(), twiddles);
        }
        let (direction, last) = (self.matrix.direction, node.rows / self.part_rows);
        if self.is_forward() {
            self.kernels
                .levels(direction, node.data, parts..last, &twiddles);
        }
        let (steps, width) = (self.part_rows.ilog2() / 2, self.matrix.width);
        for step in (0..steps).take_while(|_| width > self.lanes) {
            let rows = 1
                << (2 * if self.is_forward() {
                    steps - 1 - step
                } else {
                    step
                });
            let nodes = node.rows / (4 * rows);
            (self.kernels).row_quads(
                direction,
                node.data,
                Quarters { nodes, rows, width },
                twiddles,
            );
        }
        if !self.is_forward() {
            self.kernels
                .levels(direction, node.data, parts..last, &twiddles);
        }
    }

    /// The levels below the parts of `part_rows` rows, in copies of some columns. Those are whole
    /// vectors, or less than one.
    #[inline(never)]
    fn in_strips(&self, node: Node<'_, T>, columns: Range<usize>, twiddles: Subtree<'_, T>) {
        #[repr(align(64))]
        struct Aligned<const WORDS: usize>([u64; WORDS]);
        let width = self.matrix.width;
        // To clear all of the scratch would take as long as the least matrices do.
        let scratch: &mut [u64] = match node.rows * self.padded(columns.len(), node.rows) {
            ..=MIN_CYCLIC_LEN => &mut Aligned([0; MIN_CYCLIC_LEN]).0,
            _ => &mut Aligned([0; STRIP_BYTES / 8]).0,
        };
        let scratch: &mut [T] = buffer::cast_mut(scratch);
        let most = scratch.len() / self.part_rows;
        for start in columns.clone().step_by(most) {
            let columns = most.min(columns.end - start);
            let padded = self.padded(columns, node.rows);
            let rows = node.rows.min(1 << (scratch.len() / padded).ilog2());
            let (data, pieces) = (&mut scratch[..rows * padded], node.rows / rows);
            for piece in 0..pieces {
                let place = &mut node.data[piece * rows * width + start..];
                let (index, twiddles) = (node.index * pieces + piece, twiddles.part(pieces, piece));
                copy_columns(place, data, [width, padded], rows, columns);
                let parts = rows / self.part_rows;
                self.finish(Node { data, rows, index }, padded, parts, twiddles);
                copy_columns(data, place, [padded, width], rows, columns);
            }
        }
    }

    /// As [`chunk`](Self::chunk), for a `width` that is whole vectors or divides one.
    fn finish(&self, node: Node<'_, T>, width: usize, parts: usize, twiddles: Subtree<'_, T>) {
        let (Node { data, rows, index }, direction) = (node, self.matrix.direction);
        let depths = self.lanes.ilog2().saturating_sub(width.ilog2());
        let (is_untouched, last) = (parts == 1 && rows == self.matrix.rows, rows >> depths);
        if self.is_forward() {
            if is_untouched {
                self.kernels.read_in_place(data);
            }
            self.kernels.levels(direction, data, parts..last, &twiddles);
        }
        if depths > 0 {
            for (block, data) in data.chunks_mut(BLOCK_ROWS * width).enumerate() {
                let at = self.leaves(index * rows + block * BLOCK_ROWS, depths as usize);
                self.kernels.within_vectors(direction, data, &at);
            }
        } else if self.is_forward() {
            self.kernels.write_in_place(data, None);
        } else {
            self.kernels.read_in_place(data);
        }
        if !self.is_forward() {
            self.kernels.levels(direction, data, parts..last, &twiddles);
            if is_untouched {
                self.kernels
                    .write_in_place(data, Some(self.matrix.scales[0].lanes()));
            }
        }
    }

    /// The leaves from a row on, which counts from the start of its level of the tree.
    fn leaves(&self, row: usize, depths: usize) -> Leaves<'_, T> {
        let shift = self.matrix.shift.map(|shift| &shift.powers[..]);
        let block = (row >= BLOCK_ROWS).then(|| self.twiddles.twist(row / BLOCK_ROWS));
        let times = block.and(shift);
        Leaves {
            first: (row % BLOCK_ROWS) >> depths,
            depths,
            twiddles: self.twiddles.of_first_block(),
            twist: block.or(shift).map(|powers| Twist { powers, times }),
        }
    }
}

/// Copies the first `columns` of `rows` rows, which are `strides` apart on each side.
fn copy_columns<T: Lane>(
    from: &[T],
    to: &mut [T],
    strides: [usize; 2],
    rows: usize,
    columns: usize,
) {
    /// Runs of a fixed size are single moves. The last overlaps the one before.
    #[inline(always)]
    fn in_runs<const RUN: usize>(
        from: &[u32],
        to: &mut [u32],
        strides: [usize; 2],
        rows: usize,
        len: usize,
    ) {
        for row in 0..rows {
            let (from, to) = (
                &from[row * strides[0]..][..len],
                &mut to[row * strides[1]..][..len],
            );
            let mut start = 0;
            while start + RUN < len {
                to[start..][..RUN].copy_from_slice(&from[start..][..RUN]);
                start += RUN;
            }
            to[len - RUN..].copy_from_slice(&from[len - RUN..][..RUN]);
        }
    }
    fn halves(from: &[u32], to: &mut [u32], strides: [usize; 2], rows: usize, len: usize) {
        simd::vectorised(
            #[inline(always)]
            move || match len {
                ..2 => in_runs::<1>(from, to, strides, rows, len),
                2..4 => in_runs::<2>(from, to, strides, rows, len),
                4..8 => in_runs::<4>(from, to, strides, rows, len),
                8..16 => in_runs::<8>(from, to, strides, rows, len),
                16.. => in_runs::<16>(from, to, strides, rows, len),
            },
        );
    }
    let scale = size_of::<T>() / 4;
    let strides = strides.map(|stride| stride * scale);
    halves(
        buffer::cast(from),
        buffer::cast_mut(to),
        strides,
        rows,
        columns * scale,
    );
}
