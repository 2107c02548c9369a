//! Products over the integers: measure, choose, and run.

use super::bound::{Bound, Size};
use super::choice::{Domain, Kernel, Method, choose, choose_layout, sparse_pays};
use super::output::Output;
use super::primes::{Primes, Rung};
use super::request::Request;
use super::run::run;
use super::schoolbook::{self, Sparse};
use crate::buffer;
use crate::error::Result;
use crate::transform::{Limbs, Operand};
use crate::tuning::products::{NORM_SAVES_AT_MOST, TINY_PRODUCTS, costs};

/// Writes the wanted terms of a product. Unless `may_skip_transform`, it takes a transform.
pub fn convolve_integers(
    request: &Request,
    [a, b]: [&[i64]; 2],
    may_skip_transform: bool,
    out: &mut dyn Output,
) -> Result<()> {
    let (operands, wanted) = (
        if a.len() < b.len() { [b, a] } else { [a, b] },
        request.wanted.clone(),
    );
    if may_skip_transform && a.len().saturating_mul(b.len()) <= TINY_PRODUCTS {
        // No term is larger than all of them ORed.
        let most = |terms: &[i64]| terms.iter().fold(0, |all, term| all | term.unsigned_abs());
        let bits = |word: u64| 64 - word.leading_zeros();
        let bits = bits(most(a)) + bits(most(b)) + bits(operands[1].len() as u64);
        return schoolbook::integers(Kernel::Dots, operands, bits, wanted, out);
    }
    let sizes = operands.map(Size::of);
    let mut bound = Bound::of_product(sizes[0], sizes[1]);
    let mut method = choose(request, domain(sizes), bound, costs()).0;
    if let Method::OnPrimes(rung, _) = method
        && norms_may_pay(request, bound, rung)
    {
        bound = Bound::of_product(
            sizes[0].with_norm(operands[0]),
            sizes[1].with_norm(operands[1]),
        );
        method = choose(request, domain(sizes), bound, costs()).0;
    }
    let (primes, layout) = match method {
        Method::Schoolbook(kernel) if may_skip_transform => {
            return schoolbook::integers(kernel, operands, bound.bits(), wanted, out);
        }
        Method::OnPrimes(rung, layout) => (rung.primes(), Some(layout)),
        _ => (Primes::for_words(bound, request.terms()), None),
    };
    let biased = operands.map(Signed);
    let operand = |side: usize| match operands[side] {
        terms if sizes[side].max < primes.value(0) as f64 => Operand::small(terms),
        terms if !sizes[side].has_negative => Operand::words(buffer::cast::<i64, u64>(terms)),
        terms => Operand::limbs(&biased[side], terms.len()),
    };
    let operands = [operand(0), operand(usize::from(!std::ptr::eq(a, b)))];
    match layout {
        Some(layout) => out.recombine(bound, &mut |deliver| {
            run(layout, &primes, request, operands, deliver)
        }),
        None => convolve_exactly(&primes, bound, request, operands, out),
    }
}

/// Writes the wanted terms of a product that is within `bound`, by transforms on primes that hold it.
pub fn convolve_exactly(
    primes: &Primes,
    bound: Bound,
    request: &Request,
    operands: [Operand<'_>; 2],
    out: &mut dyn Output,
) -> Result<()> {
    let layout = choose_layout(request, primes.max_terms(), costs());
    out.recombine(bound, &mut |deliver| {
        run(layout, primes, request, operands, deliver)
    })
}

/// Writes all of `a·b`, where `b` has its terms at the rising `degrees`.
pub fn convolve_sparse_integers(
    a: &[i64],
    b: &[i64],
    degrees: &[usize],
    out: &mut dyn Output,
) -> Result<()> {
    let (sparse, sizes) = (Sparse { terms: b, degrees }, [a, b].map(Size::of));
    let (request, bound) = (
        Request::whole(a.len(), sparse.len()),
        Bound::of_product(sizes[0], sizes[1]),
    );
    if sparse_pays(&request, b.len(), domain(sizes), bound, costs()) {
        let in_halves = sizes.into_iter().all(Size::fits_i32) && bound.fits(63);
        return schoolbook::sparse_integers(a, sparse, in_halves, out);
    }
    convolve_integers(&request, [a, &sparse.to_dense()?], true, out)
}

fn domain(sizes: [Size; 2]) -> Domain {
    let fit_i32 = sizes.into_iter().all(Size::fits_i32);
    Domain::Integers { fit_i32 }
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
