//! The thresholds of products whose terms fit a word. Costs are in nanoseconds on one CPU (Zen 5),
//! and only their ratios count.

use super::classical::Classical;
use crate::modular::{MEDIUM_LIMIT, Modulus, NARROW_LIMIT, WIDE_LIMIT};
use crate::product::{Bound, Primes};
use crate::simd::Backend;

/// Operands shorter than this are multiplied term by term, even within Karatsuba's method.
pub const KARATSUBA_MIN_TERMS: usize = 40;

/// The most pieces that an operand is cut into to stay on a friendly prime. Their products grow
/// as the square of this, and soon cost more than the two or three primes of an exact product.
pub const MAX_PIECES: usize = 4;
/// Pieces shorter than this cost more to start than to run.
pub const MIN_PIECE_TERMS: u64 = 1 << 14;

/// Norms take a pass over the operands, so they are measured only if shrinking the bound by this
/// much would save a prime. Uniform terms shrink it by 3, and bell-shaped ones by about 25.
pub const NORM_SAVES_AT_MOST: f64 = 64.0;

/// What [`Primes::cost`] gives for one narrow prime, the least there is.
pub const LEAST_PRIMES_COST: usize = 2;

/// What a transform on the modulus itself would cost, in the units of [`Primes::cost`].
#[inline]
pub fn direct_cost(modulus: &Modulus) -> usize {
    match modulus.value() {
        ..NARROW_LIMIT => LEAST_PRIMES_COST,
        NARROW_LIMIT..MEDIUM_LIMIT => 3,
        MEDIUM_LIMIT.. => 5,
    }
}

/// What a quadratic method costs: to start, for each term of the result, and for each product.
#[derive(Clone, Copy)]
struct Quadratic(f64, f64, f64);

impl Quadratic {
    const NEVER: Self = Self(f64::INFINITY, 0.0, 0.0);
    /// Scalar products of whole words, in sums of two words or more.
    const WORDS: Self = Self(30.0, 6.0, 0.48);

    #[inline]
    fn cost(self, a: usize, b: usize) -> f64 {
        let (Self(start, term, product), a, b) = (self, a as f64, b as f64);
        start + term * (a + b) + product * a * b
    }
}

/// What differs between back ends.
struct Costs {
    /// A transform, for each term of the result and each unit of [`Primes::cost`].
    transform: f64,
    narrow: Quadratic,
    medium: Quadratic,
    wide: Quadratic,
    /// Sums that wrap at one word.
    wrapping: Quadratic,
}

#[inline]
fn costs() -> &'static Costs {
    match Backend::current() {
        Backend::Portable(_) => &Costs {
            transform: 7.0,
            narrow: Quadratic::NEVER,
            medium: Quadratic::NEVER,
            wide: Quadratic::NEVER,
            wrapping: Quadratic(70.0, 2.3, 0.26),
        },
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(_) => &Costs {
            transform: 1.1,
            narrow: Quadratic(85.0, 0.45, 0.056),
            medium: Quadratic(85.0, 2.0, 0.23),
            wide: Quadratic(90.0, 2.0, 0.38),
            wrapping: Quadratic(50.0, 0.9, 0.19),
        },
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => &Costs {
            transform: 0.62,
            narrow: Quadratic(90.0, 0.27, 0.029),
            medium: Quadratic(105.0, 0.9, 0.067),
            wide: Quadratic(110.0, 1.1, 0.175),
            wrapping: Quadratic(50.0, 0.5, 0.14),
        },
        // These are scaled from AVX2's by instruction counts, not measured.
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(_) => &Costs {
            transform: 2.2,
            narrow: Quadratic(85.0, 0.9, 0.12),
            medium: Quadratic::NEVER,
            wide: Quadratic::NEVER,
            wrapping: Quadratic(70.0, 2.3, 0.26),
        },
    }
}

/// What a product of `outputs` terms costs on primes of this [`Primes::cost`].
#[inline]
fn transform_cost(outputs: usize, primes_cost: usize) -> f64 {
    const START: f64 = 100.0;
    let (primes, recombining) = (
        primes_cost as f64,
        primes_cost.saturating_sub(3) as f64 / 2.0,
    );
    START * primes + costs().transform * (primes + recombining) * outputs as f64
}

/// Where schoolbook modulo a word runs: in the lanes of a field, or a product at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schoolbook {
    Narrow,
    Medium,
    Wide,
    Words,
}

/// The cheapest schoolbook for one product modulo a word.
#[derive(Clone, Copy, Debug)]
pub struct Cheapest {
    pub method: Schoolbook,
    cost: f64,
    outputs: usize,
}

impl Cheapest {
    /// For `a` by `b` terms.
    #[inline]
    pub fn new(a: usize, b: usize, modulus: &Modulus) -> Self {
        let (field, in_lanes) = match modulus.value() {
            ..NARROW_LIMIT => (Schoolbook::Narrow, costs().narrow),
            // Montgomery's reduction needs an odd modulus.
            even if even % 2 == 0 => (Schoolbook::Words, Quadratic::NEVER),
            NARROW_LIMIT..MEDIUM_LIMIT => (Schoolbook::Medium, costs().medium),
            MEDIUM_LIMIT..WIDE_LIMIT => (Schoolbook::Wide, costs().wide),
            WIDE_LIMIT.. => (Schoolbook::Words, Quadratic::NEVER),
        };
        let (in_lanes, by_words) = (in_lanes.cost(a, b), Quadratic::WORDS.cost(a, b));
        let (method, cost) = if in_lanes < by_words {
            (field, in_lanes)
        } else {
            (Schoolbook::Words, by_words)
        };
        Self {
            method,
            cost,
            outputs: a + b,
        }
    }

    /// Whether it is cheaper than a transform on primes of this cost.
    #[inline]
    pub fn beats(self, primes_cost: usize) -> bool {
        self.cost < transform_cost(self.outputs, primes_cost)
    }
}

/// The classical method, if one beats the transform, for wrapping sums of one or two `words`.
#[inline]
pub fn classical(a: usize, b: usize, words: u64, bound: Bound) -> Option<Classical> {
    let each = if words == 1 {
        costs().wrapping
    } else {
        Quadratic::WORDS
    };
    (each.cost(a, b) < transform_cost(a + b, Primes::cost(bound)?)).then_some(Classical::Karatsuba)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_operands_do_not_wrap_a_cost() {
        let longest = crate::buffer::MAX_TERMS / 2;
        for (len, modulus) in [
            (longest, 7),
            (longest, 1 << 40),
            (longest / 49 * 20, 1 << 40),
        ] {
            assert!(!Cheapest::new(len, len, &Modulus::nonzero(modulus)).beats(12));
        }
    }
}
