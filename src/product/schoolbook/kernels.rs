//! Each kind of coefficient's way into the schoolbook loops, and back.

use std::ops::Range;

use super::lanes;
use super::sums::{Sparse, Sum, ThreeWords, Unsigned, add_rows, dot_products};
use crate::buffer;
use crate::error::Result;
use crate::modular::{Modulus, Word};
use crate::product::bound::Bound;
use crate::product::choice::Kernel;
use crate::product::output::{Output, Values};
use crate::simd;

/// Terms that rows add up at a time, so that they stay in cache.
const ROW_BLOCK: usize = 256;
/// Terms that dot products hand on at a time. Tiny calls pay for zeroing them.
const DOT_BLOCK: usize = 32;

/// Fills `out` with the terms of a product modulo a word from `start` on.
pub fn modulo<W: Word>(
    kernel: Kernel,
    operands: [&[W]; 2],
    modulus: &Modulus,
    start: usize,
    out: &mut [W],
) -> Result<()> {
    let in_lanes = kernel != Kernel::Dots
        && lanes::multiply(
            kernel,
            operands.map(W::view),
            modulus,
            start,
            W::view_mut(out),
        )?;
    if !in_lanes {
        dots_mod(operands, modulus, start, out);
    }
    Ok(())
}

/// As [`modulo`], in the fewest words that hold the sums. The terms need not be reduced.
pub fn dots_mod<W: Word>(
    operands @ [a, b]: [&[W]; 2],
    modulus: &Modulus,
    start: usize,
    out: &mut [W],
) {
    // No term is larger than all of them ORed.
    let most = |words: &[W]| u128::from(words.iter().fold(0, |all, &word| all | word.into()));
    let largest_sum = (most(a) * most(b)).checked_mul(b.len() as u128);
    let modulus = *modulus;
    if modulus.value().is_power_of_two() {
        let finish = |sum: Unsigned<1>| W::truncate(sum.low as u64 & (modulus.value() - 1));
        dot_products(operands, start, out, finish);
    } else if largest_sum.is_some_and(|sum| sum >> 64 == 0) {
        let finish = |sum: Unsigned<1>| W::truncate(modulus.div_rem(sum.low).1);
        dot_products(operands, start, out, finish);
    } else if size_of::<W>() == 4 || largest_sum.is_some() {
        let finish = |sum: Unsigned<2>| W::truncate(modulus.reduce_wide(sum.low));
        dot_products(operands, start, out, finish);
    } else {
        dot_products(operands, start, out, |sum: Unsigned<3>| {
            let high = modulus.reduce_wide(u128::from(sum.carries) << 64 | sum.low >> 64);
            W::truncate(
                modulus
                    .div_rem(u128::from(high) << 64 | u128::from(sum.low as u64))
                    .1,
            )
        });
    }
}

/// Fills `out` with a whole product modulo a word. Its exact terms are under 2^128.
pub fn sparse_mod<W: Word>(a: &[W], b: Sparse<'_, W>, modulus: &Modulus, out: &mut [W]) {
    for (index, out) in out.chunks_mut(ROW_BLOCK).enumerate() {
        let mut sums = [Unsigned::<2>::default(); ROW_BLOCK];
        add_rows(a, b, index * ROW_BLOCK, &mut sums, Sum::add_product);
        for (term, sum) in out.iter_mut().zip(sums) {
            *term = W::truncate(modulus.reduce_wide(sum.low));
        }
    }
}

/// Fills `out`, which starts as zeros, with a whole product modulo the size of a word.
pub fn wrapping<W: Word>(in_rows: bool, operands @ [a, b]: [&[W]; 2], out: &mut [W]) {
    if size_of::<W>() == 8 || !in_rows {
        return dot_products(operands, 0, out, |sum: Unsigned<1>| {
            W::truncate(sum.low as u64)
        });
    }
    let (a, terms) = (buffer::cast::<W, u32>(a), buffer::cast::<W, u32>(b));
    for (index, sums) in buffer::cast_mut::<W, u32>(out)
        .chunks_mut(ROW_BLOCK)
        .enumerate()
    {
        simd::vectorised(
            #[inline(always)]
            || {
                add_rows(
                    a,
                    Sparse {
                        terms,
                        degrees: &[],
                    },
                    index * ROW_BLOCK,
                    sums,
                    Sum::add_product,
                )
            },
        );
    }
}

/// Writes the `wanted` terms of a product over the integers, which are within `bound`.
pub fn integers(
    kernel: Kernel,
    operands @ [a, terms]: [&[i64]; 2],
    bound: Bound,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    if kernel == Kernel::Rows {
        return rows_of_halves(
            a,
            Sparse {
                terms,
                degrees: &[],
            },
            wanted,
            out,
        );
    }
    for start in wanted.clone().step_by(DOT_BLOCK) {
        let (index, len) = (start - wanted.start, DOT_BLOCK.min(wanted.end - start));
        if bound.fits(63) {
            let sums = &mut [0; DOT_BLOCK][..len];
            dot_products(operands, start, sums, |sum: i64| sum);
            out.write(index, Values::Words(sums))?;
        } else if bound.fits(127) {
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
    (
        high < 0,
        [size_low as u64, (size_low >> 64) as u64, size_high as u64],
    )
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
        add_rows(a, b, start, sums, Sum::add_product);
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
