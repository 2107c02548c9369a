//! Products of big coefficients, term by term.

use std::ops::Range;

use super::terms::BigTerms;
use crate::buffer;
use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::parallel::checkpoint;
use crate::tuning::integer_polynomials::{SHORT_TERMS, pairing_pays};

/// A list of terms, in either form.
pub trait Operand<'a>: Copy {
    fn term(self, index: usize) -> SignedLimbs<'a>;
}

impl<'a> Operand<'a> for &BigTerms<'a> {
    #[inline(always)]
    fn term(self, index: usize) -> SignedLimbs<'a> {
        self.get(index)
    }
}

impl<'a> Operand<'a> for &'a [Int] {
    #[inline(always)]
    fn term(self, index: usize) -> SignedLimbs<'a> {
        self[index].lend()
    }
}

/// Hands each wanted term of the product to `take`, as one dot product. The operands have these
/// numbers of terms, and at most these `widths` in limbs.
#[inline]
pub fn schoolbook<'a>(
    [a, b]: [impl Operand<'a>; 2],
    [a_len, b_len]: [usize; 2],
    widths: [usize; 2],
    is_square: bool,
    wanted: Range<usize>,
    mut take: impl FnMut(Int) -> Result<()>,
) -> Result<()> {
    let shorter = a_len.min(b_len);
    let is_whole = wanted.len() == a_len + b_len - 1;
    let mut diagonal = Vec::new();
    if !is_square && is_whole && shorter <= SHORT_TERMS && pairing_pays(widths) {
        diagonal = buffer::filled(shorter, Int::ZERO)?;
        for (i, product) in diagonal.iter_mut().enumerate() {
            product.add_product(a.term(i), b.term(i))?;
        }
    }
    for k in wanted {
        let mut sum = Int::ZERO;
        // In a square, each product of two different terms comes twice.
        let end = if is_square { k.div_ceil(2) } else { k + 1 }.min(a_len);
        let indices = k.saturating_sub(b_len - 1)..end;
        checkpoint((1 + indices.len()).saturating_mul(widths[0] + widths[1]));
        if diagonal.is_empty() {
            sum.add_dot(
                indices.map(
                    #[inline(always)]
                    |i| (a.term(i), b.term(k - i)),
                ),
                widths,
            )?;
        } else {
            add_in_pairs(&mut sum, [a, b], &diagonal, indices, k)?;
        }
        if is_square {
            sum.shift_up(1)?;
            if k % 2 == 0 {
                sum.add_product(a.term(k / 2), a.term(k / 2))?;
            }
        }
        take(sum)?;
    }
    Ok(())
}

/// Adds each `aᵢ·bⱼ` with `i + j = k`. By Karatsuba's identity, `aᵢ·bⱼ + aⱼ·bᵢ` is
/// `aᵢ·bᵢ + aⱼ·bⱼ + (aⱼ − aᵢ)·(bᵢ − bⱼ)`: one product, beside those of the `diagonal`.
fn add_in_pairs<'a>(
    sum: &mut Int,
    [a, b]: [impl Operand<'a>; 2],
    diagonal: &[Int],
    indices: Range<usize>,
    k: usize,
) -> Result<()> {
    for (i, j) in indices.map(|i| (i, k - i)) {
        if i.max(j) >= diagonal.len() {
            sum.add_product(a.term(i), b.term(j))?;
            continue;
        } else if i < j {
            let (x, y) = (
                Int::sum_of(a.term(j), -a.term(i))?,
                Int::sum_of(b.term(i), -b.term(j))?,
            );
            sum.add_product(x.lend(), y.lend())?;
        }
        sum.add_limbs(diagonal[i].lend())?;
    }
    Ok(())
}
