//! The Chinese remainder theorem: integers as their residues.
//!
//! [`Basis`] converts both ways for coprime moduli of your choice, and [`solve`] solves one system
//! of congruences with any moduli. Both are quasi-linear in the number of moduli.

mod basis;
mod solve;
mod tree;

pub use basis::Basis;
pub use solve::solve;
