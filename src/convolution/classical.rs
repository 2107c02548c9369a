//! Schoolbook and Karatsuba's method (1962) as the books give them, for callers who ask for them.

use num_bigint::BigInt;

use crate::error::Result;
use crate::product::{Footprint, check_copies};
use crate::tuning::integer_polynomials::{BLOCK_TERMS, KARATSUBA_MIN_BIG_TERMS};
use crate::tuning::products::KARATSUBA_MIN_TERMS;
use crate::{bigint, buffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Classical {
    Schoolbook,
    Karatsuba,
}

/// What both methods need of a coefficient. The primitive types wrap.
pub trait Summand: Footprint + Clone + Default {
    /// Operands shorter than this gain nothing from Karatsuba's method.
    const KARATSUBA_MIN_TERMS: usize;

    fn add(&mut self, other: &Self);
    fn sub(&mut self, other: &Self);
    fn mul(&self, other: &Self) -> Result<Self>;
}

macro_rules! wrapping_summand {
    ($($type:ty),*) => {$(
        impl Summand for $type {
            const KARATSUBA_MIN_TERMS: usize = KARATSUBA_MIN_TERMS;

            #[inline(always)]
            fn add(&mut self, other: &Self) {
                *self = self.wrapping_add(*other);
            }
            #[inline(always)]
            fn sub(&mut self, other: &Self) {
                *self = self.wrapping_sub(*other);
            }
            #[inline(always)]
            fn mul(&self, other: &Self) -> Result<Self> {
                Ok(self.wrapping_mul(*other))
            }
        }
    )*};
}
wrapping_summand!(i64, i128);

impl Summand for BigInt {
    const KARATSUBA_MIN_TERMS: usize = KARATSUBA_MIN_BIG_TERMS;

    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn sub(&mut self, other: &Self) {
        *self -= other;
    }
    fn mul(&self, other: &Self) -> Result<Self> {
        bigint::try_mul(self, other)
    }
}

/// The product of two operands that are not empty.
pub fn product<T: Summand>(method: Classical, a: &[T], b: &[T]) -> Result<Vec<T>> {
    let mut out = buffer::filled(a.len() + b.len() - 1, T::default())?;
    add_product(method, a, b, &mut out)?;
    Ok(out)
}

/// Adds the product of two operands that are not empty to the start of `out`.
fn add_product<T: Summand>(method: Classical, a: &[T], b: &[T], out: &mut [T]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let half = long.len().div_ceil(2);
    if method == Classical::Schoolbook || short.len() < T::KARATSUBA_MIN_TERMS {
        schoolbook(long, short, out)?;
    } else if short.len() <= half {
        for (index, piece) in long.chunks(short.len()).enumerate() {
            add_product(method, piece, short, &mut out[index * short.len()..])?;
        }
    } else {
        karatsuba(long.split_at(half), short.split_at(half), out)?;
    }
    Ok(())
}

fn schoolbook<T: Summand>(long: &[T], short: &[T], out: &mut [T]) -> Result<()> {
    for (index, block) in long.chunks(BLOCK_TERMS).enumerate() {
        for (row, factor) in short.iter().enumerate() {
            for (sum, term) in out[index * BLOCK_TERMS + row..].iter_mut().zip(block) {
                sum.add(&term.mul(factor)?);
            }
        }
    }
    Ok(())
}

/// The middle term is `(a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁`. Both low halves have one length.
fn karatsuba<T: Summand>(a: (&[T], &[T]), b: (&[T], &[T]), out: &mut [T]) -> Result<()> {
    let half = a.0.len();
    let sum = |(low, high): (&[T], &[T])| -> Result<Vec<T>> {
        let mut sum = buffer::reserved(low.len())?;
        check_copies(low)?;
        sum.extend_from_slice(low);
        sum.iter_mut().zip(high).for_each(|(x, y)| x.add(y));
        Ok(sum)
    };
    add_product(Classical::Karatsuba, &sum(a)?, &sum(b)?, &mut out[half..])?;
    for (start, a, b) in [(0, a.0, b.0), (2 * half, a.1, b.1)] {
        let outer = product(Classical::Karatsuba, a, b)?;
        for (k, term) in outer.iter().enumerate() {
            out[start + k].add(term);
            out[half + k].sub(term);
        }
    }
    Ok(())
}
