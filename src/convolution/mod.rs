//! The front door: the caller's types, overflow, grids and big coefficients.

mod algorithm;
mod big;
mod by_terms;
mod census;
mod classical;
mod coefficient;
mod costs;
mod grids;
mod integers;
mod kronecker;
mod lengths;
mod multimodular;
mod prepared;
mod reduction;
mod short;
mod sparse;
mod terms;
mod window;
mod within;
mod words;

pub use algorithm::Algorithm;
pub use coefficient::Coefficient;
pub use grids::{Along, Axis, convolve_along, convolve_mod_along, convolve_mod_nd, convolve_nd};
pub use integers::{convolve, convolve_range, convolve_wide, convolve_with};
pub(crate) use kronecker::unpack;
pub use prepared::Prepared;
pub use reduction::{convolve_mod_big, residues};
pub(crate) use window::{Taps, Window};
pub(crate) use within::convolve_within;
pub(crate) use words::convolve_by;
pub use words::{
    convolve_cyclic, convolve_mod, convolve_mod_range, convolve_negacyclic, convolve_wrapping,
};
