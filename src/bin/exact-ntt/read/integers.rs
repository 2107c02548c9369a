//! Integers of any size: a list, a table's column, or an expression's coefficients.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::{self, Expression};

use super::formula;
use super::lexicon::numeral;
use super::list::Terms;
use super::readings::{self, Content};
use super::refusal::{Place, Refusal, Result, push, reserve};
use super::source::{Need, Source};

/// A list in which the terms that fit a word cost no more than that.
#[derive(Debug, Default, PartialEq)]
pub struct Integers {
    /// Every term, with 0 in the place of a wide one.
    pub words: Vec<i64>,
    /// The terms that do not fit `i64`, each with its index, in order.
    pub wide: Vec<(usize, BigInt)>,
    /// Its name, if this was polynomial text.
    pub variable: Option<String>,
}

/// One term.
impl From<BigInt> for Integers {
    fn from(value: BigInt) -> Self {
        let mut one = Self::default();
        one.words.push(0);
        one.wide.push((0, value));
        one
    }
}

impl Integers {
    fn set(&mut self, index: usize, value: BigInt) -> Result<()> {
        let word = i64::try_from(&value).map(|word| self.words[index] = word);
        word.or_else(|_| push(&mut self.wide, (index, value)))
    }

    pub(super) fn of_sparse(
        len: usize,
        mut terms: impl Iterator<Item = (usize, BigInt)>,
    ) -> Result<Self> {
        let mut all = Self::default();
        reserve(&mut all.words, len)?;
        all.words.resize(len, 0);
        terms.try_for_each(|(index, term)| all.set(index, term))?;
        Ok(all)
    }

    pub(super) fn of_expression(expression: &Expression, source: &Source) -> Result<Self> {
        let terms = text::expand(expression, source.choices.modulus.as_ref())?;
        Self::of_polynomial(terms, expression, None)
    }

    /// The value of an expression, in `len` terms or as many as it has.
    pub(super) fn of_polynomial(
        terms: Vec<(usize, BigInt)>,
        expression: &Expression,
        len: Option<usize>,
    ) -> Result<Self> {
        let len = len.unwrap_or(terms.last().map_or(1, |top| top.0 + 1));
        let mut all = Self::of_sparse(len, terms.into_iter())?;
        all.variable = expression.variable.map(String::from);
        Ok(all)
    }

    pub(super) fn of_shape(shape: Content, source: &mut Source) -> Result<Self> {
        match shape {
            Content::List(terms, layout) => {
                let all = Self::of_terms(terms, source)?;
                layout.note_doubts(&all.words, source);
                Ok(all)
            }
            Content::Table(table) => {
                Self::of_terms(table.terms(table.single(source)?, source)?, source)
            }
            Content::Expression(expression) => Self::of_expression(&expression, source),
        }
    }

    /// A wide term can take long to build, so none is built until all have passed.
    fn of_terms(terms: Terms, source: &mut Source) -> Result<Self> {
        let (mut all, mut deferred, mut bits) = (Self::default(), Vec::new(), 0.0);
        let mut rounded = None;
        all.words = terms.words;
        for (index, term) in terms.spelled {
            let plain = source.notation.respell(term).unwrap_or_default();
            if let Ok(word) = plain.parse() {
                all.words[index] = word;
                continue;
            }
            let numeral = numeral(&plain).ok_or_else(|| term.expected("a number"))?;
            // A term that was respelled is no slice of the text, and so no place in it.
            let checked = numeral.check_integer(source.limit).map_err(Refusal::from);
            checked.map_err(|why| if plain == term { why } else { term.refuse(why) })?;
            bits += numeral.bits();
            rounded = rounded.or(numeral.if_rounded().and(Some(term)));
            push(&mut deferred, (index, plain))?;
        }
        text::check_bits(bits, source.limit)?;
        source.note_rounded(rounded);
        for (index, plain) in deferred {
            all.set(index, numeral(&plain).expect("it has passed").to_integer()?)?;
        }
        Ok(all)
    }
}

/// Reads data of any shape.
pub fn integers(source: &mut Source) -> Result<Integers> {
    readings::read(source, Need::Integers, &Integers::of_shape)
}

/// Reads an expression, and nothing else.
pub fn expression(source: &mut Source) -> Result<Integers> {
    Integers::of_expression(&formula::parse(source)?, source)
}

/// The same, for so many `terms` of it as a series.
pub fn series(source: &mut Source, terms: usize) -> Result<Integers> {
    let expression = formula::parse(source)?;
    let series = text::expand_series(&expression, source.choices.modulus.as_ref(), terms)?;
    Integers::of_polynomial(series, &expression, Some(terms))
}

/// Reads two columns of a table.
pub fn points_and_values(source: &mut Source) -> Result<(Integers, Integers)> {
    readings::read(source, Need::Points, &|shape, source| {
        let Content::Table(table) = shape else {
            unreachable!("no other shape is listed for points");
        };
        let [points, values] = table.pair(source)?;
        let mut read = |column| Integers::of_terms(table.terms(column, source)?, source);
        Ok((read(points)?, read(values)?))
    })
}
