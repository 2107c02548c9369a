//! A polynomial that is kept for many remainders, and products and powers modulo it.
//!
//! A short one keeps the remainders of the powers of x. A long one keeps its reciprocal, for
//! Barrett's reduction, and the transforms of both. A factor of many products keeps its own quotient
//! too (Shoup, "A new polynomial factorization algorithm and its implementation", 1995).

use super::division::{div_rem, inverse};
use super::product::{multiply, product_terms};
use super::rows::Rows;
use crate::buffer::{self, Buffer, copied};
use crate::error::{Error, Result};
use crate::limbs::arithmetic::bit_len;
use crate::limbs::modulus::windows;
use crate::parallel::{checkpoint, paced};
use crate::poly::ring::{Lists, Ring};
use crate::product::{Plan, Request, Reuse, Wrap, cyclic_len};
use crate::tuning::integer_algebra::window_bits;
use crate::tuning::modular_polynomials::SHORT_SERIES_RATIO;

/// A monic f of degree n. Remainders are trimmed.
pub struct Divisor {
    terms: Vec<u64>,
    degree: usize,
    reduction: Reduction,
}

enum Reduction {
    /// The remainders of `x^n` to `x^(2n − 1)`.
    Table(Rows),
    Barrett(Box<Barrett>),
}

/// The quotient of `g·x^n`, for g of up to n terms, is that of `g·reciprocal` by `x^(n − 1)`.
struct Barrett {
    /// `x^(2n − 1)/f`, rounded down.
    reciprocal: Vec<u64>,
    /// For quotients, with the reciprocal's spectrum.
    high: (Plan, Buffer),
    /// For remainders, which are whole modulo `x^period − 1`, with the spectrum of −f.
    low: (Plan, Buffer),
    period: usize,
}

/// A remainder g that is prepared for many products.
pub struct Factor {
    terms: Vec<u64>,
    /// Those of `g·x^(n − 1)/f` for quotients, and of g for remainders.
    spectra: Option<[Buffer; 2]>,
}

/// Adds the terms from `period` on to those from 0 on, and drops them.
fn wrap_around(ring: &impl Ring, f: &mut Vec<u64>, period: usize) {
    if ring.len(f) > period {
        let (low, high) = ring.split(f, period);
        ring.add_terms(low, high);
        f.truncate(period * ring.width());
    }
}

impl Barrett {
    fn new(ring: &impl Ring, f: &[u64]) -> Result<Self> {
        let n = ring.len(f) - 1;
        let mut reciprocal = inverse(ring, &ring.reversed(f, n)?, n)?;
        buffer::pad(&mut reciprocal, n * ring.width())?;
        ring.reverse(&mut reciprocal);
        let (period, mut negated) = (cyclic_len([n, 1], 0..n), copied(f)?);
        ring.negate(&mut negated);
        wrap_around(ring, &mut negated, period);
        let high = ring.plan(&Request::part(n, n, n - 1..2 * n - 1).reusing(Reuse::Any, 1));
        let low = ring.plan(&Request::wrapped(Wrap::Cyclic, period, n).reusing(Reuse::Any, 2));
        let spectra = (
            ring.transformed(&high, &reciprocal)?,
            ring.transformed(&low, &negated)?,
        );
        Ok(Self {
            reciprocal,
            high: (high, spectra.0),
            low: (low, spectra.1),
            period,
        })
    }

    /// `len` terms of the product of `g` and a kept spectrum, from `x^(n − 1)` on.
    fn quotient(&self, ring: &impl Ring, g: &[u64], kept: &[u64], len: usize) -> Result<Vec<u64>> {
        let (plan, mut quotient) = (&self.high.0, ring.zeros(len)?);
        let mut scratch = plan.spectra(1)?;
        let product = ring.read(plan, g, |g| plan.convolve_with(&mut scratch, g, kept));
        ring.store(plan, product, ring.len(&self.reciprocal) - 1, &mut quotient);
        Ok(quotient)
    }
}

impl Divisor {
    /// For a trimmed polynomial whose leading term is a unit.
    pub fn new(ring: &impl Ring, f: &[u64]) -> Result<Self> {
        let degree = ring.len(f).checked_sub(1).ok_or(Error::DivisionByZero)?;
        let terms = ring.monic(copied(f)?)?;
        let reduction = if degree > ring.thresholds().remainder_table {
            ring.check_size(4 * degree, degree)?;
            Reduction::Barrett(Box::new(Barrett::new(ring, &terms)?))
        } else {
            // A window slides down this, so each row is the last times x, less a multiple of f.
            let mut window = ring.zeros(2 * degree + 1)?;
            let mut table = Rows::new(ring, degree.max(1), degree)?;
            ring.sub_terms(ring.split(&mut window, degree).1, ring.low(&terms, degree));
            for (index, start) in (1..=degree).rev().enumerate() {
                table.set(ring, index, 0, &window[ring.at(start..start + degree)]);
                let (next, top) =
                    ring.split(&mut window[ring.at(start - 1..start + degree)], degree);
                table.add_combination(ring, top, next);
            }
            Reduction::Table(table)
        };
        Ok(Self {
            terms,
            degree,
            reduction,
        })
    }

    pub fn terms(&self) -> &[u64] {
        &self.terms
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, ring: &impl Ring, mut g: Vec<u64>) -> Result<Vec<u64>> {
        let n = self.degree;
        match (&self.reduction, ring.len(&g).saturating_sub(n)) {
            (_, 0) => {}
            (_, excess) if excess > n => [_, g] = div_rem(ring, &g, &self.terms)?,
            (Reduction::Table(table), _) => {
                let (low, high) = ring.split(&mut g, n);
                table.add_combination(ring, high, low);
            }
            (Reduction::Barrett(kept), excess) if self.is_short(excess) => {
                let wanted = n - 1..n - 1 + excess;
                let quotient = product_terms(ring, ring.high(&g, n), &kept.reciprocal, wanted)?;
                ring.sub_terms(&mut g, &product_terms(ring, &quotient, &self.terms, 0..n)?);
            }
            (Reduction::Barrett(kept), excess) => {
                let quotient = kept.quotient(ring, ring.high(&g, n), &kept.high.1, excess)?;
                let ((plan, negated), mut multiple) = (&kept.low, ring.zeros(n)?);
                let mut scratch = plan.spectra(1)?;
                let product = ring.read(plan, &quotient, |q| {
                    plan.convolve_with(&mut scratch, q, negated)
                });
                ring.store(plan, product, 0, &mut multiple);
                wrap_around(ring, &mut g, kept.period);
                ring.add_terms(&mut g, &multiple);
            }
        }
        g.truncate(ring.trimmed(ring.low(&g, n)).len());
        Ok(g)
    }

    /// Whether a plain product by so many terms beats one on the kept transforms.
    fn is_short(&self, terms: usize) -> bool {
        terms <= self.degree / SHORT_SERIES_RATIO
    }

    /// The remainder of `a·b`.
    pub fn mul(&self, ring: &impl Ring, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.reduce(ring, multiply(ring, a, b)?)
    }

    /// Prepares a remainder for [`mul_by`](Self::mul_by).
    pub fn factor(&self, ring: &impl Ring, terms: Vec<u64>) -> Result<Factor> {
        let spectra = match &self.reduction {
            Reduction::Barrett(kept) if !self.is_short(ring.len(&terms)) => {
                let (high, len) = (ring.high(&terms, 1), ring.len(&terms) - 1);
                let quotient = kept.quotient(ring, high, &kept.high.1, len)?;
                Some([
                    ring.transformed(&kept.high.0, &quotient)?,
                    ring.transformed(&kept.low.0, &terms)?,
                ])
            }
            _ => None,
        };
        Ok(Factor { terms, spectra })
    }

    /// As [`mul`](Self::mul), for a remainder and a prepared one.
    pub fn mul_by(&self, ring: &impl Ring, a: &[u64], factor: &Factor) -> Result<Vec<u64>> {
        let (Reduction::Barrett(kept), Some([high, low]), false) =
            (&self.reduction, &factor.spectra, self.is_short(ring.len(a)))
        else {
            return self.mul(ring, a, &factor.terms);
        };
        let ((plan, negated), n) = (&kept.low, self.degree);
        let mut terms = kept.quotient(ring, a, high, n)?;
        let (quotient, mut sum) = (ring.transformed(plan, &terms)?, ring.transformed(plan, a)?);
        plan.multiply_by(&mut sum, low);
        plan.multiply(&mut sum, [&quotient, negated], true);
        ring.store(plan, plan.finish(&mut sum, None), 0, &mut terms);
        ring.trim(&mut terms);
        Ok(terms)
    }

    /// The remainder of a power, by sliding windows. Zero to the 0 is 1.
    pub fn pow(&self, ring: &impl Ring, base: &[u64], exponent: &[u64]) -> Result<Vec<u64>> {
        let (base, width) = (
            self.reduce(ring, copied(base)?)?,
            window_bits(bit_len(exponent)),
        );
        let odds = || paced(windows(exponent, width), 8).filter_map(|(_, odd)| odd);
        let count = odds().max().map_or(1, |largest| largest / 2 + 1);
        // A factor's spectra cost more than they save in one product.
        let prepared = |terms| match odds().nth(2 * count) {
            Some(_) => self.factor(ring, terms),
            None => Ok(Factor {
                terms,
                spectra: None,
            }),
        };
        let mut odd_powers = vec![prepared(base)?];
        if count > 1 {
            let square = prepared(self.mul(ring, &odd_powers[0].terms, &odd_powers[0].terms)?)?;
            for last in 0..count - 1 {
                let next = self.mul_by(ring, &odd_powers[last].terms, &square)?;
                odd_powers.push(prepared(next)?);
            }
        }
        let mut steps = windows(exponent, width);
        let first = steps.next().and_then(|(_, odd)| odd);
        let first = first.map_or(ring.one(), |odd| &odd_powers[odd / 2].terms);
        let mut power = self.reduce(ring, copied(first)?)?;
        for (squarings, odd) in steps {
            for _ in 0..squarings {
                checkpoint(power.len() + 16);
                power = self.mul(ring, &power, &power)?;
            }
            if let Some(odd) = odd {
                power = self.mul_by(ring, &power, &odd_powers[odd / 2])?;
            }
        }
        Ok(power)
    }
}
