//! Sums of products, reduced once.

use super::scalar::{WordModulus, rarely};
use crate::simd::{Column, Cpu, Vector, with_cpu};

/// Fewer products than this do not repay a second loop.
const MIN_TERMS_IN_RUNS: usize = 16;

/// A sum of under 2^63 products of words, in three words.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    low: u128,
    carries: u64,
}

impl From<u64> for Sum {
    #[inline(always)]
    fn from(word: u64) -> Self {
        Self::new(word)
    }
}

impl From<Column> for Sum {
    #[inline(always)]
    fn from(mut column: Column) -> Self {
        let low = u128::from(column.pop()) | u128::from(column.pop()) << 64;
        let carries = column.pop();
        Self { low, carries }
    }
}

impl Sum {
    pub const ZERO: Self = Self { low: 0, carries: 0 };

    #[inline(always)]
    pub fn new(start: impl Into<u128>) -> Self {
        Self {
            low: start.into(),
            carries: 0,
        }
    }

    #[inline(always)]
    fn plus_wide(self, term: u128) -> Self {
        let (low, carry) = self.low.overflowing_add(term);
        let carries = self.carries + u64::from(carry);
        Self { low, carries }
    }

    /// Adds `x·y`.
    #[inline(always)]
    pub fn plus(self, x: u64, y: u64) -> Self {
        self.plus_wide(u128::from(x) * u128::from(y))
    }

    /// Adds `Σ a[i]·b[last − i]` over the last terms of `b`, as far as both go: a term of `a·b`.
    ///
    /// The last of `b` comes last, as a recurrence has only just found it. `are_short` says that
    /// all are under 2^31.
    #[inline(always)]
    pub fn plus_product_term<W: Copy + Into<u64>>(self, a: &[W], b: &[W], are_short: bool) -> Self {
        let len = a.len().min(b.len());
        let (a, b) = (&a[..len], &b[b.len() - len..]);
        if len >= MIN_TERMS_IN_RUNS {
            return self.plus_in_runs(a, b, are_short);
        }
        let pairs = a.iter().rev().zip(b);
        // Half words need no third word. That saves more than a last sum costs, unless they are few.
        if size_of::<W>() == 4 && len > 4 {
            return self.plus_wide(pairs.map(|(&x, &y)| u128::from(x.into() * y.into())).sum());
        }
        pairs.fold(self, |sum, (&x, &y)| sum.plus(x.into(), y.into()))
    }

    /// The same for lists of one length, four products at a time.
    #[inline(never)]
    fn plus_in_runs<W: Copy + Into<u64>>(self, a: &[W], b: &[W], are_short: bool) -> Self {
        let ((runs, top), (bottom, others)) = (a.as_chunks::<4>(), b.as_rchunks::<4>());
        let pairs = top.iter().rev().zip(bottom);
        let sum = pairs.fold(self, |sum, (&x, &y)| sum.plus(x.into(), y.into()));
        let pairs = |(x, y): (&[W; 4], &[W; 4])| {
            let (x, y) = (*x, *y);
            (0..4).map(move |k| (x[3 - k].into(), y[k].into()))
        };
        let runs = runs.iter().rev().zip(others).map(pairs);
        if are_short {
            // Four products fit a word, and the sum of those needs no third.
            let words = runs.map(|run| run.map(|(x, y)| x * y).sum::<u64>());
            return sum.plus_wide(words.map(u128::from).sum());
        }
        let mut column = Column::from_words([sum.low as u64, (sum.low >> 64) as u64, sum.carries]);
        runs.for_each(|run| run.for_each(|(x, y)| column.add_product(x, y)));
        column.into()
    }

    #[inline(always)]
    pub fn reduce(self, modulus: &WordModulus) -> u64 {
        let (mut high, low) = ((self.low >> 64) as u64, self.low as u64);
        let pair = |high, low| u128::from(high) << 64 | u128::from(low);
        if modulus.value() >> 31 | high | self.carries == 0 {
            return modulus.reduce_word(low);
        } else if modulus.value() >> 63 == 1 {
            // Even two products carry at random, so this is not worth a test. They are worth under
            // 2^127, so if adding them wraps, what is left has room for one carry more.
            let carry = u128::from(modulus.square_of_radix());
            let (mut sum, wraps) = self.low.overflowing_add(u128::from(self.carries) * carry);
            if wraps {
                rarely();
                sum += carry;
            }
            let high = ((sum >> 64) as u64).min(((sum >> 64) as u64).wrapping_sub(modulus.value()));
            return (modulus.div_rem_normalised(pair(high, sum as u64), modulus.value())).1;
        } else if self.carries > 0 || high >= modulus.value() {
            high = modulus.reduce_wide(pair(self.carries, high));
        }
        modulus.div_rem(pair(high, low)).1
    }
}

/// A sum of under 2^32 products of half words, in a form that vectorises.
///
/// Their low halves add up to under 2^64, so they are what the high halves leave of the sum that wraps.
#[derive(Clone, Copy, Default)]
struct HalfProducts {
    wrapped: u64,
    high: u64,
}

impl HalfProducts {
    /// Adds the product of the low halves.
    #[inline(always)]
    fn add(&mut self, x: u64, y: u64) {
        let product = u64::from(x as u32) * u64::from(y as u32);
        self.wrapped = self.wrapped.wrapping_add(product);
        self.high += product >> 32;
    }

    #[inline(always)]
    fn total(self) -> u128 {
        (u128::from(self.high) << 32) + u128::from(self.wrapped.wrapping_sub(self.high << 32))
    }
}

/// `Σ x·y` over under 2^32 pairs of any words, in vectors where the CPU's are wide enough to gain.
/// It is fastest where all are under 2^32, and tries that first if they `may_be_short`.
///
/// The loops vectorise only if `pairs` is `#[inline(always)]`.
#[inline(always)]
pub fn sum_of_products<P: Iterator<Item = (u64, u64)>>(
    pairs: impl Fn() -> P + Copy,
    may_be_short: bool,
) -> Sum {
    #[inline(always)]
    fn lanes<C: Cpu>(_: C) -> usize {
        C::U64::LANES
    }
    with_cpu!(|cpu| cpu.run(
        #[inline(always)]
        move || {
            if may_be_short && let Some(sum) = by_low_halves(pairs()) {
                sum
            } else if lanes(cpu) >= 4 {
                by_halves(pairs())
            } else {
                pairs().fold(Sum::ZERO, |sum, (x, y)| sum.plus(x, y))
            }
        },
    ))
}

#[inline(always)]
fn by_low_halves(pairs: impl Iterator<Item = (u64, u64)>) -> Option<Sum> {
    let (mut sum, mut bits) = (HalfProducts::default(), 0);
    for (x, y) in pairs {
        sum.add(x, y);
        bits |= x | y;
    }
    (bits >> 32 == 0).then_some(Sum::new(sum.total()))
}

#[inline(always)]
fn by_halves(pairs: impl Iterator<Item = (u64, u64)>) -> Sum {
    let [mut low, mut left, mut right, mut high] = [HalfProducts::default(); 4];
    for (x, y) in pairs {
        low.add(x, y);
        left.add(x >> 32, y);
        right.add(x, y >> 32);
        high.add(x >> 32, y >> 32);
    }
    // Each total is under 2^96.
    let (high, carries) = (high.total() << 64, (high.total() >> 64) as u64);
    let sum = Sum { low: high, carries }.plus_wide(low.total());
    sum.plus_wide(left.total() << 32)
        .plus_wide(right.total() << 32)
}
