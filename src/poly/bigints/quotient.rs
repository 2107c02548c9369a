//! Quotients of series and of polynomials, by divide and conquer: the low half of the quotient,
//! one middle product, and then the high half (van der Hoeven, "Relax, but don't be too lazy", 2002).
//!
//! Every value on the way is about as long as the operands and the quotient. Newton's iteration
//! would go through the divisor's inverse, whose coefficients may be n times longer.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::One;

use super::size::Forecast;
use super::terms::{count_and_limbs, nonzero, trimmed};
use crate::bigint::accumulator::Accumulator;
use crate::buffer;
use crate::convolution::convolve;
use crate::error::{Error, Result};
use crate::tuning::integer_polynomials::recurrence_pays;

fn convolve_range(a: &[BigInt], b: &[BigInt], range: Range<usize>) -> Result<Vec<BigInt>> {
    let mut product = convolve(a, b)?;
    product.resize(range.end, BigInt::ZERO);
    Ok(product.split_off(range.start))
}

/// The first `len` terms of `1/f`, or fewer if the rest are zero.
pub fn inverse_series(f: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
    if !f.first().is_some_and(|first| first.magnitude().is_one()) {
        return Err(Error::ConstantTermNotUnit);
    }
    match trimmed(&f[..len.min(f.len())]) {
        constant @ ([] | [_]) => Ok(constant.to_vec()),
        f => divide_series(vec![1.into()], f, buffer::checked_len(len as u128)?),
    }
}

/// The quotient and the remainder, the latter perhaps with zeros on top. The operands have none.
pub fn div_rem(a: &[BigInt], b: &[BigInt]) -> Result<[Vec<BigInt>; 2]> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    if a.len() <= degree {
        return Ok([Vec::new(), a.to_vec()]);
    }
    // From the top down, the quotient is that of two series.
    let len = a.len() - degree;
    let top = |f: &[BigInt]| buffer::collected(f.iter().rev().take(len).cloned());
    let mut quotient = divide_series(top(a)?, &top(b)?, len)?;
    quotient.reverse();
    let mut remainder = convolve_range(&quotient, b, 0..degree)?;
    for (rest, term) in remainder.iter_mut().zip(a) {
        *rest = term - std::mem::take(rest);
    }
    Ok([quotient, remainder])
}

/// The first `len` terms of `dividend/divisor`. A fraction's degree is counted from the last of them.
fn divide_series(dividend: Vec<BigInt>, divisor: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
    let mut terms = buffer::reserved(len)?;
    terms.extend(dividend);
    let mut division = Division {
        terms,
        len,
        forecast: Forecast::new(len),
    };
    division.solve(divisor, 0..len)?;
    Ok(division.terms)
}

struct Division {
    /// The quotient so far, and then what is left of the dividend, less zeros that nothing has reached.
    terms: Vec<BigInt>,
    len: usize,
    forecast: Forecast,
}

impl Division {
    /// Finds the quotient's terms in `block`, from which all earlier ones have been taken out.
    fn solve(&mut self, divisor: &[BigInt], block: Range<usize>) -> Result<()> {
        let divisor = trimmed(&divisor[..divisor.len().min(block.len())]);
        let (count, limbs) = count_and_limbs(divisor);
        if recurrence_pays(count, limbs) {
            return self.recur(divisor, block);
        }
        let middle = block.start + block.len() / 2;
        self.solve(divisor, block.start..middle)?;
        // Only terms within the divisor's degree of the middle reach across it.
        let reach = divisor.len() - 1;
        let low = &self.terms[middle.saturating_sub(reach).max(block.start)..middle];
        let count = reach.min(block.end - middle);
        let taken = convolve_range(low, &divisor[1..], low.len() - 1..low.len() - 1 + count)?;
        self.extend_to(middle + count);
        for (rest, term) in self.terms[middle..].iter_mut().zip(taken) {
            *rest = std::mem::take(rest) - term;
        }
        self.solve(divisor, middle..block.end)
    }

    /// As [`solve`](Self::solve), by `b[0]·q[k] = a[k] − Σ b[i]·q[k − i]` over i from 1 up.
    fn recur(&mut self, divisor: &[BigInt], block: Range<usize>) -> Result<()> {
        let taps = Vec::from_iter(nonzero(divisor).map(|(i, term)| (i, Accumulator::from(term))));
        // Term k stays at `k & mask` for as long as it is needed.
        let mask = divisor.len().next_power_of_two() - 1;
        let mut recent = buffer::filled(mask + 1, Accumulator::default())?;
        for (k, index) in block.enumerate() {
            self.extend_to(index + 1);
            let mut sum = std::mem::take(&mut recent[k & mask]);
            sum.assign(&self.terms[index]);
            for (i, term) in taps[1..].iter().take_while(|(i, _)| *i <= k) {
                sum.add_product(-term.get(), recent[(k - i) & mask].get())?;
            }
            if !sum.divide(taps[0].1.get())? {
                let degree = self.len - 1 - index;
                return Err(Error::FractionInQuotient { degree });
            }
            self.terms[index] = sum.get().to_bigint();
            self.forecast.record(&self.terms[index])?;
            recent[k & mask] = sum;
        }
        Ok(())
    }

    fn extend_to(&mut self, len: usize) {
        self.terms.resize(len.max(self.terms.len()), BigInt::ZERO);
    }
}
