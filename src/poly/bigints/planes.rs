//! Products of sparse factors, as shifted sums in place.
//!
//! Each term is held as signed digits of 32 bits, and a plane has one digit of every term. A factor
//! acts on each plane alone, in vectors, and carries wait until the words are full.

use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::terms::nonzero;
use crate::bigint::integer::build_term;
use crate::error::Result;
use crate::int::SignedLimbs;
use crate::limbs::arithmetic::negate;
use crate::{buffer, simd};

/// After carries no digit is over 2^31 in size. So factors whose norms multiply to at most this leave
/// each under 2^62, with room for a carry.
const MOST_NORM: u64 = 1 << 31;

/// The degrees and weights of `1 + Σ weight·x^degree`. Degrees rise, and the norm `1 + Σ |weight|` is
/// at most [`MOST_NORM`].
type Factor<'a> = &'a [(usize, i32)];

/// Some factors, each ±1 times a [`Factor`].
pub struct SparseFactors {
    taps: Vec<(usize, i32)>,
    /// Where each lies among the taps.
    ranges: Vec<Range<usize>>,
    negative: bool,
}

impl SparseFactors {
    /// With room for so many.
    pub fn new(count: usize) -> Result<Self> {
        Ok(Self {
            taps: buffer::reserved(count)?,
            ranges: buffer::reserved(count)?,
            negative: false,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Takes a factor in, if it has the form, with at most `most` terms after the constant.
    pub fn admit(&mut self, factor: &[BigInt], most: usize) -> Result<bool> {
        let Some(sign @ (1 | -1)) = factor[0].to_i32() else {
            return Ok(false);
        };
        let (start, mut norm) = (self.taps.len(), 1);
        // Long runs of zeros are the most of this work, so they are passed over in chunks.
        let has_terms = |chunk: &[BigInt]| {
            (chunk.iter()).fold(false, |any, term| any | (term.sign() != Sign::NoSign))
        };
        for (first, chunk) in (1..)
            .step_by(8)
            .zip(factor[1..].chunks(8))
            .filter(|chunk| has_terms(chunk.1))
        {
            for (place, term) in nonzero(chunk) {
                let weight = term.to_i32().unwrap_or(i32::MIN);
                norm += u64::from(weight.unsigned_abs());
                if self.taps.len() - start == most || norm > MOST_NORM {
                    self.taps.truncate(start);
                    return Ok(false);
                }
                buffer::push(&mut self.taps, (first + place, sign * weight))?;
            }
        }
        self.negative ^= sign < 0;
        buffer::push(&mut self.ranges, start..self.taps.len()).map(|()| true)
    }

    /// Their product modulo `x^terms`, where each degree is under `terms`.
    pub fn product(&self, terms: usize) -> Result<Vec<BigInt>> {
        let mut factors =
            buffer::collected(self.ranges.iter().map(|range| &self.taps[range.clone()]))?;
        factors.retain(|factor| !factor.is_empty());
        // Factors of high degree come first, while the terms are still small.
        factors.sort_unstable_by_key(|factor| factor[0].0);
        factors.reverse();
        product(if self.negative { -1 } else { 1 }, &factors, terms)
    }
}

fn product(sign: i64, mut factors: &[Factor<'_>], terms: usize) -> Result<Vec<BigInt>> {
    let (mut planes, mut spare) = (vec![buffer::zeroed::<i64>(terms)?], buffer::zeroed(terms)?);
    planes[0][0] = sign;
    while !factors.is_empty() {
        let mut norm = 1;
        let fits = factors.iter().take_while(|factor| {
            norm *= factor
                .iter()
                .fold(1, |sum, tap| sum + u64::from(tap.1.unsigned_abs()));
            norm <= MOST_NORM
        });
        let batch;
        (batch, factors) = factors.split_at(fits.count());
        simd::vectorised(
            #[inline(always)]
            || multiply(&mut planes, batch, &mut spare),
        );
        if spare.iter().any(|&carry| carry != 0) {
            buffer::push(&mut planes, spare)?;
            spare = buffer::zeroed(terms)?;
        }
    }
    let mut limbs = buffer::zeroed(planes.len().div_ceil(2))?;
    buffer::try_collected((0..terms).map(|degree| {
        let mut carry = 0i128;
        for (limb, pair) in limbs.iter_mut().zip(planes.chunks(2)) {
            let high = pair.get(1).map_or(0, |plane| plane[degree]);
            carry += i128::from(pair[0][degree]) + (i128::from(high) << 32);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        if carry < 0 {
            negate(&mut limbs);
        }
        build_term(SignedLimbs::new(carry < 0, &limbs))
    }))
}

/// Multiplies by a batch, and carries. Leaves what is carried out of the top plane in `spare`.
#[inline(always)]
fn multiply(planes: &mut [Vec<i64>], batch: &[Factor<'_>], spare: &mut [i64]) {
    for plane in planes.iter_mut() {
        // Low terms are small, so their high digits are zero, and stay so.
        let start = plane.iter().position(|&digit| digit != 0);
        let plane = &mut plane[start.unwrap_or(spare.len())..];
        for factor in batch {
            let reaching = plane.len().saturating_sub(factor[0].0);
            spare[..reaching].copy_from_slice(&plane[..reaching]);
            for &(degree, weight) in *factor {
                let pairs = plane.iter_mut().skip(degree).zip(&*spare);
                match weight {
                    1 => pairs.for_each(|(sum, digit)| *sum += digit),
                    -1 => pairs.for_each(|(sum, digit)| *sum -= digit),
                    _ => pairs.for_each(|(sum, digit)| *sum += digit * i64::from(weight)),
                }
            }
        }
    }
    spare.fill(0);
    for plane in planes {
        for (digit, carry) in plane.iter_mut().zip(&mut *spare) {
            let sum = *digit + *carry;
            *digit = i64::from(sum as i32);
            *carry = (sum - *digit) >> 32;
        }
    }
}
