//! The choice of how to convolve reals.

use super::spectrum;
use crate::tuning::floating::{
    MAX_EXCESS_EIGHTHS, MENDING_COST, SCHOOLBOOK_MAX_TERMS, real_transform_cost as cost,
};

/// How to convolve reals. A `size` counts the real terms of a product modulo `x^size + 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strategy {
    /// Term by term.
    Schoolbook,
    /// One product, with room for every term.
    Whole { size: usize },
    /// One product that is a little too short, mended by a small product of the operands' tops.
    Wrapped { size: usize },
    /// Overlap-add: the longer operand in blocks, whose products overlap only their neighbours'.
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

    fn cheapest(long: usize, short: usize) -> (f64, Self) {
        let least_size = |terms: usize| terms.next_power_of_two().max(2 * spectrum::MIN_LEN);
        let terms = long + short - 1;
        let whole = least_size(terms);
        let mut best = (3.0 * cost(whole), Self::Whole { size: whole });
        let mut consider = |cost, strategy| {
            if cost < best.0 {
                best = (cost, strategy);
            }
        };
        let size = whole / 2;
        if size >= least_size(long) && terms - size <= size / 8 * MAX_EXCESS_EIGHTHS {
            let mending = MENDING_COST + Self::cheapest(terms - size, terms - size).0;
            consider(3.0 * cost(size) + mending, Self::Wrapped { size });
        }
        for size in (least_size(2 * short - 2).ilog2()..whole.ilog2()).map(|bits| 1 << bits) {
            let blocks = long.div_ceil(size - short + 1) as f64;
            consider((2.0 * blocks + 1.0) * cost(size), Self::Blocks { size });
        }
        best
    }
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
