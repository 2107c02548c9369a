//! Dot products of residues, reduced once.

use crate::modular::{Modulus, Sum, WIDE_LIMIT, Word, sum_of_short_products};
use crate::simd;
use crate::tuning::modular_polynomials::MIN_VECTOR_SUM;

/// This many products of values under 2^62 add up in two words.
const RUN: usize = 16;

/// `Σ a[i]·b[i]` as far as both go, for under 2^32 reduced terms.
#[inline]
pub fn dot<W: Word>(a: &[W], b: &[u64], modulus: &Modulus) -> Sum {
    let (mut sum, mut done) = (Sum::ZERO, 0);
    if modulus.value() <= 1 << 32 && a.len() >= MIN_VECTOR_SUM {
        let whole = simd::vectorised(
            #[inline(always)]
            || sum_of_short_products(a.iter().zip(b).map(|(&x, &y)| (x.into(), y))),
        );
        return Sum::new(whole.expect("the terms are reduced"));
    } else if modulus.value() <= WIDE_LIMIT {
        for (xs, ys) in a.as_chunks::<RUN>().0.iter().zip(b.as_chunks::<RUN>().0) {
            let products = (0..RUN).map(|i| u128::from(xs[i].into()) * u128::from(ys[i]));
            (sum, done) = (sum.plus_wide(products.sum()), done + RUN);
        }
    }
    (a[done..].iter().zip(&b[done..])).fold(sum, |sum, (&x, &y)| sum.plus(x.into(), y))
}
