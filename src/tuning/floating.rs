//! Thresholds and costs of the floating transform. Costs are in nanoseconds, with AVX2: those of
//! a convolution on a Zen 1, and those of a plan on a Zen 5.

/// A block of this size runs all its remaining passes in the first-level cache.
pub const CACHE_BLOCK_BYTES: usize = 16 << 10;
/// From this size a pass that jumps about in memory fetches its data ahead.
pub const PREFETCH_MIN_BYTES: usize = 1 << 20;
/// How many steps ahead that is.
pub const PREFETCH_STEPS: usize = 2;
/// Twiddles at fewer than this many depths are kept for the process: 48·2^17 bytes, or 6 MiB.
pub const CACHED_DEPTHS: usize = 17;

/// With a shorter operand of up to this many terms, schoolbook beats the transform.
pub const SCHOOLBOOK_MAX_TERMS: usize = 12;
/// Schoolbook runs over this many terms of the longer operand at a time, to stay in cache.
pub const SCHOOLBOOK_RUN: usize = 1024;
/// A product may wrap by this many eighths of its size. More saves no time, and loosens the bound.
pub const MAX_EXCESS_EIGHTHS: usize = 3;
/// Starting the second product that mends it.
pub const MENDING_COST: f64 = 400.0;

/// One transform of a convolution, on `size` reals.
pub fn real_transform_cost(size: usize) -> f64 {
    64.0 + size as f64 * (0.25 + 0.125 * f64::from(size.ilog2()))
}

/// From this length, a power of two is faster on its own passes than by mixed radices.
pub const POWER_OF_TWO_MIN_LEN: usize = 256;
/// For each point of a product with a table.
pub const POINTWISE_COST: f64 = 0.25;
/// For each point that is moved by a table of places.
pub const PERMUTATION_COST: f64 = 0.5;

/// A transform of `len` points by the passes for powers of two.
pub fn power_of_two_cost(len: usize) -> f64 {
    len as f64 * 0.11 * f64::from(len.ilog2())
}

/// For each point of a pass of this radix.
pub fn pass_cost(radix: usize) -> f64 {
    match radix {
        2..=4 => 0.22 + 0.01 * radix as f64,
        6 | 8 | 10 | 12 => 0.1 + 0.033 * radix as f64,
        5 | 7 | 9 | 11 => 0.25 + 0.025 * radix as f64,
        _ => 1.5 + 0.02 * radix as f64,
    }
}
