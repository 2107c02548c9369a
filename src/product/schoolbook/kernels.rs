//! Each kind of coefficient's way into the schoolbook loops, and back.

use std::ops::Range;

use super::lanes;
use super::sums::{Accumulate, Sparse, ThreeWords, add_rows, dot_products, factors};
use crate::error::Result;
use crate::modular::{Sum, Word, WordModulus, sum_of_products};
use crate::product::choice::Kernel;
use crate::product::output::{Output, Values};
use crate::simd;
use crate::tuning::products::MIN_VECTOR_DOT;

/// Terms that rows add up at a time, so that they stay in cache.
const ROW_BLOCK: usize = 256;
/// Terms that dot products hand on at a time. Tiny calls pay for zeroing them.
const DOT_BLOCK: usize = 32;

/// Fills `out` with the terms of a product modulo a word from `start` on.
pub fn modulo<W: Word>(
    kernel: Kernel,
    operands: [&[W]; 2],
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) -> Result<()> {
    if kernel == Kernel::Rows {
        rows_of_words(operands, (modulus.value() - 1) as u32, start, out);
        return Ok(());
    }
    let (words, has_lanes) = (operands.map(W::view), kernel != Kernel::Dots);
    if !(has_lanes && lanes::multiply(kernel, words, modulus, start, W::view_mut(out))?) {
        // No term is larger than all of them ORed.
        let most = |words: &[W]| u128::from(words.iter().fold(0, |all, &word| all | word.into()));
        let [a, b] = operands;
        let largest_sum = (most(a) * most(b)).checked_mul(b.len() as u128);
        dots_mod(operands, largest_sum, modulus, start, out);
    }
    Ok(())
}

/// As [`modulo`], in the fewest words that hold `largest_sum`, or in three. The terms need not be reduced.
#[inline(never)]
pub fn dots_mod<W: Word>(
    operands: [&[W]; 2],
    largest_sum: Option<u128>,
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) {
    let modulus = &{ *modulus };
    if modulus.value().is_power_of_two() {
        let finish = |sum: u64| W::truncate(sum & (modulus.value() - 1));
        dot_products(operands, start, out, finish);
    } else if largest_sum.is_some_and(|sum| sum >> 64 == 0) {
        let finish = |sum: u64| W::truncate(modulus.reduce_word(sum));
        dot_products(operands, start, out, finish);
    } else if size_of::<W>() == 4 || largest_sum.is_some() {
        let finish = |sum: u128| W::truncate(Sum::new(sum).reduce(modulus));
        dot_products(operands, start, out, finish);
    } else {
        let finish = |sum: Sum| W::truncate(sum.reduce(modulus));
        dot_products(operands, start, out, finish);
    }
}

/// As [`modulo`], for a few terms, each from one long dot product.
#[inline(never)]
pub fn few_terms<W: Word>(operands: [&[W]; 2], modulus: &WordModulus, start: usize, out: &mut [W]) {
    if !(MIN_VECTOR_DOT..=u32::MAX as usize).contains(&operands[1].len()) {
        return dots_mod(operands, None, modulus, start, out);
    }
    for (k, term) in (start..).zip(out) {
        let sum = sum_of_products(
            #[inline(always)]
            move || factors(operands, k),
            modulus.value() <= 1 << 32,
        );
        *term = W::truncate(sum.reduce(modulus));
    }
}

/// Fills `out` with a whole product modulo a word. Its exact terms are under 2^128.
pub fn sparse_mod<W: Word>(a: &[W], b: Sparse<'_, W>, modulus: &WordModulus, out: &mut [W]) {
    for (index, out) in out.chunks_mut(ROW_BLOCK).enumerate() {
        let mut sums = [0u128; ROW_BLOCK];
        add_rows(a, b, index * ROW_BLOCK, &mut sums, Accumulate::add_product);
        for (term, sum) in out.iter_mut().zip(sums) {
            *term = W::truncate(Sum::new(sum).reduce(modulus));
        }
    }
}

/// Fills `out` with a whole product modulo the size of a word.
pub fn wrapping<W: Word>(kernel: Kernel, operands: [&[W]; 2], out: &mut [W]) {
    match kernel {
        Kernel::Rows => rows_of_words(operands, u32::MAX, 0, out),
        _ => dot_products(operands, 0, out, W::truncate),
    }
}

/// Fills `out` with the terms of a product from `start` on, modulo the power of two `mask + 1`.
fn rows_of_words<W: Word>([a, b]: [&[W]; 2], mask: u32, start: usize, out: &mut [W]) {
    let low = |word: W| u64::from(word.into() as u32);
    let add_product =
        |sum: &mut W, x, y| *sum = W::truncate((low(*sum) + low(x) * low(y)) & u64::from(mask));
    for (index, sums) in out.chunks_mut(4 * ROW_BLOCK).enumerate() {
        sums.fill(W::default());
        let start = start + index * 4 * ROW_BLOCK;
        simd::vectorised(
            #[inline(always)]
            || add_rows(a, Sparse::dense(b), start, sums, add_product),
        );
    }
}

/// Writes the `wanted` terms of a product over the integers, whose sizes have at most `bits` bits.
pub fn integers(
    kernel: Kernel,
    operands @ [a, terms]: [&[i64]; 2],
    bits: u32,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    if kernel == Kernel::Rows {
        return rows_of_halves(a, Sparse::dense(terms), wanted, out);
    }
    for start in wanted.clone().step_by(DOT_BLOCK) {
        let (index, len) = (start - wanted.start, DOT_BLOCK.min(wanted.end - start));
        if bits <= 63 {
            let sums = &mut [0; DOT_BLOCK][..len];
            dot_products(operands, start, sums, |sum: i64| sum);
            out.write(index, Values::Words(sums))?;
        } else if bits <= 127 {
            let sums = &mut [0; DOT_BLOCK][..len];
            dot_products(operands, start, sums, |sum: i128| sum);
            out.write(index, Values::DoubleWords(sums))?;
        } else {
            let sums = &mut [(false, [0; 3]); DOT_BLOCK][..len];
            dot_products(operands, start, sums, sign_and_magnitude);
            for (offset, (negative, magnitude)) in sums.iter().enumerate() {
                out.write(index + offset, Values::one(negative, magnitude))?;
            }
        }
    }
    Ok(())
}

fn sign_and_magnitude(ThreeWords { low, high }: ThreeWords) -> (bool, [u64; 3]) {
    let (size_low, size_high) = match high {
        ..0 => (low.wrapping_neg(), !high + i64::from(low == 0)),
        _ => (low, high),
    };
    let limbs = [size_low as u64, (size_low >> 64) as u64, size_high as u64];
    (high < 0, limbs)
}

/// Writes a whole product over the integers, whose terms fit `i128`. `in_halves` says that they
/// fit `i64`, and the operands' terms `i32`.
pub fn sparse_integers(
    a: &[i64],
    b: Sparse<'_, i64>,
    in_halves: bool,
    out: &mut dyn Output,
) -> Result<()> {
    let terms = a.len() + b.len() - 1;
    if in_halves {
        return rows_of_halves(a, b, 0..terms, out);
    }
    for start in (0..terms).step_by(ROW_BLOCK) {
        let sums = &mut [0i128; ROW_BLOCK][..ROW_BLOCK.min(terms - start)];
        add_rows(a, b, start, sums, Accumulate::add_product);
        out.write(start, Values::DoubleWords(sums))?;
    }
    Ok(())
}

/// Vectors multiply values that fit `i32` in one step.
fn rows_of_halves(
    a: &[i64],
    b: Sparse<'_, i64>,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    let add_product =
        |sum: &mut i64, x: i64, y: i64| sum.add_product((x as i32).into(), (y as i32).into());
    for start in wanted.clone().step_by(ROW_BLOCK) {
        let sums = &mut [0; ROW_BLOCK][..ROW_BLOCK.min(wanted.end - start)];
        simd::vectorised(
            #[inline(always)]
            || add_rows(a, b, start, sums, add_product),
        );
        out.write(start - wanted.start, Values::Words(sums))?;
    }
    Ok(())
}
