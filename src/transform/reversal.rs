//! Moves each row of a matrix to the place whose number has its bits in reverse.
//!
//! The top bits of a row's number are its band, and as many low bits are its place in a run. So a
//! square tile of rows is transposed into one other, and whole cache lines move.

use crate::parallel::{self, Mirror, Tile, reverse_bits};
use crate::simd::{Cpu, Vector, prefetch, trade, with_cpu};

/// A tile's side has at most this many bits, which is enough for the longest vector.
const SIDE_BITS: u32 = 4;
/// The cache lines of each run that are asked for ahead.
const PREFETCHED_LINES: usize = 128;

/// `data` is `rows` rows, a power of two, of any words seen as `u32`.
pub fn reverse_rows(data: &mut [u32], rows: usize) {
    let (bits, width) = (SIDE_BITS.min(rows.ilog2() / 2), data.len() >> rows.ilog2());
    let exchange = |mirror: Mirror<'_, u32>| with_cpu!(|cpu| exchange(cpu, mirror, bits, width));
    parallel::for_each_mirror(
        Tile::new(data, 1 << bits),
        rows.ilog2() - 2 * bits,
        &exchange,
    );
}

fn exchange<C: Cpu>(cpu: C, mirror: Mirror<'_, u32>, bits: u32, width: usize) {
    let lanes = C::U32::LANES;
    cpu.run(
        #[inline(always)]
        move || match bits == SIDE_BITS {
            true if lanes >= 16 && 16 * width == lanes => in_squares::<C, 16>(cpu, mirror),
            true if lanes >= 8 && 8 * width == lanes => in_squares::<C, 8>(cpu, mirror),
            true if lanes >= 4 && 4 * width == lanes => in_squares::<C, 4>(cpu, mirror),
            true if 2 * width == lanes => in_squares::<C, 2>(cpu, mirror),
            _ => match width {
                ..2 => row_by_row::<1>(mirror, bits, width),
                2..4 => row_by_row::<2>(mirror, bits, width),
                4..8 => row_by_row::<4>(mirror, bits, width),
                8..16 => row_by_row::<8>(mirror, bits, width),
                16.. => row_by_row::<16>(mirror, bits, width),
            },
        },
    );
}

/// For `SIDE` rows to a vector: exchanges squares of that many vectors.
#[inline(always)]
fn in_squares<C: Cpu, const SIDE: usize>(cpu: C, mut mirror: Mirror<'_, u32>) {
    let (bits, lanes) = (SIDE.ilog2(), C::U32::LANES);
    let rest = SIDE_BITS - bits;
    for square in 0..1 << (2 * rest) {
        let places = [square, reverse_bits(square, 2 * rest)];
        if mirror.is_one_tile() && places[0] > places[1] {
            continue;
        }
        let band = |tile: usize, k| reverse_bits(k, bits) << rest | places[tile] >> rest;
        let start = |tile: usize| (places[tile] & ((1 << rest) - 1)) * lanes;
        let mut squares = [[C::U32::splat(cpu, 0); SIDE]; 2];
        for (tile, vectors) in squares.iter_mut().enumerate() {
            for (k, x) in vectors.iter_mut().enumerate() {
                *x = Vector::load(cpu, &mirror.run(tile, band(tile, k))[start(tile)..]);
            }
        }
        for (tile, vectors) in [1, 0].into_iter().zip(&mut squares) {
            trade_all::<_, SIDE, 1>(vectors);
            trade_all::<_, SIDE, 2>(vectors);
            trade_all::<_, SIDE, 4>(vectors);
            trade_all::<_, SIDE, 8>(vectors);
            for (k, x) in vectors.iter().enumerate() {
                x.store(&mut mirror.run(tile, band(tile, k))[start(tile)..]);
            }
        }
    }
}

/// One step of a square's transpose, if it has vectors that are `GAP` apart.
#[inline(always)]
fn trade_all<V: Vector, const SIDE: usize, const GAP: usize>(vectors: &mut [V; SIDE]) {
    for pair in 0..if GAP < SIDE { SIDE / 2 } else { 0 } {
        let k = pair / GAP * 2 * GAP + pair % GAP;
        [vectors[k], vectors[k + GAP]] =
            trade([vectors[k], vectors[k + GAP]], V::LANES / SIDE * GAP);
    }
}

/// Swaps rows in pieces of a fixed size, which are single moves. The last overlaps the one before.
#[inline(always)]
fn row_by_row<const PIECE: usize>(mut mirror: Mirror<'_, u32>, bits: u32, width: usize) {
    const REVERSED: [usize; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
    let (reverse, last) = (
        |index: usize| REVERSED[index % 16] >> (SIDE_BITS - bits),
        width - PIECE,
    );
    // The second tile is read across its bands, which no CPU foresees.
    for band in 0..1 << bits {
        let lines = mirror.run(1, band).iter().step_by(16);
        lines.take(PREFETCHED_LINES).for_each(prefetch);
    }
    for band in 0..1 << bits {
        let first = if mirror.is_one_tile() { band + 1 } else { 0 };
        for other in first..1 << bits {
            let starts = [reverse(other) * width, reverse(band) * width];
            macro_rules! piece {
                ($tile:literal, $start:expr) => {
                    mirror.run($tile, [band, other][$tile])[starts[$tile]..][..width][$start..]
                        [..PIECE]
                };
            }
            let mut held = [[0; PIECE]; 3];
            held[0].copy_from_slice(&piece!(0, last));
            held[1].copy_from_slice(&piece!(1, last));
            let mut start = 0;
            while start < last {
                held[2].copy_from_slice(&piece!(0, start));
                held[2].swap_with_slice(&mut piece!(1, start));
                piece!(0, start).copy_from_slice(&held[2]);
                start += PIECE;
            }
            piece!(0, last).copy_from_slice(&held[1]);
            piece!(1, last).copy_from_slice(&held[0]);
        }
    }
}
