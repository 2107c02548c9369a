//! The ring of a modulus past a word. Each term has as many limbs as the modulus.

mod euclid;
mod modulus;
mod points;
mod products;
mod ring;
mod slices;
mod value;

pub use modulus::LimbRing;
