//! What a caller wants along each axis, and the one form that the blocks take it in.

use std::borrow::Cow;
use std::ops::Range;

use super::placement::{Cell, Placement};
use crate::buffer;
use crate::error::{Error, Result};
use crate::parallel::checkpoint;

/// How two grids meet along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Along {
    /// Cells i and j meet at `i + j`.
    Linear,
    /// They meet at `i + j` modulo the first grid's side.
    Circular,
    /// The sides are equal, and cell i meets only cell i, at i.
    Paired,
}

/// One axis of a convolution of grids.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// How the grids meet.
    pub along: Along,
    /// The side of each.
    pub sides: [usize; 2],
    /// The first cell of the result that is wanted.
    pub start: usize,
    /// How many are wanted.
    pub count: usize,
    /// How far apart they are.
    pub step: usize,
}

impl Axis {
    /// Every cell of the result is wanted. Neither side is 0.
    #[inline]
    pub fn whole(along: Along, sides: [usize; 2]) -> Self {
        let count = match along {
            Along::Linear => sides[0] + sides[1] - 1,
            Along::Circular | Along::Paired => sides[0],
        };
        Self {
            along,
            sides,
            start: 0,
            count,
            step: 1,
        }
    }

    /// From the first wanted cell to the last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + (self.count - 1) * self.step + 1
    }

    pub(super) fn is_whole(&self) -> bool {
        self.count == Self::whole(self.along, self.sides).count
    }
}

/// The axes of a whole product, if both shapes fit their slices' lengths. None if a grid is empty.
pub fn whole_axes(lens: [usize; 2], [a, b]: [&[usize]; 2]) -> Result<Option<Vec<Axis>>> {
    let (first, second) = (a.len(), b.len());
    if first != second {
        return Err(Error::UnequalRanks { first, second });
    }
    for (found, shape) in lens.into_iter().zip([a, b]) {
        let size = volume(shape.iter().copied());
        if size != found as u128 {
            return Err(Error::WrongShape { size, found });
        }
    }
    let axes = (a.iter().zip(b)).map(|(&a, &b)| Axis::whole(Along::Linear, [a, b]));
    (!lens.contains(&0))
        .then(|| buffer::collected(axes))
        .transpose()
}

pub fn volume(sides: impl Iterator<Item = usize>) -> u128 {
    sides.fold(1, |cells, side| cells.saturating_mul(side as u128))
}

/// Two grids with no circular axis, and with their paired axes first.
pub struct Grids<'a, T: Clone> {
    pub cells: [Cow<'a, [T]>; 2],
    /// None has two sides of 1, so they are few.
    pub axes: Vec<Axis>,
    /// The cells that are wanted.
    pub len: usize,
    /// Where each of the caller's axes went, unless all stayed.
    places: Option<Vec<usize>>,
}

impl<'a, T: Cell> Grids<'a, T> {
    /// The sides fit the slices. On each axis some cells are wanted, which exist.
    pub fn new(cells: [&'a [T]; 2], axes: &[Axis]) -> Result<Self> {
        let mut grids = Self {
            cells: cells.map(Cow::Borrowed),
            len: buffer::checked_len(volume(axes.iter().map(|axis| axis.count)))?,
            axes: Vec::from_iter(axes.iter().filter(|axis| axis.sides != [1, 1]).copied()),
            places: None,
        };
        for index in 0..grids.axes.len() {
            if grids.axes[index].along == Along::Circular {
                grids.unroll(index)?;
            }
        }
        if !grids.axes.is_sorted_by_key(is_convolved) {
            grids.put_pairs_first()?;
        }
        Ok(grids)
    }

    /// Makes an axis linear: the first grid repeats before its start, as far as the second reaches.
    fn unroll(&mut self, index: usize) -> Result<()> {
        let [side, reach] = self.axes[index].sides;
        let inner = self.axes[index + 1..].iter().map(|axis| axis.sides[0]);
        let (cells, inner) = (&self.cells[0], inner.product::<usize>());
        let len = buffer::checked_len(volume([cells.len() / side, side + reach - 1].into_iter()))?;
        let mut unrolled = buffer::reserved(len)?;
        for period in cells.chunks(side * inner) {
            let end = &period[(side - (reach - 1) % side) * inner..];
            for run in std::iter::once(end).chain(std::iter::repeat_n(period, reach.div_ceil(side)))
            {
                checkpoint(run.len());
                T::append(&mut unrolled, run)?;
            }
        }
        self.cells[0] = unrolled.into();
        let axis = &mut self.axes[index];
        (axis.along, axis.sides[0]) = (Along::Linear, side + reach - 1);
        axis.start += reach - 1;
        Ok(())
    }

    fn put_pairs_first(&mut self) -> Result<()> {
        let all = 0..self.axes.len();
        let (mut order, others): (Vec<_>, Vec<_>) =
            (all.clone()).partition(|&index| !is_convolved(&self.axes[index]));
        order.extend(others);
        for (side, cells) in self.cells.iter_mut().enumerate() {
            let shape = Vec::from_iter(self.axes.iter().map(|axis| axis.sides[side]));
            *cells = transposed(cells, &shape, &order)?.into();
        }
        self.axes = Vec::from_iter(order.iter().map(|&index| self.axes[index]));
        let place = |axis: usize| order.iter().position(|&index| index == axis);
        self.places = all.map(place).collect();
        Ok(())
    }

    /// A result, with its axes back in the caller's order.
    pub fn in_order<U: Cell>(self, result: Vec<U>) -> Result<Vec<U>> {
        let Some(places) = self.places else {
            return Ok(result);
        };
        drop(self.cells);
        let shape = Vec::from_iter(self.axes.iter().map(|axis| axis.count));
        transposed(&result, &shape, &places)
    }
}

fn is_convolved(axis: &Axis) -> bool {
    axis.along != Along::Paired
}

/// The grid whose axis k is axis `order[k]` of this one.
fn transposed<T: Cell>(cells: &[T], shape: &[usize], order: &[usize]) -> Result<Vec<T>> {
    let mut placement = Placement::default();
    for &axis in order.iter().rev() {
        let strides = [shape[axis + 1..].iter().product(), placement.cells()];
        placement.add_outer(0, shape[axis], strides);
    }
    let mut copy = Vec::new();
    placement.copy(cells, true, &mut copy)?;
    Ok(copy)
}
