//! The whole product of two operands modulo each prime: at once, or in windows of the longer.

use super::{Primes, Sink, Spectrum};
use crate::error::Result;
use crate::transform::{ALIGNMENT, MIN_CYCLIC_LEN, Operand, Shape};

/// Reading, the leaves and writing, in levels of butterflies beyond those that the leaves replace.
const EXTRA_LEVELS: u64 = 6;
/// What starting a window costs, in terms times levels.
const WINDOW_OVERHEAD: u64 = 2000;

/// The terms that each window of `len` repeats from the one before.
#[inline]
fn overlap(short: usize) -> usize {
    (short - 1).next_multiple_of(ALIGNMENT)
}

/// The cheapest transform length for `long` by `short` terms, up to `max_terms`: the product's
/// own length, or a smaller power of two for windows. None where `short` is too long for either.
#[inline]
pub fn transform_len(long: usize, short: usize, max_terms: u64) -> Option<usize> {
    let terms = long + short - 1;
    let fits = terms as u64 <= max_terms;
    if fits && long < 2 * short {
        return Some(terms);
    }
    let levels = |len: usize| u64::from(len.next_power_of_two().ilog2());
    let mut best = fits.then(|| (terms as u64 * (3 * levels(terms) + EXTRA_LEVELS), terms));
    let mut len = (overlap(short) + short / 2 + 1)
        .next_power_of_two()
        .max(MIN_CYCLIC_LEN);
    while len < terms && len as u64 <= max_terms {
        let windows = terms.div_ceil(len - overlap(short)) as u64;
        let each = len as u64 * (2 * levels(len) + EXTRA_LEVELS) + WINDOW_OVERHEAD;
        let cost = windows * each + len as u64 * levels(len);
        if best.is_none_or(|(least, _)| cost < least) {
            best = Some((cost, len));
        }
        len *= 2;
    }
    best.map(|(_, len)| len)
}

/// Gives every coefficient of `a·b` to `sink`. Neither operand is empty, and the primes are ones
/// that [`transform_len`] finds a length for, as those of [`Primes::for_bound`] are.
#[inline]
pub fn convolve(
    primes: &Primes,
    a: Operand<'_>,
    b: Operand<'_>,
    sink: &mut impl Sink,
) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let terms = long.len() + short.len() - 1;
    let len = transform_len(long.len(), short.len(), primes.max_terms());
    let shape = Shape::truncated(len.expect("the primes have a long enough transform"));
    let mut product = Spectrum::allocate(primes, shape)?;
    if shape.terms() == terms {
        product.convolve(long, short)?.deliver(0..terms, sink);
        return Ok(());
    }
    // A cyclic product spoils only its first `short − 1` terms, which the window before supplies.
    let (transformed, overlap) = (Spectrum::new(primes, shape, short)?, overlap(short.len()));
    let hop = shape.terms() - overlap;
    for done in (0..terms).step_by(hop) {
        let skipped = overlap.min(done);
        let window = long.slice(done - skipped..done + hop);
        let fresh = skipped..skipped + hop.min(terms - done);
        product
            .convolve_with(window, &transformed)
            .deliver(fresh, sink);
    }
    Ok(())
}
