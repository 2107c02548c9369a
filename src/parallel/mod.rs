//! One `join`, which is `rayon`'s or two plain calls, the ways to cut work up for it, and
//! the way to stop it.

mod checkpoints;
mod pieces;
#[cfg(feature = "parallel")]
mod stop;
mod threads;
mod tiles;

pub use checkpoints::{checkpoint, has_stages, in_stages, paced};
pub use pieces::{copy, fold, for_each_band, for_each_piece, halves, rows};
#[cfg(feature = "parallel")]
pub use stop::stoppable;
pub use threads::{join, pays, threads, try_join};
pub use tiles::{Mirror, Tile, for_each_mirror, reverse_bits};
