//! Moves each row of a matrix to the place whose number has its bits in reverse.
//!
//! The top bits of a row's number are its band, and as many low bits are its place in a run. So a
//! square tile of rows is transposed into one other, and whole cache lines move.

use crate::parallel::{self, Mirror, Tile, reversed};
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
            _ => row_by_row(mirror, bits, width),
        },
    );
}

/// For `SIDE` rows to a vector: exchanges squares of that many vectors.
#[inline(always)]
fn in_squares<C: Cpu, const SIDE: usize>(cpu: C, mut mirror: Mirror<'_, u32>) {
    let (bits, lanes) = (SIDE.ilog2(), C::U32::LANES);
    let rest = SIDE_BITS - bits;
    for square in 0..1 << (2 * rest) {
        let places = [square, reversed(square, 2 * rest)];
        if mirror.is_one_tile() && places[0] > places[1] {
            continue;
        }
        let band = |tile: usize, k| reversed(k, bits) << rest | places[tile] >> rest;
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

/// Swaps rows in pieces of fixed sizes, which are single moves.
#[inline(always)]
fn row_by_row(mut mirror: Mirror<'_, u32>, bits: u32, width: usize) {
    const REVERSED: [usize; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
    let reverse = |index: usize| REVERSED[index % 16] >> (SIDE_BITS - bits);
    // The second tile is read across its bands, which no CPU foresees.
    for band in 0..1 << bits {
        for line in mirror
            .run(1, band)
            .iter()
            .step_by(16)
            .take(PREFETCHED_LINES)
        {
            prefetch(line);
        }
    }
    for band in 0..1 << bits {
        for row in 0..1 << bits {
            if mirror.is_one_tile() && band >= reverse(row) {
                continue;
            }
            let mut places = [(band, row * width), (reverse(row), reverse(band) * width)];
            swap::<16>(&mut mirror, &mut places, width / 16);
            swap::<8>(&mut mirror, &mut places, width / 8 % 2);
            swap::<4>(&mut mirror, &mut places, width / 4 % 2);
            swap::<2>(&mut mirror, &mut places, width / 2 % 2);
            swap::<1>(&mut mirror, &mut places, width % 2);
        }
    }
}

/// Swaps so many pieces at a band and a start in each tile, and moves the starts past them.
#[inline(always)]
fn swap<const LEN: usize>(
    mirror: &mut Mirror<u32>,
    [a, b]: &mut [(usize, usize); 2],
    pieces: usize,
) {
    for _ in 0..pieces {
        let mut piece = [0; LEN];
        piece.copy_from_slice(&mirror.run(0, a.0)[a.1..][..LEN]);
        piece.swap_with_slice(&mut mirror.run(1, b.0)[b.1..][..LEN]);
        mirror.run(0, a.0)[a.1..][..LEN].copy_from_slice(&piece);
        (a.1, b.1) = (a.1 + LEN, b.1 + LEN);
    }
}
