//! Division with remainder, by whichever method suits the lengths.

mod barrett;
mod by_word;
mod folding;
mod long_quotient;
mod reciprocal;
mod recursive;
mod residual;
mod schoolbook;
mod two_limbs;

pub use barrett::Divisor;
pub use by_word::{divide_by_word, divide_exactly_by_word, remainder_by_word};
pub use reciprocal::reciprocal;

use super::arithmetic::{bit_len, bits_from, compare, low_zeros};
use super::scratch::Scratch;
use crate::buffer;
use crate::error::Result;
use crate::simd::divide_wide;
use crate::tuning::limbs::{LONG_QUOTIENT, SHORT_DIVISOR, barrett_pays, block_len};

/// Returns the quotient, and leaves the remainder in `rest`.
///
/// The top limb of `divisor` is not zero, and `rest` is no shorter.
pub fn divide(rest: &mut [u64], divisor: &[u64]) -> Result<Vec<u64>> {
    let mut quotient = buffer::zeroed(rest.len() + 1 - divisor.len())?;
    divide_into(&mut quotient, rest, divisor)?;
    Ok(quotient)
}

/// As [`divide`], where `quotient` has `rest.len() + 1 − divisor.len()` limbs.
pub fn divide_into(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) -> Result<()> {
    divide_with(quotient, rest, divisor, true)
}

/// As [`divide_into`], for the quotient alone.
///
/// Top limbs give no less than the quotient. If they leave at least as much as they give, the
/// divisor's lower limbs cannot take that away, so it is the quotient.
pub fn quotient(out: &mut [u64], dividend: &[u64], divisor: &[u64]) -> Result<()> {
    let (cut, mut scratch) = (divisor.len().saturating_sub(out.len() + 1), Scratch::new());
    if let &[word] = divisor {
        out.copy_from_slice(dividend);
        divide_by_word(out, word);
        return Ok(());
    } else if cut > out.len() {
        let rest = scratch.copied(&dividend[cut..])?;
        divide_into(out, rest, &divisor[cut..])?;
        if compare(rest, out).is_ge() {
            return Ok(());
        }
    }
    divide_with(out, scratch.copied(dividend)?, divisor, false)
}

/// The quotient, if the divisor's top word shows it, as in [`quotient`]. Most under 2^60 are so.
#[inline]
pub fn word_quotient(dividend: &[u64], divisor: &[u64]) -> Option<u64> {
    if divisor.len() < 2 || dividend.len() > divisor.len() + 1 {
        return None;
    }
    let cut = bit_len(divisor) - 64;
    let [low, high, highest] = [0, 64, 128].map(|place| bits_from(dividend, cut + place));
    let top = bits_from(divisor, cut);
    let (quotient, rest) = (highest == 0 && high < top).then(|| divide_wide(high, low, top))?;
    (rest >= quotient).then_some(quotient)
}

/// As [`divide_into`]. Unless it `wants_remainder`, it may leave anything in `rest`.
#[inline]
pub fn divide_with(
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
    wants_remainder: bool,
) -> Result<()> {
    if divisor.len() < SHORT_DIVISOR && quotient.len() < LONG_QUOTIENT {
        return schoolbook::divide(quotient, rest, divisor);
    }
    // The limbs below the divisor's lowest are the remainder's as they stand.
    let zeros = low_zeros(divisor);
    let (rest, divisor) = (&mut rest[zeros..], &divisor[zeros..]);
    if barrett_pays(quotient.len(), divisor.len()) {
        let block = block_len(quotient.len(), divisor.len());
        Divisor::new(divisor, reciprocal(divisor, block + 1)?.into())?.divide_into(quotient, rest)
    } else {
        recursive::divide(quotient, rest, divisor, wants_remainder)
    }
}
