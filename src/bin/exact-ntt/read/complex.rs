//! The input of the complex transform: reals, terms such as `1+2j`, or rows of `re im`.

use exact_ntt::num_complex::Complex64;
use exact_ntt::poly::text::{Expression, Numeral};
use num_traits::ToPrimitive;

use super::integers::Integers;
use super::lexicon::{lines, words};
use super::list::Terms;
use super::notation::complex_term;
use super::readings::{self, Content};
use super::refusal::{Place, Result, reserve};
use super::source::{Need, Source};
use super::table::Table;

const PAIRS: &str = "read each row as `re im`; for a list of reals, put it in brackets";
const UNIT: &str = "this could be a variable or the imaginary unit; write complex values as \
                    [1+2j, 3-4j], or as one `re im` pair a line";
const TOO_LARGE: &str = "a value here is too large for floating point";

/// Reads complex values. Two columns of reals are pairs.
///
/// Where pairs are `expected`, one row of two is a pair as well, and ragged rows are refused.
pub fn complex(source: &mut Source, expected: bool) -> Result<Vec<Complex64>> {
    readings::read(source, Need::Complex, &|shape, source| {
        of_shape(shape, source, expected)
    })
}

fn of_shape(shape: Content, source: &mut Source, expected: bool) -> Result<Vec<Complex64>> {
    let (terms, layout) = match shape {
        Content::List(terms, layout) => (terms, layout),
        Content::Table(table) => return from_table(table, source, expected),
        Content::Expression(expression) => return coefficients(&expression, source),
    };
    let is_real = !terms.spelled.iter().any(|term| term.1.contains(['i', 'j']));
    let has_rows = layout.has_rows();
    if matches!(terms.spelled[..], [(_, only)] if only.ends_with('i') && !layout.bracketed) {
        return Err(source.data.refuse(UNIT));
    }
    let values = values(terms, source)?;
    if layout.bracketed || !is_real || !has_rows && !expected {
        return Ok(values);
    } else if layout.width == 2 && layout.is_even {
        source.note_if(!has_rows || !expected, PAIRS);
        let pair = |pair: &[Complex64]| Complex64::new(pair[0].re, pair[1].re);
        return Ok(values.chunks(2).map(pair).collect());
    } else if has_rows && expected {
        let row = lines(source.data).find(|row| ![0, 2].contains(&words(row).count()));
        let cause = "this row is not one `re im` pair; for a list of reals, put it in brackets";
        return Err(row.unwrap_or(source.data).refuse(cause));
    }
    source.note_if(has_rows, "read the rows as one list of reals");
    Ok(values)
}

fn from_table(table: &Table, source: &mut Source, expected: bool) -> Result<Vec<Complex64>> {
    let is_re = |k| table.name(k).unwrap_or("").to_lowercase().starts_with("re");
    let is_sequence = table.name(0).is_some() && !is_re(0) && table.is_sequence();
    let [re, im] = match (&table.numbers[..], &source.choices.column) {
        (&[im, re], None) if !is_sequence && is_re(re) && !is_re(im) => [re, im],
        (&[re, im], None) if !is_sequence => [re, im],
        _ => return values(table.terms(table.single(source)?, source)?, source),
    };
    let column = |index| values(table.terms(index, source)?, source);
    let (mut pairs, imaginary) = (column(re)?, column(im)?);
    if pairs.iter().chain(&imaginary).any(|value| value.im != 0.0) {
        return Err(table.refuse("pick one with --column"));
    }
    std::iter::zip(&mut pairs, imaginary).for_each(|(pair, part)| pair.im = part.re);
    source.note_if(!expected && !is_re(re), PAIRS);
    Ok(pairs)
}

fn values(terms: Terms, source: &Source) -> Result<Vec<Complex64>> {
    let mut values = Vec::new();
    reserve(&mut values, terms.words.len())?;
    values.extend(terms.words.iter().map(|&word| Complex64::from(word as f64)));
    for (index, term) in terms.spelled {
        let real = |part: Numeral| part.to_real().ok_or_else(|| term.refuse(TOO_LARGE));
        let plain = source.notation.respell(term).unwrap_or_default();
        let ([re, im], _) = complex_term(&plain).ok_or_else(|| term.expected("a number"))?;
        values[index] = Complex64::new(re.map_or(Ok(0.0), real)?, im.map_or(Ok(0.0), real)?);
    }
    Ok(values)
}

fn coefficients(expression: &Expression, source: &Source) -> Result<Vec<Complex64>> {
    if let Some(name @ ("i" | "j" | "I")) = expression.variable {
        return Err(name.refuse(UNIT));
    }
    let Integers { words, wide, .. } = Integers::of_expression(expression, source)?;
    let spelled = Vec::new();
    let mut values = values(Terms { words, spelled }, source)?;
    for (degree, value) in wide {
        let real = value.to_f64().filter(|real| real.is_finite());
        values[degree].re = real.ok_or_else(|| source.data.refuse(TOO_LARGE))?;
    }
    Ok(values)
}
