//! What the methods for products of words cost, in nanoseconds. `benches/tune` prints a back
//! end's table for the CPU that it runs on.

use crate::simd::Backend;

/// Up to this many products of terms, choosing a method costs more than any method saves.
pub const TINY_PRODUCTS: usize = 128;
/// Up to this many wanted terms, nothing beats a dot product for each.
pub const FEW_TERMS: usize = 8;
/// The length from which such a dot product repays the start of a vector loop.
pub const MIN_VECTOR_DOT: usize = 32;
/// A shorter operand of up to this many terms stays in registers.
pub const SLIDING_TERMS: usize = 4;
/// The share of its usual cost that each term of the result then takes.
pub const SLIDING_SHARE: f64 = 0.4;

/// Operands shorter than this are multiplied term by term within Karatsuba's method.
pub const KARATSUBA_MIN_TERMS: usize = 40;

/// Norms take a pass over the operands, so they are measured only if shrinking the bound by this
/// much would save a prime. Uniform terms shrink it by 3, and bell-shaped ones by about 25.
pub const NORM_SAVES_AT_MOST: f64 = 64.0;

/// Reading, the leaves and writing cost as much as this many levels of butterflies.
pub const LEVELS_IN_A_PRODUCT: f64 = 6.0;

/// Whether a transform kept for operands of `expected` terms beats a fresh product by `len` terms.
#[inline]
pub fn prepared_pays(expected: usize, len: usize) -> bool {
    expected / 4 < len
}

/// What a quadratic method costs: to start, for each term of the result, and for each product.
#[derive(Clone, Copy, Debug)]
pub struct Quadratic(pub f64, pub f64, pub f64);

impl Quadratic {
    pub const NEVER: Self = Self(f64::INFINITY, 0.0, 0.0);

    #[inline]
    pub fn cost(self, terms: f64, products: f64) -> f64 {
        self.0 + self.1 * terms + self.2 * products
    }
}

/// One back end's table.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// Starting a product of transforms, for each prime.
    pub start: f64,
    /// A level of butterflies, for each term, on a prime under 2^30, 2^50 and 2^62.
    pub level: [f64; 3],
    /// A step of Garner's algorithm, for each term.
    pub digit: f64,
    /// Schoolbook in vectors, on moduli under 2^15, 2^30, 2^50 and 2^62.
    pub lanes: [Quadratic; 4],
    /// Whether the lanes for moduli under 2^50 take even ones.
    pub has_even_lanes: bool,
    /// Schoolbook in vectors, on integers of 32 bits.
    pub rows: Quadratic,
    /// Scalar schoolbook, in sums of one, two and three words.
    pub dots: [Quadratic; 3],
}

const DOTS: [Quadratic; 3] = [
    Quadratic(20.0, 4.0, 0.3),
    Quadratic(20.0, 6.0, 0.5),
    Quadratic(20.0, 9.0, 0.65),
];

pub const PORTABLE: Costs = Costs {
    start: 250.0,
    level: [0.52, 0.78, 0.78],
    digit: 2.0,
    lanes: [Quadratic::NEVER; 4],
    has_even_lanes: false,
    rows: Quadratic(50.0, 2.3, 0.3),
    dots: DOTS,
};

#[cfg(any(target_arch = "x86_64", test))]
pub const AVX2: Costs = Costs {
    start: 250.0,
    level: [0.082, 0.14, 0.3],
    digit: 0.5,
    lanes: [
        Quadratic(85.0, 0.6, 0.018),
        Quadratic(85.0, 0.6, 0.06),
        Quadratic(85.0, 2.0, 0.25),
        Quadratic(90.0, 2.5, 0.48),
    ],
    has_even_lanes: true,
    rows: Quadratic(50.0, 1.5, 0.14),
    dots: DOTS,
};

#[cfg(target_arch = "x86_64")]
const AVX512: Costs = Costs {
    start: 250.0,
    level: [0.046, 0.069, 0.115],
    digit: 0.25,
    lanes: [
        Quadratic(90.0, 0.3, 0.01),
        Quadratic(90.0, 0.27, 0.029),
        Quadratic(105.0, 0.9, 0.067),
        Quadratic(110.0, 1.1, 0.175),
    ],
    has_even_lanes: false,
    rows: Quadratic(50.0, 1.2, 0.1),
    dots: DOTS,
};

/// These are scaled from AVX2's by instruction counts, not measured.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
const NEON: Costs = Costs {
    start: 250.0,
    level: [0.16, 0.25, 0.78],
    digit: 1.0,
    lanes: [
        Quadratic(85.0, 0.9, 0.08),
        Quadratic(85.0, 0.9, 0.12),
        Quadratic::NEVER,
        Quadratic::NEVER,
    ],
    has_even_lanes: true,
    rows: Quadratic(50.0, 2.3, 0.26),
    dots: DOTS,
};

/// The table of the back end in use.
#[inline]
pub fn costs() -> &'static Costs {
    match Backend::current() {
        Backend::Portable(_) => &PORTABLE,
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(_) => &AVX2,
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(_) => &AVX512,
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon(_) => &NEON,
    }
}
