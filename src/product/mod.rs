//! Any range of any product of word polynomials.

mod bound;
mod garner;
mod integers;
mod magnitudes;
mod pieces;
mod primes;
mod residue_system;
mod run;
mod spectrum;
mod weights;

pub use bound::{Bound, Size};
pub use garner::{Digits, Residues, Sink};
pub(crate) use integers::{Signed, Target, integer_product, signed_product};
pub use pieces::Pieces;
pub use primes::Primes;
pub use residue_system::ResidueSystem;
pub use run::convolve;
pub use spectrum::{Finished, Spectrum};
