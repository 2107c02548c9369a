//! Proven limits on the coefficients of a product.
//!
//! They are doubles. Each passes through a few dozen roundings of 2^−52 at most, in any mode, and
//! the primes' capacity is taken 2^−40 short, which covers those. Past 2^1024 they are infinite, or
//! the largest double, which no set of primes holds either.

use crate::{parallel, simd};

/// What is known of an operand.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub len: usize,
    /// No term is larger in size.
    pub max: f64,
    /// The Euclidean norm is no larger. Infinite where it was not measured.
    pub norm: f64,
    pub has_negative: bool,
}

/// No coefficient of a product is larger in size than `magnitude`.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub magnitude: f64,
    pub signed: bool,
}

impl Size {
    /// `len` terms from 0 to `max`.
    #[inline]
    pub fn unsigned(len: usize, max: f64) -> Self {
        Self {
            len,
            max,
            norm: f64::INFINITY,
            has_negative: false,
        }
    }

    /// The largest term, and whether any is negative.
    pub fn of(terms: &[i64]) -> Self {
        let extremes = |terms: &[i64]| {
            let widen = |(least, most): (i64, i64), &term: &i64| (term.min(least), term.max(most));
            simd::vectorised(
                #[inline(always)]
                || terms.iter().fold((0, 0), widen),
            )
        };
        let (least, most) = parallel::fold(terms, &extremes, |x, y| (x.0.min(y.0), x.1.max(y.1)));
        let max = least.unsigned_abs().max(most.unsigned_abs());
        Self {
            has_negative: least < 0,
            ..Self::unsigned(terms.len(), max as f64)
        }
    }

    pub fn fits_i32(self) -> bool {
        self.max <= f64::from(i32::MAX)
    }

    /// Adds the norm of the terms, from the sum of their squares in any order.
    ///
    /// A square passes through at most `len + 3` roundings, and the root halves their effect. Each
    /// is under `EPSILON` in any mode.
    pub fn with_norm(self, terms: &[i64]) -> Self {
        let sum = |terms: &[i64]| {
            simd::vectorised(
                #[inline(always)]
                || sum_of_squares(terms, self.fits_i32()),
            )
        };
        let sum = parallel::fold(terms, &sum, |x, y| x + y);
        let norm = sum.sqrt() * (1.0 + (self.len as f64 + 4.0) * f64::EPSILON);
        Self { norm, ..self }
    }
}

#[inline(always)]
fn sum_of_squares(terms: &[i64], fits_i32: bool) -> f64 {
    let (groups, rest) = terms.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for group in groups {
        for (sum, &term) in sums.iter_mut().zip(group) {
            // AVX2 converts only the narrower integers in vectors.
            let term = if fits_i32 {
                f64::from(term as i32)
            } else {
                term as f64
            };
            *sum += term * term;
        }
    }
    sums.iter().sum::<f64>() + rest.iter().map(|&term| (term as f64).powi(2)).sum::<f64>()
}

impl Bound {
    /// A coefficient sums at most `min(n, m)` products, and by Cauchy–Schwarz it is at most
    /// `‖a‖₂·‖b‖₂`. Both hold for a product that wraps around, too.
    #[inline]
    pub fn of_product(a: Size, b: Size) -> Self {
        let simple = a.len.min(b.len) as f64 * a.max * b.max;
        Self {
            // `min` passes over the NaN of a zero norm times an unknown one.
            magnitude: simple.min(a.norm * b.norm).min(f64::INFINITY),
            signed: a.has_negative || b.has_negative,
        }
    }

    /// For sums of `terms` products of values from 0 to `max`.
    #[inline]
    pub fn of_sums(terms: usize, max: f64) -> Self {
        Self::of_product(Size::unsigned(terms, max), Size::unsigned(terms, max))
    }

    /// Whether every coefficient is under `2^bits` in size.
    #[inline]
    pub fn fits(self, bits: u32) -> bool {
        self.is_under((1u128 << bits) as f64)
    }

    /// The bits of the shortest signed sum, of up to three words, that holds a sum of products of words.
    #[inline]
    pub fn bits(self) -> u32 {
        let mut shorter = [63, 127].into_iter();
        shorter.find(|&bits| self.fits(bits)).unwrap_or(191)
    }

    /// Whether every coefficient is under `limit` in size, roundings and all.
    #[inline]
    pub fn is_under(self, limit: f64) -> bool {
        const MARGIN: f64 = 1.0 - 1.0 / (1u64 << 40) as f64;
        self.magnitude < limit * MARGIN
    }
}
