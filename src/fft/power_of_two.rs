//! The transform of a power-of-two length, from natural order to natural order.
//!
//! It is the four-step algorithm (Bailey, 1990), with the number of lanes as one factor.
//! Lane `l` takes the terms `l`, `l + LANES`, …, and the passes transform all lanes side by side.
//! One last pass then joins the lanes and undoes the bit reversal, a square tile at a time.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::butterflies::{Cell, MAX_LANES, Split, cells, cells_mut, four_point};
use super::dft::Dft;
use super::passes::Passes;
use super::roots::root;
use super::twiddles::{TopModulus, Twiddles};
use crate::buffer::{Buffer, cast_mut};
use crate::error::Result;
use crate::parallel::reverse_bits;
use crate::simd::{self, Cpu, F64Vector, Unaligned, Vector, with_cpu};
use crate::tuning::floating::{PREFETCH_MIN_BYTES, PREFETCH_STEPS};

/// The first `LANES` entries are a square of values.
type Tile<V> = [Split<V>; MAX_LANES];

/// The tables for one length.
pub struct PowerOfTwo {
    len: usize,
    twiddles: Twiddles,
    /// For each tile, the `LANES − 1` cells that its rows after the first are multiplied by.
    tile_twiddles: Buffer,
}

impl PowerOfTwo {
    /// `len` is a power of two that fills eight cells on every back end: 64 or more.
    pub fn new(len: usize) -> Result<Self> {
        let lanes = with_cpu!(|cpu| lanes_of(cpu));
        let mut tile_twiddles = Buffer::with_rows(2 * (lanes - 1), len / lanes)?;
        let twiddles = Twiddles::new(TopModulus::Cyclic, len / lanes)?;
        let parts: &mut [f64] = cast_mut(&mut tile_twiddles);
        for (index, cell) in parts.chunks_exact_mut(2 * lanes).enumerate() {
            let (tile, row) = (index / (lanes - 1), 1 + index % (lanes - 1));
            for lane in 0..lanes {
                let frequency = tile * lanes + term_in_lane(lane, lanes);
                let w = root((row * frequency) as u64, len as u64);
                (cell[lane], cell[lanes + lane]) = (w.re, w.im);
            }
        }
        Ok(Self {
            len,
            twiddles,
            tile_twiddles,
        })
    }

    fn transform(&self, values: &mut [Complex64], scratch: &mut [Complex64], scaling: Scaling) {
        let (parts, scratch) = (cast_mut(values), cast_mut(&mut scratch[..self.len]));
        with_cpu!(|cpu| self.transform_on(cpu, parts, scratch, scaling));
    }

    fn transform_on<C: Cpu>(
        &self,
        cpu: C,
        parts: &mut [f64],
        scratch: &mut [u64],
        scaling: Scaling,
    ) {
        let passes = Passes {
            cpu,
            twiddles: &self.twiddles,
        };
        let data = cells_mut(cpu, scratch);
        cpu.run(
            #[inline(always)]
            || load(passes, data, parts, scaling.sign),
        );
        passes.forward(data);
        let twiddles = cells(cpu, &self.tile_twiddles);
        cpu.run(
            #[inline(always)]
            || join_lanes::<C::F64>(cpu, data, twiddles, parts, scaling),
        );
    }
}

impl Dft for PowerOfTwo {
    fn scratch_len(&self) -> usize {
        self.len
    }

    fn forward(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let (sign, factor) = (1.0, 1.0);
        self.transform(values, scratch, Scaling { sign, factor });
    }

    fn inverse(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let (sign, factor) = (-1.0, 1.0 / self.len as f64);
        self.transform(values, scratch, Scaling { sign, factor });
    }
}

/// What makes the inverse of the forward transform, so that one kernel serves for both.
#[derive(Clone, Copy)]
struct Scaling {
    /// Multiplies the imaginary parts at both ends: −1 conjugates.
    sign: f64,
    /// Multiplies the result.
    factor: f64,
}

fn lanes_of<C: Cpu>(_: C) -> usize {
    C::F64::LANES
}

/// Which of `lanes` adjacent terms a lane holds. This order takes the fewest shuffles.
#[inline(always)]
fn term_in_lane(lane: usize, lanes: usize) -> usize {
    lane / 2 + lane % 2 * (lanes / 2)
}

#[inline(always)]
fn load<C: Cpu>(passes: Passes<C>, data: &mut [Cell<C::F64>], parts: &[f64], sign: f64) {
    let sign = C::F64::splat(passes.cpu, sign);
    let terms = &C::F64::view_unaligned(passes.cpu, parts).as_chunks().0[..data.len()];
    passes.load(
        TopModulus::Cyclic,
        data,
        #[inline(always)]
        |index| {
            let [Unaligned(low), Unaligned(high)] = terms[index];
            let [re, im] = low.trade(high, 1);
            Split::new([re, im * sign])
        },
    );
}

/// The last pass. With `m` cells, of which lane `l` has the transform `Y_l`, it computes
/// `X[k + q·m] = Σ root(l·q, LANES) · root(l·k, len) · Y_l[k]` for `LANES` adjacent `k` at once.
#[inline(always)]
fn join_lanes<V: F64Vector>(
    cpu: V::Cpu,
    data: &[Cell<V>],
    twiddles: &[Cell<V>],
    parts: &mut [f64],
    Scaling { sign, factor }: Scaling,
) {
    let (lanes, tiles) = (V::LANES, data.len() / V::LANES);
    let factors = [V::splat(cpu, factor), V::splat(cpu, sign * factor)];
    let terms = &mut V::view_unaligned_mut(cpu, parts).as_chunks_mut().0[..data.len()];
    let mut column = 0;
    for index in 0..tiles {
        if size_of_val(data) >= PREFETCH_MIN_BYTES {
            let coming = reverse_bits((index + PREFETCH_STEPS) % tiles, tiles.ilog2());
            for row in 0..lanes {
                simd::prefetch(&data[row * tiles + coming]);
            }
        }
        let mut tile = [Split::splat(cpu, Complex64::ZERO); MAX_LANES];
        for (lane, cell) in tile[..lanes].iter_mut().enumerate() {
            let row = reverse_bits(term_in_lane(lane, lanes), lanes.ilog2());
            *cell = Split::new(data[row * tiles + column]);
        }
        let mut tile = transpose(tile);
        let twiddles = &twiddles[index * (lanes - 1)..][..lanes - 1];
        for row in 1..lanes {
            tile[row] = tile[row] * Split::new(twiddles[row - 1]);
        }
        let tile = transform_rows(cpu, tile);
        for (row, &value) in tile[..lanes].iter().enumerate() {
            let [low, high] = (value.re * factors[0]).trade(value.im * factors[1], 1);
            terms[row * tiles + index] = [Unaligned(low), Unaligned(high)];
        }
        // Adds one to a bit-reversed counter.
        column ^= tiles - (tiles >> index.trailing_ones() >> 1);
    }
}

/// Transposes a tile, and puts its new rows in the order of their terms.
#[inline(always)]
fn transpose<V: F64Vector>(tile: Tile<V>) -> Tile<V> {
    let traded = trade_rows(trade_rows(trade_rows(tile, 1), 2), 4);
    let mut sorted = traded;
    for lane in 0..V::LANES {
        sorted[term_in_lane(lane, V::LANES)] = traded[lane];
    }
    sorted
}

#[inline(always)]
fn trade_rows<V: F64Vector>(mut tile: Tile<V>, width: usize) -> Tile<V> {
    if width < V::LANES {
        for pair in 0..V::LANES / 2 {
            let row = pair + pair / width * width;
            let (x, y) = (tile[row], tile[row + width]);
            [tile[row].re, tile[row + width].re] = x.re.trade(y.re, width);
            [tile[row].im, tile[row + width].im] = x.im.trade(y.im, width);
        }
    }
    tile
}

/// The transform of length `LANES` down each column, in natural order.
#[inline(always)]
fn transform_rows<V: F64Vector>(cpu: V::Cpu, mut x: Tile<V>) -> Tile<V> {
    match V::LANES {
        1 => {}
        2 => [x[0], x[1]] = [x[0] + x[1], x[0] - x[1]],
        4 => [x[0], x[2], x[1], x[3]] = four_point([x[0], x[1], x[2], x[3]]),
        _ => {
            let eighth = Split::splat(cpu, Complex64::new(FRAC_1_SQRT_2, -FRAC_1_SQRT_2));
            let [e0, e2, e1, e3] = four_point([x[0], x[2], x[4], x[6]]);
            let [o0, o2, o1, o3] = four_point([x[1], x[3], x[5], x[7]]);
            let (o1, o3) = (o1 * eighth, o3 * eighth);
            [x[0], x[1], x[2], x[3]] = [e0 + o0, e1 + o1, e2.sub_i(o2), e3.sub_i(o3)];
            [x[4], x[5], x[6], x[7]] = [e0 - o0, e1 - o1, e2.add_i(o2), e3.add_i(o3)];
        }
    }
    x
}
