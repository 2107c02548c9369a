//! Bounds on every value of an expression, found before any is computed.
//!
//! They rest on the 1-norm, the sum of the coefficients' magnitudes: ‖f + g‖ ≤ ‖f‖ + ‖g‖ and
//! ‖f·g‖ ≤ ‖f‖·‖g‖. No such rule bounds a quotient, or a power of a series: the
//! calls that compute those check their sizes themselves.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::count::Count;
use super::fault::{Cause, Result, at_most, check_bits};
use super::numeral::Numeral;
use super::pass::{Pass, run};
use super::syntax::Expression;
use super::terms::Ring;
use crate::buffer;

/// What a term takes besides its bits: an integer in a dense list, and one with its degree.
const TERM_BYTES: f64 = (size_of::<BigInt>() + size_of::<(usize, BigInt)>()) as f64;

/// Upper bounds on a polynomial.
#[derive(Clone, Copy)]
struct Estimate {
    degree: f64,
    terms: f64,
    /// The binary logarithm of the 1-norm, from 0 up.
    norm: f64,
    /// The bits of all the coefficients together.
    bits: f64,
}

impl Estimate {
    fn monomial(bits: f64, degree: u32) -> Self {
        Self::new(degree.into(), 1.0, bits, bits)
    }

    /// Tightens each bound by the others.
    fn new(degree: f64, terms: f64, norm: f64, bits: f64) -> Self {
        let terms = terms.min(degree + 1.0);
        Self {
            degree,
            terms,
            norm,
            bits: bits.min(terms * norm),
        }
    }

    fn plus(self, other: Self) -> Self {
        let (low, high) = (self.norm.min(other.norm), self.norm.max(other.norm));
        let norm = high + (1.0 + (low - high).exp2()).log2();
        let (terms, bits) = (self.terms + other.terms, self.bits + other.bits + 1.0);
        Self::new(self.degree.max(other.degree), terms, norm, bits)
    }

    fn times(self, other: Self) -> Self {
        let (degree, terms) = (self.degree + other.degree, self.terms * other.terms);
        let bits = self.bits * other.terms + other.bits * self.terms;
        Self::new(degree, terms, self.norm + other.norm, bits)
    }

    fn power(self, exponent: f64) -> Self {
        // Each term comes from a choice of `exponent` terms, in no order: C(few + many, few) ways.
        // Each factor of that is 2 or more, so 64 of them pass any degree.
        let few = exponent.min(self.terms - 1.0);
        let many = exponent.max(self.terms - 1.0);
        let factors = (1..=few.min(64.0) as u32).map(|k| 1.0 + many / f64::from(k));
        let (degree, norm) = (self.degree * exponent, self.norm * exponent);
        let terms = factors.product::<f64>().round();
        Self::new(degree, terms, norm, f64::INFINITY)
    }
}

/// Checks every value of an expression against the limits. Its coefficients may be `fractions`.
pub fn check<'a>(expression: &Expression<'a>, ring: Ring<'_>, fractions: bool) -> Result<'a, ()> {
    let limits = Limits {
        limit: expression.limit,
        ring,
        fractions,
        place: expression.text,
    };
    run(expression, &limits, ring.modulus).map(drop)
}

struct Limits<'a, 'm> {
    limit: u32,
    ring: Ring<'m>,
    fractions: bool,
    /// What answers for sums and products.
    place: &'a str,
}

impl<'a> Pass<'a> for Limits<'a, '_> {
    type Value = Estimate;
    type Sum = Option<Estimate>;
    type Product = Option<Estimate>;

    fn monomial(&self, word: u64, degree: u32) -> Result<'a, Estimate> {
        Ok(Estimate::monomial((word.max(1) as f64).log2(), degree))
    }

    fn numeral(&self, numeral: &Numeral<'a>) -> Result<'a, Estimate> {
        // It is built in full, even where there is a modulus.
        let size = self.allow(Estimate::monomial(numeral.bits(), 0), numeral.text)?;
        self.allow_reduced(size, numeral.text)
    }

    fn add(&self, sum: &mut Option<Estimate>, _: bool, term: Estimate) -> Result<'a, ()> {
        *sum = Some(sum.map_or(term, |sum| sum.plus(term)));
        Ok(())
    }

    fn sum(&self, sum: Option<Estimate>) -> Result<'a, Estimate> {
        self.allow_reduced(sum.unwrap_or(Estimate::monomial(0.0, 0)), self.place)
    }

    fn multiply(&self, product: &mut Option<Estimate>, factor: Estimate) -> Result<'a, ()> {
        *product = Some(product.map_or(factor, |product| product.times(factor)));
        Ok(())
    }

    fn product(&self, product: Option<Estimate>) -> Result<'a, Estimate> {
        self.sum(product)
    }

    fn quotient(&self, mut a: Estimate, b: Estimate, place: &'a str) -> Result<'a, Estimate> {
        if self.fractions {
            // The norm then bounds the denominator too.
            a = a.times(Estimate::monomial(b.norm, 0));
        }
        if self.ring.terms.is_some() && b.degree > 0.0 {
            a.degree = f64::from(self.limit);
        }
        self.allow_reduced(a, place)
    }

    fn power(&self, base: Estimate, count: &Count, place: &'a str) -> Result<'a, Estimate> {
        match self.ring.terms.is_some() && base.degree > 0.0 {
            true => Ok(base),
            false => self.allow_reduced(base.power(as_real(&count.value)), place),
        }
    }

    fn factorial(&self, count: &Count, place: &'a str) -> Result<'a, Estimate> {
        // Modulo a word, it takes only as long as its memory allows.
        let is_quick = |modulus: &BigInt| count.value >= *modulus || modulus.bits() <= 64;
        let is_quick = self.ring.modulus.is_some_and(is_quick);
        let factors = if is_quick { 0.0 } else { as_real(&count.value) };
        at_most(factors, self.limit.into(), "factors in a factorial")
            .map_err(|error| Cause::Refused(error).at(place))?;
        // The geometric mean of 1 to n is at most their arithmetic mean.
        let bits = factors * ((factors + 1.0) / 2.0).max(1.0).log2();
        self.allow_reduced(Estimate::monomial(bits, 0), place)
    }
}

impl<'a> Limits<'a, '_> {
    fn allow_reduced(&self, mut size: Estimate, place: &'a str) -> Result<'a, Estimate> {
        if let Some(terms) = self.ring.terms {
            size = Estimate::new(
                size.degree.min(terms as f64),
                size.terms,
                size.norm,
                size.bits,
            );
        }
        if let Some(modulus) = self.ring.modulus {
            // A residue of a negative number is as long as the modulus.
            size = Estimate::new(
                size.degree,
                size.terms,
                modulus.bits() as f64,
                f64::INFINITY,
            );
        }
        self.allow(size, place)
    }

    fn allow(&self, size: Estimate, place: &'a str) -> Result<'a, Estimate> {
        at_most(size.degree, self.limit.into(), "as its degree")
            .and_then(|()| check_bits(size.bits, self.limit))
            .and_then(|()| buffer::check_available((TERM_BYTES * size.terms) as u128))
            .map_err(|error| Cause::Refused(error).at(place))?;
        Ok(size)
    }
}

/// Held finite, so that its product with 0 is 0.
fn as_real(count: &BigInt) -> f64 {
    count.to_u128().unwrap_or(u128::MAX) as f64
}
