//! Products over the integers: measure, choose, and run.

use std::ops::Range;

use super::bound::{Bound, Size};
use super::choice::{Choice, Kernel, Scalars, choose, sparse_pays};
use super::output::{Output, Values};
use super::plan::Plan;
use super::primes::Rung;
use super::request::Request;
use super::schoolbook::{self, Sparse, is_tiny, tiny_integers};
use crate::buffer;
use crate::error::Result;
use crate::parallel::checkpoint;
use crate::transform::{Limbs, Operand};
use crate::tuning::products::{NORM_SAVES_AT_MOST, TINY_PRODUCTS, TINY_TERMS, costs};

/// Writes the wanted terms of a product. Unless `may_skip_transform`, it takes a transform.
pub fn convolve_integers(
    request: &Request,
    [a, b]: [&[i64]; 2],
    may_skip_transform: bool,
    out: &mut dyn Output,
) -> Result<()> {
    let operands = if a.len() < b.len() { [b, a] } else { [a, b] };
    let wanted = request.wanted.clone();
    if may_skip_transform && is_tiny(request.short, wanted.len()) {
        let sums = &mut [0; 2 * TINY_TERMS][..wanted.len()];
        if tiny_integers(operands, wanted.start, sums) {
            return out.write(0, Values::Words(sums));
        }
    }
    if may_skip_transform && a.len().saturating_mul(b.len()) <= TINY_PRODUCTS {
        // No term is larger than all of them ORed.
        let most = |terms: &[i64]| terms.iter().fold(0, |all, term| all | term.unsigned_abs());
        let bits = |word: u64| 64 - word.leading_zeros();
        let bits = bits(most(a)) + bits(most(b)) + bits(operands[1].len() as u64);
        return schoolbook::integers(Kernel::Dots, operands, bits, wanted, out);
    }
    checkpoint(request.long);
    let sizes = operands.map(Size::of);
    let mut bound = Bound::of_product(sizes[0], sizes[1]);
    let mut choice = choose(request, scalars(sizes), bound, costs()).0;
    if let Choice::OnPrimes(rung, _) = choice
        && norms_may_pay(request, bound, rung)
    {
        let measured = |side: usize| sizes[side].with_norm(operands[side]);
        bound = Bound::of_product(measured(0), measured(1));
        choice = choose(request, scalars(sizes), bound, costs()).0;
    }
    let plan = match choice {
        Choice::Schoolbook(kernel) if may_skip_transform => {
            return schoolbook::integers(kernel, operands, bound.bits(), wanted, out);
        }
        Choice::OnPrimes(rung, cut) => Plan::new(rung.primes(), cut, request, bound),
        _ => Plan::exact(request, bound).expect("four primes hold any sum of products of words"),
    };
    let biased = operands.map(Signed);
    let operand = |side: usize| match operands[side] {
        terms if sizes[side].max < plan.least_prime() as f64 => Operand::small(terms),
        terms if !sizes[side].has_negative => Operand::words(buffer::cast::<i64, u64>(terms)),
        terms => Operand::limbs(&biased[side], terms.len()),
    };
    let operands = [operand(0), operand(usize::from(!std::ptr::eq(a, b)))];
    plan.write(operands, out)
}

/// Writes the `wanted` terms of `a·b`, where `b` has its terms at the rising `degrees`.
pub fn convolve_sparse_integers(
    a: &[i64],
    b: &[i64],
    degrees: &[usize],
    wanted: Range<usize>,
    out: &mut dyn Output,
) -> Result<()> {
    let (sparse, sizes) = (Sparse { terms: b, degrees }, [a, b].map(Size::of));
    let request = Request::part(a.len(), sparse.len(), wanted);
    let bound = Bound::of_product(sizes[0], sizes[1]);
    if sparse_pays(&request, b.len(), scalars(sizes), bound, costs()) {
        let in_halves = sizes.into_iter().all(Size::fits_i32) && bound.fits(63);
        return schoolbook::sparse_integers(a, sparse, in_halves, request.wanted, out);
    }
    convolve_integers(&request, [a, &sparse.to_dense()?], true, out)
}

fn scalars(sizes: [Size; 2]) -> Scalars {
    let fit_i32 = sizes.into_iter().all(Size::fits_i32);
    Scalars::Integers { fit_i32 }
}

/// Whether the operands' norms could save a prime. They say little of a lopsided product.
fn norms_may_pay(request: &Request, bound: Bound, rung: Rung) -> bool {
    let magnitude = bound.magnitude / NORM_SAVES_AT_MOST;
    request.long / 64 < request.short
        && Rung::holding(Bound { magnitude, ..bound }).next() != Some(rung)
}

/// Any `i64`, as one biased limb.
struct Signed<'a>(&'a [i64]);

impl Limbs for Signed<'_> {
    fn width(&self) -> usize {
        1
    }

    fn is_biased(&self) -> bool {
        true
    }

    fn read(&self, _: usize, start: usize, out: &mut [u64]) {
        for (out, &term) in out.iter_mut().zip(&self.0[start..]) {
            *out = term as u64 ^ 1 << 63;
        }
    }
}
