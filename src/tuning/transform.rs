//! The sizes that the power-of-two transform works in. They serve every back end.

/// Two chunks of this size fit the first cache.
pub const CHUNK_BYTES: usize = 16 << 10;
/// From this size, a pass over a matrix waits for memory.
pub const UNCACHED_BYTES: usize = 16 << 20;
/// The most twiddles that a prime stores for each direction.
pub const STORED_TWIDDLES: usize = 1 << 13;
/// The most levels in one sweep of a big plan, whose strip then fits the second cache.
pub const SWEEP_LEVELS: u32 = 10;

/// A truncated transform keeps a whole number of these fractions of its tree.
pub const TRUNCATION_STEPS: usize = 128;
/// Truncating less than this fraction costs more than it saves.
pub const LEAST_TRUNCATION: usize = 16;
/// What each node along the cut costs to start, in leaves.
pub const NODE_COST: usize = 5;
