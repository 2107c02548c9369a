//! Schoolbook and Karatsuba's method (1962) as the books give them, for callers who ask for them.

use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::tuning::integer_polynomials::{BLOCK_TERMS, KARATSUBA_MIN_BIG_TERMS};
use crate::tuning::products::KARATSUBA_MIN_TERMS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Classical {
    Schoolbook,
    Karatsuba,
}

/// What both methods need of a coefficient. The primitive types wrap.
pub trait Summand: Clone + Default {
    /// Operands shorter than this gain nothing from Karatsuba's method.
    const KARATSUBA_MIN_TERMS: usize;

    /// `self ±= other`.
    fn add(&mut self, other: &Self, subtracts: bool) -> Result<()>;
    fn add_product(&mut self, x: &Self, y: &Self) -> Result<()>;
}

macro_rules! wrapping_summand {
    ($($type:ty),*) => {$(
        impl Summand for $type {
            const KARATSUBA_MIN_TERMS: usize = KARATSUBA_MIN_TERMS;

            #[inline(always)]
            fn add(&mut self, other: &Self, subtracts: bool) -> Result<()> {
                *self = self.wrapping_add(if subtracts { other.wrapping_neg() } else { *other });
                Ok(())
            }
            #[inline(always)]
            fn add_product(&mut self, x: &Self, y: &Self) -> Result<()> {
                self.add(&x.wrapping_mul(*y), false)
            }
        }
    )*};
}
wrapping_summand!(i64, i128);

impl Summand for Int {
    const KARATSUBA_MIN_TERMS: usize = KARATSUBA_MIN_BIG_TERMS;

    fn add(&mut self, other: &Self, subtracts: bool) -> Result<()> {
        self.accumulate(other, subtracts)
    }
    fn add_product(&mut self, x: &Self, y: &Self) -> Result<()> {
        self.add_product(x.lend(), y.lend())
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
                sum.add_product(term, factor)?;
            }
        }
    }
    Ok(())
}

/// The middle term is `(a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁`. Both low halves have one length.
fn karatsuba<T: Summand>(a: (&[T], &[T]), b: (&[T], &[T]), out: &mut [T]) -> Result<()> {
    let half = a.0.len();
    let sum = |(low, high): (&[T], &[T])| -> Result<Vec<T>> {
        let mut sum = buffer::filled(half, T::default())?;
        for terms in [low, high] {
            (sum.iter_mut().zip(terms)).try_for_each(|(x, y)| x.add(y, false))?;
        }
        Ok(sum)
    };
    add_product(Classical::Karatsuba, &sum(a)?, &sum(b)?, &mut out[half..])?;
    for (start, a, b) in [(0, a.0, b.0), (2 * half, a.1, b.1)] {
        let outer = product(Classical::Karatsuba, a, b)?;
        for (k, term) in outer.iter().enumerate() {
            out[start + k].add(term, false)?;
            out[half + k].add(term, true)?;
        }
    }
    Ok(())
}
