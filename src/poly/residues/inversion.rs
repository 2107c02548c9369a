//! Many divisions for the price of one inverse: Montgomery's batch inversion (1987).

use crate::error::Result;
use crate::poly::ring::{Lists, Ring};

/// 1, and then the inverse of each degree under `terms`. The modulus is not 1.
pub fn inverse_degrees(ring: &impl Ring, terms: usize) -> Result<Vec<u64>> {
    let mut inverses = ring.zeros(terms)?;
    ring.fill(&mut inverses, |_| ring.residue(1));
    ring.divide_by_degrees(&mut inverses)?;
    Ok(inverses)
}

/// Inverts each term, from the inverses of the products of pairs: `1/x = y/(x·y)`. The scratch is
/// longer by a term for each halving.
pub fn invert(ring: &impl Ring, terms: &mut [u64], scratch: &mut [u64]) -> Result<()> {
    if ring.len(terms) == 1 {
        ring.set(terms, 0, &ring.inverse(&ring.get(terms, 0))?);
    } else if !terms.is_empty() {
        let (low, high) = ring.split(terms, ring.len(terms) / 2);
        let (products, scratch) = scratch.split_at_mut(high.len());
        products.copy_from_slice(high);
        ring.mul_terms(&mut products[..low.len()], low);
        invert(ring, products, scratch)?;
        let (high, unpaired) = high.split_at_mut(low.len());
        unpaired.copy_from_slice(&products[low.len()..]);
        low.swap_with_slice(high);
        ring.mul_terms(low, &products[..high.len()]);
        ring.mul_terms(high, &products[..low.len()]);
    }
    Ok(())
}
