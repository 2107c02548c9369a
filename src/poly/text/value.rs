//! The value of an expression whose sizes have been checked.

use std::cell::Cell;

use num_traits::Zero;

use super::count::Count;
use super::division;
use super::fault::{Cause, NO_REMAINDER, Result};
use super::numeral::Numeral;
use super::pass::Pass;
use super::terms::{Product, Ring, Sum, Terms};

/// The pass that computes.
pub struct Evaluation<'a, 'm> {
    ring: Ring<'m>,
    /// What answers for memory that runs out.
    place: &'a str,
    /// How many of a series' last terms may be wrong. A divisor that starts at x^k adds k, since the
    /// terms that would come down in their place were cut.
    pub lost: Cell<usize>,
}

impl<'a, 'm> Evaluation<'a, 'm> {
    pub fn new(ring: Ring<'m>, place: &'a str) -> Self {
        let lost = Cell::new(0);
        Self { ring, place, lost }
    }

    pub fn placed<T>(&self, outcome: crate::error::Result<T>) -> Result<'a, T> {
        outcome.map_err(|error| Cause::Refused(error).at(self.place))
    }

    fn reduced(&self, mut terms: Terms) -> Result<'a, Terms> {
        self.placed(self.ring.reduce(&mut terms))?;
        Ok(terms)
    }
}

impl<'a> Pass<'a> for Evaluation<'a, '_> {
    type Value = Terms;
    type Sum = Sum;
    type Product = Product;

    fn monomial(&self, word: u64, degree: u32) -> Result<'a, Terms> {
        self.reduced(vec![(degree as usize, word.into())])
    }

    fn numeral(&self, numeral: &Numeral<'a>) -> Result<'a, Terms> {
        self.reduced(vec![(0, self.placed(numeral.to_integer())?)])
    }

    fn add(&self, sum: &mut Sum, negative: bool, term: Terms) -> Result<'a, ()> {
        self.placed(sum.add(negative, term))
    }

    fn sum(&self, sum: Sum) -> Result<'a, Terms> {
        self.reduced(sum.finish())
    }

    fn multiply(&self, product: &mut Product, factor: Terms) -> Result<'a, ()> {
        self.placed(product.multiply(factor, self.ring))
    }

    fn product(&self, product: Product) -> Result<'a, Terms> {
        self.placed(product.finish(self.ring))
    }

    fn quotient(&self, mut a: Terms, mut b: Terms, place: &'a str) -> Result<'a, Terms> {
        a.retain(|term| !term.1.is_zero());
        b.retain(|term| !term.1.is_zero());
        let ring = self.ring.cut_by(self.lost.get());
        if let Some(known) = ring.terms {
            let lowest = b.first().map_or(known, |first| first.0);
            self.lost.set(self.lost.get() + lowest);
            if lowest >= known {
                return Err(Cause::Expected(
                    "a divisor that is not zero, and that starts at most 4096 terms late",
                )
                .at(place));
            }
        }
        match division::quotient(a, b, ring) {
            Ok(quotient) => quotient.ok_or_else(|| Cause::Expected(NO_REMAINDER).at(place)),
            Err(error) => Err(Cause::Refused(error).at(place)),
        }
    }

    fn power(&self, base: Terms, count: &Count, place: &'a str) -> Result<'a, Terms> {
        let power = match (&count.excess, base.last()) {
            (Some(error), Some((1.., _))) => Err(error.clone()),
            _ => self.ring.power(base, &count.value),
        };
        self.reduced(power.map_err(|error| Cause::Refused(error).at(place))?)
    }

    fn factorial(&self, count: &Count, _: &'a str) -> Result<'a, Terms> {
        self.reduced(vec![(0, self.placed(self.ring.factorial(&count.value))?)])
    }
}
