//! Many divisions for the price of one inverse.

use super::lanes::{self, MAX_LANES, with_lanes};
use super::termwise::count_from;
use super::thresholds::{INVERSION_BATCH, INVERSION_CHAINS};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Modulus, Word};

/// Divides each term but the first by its degree.
pub fn divide_by_degrees<W: Word>(terms: &mut [W], modulus: &Modulus) -> Result<()> {
    let terms = &mut terms[1..];
    let mut degrees = buffer::zeroed(terms.len().min(INVERSION_BATCH))?;
    for (index, terms) in terms.chunks_mut(INVERSION_BATCH).enumerate() {
        let degrees = &mut degrees[..terms.len()];
        count_from(1 + index * INVERSION_BATCH, degrees, modulus);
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
pub fn divide<W: Word>(a: &mut [W], b: &[W], modulus: &Modulus) -> Result<()> {
    fn run<L: lanes::Lanes, W: Word>(
        lanes: L,
        a: &mut [W],
        b: &[W],
        modulus: &Modulus,
    ) -> Result<()> {
        let width = INVERSION_CHAINS * L::LANES;
        let whole = b.len() / width * width;
        let mut products = [W::truncate(modulus.reduce(1)); INVERSION_CHAINS * MAX_LANES];
        let products = &mut products[..width];
        if whole > 0 {
            let rows = a.chunks_exact_mut(width).zip(b.chunks_exact(width));
            sweep(lanes, rows, products);
            let mut inverses = [W::truncate(modulus.reduce(1)); INVERSION_CHAINS * MAX_LANES];
            divide_in_turn(&mut inverses[..width], products, modulus)?;
            let rows = a.chunks_exact_mut(width).zip(b.chunks_exact(width));
            sweep(lanes, rows.rev(), &mut inverses[..width]);
        }
        divide_in_turn(&mut a[whole..], &b[whole..], modulus)
    }
    with_lanes!(modulus, |lanes| run(lanes, a, b, modulus)).or_else(|_| {
        // A product of units is a unit, so one of these fails.
        b.iter()
            .try_for_each(|&x| modulus.inverse(x.into()).map(drop))
    })
}

/// Montgomery's trick: `1/b[k]` is the product of the divisors before it, times that of the
/// divisors after it, over the product of all.
fn divide_in_turn<W: Word>(a: &mut [W], b: &[W], modulus: &Modulus) -> Result<()> {
    let step = |product: u64, (x, &y): (&mut W, &W)| {
        *x = W::truncate(modulus.mul(product, (*x).into()));
        modulus.mul(product, y.into())
    };
    let product = a.iter_mut().zip(b).fold(modulus.reduce(1), step);
    let inverse = modulus.inverse(product)?;
    a.iter_mut().zip(b).rev().fold(inverse, step);
    Ok(())
}

/// One direction of [`divide_in_turn`], down each column of the rows.
fn sweep<'a, L: lanes::Lanes, W: Word>(
    lanes: L,
    rows: impl Iterator<Item = (&'a mut [W], &'a [W])>,
    products: &mut [W],
) {
    lanes.run(
        #[inline(always)]
        move || {
            for (a, b) in rows {
                for chain in 0..INVERSION_CHAINS {
                    let at = chain * L::LANES;
                    let product = lanes.factor(lanes.load(&products[at..]));
                    lanes.store(lanes.mul(lanes.load(&a[at..]), product), &mut a[at..]);
                    lanes.store(
                        lanes.mul(lanes.load(&b[at..]), product),
                        &mut products[at..],
                    );
                }
            }
        },
    );
}
