//! The value of an expression whose coefficients may be fractions.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::count::Count;
use super::fault::Result;
use super::numeral::Numeral;
use super::pass::Pass;
use super::terms::{Product, Sum, Terms};
use super::value::Evaluation;
use crate::{bigint, error};

/// Something over a positive denominator.
pub struct Over<T>(pub T, pub BigInt);

impl<T: Default> Default for Over<T> {
    fn default() -> Self {
        Self(T::default(), BigInt::ONE)
    }
}

/// The pass that computes numerators in another, which has no modulus and cuts nothing.
pub struct Fractions<'a>(pub Evaluation<'a, 'static>);

fn scale(terms: &mut Terms, factor: &BigInt) -> error::Result<()> {
    for (_, term) in terms.iter_mut().filter(|_| !factor.is_one()) {
        *term = bigint::try_mul(term, factor)?;
    }
    Ok(())
}

fn add(
    Over(sum, denominator): &mut Over<Sum>,
    negative: bool,
    Over(mut terms, own): Over<Terms>,
) -> error::Result<()> {
    let common = bigint::gcd(denominator, &own)?;
    scale(&mut terms, &bigint::div_rem(denominator, &common)?.0)?;
    if common != own {
        let (missing, mut earlier) = (
            bigint::div_rem(&own, &common)?.0,
            std::mem::take(sum).finish(),
        );
        scale(&mut earlier, &missing)?;
        sum.add(false, earlier)?;
        *denominator = bigint::try_mul(denominator, &missing)?;
    }
    sum.add(negative, terms)
}

/// Divides the terms by their greatest common divisor, and returns that.
fn take_content(terms: &mut Terms) -> error::Result<BigInt> {
    let content = (terms.iter()).try_fold(BigInt::ZERO, |all, term| bigint::gcd(&all, &term.1))?;
    for (_, term) in terms.iter_mut().filter(|_| content.is_positive()) {
        *term = bigint::div_rem(term, &content)?.0;
    }
    Ok(content)
}

impl<'a> Pass<'a> for Fractions<'a> {
    type Value = Over<Terms>;
    type Sum = Over<Sum>;
    type Product = Over<Product>;

    fn monomial(&self, word: u64, degree: u32) -> Result<'a, Self::Value> {
        Ok(Over(self.0.monomial(word, degree)?, BigInt::ONE))
    }

    fn numeral(&self, numeral: &Numeral<'a>) -> Result<'a, Self::Value> {
        Ok(Over(self.0.numeral(numeral)?, BigInt::ONE))
    }

    fn add(&self, sum: &mut Self::Sum, negative: bool, term: Self::Value) -> Result<'a, ()> {
        self.0.placed(add(sum, negative, term))
    }

    fn sum(&self, sum: Self::Sum) -> Result<'a, Self::Value> {
        Ok(Over(self.0.sum(sum.0)?, sum.1))
    }

    fn multiply(&self, product: &mut Self::Product, factor: Self::Value) -> Result<'a, ()> {
        product.1 = self.0.placed(bigint::try_mul(&product.1, &factor.1))?;
        self.0.multiply(&mut product.0, factor.0)
    }

    fn product(&self, product: Self::Product) -> Result<'a, Self::Value> {
        Ok(Over(self.0.product(product.0)?, product.1))
    }

    /// By Gauss's lemma, a divisor whose terms share no factor brings no new denominator.
    fn quotient(
        &self,
        a: Self::Value,
        mut b: Self::Value,
        place: &'a str,
    ) -> Result<'a, Self::Value> {
        let content = self.0.placed(take_content(&mut b.0))?;
        let mut quotient = self.0.quotient(a.0, b.0, place)?;
        self.0.placed(scale(&mut quotient, &b.1))?;
        Ok(Over(
            quotient,
            self.0.placed(bigint::try_mul(&a.1, &content))?,
        ))
    }

    fn power(&self, base: Self::Value, count: &Count, place: &'a str) -> Result<'a, Self::Value> {
        let denominator = self
            .0
            .power(vec![(0, base.1)], count, place)?
            .swap_remove(0)
            .1;
        Ok(Over(self.0.power(base.0, count, place)?, denominator))
    }

    fn factorial(&self, count: &Count, place: &'a str) -> Result<'a, Self::Value> {
        Ok(Over(self.0.factorial(count, place)?, BigInt::ONE))
    }
}
