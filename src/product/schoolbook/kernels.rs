//! Each kind of coefficient's way into the schoolbook loops, and back.

use std::ops::Range;

use super::lanes;
use super::sums::{
    Accumulate, PADDING, Sparse, ThreeWords, add_rows, dot_products, factors, in_halves,
};
use crate::error::Result;
use crate::modular::{Sum, Word, WordModulus, sum_of_products};
use crate::parallel::{self, checkpoint};
use crate::product::choice::{Kernel, MAX_HALVES_TERMS};
use crate::product::output::{Output, Values};
use crate::product::request::Request;
use crate::tuning::products::{MIN_VECTOR_DOT, MIN_WRAPPING_ROWS};
use crate::{buffer, simd};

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
    if parallel::pays(size_of_val(out)) {
        let (bytes, half) = (size_of_val(out), out.len() / 2);
        let part = |start: usize, out: &mut [W]| {
            let wanted = start..start + out.len();
            let (operands, part) = Request::trimmed(operands, wanted).expect("the terms exist");
            modulo(kernel, operands, modulus, part.wanted.start, out)
        };
        let (low, high) = out.split_at_mut(half);
        return parallel::try_join(bytes, || part(start, low), || part(start + half, high))
            .map(drop);
    } else if modulus.value().is_power_of_two() && takes_rows(kernel, operands[1]) {
        rows_of_words(operands, modulus.value() - 1, start, out);
        return Ok(());
    }
    let (words, has_lanes) = (operands.map(W::view), kernel != Kernel::Dots);
    if !(has_lanes && lanes::multiply(kernel, words, modulus, start, W::view_mut(out))?) {
        dots_mod(operands, modulus, start, out);
    }
    Ok(())
}

/// As [`modulo`], in the fewest words that hold the sums. The terms need not be reduced.
#[inline(never)]
pub fn dots_mod<W: Word>(
    operands @ [a, b]: [&[W]; 2],
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) {
    let modulus = &{ *modulus };
    macro_rules! sums {
        (|$sum:ident: $type:ty| $residue:expr) => {
            dot_products(
                operands,
                start,
                out,
                #[inline(always)]
                |$sum: $type| W::truncate($residue),
            )
        };
    }
    if modulus.value().is_power_of_two() {
        return sums!(|sum: u64| sum & (modulus.value() - 1));
    }
    // No term is larger than all of them ORed.
    let most = |words: &[W]| u128::from(words.iter().fold(0, |all, &word| all | word.into()));
    let largest = (most(a) * most(b)).saturating_mul(b.len() as u128);
    if largest >> 64 == 0 {
        sums!(|sum: u64| modulus.reduce_word(sum));
    } else if let Some(reduce) = modulus.reducing_up_to(largest) {
        sums!(|sum: u128| reduce(sum));
    } else {
        sums!(|sum: Sum| sum.reduce(modulus));
    }
}

/// As [`modulo`], for a few terms, each from one long dot product.
#[inline(never)]
pub fn few_terms<W: Word>(operands: [&[W]; 2], modulus: &WordModulus, start: usize, out: &mut [W]) {
    if !(MIN_VECTOR_DOT..=u32::MAX as usize).contains(&operands[1].len()) {
        return dots_mod(operands, modulus, start, out);
    }
    for (k, term) in (start..).zip(out) {
        checkpoint(operands[1].len());
        let sum = sum_of_products(
            #[inline(always)]
            move || factors(operands, k),
            modulus.value() <= 1 << 32,
        );
        *term = W::truncate(sum.reduce(modulus));
    }
}

/// Fills `out` with the terms of a product modulo a word from `start` on. The exact ones are under 2^128.
pub fn sparse_mod<W: Word>(
    a: &[W],
    b: Sparse<'_, W>,
    modulus: &WordModulus,
    start: usize,
    out: &mut [W],
) {
    for (start, out) in (start..).step_by(ROW_BLOCK).zip(out.chunks_mut(ROW_BLOCK)) {
        let sums = &mut [0u128; ROW_BLOCK][..out.len()];
        checkpoint(b.terms.len().saturating_mul(out.len()));
        add_rows(a, b, start, sums, Accumulate::add_product);
        for (term, &mut sum) in out.iter_mut().zip(sums) {
            *term = W::truncate(Sum::new(sum).reduce(modulus));
        }
    }
}

/// Fills `out` with a whole product modulo the size of a word.
pub fn wrapping<W: Word>(kernel: Kernel, operands: [&[W]; 2], out: &mut [W]) {
    match takes_rows(kernel, operands[1]) {
        true => rows_of_words(operands, W::truncate(u64::MAX).into(), 0, out),
        false => dot_products(operands, 0, out, W::truncate),
    }
}

/// Dot products of whole words that wrap only cost what their table says as rows, in vectors.
fn takes_rows<W>(kernel: Kernel, short: &[W]) -> bool {
    kernel == Kernel::Rows
        || kernel == Kernel::Dots && size_of::<W>() == 8 && short.len() >= MIN_WRAPPING_ROWS
}

/// Fills `out` with the terms of a product from `start` on, modulo the power of two `mask + 1`.
fn rows_of_words<W: Word>(operands: [&[W]; 2], mask: u64, start: usize, out: &mut [W]) {
    // Vectors multiply half words in one step.
    let (low, low_mask) = (|word: W| u64::from(word.into() as u32), mask as u32);
    if size_of::<W>() == 4 || mask >> 32 == 0 {
        let step = move |sum, x, y| (low(sum) + low(x) * low(y)) & u64::from(low_mask);
        rows_by(operands, step, start, out);
    } else {
        let step = move |sum: W, x: W, y: W| {
            x.into().wrapping_mul(y.into()).wrapping_add(sum.into()) & mask
        };
        rows_by(operands, step, start, out);
    }
}

/// `step` adds a product to a sum.
#[inline(always)]
fn rows_by<W: Word>([a, b]: [&[W]; 2], step: impl Fn(W, W, W) -> u64, start: usize, out: &mut [W]) {
    let add_product = |sum: &mut W, x, y| *sum = W::truncate(step(*sum, x, y));
    for (index, sums) in out.chunks_mut(4 * ROW_BLOCK).enumerate() {
        checkpoint(b.len().saturating_mul(sums.len()));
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
    operands: [&[i64]; 2],
    bits: u32,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    if kernel == Kernel::Rows {
        return rows_of_halves(operands[0], Sparse::dense(operands[1]), wanted, out);
    } else if kernel == Kernel::Halves {
        return in_blocks_of_halves(operands, wanted, out);
    } else if wanted.len() == 1 && bits <= 63 && operands[1].len() >= MIN_VECTOR_DOT {
        // The sum fits a word, so it may wrap on the way, in any order.
        let pairs = factors(operands.map(buffer::cast::<i64, u64>), wanted.start);
        let sum = simd::vectorised(
            #[inline(always)]
            move || pairs.fold(0, |sum, (x, y)| x.wrapping_mul(y).wrapping_add(sum)),
        );
        return out.write(0, Values::Words(&[sum as i64]));
    }
    for start in wanted.clone().step_by(DOT_BLOCK) {
        let (index, len) = (start - wanted.start, DOT_BLOCK.min(wanted.end - start));
        checkpoint(operands[1].len().saturating_mul(len));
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

/// The shorter operand has up to [`MAX_HALVES_TERMS`] terms, so that what a block needs of the longer fits the stack.
fn in_blocks_of_halves(
    operands: [&[i64]; 2],
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    let mut block = [0; ROW_BLOCK];
    for start in wanted.clone().step_by(ROW_BLOCK) {
        let range = start..wanted.end.min(start + ROW_BLOCK);
        let ([long, short], part) = Request::trimmed(operands, range).expect("the terms exist");
        checkpoint(short.len() * part.wanted.len());
        let sums = &mut block[..part.wanted.len()];
        simd::vectorised(
            #[inline(always)]
            || {
                let padded = &mut [0; ROW_BLOCK + MAX_HALVES_TERMS + PADDING];
                in_halves(
                    [short, long],
                    padded,
                    |term| term,
                    part.wanted.start,
                    sums,
                    |sum| sum,
                )
            },
        );
        out.write(start - wanted.start, Values::Words(sums))?;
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

/// Writes the `wanted` terms of a product over the integers, which fit `i128`. `fit_halves` says
/// that they fit `i64`, and the operands' terms `i32`.
pub fn sparse_integers(
    a: &[i64],
    b: Sparse<'_, i64>,
    fit_halves: bool,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    if fit_halves {
        return rows_of_halves(a, b, wanted, out);
    }
    for start in wanted.clone().step_by(ROW_BLOCK) {
        let sums = &mut [0i128; ROW_BLOCK][..ROW_BLOCK.min(wanted.end - start)];
        checkpoint(b.terms.len().saturating_mul(sums.len()));
        add_rows(a, b, start, sums, Accumulate::add_product);
        out.write(start - wanted.start, Values::DoubleWords(sums))?;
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
        checkpoint(b.terms.len().saturating_mul(sums.len()));
        simd::vectorised(
            #[inline(always)]
            || add_rows(a, b, start, sums, add_product),
        );
        out.write(start - wanted.start, Values::Words(sums))?;
    }
    Ok(())
}
