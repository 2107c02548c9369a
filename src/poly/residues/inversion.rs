//! Many divisions for the price of one inverse: Montgomery's batch inversion (1987).

use std::cell::RefCell;

use super::lanes::{Lanes, MAX_LANES, with_lanes};
use super::slices::resized;
use super::termwise;
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::Modulus;
use crate::tuning::modular_polynomials::{CHAINS, INVERSION_BATCH, KEPT_INVERSES, MIN_SWEPT_ROWS};

/// Columns that are divided side by side.
const WIDTH: usize = CHAINS * MAX_LANES;

/// 1, and then the inverse of each degree under `terms`. The modulus is not 1.
pub fn inverse_degrees(terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let mut inverses = buffer::filled(terms, 1)?;
    divide_by_degrees(&mut inverses, modulus)?;
    Ok(inverses)
}

/// Divides each term but the first by its degree.
///
/// Each thread keeps the first few inverses of its last modulus: they cost as much as a short series.
pub fn divide_by_degrees(terms: &mut [u64], modulus: &Modulus) -> Result<()> {
    /// A modulus, how many of its degrees' inverses are known, and those.
    type Kept = (u64, usize, [u64; KEPT_INVERSES]);
    thread_local!(static KEPT: RefCell<Kept> = const { RefCell::new((0, 0, [0; _])) });
    if terms.len() > KEPT_INVERSES {
        return divide_in_batches(terms, modulus);
    }
    KEPT.with_borrow_mut(|(last, known, inverses)| {
        let inverses = &mut inverses[..terms.len()];
        if *last != modulus.value() || *known < terms.len() {
            *known = 0;
            inverses.fill(1);
            divide_in_batches(inverses, modulus)?;
            (*last, *known) = (modulus.value(), terms.len());
        }
        termwise::multiply(terms, inverses, modulus);
        Ok(())
    })
}

fn divide_in_batches(terms: &mut [u64], modulus: &Modulus) -> Result<()> {
    let terms = &mut terms[1..];
    let mut degrees = buffer::zeroed(terms.len().min(INVERSION_BATCH))?;
    for (index, terms) in terms.chunks_mut(INVERSION_BATCH).enumerate() {
        let degrees = &mut degrees[..terms.len()];
        termwise::count_from(1 + index * INVERSION_BATCH, degrees, modulus);
        divide(terms, degrees, modulus).map_err(|error| match error {
            // The degree that was reduced to zero is the modulus.
            Error::NotInvertible { value: 0, modulus } => Error::NotInvertible {
                value: modulus,
                modulus,
            },
            other => other,
        })?;
    }
    Ok(())
}

/// `a /= b` for lists of one length. The error names the first divisor that has no inverse.
pub fn divide(a: &mut [u64], b: &[u64], modulus: &Modulus) -> Result<()> {
    // Long lists are rows of vectors, and each lane divides down a column of its own.
    let rows = b.len() / WIDTH;
    let (whole, columns) = match rows < MIN_SWEPT_ROWS {
        true => (0, 0),
        false => (rows * WIDTH, WIDTH),
    };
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
    if invert(divisors, scratch, modulus).is_err() {
        // A product of units is a unit, so one of these fails.
        return b.iter().try_for_each(|&x| modulus.inverse(x).map(drop));
    }
    sweep(true, &mut divisors[rest.len()..]);
    termwise::multiply(rest, &divisors[..rest.len()], modulus);
    Ok(())
}

/// Inverts each word, from the inverses of the products of pairs: `1/x = y/(x·y)`. The scratch is
/// longer by a word for each halving.
fn invert(words: &mut [u64], scratch: &mut [u64], modulus: &Modulus) -> Result<()> {
    if words.len() <= 1 {
        return (words.iter_mut()).try_for_each(|x| modulus.inverse(*x).map(|unit| *x = unit));
    }
    let pairs = words.len() / 2;
    let (low, high) = words.split_at_mut(pairs);
    let (products, scratch) = scratch.split_at_mut(high.len());
    products.copy_from_slice(high);
    termwise::multiply(&mut products[..pairs], low, modulus);
    invert(products, scratch, modulus)?;
    let (high, unpaired) = high.split_at_mut(pairs);
    unpaired.copy_from_slice(&products[pairs..]);
    low.swap_with_slice(high);
    termwise::multiply(low, &products[..pairs], modulus);
    termwise::multiply(high, &products[..pairs], modulus);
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
