//! Products of many factors, on a product tree that is balanced by their lengths.

use num_bigint::BigInt;

use super::packed::{Packed, passes};
use super::size::{PRODUCT_COPIES, check_fits, norm_bits};
use super::terms::{copied, nonzero};
use crate::convolution::convolve;
use crate::error::Result;
use crate::parallel;
use crate::tuning::integer_polynomials::most_passes;

/// No factor has zeros on top.
pub fn product(factors: &[&[BigInt]]) -> Result<Vec<BigInt>> {
    if factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let len = 1 + factors.iter().map(|f| f.len() as u128 - 1).sum::<u128>();
    let choices: f64 = factors.iter().map(|f| nonzero(f).count() as f64).product();
    let bits: f64 = factors.iter().map(|f| norm_bits(f)).sum();
    check_fits(len, choices.min(len as f64) * bits, PRODUCT_COPIES)?;
    tree(factors, bits as usize / 8 / factors.len().max(1))
}

/// Each factor adds about `growth` bytes to a coefficient.
fn tree(factors: &[&[BigInt]], growth: usize) -> Result<Vec<BigInt>> {
    match factors {
        [] => return Ok(vec![1.into()]),
        [only] => return copied(*only),
        [a, b] => return convolve(a, b),
        _ => {}
    }
    let len: usize = factors.iter().map(|factor| factor.len()).sum();
    let most = most_passes((8 * growth * factors.len()) as f64);
    if len <= most && factors.iter().map(|factor| passes(factor)).sum::<usize>() <= most {
        let bits = factors.iter().map(|factor| norm_bits(factor)).sum();
        let mut product = Packed::new(len + 1 - factors.len(), bits)?;
        product.add_constant(&BigInt::ONE);
        factors.iter().for_each(|factor| product.multiply(factor));
        return product.into_terms();
    }
    let bytes = len.saturating_mul(size_of::<BigInt>() + growth * factors.len());
    let half = |factors: &[&[BigInt]], _| tree(factors, growth);
    let [left, right] = parallel::halves(factors, len, |f| f.len(), bytes, &half)?;
    convolve(&left, &right)
}
