//! Any range of any sum of products of word polynomials.
//!
//! A [`Request`] says what is wanted, `choice` weighs schoolbook against the [`Prices`] of transforms,
//! and a [`Plan`] carries those out. `modular` and `integers` lead from a caller's terms through
//! these steps. Nothing outside this module assembles a transform.
//!
//! A transform runs modulo enough primes for a proven [`Bound`], and Garner's algorithm rebuilds
//! the coefficients.

mod bound;
mod choice;
mod footprint;
mod garner;
mod integers;
mod magnitudes;
mod modular;
mod output;
mod plan;
mod prices;
mod primes;
mod reduction;
mod request;
mod run;
mod schoolbook;
mod shares;
mod target;
#[cfg(test)]
mod tests;

pub use bound::{Bound, Size};
pub use choice::{cost_modulo, sparse_cost};
pub(crate) use footprint::{Footprint, check_copies};
pub use garner::{Deliver, Digits, Residues};
pub use integers::{convolve_integers, convolve_sparse_integers};
pub use magnitudes::limbs_for;
pub use modular::{convolve_mod, convolve_sparse_mod, convolve_wrapped, convolve_wrapping};
pub use output::{Output, Values};
pub use plan::Plan;
pub use prices::Prices;
#[cfg(test)]
pub use primes::capacity;
pub use primes::{MAX_PRIMES, MAX_SHARES, friendly_primes};
pub use request::{Request, Reuse, Wrap, cyclic_len, least_period};
pub use schoolbook::{Sparse, is_tiny, tiny_halves, whole_integers, whole_mod};
pub use shares::{primes_for, share_primes};
pub use target::Target;
