//! The Chinese remainder theorem: integers as their residues.
//!
//! [`Basis`] converts both ways for moduli of your choice.

mod basis;

pub use basis::Basis;
