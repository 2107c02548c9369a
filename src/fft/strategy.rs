//! Every threshold of the floating transform, and the choice of how to convolve.

use super::spectrum;

/// A block of this size runs all its remaining passes in the first-level cache.
pub const CACHE_BLOCK_BYTES: usize = 16 << 10;
/// From this size the last pass, which reads in bit-reversed order, fetches its tiles ahead.
pub const PREFETCH_MIN_BYTES: usize = 1 << 20;
/// How far ahead that is.
pub const PREFETCH_TILES: usize = 2;
/// Twiddles at fewer than this many depths are kept for the process: 48·2^17 bytes, or 6 MiB.
pub const CACHED_DEPTHS: usize = 17;
/// Up to this length, a transform goes by its definition, which rounds less than Bluestein's.
pub const DEFINITION_MAX_LEN: usize = 20;
/// With a shorter operand of up to this many terms, schoolbook beats the transform.
const SCHOOLBOOK_MAX_TERMS: usize = 12;
/// Schoolbook runs over this many terms of the longer operand at a time, to stay in cache.
pub const SCHOOLBOOK_RUN: usize = 1024;
/// A product may wrap by this many eighths of its size. More saves no time, and loosens the bound.
const MAX_EXCESS_EIGHTHS: usize = 3;
/// What a transform costs for each term besides its levels, and for each call, in terms × levels.
const TERM_OVERHEAD: u64 = 2;
const CALL_OVERHEAD: u64 = 512;

/// How to convolve reals. A `size` counts the real terms of a product modulo `x^size + 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strategy {
    /// Term by term.
    Schoolbook,
    /// One product, with room for every term.
    Whole { size: usize },
    /// One product that is a little too short, mended by a small product of the operands' tops.
    Wrapped { size: usize },
    /// The longer operand in blocks, whose products overlap only their neighbours'.
    Blocks { size: usize },
}

impl Strategy {
    /// The fastest for operands of `long ≥ short ≥ 1` terms.
    pub fn choose(long: usize, short: usize) -> Self {
        if short <= SCHOOLBOOK_MAX_TERMS {
            Self::Schoolbook
        } else {
            Self::by_transform(long, short)
        }
    }

    /// As [`choose`](Self::choose), but never schoolbook.
    pub fn by_transform(long: usize, short: usize) -> Self {
        Self::cheapest(long, short).1
    }

    fn cheapest(long: usize, short: usize) -> (u64, Self) {
        let least_size = |terms: usize| terms.next_power_of_two().max(2 * spectrum::MIN_LEN);
        let terms = long + short - 1;
        let whole = least_size(terms);
        let mut best = (3 * cost(whole), Self::Whole { size: whole });
        let mut consider = |cost, strategy| {
            if cost < best.0 {
                best = (cost, strategy);
            }
        };
        let size = whole / 2;
        if size >= least_size(long) && terms - size <= size / 8 * MAX_EXCESS_EIGHTHS {
            let mending = Self::cheapest(terms - size, terms - size).0;
            consider(3 * cost(size) + mending, Self::Wrapped { size });
        }
        for size in (least_size(2 * short - 2).ilog2()..whole.ilog2()).map(|bits| 1 << bits) {
            let blocks = long.div_ceil(size - short + 1) as u64;
            consider((2 * blocks + 1) * cost(size), Self::Blocks { size });
        }
        best
    }
}

/// The time of one transform, in terms × levels.
fn cost(size: usize) -> u64 {
    size as u64 * (u64::from(size.ilog2()) + TERM_OVERHEAD) + CALL_OVERHEAD
}

#[cfg(test)]
mod tests {
    use super::Strategy::{self, *};

    #[test]
    fn each_shape_gets_its_strategy() {
        assert_eq!(Strategy::choose(5000, 12), Schoolbook);
        assert_eq!(Strategy::choose(13, 13), Whole { size: 128 });
        assert_eq!(Strategy::choose(1025, 1024), Whole { size: 2048 });
        assert_eq!(Strategy::choose(1025, 1025), Wrapped { size: 2048 });
        assert_eq!(Strategy::choose(1409, 1408), Wrapped { size: 2048 });
        assert_eq!(Strategy::choose(1409, 1409), Whole { size: 4096 });
        assert!(matches!(Strategy::choose(5000, 100), Blocks { .. }));
    }
}
