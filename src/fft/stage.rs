//! One stage of a mixed-radix transform: a codelet down each column of a matrix of `radix` rows.
//!
//! The widest vectors take the columns that fill them, and the portable kernel takes the rest.

use std::ops::Range;

use num_complex::Complex64;

use super::codelets::{self, MAX_RADIX, MAX_UNROLLED, matrix_entry};
use super::roots::root;
use crate::buffer::reserved;
use crate::error::Result;
use crate::simd::{ComplexVector, Cpu, Portable, Single, Slot, WidestComplex};

/// The tables for one stage.
pub struct Stage {
    radix: usize,
    columns: usize,
    cpu: Option<<WidestComplex as ComplexVector>::Cpu>,
    /// The columns that go to the widest vectors.
    wide_columns: usize,
    /// For a radix that is not unrolled.
    matrix: Vec<Complex64>,
    kind: Kind,
}

enum Kind {
    /// Writes the transform of each column as one run, from its place on.
    First { places: Vec<usize> },
    /// Joins transforms, one a row, into one. For each vector of columns, each row after the
    /// first has a vector of twiddles.
    Join { twiddles: Vec<Complex64> },
}

impl Stage {
    /// The stage that reads the input, which has a column for each of `places`.
    pub fn first(radix: usize, places: Vec<usize>) -> Self {
        Self::new(radix, places.len(), Kind::First { places })
    }

    /// The stage that joins `radix` transforms of length `columns`, in each block of its data.
    pub fn join(radix: usize, columns: usize) -> Result<Self> {
        let mut twiddles = reserved((radix - 1) * columns)?;
        let (wide_columns, mut start) = (wide_columns(columns), 0);
        while start < columns {
            let is_wide = start < wide_columns;
            let end = start + if is_wide { WidestComplex::POINTS } else { 1 };
            for row in 1..radix {
                for column in start..end {
                    twiddles.push(root((row * column) as u64, (radix * columns) as u64));
                }
            }
            start = end;
        }
        Ok(Self::new(radix, columns, Kind::Join { twiddles }))
    }

    fn new(radix: usize, columns: usize, kind: Kind) -> Self {
        let half = if radix > MAX_UNROLLED { radix / 2 } else { 0 };
        Self {
            radix,
            columns,
            cpu: WidestComplex::cpu(),
            wide_columns: wide_columns(columns),
            matrix: (0..half * half).map(|k| matrix_entry(radix, k)).collect(),
            kind,
        }
    }

    /// The points in one matrix.
    pub fn block_len(&self) -> usize {
        self.radix * self.columns
    }

    /// Runs the stage on whole blocks. `target` may be `source`, for a join or a single column.
    #[inline]
    pub fn run(&self, source: &[Slot], target: &[Slot]) {
        if let (Some(cpu), 1..) = (self.cpu, self.wide_columns) {
            self.run_on::<WidestComplex>(cpu, 0..self.wide_columns, source, target);
        }
        if self.wide_columns < self.columns {
            self.run_on::<Single>(Portable, self.wide_columns..self.columns, source, target);
        }
    }

    #[inline]
    fn run_on<V: ComplexVector>(
        &self,
        cpu: V::Cpu,
        columns: Range<usize>,
        source: &[Slot],
        target: &[Slot],
    ) {
        let kernel = match self.radix {
            2 => Self::kernel::<V, 2>,
            3 => Self::kernel::<V, 3>,
            4 => Self::kernel::<V, 4>,
            5 => Self::kernel::<V, 5>,
            6 => Self::kernel::<V, 6>,
            7 => Self::kernel::<V, 7>,
            8 => Self::kernel::<V, 8>,
            9 => Self::kernel::<V, 9>,
            10 => Self::kernel::<V, 10>,
            11 => Self::kernel::<V, 11>,
            12 => Self::kernel::<V, 12>,
            _ => Self::kernel::<V, MAX_RADIX>,
        };
        kernel(self, cpu, columns, source, target);
    }

    /// `R` is the radix, or [`MAX_RADIX`] for any that is not unrolled.
    ///
    /// Both kinds of stage share one loop, so that each codelet is compiled once.
    fn kernel<V: ComplexVector, const R: usize>(
        &self,
        cpu: V::Cpu,
        columns: Range<usize>,
        source: &[Slot],
        target: &[Slot],
    ) {
        cpu.run(
            #[inline(always)]
            move || {
                let radix = if R == MAX_RADIX { self.radix } else { R };
                let (stride, mut rows) = (self.columns, [V::splat(cpu, 0.0, 0.0); R]);
                let x = &mut rows[..radix];
                let (mut block, mut column) = (0, columns.start);
                while block < source.len() {
                    V::load_column(cpu, x, &source[block + column..], stride);
                    if let Kind::Join { twiddles } = &self.kind {
                        let twiddles = &twiddles[column * (radix - 1)..][..V::POINTS * (radix - 1)];
                        for row in 1..radix {
                            let twiddle = V::load(cpu, &twiddles[(row - 1) * V::POINTS..]);
                            x[row] = x[row].complex_mul(twiddle);
                        }
                    }
                    match R {
                        MAX_RADIX => codelets::odd::<V, R>(cpu, x, &self.matrix),
                        _ => codelets::unrolled::<V, R>(cpu, x),
                    }
                    match &self.kind {
                        Kind::First { places } => store_runs(x, &places[column..], target),
                        Kind::Join { .. } => V::store_column(x, &target[block + column..], stride),
                    }
                    column += V::POINTS;
                    if column == columns.end {
                        (block, column) = (block + radix * stride, columns.start);
                    }
                }
            },
        );
    }
}

fn wide_columns(columns: usize) -> usize {
    WidestComplex::cpu().map_or(0, |_| columns - columns % WidestComplex::POINTS)
}

/// Writes each column of `x` as a run of `target`, from its place on.
#[inline(always)]
fn store_runs<V: ComplexVector>(x: &[V], places: &[usize], target: &[Slot]) {
    for (point, &place) in places[..V::POINTS].iter().enumerate() {
        let run = &target[place..][..x.len()];
        for row in 0..x.len() {
            x[row].store_point(point, &run[row]);
        }
    }
}
