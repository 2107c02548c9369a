//! The races, one a file.

use crate::track::Race;

#[cfg(feature = "cliffs")]
mod cliffs;
#[cfg(feature = "first-call")]
pub mod first_call;
#[cfg(feature = "floating")]
mod floating;
#[cfg(feature = "integer-algebra")]
mod integer_algebra;
#[cfg(feature = "integer-series")]
mod integer_series;
#[cfg(feature = "integers")]
mod integers;
#[cfg(feature = "modular")]
mod modular;
#[cfg(feature = "other-lengths")]
mod other_lengths;
#[cfg(feature = "parts")]
mod parts;
#[cfg(feature = "pi")]
mod pi;
#[cfg(feature = "plans")]
mod plans;
#[cfg(feature = "polynomial-algebra")]
mod polynomial_algebra;
#[cfg(feature = "polynomials")]
mod polynomials;
#[cfg(feature = "programs")]
mod programs;
#[cfg(feature = "radix")]
mod radix;
#[cfg(feature = "rings")]
mod rings;
#[cfg(feature = "series")]
mod series;
#[cfg(feature = "short-integers")]
mod short_integers;
#[cfg(feature = "short-series")]
mod short_series;
#[cfg(feature = "short-words")]
mod short_words;
#[cfg(feature = "snippet")]
mod snippet;
#[cfg(feature = "uneven-polynomials")]
mod uneven_polynomials;

pub const RACES: &[Race] = &[
    #[cfg(feature = "modular")]
    modular::RACE,
    #[cfg(feature = "polynomials")]
    polynomials::RACE,
    #[cfg(feature = "plans")]
    plans::RACE,
    #[cfg(feature = "integers")]
    integers::RACE,
    #[cfg(feature = "radix")]
    radix::RACE,
    #[cfg(feature = "series")]
    series::RACE,
    #[cfg(feature = "floating")]
    floating::RACE,
    #[cfg(feature = "snippet")]
    snippet::RACE,
    #[cfg(feature = "short-words")]
    short_words::RACE,
    #[cfg(feature = "short-integers")]
    short_integers::RACE,
    #[cfg(feature = "uneven-polynomials")]
    uneven_polynomials::RACE,
    #[cfg(feature = "short-series")]
    short_series::RACE,
    #[cfg(feature = "other-lengths")]
    other_lengths::RACE,
    #[cfg(feature = "first-call")]
    first_call::RACE,
    #[cfg(feature = "parts")]
    parts::RACE,
    #[cfg(feature = "integer-algebra")]
    integer_algebra::RACE,
    #[cfg(feature = "pi")]
    pi::RACE,
    #[cfg(feature = "polynomial-algebra")]
    polynomial_algebra::RACE,
    #[cfg(feature = "rings")]
    rings::RACE,
    #[cfg(feature = "integer-series")]
    integer_series::RACE,
    #[cfg(feature = "programs")]
    programs::RACE,
    #[cfg(feature = "cliffs")]
    cliffs::RACE,
];
