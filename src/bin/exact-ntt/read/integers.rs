//! Integers of any size: a list, a table's column, or an expression's coefficients.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::{self, Expression};

use super::formula;
use super::lexicon::numeral;
use super::list::Terms;
use super::refusal::{Place, Result, push, reserve};
use super::shape::{self, Shape};
use super::source::Source;
use super::table::{Table, not_a_number};

/// A list in which the terms that fit a word cost no more than that.
#[derive(Debug, Default)]
pub struct Integers {
    /// Every term, with 0 in the place of a wide one.
    pub words: Vec<i64>,
    /// The terms that do not fit `i64`, each with its index, in order.
    pub wide: Vec<(usize, BigInt)>,
    /// Its name, if this was polynomial text.
    pub variable: Option<String>,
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
        let mut all = Self::of_sparse(terms.last().map_or(1, |top| top.0 + 1), terms.into_iter())?;
        all.variable = expression.variable.map(String::from);
        Ok(all)
    }

    pub(super) fn of_shape(shape: Shape, source: &mut Source) -> Result<Self> {
        match shape {
            Shape::List(terms, layout) => {
                let all = Self::of_terms(terms, source)?;
                layout.note_doubts(&all.words, source);
                Ok(all)
            }
            Shape::Table(table) => Self::of_terms(table.terms(table.single(source)?)?, source),
            Shape::Expression(expression) => Self::of_expression(&expression, source),
        }
    }

    /// A wide term can take long to build, so none is built until all have passed.
    fn of_terms(Terms { words, spelled }: Terms, source: &mut Source) -> Result<Self> {
        let (mut all, mut deferred, mut bits) = (Self::default(), Vec::new(), 0.0);
        all.words = words;
        for (index, term) in spelled {
            if let Ok(word) = term.parse() {
                all.words[index] = word;
                continue;
            }
            let numeral = numeral(term).ok_or_else(|| not_a_number(term))?;
            numeral.check_integer(source.limit)?;
            bits += numeral.bits();
            push(&mut deferred, (index, numeral))?;
        }
        text::check_bits(bits, source.limit)?;
        source.note_rounded(deferred.iter().find_map(|term| term.1.if_rounded()));
        for (index, numeral) in deferred {
            all.set(index, numeral.to_integer()?)?;
        }
        Ok(all)
    }
}

/// Reads data of any shape.
pub fn integers(source: &mut Source) -> Result<Integers> {
    Integers::of_shape(shape::find(source, false)?, source)
}

/// Reads an expression, and nothing else.
pub fn expression(source: &mut Source) -> Result<Integers> {
    Integers::of_expression(&formula::parse(source)?, source)
}

/// Reads two columns of a table.
pub fn points_and_values(source: &mut Source) -> Result<(Integers, Integers)> {
    let cause = "one operand must be a table of points and values; or give them as two operands";
    let table = Table::split(source)?.ok_or_else(|| source.data.refuse(cause))?;
    let [points, values] = table.pair(source)?;
    let mut read = |column| Integers::of_terms(table.terms(column)?, source);
    Ok((read(points)?, read(values)?))
}
