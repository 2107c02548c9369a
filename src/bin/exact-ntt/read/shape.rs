//! Whether the data is a list, a table or an expression.

use exact_ntt::poly::text::Expression;

use super::formula;
use super::layout::Layout;
use super::lexicon::{lines, words};
use super::list::{self, Terms};
use super::refusal::{Refusal, Result};
use super::source::Source;
use super::table::Table;

pub enum Shape<'a> {
    List(Terms<'a>, Layout<'a>),
    Table(Table<'a>),
    Expression(Expression<'a>),
}

/// Tries each shape in turn. Terms may be complex if `is_complex`.
pub fn find<'a>(source: &mut Source<'a>, is_complex: bool) -> Result<Shape<'a>> {
    if source.is_series {
        let cause = "this series cannot be told from its index; save it with `to_csv`";
        return Ok(Shape::Table(
            Table::split(source)?.ok_or_else(|| Refusal::new(cause))?,
        ));
    }
    let not_a_list = match list::scan(source.data.trim(), is_complex) {
        Ok((terms, layout)) => {
            if layout.has_long_break && layout.wide_rows == 0 && !layout.bracketed {
                note_empty_row(source);
            }
            return Ok(as_table(source, &layout)?.map_or(Shape::List(terms, layout), Shape::Table));
        }
        Err(refusal) => refusal,
    };
    let not_an_expression = match not_a_list.is_misfit.then(|| formula::unlike_list(source)) {
        Some(Ok(expression)) => return Ok(Shape::Expression(expression)),
        other => other.and_then(Result::err),
    };
    if let Some(mut table) = Table::split(source)? {
        note_empty_row(source);
        table.address = not_a_list.address;
        return Ok(Shape::Table(table));
    }
    // The shape that fitted for longer was likelier the one meant.
    let fits_better = |other: &Refusal| !other.is_misfit || other.address > not_a_list.address;
    Err(not_an_expression.filter(fits_better).unwrap_or(not_a_list))
}

/// A list whose rows are all alike may be a table. Long rows mostly are a list that was wrapped.
fn as_table<'a>(source: &Source<'a>, layout: &Layout) -> Result<Option<Table<'a>>> {
    let is_grid = layout.width > 1 && layout.is_even && !layout.bracketed;
    let is_header = |title: &&str| words(title).count() + 1 >= layout.width;
    let is_sure = layout.rows > 1 && (source.choices.column.is_some() || layout.width == 2);
    if !(is_grid && (is_sure || source.titles.iter().any(is_header))) {
        return Ok(None);
    }
    Ok(Table::split(source)?.filter(|table| is_sure || table.is_evident(source)))
}

fn note_empty_row(source: &mut Source) {
    let row = lines(source.data).find(|line| line.trim_matches([' ', '\t']).is_empty());
    let note = |line| format!("line {line} is empty, so a value may be missing there");
    let line = row.map(|row| source.line_of(row));
    source.notes.extend(line.map(note));
}
