//! The last levels, within a vector, for callers who want the value at every root.
//!
//! A tile of `LANES` leaves is transposed, so that each lane holds one leaf. The butterflies then
//! run between whole vectors again, with a twiddle for each lane, and the tile stays transposed.

use super::butterflies::sum_and_difference;
use super::twiddles::Twiddles;
use super::{ALIGNMENT, Shape, Transform};
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::modular::{Factor, Field};
use crate::parallel;
use crate::simd::{Cpu, Vector};

/// Swaps rows with lanes, by a perfect shuffle for each bit of a lane's index.
#[inline(always)]
fn transpose<V: Vector>(tile: &mut [V; ALIGNMENT]) {
    for _ in 0..V::LANES.ilog2() {
        let before = *tile;
        for row in 0..V::LANES / 2 {
            [tile[2 * row], tile[2 * row + 1]] = before[row].zip(before[row + V::LANES / 2]);
        }
    }
}

/// Calls `butterfly` with the upper row, lower row and twiddle index of each pair in a level.
#[inline(always)]
fn tile_level(lanes: usize, depth: u32, mut butterfly: impl FnMut(usize, usize, usize)) {
    let half = lanes >> (depth + 1);
    for pair in 0..lanes / 2 {
        let (node, column) = (pair / half, pair % half);
        let row = 2 * half * node + column;
        butterfly(row, row + half, (1 << depth) + node - 1);
    }
}

impl<F: Field> Transform<F> {
    /// Vectors that a tile's twiddles take: a value and a quotient for each node within a leaf.
    const TILE_TWIDDLES: usize = 2 * (F::LANES - 1);

    /// The twiddles of every tile of `shape`, which has whole tiles.
    pub(super) fn tile_twiddles(&self, twiddles: &Twiddles<F>, shape: Shape) -> Result<Buffer> {
        let tree = shape.tree(F::LANES);
        let words = Self::TILE_TWIDDLES * size_of::<F::Vector>() / 8;
        let mut table = Buffer::with_rows(tree.len / F::LANES, words)?;
        let mut lanes = buffer::cast_mut::<u64, F::Lane>(&mut table).chunks_exact_mut(2 * F::LANES);
        // A twiddle is the product of one for its tile and one for its place in the tile.
        let places: Vec<Vec<u64>> = (0..F::LANES.ilog2())
            .map(|depth| {
                (0..F::LANES << depth)
                    .map(|place| twiddles.root(place))
                    .collect()
            })
            .collect();
        for first_leaf in (tree.root * tree.len..)
            .step_by(F::LANES)
            .take(tree.len / F::LANES)
        {
            for (depth, places) in places.iter().enumerate() {
                let base = twiddles.root(first_leaf << depth);
                for (node, lanes) in lanes.by_ref().take(1 << depth).enumerate() {
                    for lane in 0..F::LANES {
                        let w = self.modulus.mul(base, places[(lane << depth) + node]);
                        let factor = F::constant(&self.modulus, w).lanes();
                        (lanes[lane], lanes[F::LANES + lane]) = (factor.value, factor.quotient);
                    }
                }
            }
        }
        Ok(table)
    }

    /// Runs `levels` on each tile of `data`, held in registers, with its twiddles.
    fn for_each_tile(
        &self,
        data: &mut [F::Vector],
        table: &[u64],
        levels: impl Fn(F, &mut [F::Vector; ALIGNMENT], &[[F::Vector; 2]]) + Sync,
    ) {
        let (field, levels) = (self.field, &levels);
        let table = F::Vector::view(field.cpu(), table).as_chunks::<2>().0;
        parallel::for_each_piece(data, &|start, piece| {
            field.cpu().run(
                #[inline(always)]
                move || {
                    for (index, rows) in (start / F::LANES..).zip(piece.chunks_exact_mut(F::LANES))
                    {
                        let twiddles = &table[index * (F::LANES - 1)..][..F::LANES - 1];
                        let mut tile = [field.zero(); ALIGNMENT];
                        tile[..F::LANES].copy_from_slice(rows);
                        levels(field, &mut tile, twiddles);
                        rows.copy_from_slice(&tile[..F::LANES]);
                    }
                },
            );
        });
    }

    /// From loose leaves to loose values.
    pub(super) fn leaves_to_points(&self, data: &mut [F::Vector], table: &[u64]) {
        self.for_each_tile(
            data,
            table,
            #[inline(always)]
            |field, tile, twiddles| {
                transpose(tile);
                for depth in 0..F::LANES.ilog2() {
                    tile_level(
                        F::LANES,
                        depth,
                        #[inline(always)]
                        |x, y, index| {
                            let [value, quotient] = twiddles[index];
                            let product = field.mul_each(tile[y], Factor { value, quotient });
                            [tile[x], tile[y]] =
                                sum_and_difference(field, field.tighten(tile[x]), product);
                        },
                    );
                }
            },
        );
    }

    /// From loose values to tight leaves, times `LANES`.
    pub(super) fn points_to_leaves(&self, data: &mut [F::Vector], table: &[u64]) {
        self.for_each_tile(
            data,
            table,
            #[inline(always)]
            |field, tile, twiddles| {
                for value in &mut tile[..F::LANES] {
                    *value = field.tighten(*value);
                }
                for depth in (0..F::LANES.ilog2()).rev() {
                    tile_level(
                        F::LANES,
                        depth,
                        #[inline(always)]
                        |x, y, index| {
                            let [value, quotient] = twiddles[index];
                            let [sum, difference] = sum_and_difference(field, tile[x], tile[y]);
                            tile[x] = field.tighten(sum);
                            tile[y] = field.mul_each(difference, Factor { value, quotient });
                        },
                    );
                }
                transpose(tile);
            },
        );
    }
}
