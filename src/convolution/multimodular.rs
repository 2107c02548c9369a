//! The multimodular product: big coefficients modulo enough primes, and back by Garner's algorithm.
//!
//! Terms too wide for the primes are cut into slices of a few limbs, if the other operand's are
//! narrow. Each slice is a product of its own, and all share the narrow operand's transform.

use std::ops::Range;

use super::terms::BigTerms;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::limbs::arithmetic::{is_negative, negate};
use crate::product::{Bound, Output, Plan, Request, Reuse, Values, limbs_for};
use crate::simd::add_with_carry;
use crate::transform::{Limbs, Operand};

/// For operands that are not zero, and a plan for the bound on their product.
pub fn product(plan: &Plan, [a, b]: [&BigTerms<'_>; 2], out: &mut dyn Output) -> Result<()> {
    let first = transposed(a)?;
    let second = (!a.is_same_as(b)).then(|| transposed(b)).transpose()?;
    let first = Planes::of(a, &first);
    let second = second.as_ref().map(|limbs| Planes::of(b, limbs));
    let operands = [first.operand(), second.as_ref().unwrap_or(&first).operand()];
    plan.write(operands, out)
}

/// The bound on the product of `narrow` and a slice of `step` limbs of `wide`.
pub fn slice_bound([wide, narrow]: [&BigTerms<'_>; 2], step: usize) -> Bound {
    // Only the top slice has a sign, but the sums are kept in two's complement.
    let mut bound = Bound::of_product(wide.size_within(64 * step as u64), narrow.size());
    bound.signed = true;
    bound
}

/// As [`product`], in slices of `step` limbs, whose [`slice_bound`] fits three or more `digits`.
pub fn sliced_product(
    request: &Request,
    [wide, narrow]: [&BigTerms<'_>; 2],
    [step, digits]: [usize; 2],
    out: &mut dyn Output,
) -> Result<()> {
    let plan = Plan::in_digits(&request.clone().reusing(Reuse::Any, 1), digits);
    let kept = plan.transformed(Planes::of(narrow, &transposed(narrow)?).operand())?;
    let (wanted, mut scratch, limbs) = (&request.wanted, plan.spectra(1)?, transposed(wide)?);
    let planes = Planes::of(wide, &limbs);

    // A slice's terms are under half the primes' product, and the sum of all lower slices adds
    // under 2^−63 of that. The primes are 2^−12 short of 2^50, so it all fits `reach` limbs.
    let (count, reach) = (planes.width().div_ceil(step), limbs_for(digits));
    let slot = (count - 1) * step + reach;
    let mut sums = Buffer::with_rows(wanted.len(), slot)?;
    for first in (0..planes.width()).step_by(step) {
        let slice = planes.slice(first..planes.width().min(first + step));
        let terms = plan.convolve_with(&mut scratch, slice.operand(), &kept);
        let known = if first == 0 { 0 } else { reach - step };
        (terms.range(wanted.clone())).for_each_run(&mut |index, values| {
            values.try_for_each(|place, negative, term| {
                let sum = &mut sums[(index + place) * slot + first..];
                extend_and_add(sum, known, negative, term);
                Ok(())
            })
        })?;
    }
    for (index, sum) in sums.chunks_exact_mut(slot).enumerate() {
        let negative = is_negative(sum);
        if negative {
            negate(sum);
        }
        out.write(index, Values::one(&negative, sum))?;
    }
    Ok(())
}

/// Adds a term to a sum in two's complement, which grows from `known` limbs to the term's.
#[inline]
fn extend_and_add(sum: &mut [u64], known: usize, negative: bool, term: &[u64]) {
    let extension = u64::from(is_negative(&sum[..known])).wrapping_neg();
    let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
    for (index, (place, limb)) in sum.iter_mut().zip(term).enumerate() {
        let before = if index < known { *place } else { extension };
        (*place, carry) = add_with_carry(before, limb ^ flip, carry);
    }
}

/// The limbs of [`Planes`] for these terms.
fn transposed(terms: &BigTerms<'_>) -> Result<Buffer> {
    let (len, biased) = (terms.len(), terms.size().has_negative);
    let width = (terms.bits() + u64::from(biased)).div_ceil(64) as usize;
    let mut planes = Buffer::with_rows(width, len)?;
    let limbs = &mut planes[..];
    for (index, term) in terms.iter().enumerate() {
        // Two's complement: flip the bits, and add 1.
        let (flip, mut carry) = (u64::from(term.negative).wrapping_neg(), term.negative);
        for place in 0..width {
            let limb = term.magnitude.get(place).unwrap_or(&0) ^ flip;
            (limbs[place * len + index], carry) = limb.overflowing_add(carry.into());
        }
        limbs[(width - 1) * len + index] ^= u64::from(biased) << 63;
    }
    Ok(planes)
}

/// Coefficients of one width, laid out limb by limb so that vectors can read them.
struct Planes<'a> {
    limbs: &'a [u64],
    len: usize,
    biased: bool,
}

impl<'a> Planes<'a> {
    fn of(terms: &BigTerms<'_>, limbs: &'a [u64]) -> Self {
        let (len, biased) = (terms.len(), terms.size().has_negative);
        Self { limbs, len, biased }
    }

    /// These limbs of each coefficient.
    fn slice(&self, places: Range<usize>) -> Self {
        Self {
            limbs: &self.limbs[places.start * self.len..places.end * self.len],
            len: self.len,
            biased: self.biased && places.end == self.width(),
        }
    }

    fn operand(&self) -> Operand<'_> {
        Operand::limbs(self, self.len)
    }
}

impl Limbs for Planes<'_> {
    fn width(&self) -> usize {
        self.limbs.len() / self.len
    }

    fn is_biased(&self) -> bool {
        self.biased
    }

    fn read(&self, limb: usize, start: usize, out: &mut [u64]) {
        out.copy_from_slice(&self.limbs[limb * self.len + start..][..out.len()]);
    }
}
