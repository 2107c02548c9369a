//! The ring of words, and the way into the algorithms on it.
//!
//! A caller's `u32` are widened on the way in. Only division and linear work read them as they are.

pub mod conversion;
mod degrees;
mod dots;
mod euclid;
mod inversion;
mod lanes;
mod leaves;
pub mod points;
mod ring;
mod root;
pub mod termwise;

use super::residues::{self, composition, division, exponential, recurrence};
use crate::buffer::cast;
use crate::error::Result;
use crate::modular::{Word, WordModulus, Words};
use conversion::same_type;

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

on_words! {
    gcd(a: &[u64], b: &[u64]) -> Vec<u64> = residues::gcd::gcd;
    inverse_mod(f: &[u64], divisor: &[u64]) -> Option<Vec<u64>> = residues::gcd::inverse_mod;
    product(factors: &[&[u64]]) -> Vec<u64> = residues::product::product;
    pow(f: &[u64], exponent: u64, terms: Option<usize>) -> Vec<u64> = residues::power::pow;
    taylor_shift(f: &[u64], by: &u64) -> Vec<u64> = residues::shift::taylor_shift;
    evaluate_many(f: &[u64], xs: Vec<u64>) -> Vec<u64> = residues::points::evaluate_many;
    interpolate(xs: &[u64], ys: Vec<u64>) -> Vec<u64> = residues::points::interpolate;
    log(f: &[u64], terms: usize) -> Vec<u64> = exponential::log;
    exp(f: &[u64], terms: usize) -> Vec<u64> = exponential::exp;
    sqrt(f: &[u64], terms: usize) -> Option<Vec<u64>> = residues::root::sqrt;
    compose(f: &[u64], g: &[u64], terms: usize) -> Vec<u64> = composition::compose;
    revert(f: &[u64], terms: usize) -> Vec<u64> = composition::revert;
    find_recurrence(terms: &[u64]) -> Vec<u64> = recurrence::find;
    recurrence_terms(initial: &[u64], c: &[u64], start: u64, count: usize) -> Vec<u64> = recurrence::terms;
}

/// Division, on the caller's own words.
pub fn div_rem<W: Word>(ring: &WordModulus, a: &[W], b: &[W]) -> Result<[Vec<W>; 2]> {
    on_words! {
        narrow(a: &[u32], b: &[u32]) -> [Vec<u32>; 2] = division::div_rem;
        wide(a: &[u64], b: &[u64]) -> [Vec<u64>; 2] = division::div_rem;
    }
    match W::view(a) {
        Words::U32(a) => narrow(ring, a, cast(b)).map(same_type),
        Words::U64(a) => wide(ring, a, cast(b)).map(same_type),
    }
}

/// As [`div_rem`], for the inverse of a series.
pub fn inverse<W: Word>(ring: &WordModulus, f: &[W], terms: usize) -> Result<Vec<W>> {
    on_words! {
        narrow(f: &[u32], terms: usize) -> Vec<u32> = division::inverse;
        wide(f: &[u64], terms: usize) -> Vec<u64> = division::inverse;
    }
    match W::view(f) {
        Words::U32(f) => narrow(ring, f, terms).map(same_type),
        Words::U64(f) => wide(ring, f, terms).map(same_type),
    }
}
