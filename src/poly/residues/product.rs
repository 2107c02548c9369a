//! Products of polynomials.

use std::borrow::Cow;

use super::slices::{resized, trimmed};
use super::thresholds::TREE_BYTES_PER_POINT;
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::parallel;
use crate::product::convolve_mod;

/// All of `a·b`.
pub fn multiply<W: Word>(a: &[W], b: &[W], modulus: &Modulus) -> Result<Vec<W>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let mut product = buffer::zeroed(buffer::checked_len(a.len() as u128 + b.len() as u128 - 1)?)?;
    convolve_mod(a, b, modulus, 0, &mut product)?;
    Ok(product)
}

/// The product of all the factors.
pub fn product<W: Word>(factors: &[&[W]], modulus: &Modulus) -> Result<Vec<W>> {
    if factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let weight = factors.iter().map(|factor| factor.len()).sum::<usize>();
    let terms = buffer::checked_len((weight - factors.len()) as u128 + 1)?;
    buffer::check_available(3 * terms as u128 * size_of::<W>() as u128)?;
    match balanced_product(factors, weight, modulus)? {
        Cow::Owned(product) => Ok(product),
        Cow::Borrowed(only) => resized(only, only.len()),
    }
}

/// Splits the factors where half of `weight`, their number of terms, is on each side.
fn balanced_product<'a, W: Word>(
    factors: &[&'a [W]],
    weight: usize,
    modulus: &Modulus,
) -> Result<Cow<'a, [W]>> {
    match *factors {
        [] => return Ok(vec![W::truncate(modulus.reduce(1))].into()),
        [only] => return Ok(only.into()),
        _ => {}
    }
    let (mut count, mut left_weight) = (1, factors[0].len());
    while left_weight + factors[count].len() < weight - left_weight {
        left_weight += factors[count].len();
        count += 1;
    }
    let (left, right) = parallel::join(
        weight.saturating_mul(TREE_BYTES_PER_POINT),
        || balanced_product(&factors[..count], left_weight, modulus),
        || balanced_product(&factors[count..], weight - left_weight, modulus),
    );
    Ok(multiply(trimmed(&left?), trimmed(&right?), modulus)?.into())
}
