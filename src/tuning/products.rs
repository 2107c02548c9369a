//! What the methods for products of words cost, in nanoseconds. `benches/tune` prints a back
//! end's table for the CPU that it runs on. These are on the scale of a Zen 5. Where that and a
//! Zen 4 disagree, as on the vectors of AVX-512, an entry lies between the two. Only that table
//! tells the two starts apart, and `scalar_sum` from `digit`.

use crate::simd::Backend;

/// Up to this many half words a side, choosing a method costs more than any method saves.
pub const TINY_TERMS: usize = 32;
/// The same for a whole product of `i64`, which has no lanes of a field to go to.
pub const TINY_INTEGERS: usize = 64;
const _: () = assert!(TINY_TERMS <= TINY_INTEGERS);
/// The same for so many products of wider terms.
pub const TINY_PRODUCTS: usize = 200;
/// Operands of up to this many terms are multiplied with no loop.
pub const MAX_UNROLLED: usize = 6;
/// Up to this many products do not repay the start of a vector loop.
pub const SCALAR_PRODUCTS: usize = 30;
/// The length from which a dot product repays the start of a vector loop.
pub const MIN_VECTOR_DOT: usize = 32;
/// The same for the rows of a product of words that wraps.
pub const MIN_WRAPPING_ROWS: usize = 20;
/// A shorter operand of up to this many terms stays in registers.
pub const SLIDING_TERMS: usize = 4;
/// The share of its usual cost that each term of the result then takes.
pub const SLIDING_SHARE: f64 = 0.4;

/// A truncated transform must spare this many terms to repay working it out.
pub const MIN_SPARED_TERMS: usize = 256;

/// From this length, a middle product that just passes it may wrap there all the same.
pub const MIN_OVERFULL_PERIOD: usize = 1024;
/// With its copies, that costs this many times the product that wraps.
pub const OVERFULL_PASSES: f64 = 1.25;

/// Operands shorter than this are multiplied term by term within Karatsuba's method.
pub const KARATSUBA_MIN_TERMS: usize = 40;

/// Norms take a pass over the operands, so they are measured only if shrinking the bound by this
/// much would save a prime. Uniform terms shrink it by 3, and bell-shaped ones by about 25.
pub const NORM_SAVES_AT_MOST: f64 = 64.0;

/// Reading, the leaves and writing cost as much as this many levels of butterflies.
pub const LEVELS_IN_A_PRODUCT: f64 = 6.0;
/// Of a transform's levels, its leaves spare it this many more than its reading or writing costs.
pub const SPARED_LEVELS: f64 = 2.0;

/// Transforms cost about this many levels or more for each term of the shorter operand.
pub const LEAST_LEVELS: f64 = 20.0;

/// What a level costs on a prime of 31 bits, over its cost on one of 30.
pub const SNUG_LEVEL: f64 = 1.2;

/// Up to this many terms, nothing beats a dot product for each.
pub const FEW_TERMS: usize = 4;

/// What one block of a product of grids costs to lay out and to start.
pub const GRID_BLOCK_COST: f64 = 100.0;
/// What it costs to copy and to measure a cell of its operands.
pub const GRID_CELL_COST: f64 = 0.5;
/// The modulus whose costs stand in for those of grids of integers.
pub const TYPICAL_MODULUS: u64 = 1 << 20;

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
    /// Starting a product of transforms on the modulus itself.
    pub start: f64,
    /// The same for each of the fixed primes.
    pub start_on_primes: f64,
    /// A level of butterflies, for each term, on a prime under 2^30, 2^50 and 2^62.
    pub level: [f64; 3],
    /// A step of Garner's algorithm, for each term.
    pub digit: f64,
    /// What a term costs beyond those steps, where the modulus has no lanes to sum its digits in.
    pub scalar_sum: f64,
    /// Schoolbook in vectors, on moduli under 2^15, 2^30, 2^50 and 2^62.
    pub lanes: [Quadratic; 4],
    /// Whether the lanes for moduli under 2^50 take even ones.
    pub has_even_lanes: bool,
    /// Schoolbook in vectors, on integers of 32 bits.
    pub rows: Quadratic,
    /// The same, with the sums in registers.
    pub halves: Quadratic,
    /// Scalar schoolbook, in sums of one, two and three words.
    pub dots: [Quadratic; 3],
    /// A dot product in vectors for each term, on half words and on words.
    pub long_dots: [Quadratic; 2],
}

pub const PORTABLE: Costs = Costs {
    start: 464.0,
    start_on_primes: 464.0,
    level: [0.602, 0.561, 0.554],
    digit: 0.92,
    scalar_sum: 0.0,
    lanes: [Quadratic::NEVER; 4],
    has_even_lanes: false,
    rows: Quadratic(50.0, 0.31, 0.5714),
    halves: Quadratic(130.0, 1.21, 0.2963),
    dots: [
        Quadratic(44.0, 2.39, 0.1541),
        Quadratic(48.0, 5.17, 0.4091),
        Quadratic(33.0, 5.71, 0.5434),
    ],
    long_dots: [Quadratic(47.0, 9.81, 0.5146), Quadratic(50.0, 6.82, 0.7204)],
};

#[cfg(any(target_arch = "x86_64", test))]
pub const AVX2: Costs = Costs {
    start: 315.0,
    start_on_primes: 315.0,
    level: [0.065, 0.111, 0.280],
    digit: 0.54,
    scalar_sum: 0.0,
    lanes: [
        Quadratic(102.0, 0.61, 0.0231),
        Quadratic(94.0, 0.64, 0.0634),
        Quadratic(92.0, 1.44, 0.2413),
        Quadratic(98.0, 1.28, 0.4309),
    ],
    has_even_lanes: true,
    rows: Quadratic(111.0, 0.10, 0.1238),
    halves: Quadratic(105.0, 1.40, 0.0722),
    dots: [
        Quadratic(45.0, 2.44, 0.1563),
        Quadratic(51.0, 5.31, 0.4158),
        Quadratic(31.0, 5.76, 0.5516),
    ],
    long_dots: [
        Quadratic(43.0, 12.72, 0.2843),
        Quadratic(56.0, 15.20, 0.3720),
    ],
};

#[cfg(target_arch = "x86_64")]
const AVX512: Costs = Costs {
    start: 252.0,
    start_on_primes: 323.0,
    level: [0.047, 0.071, 0.150],
    digit: 0.22,
    scalar_sum: 2.8,
    lanes: [
        Quadratic(115.0, 0.35, 0.0168),
        Quadratic(108.0, 0.41, 0.0422),
        Quadratic(117.0, 0.88, 0.0821),
        Quadratic(133.0, 0.81, 0.2391),
    ],
    has_even_lanes: false,
    rows: Quadratic(104.0, 0.00, 0.1452),
    halves: Quadratic(112.0, 1.36, 0.0851),
    dots: [
        Quadratic(44.0, 2.44, 0.1567),
        Quadratic(51.0, 5.27, 0.4086),
        Quadratic(32.0, 5.71, 0.5442),
    ],
    long_dots: [Quadratic(76.0, 6.50, 0.1750), Quadratic(0.0, 25.00, 0.2600)],
};

/// These are scaled from AVX2's by instruction counts, not measured.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
const NEON: Costs = Costs {
    start: 350.0,
    start_on_primes: 350.0,
    level: [0.16, 0.25, 0.78],
    digit: 1.0,
    scalar_sum: 0.0,
    lanes: [
        Quadratic(100.0, 0.9, 0.08),
        Quadratic(100.0, 0.9, 0.12),
        Quadratic::NEVER,
        Quadratic::NEVER,
    ],
    has_even_lanes: true,
    rows: Quadratic(100.0, 0.3, 0.26),
    halves: Quadratic(100.0, 1.4, 0.15),
    dots: PORTABLE.dots,
    long_dots: PORTABLE.long_dots,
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
