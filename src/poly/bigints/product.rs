//! Products of two series, and of many factors on a tree that is balanced by their lengths.

use num_bigint::BigInt;

use super::majorant::middle_bits;
use super::packed::{Packed, passes};
use super::planes::SparseFactors;
use super::size::{PRODUCT_COPIES, bytes, check_fits, norm_bits, room};
use super::terms::{Term, copied, low, nonzero, spread};
use crate::bigint::integer::Sealed;
use crate::convolution::{convolve, convolve_within};
use crate::error::Result;
use crate::int::Int;
use crate::tuning::integer_polynomials::{most_passes, most_shifted_sums};
use crate::{buffer, parallel};

/// `a·b` modulo `x^terms`, as far as it goes.
pub fn low_product(a: &[BigInt], b: &[BigInt], terms: usize) -> Result<Vec<BigInt>> {
    within([a, b], terms, |a, b| room(a + b))
}

/// The same as a step of a longer job, whose result may be no larger than one of these operands.
pub fn step_product(a: &[Int], b: &[Int], terms: usize) -> Result<Vec<Int>> {
    within([a, b], terms, |a, b| room(a.max(b)) / 3 * 2)
}

/// `room` gives the scratch for operands of so many bytes.
#[inline]
fn within<T: Term, U: Term>(
    [a, b]: [&[T]; 2],
    terms: usize,
    room: fn(usize, usize) -> usize,
) -> Result<Vec<U>> {
    let (a, b) = (low(a, terms), low(b, terms));
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let wanted = 0..terms.min(a.len() + b.len() - 1);
    convolve_within([a, b], wanted, &|| room(bytes(a), bytes(b)))
}

/// No factor has zeros on top.
pub fn product(factors: &[&[BigInt]]) -> Result<Vec<BigInt>> {
    if factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let len = 1 + factors.iter().map(|f| f.len() as u128 - 1).sum::<u128>();
    let choices: f64 = factors.iter().map(|f| nonzero(f).count() as f64).product();
    let bits: f64 = factors.iter().map(|f| norm_bits(f)).sum();
    check_fits(len, choices.min(len as f64) * bits, PRODUCT_COPIES)?;
    match factors {
        [only] => copied(*only),
        [a, b] => convolve(a, b),
        _ => tree(factors, bits as usize / 8 / factors.len().max(1), None),
    }
}

/// The product modulo `x^terms`.
pub fn product_series(mut factors: Vec<&[BigInt]>, terms: usize) -> Result<Vec<BigInt>> {
    // Each power of x that divides a factor leaves fewer terms to find.
    let mut shift = 0;
    for factor in &mut factors {
        let Some((lowest, _)) = nonzero(low(factor, terms - shift)).next() else {
            return Ok(Vec::new());
        };
        (*factor, shift) = (&factor[lowest..], shift + lowest);
    }
    factors.iter_mut().for_each(|f| *f = low(f, terms - shift));
    let whole = 1 + factors.iter().map(|f| f.len() as u128 - 1).sum::<u128>();
    let len = buffer::checked_len(whole.min((terms - shift) as u128))?;
    if len == 0 {
        return Ok(Vec::new());
    }

    let (mut sparse, mut others) = (SparseFactors::new(factors.len())?, Vec::new());
    for factor in factors {
        if !sparse.admit(factor, most_shifted_sums(factor.len(), len))? {
            buffer::push(&mut others, factor)?;
        }
    }
    let bits = middle_bits(&others, 1.0, len, others.iter().map(|f| norm_bits(f)).sum())?;
    let choices: f64 = others.iter().map(|f| nonzero(f).count() as f64).product();
    check_fits(len as u128, choices.min(len as f64) * bits, PRODUCT_COPIES)?;
    let rest = || tree(&others, bits as usize / 8 / others.len().max(1), Some(len));
    let product = match (sparse.is_empty(), others.is_empty()) {
        (true, _) => rest()?,
        (false, true) => sparse.product(len)?,
        (false, false) => low_product(&sparse.product(len)?, &rest()?, len)?,
    };
    spread(product, shift, 1)
}

/// All of the product, or its first `terms`. Each factor adds about `growth` bytes to a coefficient.
fn tree<T: Term>(factors: &[&[BigInt]], growth: usize, terms: Option<usize>) -> Result<Vec<T>> {
    if let [] | [_] = factors {
        let one = [BigInt::ONE];
        let copy = |term: &BigInt| T::from_int(term.to_int()?.into_owned());
        return buffer::try_collected(factors.first().unwrap_or(&&one[..]).iter().map(copy));
    }
    let len: usize = factors.iter().map(|factor| factor.len()).sum();
    let (whole, most) = (
        len + 1 - factors.len(),
        most_passes((8 * growth * factors.len()) as f64),
    );
    let kept = whole.min(terms.unwrap_or(whole));
    if factors.len() > 2
        && len <= most
        && factors.iter().map(|factor| passes(factor)).sum::<usize>() <= most
    {
        let bits = factors.iter().map(|factor| norm_bits(factor)).sum();
        let mut product = Packed::new(kept, bits)?;
        product.add_constant(&BigInt::ONE);
        factors.iter().for_each(|factor| product.multiply(factor));
        return product.into_terms();
    }
    let work = len.saturating_mul(size_of::<BigInt>() + growth * factors.len());
    let half = |factors: &[&[BigInt]], _| tree::<Int>(factors, growth, terms);
    let [left, right] = parallel::halves(factors, len, |f| f.len(), work, &half)?;
    // Each half may be nearly as large as the result.
    let room: fn(usize, usize) -> usize = match terms {
        Some(_) => |a, b| room(a.max(b)) / 2,
        None => |_, _| usize::MAX,
    };
    within([&left, &right], kept, room)
}
