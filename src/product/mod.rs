//! Any range of any product of word polynomials.
//!
//! A [`Request`] says what is wanted, `choice` turns it into a method, and `run` or `schoolbook`
//! carries that out. `modular` and `integers` lead from a caller's terms through those steps.
//!
//! A transform runs modulo enough [`Primes`] for a proven [`Bound`], and Garner's algorithm
//! rebuilds the coefficients.

mod bound;
mod choice;
mod footprint;
mod garner;
mod integers;
mod magnitudes;
mod modular;
mod one_shot;
mod output;
mod primes;
mod request;
mod residue_system;
mod run;
mod schoolbook;
mod spectrum;
mod target;
#[cfg(test)]
mod tests;
mod weights;

pub use bound::{Bound, Size};
pub use choice::{Domain, Layout, Method, choose, choose_layout};
pub(crate) use footprint::{Footprint, check_copies};
pub use garner::{Digits, Residues, Sink};
pub use integers::{convolve_exactly, convolve_integers, convolve_sparse_integers};
pub use magnitudes::limbs_for;
pub use modular::{convolve_in_ring, convolve_mod, convolve_sparse_mod, convolve_wrapping};
pub use one_shot::Product;
pub use output::{Output, Values, fill, for_each_run};
pub use primes::{MAX_PRIMES, Primes};
pub use request::{Request, Ring, cyclic_len, least_period};
pub use residue_system::ResidueSystem;
pub use run::{Deliver, convolve, run_prepared};
pub use schoolbook::Sparse;
pub use spectrum::Spectrum;
pub use target::Target;
