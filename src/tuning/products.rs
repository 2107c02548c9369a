//! What the methods for products of words cost, in nanoseconds. `benches/tune` prints a back
//! end's table for the CPU that it runs on. These came from it on a Zen 5.

use crate::simd::Backend;

/// Up to this many products of terms, choosing a method costs more than any method saves.
pub const TINY_PRODUCTS: usize = 128;
/// The length from which a dot product repays the start of a vector loop.
pub const MIN_VECTOR_DOT: usize = 32;
/// A shorter operand of up to this many terms stays in registers.
pub const SLIDING_TERMS: usize = 4;
/// The share of its usual cost that each term of the result then takes.
pub const SLIDING_SHARE: f64 = 0.4;

/// Up to this many terms, a whole transform takes less than working out a truncated one.
pub const MAX_UNTRUNCATED: usize = 256;

/// Operands shorter than this are multiplied term by term within Karatsuba's method.
pub const KARATSUBA_MIN_TERMS: usize = 40;

/// Norms take a pass over the operands, so they are measured only if shrinking the bound by this
/// much would save a prime. Uniform terms shrink it by 3, and bell-shaped ones by about 25.
pub const NORM_SAVES_AT_MOST: f64 = 64.0;

/// Reading, the leaves and writing cost as much as this many levels of butterflies.
pub const LEVELS_IN_A_PRODUCT: f64 = 6.0;
/// Of a transform's levels, its leaves spare it this many more than its reading or writing costs.
pub const SPARED_LEVELS: f64 = 2.0;

/// What a level costs on a prime of 31 bits, over its cost on one of 30.
pub const SNUG_LEVEL: f64 = 1.2;

/// Whether nothing beats a dot product for each of `terms` terms, of up to `len` products.
#[inline]
pub fn are_few(terms: usize, len: usize) -> bool {
    terms <= if len < 1024 { 8 } else { 16 }
}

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

pub const PORTABLE: Costs = Costs {
    start: 464.0,
    level: [0.602, 0.561, 0.554],
    digit: 0.92,
    lanes: [Quadratic::NEVER; 4],
    has_even_lanes: false,
    rows: Quadratic(50.0, 0.31, 0.5714),
    dots: [
        Quadratic(44.0, 2.39, 0.1541),
        Quadratic(48.0, 5.17, 0.4091),
        Quadratic(33.0, 5.71, 0.5434),
    ],
};

#[cfg(any(target_arch = "x86_64", test))]
pub const AVX2: Costs = Costs {
    start: 315.0,
    level: [0.065, 0.111, 0.280],
    digit: 0.54,
    lanes: [
        Quadratic(102.0, 0.61, 0.0231),
        Quadratic(94.0, 0.64, 0.0634),
        Quadratic(92.0, 1.44, 0.2413),
        Quadratic(98.0, 1.28, 0.4309),
    ],
    has_even_lanes: true,
    rows: Quadratic(111.0, 0.10, 0.1238),
    dots: [
        Quadratic(45.0, 2.44, 0.1563),
        Quadratic(51.0, 5.31, 0.4158),
        Quadratic(31.0, 5.76, 0.5516),
    ],
};

#[cfg(target_arch = "x86_64")]
const AVX512: Costs = Costs {
    start: 355.0,
    level: [0.036, 0.056, 0.117],
    digit: 0.23,
    lanes: [
        Quadratic(114.0, 0.35, 0.0150),
        Quadratic(105.0, 0.38, 0.0345),
        Quadratic(109.0, 0.96, 0.0691),
        Quadratic(121.0, 0.77, 0.1909),
    ],
    has_even_lanes: false,
    rows: Quadratic(104.0, 0.00, 0.1452),
    dots: [
        Quadratic(44.0, 2.44, 0.1567),
        Quadratic(51.0, 5.27, 0.4086),
        Quadratic(32.0, 5.71, 0.5442),
    ],
};

/// These are scaled from AVX2's by instruction counts, not measured.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
const NEON: Costs = Costs {
    start: 350.0,
    level: [0.16, 0.25, 0.78],
    digit: 1.0,
    lanes: [
        Quadratic(100.0, 0.9, 0.08),
        Quadratic(100.0, 0.9, 0.12),
        Quadratic::NEVER,
        Quadratic::NEVER,
    ],
    has_even_lanes: true,
    rows: Quadratic(100.0, 0.3, 0.26),
    dots: PORTABLE.dots,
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
