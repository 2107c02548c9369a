//! One `join`, which is `rayon`'s or two plain calls, and the ways to cut work up for it.

mod pieces;
mod threads;
mod tiles;

pub use pieces::{copy, fold, for_each_band, for_each_piece, halves, rows};
pub use threads::{join, pays, threads, try_join};
pub use tiles::{Mirror, Tile, for_each_mirror, reverse_bits};
