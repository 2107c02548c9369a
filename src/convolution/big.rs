//! Products of coefficients of any size: the choice of a method.
//!
//! Short operands go term by term. Long ones go on many primes while their terms are narrow, and
//! as one integer when they are wide. Both of those pay for the widest term at every place, so the
//! few outliers that are far wider than the rest are multiplied apart.

use std::ops::Range;

use super::census::{self, Census};
use super::costs::{Dense, dense_method, term_product_cost};
use super::terms::{BigTerms, write_all, write_term};
use super::{by_terms, kronecker, multimodular};
use crate::buffer;
use crate::error::Result;
use crate::int::{Int, SignedLimbs};
use crate::limbs::scratch::Scratch;
use crate::product::{Bound, MAX_PRIMES, Output, Plan, Request};
use crate::tuning::integer_polynomials::{CENSUS_COST, SQUARE_SHARE, census_pays};

/// Writes the wanted terms. Unless `may_skip_transform`, the narrowest terms take a transform.
pub fn product(
    request: &Request,
    operands @ [a, b]: [&BigTerms<'_>; 2],
    may_skip_transform: bool,
    out: &mut dyn Output,
) -> Result<()> {
    let (wanted, widest) = (request.wanted.clone(), operands.map(BigTerms::widest));
    if widest.contains(&0) {
        return Ok(());
    }
    let means = operands.map(BigTerms::mean_width);
    let by_terms = match may_skip_transform {
        true if a.is_same_as(b) => SQUARE_SHARE * request.products() * term_product_cost(means),
        true => request.products() * term_product_cost(means),
        false => f64::INFINITY,
    };
    if by_terms < CENSUS_COST {
        return schoolbook(operands, wanted, out);
    }
    let (method, cost) = dense_choice(request, operands);
    let (widths, cost) = if (0..2).any(|side| census_pays(means[side], widest[side])) {
        let censuses = operands.map(Census::of);
        let (widths, cost) = census::dense_widths(&censuses, request, may_skip_transform)?;
        buffer::check_available(8 * census::outlier_limbs(&censuses, widths, wanted.len()))?;
        (widths, cost)
    } else {
        (widest, cost)
    };
    if widths == widest {
        // The terms are built while their residues, of up to twice their size, are still held.
        let copies = if by_terms < cost { 1 } else { 3 };
        buffer::check_available(copies * result_bytes(request, operands))?;
    }
    if by_terms < cost {
        schoolbook(operands, wanted, out)
    } else if widths == widest {
        dense_product(method, request, operands, out)
    } else {
        with_outliers(request, operands, widths, out)
    }
}

/// Whether [`sparse_product`] beats the `request`, in which `cells` has its zeros filled in.
pub fn sparse_pays(request: &Request, operands @ [a, cells]: [&BigTerms<'_>; 2]) -> bool {
    let each = term_product_cost(operands.map(BigTerms::mean_width));
    let lens = [a.len(), request.terms() + 1 - a.len()];
    let dense = dense_method(request, lens, [a.bits(), cells.bits()]).1;
    request.terms() as f64 * cells.len() as f64 * each < dense
}

/// Writes all of the product of `a` and a polynomial that has its `cells` at the rising `degrees`.
pub fn sparse_product(
    request: &Request,
    operands @ [a, cells]: [&BigTerms<'_>; 2],
    degrees: &[usize],
    out: &mut dyn Output,
) -> Result<()> {
    let limbs = cells.len() as u128 * a.limbs() as u128 + a.len() as u128 * cells.limbs() as u128;
    buffer::check_available((8 * limbs).min(result_bytes(request, operands)))?;
    for k in 0..request.terms() {
        let pairs = cells.iter().zip(degrees).filter_map(|(cell, &degree)| {
            let index = k.checked_sub(degree).filter(|&index| index < a.len())?;
            Some((a.get(index), cell))
        });
        let mut sum = Int::ZERO;
        sum.add_dot(pairs, operands.map(BigTerms::widest))?;
        write_term(out, k, sum.lend())?;
    }
    Ok(())
}

/// Each of `num-bigint`'s values takes its limbs and a header from the allocator.
fn result_bytes(request: &Request, [a, b]: [&BigTerms<'_>; 2]) -> u128 {
    request.wanted.len() as u128 * (u128::from(a.bits() + b.bits()) / 8 + 32)
}

fn schoolbook([a, b]: [&BigTerms; 2], wanted: Range<usize>, out: &mut dyn Output) -> Result<()> {
    let (lens, widths) = ([a.len(), b.len()], [a.widest(), b.widest()]);
    let mut index = 0;
    by_terms::schoolbook([a, b], lens, widths, a.is_same_as(b), wanted, |term| {
        index += 1;
        write_term(out, index - 1, term.lend())
    })
}

fn dense_choice(request: &Request, [a, b]: [&BigTerms<'_>; 2]) -> (Dense, f64) {
    dense_method(request, [a.len(), b.len()], [a.bits(), b.bits()])
}

fn dense_product(
    method: Dense,
    request: &Request,
    operands @ [a, b]: [&BigTerms<'_>; 2],
    out: &mut dyn Output,
) -> Result<()> {
    match method {
        Dense::Primes => {
            if let Some(plan) = Plan::exact(request, Bound::of_product(a.size(), b.size())) {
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
    kronecker::product(operands, request.wanted.clone(), out)
}

/// The terms of up to these `widths` go together, and each wider one meets all others in turn.
fn with_outliers(
    request: &Request,
    [a, b]: [&BigTerms<'_>; 2],
    widths: [usize; 2],
    out: &mut dyn Output,
) -> Result<()> {
    let wanted = &request.wanted;
    let mut product = buffer::filled(wanted.len(), Int::ZERO)?;
    if !widths.contains(&0) {
        let [mut a_scratch, mut b_scratch] = [Scratch::new(), Scratch::new()];
        let a = a.up_to(widths[0], &mut a_scratch)?;
        let narrow = [&a, &b.up_to(widths[1], &mut b_scratch)?];
        buffer::check_available(result_bytes(request, narrow))?;
        let method = dense_choice(request, narrow).0;
        dense_product(method, request, narrow, &mut product)?;
    }
    let [a_narrow, a_wide] = &by_width(a, widths[0])?;
    let [b_narrow, b_wide] = &by_width(b, widths[1])?;
    for (first, second) in [(a_wide, b_narrow), (a_narrow, b_wide), (a_wide, b_wide)] {
        for (i, x) in first {
            let reaching = |degree: usize| second.partition_point(|(j, _)| i + j < degree);
            for (j, y) in &second[reaching(wanted.start)..reaching(wanted.end)] {
                product[i + j - wanted.start].add_product(*x, *y)?;
            }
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
        for wanted in [0..expected.len(), b.len() - 1..a.len()] {
            let request = Request::part(a.len(), b.len(), wanted.clone());
            for method in methods.iter().map(Some).chain([None]) {
                let mut found = vec![BigInt::ZERO; wanted.len()];
                match method {
                    Some(&method) => dense_product(method, &request, operands, &mut found),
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
