//! The size of a result, worked out before the result.

use num_bigint::BigInt;

use super::terms::Term;
use crate::bigint::integer::word;
use crate::buffer;
use crate::error::Result;

/// The last product holds its operands, its result and their transforms.
pub const PRODUCT_COPIES: f64 = 4.0;

/// The base-2 logarithm of the sum of the terms' sizes, or 0 for zero. Past a word, it is up to 1 more.
///
/// That sum bounds every coefficient, and a product's sum is at most the product of its factors'.
pub fn norm_bits<T: Term>(terms: &[T]) -> f64 {
    let add = |sum: u64, term: &T| sum.checked_add(word(term)?);
    if let Some(norm) = terms.iter().try_fold(0, add) {
        return (norm.max(1) as f64).log2();
    }
    // Each size, in units of 2^−24 of the largest, is rounded up.
    let unit = terms.iter().map(T::bit_len).max().unwrap_or(0) - 24;
    let units = terms
        .iter()
        .map(|term| 1u64 << term.bit_len().saturating_sub(unit));
    unit as f64 + (units.sum::<u64>() as f64).log2()
}

/// The length of a result, unless it is past the limits. Its coefficients have `bits` together,
/// and the job holds `copies` of those.
pub fn check_fits(len: u128, bits: f64, copies: f64) -> Result<usize> {
    let checked = buffer::checked_len(len)?;
    buffer::checked_len((bits / 64.0) as u128)?;
    buffer::check_available(len * size_of::<BigInt>() as u128 + (copies * bits / 8.0) as u128)?;
    Ok(checked)
}

/// What the terms take.
pub fn bytes<T: Term>(terms: &[T]) -> usize {
    size_of_val(terms)
        + terms
            .iter()
            .map(|term| 8 * term.limbs().len())
            .sum::<usize>()
}

/// The scratch that a product may take, in a job whose operands and result have `held` bytes so far.
/// With those, the job stays within eight times its operands and its result.
pub fn room(held: usize) -> usize {
    held.saturating_mul(6)
}

/// The size of a series, foretold from its first terms. No bound on the operands would do: the
/// inverses of `1 − x` and `1 − 2x` take n and n²/2 bits.
pub struct Forecast {
    len: usize,
    seen: usize,
    bits: f64,
    /// The bits when `seen` was last a power of two.
    earlier_bits: f64,
}

impl Forecast {
    /// Fewer terms show no trend.
    const FEWEST_TERMS: usize = 256;

    pub fn new(len: usize) -> Self {
        Self {
            len,
            seen: 0,
            bits: 0.0,
            earlier_bits: 0.0,
        }
    }

    /// Counts the next term by its bits, and fails if the whole series is on course to pass the limits.
    #[inline]
    pub fn record(&mut self, bits: u64) -> Result<()> {
        self.seen += 1;
        self.bits += bits as f64;
        match self.seen.is_power_of_two()
            && (Self::FEWEST_TERMS / 16..self.len).contains(&self.seen)
        {
            true => self.check(),
            false => Ok(()),
        }
    }

    /// Counts terms of a word or two, which show no trend.
    pub fn record_words(&mut self, count: usize) {
        self.seen += count;
    }

    /// What the terms so far take.
    pub fn bytes(&self) -> usize {
        (self.bits / 8.0) as usize + self.seen * size_of::<BigInt>()
    }

    fn check(&mut self) -> Result<()> {
        let earlier = std::mem::replace(&mut self.earlier_bits, self.bits);
        let ratio = self.len as f64 / self.seen as f64;
        // Terms that grow geometrically take four times the bits in twice the length.
        let is_geometric = (3.8..4.2).contains(&(self.bits / earlier));
        let growth = match is_geometric && self.seen >= Self::FEWEST_TERMS {
            true => ratio * ratio,
            false => ratio.min(4.0),
        };
        check_fits(0, self.bits * growth, 1.0).map(drop)
    }
}
