//! Quotients of series and of polynomials, by divide and conquer: the low half of the quotient,
//! one middle product, and then the high half (van der Hoeven, "Relax, but don't be too lazy", 2002).
//!
//! Every value on the way is about as long as the operands and the quotient. Newton's iteration
//! would go through the divisor's inverse, whose coefficients may be n times longer, so it serves
//! only where that inverse is what is wanted.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::One;

use super::size::Forecast;
use super::terms::{copied, count_and_limbs, nonzero, trimmed};
use super::words;
use crate::bigint::integer::{Sealed, build_term};
use crate::buffer;
use crate::convolution::convolve_range;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::product::{Footprint, Target};
use crate::tuning::integer_polynomials::{newton_pays, recurrence_pays};

/// The first `len` terms of `1/f`, or fewer if the rest are zero.
pub fn inverse_series(f: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
    if !f.first().is_some_and(|first| first.magnitude().is_one()) {
        return Err(Error::ConstantTermNotUnit);
    }
    let f = trimmed(&f[..len.min(f.len())]);
    if f.len() < 2 {
        return copied(f);
    }
    let len = buffer::checked_len(len as u128)?;
    invert(f, len, &mut Forecast::new(len))
}

/// Newton's iteration: if `f·g = 1 + x^n·e`, the next n terms of the inverse are those of `−g·e`.
fn invert(f: &[BigInt], len: usize, forecast: &mut Forecast) -> Result<Vec<BigInt>> {
    let f = trimmed(&f[..len.min(f.len())]);
    let (count, limbs) = count_and_limbs(f);
    if !newton_pays(count, limbs) {
        return divide_series(vec![BigInt::ONE], f, len, forecast);
    }
    let half = len.div_ceil(2);
    let mut inverse = invert(f, half, forecast)?;
    let excess: Vec<BigInt> = convolve_range(f, &inverse, half..len.min(half + f.len()))?;
    let upper: Vec<BigInt> = convolve_range(&inverse, trimmed(&excess), 0..len - half)?;
    drop(excess);
    buffer::make_room(&mut inverse, upper.len())?;
    for term in upper {
        forecast.record(&term)?;
        inverse.push(-term);
    }
    Ok(inverse)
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
    let mut quotient = divide_series(top(a)?, &top(b)?, len, &mut Forecast::new(len))?;
    quotient.reverse();
    let mut remainder: Vec<BigInt> = convolve_range(&quotient, b, 0..degree)?;
    for (rest, term) in remainder.iter_mut().zip(a) {
        buffer::check_headroom(term.heap_bytes())?;
        *rest = term - std::mem::take(rest);
    }
    Ok([quotient, remainder])
}

/// The first `len` terms of `dividend/divisor`. A fraction's degree is counted from the last of them.
fn divide_series(
    mut dividend: Vec<BigInt>,
    divisor: &[BigInt],
    len: usize,
    forecast: &mut Forecast,
) -> Result<Vec<BigInt>> {
    let mut terms = buffer::reserved(len)?;
    terms.append(&mut dividend);
    let mut head = trimmed(divisor);
    let is_short = |(count, limbs)| recurrence_pays(count, limbs);
    while !is_short(count_and_limbs(head)) {
        head = &head[..head.len().div_ceil(2)];
    }
    let tap = |(degree, term): (usize, &BigInt)| Ok((degree, term.to_int()?.into_owned()));
    let taps = buffer::try_collected(nonzero(head).map(tap))?;
    let mut division = Division {
        terms,
        len,
        forecast,
        head_len: head.len(),
        head_words: words::narrowed(head),
        widest_tap: (taps.iter()).fold(0, |most, tap| tap.1.len().max(most)),
        taps,
        recent: buffer::reserved(head.len())?.into(),
    };
    division.solve(divisor, 0..len)?;
    Ok(division.terms)
}

struct Division<'a> {
    /// The quotient so far, and then what is left of the dividend, less zeros that nothing has reached.
    terms: Vec<BigInt>,
    len: usize,
    forecast: &'a mut Forecast,
    /// How many of the divisor's terms the recurrence takes.
    head_len: usize,
    /// Those, if they are few and all words.
    head_words: Option<Vec<i64>>,
    /// Those of them that are not zero, each after its degree.
    taps: Vec<(usize, Int)>,
    widest_tap: usize,
    /// Up to `head_len` terms of the quotient, the latest first.
    recent: VecDeque<Int>,
}

impl Division<'_> {
    /// Finds the quotient's terms in `block`, from which all earlier ones have been taken out.
    fn solve(&mut self, divisor: &[BigInt], block: Range<usize>) -> Result<()> {
        let divisor = trimmed(&divisor[..divisor.len().min(block.len())]);
        if divisor.len() <= self.head_len {
            return self.recur(block);
        }
        let middle = block.start + block.len() / 2;
        self.solve(divisor, block.start..middle)?;
        // Only terms within the divisor's degree of the middle reach across it.
        let reach = divisor.len() - 1;
        let low = &self.terms[middle.saturating_sub(reach).max(block.start)..middle];
        let count = reach.min(block.end - middle);
        let taken: Vec<BigInt> =
            convolve_range(low, &divisor[1..], low.len() - 1..low.len() - 1 + count)?;
        self.extend_to(middle + count);
        for (rest, term) in self.terms[middle..].iter_mut().zip(taken) {
            *rest = std::mem::take(rest) - term;
        }
        self.solve(divisor, middle..block.end)
    }

    /// As [`solve`](Self::solve), by `b[0]·q[k] = a[k] − Σ b[i]·q[k − i]` over i from 1 up.
    fn recur(&mut self, block: Range<usize>) -> Result<()> {
        let done = self.recur_in_words(block.clone())?;
        let mut reached = self.taps.partition_point(|tap| tap.0 < done).max(1);
        let mut widest = self
            .recent
            .iter()
            .fold(1, |most, term| term.len().max(most));
        for (k, index) in block.enumerate().skip(done) {
            self.extend_to(index + 1);
            reached += usize::from(self.taps.get(reached).is_some_and(|tap| tap.0 == k));
            let pairs = (self.taps[1..reached].iter())
                .map(|(i, tap)| (-tap.lend(), self.recent[i - 1].lend()));
            let mut sum = self.terms[index].to_int()?.into_owned();
            sum.add_dot(pairs, [self.widest_tap, widest])?;
            if !sum.divide_exactly(&self.taps[0].1)? {
                let degree = self.len - 1 - index;
                return Err(Error::FractionInQuotient { degree });
            }
            self.terms[index] = build_term(sum.lend())?;
            widest = widest.max(sum.len());
            self.recent.truncate(self.head_len - 1);
            self.recent.push_front(sum);
            self.forecast.record(&self.terms[index])?;
        }
        Ok(())
    }

    /// Starts [`recur`](Self::recur), for as long as the terms are a few words. Returns how many it found.
    fn recur_in_words(&mut self, block: Range<usize>) -> Result<usize> {
        self.recent.clear();
        let Some(divisor) = &self.head_words else {
            return Ok(0);
        };
        let (mut quotient, mut end) = (words::Quotient::new(divisor, block.len())?, block.start);
        while end < block.end
            && quotient
                .next_word(self.terms.get(end).unwrap_or(&BigInt::ZERO))
                .is_some()
        {
            end += 1;
        }
        self.terms.resize(end.max(self.terms.len()), BigInt::ZERO);
        for (term, &word) in self.terms[block.start..].iter_mut().zip(quotient.words()) {
            *term = BigInt::from_i64(word).unwrap_or_default();
            self.forecast.record(term)?;
        }
        while end < block.end
            && let Some(term) = quotient.next(self.terms.get(end).unwrap_or(&BigInt::ZERO))?
        {
            self.forecast.record(&term)?;
            match self.terms.get_mut(end) {
                Some(place) => *place = term,
                None => self.terms.push(term),
            }
            end += 1;
        }
        if end < block.end {
            for term in self.terms[block.start..end]
                .iter()
                .rev()
                .take(self.head_len)
            {
                self.recent.push_back(term.to_int()?.into_owned());
            }
        }
        Ok(end - block.start)
    }

    fn extend_to(&mut self, len: usize) {
        if self.terms.len() < len {
            self.terms.resize(len, BigInt::ZERO);
        }
    }
}
