//! Dot products of residues, reduced once.

use crate::modular::{Sum, Word, WordModulus, sum_of_products};
use crate::tuning::modular_polynomials::MIN_VECTOR_SUMS;

/// `Σ a[i]·b[i]` as far as both go, for under 2^32 reduced terms.
#[inline]
pub fn dot<W: Word>(a: &[W], b: &[u64], modulus: &WordModulus) -> Sum {
    let is_short = modulus.value() <= 1 << 32;
    if a.len() >= MIN_VECTOR_SUMS[usize::from(!is_short)] {
        return in_vectors(a, b, is_short);
    }
    (a.iter().zip(b)).fold(Sum::ZERO, |sum, (&x, &y)| sum.plus(x.into(), y))
}

#[inline(never)]
fn in_vectors<W: Word>(a: &[W], b: &[u64], is_short: bool) -> Sum {
    sum_of_products(
        #[inline(always)]
        move || a.iter().zip(b).map(|(&x, &y)| (x.into(), y)),
        is_short,
    )
}
