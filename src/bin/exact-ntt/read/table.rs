//! Rows of equally many cells, and the choice of a column.

use super::header;
use super::lexicon::{
    excerpt, has_digit, is_like_number, is_operator, is_placeholder, is_value, numeral,
};
use super::list::Terms;
use super::notation::Notation;
use super::refusal::{MISSING, Place, Refusal, Result, push};
use super::rows::{Row, Sheet, counts_up};
use super::source::Source;

pub struct Table<'a> {
    pub sheet: &'a Sheet<'a>,
    /// The rows above the data, and those of it.
    pub titles: &'a [Row<'a>],
    pub rows: &'a [Row<'a>],
    /// From the top down, each with a name for every column.
    header: Vec<Vec<&'a str>>,
    /// Whether it has such names, with the delimiter between them.
    pub is_headed: bool,
    /// The columns with any cell that could be meant as a number, but for an index.
    pub numbers: Vec<usize>,
    /// The cells of those that are no plain integers.
    pub spelled: Vec<&'a str>,
    /// Where the text ceased to be a list, if it did.
    pub address: Option<usize>,
}

impl<'a> Table<'a> {
    /// The rows from `start` on, if they are equally long. With the header, there are two or more.
    pub fn of(sheet: &'a Sheet, start: usize, is_series: bool) -> Option<Self> {
        let (titles, rows) = sheet.rows.split_at(start);
        let is_even = !rows.is_empty() && rows.iter().all(|row| sheet.is_full(row));
        if !is_even || sheet.delimiter == ' ' && is_run_of_terms(rows) {
            return None;
        }
        let mut header = header::names(sheet, start);
        header.splice(..0, is_series.then(|| vec![""; sheet.width]));
        let is_split = |row: &Row| row.line.contains(sheet.delimiter) && !sheet.is_prose(row);
        let column = |k: usize| rows.iter().map(move |row| row.cells[k]);
        let mut numbers = Vec::from_iter(0..sheet.width);
        let is_error = |cell: &str| cell.starts_with('#') && is_placeholder(cell);
        let is_lost = |k| column(k).all(is_error) && counts_up(rows);
        numbers.retain(|&k| column(k).any(is_like_number) || is_lost(k));
        let is_table = rows.len() + header.len() > 1 && !numbers.is_empty();
        numbers.retain(|&k| k > 0 || !has_index(&header));
        let cells = numbers.iter().flat_map(|&k| column(k));
        is_table.then(|| Self {
            spelled: cells.filter(|cell| cell.parse::<i64>().is_err()).collect(),
            is_headed: !header.is_empty() && titles.last().is_some_and(is_split),
            numbers: numbers.clone(),
            address: None,
            sheet,
            titles,
            rows,
            header,
        })
    }

    pub fn terms(&self, index: usize, source: &Source) -> Result<Terms<'a>> {
        let mut terms = Terms::default();
        for cell in self.rows.iter().map(|row| row.cells[index]) {
            match cell.parse() {
                Ok(word) => push(&mut terms.words, word)?,
                _ if source.notation.spells(cell) => terms.push(cell)?,
                _ if cell.is_empty() => return Err(cell.refuse(MISSING)),
                _ if !cell.contains([' ', ',']) => return Err(cell.expected("a number")),
                _ => return Err(cell.refuse("this cell is not one plain number").misfit()),
            }
        }
        Ok(terms)
    }

    pub fn name(&self, index: usize) -> Option<&'a str> {
        self.header.first().map(|names| names[index])
    }

    /// Whether its header shows it to be a table, although its cells would make a list too.
    pub fn is_evident(&self) -> bool {
        let is_letter = |name: &str| self.rows.len() > 1 && name.len() == 1;
        let is_header = |name| name == "re" || is_letter(name) || counts_up(self.rows);
        has_index(&self.header) || self.name(0).is_some_and(is_header)
    }

    pub fn is_constant(&self) -> bool {
        let is_same = |row: &Row| row.cells[1..] == self.rows[0].cells[1..];
        self.sheet.width > 1 && self.rows.iter().all(is_same)
    }

    /// Whether commas seem to cut its numbers in two, as in `1,0` or `red 1,200`.
    pub fn is_cut(&self) -> bool {
        let is_zero = |cell: &str| cell.split(' ').take(1).any(|word| word.parse() == Ok(0));
        let is_grouped = |word: &str| word.contains(',') && Notation::GROUPED.spells(word);
        let is_spaced = |line: &str| line.trim().contains(' ') && line.split(' ').any(is_grouped);
        let is_cut = |row: &Row| is_zero(row.cells[1]) || is_spaced(row.line);
        self.sheet.delimiter == ',' && self.sheet.width > 1 && self.rows.iter().all(is_cut)
    }

    /// Whether its numbers may have this mark. One `0.000` shows that a point groups nothing.
    pub fn may_have(&self, mark: char) -> bool {
        let has_three = |cell: &str| cell.rfind('.').is_some_and(|at| at + 4 == cell.len());
        let cannot_group = |cell| numeral(cell).is_some_and(|n| !n.could_be_grouped());
        let is_fixed = |&cell: &&'a str| has_three(cell) && cannot_group(cell);
        let is_barred = mark == '.' && self.spelled.iter().any(is_fixed);
        !is_barred && self.spelled.iter().any(|cell| cell.contains(mark))
    }

    /// Whether the first of two columns of numbers counts the rows, as in an OEIS b-file.
    pub fn is_sequence(&self) -> bool {
        self.sheet.width == 2 && self.numbers == [0, 1] && counts_up(self.rows)
    }

    /// The columns of the points and of the values.
    pub fn pair(&self, source: &mut Source) -> Result<[usize; 2]> {
        let (mut columns, values) = (self.numbers.clone(), self.chosen(source)?);
        columns.retain(|&index| Some(index) != values);
        columns.extend(values);
        let pair = match columns[..] {
            [values] if has_index(&self.header) && values > 0 => [0, values],
            [points, values] => [points, values],
            _ => return Err(self.refuse("it takes two, the points and the values")),
        };
        let [points, values] = pair.map(|index| self.describe(index));
        let note = format!("read column {points} as the points, and {values} as the values");
        source.notes.push(note);
        Ok(pair)
    }

    /// The one column to read.
    pub fn single(&self, source: &mut Source) -> Result<usize> {
        let (index, reason) = match (self.chosen(source)?, &self.numbers[..]) {
            (Some(index), _) => return Ok(index),
            (None, &[only]) if has_index(&self.header) => (only, "column 1 is an index"),
            (None, &[only]) => (only, "the others hold no numbers"),
            _ if self.is_sequence() => (1, "column 1 counts the rows, so it is taken for an index"),
            _ => return Err(self.refuse("pick one with --column, or put one list in brackets")),
        };
        let note = format!("read column {}; {reason}", self.describe(index));
        source.notes.push(note);
        Ok(index)
    }

    /// The column that `--column` names.
    fn chosen(&self, source: &mut Source) -> Result<Option<usize>> {
        let Some(wanted) = source.choices.column.clone() else {
            return Ok(None);
        };
        let named = |same: fn(&str, &str) -> bool| {
            let has_name = |&k: &usize| self.header.iter().any(|names| same(names[k], &wanted));
            Vec::from_iter((0..self.sheet.width).filter(has_name))
        };
        let (exact, loose) = (named(str::eq), named(str::eq_ignore_ascii_case));
        match (wanted.parse::<usize>(), &exact[..], &loose[..]) {
            (Ok(number @ 1..), ..) if number <= self.sheet.width => {
                let note = "--column is taken for a number, which counts from 1, and not a name";
                source.note_if(!exact.is_empty(), note);
                Ok(Some(number - 1))
            }
            (_, &[index], _) | (_, _, &[index]) => Ok(Some(index)),
            _ => Err(self.refuse(&format!("--column `{}` picks none", excerpt(&wanted)))),
        }
    }

    /// Tells of what is skipped, and of the rows that are read but may be no data.
    pub fn note_doubts(&self, source: &mut Source<'a>) {
        source.titles = self.titles.iter().map(|row| row.line).collect();
        source.note_skipped("title", &source.titles.clone());
        let (first, last) = (&self.rows[0], &self.rows[self.rows.len() - 1]);
        let cells = &first.cells[..self.sheet.width];
        let is_numbered = (0..cells.len()).all(|k| cells[k].parse() == Ok(k));
        let is_odd = is_numbered || !cells.iter().all(|cell| is_like_number(cell));
        let is_bare = self.header.is_empty() && self.sheet.delimiter != ' ';
        let note = "found no header, so the first row is read as data; --header skips it";
        source.note_if(is_bare && is_odd, note);
        let is_total = |cell: &&str| ["total", "sum"].contains(&&*cell.to_lowercase());
        let is_extra = counts_up(&self.rows[..self.rows.len() - 1]) && !has_digit(last.cells[0]);
        let total = (is_extra || last.cells.iter().any(is_total)).then_some(last.line);
        source.note_at(total, "is read, but may be a total");
        source.note_empty_row(first.line, last.line, "a value");
        let hashed = self.rows.iter().find(|row| row.is_hashed);
        let note = "is read as a row; with --comment \"#\" it is a comment";
        source.note_at(hashed.map(|row| row.line), note);
    }

    fn describe(&self, index: usize) -> String {
        match self.name(index) {
            None | Some("") => (index + 1).to_string(),
            Some(name) => format!("{} (`{}`)", index + 1, excerpt(name)),
        }
    }

    pub fn refuse(&self, advice: &str) -> Refusal {
        let listed = Vec::from_iter(self.numbers.iter().take(20).map(|&k| self.describe(k)));
        let (kind, count, listed) = (self.kind(), self.numbers.len(), listed.join(", "));
        let found = format!("numbers in {count} of its columns: {listed}");
        let mut refusal = Refusal::new(format!("this is {kind} with {found}; {advice}"));
        refusal.address = self.address;
        refusal
    }

    pub fn kind(&self) -> &'static str {
        ["a table (or grouped digits)", "a table"][self.header.len().min(1)]
    }
}

/// Whether the first column has no name while the others do, as pandas and R save an index.
fn has_index(header: &[Vec<&str>]) -> bool {
    matches!(header.first().map(|row| row[0]), Some("" | "Unnamed: 0"))
}

/// Whether what spaces part are the terms of an expression or of a list, and no cells.
fn is_run_of_terms(rows: &[Row]) -> bool {
    let is_term = |c: &str| c.contains(is_operator) && !is_value(c) && !c.ends_with('j');
    let is_listed = |cell: &str| cell.ends_with([',', ';']) && is_like_number(cell);
    let mut cells = rows.iter().flat_map(|row| &row.cells);
    cells.any(|c| is_term(c) || is_listed(c)) || rows.iter().all(|row| row.cells.contains(&"-"))
}
