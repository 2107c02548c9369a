//! A product of grids as products in one variable.
//!
//! Along each axis, only the cells that reach a wanted one are taken. A row of the product may then
//! run into the next, as long as it lands on no wanted cell: so rows lie their [`least_period`]
//! apart. Where that leaves wide gaps, each wanted cell of the outer axes gets a product of its own.

use super::axes::{Along, Axis, Grids, volume};
use super::placement::{Cell, Placement};
use crate::buffer;
use crate::error::Result;
use crate::parallel::checkpoint;
use crate::product::{Request, Sparse, cost_modulo, least_period, sparse_cost};
use crate::tuning::products::{GRID_BLOCK_COST, GRID_CELL_COST, costs};

/// One product in one variable.
#[derive(Default)]
pub struct Block {
    /// From each grid to its polynomial.
    operands: [Placement; 2],
    /// From their product to the result.
    pub wanted: Placement,
}

impl Block {
    fn lay_out(&mut self, axes: &[Axis]) -> Result<()> {
        self.operands.iter_mut().for_each(Placement::clear);
        self.wanted.clear();
        // Between neighbours along the axis: in each grid, and in the polynomials.
        let (mut strides, mut stride) = ([1; 2], 1);
        for axis in axes.iter().rev() {
            let (reaching, request) = match axis.along {
                Along::Paired => ([axis.span(), axis.span()], Request::whole(1, 1)),
                _ => Request::reaching(axis.sides, axis.span()).expect("the wanted cells exist"),
            };
            let period = least_period(request.terms(), request.wanted.clone());
            let outer_stride = buffer::checked_len(volume([stride, period].into_iter()))?;
            for (side, cells) in reaching.into_iter().enumerate() {
                let from = strides[side];
                self.operands[side].add_outer(cells.start * from, cells.len(), [from, stride]);
                strides[side] *= axis.sides[side];
            }
            let distances = [stride.saturating_mul(axis.step), self.wanted.cells()];
            (self.wanted).add_outer(request.wanted.start * stride, axis.count, distances);
            stride = outer_stride;
        }
        Ok(())
    }

    /// The sides of the operand with more cells, and of the other.
    fn by_size(&self) -> [usize; 2] {
        match self.operands[0].cells() < self.operands[1].cells() {
            true => [1, 0],
            false => [0, 1],
        }
    }

    fn cost(&self, modulus: u64) -> f64 {
        let [large, small] = self.by_size().map(|side| &self.operands[side]);
        let request = Request::part(large.len(), small.len(), self.wanted.span());
        let dense = cost_modulo(&request, modulus, [modulus - 1; 2]);
        let sparse = match small.len() > small.cells() {
            true => sparse_cost(&request, small.cells(), costs().rows),
            false => f64::INFINITY,
        };
        let copies = GRID_CELL_COST * (large.len() as f64 + small.cells() as f64);
        GRID_BLOCK_COST + copies + dense.min(sparse)
    }
}

/// How many of the outer axes to take cell by cell. The paired ones always are.
fn cheapest_depth(axes: &[Axis], modulus: u64) -> usize {
    let paired = axes.partition_point(|axis| axis.along == Along::Paired);
    let axes = &axes[paired..];
    let has_gaps = |(index, axis): (usize, &Axis)| axis.step > 1 || index > 0 && !axis.is_whole();
    if !axes.iter().enumerate().any(has_gaps) {
        return paired;
    }
    // To a block, the outer axes are one: as long as the pairs of cells that meet, on average.
    let (mut blocks, mut pairs, mut best) = (1.0, 1.0, (0, f64::INFINITY));
    let (mut block, mut rest) = (Block::default(), Vec::new());
    for depth in 0..=axes.len() {
        let mut outer = Axis::whole(
            Along::Linear,
            [(pairs as usize).clamp(1, usize::MAX / 2); 2],
        );
        (outer.start, outer.count) = (outer.sides[0] - 1, 1);
        rest.clear();
        rest.extend([&outer].into_iter().chain(&axes[depth..]));
        let cost = (block.lay_out(&rest)).map_or(f64::INFINITY, |()| blocks * block.cost(modulus));
        if cost < best.1 {
            best = (depth, cost);
        }
        if let Some(axis) = axes.get(depth) {
            let request = Request::part(axis.sides[0], axis.sides[1], axis.span());
            blocks *= axis.count as f64;
            pairs *= request.products() / request.wanted.len() as f64;
        }
        if blocks * GRID_BLOCK_COST >= best.1 {
            break;
        }
    }
    paired + best.0
}

/// Takes the larger operand, the smaller, their block, and how many cells of the result are done.
type Multiply<'a, T> = &'a mut dyn FnMut(&[T], Sparse<'_, T>, &Block, usize) -> Result<()>;

/// Calls `multiply` on each block in turn. Their costs are taken for those modulo `modulus`.
pub fn for_each_block<T: Cell>(
    grids: &Grids<'_, T>,
    modulus: u64,
    multiply: Multiply<'_, T>,
) -> Result<()> {
    let outer = &grids.axes[..cheapest_depth(&grids.axes, modulus)];
    let (mut axes, mut block, mut done) = (grids.axes.clone(), Block::default(), 0);
    axes[..outer.len()]
        .iter_mut()
        .for_each(|axis| axis.count = 1);
    let (mut copies, mut degrees) = ([Vec::new(), Vec::new()], Vec::new());
    while done < grids.len {
        block.lay_out(&axes)?;
        let ([large, small], [large_copy, small_copy]) = (block.by_size(), &mut copies);
        let [from_large, from_small] = [large, small].map(|side| &block.operands[side]);
        checkpoint(from_large.cells() + GRID_BLOCK_COST as usize);
        degrees.clear();
        if from_small.len() > from_small.cells() {
            from_small.places(&mut degrees)?;
        }
        let large = taken(&grids.cells[large], from_large, true, large_copy)?;
        let terms = taken(&grids.cells[small], from_small, false, small_copy)?;
        let degrees = &degrees;
        multiply(large, Sparse { terms, degrees }, &block, done)?;
        done += block.wanted.cells();
        advance(&mut axes, outer);
    }
    Ok(())
}

/// As [`Placement::copy`], unless the cells lie that way already.
fn taken<'a, T: Cell>(
    cells: &'a [T],
    placement: &Placement,
    is_spread: bool,
    copy: &'a mut Vec<T>,
) -> Result<&'a [T]> {
    let span = placement.span();
    if placement.is_one_run() || !is_spread && span.len() == placement.cells() {
        return Ok(&cells[span]);
    }
    placement.copy(cells, is_spread, copy)?;
    Ok(copy)
}

/// Moves the first `axes` on to the next wanted cell of the `outer` ones, as an odometer does.
fn advance(axes: &mut [Axis], outer: &[Axis]) {
    for (axis, whole) in axes.iter_mut().zip(outer).rev() {
        if axis.start + 1 < whole.span().end {
            axis.start += whole.step;
            return;
        }
        axis.start = whole.start;
    }
}
