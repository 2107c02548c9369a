//! Products of coefficients of any size: the choice of a method.
//!
//! Short or sparse operands go term by term. Long ones go on many primes while their terms are narrow, and
//! as one integer when they are wide. Both of those pay for the widest term at every place, so the
//! few outliers that are far wider than the rest are multiplied apart.

use std::ops::Range;

use super::census::{self, Census};
use super::costs::{Dense, dense_bytes, dense_method, term_product_cost};
use super::terms::{BigTerms, write_all, write_term};
use super::{by_terms, kronecker, multimodular, sparse};
use crate::buffer;
use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::limbs::arithmetic::bit_len;
use crate::limbs::scratch::Scratch;
use crate::parallel::paced;
use crate::product::{Bound, MAX_PRIMES, Output, Plan, Request};
use crate::tuning::integer_polynomials::{CENSUS_COST, SQUARE_SHARE, SUM_COST, census_pays};

#[derive(Clone, Copy, Debug)]
enum Method {
    ByTerms,
    /// The terms of the operand on this side are the taps.
    Sparse(usize),
    Dense(Dense),
    /// Terms of up to these widths go together.
    WithOutliers([usize; 2]),
}

/// A product, and the cheapest way to it.
pub struct Choice<'a> {
    request: &'a Request,
    operands: [&'a BigTerms<'a>; 2],
    method: Method,
    /// No product of two terms that reaches the wanted terms, or lower ones, has more bits.
    top: u64,
}

impl<'a> Choice<'a> {
    /// Unless `may_skip_transform`, the narrowest terms take a transform.
    #[inline]
    pub fn new(
        request: &'a Request,
        operands @ [a, b]: [&'a BigTerms<'a>; 2],
        may_skip_transform: bool,
    ) -> Result<Self> {
        let mut choice = Self {
            request,
            operands,
            method: Method::ByTerms,
            top: a.bits() + b.bits(),
        };
        let means = operands.map(BigTerms::mean_width);
        let by_terms = match may_skip_transform {
            true if a.is_same_as(b) => SQUARE_SHARE * request.products() * term_product_cost(means),
            true => request.products() * term_product_cost(means),
            false => f64::INFINITY,
        };
        if by_terms >= CENSUS_COST && a.bits() > 0 && b.bits() > 0 {
            choice.weigh(by_terms, may_skip_transform)?;
        }
        Ok(choice)
    }

    fn weigh(&mut self, by_terms: f64, may_skip_transform: bool) -> Result<()> {
        let (request, operands) = (self.request, self.operands);
        if request.wanted.end < request.terms() {
            self.top = top_bits(operands, request.wanted.end);
        }
        let (dense, cost) = dense_choice(request, operands, self.top);
        let mut best = (Method::Dense(dense), cost);
        let mut consider = |method, cost| {
            if cost < best.1 {
                best = (method, cost);
            }
        };
        let widest = operands.map(BigTerms::widest);
        let is_uneven = |side: usize| census_pays(operands[side].mean_width(), widest[side]);
        if (0..2).any(is_uneven) {
            let censuses = operands.map(Census::of);
            let (widths, cost) = census::dense_widths(&censuses, request, may_skip_transform)?;
            if widths != widest {
                consider(Method::WithOutliers(widths), cost);
            }
        }
        let sums = SUM_COST * request.wanted.len() as f64;
        consider(Method::ByTerms, by_terms + sums);
        // Only an operand with zeros or with words can gain on the schoolbook.
        let may_gain = |&side: &usize| widest[side] == 1 || is_uneven(side);
        for side in (0..2).filter(|_| may_skip_transform).filter(may_gain) {
            let cost = sparse::cost(request, operands[side], operands[1 - side]);
            consider(Method::Sparse(side), cost);
        }
        self.method = best.0;
        if let Method::ByTerms = self.method {
            let means = operands[0].mean_width() + operands[1].mean_width();
            buffer::check_available(result_bytes(request, 64 * means as u64))?;
        }
        Ok(())
    }

    /// About the most scratch that it holds.
    #[inline]
    pub fn scratch_bytes(&self) -> usize {
        let (dense, top) = match self.method {
            Method::ByTerms | Method::Sparse(_) => return 0,
            Method::Dense(dense) => (dense, self.top),
            Method::WithOutliers([x, y]) => (Dense::Kronecker, 64 * (x + y) as u64),
        };
        dense_bytes(dense, self.request, top) as usize
    }

    /// Writes the wanted terms.
    #[inline]
    pub fn write(&self, out: &mut dyn Output) -> Result<()> {
        let (request, operands @ [a, b]) = (self.request, self.operands);
        if a.bits() == 0 || b.bits() == 0 {
            return Ok(());
        }
        match self.method {
            Method::ByTerms => schoolbook(operands, request.wanted.clone(), out),
            Method::Sparse(side) => {
                let taps = (0..).zip(operands[side].iter());
                sparse::product(operands[1 - side], taps, request.wanted.clone(), out)
            }
            Method::Dense(method) => {
                // The terms are built while their residues, of up to twice their size, are still held.
                buffer::check_available(3 * result_bytes(request, self.top))?;
                dense_product(method, request, operands, self.top, out)
            }
            Method::WithOutliers(widths) => with_outliers(request, operands, widths, out),
        }
    }
}

/// The most bits in a term, or in a product of two whose degrees add up to under `end`. Where terms
/// grow geometrically, that is half of what the whole product has.
fn top_bits([a, b]: [&BigTerms<'_>; 2], end: usize) -> u64 {
    let (mut top, mut reached, mut widest) = (a.bits().max(b.bits()), 0, 0);
    for i in (0..a.len().min(end)).rev() {
        while reached < b.len().min(end - i) {
            widest = bit_len(b.get(reached).magnitude).max(widest);
            reached += 1;
        }
        top = top.max(bit_len(a.get(i).magnitude) + widest);
    }
    top
}

/// Whether [`sparse_product`] beats the `request`, in which `cells` has its zeros filled in.
pub fn sparse_pays(request: &Request, operands @ [a, cells]: [&BigTerms<'_>; 2]) -> bool {
    let each = term_product_cost(operands.map(BigTerms::mean_width));
    let (lens, bits) = (
        [a.len(), request.terms() + 1 - a.len()],
        [a.bits(), cells.bits()],
    );
    let dense = dense_method(request, lens, bits, bits[0] + bits[1]).1;
    request.wanted.len() as f64 * cells.len() as f64 * each < dense
}

/// Writes the wanted terms of the product of `a` and a polynomial that has its `cells` at the rising `degrees`.
pub fn sparse_product(
    request: &Request,
    [a, cells]: [&BigTerms<'_>; 2],
    degrees: &[usize],
    out: &mut dyn Output,
) -> Result<()> {
    let limbs = cells.len() as u128 * a.limbs() as u128 + a.len() as u128 * cells.limbs() as u128;
    buffer::check_available((8 * limbs).min(result_bytes(request, a.bits() + cells.bits())))?;
    let taps = degrees.iter().copied().zip(cells.iter());
    sparse::product(a, taps, request.wanted.clone(), out)
}

/// Each of `num-bigint`'s values takes its limbs and a header from the allocator.
fn result_bytes(request: &Request, bits: u64) -> u128 {
    request.wanted.len() as u128 * (u128::from(bits) / 8 + 32)
}

fn schoolbook([a, b]: [&BigTerms; 2], wanted: Range<usize>, out: &mut dyn Output) -> Result<()> {
    let (lens, widths) = ([a.len(), b.len()], [a.widest(), b.widest()]);
    let mut index = 0;
    by_terms::schoolbook([a, b], lens, widths, a.is_same_as(b), wanted, |term| {
        index += 1;
        write_term(out, index - 1, term.lend())
    })
}

fn dense_choice(request: &Request, [a, b]: [&BigTerms<'_>; 2], top: u64) -> (Dense, f64) {
    dense_method(request, [a.len(), b.len()], [a.bits(), b.bits()], top)
}

fn dense_product(
    method: Dense,
    request: &Request,
    operands @ [a, b]: [&BigTerms<'_>; 2],
    top: u64,
    out: &mut dyn Output,
) -> Result<()> {
    match method {
        Dense::Primes => {
            // Terms past the wanted ones may outgrow the primes: none is rebuilt.
            let bound = Bound::of_product(a.size(), b.size_within(top - a.bits()));
            if let Some(plan) = Plan::exact(request, bound) {
                return multimodular::product(&plan, operands, out);
            }
        }
        Dense::Slices(step) => {
            let operands = if a.bits() < b.bits() { [b, a] } else { [a, b] };
            let bound = multimodular::slice_bound(operands, step);
            if let Some(digits) = (3..=MAX_PRIMES).find(|&digits| bound.fits_digits(digits)) {
                return multimodular::sliced_product(request, operands, [step, digits], out);
            }
        }
        Dense::Kronecker => {}
    }
    kronecker::product(operands, request.wanted.clone(), top, out)
}

/// The terms of up to these `widths` go together, and each wider one meets all others in turn.
fn with_outliers(
    request: &Request,
    [a, b]: [&BigTerms<'_>; 2],
    widths: [usize; 2],
    out: &mut dyn Output,
) -> Result<()> {
    let wanted = &request.wanted;
    let [a_narrow, a_wide] = &by_width(a, widths[0])?;
    let [b_narrow, b_wide] = &by_width(b, widths[1])?;
    // Each outlier, with the terms that it meets in wanted ones.
    let groups = [(a_wide, b_narrow), (b_wide, a_narrow), (a_wide, b_wide)];
    let rows = groups.into_iter().flat_map(|(outliers, others)| {
        outliers.iter().map(move |&(i, x)| {
            let reaching = |degree: usize| others.partition_point(|(j, _)| i + j < degree);
            (i, x, &others[reaching(wanted.start)..reaching(wanted.end)])
        })
    });
    let limbs = rows
        .clone()
        .map(|(_, x, met)| x.magnitude.len() as u128 * met.len() as u128);
    buffer::check_available(8 * limbs.max().unwrap_or(0))?;
    let mut product = buffer::filled(wanted.len(), Int::ZERO)?;
    if !widths.contains(&0) {
        let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
        let a = a.up_to(widths[0], &mut a_scratch)?;
        let narrow = [&a, &b.up_to(widths[1], &mut b_scratch)?];
        let top = narrow[0].bits() + narrow[1].bits();
        buffer::check_available(result_bytes(request, top))?;
        let method = dense_choice(request, narrow, top).0;
        dense_product(method, request, narrow, top, &mut product)?;
    }
    for (i, x, met) in rows {
        for &(j, y) in paced(met, x.magnitude.len()) {
            product[i + j - wanted.start].add_product(x, y)?;
        }
    }
    write_all(out, product)
}

/// Each term that is not zero, with its index: those of up to `width` limbs, then the wider ones.
fn by_width<'a>(terms: &BigTerms<'a>, width: usize) -> Result<[Vec<(usize, SignedLimbs<'a>)>; 2]> {
    let mut groups = [Vec::new(), Vec::new()];
    for (index, term) in terms.iter().enumerate() {
        if !term.magnitude.is_empty() {
            let group = &mut groups[usize::from(term.magnitude.len() > width)];
            buffer::push(group, (index, term))?;
        }
    }
    Ok(groups)
}

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, Sign};

    use super::*;

    /// Terms of the largest size that `bits` allow, with the signs of `pattern`'s bits. A pattern
    /// that is neither all zeros nor all ones also shortens some terms.
    fn operand(len: usize, bits: u64, pattern: u64) -> Vec<BigInt> {
        let term = |index: usize| {
            let bit = |place: usize| pattern >> (place % 64) & 1;
            let short = (bit(index) ^ bit(index + 7)) * (index as u64 * 37 % (bits + 1));
            ((BigInt::ONE << (bits - short)) - 1) * (1 - 2 * bit(index) as i32)
        };
        (0..len).map(term).collect()
    }

    fn read<'a>(terms: &[BigInt], scratch: &'a mut Scratch) -> BigTerms<'a> {
        let split = terms
            .iter()
            .map(|x| (x.sign() == Sign::Minus, x.iter_u64_digits()));
        BigTerms::new(split, scratch).unwrap()
    }

    fn check_every_method(a: &[BigInt], b: &[BigInt]) {
        let mut expected = vec![BigInt::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            (expected[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
        }
        let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
        let operands = [&read(a, &mut a_scratch), &read(b, &mut b_scratch)];
        let slices = [2, 3, 8].map(Dense::Slices);
        let methods = [&slices[..], &[Dense::Primes, Dense::Kronecker]].concat();
        for wanted in [0..expected.len(), b.len() - 1..a.len(), 0..a.len()] {
            let top = top_bits(operands, wanted.end);
            let request = Request::part(a.len(), b.len(), wanted.clone());
            for method in methods.iter().map(Some).chain([None]) {
                let mut found = vec![BigInt::ZERO; wanted.len()];
                match method {
                    Some(&method) => dense_product(method, &request, operands, top, &mut found),
                    None => schoolbook(operands, wanted.clone(), &mut found),
                }
                .unwrap();
                assert!(found == expected[wanted.clone()], "{method:?} {request:?}");
            }
        }
    }

    #[test]
    fn every_method_agrees_with_schoolbook_at_the_edges_of_its_sums() {
        crate::common::on_every_backend(|| {
            // With 2^4 terms, slices of 2 limbs by 16 bits just fit three primes, and those of 8
            // limbs by 282 bits just fit sixteen.
            let short = [[64, 64], [128, 65], [192, 192], [256, 255], [257, 256]];
            for bits in short.into_iter().chain([[640, 16], [639, 17], [1536, 282]]) {
                for patterns in [
                    [0, 0],
                    [!0, 0],
                    [0, !0],
                    [0x9e37_79b9_7f4a_7c15, 0x2545_f491],
                ] {
                    let a = operand(60, bits[0], patterns[0]);
                    check_every_method(&a, &operand(16, bits[1], patterns[1]));
                }
            }
        });
    }
}
