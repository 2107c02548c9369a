//! Many divisions for the price of one inverse: Montgomery's batch inversion (1987).

use super::lanes::{Lanes, MAX_LANES, with_lanes};
use super::termwise::count_from;
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::Modulus;
use crate::tuning::modular_polynomials::{CHAINS, INVERSION_BATCH};

/// 1, and then the inverse of each degree under `terms`. The modulus is not 1.
pub fn inverse_degrees(terms: usize, modulus: &Modulus) -> Result<Vec<u64>> {
    let mut inverses = buffer::filled(terms, 1)?;
    divide_by_degrees(&mut inverses, modulus)?;
    Ok(inverses)
}

/// Divides each term but the first by its degree.
pub fn divide_by_degrees(terms: &mut [u64], modulus: &Modulus) -> Result<()> {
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
pub fn divide(a: &mut [u64], b: &[u64], modulus: &Modulus) -> Result<()> {
    /// Long lists are rows of vectors, and each lane divides down a column of its own.
    fn in_columns<L: Lanes>(lanes: L, a: &mut [u64], b: &[u64], modulus: &Modulus) -> Result<()> {
        let width = CHAINS * L::LANES;
        let whole = if b.len() < 3 * width {
            0
        } else {
            b.len() / width * width
        };
        let (rows, rest) = a.split_at_mut(whole);
        if whole == 0 {
            return divide_in_turn([(rest, b), (&mut [], &[])], modulus);
        }
        let [mut products, mut inverses] = [[modulus.reduce(1); CHAINS * MAX_LANES]; 2];
        sweep(lanes, rows, b, false, &mut products);
        let columns = (&mut inverses[..width], &products[..width]);
        divide_in_turn([(rest, &b[whole..]), columns], modulus)?;
        sweep(lanes, rows, b, true, &mut inverses);
        Ok(())
    }
    with_lanes!(modulus, |lanes| in_columns(lanes, a, b, modulus)).or_else(|_| {
        // A product of units is a unit, so one of these fails.
        b.iter().try_for_each(|&x| modulus.inverse(x).map(drop))
    })
}

/// `1/b[k]` is the product of the divisors before it, times that of the divisors after it, over
/// the product of all.
fn divide_in_turn(mut lists: [(&mut [u64], &[u64]); 2], modulus: &Modulus) -> Result<()> {
    let step = |product, (x, &y): (&mut u64, &u64)| {
        *x = modulus.mul(product, *x);
        modulus.mul(product, y)
    };
    let mut product = modulus.reduce(1);
    for (a, b) in &mut lists {
        product = a.iter_mut().zip(*b).fold(product, step);
    }
    product = modulus.inverse(product)?;
    for (a, b) in lists.iter_mut().rev() {
        product = a.iter_mut().zip(*b).rfold(product, step);
    }
    Ok(())
}

/// One direction of [`divide_in_turn`], along each column.
#[inline(never)]
fn sweep<L: Lanes>(lanes: L, a: &mut [u64], b: &[u64], backwards: bool, products: &mut [u64]) {
    let width = CHAINS * L::LANES;
    let rows = a.len() / width;
    lanes.run(
        #[inline(always)]
        move || {
            for row in 0..rows {
                let start = width * if backwards { rows - 1 - row } else { row };
                let (a, b) = (&mut a[start..][..width], &b[start..][..width]);
                for chain in 0..CHAINS {
                    let at = chain * L::LANES;
                    let product = lanes.factor(lanes.load(&products[at..]));
                    lanes.store(lanes.mul(lanes.load(&a[at..]), product), &mut a[at..]);
                    let next = lanes.mul(lanes.load(&b[at..]), product);
                    lanes.store(next, &mut products[at..]);
                }
            }
        },
    );
}
