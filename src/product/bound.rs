//! Proven limits on the coefficients of a product.
//!
//! They are doubles. Each passes through a few dozen roundings of 2^−53 at most, and the primes'
//! capacity is taken 2^−40 short, which covers those. Past 2^1024 they are infinite.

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

    /// Adds the norm, from the sum of the terms' squares in any order.
    ///
    /// A square passes through at most `len + 3` roundings, and the root halves their effect.
    pub fn with_sum_of_squares(self, sum: f64) -> Self {
        let norm = sum.sqrt() * (1.0 + (self.len as f64 + 4.0) * f64::EPSILON);
        Self { norm, ..self }
    }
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
    pub fn of_sums(terms: usize, max: u64) -> Self {
        let size = Size::unsigned(terms, max as f64);
        Self::of_product(size, size)
    }

    /// Whether every coefficient is under `limit` in size, roundings and all.
    #[inline]
    pub fn is_under(self, limit: f64) -> bool {
        const MARGIN: f64 = 1.0 - 1.0 / (1u64 << 40) as f64;
        self.magnitude < limit * MARGIN
    }
}
