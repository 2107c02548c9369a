//! Batch inversion in lanes, and the inverses of the first degrees.

use super::lanes::{Lanes, MAX_LANES, with_lanes};
use super::termwise;
use crate::buffer::{resized, zeroed};
use crate::cache::{on_this_thread, per_thread};
use crate::error::{Error, Result};
use crate::modular::WordModulus;
use crate::parallel::checkpoint;
use crate::poly::residues::inversion::invert;
use crate::tuning::modular_polynomials::{CHAINS, INVERSION_BATCH, KEPT_INVERSES, MIN_SWEPT_ROWS};

/// Columns that are divided side by side.
const WIDTH: usize = CHAINS * MAX_LANES;

/// Each thread keeps the first few inverses of its last modulus: they cost as much as a short series.
pub fn divide_by_degrees(terms: &mut [u64], modulus: &WordModulus) -> Result<()> {
    /// A modulus, how many of its degrees' inverses are known, and those.
    type Kept = (u64, usize, [u64; KEPT_INVERSES]);
    per_thread!(static KEPT: Kept = (0, 0, [0; _]));
    let len = terms.len();
    let by_kept = |(last, known, inverses): &mut Kept| {
        if *last != modulus.value() || *known < len {
            *known = 0;
            inverses.fill(1);
            divide_in_batches(modulus, &mut inverses[..len])?;
            (*last, *known) = (modulus.value(), len);
        }
        termwise::multiply(terms, &inverses[..len], modulus);
        Ok(())
    };
    let done = (len <= KEPT_INVERSES).then(|| on_this_thread(&KEPT, by_kept));
    (done.flatten()).unwrap_or_else(|| divide_in_batches(modulus, terms))
}

fn divide_in_batches(modulus: &WordModulus, f: &mut [u64]) -> Result<()> {
    let mut degrees = zeroed(f.len().min(INVERSION_BATCH))?;
    for (first, terms) in (1..)
        .step_by(INVERSION_BATCH)
        .zip(f[1..].chunks_mut(INVERSION_BATCH))
    {
        let degrees = &mut degrees[..terms.len()];
        checkpoint(terms.len());
        termwise::count_from(first, degrees, modulus);
        divide(terms, degrees, modulus).map_err(|mut error| {
            // The degree that was reduced to zero is the modulus.
            if let Error::NotInvertible { value, modulus } = &mut error
                && *value == 0
            {
                *value = *modulus;
            }
            error
        })?;
    }
    Ok(())
}

/// `a /= b` for lists of one length. The error names the first divisor that has no inverse.
pub fn divide(a: &mut [u64], b: &[u64], modulus: &WordModulus) -> Result<()> {
    // Long lists are rows of vectors, and each lane divides down a column of its own.
    let rows = b.len() / WIDTH;
    let columns = if rows < MIN_SWEPT_ROWS { 0 } else { WIDTH };
    let whole = rows * columns;
    let (a, rest) = a.split_at_mut(whole);
    // The other divisors, each column's product, and scratch.
    let len = rest.len() + columns;
    let mut words = resized(&b[whole..], 2 * len + len.max(1).ilog2() as usize)?;
    let (divisors, scratch) = words.split_at_mut(len);
    divisors[rest.len()..].fill(modulus.reduce(1));
    let mut sweep = |backwards, products: &mut [u64]| {
        if columns > 0 {
            with_lanes!(modulus, |lanes| sweep(lanes, a, b, backwards, products));
        }
    };
    sweep(false, &mut divisors[rest.len()..]);
    if invert(modulus, divisors, scratch).is_err() {
        // A product of units is a unit, so one of these fails.
        return b.iter().try_for_each(|&x| modulus.inverse(x).map(drop));
    }
    sweep(true, &mut divisors[rest.len()..]);
    termwise::multiply(rest, &divisors[..rest.len()], modulus);
    Ok(())
}

/// Multiplies each term of `a` by its column's running product, and then that product by the term
/// of `b`. Done forwards from 1, and backwards from the inverse of the whole, this divides.
#[inline(never)]
fn sweep<L: Lanes>(lanes: L, a: &mut [u64], b: &[u64], backwards: bool, products: &mut [u64]) {
    let rows = a.len() / WIDTH;
    lanes.run(
        #[inline(always)]
        move || {
            for row in 0..rows {
                let start = WIDTH * if backwards { rows - 1 - row } else { row };
                let (a, b) = (&mut a[start..][..WIDTH], &b[start..][..WIDTH]);
                for at in (0..products.len()).step_by(L::LANES) {
                    let product = lanes.factor(lanes.load(&products[at..]));
                    lanes.store(lanes.mul(lanes.load(&a[at..]), product), &mut a[at..]);
                    let next = lanes.mul(lanes.load(&b[at..]), product);
                    lanes.store(next, &mut products[at..]);
                }
            }
        },
    );
}
