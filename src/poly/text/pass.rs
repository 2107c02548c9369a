//! What a pass over the text makes of the steps of the grammar.
//!
//! No tree is built, so a long sum or product takes only the memory of its running value.

use num_bigint::BigInt;

use super::count::{Count, Counts};
use super::fault::{Cause, Result};
use super::numeral::Numeral;
use super::syntax::{Expression, Step};
use crate::buffer;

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
    fn quotient(&self, a: Self::Value, b: Self::Value, place: &'a str) -> Result<'a, Self::Value>;
    fn power(&self, base: Self::Value, count: &Count, place: &'a str) -> Result<'a, Self::Value>;
    fn factorial(&self, count: &Count, place: &'a str) -> Result<'a, Self::Value>;
}

/// What a part of the text has come to.
enum Part<'a, P: Pass<'a>> {
    /// A word times a power of the variable. Most terms are that, and need no arithmetic.
    Monomial(u64, u32),
    Value(P::Value),
    Sum(P::Sum),
    Product(P::Product),
}

/// The value of an expression in `pass`. Its counts may be reduced for `modulus`.
pub fn run<'a, P: Pass<'a>>(
    expression: &Expression<'a>,
    pass: &P,
    modulus: Option<&BigInt>,
) -> Result<'a, P::Value> {
    let mut stack = Stack {
        pass,
        expression,
        parts: Vec::new(),
        counts: Counts::new(expression.limit, modulus),
    };
    expression.read(|step| stack.take(step))?;
    stack.pop()
}

/// The parts that wait for an operator: a few for each level of nesting.
struct Stack<'a, 'p, P: Pass<'a>> {
    pass: &'p P,
    expression: &'p Expression<'a>,
    parts: Vec<Part<'a, P>>,
    counts: Counts<'a>,
}

impl<'a, P: Pass<'a>> Stack<'a, '_, P> {
    #[inline(always)]
    fn take(&mut self, step: Step<'a>) -> Result<'a, ()> {
        let (pass, depth) = (self.pass, self.counts.depth());
        let part = match step {
            Step::Power if depth == 1 => {
                let (count, place) = self.counts.close(true)?;
                Part::Value(pass.power(self.pop()?, &count, place)?)
            }
            Step::Factorial if depth == 1 => {
                let (count, place) = self.counts.close(false)?;
                Part::Value(pass.factorial(&count, place)?)
            }
            Step::Open(_) | Step::Power | Step::Factorial => return self.counts.take(step),
            _ if depth > 0 => return self.counts.take(step),
            Step::Monomial(word, degree) => Part::Monomial(word, degree),
            Step::Numeral(numeral) => Part::Value(pass.numeral(&numeral)?),
            Step::Negate => {
                let mut sum = P::Sum::default();
                pass.add(&mut sum, true, self.pop()?)?;
                Part::Sum(sum)
            }
            Step::Add { negative } => return self.add(negative),
            Step::Multiply => return self.multiply(),
            Step::Divide(place) => {
                let divisor = self.pop()?;
                Part::Value(pass.quotient(self.pop()?, divisor, place)?)
            }
        };
        self.push(part)
    }

    #[inline(always)]
    fn push(&mut self, part: Part<'a, P>) -> Result<'a, ()> {
        buffer::push(&mut self.parts, part)
            .map_err(|error| Cause::Refused(error).at(self.expression.text))
    }

    #[inline]
    fn pop(&mut self) -> Result<'a, P::Value> {
        match self.parts.pop().expect("each operator has its operands") {
            Part::Monomial(word, degree) => self.pass.monomial(word, degree),
            Part::Value(value) => Ok(value),
            Part::Sum(sum) => self.pass.sum(sum),
            Part::Product(product) => self.pass.product(product),
        }
    }

    fn add(&mut self, negative: bool) -> Result<'a, ()> {
        let term = self.pop()?;
        if let Some(Part::Sum(sum)) = self.parts.last_mut() {
            return self.pass.add(sum, negative, term);
        }
        let mut sum = P::Sum::default();
        self.pass.add(&mut sum, false, self.pop()?)?;
        self.pass.add(&mut sum, negative, term)?;
        self.push(Part::Sum(sum))
    }

    fn multiply(&mut self) -> Result<'a, ()> {
        if let [.., Part::Monomial(_, degree @ 0), Part::Monomial(1, more)] = &mut self.parts[..] {
            *degree = *more;
            self.parts.pop();
            return Ok(());
        }
        let factor = self.pop()?;
        if let Some(Part::Product(product)) = self.parts.last_mut() {
            return self.pass.multiply(product, factor);
        }
        let mut product = P::Product::default();
        self.pass.multiply(&mut product, self.pop()?)?;
        self.pass.multiply(&mut product, factor)?;
        self.push(Part::Product(product))
    }
}
