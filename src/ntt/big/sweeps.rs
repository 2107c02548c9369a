//! A big plan's transform, as a few sweeps over the caller's memory (Cooley and Tukey, 1965).
//!
//! A sweep sees each node as a matrix. It copies a strip of columns into slots, one column to a lane,
//! transforms those, and copies them back with the value of frequency k in column c times `ω^(k·c)`.
//! Each row is then a node of the next sweep. The last one's nodes have one column, so its lanes are
//! neighbouring nodes. The values end in bit-reversed order.
//!
//! The factors between sweeps are geometric both ways, so they need no table, and they take in the
//! shift and 1/len. The way back is the same transform on the inverse root.

use std::iter::successors;

use num_bigint::BigUint;

use super::residues::{Format, Residues};
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::parallel::{self, Tile, reverse_bits};
use crate::tuning::transform::SWEEP_LEVELS;

/// The transform that takes `x_j` to `scale·after^k·Σ x_j·before^j·root^(j·k)`.
pub struct Geometric<'a> {
    pub prime: &'a BigUint,
    pub root: BigUint,
    pub before: BigUint,
    pub after: BigUint,
    pub scale: BigUint,
}

/// A slot of multipliers for the first strip, and the one that takes each strip's to the next's.
type Progression = [Vec<u64>; 2];

struct Sweep {
    rows: usize,
    columns: usize,
    /// The digits of each twiddle, level by level. Node i of a level of w has place `w + i`.
    twiddles: Vec<u64>,
    /// Whether the first twiddle is 1.
    is_unshifted: bool,
    /// What frequency 0 is multiplied by.
    start: Progression,
    /// The ratio from each frequency's multiplier to the next's, unless it is 1.
    ratio: Option<Progression>,
}

pub struct Sweeps {
    sweeps: Vec<Sweep>,
    limbs: usize,
}

/// Slots that a worker needs beside a strip: two for each progression, and a running product.
const SPARE_SLOTS: usize = 5;

impl Geometric<'_> {
    /// For so short an exponent, `modpow` takes several times as long.
    fn power(&self, base: &BigUint, exponent: usize) -> BigUint {
        let step = |power: BigUint, bit: u32| match exponent >> bit & 1 {
            0 => &power * &power % self.prime,
            _ => &power * &power * base % self.prime,
        };
        let bits = 0..usize::BITS - exponent.leading_zeros();
        bits.rev().fold(1u8.into(), step)
    }

    /// The multipliers `first·ratio^k`, as they stand in a format.
    fn multipliers(
        &self,
        format: Format,
        first: &BigUint,
        ratio: &BigUint,
    ) -> impl Iterator<Item = BigUint> {
        let first = (first << (format.digits * format.bits as usize)) % self.prime;
        successors(Some(first), move |term| Some(term * ratio % self.prime))
    }

    /// Column c has `first·ratio^c`.
    fn progression(&self, format: Format, first: &BigUint, ratio: &BigUint) -> Progression {
        let slot = |first, ratio| {
            let mut slot = vec![0; format.words()];
            for (lane, w) in (0..format.lanes).zip(self.multipliers(format, first, ratio)) {
                format.write(&w, slot[lane..].iter_mut().step_by(format.lanes));
            }
            slot
        };
        [
            slot(first, ratio),
            slot(&self.power(ratio, format.lanes), &1u8.into()),
        ]
    }

    /// The first sweep of a transform of `rows·columns` terms. This becomes the rest of it.
    fn take_sweep(&mut self, format: Format, rows: usize, columns: usize) -> Result<Sweep> {
        let one = BigUint::from(1u8);
        let mut twiddles = buffer::zeroed(rows * format.digits)?;
        for depth in 0..rows.ilog2() {
            let half = (rows * columns) >> (depth + 1);
            let (first, ratio) = (self.power(&self.before, half), self.power(&self.root, half));
            for (k, w) in (0..1 << depth).zip(self.multipliers(format, &first, &ratio)) {
                let place = (1 << depth) + reverse_bits(k, depth);
                format.write(&w, twiddles[place * format.digits..].iter_mut());
            }
        }
        let [before, root] =
            [&self.before, &self.root].map(|it| if columns > 1 { it } else { &one });
        let has_ratio = columns > 1 || self.after != one;
        let sweep = Sweep {
            rows,
            columns,
            twiddles,
            is_unshifted: self.before == one,
            start: self.progression(format, &self.scale, before),
            ratio: has_ratio.then(|| self.progression(format, &self.after, root)),
        };
        (self.root, self.after) = (self.power(&self.root, rows), self.power(&self.after, rows));
        (self.before, self.scale) = (one.clone(), one);
        Ok(sweep)
    }
}

impl Sweeps {
    /// `len` is a power of two, and at least the lanes squared.
    pub fn new(format: Format, len: usize, mut transform: Geometric<'_>) -> Result<Self> {
        let least = if format.lanes > 1 { 2 } else { 1 };
        let (count, mut columns) = (len.ilog2().div_ceil(SWEEP_LEVELS).max(least), len);
        let sweep = |left: u32| {
            let rows = 1 << (columns.ilog2() / left);
            columns /= rows;
            transform.take_sweep(format, rows, columns)
        };
        Ok(Self {
            sweeps: (1..=count).rev().map(sweep).collect::<Result<_>>()?,
            limbs: transform.prime.iter_u64_digits().len(),
        })
    }

    /// The words of scratch for one worker. The last sweep has the most rows.
    fn worker_words(&self, format: Format) -> usize {
        let rows = self.sweeps.last().map_or(0, |sweep| sweep.rows);
        (rows + SPARE_SLOTS) * format.words()
    }

    /// Scratch for as many workers as `data` pays for.
    pub fn scratch(&self, residues: &dyn Residues, data: &[u64]) -> Result<Buffer> {
        // A limb takes several times the work that a word of a plan does.
        let workers = match parallel::pays(size_of_val(data).saturating_mul(8)) {
            true => parallel::threads().next_power_of_two(),
            false => 1,
        };
        Buffer::with_rows(workers, self.worker_words(residues.format()))
    }

    /// From any limbs in natural order to reduced ones in bit-reversed order.
    pub fn run(&self, residues: &dyn Residues, data: &mut [u64], scratch: &mut [u64]) {
        let format = residues.format();
        let worker = Worker {
            residues,
            format,
            limbs: self.limbs,
            words: self.worker_words(format),
        };
        for sweep in &self.sweeps {
            worker.nodes(sweep, data, scratch);
        }
    }
}

struct Worker<'a> {
    residues: &'a dyn Residues,
    format: Format,
    limbs: usize,
    /// The scratch that it needs. Where there is more, it shares its work.
    words: usize,
}

impl Worker<'_> {
    /// A sweep over some whole nodes.
    fn nodes(&self, sweep: &Sweep, data: &mut [u64], scratch: &mut [u64]) {
        let (lanes, is_last) = (self.format.lanes, sweep.columns == 1);
        let unit = sweep.rows * sweep.columns.max(lanes) * self.limbs;
        if scratch.len() > self.words && data.len() > unit {
            let ([left, right], [first, second]) = (parallel::rows(data), parallel::rows(scratch));
            let later = || self.nodes(sweep, right, second);
            parallel::join(usize::MAX, || self.nodes(sweep, left, first), later);
            return;
        }
        for data in data.chunks_exact_mut(unit) {
            let tile = Tile::new(data, if is_last { lanes } else { sweep.rows });
            self.strips(sweep, tile, 0, scratch);
        }
    }

    /// The strips of a node from the `first` on, or the one strip of the last sweep's nodes.
    fn strips(&self, sweep: &Sweep, mut tile: Tile<'_, u64>, first: usize, scratch: &mut [u64]) {
        let (words, run) = (self.format.words(), self.format.lanes * self.limbs);
        let count = if sweep.columns == 1 {
            1
        } else {
            tile.run_len() / run
        };
        if scratch.len() > self.words && count > 1 {
            let ([left, right], [lower, upper]) = (tile.halves(), parallel::rows(scratch));
            let later = || self.strips(sweep, right, first + count / 2, upper);
            parallel::join(usize::MAX, || self.strips(sweep, left, first, lower), later);
            return;
        }
        let (spare, slots) = scratch.split_at_mut(SPARE_SLOTS * words);
        let [start, start_step, ratio, ratio_step, running] = parallel::rows(spare);
        let slots = &mut slots[..sweep.rows * words];
        self.advance(&sweep.start, first, start, start_step, running);
        if let Some(progression) = &sweep.ratio {
            self.advance(progression, first, ratio, ratio_step, running);
        }
        for strip in 0..count {
            if strip > 0 {
                self.residues.multiply(start, start_step);
                self.residues.multiply(ratio, ratio_step);
            }
            self.copy::<true>(sweep, &mut tile, strip, slots);
            self.residues.enter(slots);
            self.walk(sweep, slots, 1);
            running.copy_from_slice(start);
            for frequency in 0..sweep.rows {
                let row = reverse_bits(frequency, sweep.rows.ilog2());
                self.residues
                    .multiply(&mut slots[row * words..][..words], running);
                if sweep.ratio.is_some() {
                    self.residues.multiply(running, ratio);
                }
            }
            self.residues.leave(slots);
            self.copy::<false>(sweep, &mut tile, strip, slots);
        }
    }

    /// Fills `term` with a progression's multipliers for a strip, and `step` with its step.
    fn advance(
        &self,
        from: &Progression,
        strip: usize,
        term: &mut [u64],
        step: &mut [u64],
        spare: &mut [u64],
    ) {
        term.copy_from_slice(&from[0]);
        step.copy_from_slice(&from[1]);
        for bit in 0..usize::BITS - strip.leading_zeros() {
            if strip >> bit & 1 == 1 {
                self.residues.multiply(term, step);
            }
            spare.copy_from_slice(step);
            self.residues.multiply(step, spare);
        }
        step.copy_from_slice(&from[1]);
    }

    /// The butterflies of the node that has this place among the twiddles, and all below it.
    fn walk(&self, sweep: &Sweep, slots: &mut [u64], place: usize) {
        if place < sweep.rows {
            let ([xs, ys], digits) = (parallel::rows(slots), self.format.digits);
            let twiddle = &sweep.twiddles[place * digits..][..digits];
            let is_one = place == 1 && sweep.is_unshifted;
            self.residues
                .butterflies(xs, ys, (!is_one).then_some(twiddle));
            if 2 * place < sweep.rows {
                self.walk(sweep, xs, 2 * place);
                self.walk(sweep, ys, 2 * place + 1);
            }
        }
    }

    /// Copies a strip's limbs into the slots, or back.
    fn copy<const IN: bool>(
        &self,
        sweep: &Sweep,
        tile: &mut Tile<u64>,
        strip: usize,
        slots: &mut [u64],
    ) {
        #[inline(always)]
        fn between<const IN: bool>(place: &mut [u64], slot: &mut [u64], len: usize) {
            match IN {
                true => slot[..len].copy_from_slice(&place[..len]),
                false => place[..len].copy_from_slice(&slot[..len]),
            }
        }
        let (lanes, limbs) = (self.format.lanes, self.limbs);
        for (row, slot) in slots.chunks_exact_mut(self.format.words()).enumerate() {
            if sweep.columns > 1 {
                between::<IN>(
                    &mut tile.run(row)[strip * lanes * limbs..],
                    slot,
                    lanes * limbs,
                );
            } else if limbs == 4 {
                for lane in 0..lanes {
                    between::<IN>(&mut tile.run(lane)[4 * row..], &mut slot[4 * lane..], 4);
                }
            } else {
                between::<IN>(&mut tile.run(0)[row * limbs..], slot, limbs);
            }
        }
    }
}
