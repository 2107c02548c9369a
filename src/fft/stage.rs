//! One stage of a mixed-radix transform: a short transform down each column of a matrix.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::codelets::codelet;
use super::direct::{self, Folded};
use super::pointwise::PADDING;
use super::roots::root;
use crate::buffer::reserved;
use crate::error::Result;
use crate::simd::{ComplexVector, Cpu, Matrix, Portable, Single, Slot, WidestComplex};

/// A stage's loop, from a source to a target.
type Loop<C> = fn(&Stage, C, &[Slot], &[Slot]);
type WidestCpu = <WidestComplex as ComplexVector>::Cpu;

enum Kernel {
    Widest(WidestCpu, Loop<WidestCpu>),
    /// For an old CPU of an architecture that has wider vectors. It has few codelets.
    Fallback(Loop<Portable>),
}

/// The tables for one stage. The first has places, and the others have twiddles.
pub struct Stage {
    radix: usize,
    columns: usize,
    kernel: Kernel,
    /// Where the transform of each column goes, as one run.
    places: Vec<usize>,
    /// For each step of the kernel along the columns, those of each row after the first.
    twiddles: Vec<Complex64>,
    /// For a radix that has no codelet.
    weights: Vec<Complex64>,
    /// Whether it is a join that makes its own leaves, of two points each.
    is_whole: bool,
}

/// The radices whose doubles are one stage, in two columns.
const DOUBLED_RADICES: RangeInclusive<usize> = 6..=12;

/// `radices`, with those split that this CPU has no kernel for.
pub fn supported(radices: &[usize]) -> Vec<usize> {
    let mut supported = Vec::new();
    for &(mut radix) in radices {
        for factor in [4, 2, 3] {
            while WidestComplex::cpu().is_none() && radix > factor && radix.is_multiple_of(factor) {
                supported.push(factor);
                radix /= factor;
            }
        }
        supported.push(radix);
    }
    supported
}

impl Stage {
    /// The stage that reads the input, which has a column for each of `places`.
    pub fn first(radix: usize, places: Vec<usize>) -> Result<Self> {
        let stage = Self::new(radix, places.len())?;
        Ok(Self { places, ..stage })
    }

    /// The stage that joins `radix` transforms of length `columns`, in each block of its data.
    pub fn join(radix: usize, columns: usize) -> Result<Self> {
        let stage = Self::new(radix, columns)?;
        let step = match stage.kernel {
            Kernel::Widest(..) if stage.weights.is_empty() => WidestComplex::POINTS,
            _ => 1,
        };
        let mut twiddles = reserved((radix - 1) * columns.next_multiple_of(step) + PADDING)?;
        for start in (0..columns).step_by(step) {
            for row in 1..radix {
                for column in start..start + step {
                    twiddles.push(root((row * column) as u64, (radix * columns) as u64));
                }
            }
        }
        twiddles.extend([Complex64::ZERO; PADDING]);
        Ok(Self { twiddles, ..stage })
    }

    /// A whole transform of `len` points in one pair of columns, if this CPU's vectors hold that.
    pub fn whole(len: usize) -> Result<Option<Self>> {
        let has_pairs = WidestComplex::POINTS == 2 && WidestComplex::cpu().is_some();
        if !(has_pairs && len.is_multiple_of(2) && DOUBLED_RADICES.contains(&(len / 2))) {
            return Ok(None);
        }
        let mut stage = Self::join(len / 2, 2)?;
        stage.is_whole = true;
        Ok(Some(stage))
    }

    fn new(radix: usize, columns: usize) -> Result<Self> {
        let mut weights = Vec::new();
        let kernel = match WidestComplex::cpu() {
            Some(cpu) => Kernel::Widest(
                cpu,
                match radix {
                    2 => Self::by_codelet::<WidestComplex, 2>,
                    3 => Self::by_codelet::<WidestComplex, 3>,
                    4 => Self::by_codelet::<WidestComplex, 4>,
                    5 => Self::by_codelet::<WidestComplex, 5>,
                    6 => Self::by_codelet::<WidestComplex, 6>,
                    7 => Self::by_codelet::<WidestComplex, 7>,
                    8 => Self::by_codelet::<WidestComplex, 8>,
                    9 => Self::by_codelet::<WidestComplex, 9>,
                    10 => Self::by_codelet::<WidestComplex, 10>,
                    11 => Self::by_codelet::<WidestComplex, 11>,
                    12 => Self::by_codelet::<WidestComplex, 12>,
                    _ => {
                        weights = direct::weights(radix, WidestComplex::POINTS)?;
                        Self::by_definition::<WidestComplex>
                    }
                },
            ),
            None => Kernel::Fallback(match radix {
                2 => Self::by_codelet::<Single, 2>,
                3 => Self::by_codelet::<Single, 3>,
                4 => Self::by_codelet::<Single, 4>,
                _ => {
                    weights = direct::weights(radix, 1)?;
                    Self::by_definition::<Single>
                }
            }),
        };
        Ok(Self {
            radix,
            columns,
            kernel,
            places: Vec::new(),
            twiddles: Vec::new(),
            weights,
            is_whole: false,
        })
    }

    /// The points in one matrix.
    pub fn block_len(&self) -> usize {
        self.radix * self.columns
    }

    /// Runs the stage on whole blocks. `target` may be `source`, unless several columns have places.
    #[inline]
    pub fn run(&self, source: &[Slot], target: &[Slot]) {
        match self.kernel {
            Kernel::Widest(cpu, kernel) => kernel(self, cpu, source, target),
            Kernel::Fallback(kernel) => kernel(self, Portable, source, target),
        }
    }

    /// Both kinds of stage share one loop, so that each codelet is compiled once.
    fn by_codelet<V: ComplexVector, const R: usize>(
        &self,
        cpu: V::Cpu,
        mut source: &[Slot],
        mut target: &[Slot],
    ) {
        cpu.run(
            #[inline(always)]
            move || {
                let (columns, places) = (self.columns, &self.places[..]);
                let step = V::POINTS * (R - 1);
                while !source.is_empty() {
                    let from = Matrix::<R>::new(source, columns);
                    let to = Matrix::<R>::new(target, columns);
                    let (mut column, mut twiddles) = (0, &self.twiddles[..]);
                    while column < columns {
                        let may_be_whole =
                            const { V::POINTS == 2 && R >= *DOUBLED_RADICES.start() };
                        let mut x = match may_be_whole && self.is_whole {
                            true => sums_and_differences(cpu, source),
                            false => from.load::<V>(cpu, column),
                        };
                        if twiddles.len() > step {
                            for row in 1..R {
                                x[row] = x[row].complex_mul(&twiddles[(row - 1) * V::POINTS..]);
                            }
                            twiddles = &twiddles[step..];
                        }
                        codelet::<V, R>(cpu, &mut x);
                        if column < places.len() {
                            store_runs(x, &places[column..], target);
                        } else {
                            to.store(column, x);
                        }
                        column += V::POINTS;
                    }
                    (source, target) = (&source[R * columns..], &target[R * columns..]);
                }
            },
        );
    }

    fn by_definition<V: ComplexVector>(
        &self,
        cpu: V::Cpu,
        mut source: &[Slot],
        mut target: &[Slot],
    ) {
        cpu.run(
            #[inline(always)]
            move || {
                let (radix, columns, mut folded) = (self.radix, self.columns, Folded::default());
                while !source.is_empty() {
                    for column in 0..columns {
                        let twiddles = self.twiddles.get(column * (radix - 1)..).unwrap_or(&[]);
                        direct::transform::<V>(
                            cpu,
                            (radix, &self.weights),
                            #[inline(always)]
                            |row| {
                                let term = source[row * columns + column].get();
                                match twiddles.get(row.wrapping_sub(1)) {
                                    Some(twiddle) => term * twiddle,
                                    None => term,
                                }
                            },
                            &mut folded,
                            match self.places.get(column) {
                                Some(&place) => (&target[place..], 1),
                                None => (&target[column..], columns),
                            },
                        );
                    }
                    (source, target) = (&source[radix * columns..], &target[radix * columns..]);
                }
            },
        );
    }
}

/// The leaves of `2·R` terms, one a vector.
#[inline(always)]
fn sums_and_differences<V: ComplexVector, const R: usize>(cpu: V::Cpu, terms: &[Slot]) -> [V; R] {
    let signs = V::load(cpu, &[Complex64::new(1.0, 1.0), Complex64::new(-1.0, -1.0)]);
    let (terms, mut leaves) = (&terms[..2 * R], [signs; R]);
    for row in 0..R {
        let (low, high) = (terms[row].get(), terms[R + row].get());
        leaves[row] = V::splat(cpu, high.re, high.im).mul_add(signs, V::splat(cpu, low.re, low.im));
    }
    leaves
}

/// Writes each column of `x` that has a place as a run of `target`, from that place on.
#[inline(always)]
fn store_runs<V: ComplexVector, const R: usize>(x: [V; R], places: &[usize], target: &[Slot]) {
    for point in 0..V::POINTS {
        let Some(&place) = places.get(point) else {
            return;
        };
        let run = &target[place..][..R];
        for row in 0..R {
            x[row].store_point(point, &run[row]);
        }
    }
}
