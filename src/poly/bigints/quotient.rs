//! Quotients of series and of polynomials, by divide and conquer: the low half of the quotient,
//! one middle product, and then the high half (van der Hoeven, "Relax, but don't be too lazy", 2002).
//!
//! Every value on the way is about as long as the operands and the quotient. Newton's iteration
//! would go through the divisor's inverse, whose coefficients may be n times longer.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::One;

use super::recurrence::{Recurrence, Rests};
use super::size::{Forecast, bytes, room};
use super::terms::{copied, count_and_bits, low, trimmed};
use crate::buffer;
use crate::convolution::{convolve_range, convolve_within};
use crate::error::{Error, Result};
use crate::int::Int;
use crate::product::Footprint;
use crate::tuning::integer_polynomials::recurrence_pays;

/// The first `terms` terms of `a/b`, or fewer if the rest are zero. `b` starts with 1 or −1.
pub fn div_series(a: &[BigInt], b: &[BigInt], terms: usize) -> Result<Vec<BigInt>> {
    if !b.first().is_some_and(|first| first.magnitude().is_one()) {
        return Err(Error::ConstantTermNotUnit);
    }
    exact_series(a, b, terms)
}

/// As [`div_series`], for any constant term but zero. A fraction is an error, with its degree.
pub fn exact_series(a: &[BigInt], b: &[BigInt], terms: usize) -> Result<Vec<BigInt>> {
    let (a, b) = (low(a, terms), low(b, terms));
    if a.is_empty() {
        return Ok(Vec::new());
    } else if b.len() <= a.len() && (b.len() == 1 || a.len() < terms / 8) {
        // Past the dividend, each term comes from the last few. If those are zero, so are all.
        let start = divide(a, b, a.len(), &mut Forecast::new(a.len()))?;
        if trimmed(&start).len() + b.len() - 1 <= a.len() {
            return Ok(start);
        }
    }
    let terms = buffer::checked_len(terms as u128)?;
    divide(a, b, terms, &mut Forecast::new(terms))
}

/// The quotient and the remainder, the latter perhaps with zeros on top. The operands have none.
pub fn div_rem(a: &[BigInt], b: &[BigInt]) -> Result<[Vec<BigInt>; 2]> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    if a.len() <= degree {
        return Ok([Vec::new(), copied(a)?]);
    }
    // From the top down, the quotient is that of two series.
    let len = a.len() - degree;
    let top = |f: &[BigInt]| copied(f.iter().rev().take(len));
    let quotient = divide(&top(a)?, &top(b)?, len, &mut Forecast::new(len));
    let mut quotient = quotient.map_err(|error| match error {
        Error::FractionInQuotient { degree } => Error::FractionInQuotient {
            degree: len - 1 - degree,
        },
        other => other,
    })?;
    quotient.reverse();
    let mut remainder: Vec<BigInt> = convolve_range(&quotient, b, 0..degree)?;
    for (rest, term) in remainder.iter_mut().zip(a) {
        buffer::check_headroom(term.heap_bytes())?;
        *rest = term - std::mem::take(rest);
    }
    Ok([quotient, remainder])
}

/// Exactly `len` terms of `dividend/divisor`, whose constant term is not zero.
pub fn divide(
    dividend: &[BigInt],
    divisor: &[BigInt],
    len: usize,
    forecast: &mut Forecast,
) -> Result<Vec<BigInt>> {
    let divisor = low(divisor, len.max(1));
    let mut head = divisor;
    while !recurrence_pays(count_and_bits(head)) {
        head = trimmed(&head[..head.len().div_ceil(2)]);
    }
    let mut division = Division {
        divisor,
        head_len: head.len(),
        recurrence: Recurrence::of_quotient(head)?,
        quotient: buffer::reserved(len)?,
        rests: Rests {
            terms: dividend,
            taken: VecDeque::new(),
        },
        forecast,
    };
    division.solve(0..len)?;
    Ok(division.quotient)
}

struct Division<'a> {
    divisor: &'a [BigInt],
    /// How many of the divisor's terms the recurrence takes.
    head_len: usize,
    recurrence: Recurrence,
    quotient: Vec<BigInt>,
    /// The dividend, and what earlier blocks take from it.
    rests: Rests<'a>,
    forecast: &'a mut Forecast,
}

impl Division<'_> {
    /// Finds the quotient's terms in `block`, from which all earlier ones have been taken out.
    fn solve(&mut self, block: Range<usize>) -> Result<()> {
        let divisor = low(self.divisor, block.len());
        if divisor.len() <= self.head_len {
            return (self.recurrence).extend(
                &mut self.quotient,
                block,
                &mut self.rests,
                self.forecast,
            );
        }
        let middle = block.start + block.len() / 2;
        self.solve(block.start..middle)?;
        // Only terms within the divisor's degree of the middle reach across it.
        let reach = divisor.len() - 1;
        let known = &self.quotient[middle.saturating_sub(reach).max(block.start)..];
        let wanted = known.len() - 1..known.len() - 1 + reach.min(block.end - middle);
        let operand = || bytes(self.rests.terms).max(bytes(self.divisor));
        let held = || room(self.forecast.bytes().max(operand()));
        let taken: Vec<Int> = convolve_within([known, &divisor[1..]], wanted, &held)?;
        let bytes = (taken.len() * size_of::<Int>()) as u128;
        (self.rests.taken.try_reserve(taken.len())).or(Err(Error::OutOfMemory { bytes }))?;
        for (index, term) in taken.into_iter().enumerate() {
            match self.rests.taken.get_mut(index) {
                Some(sum) => sum.accumulate(&term, false)?,
                None => self.rests.taken.push_back(term),
            }
        }
        self.solve(middle..block.end)
    }
}
