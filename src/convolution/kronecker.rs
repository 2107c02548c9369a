//! Kronecker substitution: a polynomial's value at a large power of two is one integer, whose
//! limbs show the coefficients side by side.

use std::ops::Range;
use std::slice::ChunksExactMut;

use super::terms::BigTerms;
use crate::buffer::{self, Buffer};
use crate::error::Result;
use crate::limbs::arithmetic::{decrement, increment, is_negative, negate};
use crate::limbs::mul_part;
use crate::product::{Output, Values};

/// Writes the wanted terms, for operands that are not zero. Their terms have at most `top` bits, and
/// so has each product of two in a wanted slot or a lower one. Higher slots may spill: that goes up.
pub fn product(
    [a, b]: [&BigTerms; 2],
    wanted: Range<usize>,
    top: u64,
    out: &mut dyn Output,
) -> Result<()> {
    // A slot holds a sum of `min(n, m)` products, a sign and a spare bit.
    let sum_bits = a.len().min(b.len()).next_power_of_two().ilog2();
    let slot = (top + u64::from(sum_bits) + 2).div_ceil(64);
    buffer::checked_len((a.len() + b.len()) as u128 * u128::from(slot))?;
    let slot = slot as usize;
    // The limb below the first slot shows whether the lower ones borrowed. By the spare bit, its
    // top two bits are equal. So where `mul_part` is one short, it still shows that rightly, or
    // turns from 0 to −1 and stands for the one that it borrowed itself.
    let guard = usize::from(wanted.start > 0);
    let mut packed = Buffer::new(guard + wanted.len() * slot)?;
    let negated = {
        let first = pack(a, slot)?;
        let second = (!a.is_same_as(b)).then(|| pack(b, slot)).transpose()?;
        let second = second.as_ref().unwrap_or(&first);
        let start = wanted.start * slot - guard;
        mul_part(&mut packed, &first.0, &second.0, start)?;
        first.1 != second.1
    };

    let borrowed = is_negative(&packed[..guard]);
    let slots = packed[guard..].chunks_exact_mut(slot);
    unpack(slots, borrowed, negated, out)
}

/// Writes the coefficients in the slots of a value in two's complement, or their negatives.
/// `borrowed` tells whether the value of all lower slots is negative.
pub fn unpack(
    slots: ChunksExactMut<'_, u64>,
    mut borrowed: bool,
    negated: bool,
    out: &mut dyn Output,
) -> Result<()> {
    for (index, limbs) in slots.enumerate() {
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
fn pack(terms: &BigTerms<'_>, slot: usize) -> Result<(Buffer, bool)> {
    let top = terms.iter().rfind(|term| !term.magnitude.is_empty());
    let negated = top.is_some_and(|top| top.negative);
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
