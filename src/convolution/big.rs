//! Products of coefficients of any size.
//!
//! A transform pays for its widest coefficient at every term. So the few that are far wider than
//! the rest are multiplied one by one, and the rest together: on many primes while they are narrow,
//! and as one integer when they are wide.

use num_bigint::BigInt;

use super::census::{self, Census};
use super::kronecker;
use super::terms::{BigTerms, Term};
use crate::error::Result;
use crate::product::{Bound, Output, Primes, Request, convolve_exactly};
use crate::transform::{Limbs, Operand};
use crate::{bigint, buffer};

/// Writes the wanted terms. Unless `may_skip_transform`, the narrowest terms take a transform.
pub fn product(
    request: &Request,
    [a, b]: [&BigTerms; 2],
    may_skip_transform: bool,
    out: &mut dyn Output,
) -> Result<()> {
    let (a_census, b_census, wanted) = (census(a), census(b), &request.wanted);
    let share = request.products() / (a.len() as f64 * b.len() as f64);
    let [a_width, b_width] = census::dense_widths(&a_census, &b_census, share, may_skip_transform);
    if a_width >= a_census.widest() && b_width >= b_census.widest() {
        return dense_product(request, a, b, out);
    }
    let mut product = buffer::filled(wanted.len(), BigInt::ZERO)?;
    dense_product(
        request,
        &a.up_to(a_width)?,
        &b.up_to(b_width)?,
        &mut product,
    )?;
    let (a_terms, b_terms) = (nonzero_terms(a, a_width)?, nonzero_terms(b, b_width)?);
    let pairs = [
        (&a_terms[1], &b_terms[0]),
        (&a_terms[0], &b_terms[1]),
        (&a_terms[1], &b_terms[1]),
    ];
    buffer::check_available(8 * census::outlier_limbs(&a_census, &b_census, [a_width, b_width]))?;
    for (first, second) in pairs {
        for (i, x) in first {
            let from = second.partition_point(|(j, _)| i + j < wanted.start);
            for (j, y) in second[from..]
                .iter()
                .take_while(|(j, _)| i + j < wanted.end)
            {
                product[i + j - wanted.start] += bigint::mul(x, y);
            }
        }
    }
    out.set_all(product)
}

fn census(terms: &BigTerms) -> Census {
    let widest = terms.bits().div_ceil(64) as usize;
    // Where most limbs are in use, no term stands out, and counting them would not pay.
    if terms.len() >= 64 && terms.limbs() / 3 > widest.saturating_mul(terms.len()) / 4 {
        return Census::uniform(terms.len(), widest);
    }
    Census::new(terms.iter().map(|term| term.magnitude.len()))
}

/// Each term that is not zero, with its index: those of up to `width` limbs, then the wider ones.
fn nonzero_terms(terms: &BigTerms, width: usize) -> Result<[Vec<(usize, BigInt)>; 2]> {
    let is_wider = |term: &Term<'_>| term.magnitude.len() > width;
    let wider = terms.iter().filter(is_wider).count();
    let mut groups = [
        buffer::reserved(terms.len() - wider)?,
        buffer::reserved(wider)?,
    ];
    for (index, term) in terms
        .iter()
        .enumerate()
        .filter(|(_, term)| !term.magnitude.is_empty())
    {
        groups[usize::from(is_wider(&term))].push((index, term.to_bigint()));
    }
    Ok(groups)
}

fn dense_product(
    request: &Request,
    a: &BigTerms,
    b: &BigTerms,
    out: &mut dyn Output,
) -> Result<()> {
    let (a_bits, a_size, b_bits, b_size) = (a.bits(), a.size(), b.bits(), b.size());
    let (terms, bound) = (a.len() + b.len() - 1, Bound::of_product(a_size, b_size));
    if a_bits == 0 || b_bits == 0 {
        return Ok(());
    }
    let Some(primes) = Primes::for_bound(bound, terms) else {
        return kronecker::product(a, b, a_bits + b_bits, request.wanted.clone(), out);
    };
    // Each of `num-bigint`'s values takes its limbs and a header from the allocator.
    buffer::check_available(request.wanted.len() as u128 * (u128::from(a_bits + b_bits) / 8 + 32))?;
    let first = Planes::new(a, a_bits, a_size.has_negative)?;
    let second = if std::ptr::eq(a, b) {
        None
    } else {
        Some(Planes::new(b, b_bits, b_size.has_negative)?)
    };
    let operands = [first.operand(), second.as_ref().unwrap_or(&first).operand()];
    convolve_exactly(&primes, bound, request, operands, out)
}

/// Coefficients of one width, laid out limb by limb so that vectors can read them.
struct Planes {
    limbs: buffer::Buffer,
    len: usize,
    biased: bool,
}

impl Planes {
    fn new(terms: &BigTerms, bits: u64, biased: bool) -> Result<Self> {
        let (len, width) = (
            terms.len(),
            (bits + u64::from(biased)).div_ceil(64) as usize,
        );
        let mut limbs = buffer::Buffer::with_rows(width, len)?;
        for (index, term) in terms.iter().enumerate() {
            // Two's complement: flip the bits, and add 1.
            let (flip, mut carry) = (u64::from(term.negative).wrapping_neg(), term.negative);
            for limb in 0..width {
                let value;
                (value, carry) =
                    (term.magnitude.get(limb).unwrap_or(&0) ^ flip).overflowing_add(carry.into());
                limbs[limb * len + index] = value ^ u64::from(biased && limb == width - 1) << 63;
            }
        }
        Ok(Self { limbs, len, biased })
    }

    fn operand(&self) -> Operand<'_> {
        Operand::limbs(self, self.len)
    }
}

impl Limbs for Planes {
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
