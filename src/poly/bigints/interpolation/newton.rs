//! Newton's form, a point at a time: each adds the term that makes up the value there.
//!
//! At integer points, a polynomial has integer coefficients exactly when its terms in this form,
//! the divided differences, are integers. So their least common denominator is the answer's own.

use num_traits::Zero;

use super::points::Points;
use crate::buffer;
use crate::error::Result;
use crate::int::Int;
use crate::poly::bigints::size::check_fits;

/// The polynomial through the first few points.
pub struct Newton<'a> {
    points: Points<'a>,
    ys: &'a [Int],
    /// How many points it passes through.
    met: usize,
    /// The coefficients of 1, `t − xs[0]`, `(t − xs[0])(t − xs[1])`, …, times the denominator.
    /// The last is not zero.
    terms: Vec<Int>,
    denominator: Int,
    /// The last point at which the denominator had to grow.
    last_fraction: usize,
}

impl<'a> Newton<'a> {
    /// The points are distinct, and there are as many values.
    pub fn new(xs: &'a [Int], ys: &'a [Int]) -> Result<Self> {
        Ok(Self {
            points: Points::new(xs)?,
            ys,
            met: 0,
            terms: buffer::reserved(xs.len())?,
            denominator: Int::ONE,
            last_fraction: 0,
        })
    }

    /// Takes in more points, unless that needs over `most_terms` terms, or a denominator of over
    /// about `most_bits`. Returns whether all are in.
    pub fn advance(&mut self, most_terms: usize, most_bits: u64) -> Result<bool> {
        while let Some(y) = self.ys.get(self.met) {
            let mut value = Int::ZERO;
            for (k, term) in self.terms.iter().enumerate().rev() {
                self.points.scale_by_gap(&mut value, self.met, k)?;
                value.accumulate(term, false)?;
            }
            let missing = y.try_mul(&self.denominator)?.sum(&value, true)?;
            if !missing.is_zero() && (self.met >= most_terms || !self.push(&missing, most_bits)?) {
                return Ok(false);
            }
            self.met += 1;
        }
        Ok(true)
    }

    /// Adds the term whose value at the next point is `missing`, within `most_bits` of denominator.
    fn push(&mut self, missing: &Int, most_bits: u64) -> Result<bool> {
        let slope = self.points.slope(self.met, self.met)?;
        check_fits(0, self.met as f64 * missing.bits() as f64, 1.0)?;
        let [mut term, rest] = missing.try_div_rem(&slope)?;
        if !rest.is_zero() {
            self.last_fraction = self.met;
            let mut common = rest.try_gcd(&slope)?;
            common.negate_if(slope.is_minus());
            let scale = slope.try_div(&common)?;
            if self.denominator.bits() + scale.bits() > most_bits {
                return Ok(false);
            }
            term = missing.try_div(&common)?;
            self.denominator.multiply(&scale)?;
            (self.terms.iter_mut()).try_for_each(|term| term.multiply(&scale))?;
        }
        self.terms.resize(self.met, Int::ZERO);
        self.terms.push(term);
        Ok(true)
    }

    /// The denominator so far, which divides the answer's, if the later half of the points kept it.
    pub fn settled_denominator(&self) -> Option<&Int> {
        (self.last_fraction <= self.met / 2).then_some(&self.denominator)
    }

    /// The numerator's coefficients in powers of t, and the least positive denominator.
    pub fn finish(mut self) -> Result<(Vec<Int>, Int)> {
        let terms = &mut self.terms[..];
        let xs = &self.points.xs[..terms.len().saturating_sub(1)];
        let widest = terms.iter().map(Int::len).max();
        let growth: u64 = xs.iter().map(|x| x.bits() + 1).sum();
        let bits = 64.0 * widest.unwrap_or(0) as f64 + growth as f64;
        check_fits(terms.len() as u128, terms.len() as f64 * bits, 1.0)?;
        for (start, x) in xs.iter().enumerate().rev() {
            for k in start..xs.len() {
                let (low, high) = terms.split_at_mut(k + 1);
                low[k].add_product(high[0].lend(), -x.lend())?;
            }
        }
        Ok((self.terms, self.denominator))
    }
}
