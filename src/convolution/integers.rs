//! Products over the integers: each algorithm's way in, and the path for terms that fit a word.

use num_bigint::BigInt;

use super::choice::{self, NORM_SAVES_AT_MOST};
use super::classical::{self, Classical};
use super::coefficient::Terms;
use super::{Algorithm, big};
use crate::buffer;
use crate::error::Result;
use crate::product::{Bound, Primes, Signed, Size, Target, signed_product};
use crate::transform::Operand;
use crate::{fft, parallel, simd};

/// Neither operand is empty.
pub fn product<T: Target>(algorithm: Algorithm, a: &Terms<'_>, b: &Terms<'_>) -> Result<Vec<T>> {
    if let (Terms::Small(a), Terms::Small(b)) = (a, b)
        && let Some(product) = small_product(algorithm, a, b)?
    {
        return Ok(product);
    }
    let classical =
        |method: Classical| classical::product(method, &a.to_bigints()?, &b.to_bigints()?);
    let product: Vec<BigInt> = match algorithm {
        Algorithm::Auto | Algorithm::Ntt => {
            return big::product(algorithm == Algorithm::Auto, &*a.to_big()?, &*b.to_big()?);
        }
        Algorithm::Schoolbook => classical(Classical::Schoolbook)?,
        Algorithm::Karatsuba => classical(Classical::Karatsuba)?,
        Algorithm::Fft => fft::exact_product(&a.to_bigints()?, &b.to_bigints()?)?,
    };
    converted(product, T::from_bigint)
}

/// The terms in another type, or the first that does not fit.
pub fn converted<S, T: Target>(terms: Vec<S>, convert: impl Fn(S) -> Option<T>) -> Result<Vec<T>> {
    let mut values = buffer::reserved(terms.len())?;
    for (index, term) in terms.into_iter().enumerate() {
        values.push(convert(term).ok_or_else(|| T::overflow(index))?);
    }
    Ok(values)
}

fn measure(terms: &[i64]) -> Size {
    let extremes = |terms: &[i64]| {
        let widen = |(least, most): (i64, i64), &term: &i64| (term.min(least), term.max(most));
        simd::vectorised(
            #[inline(always)]
            || terms.iter().fold((0, 0), widen),
        )
    };
    let (least, most) = parallel::fold(terms, &extremes, |x, y| (x.0.min(y.0), x.1.max(y.1)));
    let max = least.unsigned_abs().max(most.unsigned_abs());
    Size {
        has_negative: least < 0,
        ..Size::unsigned(terms.len(), max as f64)
    }
}

fn with_norm(size: Size, terms: &[i64]) -> Size {
    let fits_i32 = size.max < f64::from(i32::MAX);
    let sum = |terms: &[i64]| {
        simd::vectorised(
            #[inline(always)]
            || sum_of_squares(terms, fits_i32),
        )
    };
    size.with_sum_of_squares(parallel::fold(terms, &sum, |x, y| x + y))
}

#[inline(always)]
fn sum_of_squares(terms: &[i64], fits_i32: bool) -> f64 {
    let (groups, rest) = terms.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for group in groups {
        for (sum, &term) in sums.iter_mut().zip(group) {
            // AVX2 converts only the narrower integers in vectors.
            let term = if fits_i32 {
                f64::from(term as i32)
            } else {
                term as f64
            };
            *sum += term * term;
        }
    }
    sums.iter().sum::<f64>() + rest.iter().map(|&term| (term as f64).powi(2)).sum::<f64>()
}

/// None where the algorithm has no path for words.
fn small_product<T: Target>(algorithm: Algorithm, a: &[i64], b: &[i64]) -> Result<Option<Vec<T>>> {
    let sizes = [measure(a), measure(b)];
    let mut bound = Bound::of_product(sizes[0], sizes[1]);
    // Wrapping arithmetic is exact where the result fits, whatever happens on the way.
    let fits = |bits: u32| bound.is_under((1u128 << bits) as f64);
    let method = match algorithm {
        Algorithm::Auto if fits(127) => {
            choice::classical(a.len(), b.len(), if fits(63) { 1 } else { 2 }, bound)
        }
        Algorithm::Auto | Algorithm::Ntt => None,
        Algorithm::Schoolbook => Some(Classical::Schoolbook),
        Algorithm::Karatsuba => Some(Classical::Karatsuba),
        Algorithm::Fft => return Ok(None),
    };
    match method {
        Some(method) if fits(63) => {
            return converted(classical::product(method, a, b)?, T::from_i64).map(Some);
        }
        Some(method) if fits(127) => {
            let widen =
                |terms: &[i64]| buffer::collected(terms.iter().map(|&term| i128::from(term)));
            return converted(
                classical::product(method, &widen(a)?, &widen(b)?)?,
                T::from_i128,
            )
            .map(Some);
        }
        Some(_) => return Ok(None),
        None => {}
    }

    let hoped = Bound {
        magnitude: bound.magnitude / NORM_SAVES_AT_MOST,
        ..bound
    };
    if Primes::rung(hoped) != Primes::rung(bound)
        && a.len().max(b.len()) / 64 < a.len().min(b.len())
    {
        bound = Bound::of_product(with_norm(sizes[0], a), with_norm(sizes[1], b));
    }
    let primes = Primes::for_words(bound, a.len() + b.len() - 1);
    let biased = [Signed(a), Signed(b)];
    let operand = |side: usize| match biased[side] {
        Signed(terms) if sizes[side].max < primes.value(0) as f64 => Operand::small(terms),
        Signed(terms) if !sizes[side].has_negative => {
            Operand::words(buffer::cast::<i64, u64>(terms))
        }
        Signed(terms) => Operand::limbs(&biased[side], terms.len()),
    };
    let second = usize::from(!std::ptr::eq(a, b));
    signed_product(&primes, operand(0), operand(second), bound.signed).map(Some)
}
