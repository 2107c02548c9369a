//! Products so short that choosing a method would cost more than any method saves.

use std::array::from_fn;

use super::kernels::dots_mod;
use super::sums::{Accumulate, PADDING, dot_products, in_halves};
use crate::error::Result;
use crate::modular::{Sum, Word, WordModulus};
use crate::tuning::products::{
    MAX_UNROLLED, SCALAR_PRODUCTS, TINY_INTEGERS, TINY_PRODUCTS, TINY_TERMS,
};
use crate::{buffer, simd};

/// Whether `terms` terms of a product are for this file, where the shorter operand has `short`.
#[inline(always)]
pub fn is_tiny(short: usize, terms: usize) -> bool {
    short.wrapping_sub(1) < TINY_TERMS && terms <= 2 * TINY_TERMS
}

/// All of a product modulo a word. A tiny one takes a test of lengths and one allocation, and any
/// other is left to `fill`, which finds zeros.
#[inline(always)]
pub fn whole_mod<W: Word>(
    [a, b]: [&[W]; 2],
    terms: usize,
    modulus: &WordModulus,
    fill: impl FnOnce(&mut [W]) -> Result<()>,
) -> Result<Vec<W>> {
    let operands @ [long, short] = if a.len() < b.len() { [b, a] } else { [a, b] };
    match (long.len(), short.len()) {
        (..=2, 1..) => return unrolled::<2, W>(operands, modulus),
        (3, 1..) => return unrolled::<3, W>(operands, modulus),
        (..=MAX_UNROLLED, 3..) => return unrolled::<MAX_UNROLLED, W>(operands, modulus),
        _ => {}
    }
    let mut product = buffer::zeroed(terms)?;
    if !(is_tiny(short.len(), terms) && tiny_mod(operands, modulus, 0, &mut product)) {
        fill(&mut product)?;
    }
    Ok(product)
}

/// For operands of 1 to `N` terms.
#[inline(always)]
fn unrolled<const N: usize, W: Word>(operands: [&[W]; 2], modulus: &WordModulus) -> Result<Vec<W>> {
    let ([x, y], len) = (
        padded::<N, _, u64>(operands),
        operands[0].len() + operands[1].len() - 1,
    );
    let mut terms = [W::default(); 2 * MAX_UNROLLED];
    // Modulo a power of two, the sums may wrap.
    if are_small([x, y], |word| word) || modulus.value().is_power_of_two() {
        let sums = all_sums::<N, _, u64>(x, y);
        (0..2 * N - 1).for_each(|k| terms[k] = W::truncate(modulus.reduce_word(sums[k])));
    } else {
        let sums = all_sums::<N, _, Sum>(x, y);
        (1..(2 * N - 2).min(len)).for_each(|k| terms[k] = W::truncate(sums[k].reduce(modulus)));
        for k in [0, N - 1] {
            terms[2 * k] = W::truncate(modulus.reduce_wide(u128::from(x[k]) * u128::from(y[k])));
        }
    }
    first_of(&terms[..2 * N - 1], len)
}

/// As [`whole_mod`] over the integers, if the product is tiny and its sums are sure to fit a word.
pub fn whole_integers(a: &[i64], b: &[i64]) -> Result<Option<Vec<i64>>> {
    #[inline(always)]
    fn unrolled<const N: usize>(operands: [&[i64]; 2], len: usize) -> Result<Option<Vec<i64>>> {
        let [x, y] = padded::<N, _, i64>(operands);
        let sums = are_small([x, y], i64::unsigned_abs).then(|| all_sums(x, y));
        sums.map(|sums| first_of(&sums[..2 * N - 1], len))
            .transpose()
    }
    let operands @ [long, short] = if a.len() < b.len() { [b, a] } else { [a, b] };
    let len = (long.len() + short.len()).wrapping_sub(1);
    match (long.len(), short.len()) {
        (..=3, 1..) => unrolled::<3>(operands, len),
        (..=MAX_UNROLLED, 3..) => unrolled::<MAX_UNROLLED>(operands, len),
        (_, 0) => Ok(None),
        _ if len >= 2 * TINY_INTEGERS => Ok(None),
        _ => {
            let mut product = buffer::zeroed(len)?;
            Ok(tiny_integers(operands, 0, &mut product).then_some(product))
        }
    }
}

#[inline(always)]
fn padded<const N: usize, T: Copy + Default + Into<U>, U>([a, b]: [&[T]; 2]) -> [[U; N]; 2] {
    let term = |terms: &[T], k: usize| terms.get(k).copied().unwrap_or_default().into();
    [from_fn(|k| term(a, k)), from_fn(|k| term(b, k))]
}

/// Whether all sizes are under 2^30, so that a sum of up to eight products is under 2^63.
#[inline(always)]
fn are_small<const N: usize, T: Copy>([x, y]: [[T; N]; 2], size: impl Fn(T) -> u64) -> bool {
    const { assert!(N <= 8) };
    (0..N).fold(0, |all, k| all | size(x[k]) | size(y[k])) >> 30 == 0
}

#[inline(always)]
fn all_sums<const N: usize, T: Copy, S: Accumulate<T>>(
    x: [T; N],
    y: [T; N],
) -> [S; 2 * MAX_UNROLLED] {
    let mut sums = [S::default(); _];
    for i in 0..N {
        for j in 0..N {
            sums[i + j].add_product(x[i], y[j]);
        }
    }
    sums
}

/// All are copied, since a copy of a fixed length takes no call.
#[inline(always)]
fn first_of<T: Copy>(terms: &[T], len: usize) -> Result<Vec<T>> {
    let mut first = buffer::reserved(terms.len())?;
    first.extend_from_slice(terms);
    first.truncate(len);
    Ok(first)
}

/// Fills `out` with the terms of a tiny product modulo a word from `start` on, which all exist.
/// Returns false, and does nothing, where the terms are so wide that a choice pays after all.
#[inline(always)]
pub fn tiny_mod<W: Word>(
    [a, b]: [&[W]; 2],
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) -> bool {
    let may_fit =
        || modulus.value() < 1 << 31 && (modulus.value().pow(2) >> 32) * (b.len() as u64) < 1 << 32;
    if a.len() * b.len() > SCALAR_PRODUCTS
        && may_fit()
        && reduced_halves([a, b], modulus, start, out)
    {
        return true;
    }
    let is_few = a.len() * b.len() <= TINY_PRODUCTS;
    if is_few {
        dots_mod([a, b], modulus, start, out);
    }
    is_few
}

#[inline(always)]
fn reduced_halves<W: Word>(
    operands: [&[W]; 2],
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) -> bool {
    simd::vectorised(
        #[inline(always)]
        move || {
            let (modulus, word) = (*modulus, |word: W| word.into() as i64);
            let fits = largest_sum(operands, Into::into).is_some();
            if fits {
                let finish = |sum: i64| W::truncate(modulus.reduce_word(sum as u64));
                in_halves(
                    operands,
                    &mut [0; TINY_TERMS + PADDING],
                    word,
                    start,
                    out,
                    finish,
                );
            }
            fits
        },
    )
}

/// As [`tiny_mod`], over the integers, unless a sum may not fit a word.
#[inline]
pub fn tiny_integers(operands: [&[i64]; 2], start: usize, out: &mut [i64]) -> bool {
    let fits = largest_sum(operands, i64::unsigned_abs).is_some_and(|sum| sum >> 63 == 0);
    if fits {
        tiny_halves(operands, start, out);
    }
    fits
}

/// As [`tiny_integers`], for terms that fit `i32` and sums that fit a word. The shorter operand
/// may have up to [`TINY_INTEGERS`] terms.
#[inline(never)]
pub fn tiny_halves(operands @ [a, b]: [&[i64]; 2], start: usize, out: &mut [i64]) {
    if a.len() * b.len() <= SCALAR_PRODUCTS {
        return dot_products(operands, start, out, |sum: i64| sum);
    }
    simd::vectorised(
        #[inline(always)]
        move || {
            in_halves(
                operands,
                &mut [0; TINY_INTEGERS + PADDING],
                |term| term,
                start,
                out,
                |sum| sum,
            )
        },
    );
}

/// A size that no sum passes, if it fits a word and the terms fit `i32`.
#[inline(always)]
fn largest_sum<T: Copy>([a, b]: [&[T]; 2], size: impl Fn(T) -> u64) -> Option<u64> {
    // No size is larger than all of them ORed.
    let most = |terms: &[T]| terms.iter().fold(0, |all, &term| all | size(term));
    let (x, y) = (most(a), most(b));
    ((x | y) >> 31 == 0).then(|| (x * y).checked_mul(b.len() as u64))?
}
