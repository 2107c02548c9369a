//! The ring of words, and the way into division on a caller's own words.
//!
//! A caller's `u32` are widened on the way in. Only division and linear work read them as they are.

mod combination;
pub mod conversion;
mod degrees;
mod division;
mod dots;
mod euclid;
mod inversion;
mod lanes;
mod leaves;
pub mod points;
mod ring;
pub mod termwise;

use super::residues;
use crate::buffer::{cast, same_type};
use crate::error::Result;
use crate::modular::{Word, WordModulus, Words};

/// Declares each algorithm on this ring. That is not generic, so it is compiled once and in this
/// crate, whatever the caller's profile.
macro_rules! on_words {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $algorithm:path;)*) => {$(
        #[inline(never)]
        pub fn $name(ring: &WordModulus, $($argument: $type),*) -> Result<$result> {
            $algorithm(ring, $($argument),*)
        }
    )*};
}

/// Division, on the caller's own words.
pub fn div_rem<W: Word>(ring: &WordModulus, a: &[W], b: &[W]) -> Result<[Vec<W>; 2]> {
    on_words! {
        narrow(a: &[u32], b: &[u32]) -> [Vec<u32>; 2] = any_division;
        wide(a: &[u64], b: &[u64]) -> [Vec<u64>; 2] = any_division;
    }
    match W::view(a) {
        Words::U32(a) => narrow(ring, a, cast(b)).map(same_type),
        Words::U64(a) => wide(ring, a, cast(b)).map(same_type),
    }
}

fn any_division<W: Word>(ring: &WordModulus, a: &[W], b: &[W]) -> Result<[Vec<W>; 2]> {
    division::in_rows(a, b, ring)?.map_or_else(|| residues::division::div_rem(ring, a, b), Ok)
}

/// As [`div_rem`], for the inverse of a series.
pub fn inverse<W: Word>(ring: &WordModulus, f: &[W], terms: usize) -> Result<Vec<W>> {
    on_words! {
        narrow(f: &[u32], terms: usize) -> Vec<u32> = residues::division::inverse;
        wide(f: &[u64], terms: usize) -> Vec<u64> = residues::division::inverse;
    }
    match W::view(f) {
        Words::U32(f) => narrow(ring, f, terms).map(same_type),
        Words::U64(f) => wide(ring, f, terms).map(same_type),
    }
}
