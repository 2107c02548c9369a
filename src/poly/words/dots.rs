//! Dot products of residues, reduced once.

use crate::modular::{Sum, Word, WordModulus, sum_of_products};
use crate::simd::Column;
use crate::tuning::modular_polynomials::{MIN_VECTOR_SUMS, WAITING_SUM};
use crate::tuning::products::{Quadratic, costs};

/// `Σ a[i]·b[i]` as far as both go, for under 2^32 reduced terms.
#[inline]
pub fn dot<W: Word>(a: &[W], b: &[u64], modulus: &WordModulus) -> Sum {
    let is_short = modulus.value() <= 1 << 32;
    if a.len() >= MIN_VECTOR_SUMS[usize::from(!is_short)] {
        return in_vectors(a, b, is_short);
    }
    let mut sum = Column::default();
    (a.iter().zip(b)).for_each(|(&x, &y)| sum.add_product(x.into(), y));
    sum.into()
}

#[inline(never)]
fn in_vectors<W: Word>(a: &[W], b: &[u64], is_short: bool) -> Sum {
    sum_of_products(
        #[inline(always)]
        move || a.iter().zip(b).map(|(&x, &y)| (x.into(), y)),
        is_short,
    )
}

/// So many scalar `products`, in `sums` that each wait for the one before.
#[inline]
pub fn cost(sums: f64, products: f64, modulus: &WordModulus) -> f64 {
    let Quadratic(_, sum, product) = costs().dots[1 + usize::from(modulus.value() > 1 << 31)];
    WAITING_SUM * sum * sums + product * products
}
