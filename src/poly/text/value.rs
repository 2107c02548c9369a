//! The value of an expression whose sizes have been checked.

use num_bigint::BigInt;

use super::fault::{Cause, Result};
use super::numeral::Numeral;
use super::pass::{Node, Part, Pass};
use super::terms::{self, Product, Sum, Terms};

/// The pass that computes.
pub struct Evaluation<'a, 'm> {
    pub modulus: Option<&'m BigInt>,
    /// What answers for memory that runs out.
    pub place: &'a str,
}

impl<'a> Evaluation<'a, '_> {
    fn placed<T>(&self, outcome: crate::error::Result<T>) -> Result<'a, T> {
        outcome.map_err(|error| Cause::Refused(error).at(self.place))
    }

    fn reduced(&self, mut terms: Terms) -> Result<'a, Terms> {
        self.placed(terms::reduce_all(&mut terms, self.modulus))?;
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
        self.placed(product.multiply(factor, self.modulus))
    }

    fn product(&self, product: Product) -> Result<'a, Terms> {
        self.placed(product.finish(self.modulus))
    }

    fn count(&self, part: &mut impl Part<'a>, _: &'a str) -> Result<'a, BigInt> {
        let (modulus, place) = (None, self.place);
        Ok(match part.read(&Self { modulus, place })? {
            Node::Monomial(word, _) => word.into(),
            Node::Value(mut terms) => terms.pop().unwrap_or_default().1,
        })
    }

    fn power(&self, base: Terms, count: &BigInt, _: &'a str) -> Result<'a, Terms> {
        self.reduced(self.placed(terms::power(base, count, self.modulus))?)
    }

    fn factorial(&self, count: &BigInt, _: &'a str) -> Result<'a, Terms> {
        let value = self.placed(terms::factorial(count, self.modulus))?;
        self.reduced(vec![(0, value)])
    }
}
