//! Every reading that the whole text allows: as a table, a list or an expression, in each notation.

use super::layout::Layout;
use super::lexicon::{LINE_ENDS, has_any, words};
use super::list::{Grammar, Terms};
use super::notation::{Dialect, Notation};
use super::refusal::{Place, Refusal, Result};
use super::rows::{Row, Sheet};
use super::source::{Need, Source};
use super::table::Table;
use super::verdict::{self, Convert, Reading, Shape};
use super::{comments, formula, header, odds, rows};

const SERIES: &str = "this series cannot be told from its index; save it with `to_csv`";
const NO_POINTS: &str = "one operand must be a table of points and values; or give two operands";

/// Lists the readings, and takes one or refuses.
pub fn read<T: PartialEq>(source: &mut Source, need: Need, convert: Convert<T>) -> Result<T> {
    source.need = need;
    let (data, dialect) = (source.data, source.choices.dialect);
    let is_complex = need == Need::Complex && has_any(data, *b"ij");
    let scan = |dialect, notation| {
        Grammar {
            dialect,
            notation,
            is_complex,
        }
        .scan(source.data()?)
    };
    let plain = scan(dialect, source.notation);
    let layout = plain.as_ref().map(|list| &list.1);
    let mut no_list = layout.map_or_else(|why| Some(why.clone()), |list| list.objection.clone());
    let (mut all, has_cells) = tables(source, convert, layout.ok(), no_list.as_ref())?;
    let (is_table, column) = (!all.is_empty(), source.choices.column.as_deref());
    if need == Need::Points || source.is_series || is_table && column.is_some_and(|c| c != "1") {
        let cause = if source.is_series { SERIES } else { NO_POINTS };
        return verdict::choose(all, Some(data.refuse(cause)), source);
    }
    // What is a list without the flags is no expression with them.
    let is_list = || scan(Dialect::default(), Notation::of(Dialect::default())).is_ok();
    if let Some(why) = layout
        .err()
        .filter(|why| why.is_misfit && !has_cells && !is_list())
    {
        let mut own = source.clone();
        match formula::unlike_list(&mut own) {
            Ok(expression) => {
                source.notes = own.notes;
                return convert(Shape::Expression(expression), source);
            }
            // The shape that fitted for longer was likelier the one meant.
            Err(other) if !other.is_misfit || other.address > why.address => no_list = Some(other),
            Err(_) => {}
        }
    }
    let (inner, is_ascii) = (layout.map(Layout::inner_marks).ok(), data.is_ascii());
    let occurs = |mark: char| match &inner {
        Some(inner) if ", ".contains(mark) => inner.contains(&mark),
        _ => (mark.is_ascii() || !is_ascii) && data.contains(mark),
    };
    let guesses = Notation::all(dialect, occurs).into_iter().skip(1);
    let guesses = guesses.filter_map(|notation| {
        let (terms, layout): (Terms, Layout) = scan(dialect, notation).ok()?;
        // Brackets show where a number ends, unless a comma parts some terms but not others.
        let is_open =
            notation.decimal.is_none() || notation.groups_by(',') && terms.words.len() > 1;
        let is_sound = layout.objection.is_none() && (is_open || !layout.bracketed);
        (is_sound && !(is_table && layout.wide_rows > 0)).then_some(((terms, layout), notation))
    });
    let plain = plain.ok().filter(|_| !is_table).zip(Some(source.notation));
    for ((terms, layout), notation) in plain.into_iter().chain(guesses) {
        all.push(Reading::of(
            Shape::List(terms, layout),
            notation,
            source,
            convert,
        ));
    }
    verdict::choose(all, no_list, source)
}

/// The tables that the text could be, but for those that are likelier the `list` of their cells;
/// and whether one of them is likelier than any expression.
fn tables<T>(
    source: &Source,
    convert: Convert<T>,
    list: Option<&Layout>,
    no_list: Option<&Refusal>,
) -> Result<(Vec<Reading<T>>, bool)> {
    let (dialect, column) = (source.choices.dialect, source.choices.column.as_deref());
    let is_asked = column.is_some() || source.need == Need::Points || source.is_series;
    let sound = list.filter(|_| no_list.is_none() && !is_asked);
    let (mut all, mut is_sure) = (Vec::new(), false);
    let is_one_row = !source.text.trim().contains(LINE_ENDS);
    if is_one_row
        || list.is_some_and(|list| list.bracketed)
        || sound.is_some_and(|list| is_alone(list, source))
    {
        return Ok((all, false));
    }
    let (bare, remarks) = comments::blank(source.text, &source.choices, true);
    for delimiter in dialect.delimiters().filter(|&c| bare.contains(c)) {
        let (mut rows, is_later) = (rows::split(&bare, delimiter)?, !all.is_empty());
        rows.pop_if(|_| source.is_series);
        let column = column.filter(|_| source.need != Need::Points);
        let Some(sheet) = Sheet::of(rows, delimiter, column) else {
            continue;
        };
        let [first, sure] = header::starts(&sheet, &source.choices);
        let starts = [first].into_iter().chain((sure > first).then_some(sure));
        for mut table in starts.map_while(|start| Table::of(&sheet, start, source.is_series)) {
            let mut own = source.clone();
            (own.bare, own.notes) = (&bare, Vec::new());
            // Where the first row is in doubt, it is no witness to either reading.
            let has_header = table.is_headed && first == sure;
            // It is surer than a list or an expression that would take its rows for titles.
            let line = source.line_of(source.data);
            let is_title = |row: &Row| own.line_of(row.line) < line;
            let is_surer = table
                .rows
                .get(usize::from(delimiter == ' ' && !has_header))
                .is_some_and(is_title);
            let is_told = dialect.delimiter.is_some() || dialect.has_header && has_header;
            let is_meant = match source.is_labelled {
                true => is_surer && has_header && delimiter != ' ',
                false => {
                    is_surer
                        || sound.is_none()
                        || is_told
                        || table.is_evident(is_title(&table.rows[0]))
                }
            };
            if !is_meant {
                break;
            }
            is_sure |= is_surer || delimiter != ' ';
            let is_padded = list.is_some_and(|list| list.padded == Some(delimiter));
            own.weigh(odds::CHANCE_SPLIT, is_later);
            own.weigh(odds::HEADED, has_header && (delimiter != ' ' || is_later));
            own.weigh(odds::UNHEADED, !has_header && first > 0);
            if !has_header && first == sure {
                own.weigh(odds::PADDED, is_padded || table.is_cut());
                own.weigh(
                    odds::CONSTANT,
                    source.need == Need::Integers && table.is_constant(),
                );
            }
            own.choices.dialect.has_header |= table.titles.len() > first;
            table.note_doubts(&[&remarks[..], &sheet.comments].concat(), &mut own);
            table.address = no_list.and_then(|why| why.address);
            for notation in Notation::all(dialect, |mark| table.may_have(mark)) {
                all.push(Reading::of(Shape::Table(&table), notation, &own, convert));
            }
        }
    }
    Ok((all, is_sure))
}

/// Whether no table could be likelier. Long rows mostly are a list that was wrapped.
fn is_alone(list: &Layout, source: &Source) -> bool {
    let is_told = source.choices.dialect.delimiter.is_some();
    let is_header = |title: &&str| is_told || words(title).count() + 1 >= list.width;
    let is_wrapped = list.width > 2 && !is_told && !source.data.starts_with("  ");
    let is_long = (list.rows == 1 || is_wrapped) && !source.titles.iter().any(is_header);
    is_long || list.wide_rows == 0 && !source.data.trim_start_matches(' ').starts_with('\t')
}
