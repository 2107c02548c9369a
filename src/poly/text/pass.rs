//! What a pass over the text makes of each part of the grammar.
//!
//! No tree is built, so a long sum or product takes only the memory of its running value.

use num_bigint::BigInt;

use super::fault::Result;
use super::numeral::Numeral;

/// What a part of the text comes to.
pub enum Node<V> {
    /// A word times a power of the variable. Most terms are that, and need no arithmetic.
    Monomial(u64, u32),
    Value(V),
}

/// Text that can be read more than once.
pub trait Part<'a> {
    fn read<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>>;
}

/// Operations on values, which are called in the order of the text. A `place` is a slice of that.
pub trait Pass<'a> {
    type Value;
    /// The terms of a sum so far.
    type Sum: Default;
    /// The factors of a product so far.
    type Product: Default;

    fn monomial(&self, word: u64, degree: u32) -> Result<'a, Self::Value>;
    fn numeral(&self, numeral: &Numeral<'a>) -> Result<'a, Self::Value>;
    fn add(&self, sum: &mut Self::Sum, negative: bool, term: Self::Value) -> Result<'a, ()>;
    fn sum(&self, sum: Self::Sum) -> Result<'a, Self::Value>;
    fn multiply(&self, product: &mut Self::Product, factor: Self::Value) -> Result<'a, ()>;
    fn product(&self, product: Self::Product) -> Result<'a, Self::Value>;
    /// Reads an exponent or a factorial's argument, which no modulus reduces.
    fn count(&self, part: &mut impl Part<'a>, place: &'a str) -> Result<'a, BigInt>;
    fn power(&self, base: Self::Value, count: &BigInt, place: &'a str) -> Result<'a, Self::Value>;
    fn factorial(&self, count: &BigInt, place: &'a str) -> Result<'a, Self::Value>;

    #[inline]
    fn value(&self, node: Node<Self::Value>) -> Result<'a, Self::Value> {
        match node {
            Node::Monomial(word, degree) => self.monomial(word, degree),
            Node::Value(value) => Ok(value),
        }
    }
}

/// The pass that computes nothing, so that only the grammar is checked.
pub struct Skim;

impl<'a> Pass<'a> for Skim {
    type Value = ();
    type Sum = ();
    type Product = ();

    fn monomial(&self, _: u64, _: u32) -> Result<'a, ()> {
        Ok(())
    }

    fn numeral(&self, _: &Numeral<'a>) -> Result<'a, ()> {
        Ok(())
    }

    fn add(&self, (): &mut (), _: bool, (): ()) -> Result<'a, ()> {
        Ok(())
    }

    fn sum(&self, (): ()) -> Result<'a, ()> {
        Ok(())
    }

    fn multiply(&self, (): &mut (), (): ()) -> Result<'a, ()> {
        Ok(())
    }

    fn product(&self, (): ()) -> Result<'a, ()> {
        Ok(())
    }

    fn count(&self, part: &mut impl Part<'a>, _: &'a str) -> Result<'a, BigInt> {
        part.read(self).map(|_| BigInt::ZERO)
    }

    fn power(&self, (): (), _: &BigInt, _: &'a str) -> Result<'a, ()> {
        Ok(())
    }

    fn factorial(&self, _: &BigInt, _: &'a str) -> Result<'a, ()> {
        Ok(())
    }
}
