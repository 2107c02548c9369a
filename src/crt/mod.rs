//! The Chinese remainder theorem: integers as their residues.
//!
//! [`Basis`] converts both ways for moduli of your choice. The products in this crate use the same
//! idea on a fixed list of primes: enough of them for a proven bound, a transform modulo each, and
//! Garner's algorithm to rebuild the coefficients.

mod basis;
mod bound;
mod garner;
mod integers;
mod magnitudes;
mod pieces;
mod primes;
mod product;
mod ring;
mod spectrum;
mod weights;

pub use basis::Basis;
pub(crate) use bound::{Bound, Size};
pub(crate) use garner::{Digits, Residues, Sink};
pub(crate) use integers::{Signed, Target, integer_product, signed_product};
pub(crate) use pieces::Pieces;
pub(crate) use primes::Primes;
pub(crate) use product::convolve;
pub(crate) use ring::Ring;
pub(crate) use spectrum::{Finished, Spectrum};
