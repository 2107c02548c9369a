//! The size of a result, worked out before the result.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::buffer;
use crate::error::Result;

/// The last product holds its operands, its result and their transforms.
pub const PRODUCT_COPIES: f64 = 4.0;

/// The base-2 logarithm of the sum of the terms' sizes, or 0 for zero.
///
/// That sum bounds every coefficient, and a product's sum is at most the product of its factors'.
pub fn norm_bits(terms: &[BigInt]) -> f64 {
    let add = |sum: u64, term: &BigInt| sum.checked_add(term.magnitude().to_u64()?);
    match terms.iter().try_fold(0, add) {
        Some(norm) => (norm.max(1) as f64).log2(),
        None => terms.iter().map(BigInt::magnitude).sum::<BigUint>().bits() as f64,
    }
}

/// The length of a result, unless it is past the limits. Its coefficients have `bits` together,
/// and the job holds `copies` of those.
pub fn check_fits(len: u128, bits: f64, copies: f64) -> Result<usize> {
    let checked = buffer::checked_len(len)?;
    buffer::checked_len((bits / 64.0) as u128)?;
    buffer::check_available(len * size_of::<BigInt>() as u128 + (copies * bits / 8.0) as u128)?;
    Ok(checked)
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

    /// Counts the next term, and fails if the whole series is on course to pass the limits.
    #[inline]
    pub fn record(&mut self, term: &BigInt) -> Result<()> {
        self.seen += 1;
        self.bits += term.bits() as f64;
        match self.seen.is_power_of_two() {
            true => self.check(),
            false => Ok(()),
        }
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
