//! Boxes of cells, on their way from one flat list to another.

use std::ops::Range;

use crate::buffer;
use crate::error::Result;
use crate::parallel::{checkpoint, in_stages, paced};
use crate::product::{Footprint, Output, Residues, Values, check_copies};

/// Residues are recombined a run at a time, on any threads, where runs are this long.
const LONG_RUN: usize = 1 << 12;

/// What a grid holds.
pub trait Cell: Clone + Default {
    /// Appends copies to a list that has room for them.
    fn append(list: &mut Vec<Self>, cells: &[Self]) -> Result<()>;
    /// The same for one cell in every `step`, from the first to the last.
    fn gather(list: &mut Vec<Self>, cells: &[Self], step: usize) -> Result<()>;
}

impl<T: Clone + Default + Footprint> Cell for T {
    #[inline]
    fn append(list: &mut Vec<T>, cells: &[T]) -> Result<()> {
        check_copies(cells)?;
        match cells {
            [cell] => list.push(cell.clone()),
            _ => in_stages(cells.len(), |part| list.extend_from_slice(&cells[part])),
        }
        Ok(())
    }

    #[inline]
    fn gather(list: &mut Vec<T>, cells: &[T], step: usize) -> Result<()> {
        let taken = (0..cells.len().div_ceil(step)).map(|k| &cells[k * step]);
        check_copies(taken.clone())?;
        list.extend(taken.cloned());
        Ok(())
    }
}

/// One side of a box, and the distance between its cells in each of the two lists.
#[derive(Clone, Copy, Debug)]
struct Side {
    count: usize,
    from: usize,
    to: usize,
}

/// Where a box lies in one list, and where its cells go in another, which they start.
#[derive(Clone, Debug)]
pub struct Placement {
    start: usize,
    /// The cells that are neighbours in both lists.
    run: usize,
    /// From the innermost out.
    sides: Vec<Side>,
}

/// Takes a run of cells, counted from the box's first, and where it goes.
pub trait Visit: FnMut(Range<usize>, usize) -> Result<()> {}
impl<F: FnMut(Range<usize>, usize) -> Result<()>> Visit for F {}

impl Default for Placement {
    /// One cell.
    fn default() -> Self {
        let (start, run, sides) = (0, 1, Vec::new());
        Self { start, run, sides }
    }
}

impl Placement {
    /// Makes it one cell again, and keeps its memory.
    pub fn clear(&mut self) {
        (self.start, self.run) = (0, 1);
        self.sides.clear();
    }

    /// Moves the box on by `offset`, and repeats it `count` times.
    pub fn add_outer(&mut self, offset: usize, count: usize, [from, to]: [usize; 2]) {
        self.start += offset;
        match self.sides.last_mut() {
            _ if count == 1 => {}
            None if [from, to] == [self.run; 2] => self.run *= count,
            Some(inner) if [from, to] == [inner.from, inner.to].map(|x| x * inner.count) => {
                inner.count *= count;
            }
            _ => self.sides.push(Side { count, from, to }),
        }
    }

    pub fn cells(&self) -> usize {
        (self.sides.iter()).fold(self.run, |cells, side| cells * side.count)
    }

    pub fn is_one_run(&self) -> bool {
        self.sides.is_empty()
    }

    /// From its first cell to its last, where they come from.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.extent(|side| side.from)
    }

    /// The length of the list that they go to.
    pub fn len(&self) -> usize {
        self.extent(|side| side.to)
    }

    fn extent(&self, distance: fn(&Side) -> usize) -> usize {
        let reach = |side| (side as &Side).count.saturating_sub(1) * distance(side);
        self.run + self.sides.iter().map(reach).sum::<usize>()
    }

    /// Visits the cells that come from `part`, in the order that they go in. Unless that is all of
    /// them, they must also come in that order.
    pub fn for_each_run(&self, part: Range<usize>, visit: &mut impl Visit) -> Result<()> {
        self.runs(&self.sides, [0, 0], &part, visit)
    }

    fn runs(
        &self,
        sides: &[Side],
        [from, to]: [usize; 2],
        part: &Range<usize>,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let mut visit_run = |[from, to]: [usize; 2]| {
            let run = from.max(part.start)..part.end.min(from + self.run);
            match run.is_empty() {
                true => Ok(()),
                false => visit(run.clone(), to + run.start - from),
            }
        };
        let Some((side, inner)) = sides.split_last() else {
            return visit_run([from, to]);
        };
        let first = part.start.saturating_sub(from) / side.from;
        let end = (part.end.saturating_sub(from).div_ceil(side.from)).min(side.count);
        let mut places =
            paced(first..end, self.run).map(|k| [from + k * side.from, to + k * side.to]);
        checkpoint(places.len());
        match inner {
            [] => places.try_for_each(visit_run),
            _ => places.try_for_each(|place| self.runs(inner, place, part, visit)),
        }
    }

    /// Makes `list` the box's cells: in their places, with zeros between, or else side by side.
    pub fn copy<T: Cell>(&self, cells: &[T], is_spread: bool, list: &mut Vec<T>) -> Result<()> {
        let len = if is_spread { self.len() } else { self.cells() };
        list.clear();
        if list.capacity() < len {
            *list = buffer::reserved(len)?;
        }
        let cells = &cells[self.span()];
        // Where single cells become neighbours, as in a transposition, a whole row goes at once.
        let (row, outer) = match self.sides.split_first() {
            Some((row, outer)) if self.run == 1 && row.to == 1 => (Some(row), outer),
            _ => (None, &self.sides[..]),
        };
        self.runs(outer, [0, 0], &(0..cells.len()), &mut |from, to| {
            if is_spread && to > list.len() {
                list.resize(to, T::default());
            }
            let Some(&Side {
                count, from: step, ..
            }) = row
            else {
                return T::append(list, &cells[from]);
            };
            checkpoint(count);
            T::gather(list, &cells[from.start..][..=(count - 1) * step], step)
        })
    }

    /// Makes `list` the places that the cells go to.
    pub fn places(&self, list: &mut Vec<usize>) -> Result<()> {
        list.clear();
        buffer::make_room(list, self.cells())?;
        self.for_each_run(0..self.span().len(), &mut |from, to| {
            list.extend(to..to + from.len());
            Ok(())
        })
    }
}

/// Takes the terms of a product from a box's first to its last, and hands on those in the box.
pub struct Cropped<'a> {
    wanted: &'a Placement,
    out: &'a mut dyn Output,
    /// Where the first goes.
    offset: usize,
}

impl<'a> Cropped<'a> {
    pub fn new(wanted: &'a Placement, out: &'a mut dyn Output, offset: usize) -> Self {
        Self {
            wanted,
            out,
            offset,
        }
    }
}

impl Output for Cropped<'_> {
    fn write(&mut self, index: usize, values: Values<'_>) -> Result<()> {
        (self.wanted).for_each_run(index..index + values.len(), &mut |from, to| {
            let run = values.range(from.start - index..from.end - index);
            self.out.write(self.offset + to, run)
        })
    }

    fn recombine(&mut self, index: usize, residues: Residues<'_>) -> Result<()> {
        if self.wanted.run < LONG_RUN && !self.wanted.is_one_run() {
            return residues.for_each_run(&mut |start, values| self.write(index + start, values));
        }
        (self.wanted).for_each_run(index..index + residues.len(), &mut |from, to| {
            let run = residues.range(from.start - index..from.end - index);
            self.out.recombine(self.offset + to, run)
        })
    }
}
