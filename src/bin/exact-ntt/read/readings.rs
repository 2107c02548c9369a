//! Every reading that the whole text allows: as a table, a list or an expression, in each notation.

use exact_ntt::poly::text::Expression;

use super::layout::Layout;
use super::lexicon::{LINE_ENDS, words};
use super::list::{self, Terms};
use super::notation::Notation;
use super::refusal::{Place, Refusal, Result};
use super::rows::{Row, Sheet};
use super::source::{Need, Source};
use super::table::Table;
use super::verdict::{self, Reading};
use super::{comments, formula, header, odds, rows};

const SERIES: &str = "this series cannot be told from its index; save it with `to_csv`";
const NO_POINTS: &str = "one operand must be a table of points and values; or give two operands";

pub enum Content<'a> {
    List(Terms<'a>, &'a Layout<'a>),
    Table(&'a Table<'a>),
    Expression(Expression<'a>),
}

/// What gives a reading its value.
type Convert<'c, T> = &'c dyn Fn(Content, &mut Source) -> Result<T>;

struct Search<'a, T> {
    source: &'a Source<'a>,
    convert: Convert<'a, T>,
    readings: Vec<Reading<T>>,
    /// Why the text is no plain list, if it is none.
    no_list: Option<Refusal>,
    /// Whether some table is likelier than any expression.
    has_cells: bool,
    /// Whether a header with delimiters in it leaves a list no chance.
    is_settled: bool,
}

/// Lists the readings, and takes one or refuses.
pub fn read<T: PartialEq>(source: &mut Source, need: Need, convert: Convert<T>) -> Result<T> {
    source.need = need;
    let mut search = Search {
        source,
        convert,
        readings: Vec::new(),
        no_list: None,
        has_cells: false,
        is_settled: false,
    };
    search.add_all()?;
    let value;
    (value, source.notes) = verdict::choose(search.readings, search.no_list, source)?;
    Ok(value)
}

impl<T> Search<'_, T> {
    fn add_all(&mut self) -> Result<()> {
        let (source, column) = (self.source, self.source.choices.column.as_deref());
        let plain = list::scan(source);
        let layout = plain.as_ref().map(|list| &list.1);
        self.no_list = layout.map_or_else(|why| Some(why.clone()), |list| list.objection.clone());
        let misfit = layout.err().filter(|why| why.is_misfit);
        let needs_table = source.need == Need::Points || source.is_series;
        let misfit = misfit.filter(|_| !needs_table);
        // Below titles, an expression may be the last row of a table.
        let is_titled = !source.titles.is_empty();
        if !is_titled && misfit.is_some_and(|why| self.add_expression(why)) {
            return Ok(());
        }
        self.add_tables(layout.ok())?;
        let is_table = !self.readings.is_empty();
        if needs_table || self.is_settled || is_table && column.is_some_and(|name| name != "1") {
            let cause = if source.is_series { SERIES } else { NO_POINTS };
            self.no_list = needs_table.then(|| source.data.refuse(cause));
            return Ok(());
        }
        let may_be_expression = is_titled && !self.has_cells && !source.is_named();
        if may_be_expression && misfit.is_some_and(|why| self.add_expression(why)) {
            return Ok(());
        }
        let (inner, is_ascii) = (layout.map(Layout::inner_marks).ok(), source.data.is_ascii());
        let occurs = |mark: char| match &inner {
            Some(inner) if ", ".contains(mark) => inner.contains(&mark),
            _ => (mark.is_ascii() || !is_ascii) && source.data.contains(mark),
        };
        if let Some(list) = plain.ok().filter(|_| !is_table) {
            self.add_list(list, source.clone());
        }
        for &notation in &Notation::all(source.choices.dialect, occurs)[1..] {
            // Brackets show where a number ends, unless a comma parts some terms but not others.
            let is_sound = |(terms, layout): &(Terms, Layout)| {
                let is_open = notation.groups_by(',') && terms.words.len() > 1;
                let is_closed = layout.bracketed && !is_open && notation.decimal.is_some();
                layout.objection.is_none() && !is_closed && !(is_table && layout.wide_rows > 0)
            };
            let own = source.in_notation(notation);
            if let Some(list) = list::scan(&own).ok().filter(is_sound) {
                self.add_list(list, own);
            }
        }
        Ok(())
    }

    /// Returns whether the text is an expression, which is then its only reading.
    fn add_expression(&mut self, no_list: &Refusal) -> bool {
        let mut own = self.source.clone();
        match formula::unlike_list(&mut own) {
            Ok(expression) => {
                let value = (self.convert)(Content::Expression(expression), &mut own);
                self.readings = vec![Reading::of(value, "an expression", None, None, own)];
                return true;
            }
            // The shape that fitted for longer was likelier the one meant.
            Err(why) if !why.is_misfit || why.address > no_list.address => self.no_list = Some(why),
            Err(_) => {}
        }
        false
    }

    fn add_list(&mut self, (terms, layout): (Terms, Layout), mut own: Source) {
        let (notation, mut spelled) = (own.notation, terms.spelled.iter().map(|term| term.1));
        let (marked, delimiter) = (
            notation.first_guess(spelled.clone()),
            layout.inner_marks().pop(),
        );
        let has_comma = notation.decimal == Some(',') && own.choices.dialect.decimal.is_none();
        let is_lone = has_comma && !spelled.all(|term| Notation::GROUPED.spells(term));
        let is_typeset = notation.is_typeset() && terms.words.len() > 1;
        own.weigh(odds::RARE_MARK, is_lone);
        own.weigh(odds::TYPESET, is_typeset);
        own.weigh(odds::PADDED, layout.padded.is_some());
        let checked = layout.check(&mut own);
        let value = checked.and_then(|()| (self.convert)(Content::List(terms, &layout), &mut own));
        let reading = Reading::of(value, "a list", delimiter, marked, own);
        self.readings.push(reading);
    }

    /// Adds the tables that the text could be, unless it is far likelier the `list` of their cells.
    fn add_tables(&mut self, list: Option<&Layout>) -> Result<()> {
        let (source, choices) = (self.source, &self.source.choices);
        let is_asked = choices.column.is_some() || source.need == Need::Points || source.is_series;
        let sound = list.filter(|_| self.no_list.is_none() && !is_asked);
        let is_list =
            list.is_some_and(|l| l.bracketed) || sound.is_some_and(|l| is_alone(l, source));
        if is_list || !source.text.trim().contains(LINE_ENDS) {
            return Ok(());
        }
        let (bare, remarks) = comments::blank(source.text, choices, true);
        // Below a header, no delimiter that it lacks has a chance.
        let mut witness = &*bare;
        for delimiter in choices.dialect.delimiters() {
            if !witness.contains(delimiter) {
                continue;
            }
            let rows = rows::split(&bare, delimiter, choices.dialect)?;
            let Some(sheet) = Sheet::of(rows, delimiter, source) else {
                continue;
            };
            let mut common = source.clone();
            (common.bare, common.notes) = (&bare, Vec::new());
            common.note_skipped("comment", &comments::with_digits(&remarks, &sheet.comments));
            let ([first, sure], is_later) =
                (header::starts(&sheet, choices), !self.readings.is_empty());
            let starts = [first].into_iter().chain((sure > first).then_some(sure));
            for mut table in starts.map_while(|start| Table::of(&sheet, start, source.is_series)) {
                // Where the first row is in doubt, it is no witness to either reading.
                table.is_headed &= first == sure;
                if !self.is_meant(&table, &common, sound.is_some()) {
                    break;
                }
                if let (Some(above), true) = (table.titles.len().checked_sub(1), table.is_headed) {
                    witness = sheet.rows[above].line;
                }
                let (mut own, is_bare) = (common.clone(), !table.is_headed && first == sure);
                let is_padded = list.is_some_and(|list| list.padded == Some(delimiter));
                let is_shown = table.is_headed && (delimiter != ' ' || is_later);
                let is_constant = source.need == Need::Integers && table.is_constant();
                own.weigh(odds::CHANCE_SPLIT, is_later);
                own.weigh(odds::HEADED, is_shown);
                own.weigh(odds::UNHEADED, is_bare && first > 0);
                own.weigh(odds::PADDED, is_bare && (is_padded || table.is_cut()));
                own.weigh(odds::CONSTANT, is_bare && is_constant);
                own.choices.dialect.has_header |= table.titles.len() > first;
                table.address = self.no_list.as_ref().and_then(|why| why.address);
                table.note_doubts(&mut own);
                self.add_table(&table, &own);
            }
        }
        Ok(())
    }

    /// Whether a table competes at all. A `sound` list is one that nothing speaks against.
    fn is_meant(&mut self, table: &Table, own: &Source, is_sound: bool) -> bool {
        let (dialect, is_spaced) = (own.choices.dialect, table.sheet.delimiter == ' ');
        // It is surer than a list or an expression that would take its rows for titles.
        let line = self.source.line_of(self.source.data);
        let is_title = |row: &Row| own.line_of(row.line) < line;
        let witness = table.rows.get(usize::from(is_spaced && !table.is_headed));
        let is_surer = witness.is_some_and(is_title);
        let is_pairs = is_spaced && table.sheet.width == 2 && table.rows.len() > 1;
        let is_told = dialect.delimiter.is_some() || dialect.has_header && table.is_headed;
        let is_evident = is_told || table.is_evident() || is_pairs && !is_title(&table.rows[0]);
        let is_meant = match own.is_labelled {
            true => is_surer && table.is_headed && !is_spaced,
            false => is_surer || is_evident || !is_sound,
        };
        self.is_settled |= is_meant && table.is_headed && !is_spaced;
        self.has_cells |= is_meant && (is_surer || !is_spaced);
        is_meant
    }

    fn add_table(&mut self, table: &Table, source: &Source) {
        for notation in Notation::all(source.choices.dialect, |mark| table.may_have(mark)) {
            let mut own = source.in_notation(notation);
            let value = (self.convert)(Content::Table(table), &mut own);
            own.weigh(odds::MISFIT, value.as_ref().is_err_and(|why| why.is_misfit));
            let marked = notation.first_guess(table.spelled.iter().copied());
            let reading = Reading::of(
                value,
                table.kind(),
                Some(table.sheet.delimiter),
                marked,
                own,
            );
            self.readings.push(reading);
        }
    }
}

/// Whether no table could be likelier. Long rows mostly are a list that was wrapped.
fn is_alone(list: &Layout, source: &Source) -> bool {
    let is_told = source.choices.dialect.delimiter.is_some();
    let is_header = |title: &&str| is_told || words(title).count() + 1 >= list.width;
    let is_wrapped = list.width > 2 && !is_told && !source.data.starts_with("  ");
    let is_long = (list.rows == 1 || is_wrapped) && !source.titles.iter().any(is_header);
    is_long || list.wide_rows == 0 && !source.data.trim_start_matches(' ').starts_with('\t')
}
