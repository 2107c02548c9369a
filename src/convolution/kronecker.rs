//! Kronecker substitution: a polynomial's value at a large power of two is one integer, whose
//! limbs show the coefficients side by side.

use std::ops::Range;

use super::terms::BigTerms;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{decrement, increment, is_negative, negate};
use crate::limbs::mul_into;
use crate::product::{Output, Values};

/// For operands that are not zero, whose terms' products have at most `bits` bits.
pub fn product(
    a: &BigTerms,
    b: &BigTerms,
    bits: u64,
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    // A slot holds a sum of `min(n, m)` products, and a sign.
    let slot =
        (bits + u64::from(a.len().min(b.len()).next_power_of_two().ilog2()) + 1).div_ceil(64);
    let len = buffer::checked_len((a.len() + b.len()) as u128 * u128::from(slot))?;
    let slot = slot as usize;
    let mut packed = Buffer::new(len)?;
    let negated = {
        let (first, first_negated) = pack(a, slot)?;
        if std::ptr::eq(a, b) {
            mul_into(&mut packed, &first, &first)?;
            false
        } else {
            let (second, second_negated) = pack(b, slot)?;
            mul_into(&mut packed, &first, &second)?;
            first_negated != second_negated
        }
    };

    let mut borrowed = wanted.start > 0 && is_negative(&packed[..wanted.start * slot]);
    for (index, limbs) in packed[wanted.start * slot..wanted.end * slot]
        .chunks_exact_mut(slot)
        .enumerate()
    {
        let lent = is_negative(limbs);
        if borrowed {
            increment(limbs);
        }
        let negative = is_negative(limbs);
        if negative {
            negate(limbs);
        }
        out.write(index, Values::one(&(negative != negated), limbs))?;
        borrowed = lent;
    }
    Ok(())
}

/// The size of the value at `2^(64·slot)`, and whether that value is negative.
fn pack(terms: &BigTerms, slot: usize) -> Result<(Buffer, bool)> {
    let negated = terms
        .iter()
        .rfind(|term| !term.magnitude.is_empty())
        .is_some_and(|top| top.negative);
    let mut packed = Buffer::with_rows(terms.len(), slot)?;
    // A negative slot, in two's complement, borrows one from the next.
    let mut borrowed = false;
    for (limbs, term) in packed.chunks_exact_mut(slot).zip(terms.iter()) {
        let (low, high) = limbs.split_at_mut(term.magnitude.len());
        low.copy_from_slice(term.magnitude);
        high.fill(0);
        if term.negative != negated {
            negate(limbs);
        }
        if borrowed {
            decrement(limbs);
        }
        borrowed = is_negative(limbs);
    }
    Ok((packed, negated))
}
